package cli

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qcmt/model"
)

// writeEdge writes a table with an absorption edge, which takes skewed terms, to a new working folder.
func writeEdge(t *testing.T) {
	t.Chdir(t.TempDir())
	table := "nm,n,k\n"
	for wavelength := 400.0; wavelength <= 1000; wavelength += 10 {
		n, k := 3.4+2e5/(wavelength*wavelength), 0.3*math.Exp((400-wavelength)/90)
		table += fmt.Sprintf("%g,%g,%g\n", wavelength, n, k)
	}
	if err := os.WriteFile("edge.csv", []byte(table), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestAPrintedFitPastesAsTheSameMaterial(t *testing.T) {
	writeEdge(t)
	const window = "window = ['500 nm', '900 nm']\n"
	for _, name := range []string{"edge.csv", "si-green", "SiO2-Malitson", "gold", "glass"} {
		layer, stderr, status := command(t, "fit --band 500nm,900nm "+name)
		pasted, err := model.Parse([]byte(window + layer))
		if status != 0 || err != nil || stderr != "" || pasted.Notices() != nil {
			t.Fatalf("%s: %v %s %v\n%s", name, err, stderr, pasted.Notices(), layer)
		}
		named, err := pasted.With("material", name)
		if err != nil {
			t.Fatal(err)
		}
		for _, omega := range named.Frequencies(9) {
			if got, want := pasted.Optics()[0].Index(omega), named.Optics()[0].Index(omega); cmplx.Abs(got-want) > 0 {
				t.Errorf("%s: the index is %g, want %g", name, got, want)
			}
		}
		if named.Layers[0].Measured() != strings.Contains(layer, "% rms") {
			t.Errorf("%s: it prints\n%s", name, layer)
		}
		if again, _, _ := command(t, "fit --from 900nm --to 500nm "+name); again != layer {
			t.Errorf("%s: --from and --to give\n%s", name, again)
		}
	}
}

func TestFitDrawsAndLimitsItsTerms(t *testing.T) {
	writeEdge(t)
	layer, stderr, status := command(t, "fit edge.csv --terms 1 --window 1.5eV,3eV -o edge.svg")
	picture, _ := os.ReadFile("edge.svg")
	if status != 0 || strings.Count(layer, "damping") != 1 || !strings.Contains(string(picture), ">data<") {
		t.Errorf("status %d, %s\n%s", status, stderr, layer)
	}
}

func TestFitRefusesBadInput(t *testing.T) {
	writeEdge(t)
	for line, want := range map[string]string{
		"edge.csv --band 300nm,800nm": "400 to 1000 nm",
		"edge.csv --band 400,800":     "units",
		"edge.csv --band 500nm":       "two ends",
		"edge.csv --band 5eV,5eV":     "the same",
		"edge.csv --from 500nm":       "--to",
		"edge.csv --terms 0":          "1 to 12",
		"edge.csv --columns miles":    "miles",
		"edge.csv -o edge.gif":        ".png",
		"Au-Jonson":                   `did you mean "Au-Johnson"`,
		"Au-Johnson --terms 1":        "no fit",
	} {
		stdout, stderr, status := command(t, "fit "+line)
		if status != 2 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %s", line, status, stderr)
		}
	}
}

func TestASubstratesContinuumIsNotNumbered(t *testing.T) {
	rows := records(t, "modes film --all --set substrate=gold")
	continuum := func(row []string) bool { return slices.Contains(row, "continuum") }
	numbered := func(row []string) bool { return continuum(row) && row[0] != "" }
	if !slices.ContainsFunc(rows, continuum) || slices.ContainsFunc(rows, numbered) {
		t.Errorf("it lists %v", rows)
	}
}

func TestNoFitIsExtrapolatedInSilence(t *testing.T) {
	const scene = " film --set window=500nm,600nm --set material=edge.csv "
	writeEdge(t)
	for line, want := range map[string]string{
		"efficiency" + scene + "--at 1001nm":           "has data from 400 to 1000 nm",
		"field" + scene + "--points 2 --at 900nm":      "is extrapolated here",
		"pulse" + scene + "--center 800nm --width 9fs": "is extrapolated here",
	} {
		if _, stderr, _ := command(t, line); !strings.Contains(stderr, want) {
			t.Errorf("%s: %s", line, stderr)
		}
	}
	for _, line := range []string{"pulse" + scene, "efficiency" + scene + "--at 1000nm", "spectrum" + scene +
		"--at 405nm"} {
		if _, stderr, status := command(t, line); status != 0 || strings.Contains(stderr, "warning") {
			t.Errorf("%s is within a fit's band, but: %s", line, stderr)
		}
	}
}

func TestEveryResultGivesItsFitsEffect(t *testing.T) {
	const onS, onShares = "S11", "change [RTA] by"
	for verb, want := range map[string]string{
		"modes": "poles", "modes --all": "poles", "zeros": "zeros", "spectrum": onS, "efficiency": onShares,
		"efficiency --exact-only": onShares, "plot": onS, "plot --quantity efficiency": onShares, "validity": onS,
		"plot --view modes": "poles", "converge": onS, "sweep": "At angle.*poles", "scan --at 810nm": "At angle.*by up",
	} {
		line := verb + " film --set thickness=650nm --set window=700nm,820nm --set material="
		knob := ""
		if strings.HasPrefix(verb, "sweep") || strings.HasPrefix(verb, "scan") {
			knob = " angle 0 30 --steps 2"
		}
		_, stderr, _ := command(t, line+"InP-Aspnes"+knob)
		if strings.Count(stderr, "The fit to InP-Aspnes may") != 1 ||
			!regexp.MustCompile(want).MatchString(stderr) {
			t.Errorf("%s: %s", verb, stderr)
		}
		if _, stderr, _ := command(t, line+"PS-Sultanova"+knob); strings.Contains(stderr, "The fit") {
			t.Errorf("%s, with a negligible effect: %s", verb, stderr)
		}
	}
}

// Silicon is clear at 1300 nm, but a fit that starts at 400 nm leaves it a k of 1e-5 or more.
func TestAStrayLossIsToldWhereItMatters(t *testing.T) {
	const silicon = " --set material=Si-Green --set window=400nm,1400nm"
	for line, matters := range map[string]bool{
		"efficiency film --exact-only --at 1300nm --set thickness=500um": true,
		"efficiency film --exact-only --at 1300nm --set thickness=100nm": false,
		"modes silicon-sphere --set radius=1um --set order=12":           true,
		"modes silicon-sphere --set radius=100nm":                        false,
	} {
		if _, stderr, _ := command(t, line+silicon); strings.Contains(stderr, "misses a weak k") != matters {
			t.Errorf("%s: %s", line, stderr)
		}
	}
}
