package series

import (
	"math"
	"slices"

	"qcmt/internal/cx"
)

// change is how the body whose modes are summed differs from the one that was given. The estimate includes its effect.
type change struct {
	// binding is the relative change in an undamped Drude term at the bottom of the window, (resonance/ω)².
	binding  float64
	detuning float64
	// trial ends the attempt at the first count that fails, since another detuning can be tried.
	trial bool
}

// The two crowds of a bound term cancel, so a low resonance costs digits.
// The binding starts at a share of the tolerance, and falls only if a sharp mode needs it to.
const bindingShare, loosestBinding, leastBinding = 0.01, 1e-4, 1e-15

func (p *Problem) firstChange() change {
	c := change{trial: p.Detunable}
	if p.Bindable {
		c.binding = bindingShare * min(p.Tolerance, loosestBinding)
	}
	return c
}

// coarseDetuning parts poles so far that no fine search is needed, which noise could mislead.
const coarseDetuning = 1e-6

// detunedFurther returns the next change to try. If no detuning helps, the body as it is gets a whole attempt.
func (c change) detunedFurther(merged bool) change {
	switch detunings := []float64{0, 1e-9, 1e-7, coarseDetuning}; {
	case c.detuning == coarseDetuning:
		c.detuning, c.trial = 0, false
	case merged:
		c.detuning = coarseDetuning
	default:
		c.detuning = detunings[slices.Index(detunings, c.detuning)+1]
	}
	return c
}

// lonePeak is the most that a lone resonance of a passive body changes S. Larger terms cancel.
const lonePeak = 2

// sharpness is the most that S changes for a relative change in a window mode's frequency, and at least 1.
func (s *Solution) sharpness() float64 {
	largest := 1.0
	for _, terms := range [][]Term{s.Kept, s.Unkept} {
		for i := range terms {
			if m := &terms[i]; m.InWindow && s.Binding > 0 {
				largest = max(largest, 2*m.Q()*min(m.Peak(), lonePeak))
			}
		}
	}
	return largest
}

// mergingError is what rounding leaves of huge terms that cancel: their size times ε over their relative distance.
// Near a double root the poles themselves are blurred, by their width over that distance.
func mergingError(terms []Term) (largest float64) {
	const epsilon, neighbours, leastPeak = 1e-16, 3, 1e3
	for i := range terms {
		a := &terms[i]
		for j, peak := i+1, a.NearPeak(); j < min(i+1+neighbours, len(terms)) && peak > leastPeak; j++ {
			if b := &terms[j]; a.found.Family == b.found.Family {
				gap := cx.Abs(a.omega - b.omega)
				blur := math.Abs(imag(a.omega)) / gap
				if a.Cancels(b.Mode) {
					blur = max(blur, 1)
				} else {
					blur = min(blur, 1) // A lone pole at the threshold of lasing is huge only on the real axis.
				}
				largest = max(largest, peak*epsilon*blur*cx.Abs(a.omega)/gap)
			}
		}
	}
	return largest
}

// detuningError is about what detuning changes in S. The phase across the body
// changes by that share, and so does the frequency of each sharp resonance.
func detuningError(t *terms) float64 {
	if t.detuning == 0 {
		return 0
	}
	phase := 0.0
	for shape, j := range t.finders.Spans {
		span := &shape.Spans[j]
		phase += 2 * t.High * span.Thickness * math.Sqrt(cx.Abs(span.Material.At(complex(t.High, 0))))
	}
	// However large two terms that cancel are, a double pole only turns a passive S twice round a circle.
	largest, highest := max(phase, 1), 2.0*lonePeak
	if t.probes.amplifies {
		highest = math.Inf(1)
	}
	const sharp = 10
	for i := range t.all {
		if m := &t.all[i]; t.inWindow(m.omega) && m.Q() > sharp {
			largest = max(largest, 2*m.Q()*min(m.Peak(), highest))
		}
	}
	return t.detuning * largest
}

// misfitError is a stand-in's misfit times the square of the scattered wave that meets it.
// That wave is at most about 2, but for resonances, which the misfit moves.
func misfitError(t *terms) float64 {
	const squaredWave = 4
	largest := squaredWave * t.finders[0].Misfit
	for i := 0; largest > 0 && i < len(t.all); i++ {
		if m := &t.all[i]; t.resonates(m) {
			largest = max(largest, min(m.Peak(), lonePeak)*min(m.Shift()/math.Abs(imag(m.omega)), 1))
		}
	}
	return largest
}
