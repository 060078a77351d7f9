package model_test

import (
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"qcmt/model"
	"qcmt/presets"
)

const clean = `title = "Café"
geometry = "sphere"
window = ["400 nm", "800 nm"]
[[layer]]
radius = "0.1 um"
index = "3.5-0.1i"
`

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want, err := model.Parse([]byte(clean))
	if err != nil {
		t.Fatal(err)
	}
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, file := range map[string]string{
		"byte-order mark": "\ufeff" + clean,
		"UTF-16":          string(wide),
		"Windows-1252":    with("é", "\xe9", "um", "\xb5m"),
		"mixed encodings": with("um", "\xb5m"),
		"Markdown":        "```toml\n" + clean + "```\n",
		"CRLF":            with("\n", "\r\n"),
		"letter case":     with("geometry", "Geometry", "sphere", "SPHERE", "layer", "Layer", "nm", "NM"),
		"engineer's j":    with("3.5-0.1i", "3.5 - 0.1j"),
		"Unicode minus":   with("-", "−"),
		"micro sign":      with("0.1 um", "0.1µm"),
		"Greek mu":        with("0.1 um", "0.1μm"),
		"decimal comma":   with("0.1 um", "0,1 um"),
		"no quotes":       with(`"0.1 um"`, "0.1 um"),
		"curly quotes":    with(`"sphere"`, "“sphere”"),
	} {
		if got, err := model.Parse([]byte(file)); err != nil || !got.Equal(want) {
			t.Errorf("%s: %v\n%s", name, err, got.Title)
		}
	}
	reversed, err := model.Parse([]byte(clean), "window=800nm,400nm")
	low, high := reversed.Range()
	if wantLow, wantHigh := want.Range(); err != nil || low != wantLow || high != wantHigh {
		t.Errorf("a window from high to low gives %g to %g, %v", low, high, err)
	}
}

func TestErrorsNameTheCauseAndTheCure(t *testing.T) {
	const layer = "[[layer]]\nradius = 1\nindex = 2\n"
	for file, want := range map[string][]string{
		"ordr = 2\n" + layer:                                         {"line 1", `did you mean "order"`},
		"\norder = 1001\n" + layer:                                   {"line 2", "1 to 1000"},
		"\ntitle = '\xd1\xf4\xe5\xf0\xe0'\n" + layer:                 {"line 2", "save the file as UTF-8"},
		"version = 2\n" + layer:                                      {"version 2", "newer"},
		"modes = 20001\n" + layer:                                    {"1 to 20000", "auto"},
		"polarization = 'TX'\n" + layer:                              {"TE, TM"},
		"ambient = '1.5+0.1i'\n" + layer:                             {"carries no definite power"},
		"window = ['400 nm', '800 nm']\n" + layer:                    {"line 1", "cannot be mixed"},
		"window = '0,1,3'\n" + layer:                                 {"comma"},
		layer + layer:                                                {"line 5", "radii cannot cross"},
		layer + "order = 2":                                          {"line 4", "move it above"},
		"[[layer]]\nradius = '1,000 nm'\nindex = 2":                  {"decimals or thousands"},
		"[[layer]]\nradius = '5 nm'\nmaterial = 'glod'":              {"line 3", `did you mean "gold"`},
		"[[layer]]\nradius = nan\nindex = 2":                         {"line 2", "not a number"},
		strings.Repeat(layer, 17):                                    {"up to 16"},
		strings.Repeat("[[layer]]\nthickness = 1\nindex = 2\n", 257): {"up to 256"},
		"split = 'half'\n" + layer:                                   {"auto, all, window"},
		"":                                                           {"no layer"},
	} {
		_, err := model.Parse([]byte(file))
		for _, phrase := range want {
			if err == nil || !strings.Contains(err.Error(), phrase) {
				t.Errorf("%.40q: error %v lacks %q", file, err, phrase)
			}
		}
	}
}

func roundTrips(s model.Scene) bool {
	again, err := model.Parse(s.Marshal())
	return err == nil && again.Equal(s)
}

func FuzzParse(f *testing.F) {
	for _, name := range presets.SceneNames {
		file, _ := presets.Scene(name)
		f.Add(file)
	}
	for _, file := range []string{mirror, skewed, sellmeier, "substrate = 'gold'", "substrate = '4+1i'\nangle = 30",
		"substrate = 'a.csv'\nsubstrate_columns = 'nm n k'", "layer = [{ radius = '9 nm', material = 'si-green' }]",
		"layer = [{ thickness = '9 nm', material = 'a.csv', columns = 'nm n k' }]"} {
		f.Add([]byte(file))
	}
	folder := f.TempDir()
	write(f, folder+"/a.csv", film.table(40))
	f.Fuzz(func(t *testing.T, file []byte) {
		t.Chdir(folder)
		s, err := model.Parse(file)
		check(t, s, err)
	})
}

func FuzzSet(f *testing.F) {
	for i, set := range []string{"index=3+0.1j", "window=0.1,3", "layer.1.oscillator.1.damping=0.2", "geometry=slab",
		"oscillators=[{plasma=1,damping=1}]", "material=Ag", "sweep=1,2"} {
		f.Add(uint8(i), set, "element=t")
	}
	folder := f.TempDir()
	write(f, folder+"/a.csv", film.table(40))
	for _, first := range []string{"material=Au-Johnson", "material=a.csv", "substrate=a.csv", "substrate=Si-Green"} {
		for _, second := range []string{"repeat=3", "period=1", "columns=nm n k", "substrate.k=0.1", "k=1", "epsilon=2",
			"oscillator.1.skew=-1eV", "oscillator.2.strength=-1", "oscillator.1.damping=0", "geometry=sphere"} {
			f.Add(uint8(slices.Index(presets.SceneNames, "film")), first, second)
		}
	}
	// A scene file must spell bytes that are not UTF-8. Not every system allows them in a name.
	_ = os.WriteFile(folder+"/\xe9.csv", []byte(film.table(40)), 0o600)
	for _, set := range []string{"columns=nm n\x97", "substrate_columns=nm n\x97 k", "material=\xe9.csv",
		"substrate=\xe9.csv", "title=\xe9", "note=\xe9"} {
		f.Add(uint8(slices.Index(presets.SceneNames, "film")), "substrate=a.csv", set)
	}
	f.Fuzz(func(t *testing.T, preset uint8, first, second string) {
		t.Chdir(folder)
		file, _ := presets.Scene(presets.SceneNames[int(preset)%len(presets.SceneNames)])
		for _, sets := range [][]string{{first}, {first, second}} {
			s, err := model.Parse(file, sets...)
			check(t, s, err)
		}
	})
}

// check holds that a refusal is one safe line, and that an accepted scene has a body and can be saved.
func check(t *testing.T, s model.Scene, err error) {
	if err != nil {
		if strings.ContainsAny(err.Error(), "\x1b\n\r") {
			t.Errorf("unsafe message %q", err)
		}
		return
	}
	if _, err := s.Scatterer(); err != nil || !roundTrips(s) {
		t.Errorf("%v in\n%s", err, s.Marshal())
	}
}
