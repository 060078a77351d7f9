package cli

import (
	"encoding/json"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// numbersIn returns a table's column. What does not exist is NaN.
func numbersIn(t *testing.T, rows [][]string, name string) (values []float64) {
	t.Helper()
	k := slices.Index(rows[0], name)
	if k < 0 {
		t.Fatalf("there is no column %s among %v", name, rows[0])
	}
	for _, row := range rows[1:] {
		x, err := strconv.ParseFloat(row[k], 64)
		if err != nil {
			x = math.NaN()
		}
		values = append(values, x)
	}
	return values
}

func TestThePrintedModelGivesBackItsColumn(t *testing.T) {
	for _, c := range []struct {
		scene   string
		out, in int
	}{
		{"sphere", 0, 0}, {"polariton", 1, 0}, {"faraday", 3, 0}, {"film --set substrate=Si-Green --set element=S21", 1,
			0},
		{"slab --set window=0.1,0.2", 0, 0},
	} {
		var model struct {
			Center, Delay, Error float64
			C                    [][][2]float64
			Modes                []struct {
				Omega [2]float64
				K, D  [][2]float64
			}
		}
		stdout, stderr, _ := command(t, "cmt "+c.scene+" --format json")
		if err := json.Unmarshal([]byte(stdout), &model); err != nil {
			t.Fatalf("%s: %v; %s", c.scene, err, stderr)
		}
		z := func(pair [2]float64) complex128 { return complex(pair[0], pair[1]) }
		rows := records(t, "spectrum "+c.scene+" --points 41")
		at := func(name string, i int) complex128 {
			return complex(numbersIn(t, rows, name+"_re")[i], numbersIn(t, rows, name+"_im")[i])
		}
		for i, omega := range numbersIn(t, rows, "omega") {
			s := z(model.C[c.out][c.in])
			for _, m := range model.Modes {
				s -= 1i * z(m.K[c.out]) * z(m.D[c.in]) / (z(m.Omega) - complex(omega, 0))
			}
			s *= cmplx.Rect(1, model.Delay*(omega-model.Center))
			if !(cmplx.Abs(s-at("cmt3", i)) < 1e-9) || cmplx.Abs(s-at("exact", i)) > 1.01*model.Error {
				t.Fatalf("%s at %g: the model gives %v, the column %v, and the truth %v, within %g", c.scene, omega, s,
					at("cmt3", i), at("exact", i), model.Error)
			}
		}
	}
}

func TestTheTextbookHoldsOnItsOwnFilter(t *testing.T) {
	rows := records(t, "validity bragg-cavity --set window=6.2,6.37")
	if paper, textbook := numbersIn(t, rows, "cmt_error")[0], numbersIn(t, rows, "cmt3_error")[0]; paper < 1 ||
		!(textbook < 1e-3) {
		t.Errorf("the errors are %g and %g", paper, textbook)
	}
	rows = records(t, "modes absorber")
	if radiated, absorbed := numbersIn(t, rows, "gamma_rad")[0],
		numbersIn(t, rows, "gamma_abs")[0]; math.Abs(radiated-0.0163726) > 1e-7 ||
		math.Abs(absorbed-0.0083288) > 1e-7 {
		t.Errorf("the absorber's rates are %g and %g", radiated, absorbed)
	}
}

func TestThePartsAddUpToTheWhole(t *testing.T) {
	for scene, whole := range map[string]string{
		"gold-sphere": "qext", "sphere --set index=1.2": "qext", "polariton": "a",
		"plasmon-sensor --set substrate=Si-Green": "a", "faraday --set k=0.2": "a",
		"bragg-cavity --set layer.2.k=0.1 --set layer.8.k=0.01 --set element=S22 " +
			"--set angle=30 --set polarization=TM": "a",
	} {
		rows := records(t, "efficiency "+scene+" --parts --exact-only --points 17")
		left, parts := numbersIn(t, rows, whole+"_exact"), 0
		for _, name := range rows[0] {
			if part, found := strings.CutPrefix(name, whole+"_"); found && part != "exact" && part != "qcmt" {
				parts++
				for i, x := range numbersIn(t, rows, name) {
					if left[i] -= x; x < -1e-12 {
						t.Errorf("%s: %s is %g", scene, name, x)
					}
				}
			}
		}
		if parts == 0 || !(slices.Max(left) < 1e-9 && slices.Min(left) > -1e-9) {
			t.Errorf("%s: %d parts leave %v", scene, parts, left)
		}
	}
}

// Beer's law: of two layers that match the air but for a slight loss, the first takes 1 − e^(−2kωL).
func TestEachLayerGetsItsOwnAbsorption(t *testing.T) {
	t.Chdir(t.TempDir())
	const layer = "[[layer]]\nthickness = 100\nindex = \"1+0.001i\"\n"
	if err := os.WriteFile("two.toml", []byte("window = [1, 3]\n"+layer+layer), 0o600); err != nil {
		t.Fatal(err)
	}
	rows, passed := records(t, "efficiency two.toml --parts --exact-only --at 2"), math.Exp(-0.4)
	first, second := numbersIn(t, rows, "a_layer1")[0], numbersIn(t, rows, "a_layer2")[0]
	if math.Abs(first-(1-passed)) > 1e-5 || math.Abs(second-passed*(1-passed)) > 1e-5 {
		t.Errorf("they absorb %g and %g", first, second)
	}
}

func TestAListOfModesCanBeRead(t *testing.T) {
	if _, stderr, _ := command(t, "modes polariton"); !strings.Contains(stderr, "--strong") {
		t.Errorf("no note names the flag: %s", stderr)
	}
	if rows := records(t, "sweep polariton layer.2.thickness 0.49 0.5 --steps 2 --strong"); len(rows) != 1+4 {
		t.Errorf("two polaritons at two values make %d rows", len(rows)-1)
	}
	if numbers := numbersIn(t, records(t, "modes polariton --strong"), "mode"); !slices.Equal(numbers,
		[]float64{1, 62}) {
		t.Errorf("the strong modes are %v", numbers)
	}
	rows := records(t, "modes film --set index=2.4-0.6i --set window=400nm,450nm")
	if !slices.Contains(rows[1], "growing") || !math.IsNaN(numbersIn(t, rows, "lifetime_fs")[0]) ||
		!(numbersIn(t, rows, "gamma_rad")[0] > 0) || !(numbersIn(t, rows, "gamma_abs")[0] < 0) {
		t.Errorf("a growing mode is listed as %v", rows)
	}
	if _, stderr, _ := command(t, "sweep slab index 9 7 --steps 3"); !strings.Contains(stderr,
		"Track 5 leaves the window") {
		t.Errorf("no note on the mode that left: %s", stderr)
	}
}

func TestSeveralFrequenciesKeepTheirOrder(t *testing.T) {
	for _, verb := range []string{"spectrum film", "efficiency film", "scan film index 2 2.4 --steps 2"} {
		got := numbersIn(t, records(t, verb+" --at 500nm,1500nm --at 600nm"), "wavelength_nm")
		for i := range got {
			got[i] = math.Round(got[i])
		}
		if !slices.Equal(slices.Compact(got), []float64{500, 1500, 600}) {
			t.Errorf("%s: the rows are at %v", verb, got)
		}
	}
}

func TestAModelThatFailsIsWarnedOf(t *testing.T) {
	for line, fails := range map[string]bool{"cmt film": true, "cmt bragg-cavity --set window=6.2,6.37": false} {
		if _, stderr, _ := command(t, line); strings.Contains(stderr, "warning: This model misses") != fails {
			t.Errorf("%s: %s", line, stderr)
		}
	}
}
