package physics_test

import (
	"strings"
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
			var sum complex128
			for _, pole := range poles {
				sum += (0.1 + 0.02i) / (complex(float64(i)/250, 0) - pole)
			}
			sums[i] = sum
		}
	}
}

func layers(n int) string {
	return "window = [0.1, 3]\n" + strings.Repeat("[[layer]]\nthickness = 0.1\nindex = 2.5\n[[layer]]\nthickness = 0.2\nindex = 1.4\n", n/2)
}

func BenchmarkExact(b *testing.B) {
	for _, c := range []struct {
		name string
		solved
	}{{"sphere", solve(b, open(b, "sphere"))}, {"10-layers", solve(b, parse(b, layers(10)))}} {
		b.Run(c.name, func(b *testing.B) {
			omegas := c.frequencies(1000)
			for b.Loop() {
				for _, omega := range omegas {
					c.body.Exact(complex(omega, 0))
				}
			}
		})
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
