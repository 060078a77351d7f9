package series

import (
	"math"

	"qcmt/internal/cx"
	"qcmt/physics/internal/layered"
)

// The modes resolve a layer once they have waves across it. Until then the sum's error falls in steps, and a flat
// stretch would pass for convergence. So the cut-off starts high enough to resolve each thin layer that matters,
// and what the others may hide is added to the estimate. The powers of θ below are the Born series', where θ is ω times
// the layer's thickness. Their factors are not derived: they are margins with which the random scenes' tests pass.

// onset is the cut-off from which the series is in its N⁻³ tail: well past the
// window and the materials' resonances, with waves across every layer that matters.
func onset(t *terms) float64 {
	const affordable = 1200 // Within so many modes a layer is resolved if it only may matter.
	cutoff := t.floor
	for _, f := range t.finders {
		cutoff = max(cutoff, min(layered.PastFeature*cx.Abs(f.Outlier), t.limit))
	}
	for shape, j := range t.finders.Spans {
		needed := resolving(&shape.Spans[j])
		if needed <= cutoff || needed >= t.limit {
			continue
		}
		// A dispersive layer has static terms, for which secondBorn does not allow.
		// A cover may be a mirror, and so strengthen the field.
		mayMatter := t.covers != (Covers{}) || shape.Spans[j].Material.Dispersive() ||
			faceError(t, shape, j) > t.Tolerance
		if mayMatter && needed*t.finders.Density() < affordable || secondBorn(t, shape.Spans, j) > t.Tolerance {
			cutoff = needed
		}
	}
	return cutoff
}

// resolving is the cut-off from which the modes resolve a layer.
func resolving(s *layered.Span) float64 {
	// The crowd at a material's pole needs its fourth member: in a film only every other one counts.
	// Member m lies near (m + offset)π, with an offset of up to ½ in a film.
	const onePeriod, pastTheFourthMember = 2 * math.Pi, (4 + 0.5 + 0.1) * math.Pi
	phase := onePeriod
	if s.Material.Dispersive() {
		phase = pastTheFourthMember
	}
	return phase / (s.Thickness * math.Sqrt(cx.Abs(s.Material.Epsilon)))
}

// unresolvedError is the most that the modes up to a cut-off miss of any layer.
func unresolvedError(t *terms, cutoff float64) (largest float64) {
	const leastShare = 0.01 // secondBorn is a rough guide, and cannot vouch for less of the tolerance.
	for shape, j := range t.finders.Spans {
		if resolving(&shape.Spans[j]) > cutoff {
			largest = max(largest, secondBorn(t, shape.Spans, j), leastShare*t.Tolerance)
		}
	}
	return min(largest, 1)
}

// secondBorn is about θ³Δε², the size of a layer's second Born term. The Born term holds the layer's first-order
// scattering exactly, so this is what is missed while the modes do not resolve it.
func secondBorn(t *terms, spans []layered.Span, j int) float64 {
	const factor, bornMargin = 1.0 / 30, 10
	span, contrast, second := &spans[j], 0.0, 0.0
	for _, beside := range spans[max(j-1, 0):min(j+2, len(spans))] {
		contrast = max(contrast, beside.Contrast)
	}
	for _, omega := range t.probes.omegas {
		phase := omega * span.Thickness
		strength := contrast + cx.Abs(span.Material.At(complex(omega, 0))-span.Material.Epsilon)
		second = max(second, phase*phase*phase*strength*strength*factor)
	}
	return min(second, bornMargin*t.probes.born) // It cannot matter if the wave hardly reaches the body.
}

// faceError is about θ³Δε for a layer at an outer face, and 0 for any other. Only the modes that resolve such a
// layer see that face, and until then the sum may rest at this error, which is of first order in the contrast.
func faceError(t *terms, shape *layered.Shape, j int) float64 {
	const factor = 4
	if outer := j == len(shape.Spans)-1 || j == 0 && !shape.Radial; !outer {
		return 0
	}
	phase := t.High * shape.Spans[j].Thickness
	return factor * phase * phase * phase * shape.Spans[j].Contrast
}
