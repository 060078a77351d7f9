package physics

import (
	"context"

	"qcmt/internal/parallel"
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
	PoleExpansion []complex128
	// Local is the sum of the window modes' terms, and Rest is Total less that.
	Local, Rest []complex128
	// Windowed says that the paper's split has no limit.
	Windowed bool
}

// Spectrum evaluates QCMT at ascending frequencies ≥ 0. All but the nearby
// poles' terms is smooth, so it is computed at a few nodes and interpolated.
func (e *Expansion) Spectrum(ctx context.Context, el Element, omegas []float64) (Spectrum, error) {
	if len(omegas) == 0 {
		return Spectrum{}, nil
	}
	l := e.newLine(ctx, el, omegas, 0, e.precision)
	var s Spectrum
	parallel.Do(func() { s.Total = l.total() }, func() {
		s.Local = e.Sum(el, omegas, e.window)
		s.PoleExpansion = e.poleExpansion(el, omegas, s.Local)
		s.Born = l.tabulate(func(omega complex128) complex128 { return el.Of(e.body.Drive(omega).Born()) })
		s.Static = l.tabulate(func(omega complex128) complex128 { return el.Of(e.body.Drive(omega).Static(AtPole)) })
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
		addInto(sum, local)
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
	return e.newLine(ctx, el, omegas, 0, e.precision).total()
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
	fractions := make([]fraction, len(modes))
	for i, m := range modes {
		fractions[i] = m.fraction(el)
	}
	return e.sumFractions(fractions, omegas)
}

func addInto(sum, more []complex128) {
	for i := range sum {
		sum[i] += more[i]
	}
}
