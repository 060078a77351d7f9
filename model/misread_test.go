package model_test

import (
	"fmt"
	"strings"
	"testing"

	"qcmt/model"
)

func TestTheOrderOfALayersKeysNeverMatters(t *testing.T) {
	const terms = "oscillators = [{ plasma = '1 eV', resonance = '2 eV', damping = '0.1 eV' }]"
	for _, material := range []string{"index = 'gold'", "epsilon = 'Ag'", "index = 'glass'", "index = 2",
		"epsilon = 2"} {
		first, err1 := model.Parse([]byte("[[layer]]\nradius = '50 nm'\n" + material + "\n" + terms))
		second, err2 := model.Parse([]byte("[[layer]]\n" + terms + "\n" + material + "\nradius = '50 nm'"))
		metal := strings.ContainsAny(material, "A") || strings.Contains(material, "gold")
		if !first.Equal(second) || (err1 != nil) != metal || (err2 != nil) != metal {
			t.Errorf("%s: %v, %v", material, err1, err2)
		}
		if !metal && len(first.Layers[0].Oscillators) != 1 {
			t.Errorf("%s lost its oscillator", material)
		}
	}
	sets := []string{"oscillators=1", "window=1,2", "index=2", "damping=0.5"}
	if !open(t, "slab", sets...).Equal(open(t, "slab", sets[3], sets[2], sets[1], sets[0])) {
		t.Error("the order of independent flags matters")
	}
}

func TestWhatCouldBeMisreadIsRefused(t *testing.T) {
	const layer, inline = "[[layer]]\nradius = 1\nindex = 2\n", "layer = [{ radius = 0.5, index = 3 }]\n"
	for file, want := range map[string][]string{
		"window = { center = 2, width = 1 }\n" + layer:         {"line 1", "[0.1, 3]"},
		layer + "[window]\nfrom = 1\nto = 2":                   {"line 4", "[0.1, 3]"},
		"pick = 'n'\nsweep = { from = 2, by = 1 }\n" + layer:   {"line 2", "[0.1, 3]"},
		"window = [[1], [2]]\n" + layer:                        {"line 1", "[0.1, 3]"},
		"polarization = 'TE'\npolarisation = 'TM'\n" + layer:   {"line 2", "line 1"},
		"polarisation = 'TE'\n\npolarization = 'TM'\n" + layer: {"line 3", "line 1"},
		inline + layer:                {"line 2", "line 1"},
		inline + "layer.gyration = 1": {"line 2", "line 1"},
		layer + "oscillators = []\n[[layer.oscillators]]\nplasma = 1": {"line 5", "line 4"},
	} {
		_, err := model.Parse([]byte(file))
		for _, phrase := range want {
			if err == nil || !strings.Contains(err.Error(), phrase) {
				t.Errorf("%q: error %v lacks %q", file, err, phrase)
			}
		}
	}
}

func TestADecimalCommaIsNoted(t *testing.T) {
	for want, s := range map[string]model.Scene{
		"30.6":   open(t, "slab", "angle=30,60"),
		"2.3":    must(open(t, "slab").With("index", "2,3"))(t),
		"0.1 um": must(model.Parse([]byte("[[layer]]\nradius = 0,1 um\nindex = 2")))(t),
	} {
		if got := fmt.Sprint(s.Notices()); !strings.Contains(got, "the one number "+want) {
			t.Errorf("notices %s lack %s", got, want)
		}
	}
	if told := open(t, "slab", "window=1,2", "title=1,2").Notices(); told != nil {
		t.Errorf("needless notices %v", told)
	}
}

func TestASceneMadeByHandIsChecked(t *testing.T) {
	bent := open(t, "sphere")
	bent.Order = -1
	for _, s := range []model.Scene{{}, bent} {
		if _, err := model.Solve(t.Context(), s); err == nil {
			t.Errorf("%+v was solved", s)
		}
	}
	if _, err := solve(t, open(t, "slab")).Curves(t.Context(), []float64{2, 1}); err == nil {
		t.Error("falling frequencies were accepted")
	}
}
