package physics

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/physics/internal/meromorphic"
)

// The paper splits S into the terms of all modes and a background. The plain sum
// of those terms converges as 1/N at best, so the split is taken in its limit.

// limit returns the background in closed form, as constant·e^(iω·delay).
func (e *Expansion) limit(el Element) (constant complex128, delay float64, exists bool) {
	if e.Basis == Transparent && !e.OneWay {
		return e.Direct[el.Out][el.In], e.Delay[el.Out] + e.Delay[el.In], true
	}
	body, ok := e.given.(Splittable)
	if !ok || e.Lead != 0 {
		return 0, 0, false
	}
	return body.LimitBackground(el)
}

// HasSplit reports whether the paper's split of an element has a limit, and it has been reached.
func (e *Expansion) HasSplit(el Element) bool {
	_, _, exists := e.limit(el)
	return e.Usable() && (exists || e.series.Ringing != nil)
}

// split fills in the resonant part and the background of a spectrum that has its other parts.
func (e *Expansion) split(s *Spectrum, el Element, omegas []float64) {
	constant, delay, closed := e.limit(el)
	s.Windowed = !e.HasSplit(el)
	switch {
	case s.Windowed:
		s.Resonant, s.Background = slices.Clone(s.Local), slices.Clone(s.Rest)
	case closed:
		s.Background = make([]complex128, len(omegas))
		for i, omega := range omegas {
			s.Background[i] = constant * cx.Exp(complex(0, omega*delay))
		}
		s.Resonant = difference(s.Total, s.Background)
	default:
		s.Resonant = meromorphic.Sum(e.series.Ringing, omegas, e.series.Precision)
		s.Background = difference(s.Total, s.Resonant)
	}
}

// Ringdown returns the paper's resonant part of an outgoing wave, if the element HasSplit.
func (e *Expansion) Ringdown(t *Transform, el Element, outgoing []complex128) []complex128 {
	constant, delay, closed := e.limit(el)
	if !closed {
		return t.invert(meromorphic.SumAt(e.series.Ringing, t.xs, t.height))
	}
	return difference(outgoing, t.Of(func(omega complex128) complex128 {
		return constant * cmplx.Exp(complex(0, delay)*omega)
	}))
}

func difference(a, b []complex128) []complex128 {
	return cmplxs.SubTo(make([]complex128, len(a)), a, b[:len(a)])
}
