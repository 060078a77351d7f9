package cli

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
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
		table += fmt.Sprintf("%g,%g,%g\n", wavelength, 3.4+2e5/(wavelength*wavelength), 0.3*math.Exp((400-wavelength)/90))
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
		if stdout, stderr, status := command(t, "fit "+line); status != 2 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %s", line, status, stderr)
		}
	}
}

func TestASubstratesContinuumIsNotNumbered(t *testing.T) {
	rows := records(t, "modes film --all --set substrate=gold")
	continuum := func(row []string) bool { return row[len(row)-1] == "continuum" }
	numbered := func(row []string) bool { return continuum(row) && row[0] != "" }
	if !slices.ContainsFunc(rows, continuum) || slices.ContainsFunc(rows, numbered) {
		t.Errorf("it lists %v", rows)
	}
}
