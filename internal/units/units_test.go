package units_test

import (
	"math"
	"math/cmplx"
	"testing"

	"qcmt/internal/units"
)

func TestOneFrequencyInEveryUnit(t *testing.T) {
	for _, typed := range []string{
		"1 µm", "1000nm", "0,001 mm", "1e-6 m", "1.239841984 eV", "1239.841984 meV", "299.792458 THz", "299792.458 GHz", "1.883651567e15 rad/s", "10000 cm⁻¹", "1e4 1/cm",
	} {
		if q, err := units.Frequency.Parse(typed); err != nil || math.Abs(q.Omega()-2*math.Pi) > 1e-8 {
			t.Errorf("%s is ω = %g, %v; want 2π", typed, q.Omega(), err)
		}
	}
}

func TestComplexNumbers(t *testing.T) {
	for typed, want := range map[string]complex128{"3.5": 3.5, "3.5 + 0.1j": 3.5 + 0.1i, "−2i": -2i, "1e-3-1e-4I": 1e-3 - 1e-4i, "(1+i)": 1 + 1i, "1,5+i0,2": 1.5 + 0.2i} {
		if got, err := units.ParseComplex(typed); got != want || err != nil {
			t.Errorf("%s is %v, %v", typed, got, err)
		}
	}
	for _, typed := range []string{"", "nan", "inf", "1+", "1e999", "2 3", "1+2"} {
		if got, err := units.ParseComplex(typed); err == nil {
			t.Errorf("%q was read as %v", typed, got)
		}
	}
}

func FuzzComplex(f *testing.F) {
	f.Add("3.5 + 0.1j")
	f.Fuzz(func(t *testing.T, typed string) {
		z, err := units.ParseComplex(typed)
		if again, _ := units.ParseComplex(units.FormatComplex(z)); err == nil && (again != z || cmplx.IsInf(z)) {
			t.Errorf("%q is %v, and then %v", typed, z, again)
		}
	})
}

func FuzzQuantity(f *testing.F) {
	f.Add("0,1 µm")
	f.Fuzz(func(t *testing.T, typed string) {
		q, err := units.Frequency.Parse(typed)
		if again, _ := units.Frequency.Parse(q.String()); err == nil && again != q {
			t.Errorf("%q is %v, and then %v", typed, q, again)
		}
	})
}
