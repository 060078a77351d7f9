package riccati

import (
	"math"
	"math/cmplx"
	"testing"
)

// gap is the distance between two Values, over the size of the second.
func gap(f, d complex128, exponent float64, want Value) float64 {
	scale := complex(math.Exp(exponent-want.Exponent), 0)
	return (cmplx.Abs(scale*f-want.F) + cmplx.Abs(scale*d-want.D)) / (cmplx.Abs(want.F) + cmplx.Abs(want.D))
}

// Orders always takes ψ downward, and ξ only where it is stable.
func TestSingleFunctionsAgreeWithOrders(t *testing.T) {
	pairs := make([]Pair, 300)
	for _, re := range []float64{-7, 0.001, 0.5, math.Pi, 20, 100, 400} {
		for _, im := range []float64{0, 0.01, 0.99, 1.01, 5, 50, 900} {
			z := complex(re, im)
			Orders(pairs, z)
			for _, l := range []int{1, 2, 5, 19, 60, 300} {
				psi, dPsi, psiExponent := Psi(l, z)
				xi, dXi, xiExponent := Xi(l, cmplx.Conj(z))
				psiGap := gap(psi, dPsi, psiExponent, pairs[l-1].Psi)
				xiGap := gap(xi, dXi, xiExponent, reflect(pairs[l-1]).Xi)
				if !(max(psiGap, xiGap) < 1e-12) {
					t.Errorf("l = %d, z = %v: ψ(z) is off by %.1e and ξ(z*) by %.1e", l, z, psiGap, xiGap)
				}
			}
		}
	}
}
