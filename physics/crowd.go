package physics

import (
	"math"
	"slices"

	"qcmt/internal/cx"
)

// At a pole p of its ε a layer is a perfect conductor. If the rest of the body
// then happens to ring close to p, that mode is strong, yet ranks far out among
// the weak crowd that gathers there. No tail can foretell such an intruder, but
// the denominator shows it, and that one crowd is then followed further.

// spansAt returns the spans whose ε has a pole.
func (l *landscape) spansAt(pole complex128) (spans []int) {
	for j := range l.Spans {
		if slices.Contains(l.poles[j], pole) {
			spans = append(spans, j)
		}
	}
	return spans
}

// nearPole writes the squared phase thickness as (kd)² ≈ residue/(ω − pole) + rest.
func (s *Span) nearPole(pole complex128) (residue, rest complex128) {
	squared := func(omega complex128) complex128 {
		return complex(s.Thickness*s.Thickness, 0) * (omega * omega * s.Material.At(omega))
	}
	const ofDamping, ofSize = 1e-4, 1e-6
	step := complex(max(ofDamping*math.Abs(imag(pole)), ofSize*cx.Abs(pole)), 0)
	right, left := squared(pole+step), squared(pole-step)
	return step * (right - left) / 2, (right + left) / 2
}

// deepest is the phase thickness of the last member of a crowd that is followed.
func (l *landscape) deepest(span *Span, pole complex128) float64 {
	residue, _ := span.nearPole(pole)
	return math.Sqrt(cx.Abs(residue) / (l.nearest * cx.Abs(pole)))
}

// cutShort reports whether the crowd at a pole ends before the cut-off.
func (l *landscape) cutShort(pole complex128, cutoff float64) bool {
	return slices.ContainsFunc(l.spansAt(pole), func(j int) bool {
		return l.boostAt(pole)*cutoff*l.scales[j]*l.Spans[j].Thickness > l.deepest(&l.Spans[j], pole)
	})
}

// crowdError is about what the members that are not followed would add. A crowd far below the
// window may be much stronger than crowdWeight allows for, so its last members are weighed too.
func (s *series) crowdError(cutoff float64) (largest float64) {
	for _, l := range s.landscapes {
		for i := 0; l != nil && i < len(l.Singular); i++ {
			if pole := l.Singular[i]; l.cutShort(pole, cutoff) {
				largest = max(largest, crowdWeight*l.nearest, s.crowdTail(pole, l.nearest*cx.Abs(pole), cutoff))
			}
		}
	}
	return largest
}

// crowdTail extrapolates a crowd that ends at a distance from its pole. Member m lies at a distance ∝ m⁻², so the
// last octave lies within four times that, and an error that falls as N⁻³ is a seventh of what that octave adds.
func (s *series) crowdTail(pole complex128, distance, cutoff float64) (largest float64) {
	const lastOctave, overTail = 4, 7
	sums := make([]complex128, s.readings())
	for i := range s.countBelow(cutoff) {
		if t := &s.terms[i]; cx.Abs(t.Omega-pole) < lastOctave*distance {
			t.addTo(sums, 1)
		}
	}
	for _, sum := range sums {
		largest = max(largest, cx.Abs(sum)/overTail)
	}
	return largest
}

// countBelow is about how many poles rank below a cut-off.
func (l *landscape) countBelow(cutoff float64) float64 {
	phase := 0.0
	for j := range l.Spans {
		span := &l.Spans[j]
		phase += 2 * cutoff * span.Thickness * math.Sqrt(cx.Abs(span.Material.Epsilon))
		for _, pole := range l.poles[j] {
			phase += min(l.boostAt(pole)*cutoff*l.scales[j]*span.Thickness, l.deepest(span, pole))
		}
	}
	return phase / math.Pi
}

// intruderOctaves is how far beyond the cut-off intruders are looked for.
const intruderOctaves = 8

// intruder returns about the rank of the last intruder beyond half the cut-off, or 0.
//
// It nears the pole from the side on which the layers are opaque, k = iκ. There
// the denominator is their growth e^(κd) times a power of κ, and that power
// changes by 1 or 2 on passing a zero.
func (l *landscape) intruder(pole complex128, cutoff float64) float64 {
	spans := l.spansAt(pole)
	span := &l.Spans[spans[0]]
	residue, _ := span.nearPole(pole)
	var logs []float64
	for rank := cutoff / 2; len(logs) < intruderOctaves+2; rank *= 2 {
		phase := rank * l.scales[spans[0]] * span.Thickness
		offset := complex(-1/(phase*phase), 0) * residue
		if cx.Abs(offset) < l.nearest*cx.Abs(pole) {
			break
		}
		logs = append(logs, real(l.Log(pole+offset))-l.growth(spans, pole+offset))
	}
	// The faces of each span bend the power a little too, by half as much each octave. In a mirror that adds up.
	const fewSpans = 2
	bend := float64(max(len(spans)-fewSpans, 0))
	for i := len(logs) - 3; i >= 0; i-- {
		power, limit := logs[i+1]-logs[i], logs[len(logs)-1]-logs[len(logs)-2]
		if math.Abs(power-limit)/math.Ln2 > 0.5+math.Ldexp(bend, -i) {
			return cutoff * math.Exp2(float64(i))
		}
	}
	return 0
}

// growth is ∫√(κ² + L²/r²) dr across opaque spans, where L is a sphere's order.
func (l *landscape) growth(spans []int, omega complex128) (sum float64) {
	order, inner := 2*l.Spans[0].Offset, 0.0
	integral := func(x float64) float64 {
		if x == 0 {
			return 0
		}
		return math.Hypot(x, order) - order*math.Asinh(order/x)
	}
	for j := range l.Spans {
		span := &l.Spans[j]
		if slices.Contains(spans, j) {
			kappa := math.Abs(imag(omega * cx.Sqrt(span.Material.At(omega))))
			sum += integral(kappa*(inner+span.Thickness)) - integral(kappa*inner)
		}
		inner += span.Thickness
	}
	return sum
}

// admitIntruders boosts each crowd that hides one, so that it ranks where even a
// taper leaves it whole. It reports whether it did, and whether all had room.
func (s *series) admitIntruders(cutoff float64) (some, room bool) {
	room = true
	for _, f := range s.finders {
		for i := 0; f != nil && i < len(f.Singular); i++ {
			pole := f.Singular[i]
			if f.Shape.Mirror {
				pole = complex(math.Abs(real(pole)), imag(pole))
			}
			boost := f.intruder(pole, cutoff) / (strong.flat * cutoff)
			if boost == 0 {
				continue
			}
			f.setBoost(i, boost)
			if limit := s.fullCutoff(); cutoff <= limit {
				some, s.limit = true, limit
				f.allow(f.seeded)
				f.seedCrowd(f.Singular[i], f.seeded, boost*f.seeded)
			} else {
				room = false
				f.setBoost(i, 1)
			}
		}
	}
	if some {
		for i := range s.terms {
			t := &s.terms[i]
			t.rank = s.finders[t.Family].rank(t.found.Omega)
		}
		s.extend(min(s.searched, s.limit))
	}
	return some, room
}

// setBoost follows one crowd further.
func (l *landscape) setBoost(crowd int, by float64) {
	if l.boosts == nil {
		l.boosts = slices.Repeat([]float64{1}, len(l.Singular))
	}
	l.boosts[crowd] = by
}
