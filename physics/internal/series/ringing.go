package series

import (
	"qcmt/internal/cx"
	"qcmt/physics/internal/layered"
	"qcmt/physics/internal/meromorphic"
)

const (
	// The sum of what rings after t = 0 must change by less than ringingPrecision
	// over half an octave, with at most ringingModes beyond the arc.
	ringingPrecision = 2e-3
	ringingModes     = 3000
	ringingStep      = 3       // the order of the smooth step that ends it
	ringingFlat      = 1.0 / 3 // the share of the cut-off at which that step starts
)

// ringing returns what rings after t = 0, or nil if that does not settle: the terms of the true poles that decay, and
// of those that grow inside the window. Others that grow are artefacts of a constant complex index. The tail
// oscillates, and a smooth step ends it. That step does not depend on the tolerance.
func ringing(t *terms) []meromorphic.Fraction {
	// The broad poles lie on an arc of radius about l/R.
	first := clearance * max(t.High, 2*t.finders.Arc()/t.Lead) / ringingFlat
	omegas, search := probeFrequencies(t.Low, t.High, nil), rowSearch(t)
	t.probes.prompt = nil // Further modes are not in QCMT's sum, so they need no readings.
	last := min(first+ringingModes/t.finders.Density(), t.limit)
	for cutoff := max(first, t.floor); cutoff <= last; cutoff *= Rung * Rung {
		if cutoff > t.searched {
			t.extendBy(search, cutoff)
		}
		if t.ctx.Err() != nil || !t.verified {
			return nil
		}
		fractions := ringingUpTo(t, cutoff)
		sums, settled := meromorphic.SumAt(fractions, omegas, 0), true
		for _, lower := range []float64{cutoff / Rung, cutoff / (Rung * Rung)} {
			for i, sum := range meromorphic.SumAt(ringingUpTo(t, lower), omegas, 0) {
				settled = settled && cx.Abs(sum-sums[i]) < ringingPrecision
			}
		}
		if settled {
			return fractions
		}
	}
	return nil
}

// rowSearch returns a search that follows the crowds no further than their tail's onset, where they add little.
func rowSearch(t *terms) search {
	if !t.dispersive() {
		return (*layered.Finder).UpTo
	}
	const corner = 1.5 // a little over √2
	if start := min(max(onset(t), corner*t.floor), t.limit); start > t.searched {
		t.extend(start)
	}
	inner := t.searched / corner // Its corners lie within what has been searched.
	return func(f *layered.Finder, cutoff float64) ([]complex128, bool) { return f.RowsUpTo(inner, cutoff) }
}

func ringingUpTo(t *terms, cutoff float64) []meromorphic.Fraction {
	start, terms := ringingFlat*cutoff, t.below(cutoff)
	fractions := make([]meromorphic.Fraction, 0, len(terms))
	for i := range terms {
		if m := &terms[i]; (imag(m.omega) <= 0 || t.inWindow(m.omega)) && (t.finders[0].Cut == nil || !m.Continuum()) {
			f := m.Fraction()
			f.Residue = complex(stepDown(max(cx.Abs(f.Pole)-start, 0)/(cutoff-start), ringingStep), 0) * f.Residue
			fractions = append(fractions, f)
		}
	}
	return fractions
}
