package optical

import (
	"fmt"
	"math"
	"math/cmplx"
	"strconv"
	"strings"
	"testing"
)

const hc = 1.2398419843320026 // eV·µm

// metal is n + ik of a Drude term and a Lorentz term, at a wavelength in µm. Its ε₁ changes sign near 0.5 µm.
func metal(l float64) complex128 {
	e := hc / l
	return cmplx.Sqrt(6 - 49/complex(e*e, 0.1*e) + 12/complex(12-e*e, -1.5*e))
}

// fields gives the numbers that a test's row may hold, under the names that a template uses.
func fields(i int, l float64) map[string]float64 {
	index := metal(l)
	return map[string]float64{
		"i": float64(i + 1), "um": l, "nm": 1e3 * l, "A": 1e4 * l, "mm": 1e-3 * l, "m": 1e-6 * l,
		"eV": hc / l, "meV": 1e3 * hc / l, "cm": 1e4 / l, "THz": 299.792458 / l, "Hz": 299.792458e12 / l,
		"n": real(index), "k": imag(index), "-k": -imag(index), "e1": real(index * index), "e2": imag(index * index),
		"keV": 1e-3 * hc / l, "n-1": real(index) - 1, "1-n": 1 - real(index),
		"e1-1": real(index*index) - 1, "1-e1": 1 - real(index*index),
	}
}

const testRows = 41 // from 0.4 to 1.2 µm

func testWavelength(i int) float64 { return float64(400+20*i) / 1000 }

// rows writes the metal, one row for each wavelength, from a template like "{nm},{n},{k}".
func rows(template string) string {
	var b strings.Builder
	for i := range testRows {
		row := template
		for name, value := range fields(i, testWavelength(i)) {
			row = strings.ReplaceAll(row, "{"+name+"}", strconv.FormatFloat(value, 'g', 12, 64))
		}
		b.WriteString(row + "\n")
	}
	return b.String()
}

func commas(s string) string { return strings.ReplaceAll(s, ".", ",") }

func omegaOf(micrometres float64) float64 { return 2 * math.Pi / micrometres }

func mustParse(t *testing.T, source, columns string) *Constants {
	t.Helper()
	c, err := Parse(t.Context(), "film", []byte(source), columns)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func checkRange(t *testing.T, c *Constants, shortest, longest float64) {
	t.Helper()
	if math.Abs(c.High/omegaOf(shortest)-1) > 1e-9 || math.Abs(c.Low/omegaOf(longest)-1) > 1e-9 {
		t.Errorf("range %g to %g µm, want %g to %g", omegaOf(c.High), omegaOf(c.Low), shortest, longest)
	}
}

func checkIndex(t *testing.T, c *Constants, micrometres float64, want complex128, tolerance float64) {
	t.Helper()
	got := c.Index(omegaOf(micrometres))
	if !(cmplx.Abs(got-want) <= tolerance*cmplx.Abs(want)) {
		t.Fatalf("at %g µm the index is %v, want %v", micrometres, got, want)
	}
}

// checkNote wants a note with the words, or no note if there are none.
func checkNote(t *testing.T, c *Constants, words string) {
	t.Helper()
	notes := strings.Join(c.Notes, "\n")
	if !strings.Contains(notes, words) || words == "" && notes != "" {
		t.Errorf("notes %q, want %q", notes, words)
	}
}

func checkMetal(t *testing.T, c *Constants) {
	t.Helper()
	checkRange(t, c, testWavelength(0), testWavelength(testRows-1))
	if len(c.Points) != testRows {
		t.Errorf("%d points, want %d", len(c.Points), testRows)
	}
	for i := range testRows {
		checkIndex(t, c, testWavelength(i), metal(testWavelength(i)), 1e-9)
	}
}

// database writes a file of refractiveindex.info with some entries.
func database(entries ...string) string {
	return "# a comment\n\nREFERENCES: |\n    A. Author.\nDATA:\n" + strings.Join(entries, "") +
		"PROPERTIES:\n    thermal_dispersion:\n      - type: formula A\n        coefficients: 1 2\n"
}

func tableEntry(kind, data string) string {
	const indent = "\n        "
	return "  - type: tabulated " + kind + "\n    data: |" + indent +
		strings.ReplaceAll(strings.TrimSpace(data), "\n", indent) + "\n"
}

func formulaEntry(kind int, ends, coefficients string) string {
	return fmt.Sprintf("  - type: formula %d\n    wavelength_range: %s\n    coefficients: %s\n",
		kind, ends, coefficients)
}
