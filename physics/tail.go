package physics

import (
	"math"

	"qcmt/physics/internal/cx"
)

// onset is the cut-off from which the series is in its N⁻³ tail: well past the
// window and the materials' resonances, with waves across every layer that matters.
func (s *series) onset() float64 {
	cutoff := max(2*s.options.High, 32/s.density)
	for _, f := range s.finders {
		if f == nil {
			continue
		}
		for _, point := range f.features {
			cutoff = max(cutoff, 1.5*cx.Abs(point))
		}
		for j, span := range f.Spans {
			// Until then the error falls in steps, and a tread would pass for convergence. The
			// crowds at a material's poles make the longest: in a film only every other mode counts.
			phase := 2 * math.Pi
			if span.Material.Dispersive() {
				phase = 4.6 * math.Pi
			}
			resolving := phase / (span.Thickness * math.Sqrt(cx.Abs(span.Material.Epsilon)))
			if resolving > cutoff && resolving < s.limit && s.passedOver(f.Spans, j) > s.options.Tolerance {
				cutoff = resolving
			}
		}
	}
	return cutoff
}

// passedOver is roughly what the modes miss of a layer too thin for them to resolve: its second Born term.
func (s *series) passedOver(spans []Span, j int) float64 {
	span, contrast := spans[j], 0.0
	for _, beside := range spans[max(j-1, 0):min(j+2, len(spans))] {
		contrast = max(contrast, beside.Contrast)
	}
	second := 0.0
	for _, p := range s.probes {
		phase, strength := real(p.omega)*span.Thickness, contrast+cx.Abs(span.Material.At(p.omega)-span.Material.Epsilon)
		second = max(second, phase*phase*phase*strength*strength/30)
	}
	// It cannot matter if the wave hardly reaches the body.
	born := s.probes[0].drive.Born()
	return min(second, 10*born[0].Norm())
}

// estimate returns the error at a cut-off. If it falls as N⁻³, it is the change
// over the last octave divided by 7. Shorter spans guard against a chance
// cancellation. populous says that the octave held enough modes to tell.
func (s *series) estimate(cutoff float64) (estimate float64, populous bool) {
	change := make([]complex128, len(s.probes)*s.Channels*s.Channels)
	top := s.countBelow(cutoff)
	i := top - 1
	for rungs := 2.0; rungs <= 4; rungs++ {
		ratio := math.Pow(rung, rungs)
		for ; i >= 0 && s.terms[i].rank > cutoff/ratio; i-- {
			for k, value := range s.terms[i].values {
				change[k] += value
			}
		}
		for _, c := range change {
			estimate = max(estimate, cx.Abs(c)/(ratio*ratio*ratio-1))
		}
	}
	if estimate = max(estimate, s.imbalance(top)); !(estimate < math.MaxFloat64) {
		estimate = math.MaxFloat64
	}
	return estimate, top-1-i >= 8
}

// imbalance returns the least error that the first n modes' S must have, since it
// gives out more power than a passive body can, or less than a lossless one must.
// This exposes modes that are still beyond the cut-off, as a low-index shell's are at high order.
func (s *series) imbalance(n int) (least float64) {
	lossless := true
	for _, l := range s.landscapes {
		for j := 0; l != nil && j < len(l.Spans); j++ {
			m := l.Spans[j].Material
			if lossless = lossless && imag(m.Epsilon) == 0 && !m.Dispersive(); imag(m.Epsilon) < 0 {
				return 0
			}
		}
	}
	sums := make([]complex128, len(s.probes)*s.Channels*s.Channels)
	for i := range n {
		added(sums, s.terms[i].values)
	}
	for p := range s.probes {
		direct := &s.probes[p].direct
		for in := range s.Channels {
			power := 0.0
			for out := range s.Channels {
				power += cx.Abs2(direct[out][in] + sums[(p*s.Channels+out)*s.Channels+in])
			}
			excess, rounding := math.Sqrt(power)-1, 1e-12*(1+direct[in].Norm())
			if lossless {
				excess = math.Abs(excess)
			}
			least = max(least, (excess-rounding)/math.Sqrt(float64(s.Channels)))
		}
	}
	return least
}
