package physics

import (
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
)

// Within affordableModes a layer is resolved wherever it may hide more than passedOver allows for:
// if it is dispersive, for its static terms, and if it lies at an outer face.
const affordableModes = 1200

// onset is the cut-off from which the series is in its N⁻³ tail: well past the
// window and the materials' resonances, with waves across every layer that matters.
func (s *series) onset() float64 {
	cutoff := s.floor
	for _, l := range s.landscapes {
		if l != nil {
			cutoff = max(cutoff, min(pastFeature*cx.Abs(l.Outlier), s.limit))
		}
	}
	for spans, j := range s.allSpans {
		resolving := spans[j].resolving()
		if resolving <= cutoff || resolving >= s.limit {
			continue
		}
		suspect := spans[j].Material.Dispersive() || s.hiddenAtFace(spans, j) > s.options.Tolerance
		if suspect && resolving*s.density < affordableModes || s.passedOver(spans, j) > s.options.Tolerance {
			cutoff = resolving
		}
	}
	return cutoff
}

func (s *series) allSpans(yield func(spans []Span, j int) bool) {
	for _, l := range s.landscapes {
		for j := 0; l != nil && j < len(l.Spans); j++ {
			if !yield(l.Spans, j) {
				return
			}
		}
	}
}

// resolving is the cut-off from which the modes have waves across a layer. Until
// then the error falls in steps, and a flat stretch would pass for convergence.
func (s *Span) resolving() float64 {
	// The crowd at a material's pole needs its fourth member: in a film only every other one counts.
	// Member m lies near (m + offset)π, with an offset of up to ½ in a film.
	const onePeriod, pastTheFourthMember = 2 * math.Pi, (4 + 0.5 + 0.1) * math.Pi
	phase := onePeriod
	if s.Material.Dispersive() {
		phase = pastTheFourthMember
	}
	return phase / (s.Thickness * math.Sqrt(cx.Abs(s.Material.Epsilon)))
}

const unresolvedShare = 0.01

// unresolvedError is the most that is passed over in any layer at a cut-off.
func (s *series) unresolvedError(cutoff float64) (largest float64) {
	for spans, j := range s.allSpans {
		if spans[j].resolving() > cutoff {
			// That term is only a rough guide, so it cannot vouch for far less than the tolerance.
			largest = max(largest, s.passedOver(spans, j), unresolvedShare*s.options.Tolerance)
		}
	}
	return min(largest, 1)
}

// passedOver is roughly what the modes miss of a layer too thin for them to resolve: its second Born term.
func (s *series) passedOver(spans []Span, j int) float64 {
	span, contrast := spans[j], 0.0
	for _, beside := range spans[max(j-1, 0):min(j+2, len(spans))] {
		contrast = max(contrast, beside.Contrast)
	}
	// The term is of order θ³Δε² at a phase thickness θ. The factor is empirical; the random scenes test it.
	const secondBorn, bornMargin = 1.0 / 30, 10
	second := 0.0
	for _, p := range s.probes {
		phase, strength := real(p.omega)*span.Thickness,
			contrast+cx.Abs(span.Material.At(p.omega)-span.Material.Epsilon)
		second = max(second, phase*phase*phase*strength*strength*secondBorn)
	}
	// It cannot matter if the wave hardly reaches the body.
	born := s.probes[0].drive.Born()
	return min(second, bornMargin*born[0].Norm())
}

// hiddenAtFace is the most that the modes miss of a thin outer layer, whose face only the modes that resolve it see.
// Until then the sum may rest at an error of order θ³Δε, which is of first order in the contrast.
func (s *series) hiddenAtFace(spans []Span, j int) float64 {
	const factor = 4 // empirical, as in passedOver
	core := j == 0 && s.arc > 0
	if j < len(spans)-1 && (j > 0 || core) {
		return 0
	}
	phase := s.options.High * spans[j].Thickness
	return factor * phase * phase * phase * spans[j].Contrast
}

// verdict is what the tail tells of one way to sum the series at one cut-off.
type verdict struct {
	taper    *taper
	sums     []complex128 // of the terms' values
	misses   []float64    // the error of each
	estimate float64      // the largest error
	rounding float64      // the error below which no sum can go
	populous bool         // the last octave held enough modes to tell
}

const fewestInOctave = 8

