package physics

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/internal/progress"
	"qcmt/physics/internal/chebyshev"
)

// line is a run of frequencies x + i·height, with the poles that lie near it.
type line struct {
	*Expansion
	ctx       context.Context
	element   Element
	xs        []float64
	height    float64
	precision float64
	unit      float64 // the size of the values, of which the precision is a share
	near      []fraction
	// singular lists the nearby poles of ε, which K(ω) and the Born term share.
	singular []complex128
}

const finestPrecision, termsWorthACore = 1e-11, 1500

func (e *Expansion) newLine(ctx context.Context, el Element, xs []float64, height, precision float64) *line {
	l := &line{Expansion: e, ctx: ctx, element: el, xs: xs, height: height, precision: precision, unit: 1}
	for _, pole := range e.Gathering {
		// Each one costs the interpolation some digits, which must be there to spare.
		if d := distance(pole, xs, height); d < nearby && l.precision*d > finestPrecision {
			l.singular, l.precision = append(l.singular, pole), l.precision*d
		}
	}
	for i := range e.Modes {
		if f := e.Modes[i].fraction(el); f.sharp(xs, height) {
			l.near = append(l.near, fraction{f.pole, complex(e.Modes[i].weight, 0) * f.residue})
		}
	}
	return l
}

func (l *line) at(x float64) complex128 {
	if least := nearZero * l.options.High; l.height == 0 && math.Abs(x) < least {
		x = least
	}
	return complex(x, l.height)
}

func (l *line) total() []complex128 { return l.withModes(l.direct) }

// interpolate tabulates a function that is smooth but for simple poles at those of ε, which it clears first.
func (l *line) interpolate(f chebyshev.Func) []complex128 {
	if l.singular == nil {
		return chebyshev.Tabulate(f, l.xs, l.precision)
	}
	clearing := func(x float64) complex128 {
		product := complex(1, 0)
		for _, pole := range l.singular {
			product *= cx.Scale(1/(l.xs[len(l.xs)-1]-l.xs[0]), complex(x, l.height)-pole)
		}
		return product
	}
	values := chebyshev.Tabulate(func(xs []float64) []complex128 {
		values := f(xs)
		for i, x := range xs {
			values[i] *= clearing(x)
		}
		return values
	}, l.xs, l.precision)
	for i, x := range l.xs {
		values[i] *= cx.Inv(clearing(x))
	}
	return values
}

// withModes tabulates a term of the drive plus those of all modes, by interpolating all but the nearby poles' terms.
func (l *line) withModes(term func(Drive, Contrast) Matrix) []complex128 {
	summed := 0
	smooth := l.interpolate(func(xs []float64) []complex128 {
		values := sumAt(l.near, xs, l.height)
		for i, sum := range l.sums(term, xs) {
			values[i] = cx.Scale(1/l.unit, sum-values[i])
		}
		summed += len(xs)
		progress.Count(l.ctx, "frequencies", summed, 0)
		return values
	})
	cmplxs.ScaleReal(l.unit, smooth)
	return addFractions(smooth, l.near, l.xs, l.height)
}

// modesInBlock are so few that their fields stay in the processor's cache from one frequency to the next.
const modesInBlock = 32

// sums is Scatter's sum at several frequencies, taken block by block of modes. Once ctx ends it gives zeros.
func (l *line) sums(term func(Drive, Contrast) Matrix, xs []float64) []complex128 {
	sums := make([]complex128, len(xs))
	if l.ctx.Err() != nil {
		return sums
	}
	drives := make([]Drive, len(xs))
	for i, x := range xs {
		drives[i] = l.body.Drive(l.at(x))
		sums[i] = l.element.Of(term(drives[i], AtPole))
	}
	blocks := slices.Collect(slices.Chunk(l.Modes, modesInBlock))
	parts := make([]complex128, len(blocks)*len(xs))
	parallel.For(len(blocks), 1+termsWorthACore/(modesInBlock*len(xs)), func(b int) {
		for i := 0; i < len(xs) && l.ctx.Err() == nil; i++ {
			var s Matrix
			l.radiateAll(&s, blocks[b], drives[i], l.at(xs[i]))
			parts[b*len(xs)+i] = l.element.Of(s)
		}
	})
	for part := range slices.Chunk(parts, len(xs)) {
		addInto(sums, part)
	}
	return sums
}

func (l *line) tabulate(f func(omega complex128) complex128) []complex128 {
	return l.interpolate(func(xs []float64) []complex128 {
		values := make([]complex128, len(xs))
		for i := 0; i < len(xs) && l.ctx.Err() == nil; i++ {
			values[i] = f(l.at(xs[i]))
		}
		return values
	})
}
