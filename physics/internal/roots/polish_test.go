package roots

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

// Inside a ring of zeros f is flat, and far smaller than it is outside.
func TestTheMiddleOfAClusterIsNoZero(t *testing.T) {
	const centre, guesses = 3 - 1i, 200
	random := rand.New(rand.NewPCG(1, 1))
	for _, fine := range []bool{false, true} {
		for _, ring := range []float64{1e-4, 1e-5, 1e-6} {
			for order := 3.0; order <= 12; order++ {
				f := Function{Fine: fine, Spacing: func(complex128) float64 { return 1 }}
				f.Log = func(z complex128) complex128 {
					return cmplx.Log(cmplx.Pow((z-centre)/complex(ring, 0), complex(order, 0)) - 1)
				}
				for range guesses {
					guess := centre + cmplx.Rect(2*ring*random.Float64(), 2*math.Pi*random.Float64())
					zero, ok := f.Polish(guess)
					if size := math.Exp(real(f.Log(zero))); ok && size > 0.01 {
						t.Fatalf("fine %v, %g zeros on a ring of %g: |f| = %.2g at a zero", fine, order, ring, size)
					}
				}
			}
		}
	}
}
