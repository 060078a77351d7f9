package physics

import (
	"context"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/roots"
)

// ZerosNear returns, by Re ω, the zeros of an element of Scatter that lie near the guesses: at most one for each.
func (e *Expansion) ZerosNear(ctx context.Context, el Element, guesses []complex128) []complex128 {
	zeros := zerosNear(func(omega complex128) complex128 {
		if ctx.Err() != nil {
			return cmplx.NaN()
		}
		return el.Of(e.Scatter(omega))
	}, e.polesIn(el), e.spacing, guesses)
	if ctx.Err() != nil {
		return nil
	}
	return zeros
}

// polesIn returns the poles of an element of Scatter. One that several modes share is listed for each.
func (e *Expansion) polesIn(el Element) (poles []complex128) {
	for i := range e.Modes {
		if m := &e.Modes[i]; m.fraction(el).Residue != 0 {
			poles = append(poles, m.Omega-m.polish)
		}
	}
	return poles
}

// zerosNear clears f of the poles and of the known zeros close to each guess, which would mislead the secant method.
func zerosNear(
	f func(complex128) complex128, poles []complex128, spacing func(complex128) float64, guesses []complex128,
) (zeros []complex128) {
	for _, guess := range guesses {
		reach := spacing(guess)
		near := func(points []complex128) []complex128 {
			return slices.DeleteFunc(slices.Clone(points), func(z complex128) bool { return cx.Abs(z-guess) > reach })
		}
		search := roots.Function{Log: cleared(f, near(poles), near(zeros)),
			Spacing: func(complex128) float64 { return reach }}
		if zero, ok := search.Polish(guess); ok && cx.Abs(zero-guess) < reach/2 {
			zeros = append(zeros, zero)
		}
	}
	slices.SortFunc(zeros, roots.Compare)
	return zeros
}

// cleared returns the logarithm of f Π(ω − pole)/Π(ω − zero), with each distinct pole once.
func cleared(f func(complex128) complex128, poles, zeros []complex128) func(complex128) complex128 {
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
