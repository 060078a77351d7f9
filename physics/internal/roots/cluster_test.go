package roots

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

func TestZerosOfAnyOrderAreCounted(t *testing.T) {
	for order := 1; order <= 6; order++ {
		// (1 − e^(iz))^order, multiplied out so that rounding blurs its zeros at 2π and 4π.
		log := func(z complex128) complex128 {
			sum, term := 0i, complex(1, 0)
			for k := range order + 1 {
				sum, term = sum+term, -term*cmplx.Exp(1i*z)*complex(float64(order-k)/float64(k+1), 0)
			}
			return cmplx.Log(sum)
		}
		spacing := func(complex128) float64 { return math.Pi }
		s := NewSearch(t.Context(), Function{Log: log, Spacing: spacing, Repeats: true}, math.Pi)
		s.Allow(50_000)
		zeros, verified := s.Complete(Box{1 - 2i, 15 + 3i}, nil)
		want := slices.Concat(slices.Repeat([]complex128{2 * math.Pi}, order),
			slices.Repeat([]complex128{4 * math.Pi}, order))
		same := func(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-9 }
		if !verified || !slices.EqualFunc(zeros, want, same) {
			t.Errorf("order %d: verified %v, zeros %v", order, verified, zeros)
		}
	}
}

func TestCloseZerosAreToldApart(t *testing.T) {
	for _, gap := range []complex128{1e-2, 1e-4, 1e-6} {
		log := func(z complex128) complex128 { return cmplx.Log(z*z - 2*z + 1 - gap*gap) }
		spacing := func(complex128) float64 { return 1 }
		s := NewSearch(t.Context(), Function{Log: log, Spacing: spacing, Repeats: true}, 1)
		s.Allow(50_000)
		zeros, verified := s.Complete(Box{-1i, 3 + 2i}, nil)
		same := func(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-9 }
		if !verified || !slices.EqualFunc(zeros, []complex128{1 - gap, 1 + gap}, same) {
			t.Errorf("gap %v: verified %v, zeros %v", gap, verified, zeros)
		}
	}
}
