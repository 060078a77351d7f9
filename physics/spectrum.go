package physics

import (
	"context"
	"math"

	"qcmt/internal/parallel"
	"qcmt/physics/internal/chebyshev"
	"qcmt/physics/internal/cx"
)

// Spectrum is one element of S by QCMT, and its parts, at a list of frequencies.
type Spectrum struct {
	Total      []complex128
	Resonant   []complex128 // Σ Res/(ω − ω_m) over all modes
	Background []complex128 // Total − Resonant
	Born       []complex128
	Static     []complex128
	// PoleExpansion is S(0) + Σ Res [1/ω_m + 1/(ω − ω_m)], which assumes a constant background.
	PoleExpansion []complex128
}

// Spectrum evaluates QCMT at ascending frequencies ≥ 0. All but the nearby
// poles' terms is smooth, so it is computed at a few nodes and interpolated.
func (e *Expansion) Spectrum(ctx context.Context, el Element, omegas []float64) (Spectrum, error) {
	if len(omegas) == 0 {
		return Spectrum{}, nil
	}
	l := e.newLine(ctx, el, omegas, 0)
	var s Spectrum
	var near []complex128
	offset := e.atZero(el)
	parallel.Do(func() { s.Total = l.smoothPart() }, func() {
		near, s.Resonant = l.sum(l.near, omegas), l.farPart()
		s.Born = l.tabulate(func(omega complex128) complex128 { return el.Of(e.body.Drive(omega).Born()) })
		s.Static = l.tabulate(func(omega complex128) complex128 { return el.Of(e.body.Drive(omega).Static(AtPole)) })
	})
	for i := range e.Modes {
		offset -= e.Modes[i].Term(el, 0)
	}
	s.Background, s.PoleExpansion = make([]complex128, len(omegas)), make([]complex128, len(omegas))
	for i := range omegas {
		s.Background[i] = s.Total[i] - s.Resonant[i]
		s.Total[i] += near[i]
		s.Resonant[i] += near[i]
		s.PoleExpansion[i] = offset + s.Resonant[i]
	}
	return s, ctx.Err()
}

// Total is the Spectrum's Total alone. If ctx ends, the values mean nothing.
func (e *Expansion) Total(ctx context.Context, el Element, omegas []float64) []complex128 {
	if len(omegas) == 0 {
		return nil
	}
	return e.newLine(ctx, el, omegas, 0).total()
}

// Terms returns Σ Res/(ω − ω_m) over the modes that keep accepts, at ascending frequencies.
func (e *Expansion) Terms(el Element, omegas []float64, keep func(*Mode) bool) []complex128 {
	chosen := *e
	chosen.Modes = nil
	for i := range e.Modes {
		if keep(&e.Modes[i]) {
			chosen.Modes = append(chosen.Modes, e.Modes[i])
		}
	}
	l := chosen.newLine(context.Background(), el, omegas, 0)
	return added(l.sum(l.near, omegas), l.farPart())
}

func added(sum, more []complex128) []complex128 {
	for i := range sum {
		sum[i] += more[i]
	}
	return sum
}

// line is a run of frequencies x + i·height, with the poles sorted by their distance from it.
type line struct {
	*Expansion
	ctx       context.Context
	element   Element
	xs        []float64
	height    float64
	precision float64
	near, far []fraction
	// singular lists the nearby poles of ε, which K(ω) and the Born term share.
	singular []complex128
}

// fraction is residue/(ω − pole).
type fraction struct{ pole, residue complex128 }

func (e *Expansion) newLine(ctx context.Context, el Element, xs []float64, height float64) *line {
	l := &line{Expansion: e, ctx: ctx, element: el, xs: xs, height: height}
	l.precision = 1e-3 * min(e.options.Tolerance, max(e.Estimate, 1e-10))
	low, high := xs[0], xs[len(xs)-1]
	distance := func(z complex128) float64 {
		return cx.Abs(z-complex(min(max(real(z), low), high), height)) / (high - low)
	}
	for _, pole := range e.Gathering {
		// Each one costs the interpolation some digits, which must be there to spare.
		if d := distance(pole); d < 0.35 && l.precision*d > 1e-11 {
			l.singular, l.precision = append(l.singular, pole), l.precision*d
		}
	}
	for i := range e.Modes {
		f := fraction{e.Modes[i].Omega, e.Modes[i].Residue(el)}
		// Taking out a term far larger than S would only lose digits.
		if distance(f.pole) < 0.35 && cx.Abs(f.residue) < 1e3*math.Abs(imag(f.pole)) {
			l.near = append(l.near, f)
		} else {
			l.far = append(l.far, f)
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

func (l *line) sum(fractions []fraction, xs []float64) []complex128 {
	sums := make([]complex128, len(xs))
	for k, f := range fractions {
		if k%256 == 255 && l.ctx.Err() != nil {
			break
		}
		for i, x := range xs {
			sums[i] += f.residue * cx.Inv(complex(x, l.height)-f.pole)
		}
	}
	return sums
}

func (l *line) farPart() []complex128 {
	return chebyshev.Tabulate(func(xs []float64) []complex128 { return l.sum(l.far, xs) }, l.xs, l.precision)
}

func (l *line) total() []complex128 { return added(l.smoothPart(), l.sum(l.near, l.xs)) }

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

// smoothPart is QCMT less the nearby poles' terms.
func (l *line) smoothPart() []complex128 {
	return l.interpolate(func(xs []float64) []complex128 {
		values := l.sum(l.near, xs)
		parallel.For(len(xs), 1+1500/(1+len(l.Modes)), func(i int) {
			if l.ctx.Err() == nil {
				values[i] = l.element.Of(l.Scatter(l.at(xs[i]))) - values[i]
			}
		})
		return values
	})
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
