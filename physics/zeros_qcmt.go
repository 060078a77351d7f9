package physics

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/roots"
)

// ZerosNear returns, by Re ω, the zeros of an element of Scatter that lie near the guesses: at most one for each.
func (e *Expansion) ZerosNear(ctx context.Context, el Element, guesses []complex128) []complex128 {
	var zeros []complex128
	for _, guess := range guesses {
		if ctx.Err() != nil {
			return nil
		}
		if zero, ok := e.zeroNear(ctx, el, guess, zeros); ok {
			zeros = append(zeros, zero)
		}
	}
	slices.SortFunc(zeros, compare)
	return zeros
}

// zeroNear clears the sum of the poles and of the known zeros close by, which would mislead the secant method.
func (e *Expansion) zeroNear(
	ctx context.Context, el Element, guess complex128, known []complex128,
) (complex128, bool) {
	spacing := e.options.High
	for _, l := range e.landscapes {
		if l != nil {
			spacing = math.Min(spacing, l.spacingAt(guess))
		}
	}
	far := func(z complex128) bool { return cx.Abs(z-guess) > spacing }
	var poles []complex128
	for i := range e.Modes {
		if m := &e.Modes[i]; !far(m.Omega) && !slices.Contains(poles, m.Omega) {
			poles = append(poles, m.Omega)
		}
	}
	known = slices.DeleteFunc(slices.Clone(known), far)
	f := roots.Function{Spacing: func(complex128) float64 { return spacing }, Log: func(omega complex128) complex128 {
		if ctx.Err() != nil {
			return cmplx.NaN()
		}
		log := cx.Log(el.Of(e.Scatter(omega)))
		for _, pole := range poles {
			log += cx.Log(omega - pole)
		}
		for _, zero := range known {
			log -= cx.Log(omega - zero)
		}
		return log
	}}
	zero, ok := f.Polish(guess)
	return zero, ok && cx.Abs(zero-guess) < spacing/2
}