// judgePlain takes the error to fall as N⁻³, so that it is the change over the
// last octave divided by 7. Shorter spans guard against a chance cancellation.
func (s *series) judgePlain(cutoff float64) verdict { return s.judge(cutoff, nil, 2, 4) }

// judgeTapered compares with the same taper at lower cut-offs. The error usually falls far faster than N⁻³.
func (s *series) judgeTapered(cutoff float64, w *taper) verdict { return s.judge(cutoff, w, 1, 2) }

// judge compares a sum with those that end from nearest to furthest rungs lower.
func (s *series) judge(cutoff float64, w *taper, nearest, furthest float64) verdict {
	v := verdict{taper: w, sums: make([]complex128, s.readings()), misses: make([]float64, s.readings())}
	v.populous = s.countBelow(cutoff)-s.countBelow(cutoff/2) >= fewestInOctave && s.rowHasBegun(cutoff)
	largest := 0.0
	weights := make([]float64, s.countBelow(cutoff))
	for i := range weights {
		weights[i] = w.weight(s.terms[i].rank, cutoff)
		s.terms[i].addTo(v.sums, weights[i])
		largest = max(largest, cx.Size(s.terms[i].values[0]))
	}
	change := make([]complex128, s.readings())
	for rungs := nearest; rungs <= furthest; rungs++ {
		ratio := math.Pow(rung, rungs)
		for i, weight := range weights {
			weights[i] = w.weight(s.terms[i].rank, cutoff/ratio)
			s.terms[i].addTo(change, weight-weights[i])
		}
		for k, c := range change {
			v.misses[k] = max(v.misses[k], cx.Abs(c)/(ratio*ratio*ratio-1))
		}
	}
	v.rounding = roundingShare * largest
	v.estimate = max(slices.Max(v.misses), s.imbalance(v.sums))
	if !(v.estimate < math.MaxFloat64) {
		v.estimate = math.MaxFloat64
	}
	return v
}

// rowHasBegun reports whether a stack's standing waves rank below the cut-off. Behind
// silent faces they lie so deep that the crowds alone could pass for a tail.
func (s *series) rowHasBegun(cutoff float64) bool {
	expected := 0.0
	for _, l := range s.landscapes {
		if l != nil {
			expected += cx.Abs(l.transit) * cutoff / math.Pi
		}
	}
	found := 0.0
	lastOctave := s.terms[s.countBelow(cutoff/2):s.countBelow(cutoff)]
	for i := range lastOctave {
		if cx.Abs(lastOctave[i].Omega) > cutoff/2 {
			found++
		}
	}
	return s.arc > 0 || expected < 3 || found > expected/2
}

// roundingShare is the error that a term's rounding leaves in the sum, over its size.
const roundingShare = 2e-14

func (t *term) addTo(sums []complex128, weight float64) {
	if weight == 0 {
		return
	}
	for k, value := range t.values {
		sums[k] += cx.Scale(weight, value)
	}
}

// absorbed is 1 − Σ|S|² for unit input in a channel. Where S_bg is unitary, its own part drops out exactly.
func absorbed(background, scattered *Matrix, in int) (power float64) {
	power = background.loss(in)
	for out := range scattered {
		power -= real(cmplx.Conj(scattered[out][in]) * (2*background[out][in] + scattered[out][in]))
	}
	return power
}

const powerRounding = 1e-12

// loss is 1 − Σ|S|² for unit input in a channel, or 0 if that is only rounding.
func (m *Matrix) loss(in int) float64 {
	power := 1.0
	for out := range m {
		power -= cx.Abs2(m[out][in])
	}
	if power < powerRounding {
		return 0
	}
	return power
}

// imbalance returns the least error that a sum's S must have, since it gives out
// more power than a passive body can, or less than a lossless one must. This
// exposes modes that are still beyond the cut-off, as a low-index shell's are at high order.
func (s *series) imbalance(sums []complex128) (least float64) {
	if s.amplifies() {
		return 0
	}
	lossless := s.Lossless()
	for p := range s.probes {
		scattered := s.scattered(p, sums)
		for in := range s.Channels {
			if !s.enters(in) {
				continue
			}
			power := 1 - absorbed(&s.probes[p].background, &scattered, in)
			excess, rounding := math.Sqrt(max(power, 0))-1, powerRounding*(1+s.probes[p].prompt[in].Norm())
			if lossless {
				excess = math.Abs(excess)
			}
			least = max(least, (excess-rounding)/math.Sqrt(float64(s.Channels)))
		}
	}
	return least
}
