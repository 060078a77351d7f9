package physics

import (
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
)

// The paper splits S into the terms of all modes and a background. The plain sum
// of those terms converges as 1/N at best, so the split is taken in its limit.

// settling is a body whose background is known in the limit of all modes.
type settling interface {
	// LimitBackground returns the mean of S's limits at ω → ±i∞, times the phase of any
	// outer layers that do not reflect. There is none behind a face that is silent at infinite frequency.
	LimitBackground(el Element) (constant complex128, delay float64, exists bool)
	// Lead returns how long before t = 0 the first echo comes. If it is not zero the
	// background is all that comes before t = 0, and the constant does not apply.
	Lead() float64
}

// limit returns the background in closed form, as constant·e^(iω·delay).
func (e *Expansion) limit(el Element) (constant complex128, delay float64, exists bool) {
	if e.Basis == Transparent && !e.OneWay {
		return e.Direct[el.Out][el.In], e.Delay[el.Out] + e.Delay[el.In], true
	}
	body, ok := e.given.(settling)
	if !ok || body.Lead() != 0 {
		return 0, 0, false
	}
	return body.LimitBackground(el)
}

// HasSplit reports whether the paper's split of an element has a limit, and it has been reached.
func (e *Expansion) HasSplit(el Element) bool {
	_, _, exists := e.limit(el)
	return e.Usable() && (exists || e.ringing != nil)
}

const (
	// The sum of what rings after t = 0 must change by less than ringingPrecision
	// over half an octave, with at most ringingModes beyond a sphere's arc.
	ringingPrecision = 2e-3
	ringingModes     = 3000
	ringingStep      = 3       // the order of the smooth step that ends it
	ringingFlat      = 1.0 / 3 // the share of the cut-off at which that step starts
)

// findRinging sums what rings after t = 0: the terms of the poles that decay, and
// of those that grow inside the window. Others that grow are artefacts of a
// constant complex index. The tail oscillates, and a smooth step ends it. That
// step does not depend on the tolerance.
func (s *series) findRinging() {
	body, ok := s.given.(settling)
	if !ok || body.Lead() == 0 {
		return
	}
	if _, _, exists := body.LimitBackground(Element{}); !exists {
		return
	}
	// The broad poles lie on an arc of radius about l/R.
	first := clearance * max(s.options.High, 2*s.arc/body.Lead()) / ringingFlat
	omegas, verified := probeFrequencies(s.options.Low, s.options.High, nil), s.Verified
	defer func() { s.Verified = verified }()
	search := s.rowSearch()
	s.probes = nil // Further modes are not in QCMT's sum.
	last := min(first+ringingModes/s.density, s.limit)
	for cutoff := max(first, s.floor); cutoff <= last; cutoff *= rung * rung {
		if cutoff > s.searched {
			s.extendBy(search, cutoff)
		}
		if s.ctx.Err() != nil || !s.Verified {
			return
		}
		fractions := s.ringingUpTo(cutoff)
		sums, settled := sumAt(fractions, omegas, 0), true
		for _, lower := range []float64{cutoff / rung, cutoff / (rung * rung)} {
			for i, sum := range sumAt(s.ringingUpTo(lower), omegas, 0) {
				settled = settled && cx.Abs(sum-sums[i]) < ringingPrecision
			}
		}
		if settled {
			s.ringing = fractions
			return
		}
	}
}

// rowSearch returns a search that follows the crowds no further than their tail's onset, where they add little.
func (s *series) rowSearch() func(f *finder, cutoff float64) ([]complex128, bool) {
	if len(s.Gathering) == 0 {
		return (*finder).upTo
	}
	const corner = 1.5 // a little over √2
	if onset := min(max(s.onset(), corner*s.floor), s.limit); onset > s.searched {
		s.extend(onset)
	}
	inner := s.searched / corner // Its corners lie within what has been searched.
	return func(f *finder, cutoff float64) ([]complex128, bool) { return f.rowsUpTo(inner, cutoff) }
}

func (s *series) ringingUpTo(cutoff float64) []fraction {
	start, count := ringingFlat*cutoff, s.countBelow(cutoff)
	fractions := make([]fraction, 0, count)
	for i := range count {
		m := &s.terms[i].Mode
		if imag(m.Omega) > 0 && !s.inWindow(m.Omega) {
			continue
		}
		f := m.fraction(Element{})
		f.residue = complex(stepDown(max(cx.Abs(m.Omega)-start, 0)/(cutoff-start), ringingStep), 0) * f.residue
		fractions = append(fractions, f)
	}
	return fractions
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
		s.Resonant = e.sumFractions(e.ringing, omegas)
		s.Background = difference(s.Total, s.Resonant)
	}
}

// Ringdown returns the paper's resonant part of an outgoing wave, if the element HasSplit.
func (e *Expansion) Ringdown(t *Transform, el Element, outgoing []complex128) []complex128 {
	constant, delay, closed := e.limit(el)
	if !closed {
		return t.invert(sumAt(e.ringing, t.xs, t.height))
	}
	return difference(outgoing, t.Of(func(omega complex128) complex128 {
		return constant * cmplx.Exp(complex(0, delay)*omega)
	}))
}

func difference(a, b []complex128) []complex128 {
	d := make([]complex128, len(a))
	for i := range d {
		d[i] = a[i] - b[i]
	}
	return d
}
