package physics_test

import (
	"testing"

	"qcmt/physics"
)

// BenchmarkFloor is a bare sum of 200 Lorentzians at 1000 frequencies, against which to read the others.
func BenchmarkFloor(b *testing.B) {
	poles, sums := make([]complex128, 200), make([]complex128, 1000)
	for m := range poles {
		poles[m] = complex(float64(m)/50, -0.05)
	}
	for b.Loop() {
		for i := range sums {
			omega, sum := complex(float64(i)/250, 0), complex(0, 0)
			for _, pole := range poles {
				z := omega - pole
				scale := 1 / (real(z)*real(z) + imag(z)*imag(z))
				sum += (0.1 + 0.02i) * complex(scale*real(z), -scale*imag(z))
			}
			sums[i] = sum
		}
	}
}

// BenchmarkPoles finds, counts and normalises the sphere's modes up to Re ω = 10.
func BenchmarkPoles(b *testing.B) {
	s := solve(b, open(b, "sphere", "window=0,10", "modes=28"))
	if len(s.Window()) != 14 || !s.Verified {
		b.Fatalf("%d poles, verified %v", len(s.Window()), s.Verified)
	}
	for b.Loop() {
		if _, err := physics.Expand(b.Context(), s.body, s.Options()); err != nil {
			b.Fatal(err)
		}
	}
}
