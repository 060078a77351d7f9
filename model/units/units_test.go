package units_test

import (
	"math"
	"testing"

	"qcmt/model/units"
)

func TestOneFrequencyInEveryUnit(t *testing.T) {
	for _, typed := range []string{
		"1 µm", "1000nm", "0,001 mm", "1e-6 m", "1.239841984 eV", "1239.841984 meV", "0.001239841984 keV",
		"299.792458 THz",
		"299792.458 GHz", "1.883651567e15 rad/s", "10000 cm⁻¹", "1e4 1/cm",
	} {
		if q, err := units.Frequency.Parse(typed); err != nil || math.Abs(q.Omega()-2*math.Pi) > 1e-8 {
			t.Errorf("%s is ω = %g, %v; want 2π", typed, q.Omega(), err)
		}
	}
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
