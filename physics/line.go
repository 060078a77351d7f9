package physics

import (
	"context"
	"math"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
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

func (l *line) total() []complex128 { return l.withPoles(l.Scatter) }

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

// withPoles tabulates a function that has the poles of S, by interpolating all but the nearby ones' terms.
func (l *line) withPoles(f func(omega complex128) Matrix) []complex128 {
	smooth := l.interpolate(func(xs []float64) []complex128 {
		values := sumAt(l.near, xs, l.height)
		parallel.For(len(xs), 1+termsWorthACore/(1+len(l.Modes)), func(i int) {
			if l.ctx.Err() == nil {
				values[i] = cx.Scale(1/l.unit, l.element.Of(f(l.at(xs[i])))-values[i])
			}
		})
		return values
	})
	cmplxs.ScaleReal(l.unit, smooth)
	return addFractions(smooth, l.near, l.xs, l.height)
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
