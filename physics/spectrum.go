package physics

import (
	"context"
	"sort"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/physics/internal/meromorphic"
)

// Spectrum is one element of S by QCMT, and its parts, at a list of frequencies.
type Spectrum struct {
	Total []complex128
	// Resonant and Background are the paper's split in the limit of all modes:
	// Σ Res/(ω − ω_m), and Total less that. If it is Windowed they are Local and Rest.
	Resonant   []complex128
	Background []complex128
	Born       []complex128
	Static     []complex128
	// PoleExpansion is S(0) + Σ Res [1/ω_m + 1/(ω − ω_m)], which assumes a constant background.
	// It is nil if the body is Branched.
	PoleExpansion []complex128
	// Local is the sum of the window modes' terms, and Rest is Total less that.
	Local, Rest []complex128
	// Windowed says that the paper's split has no limit.
	Windowed bool
	// Branched is the body's trait. The paper's split then has the continuum in one of its parts.
	Branched bool
}

// Spectrum evaluates QCMT at ascending frequencies ≥ 0. All but the nearby
// poles' terms is smooth, so it is computed at a few nodes and interpolated.
func (e *Expansion) Spectrum(ctx context.Context, el Element, omegas []float64) (Spectrum, error) {
	if len(omegas) == 0 {
		return Spectrum{}, nil
	}
	l := e.newLine(ctx, el, omegas, 0)
	s := Spectrum{Branched: e.Branched}
	parallel.Do(func() { s.Total = l.total() }, func() {
		s.Local = e.Sum(el, omegas, e.window)
		if !e.Branched {
			s.PoleExpansion = e.poleExpansion(el, omegas, s.Local)
		}
		s.Born = l.tabulate(func(omega complex128) complex128 { return el.Of(e.drive(omega).Born()) })
		s.Static = l.tabulate(func(omega complex128) complex128 { return el.Of(e.drive(omega).Static(AtPole)) })
	})
	s.Rest = difference(s.Total, s.Local)
	e.split(&s, el, omegas)
	return s, ctx.Err()
}

// poleExpansion is Eq. 42 with H = 0. It saves summing the window's terms again, if they are all among the kept ones.
func (e *Expansion) poleExpansion(el Element, omegas []float64, local []complex128) []complex128 {
	offset := e.atZero(el)
	var others []*Mode
	for i := range e.Modes {
		m := &e.Modes[i]
		offset -= m.Term(el, 0)
		if !m.inWindow || len(e.unkept) > 0 {
			others = append(others, m)
		}
	}
	sum := e.Sum(el, omegas, others)
	if len(e.unkept) == 0 {
		cmplxs.Add(sum, local)
	}
	for i := range sum {
		sum[i] += offset
	}
	return sum
}

// Total is the Spectrum's Total alone. If ctx ends, the values mean nothing.
func (e *Expansion) Total(ctx context.Context, el Element, omegas []float64) []complex128 {
	if len(omegas) == 0 {
		return nil
	}
	return e.newLine(ctx, el, omegas, 0).total()
}

// TotalAbove is Total at the frequencies x + i·height.
func (e *Expansion) TotalAbove(ctx context.Context, el Element, xs []float64, height float64) []complex128 {
	return e.newLine(ctx, el, xs, height).total()
}

// Terms returns Σ Res/(ω − ω_m) over the kept modes that keep accepts, at ascending frequencies.
func (e *Expansion) Terms(el Element, omegas []float64, keep func(*Mode) bool) []complex128 {
	var modes []*Mode
	for i := range e.Modes {
		if keep(&e.Modes[i]) {
			modes = append(modes, &e.Modes[i])
		}
	}
	return e.Sum(el, omegas, modes)
}

// Sum returns Σ Res/(ω − ω_m) over any modes, at ascending frequencies.
func (e *Expansion) Sum(el Element, omegas []float64, modes []*Mode) []complex128 {
	fractions := make([]meromorphic.Fraction, len(modes))
	for i, m := range modes {
		fractions[i] = m.fraction(el)
	}
	return meromorphic.Sum(fractions, omegas, e.series.Precision)
}

// Scattered returns an element of S − S_bg at ascending frequencies. Unlike Total,
// it keeps its digits however small it is. If ctx ends, the values mean nothing.
func (e *Expansion) Scattered(ctx context.Context, el Element, omegas []float64) []complex128 {
	const bandRatio = 2.7 // of the frequencies that are interpolated together, since S − S_bg may go as a high power
	values := make([]complex128, len(omegas))
	for end := len(omegas); end > 0; {
		start := sort.SearchFloat64s(omegas[:end], omegas[end-1]/bandRatio)
		l, unit := e.newLine(ctx, el, omegas[start:end], 0), 1.0
		l.Precision = min(l.Precision, e.series.RelativePrecision)
		if size := cx.Abs(l.sums(e.prompt, omegas[end-1:end])[0]); size > 1e-290 {
			unit = min(size, 1)
		}
		copy(values[start:], l.withModes(e.prompt, unit))
		end = start
	}
	return values
}

// Plane returns an element of Scatter as a function of complex ω, to about a part in 10³. It is quick for
// Re ω from low to high and |Im ω| ≤ depth, and safe for concurrent use. It means nothing unless e is Usable.
func (e *Expansion) Plane(el Element, low, high, depth float64) func(omega complex128) complex128 {
	p := meromorphic.Plane{Singular: e.Gathering, Delay: e.To - e.From + e.Delay[el.Out] + e.Delay[el.In]}
	p.F = func(omega complex128) complex128 {
		if least := nearZero * e.options.High; cx.Size(omega) < least {
			omega = complex(least, 0)
		}
		return el.Of(e.Scatter(omega))
	}
	for i := range e.Modes {
		p.Known = append(p.Known, e.Modes[i].summed(el))
	}
	return p.Tiled(low, high, depth)
}
