package roots

import (
	"math"

	"qcmt/internal/cx"
)

// Uneven returns the i-th of a run of unit numbers with no symmetry, which would trap Aberth's iteration.
func Uneven(i int) complex128 {
	const firstAngle, goldenAngle = 0.4, 2.4
	return cx.Exp(complex(0, firstAngle+goldenAngle*float64(i)))
}

// Aberth moves distinct guesses onto all the roots of a polynomial p, given p′/p. It reports whether each settled.
func Aberth(zs []complex128, logSlope func(z complex128) complex128) bool {
	// A root has settled once its steps are within rounding, or short and for some time no shorter.
	const mostSweeps, short, mostStalls = 500, 1e-7, 6
	shortest, stalls := make([]float64, len(zs)), make([]int, len(zs))
	for i := range shortest {
		shortest[i] = math.Inf(1)
	}
	for range mostSweeps {
		settled := true
		for i, z := range zs {
			if stalls[i] >= mostStalls {
				continue
			}
			settled = false
			step := cx.Inv(logSlope(z) - repulsion(zs, i))
			if !cx.Finite(step) {
				stalls[i] = mostStalls // p is exactly 0.
				continue
			}
			zs[i] -= step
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
			return true
		}
	}
	return false
}

// repulsion is Σ 1/(z_i − z_j) over the other guesses.
func repulsion(zs []complex128, i int) (sum complex128) {
	for _, other := range zs {
		if other != zs[i] {
			sum += cx.Inv(zs[i] - other)
		}
	}
	return sum
}
