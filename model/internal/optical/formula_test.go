package optical

import (
	"math"
	"testing"
)

// The values at 0.8 µm are from the database's "Dispersion formulas", written out term by term in Python.
func TestNineFormulas(t *testing.T) {
	for i, f := range []struct {
		coefficients string
		n            float64
	}{
		{"0.1 0.7 0.07 0.9 9.9", 1.3414488974791516},
		{"0.1 0.7 0.07 0.9 99", 1.3711706214911554},
		{"2.2 -0.01 2 0.02 -2 3E-3 -4", 1.4940462572323523},
		{"2 0.3 1.5 0.2 2 0.4 2 3 3 -0.01 2 0.02 -3", 1.5429587460556773},
		{"1.5 0.004 -2 -0.002 1", 1.50465},
		{"1e-4 0.03 144 0.002 40", 1.0003626512127342},
		{"3.4 0.16 -0.12 0.001 -0.002 0.003", 3.341655546750737},
		{"0.45 0.1 0.07 -0.002", 2.198573152743144},
		{"2.5 0.024 0.03 0.02 1.52 0.88", 1.5902977015192952},
	} {
		c := mustParse(t, database(formulaEntry(i+1, "0.5 1.5", f.coefficients)), "")
		checkRange(t, c, 0.5, 1.5)
		checkIndex(t, c, 0.8, complex(f.n, 0), 1e-14)
		checkNote(t, c, "")
		if c.Points != nil {
			t.Errorf("formula %d has points", i+1)
		}
	}
}

func TestUnusedAndMissingCoefficients(t *testing.T) {
	unused := mustParse(t, database(formulaEntry(4, "0.5 2", "2 0.125 0 0.5 1 0 0 0 0")), "") // 0/(λ² − 0⁰)
	checkRange(t, mustParse(t, database(formulaEntry(4, "2 0.5", "2 0 0 0 0")), ""), 0.5, 2)
	checkIndex(t, unused, 1, 1.5, 1e-14)
	checkIndex(t, mustParse(t, database(formulaEntry(2, "0.5 2", "[0.25, 1]")), ""), 1, 1.5, 1e-14)
}

func TestAPoleNarrowsTheRange(t *testing.T) {
	// With the weak term, n is imaginary only within a billionth of the pole.
	for _, coefficients := range []string{"1 0.5 0.5", "1 1e-9 0.5"} {
		c := mustParse(t, database(formulaEntry(1, "0.4 2", coefficients)), "")
		checkNote(t, c, "pole")
		if shortest := omegaOf(c.High); shortest < 0.502 || shortest > 0.51 || math.Abs(omegaOf(c.Low)-2) > 1e-12 {
			t.Errorf("%s: the range is %g to %g µm", coefficients, shortest, omegaOf(c.Low))
		}
	}
}

func TestAliasesAreFollowedButNotExpanded(t *testing.T) {
	c := mustParse(t, "a: &a [*a, *a]\nb: &b {type: formula 5, range: 1 2, coefficients: 1.5}\nDATA: [*b]\n", "nm")
	checkIndex(t, c, 1.5, 1.5, 0)
	checkNote(t, c, "not used")
}
