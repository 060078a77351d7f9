// Package aberth finds all the roots of a polynomial together, by Aberth's iteration.
package aberth

import (
	"math"

	"qcmt/internal/cx"
)

// Refine moves distinct guesses, as many as the degree, to the roots of a polynomial p, given p′/p.
func Refine(roots []complex128, logSlope func(z complex128) complex128) {
	// A root has settled once its steps are within rounding, or short and for some time no shorter.
	const mostSweeps, rounding, short, mostStalls = 500, 1e-15, 1e-7, 6
	shortest, stalls := make([]float64, len(roots)), make([]int, len(roots))
	for i := range shortest {
		shortest[i] = math.Inf(1)
	}
	for range mostSweeps {
		settled := true
		for i, z := range roots {
			if stalls[i] >= mostStalls {
				continue
			}
			settled = false
			step := cx.Inv(logSlope(z) - repulsion(roots, i))
			if !cx.Finite(step) {
				stalls[i] = mostStalls // p is exactly 0.
				continue
			}
			roots[i] -= step
			switch length := cx.Size(step); {
			case length <= rounding*cx.Size(z) && math.Abs(imag(step)) <= short*math.Abs(imag(z)):
				stalls[i] = mostStalls
			case length < shortest[i]:
				shortest[i], stalls[i] = length, 0
			case length < short*cx.Size(z):
				stalls[i]++
			default:
				shortest[i] = length
			}
		}
		if settled {
			return
		}
	}
}

// repulsion is Σ 1/(z_i − z_j) over the other guesses.
func repulsion(roots []complex128, i int) (sum complex128) {
	for _, other := range roots {
		if other != roots[i] {
			sum += cx.Inv(roots[i] - other)
		}
	}
	return sum
}

// Guess returns the i-th starting point, at a distance from a centre. Uneven
// directions break the symmetry that would trap a pair on an axis.
func Guess(i int, centre complex128, distance float64) complex128 {
	const firstAngle, goldenAngle = 0.4, 2.4
	sin, cos := math.Sincos(firstAngle + goldenAngle*float64(i))
	return centre + complex(distance*cos, distance*sin)
}
