// Package aberth finds all the roots of a polynomial together, by Aberth's iteration.
package aberth

import (
	"math"

	"qcmt/internal/cx"
)

// Refine moves distinct guesses, as many as the degree, to the roots of a polynomial p, given p′/p.
func Refine(roots []complex128, logSlope func(z complex128) complex128) {
	const mostIterations, settledStep = 200, 1e-12
	for range mostIterations {
		settled := true
		for i, z := range roots {
			deflated := logSlope(z)
			for k, other := range roots {
				if k != i {
					deflated -= cx.Inv(z - other)
				}
			}
			step := 1 / deflated
			if !cx.Finite(step) {
				continue
			}
			roots[i] -= step
			settled = settled && cx.Size(step) < settledStep*cx.Size(z)
		}
		if settled {
			return
		}
	}
}

// Guess returns the i-th starting point, at a distance from a centre. Uneven
// directions break the symmetry that would trap a pair on an axis.
func Guess(i int, centre complex128, distance float64) complex128 {
	const firstAngle, goldenAngle = 0.4, 2.4
	sin, cos := math.Sincos(firstAngle + goldenAngle*float64(i))
	return centre + complex(distance*cos, distance*sin)
}
