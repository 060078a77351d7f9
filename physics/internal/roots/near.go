package roots

import (
	"cmp"
	"math"
	"slices"

	"qcmt/internal/cx"
)

// Near returns, in order, the zeros of f that lie near the guesses: at most one for each. It clears f
// of the poles and of the known zeros close by, which would mislead the secant method.
func Near(
	f func(complex128) complex128, poles []complex128, spacing func(complex128) float64, guesses []complex128,
) (zeros []complex128) {
	for _, guess := range guesses {
		reach := spacing(guess)
		near := func(points []complex128) []complex128 {
			return slices.DeleteFunc(slices.Clone(points), func(z complex128) bool { return cx.Abs(z-guess) > reach })
		}
		search := Function{Log: Cleared(f, near(poles), near(zeros)),
			Spacing: func(complex128) float64 { return reach }}
		if zero, ok := search.Polish(guess); ok && cx.Abs(zero-guess) < reach/2 {
			zeros = append(zeros, zero)
		}
	}
	slices.SortFunc(zeros, Compare)
	return zeros
}

// Cleared returns the logarithm of f Π(ω − pole)/Π(ω − zero), with each distinct pole once.
func Cleared(f func(complex128) complex128, poles, zeros []complex128) func(complex128) complex128 {
	return func(omega complex128) complex128 {
		log := cx.Log(f(omega))
		for i, pole := range poles {
			if !slices.Contains(poles[:i], pole) {
				log += cx.Log(omega - pole)
			}
		}
		for _, zero := range zeros {
			log -= cx.Log(omega - zero)
		}
		return log
	}
}

// Spacing is the distance from z to the second nearest of some points, which is how far apart they lie near z.
func Spacing(points []complex128, z complex128) float64 {
	first, second := math.Inf(1), math.Inf(1)
	for _, point := range points {
		d := cx.Abs2(z - point)
		first, second = min(first, d), min(second, max(first, d))
	}
	return math.Sqrt(second)
}

// Compare orders points by their real parts, and then by their imaginary parts.
func Compare(a, b complex128) int {
	return cmp.Or(cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
}

// Nearest returns the one of some points that is nearest to z.
func Nearest(points []complex128, z complex128) complex128 {
	return slices.MinFunc(points, func(a, b complex128) int { return cmp.Compare(cx.Abs(a-z), cx.Abs(b-z)) })
}
