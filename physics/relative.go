package physics

import (
	"context"
	"math"
	"slices"
	"sort"

	"qcmt/internal/cx"
	"qcmt/physics/material"
)

// A small body scatters a tiny part of the wave, and may absorb a tiny part of
// that. These functions hold such a part to a share of its own size.

// finestShare, times the Born term, is the least error that Options.Relative asks for.
const finestShare = 1e-11

// allowance returns the error in an element of S that Options.Relative allows at a probe.
func (s *series) allowance(p int, scattered *Matrix, el Element) float64 {
	// A power errs by twice the amplitude times its error.
	background := &s.probes[p].background
	size, amplitude := cx.Abs(el.Of(*scattered)), cx.Abs(el.Of(*background)+el.Of(*scattered))
	if s.Channels > 1 {
		size = amplitude
	}
	if !s.Lossless() {
		size = min(size, math.Abs(absorbed(background, scattered, el.In))/amplitude)
	}
	return max(s.options.Relative*size/2, finestShare*s.probes[p].prompt[el.Out].Norm(), s.probes[p].negligible, 1e-300)
}

// leastPart returns the smaller of the amplitudes that one channel scatters and absorbs.
func (e *Expansion) leastPart(omega complex128) float64 {
	s, known := e.probed[real(omega)]
	if !known {
		s = e.Scatter(omega)[0][0]
	}
	if e.Lossless() {
		return cx.Abs(s - 1)
	}
	return min(cx.Abs(s-1), math.Abs(1-cx.Abs(s)))
}

// keepProbed saves the weaker orders of a sphere from summing this one again at each probe.
func (s *series) keepProbed(v verdict) {
	if s.options.Relative == 0 {
		return
	}
	s.probed = make(map[float64]complex128, len(s.probes))
	for p := range s.probes {
		s.probed[real(s.probes[p].omega)] = s.probes[p].background[0][0] + s.scattered(p, v.sums)[0][0]
	}
}

// relativeNeeds returns by what factor a sum misses Options.Relative, and the
// least share of what is scattered that it allows as an error.
func (s *series) relativeNeeds(v verdict) (excess, share float64) {
	share = 1
	for p := 0; p < len(s.probes) && s.options.Relative > 0; p++ {
		scattered := s.scattered(p, v.sums)
		for n := range s.Channels * s.Channels {
			el := Element{n / s.Channels, n % s.Channels}
			if !s.enters(el.In) {
				continue
			}
			allowed := s.allowance(p, &scattered, el)
			excess = max(excess, v.misses[p*s.Channels*s.Channels+n]/allowed)
			share = min(share, allowed/cx.Abs(el.Of(scattered)))
		}
	}
	return excess, share
}

// bandRatio bounds the frequencies that are interpolated together, since what is scattered may fall as a high power of
// ω.
const bandRatio = 2.7

// Scattered returns an element of S − S_bg at ascending frequencies. Unlike Total,
// it keeps its digits however small it is. If ctx ends, the values mean nothing.
func (e *Expansion) Scattered(ctx context.Context, el Element, omegas []float64) []complex128 {
	values := make([]complex128, len(omegas))
	for end := len(omegas); end > 0; {
		start := sort.SearchFloat64s(omegas[:end], omegas[end-1]/bandRatio)
		l := e.newLine(ctx, el, omegas[start:end], 0, min(e.precision, e.relativePrecision))
		if size := cx.Abs(l.sums(e.prompt, omegas[end-1:end])[0]); size > 1e-290 {
			l.unit = min(size, 1)
		}
		copy(values[start:], l.withModes(e.prompt))
		end = start
	}
	return values
}

// Lossless reports whether the body's materials neither absorb nor amplify. What enters a substrate is transmitted.
func (e *Expansion) Lossless() bool {
	damped := func(o material.Oscillator) bool { return o.Damping != 0 || o.Skew != 0 }
	return e.Direct.loss(0) == 0 && !e.anyMaterial(func(m *material.Material) bool {
		return imag(m.Epsilon) != 0 || slices.ContainsFunc(m.Oscillators, damped)
	})
}

// amplifies reports whether a material has gain at a probe.
func (s *series) amplifies() bool {
	return s.anyMaterial(func(m *material.Material) bool {
		gains := func(p probe) bool { return m.Dissipation(p.omega) < 0 }
		return imag(m.Epsilon) < 0 || slices.ContainsFunc(s.probes, gains)
	})
}

func (e *Expansion) anyMaterial(has func(m *material.Material) bool) bool {
	for _, l := range e.landscapes {
		for j := 0; l != nil && j < len(l.Spans); j++ {
			if has(&l.Spans[j].Material) {
				return true
			}
		}
	}
	return false
}
