package layered

import (
	"math"
	"slices"

	"qcmt/internal/cx"
)

// spansAt returns the spans whose ε has a pole.
func (s *Survey) spansAt(pole complex128) (spans []int) {
	for j := range s.Spans {
		if slices.Contains(s.poles[j], pole) {
			spans = append(spans, j)
		}
	}
	return spans
}

// clusterAt returns the poles of other materials that all but coincide with one, as those of two glasses may.
// Seen from further off than they lie apart, their crowds are one.
func (s *Survey) clusterAt(pole complex128) (others []complex128) {
	const share = 0.02
	for _, other := range s.Singular {
		if other != pole && cx.Abs2(other-pole) < share*share*cx.Abs2(pole) &&
			!slices.ContainsFunc(s.poles, func(own []complex128) bool {
				return slices.Contains(own, pole) && slices.Contains(own, other)
			}) {
			others = append(others, other)
		}
	}
	return others
}

// deepest is the phase thickness of the last member of a crowd that is followed.
func (s *Survey) deepest(span *Span, pole complex128) float64 {
	residue, _ := span.nearPole(pole)
	return math.Sqrt(cx.Abs(residue) / (s.Nearest * cx.Abs(pole)))
}

// CutShort reports whether the crowd at a pole ends before the cut-off.
func (s *Survey) CutShort(pole complex128, cutoff float64) bool {
	return slices.ContainsFunc(s.spansAt(pole), func(j int) bool {
		return s.boostAt(pole)*cutoff*s.scales[j]*s.Spans[j].Thickness > s.deepest(&s.Spans[j], pole)
	})
}

// countBelow is about how many poles rank below a cut-off.
func (s *Survey) countBelow(cutoff float64) float64 {
	phase := 0.0
	for j := range s.Spans {
		span := &s.Spans[j]
		phase += 2 * cutoff * span.Thickness * math.Sqrt(cx.Abs(span.Material.Epsilon))
		for _, pole := range s.poles[j] {
			phase += min(s.boostAt(pole)*cutoff*s.scales[j]*span.Thickness, s.deepest(span, pole))
		}
	}
	return phase / math.Pi
}

// hiddenRank returns about the rank of the last hidden mode in a crowd, beyond half the cut-off, or 0 if there is none.
//
// At a pole of its ε a layer is a perfect conductor. If the rest of the body then happens to ring close to that pole,
// the mode is strong, yet ranks far out among the weak members of the crowd, where no tail foretells it.
// The denominator shows it. On the side of the pole where the layers are opaque, k = iκ, it is their growth
// e^(κd) times a power of κ, and that power changes by 1 or 2 on passing a zero.
// A cluster that is remote from the window counts as one pole, since the modes inside it are too weak to matter.
func (s *Survey) hiddenRank(pole complex128, cutoff float64, remote bool) float64 {
	const octaves = 8 // how far beyond the cut-off to look
	spans := s.spansAt(pole)
	span := &s.Spans[spans[0]]
	residue, _ := span.nearPole(pole)
	nearest := s.Nearest * cx.Abs(pole)
	for _, other := range s.clusterAt(pole) {
		const apart = 4 // Closer in, the power changes as the crowds part.
		first := cutoff / 2 * s.scales[spans[0]] * span.Thickness
		if gap := cx.Abs(other - pole); remote && gap < apart*cx.Abs(residue)/(first*first) {
			spans, nearest = append(spans, s.spansAt(other)...), max(nearest, apart*gap)
		}
	}
	var logs []float64
	for rank := cutoff / 2; len(logs) < octaves+2; rank *= 2 {
		phase := rank * s.scales[spans[0]] * span.Thickness
		offset := complex(-1/(phase*phase), 0) * residue
		if cx.Abs(offset) < nearest {
			break
		}
		logs = append(logs, real(s.Log(pole+offset))-s.growth(spans, pole+offset))
	}
	// The faces of each span bend the power a little too, by half as much each octave. In a mirror that adds up.
	const fewSpans = 2
	bend := float64(max(len(spans)-fewSpans, 0))
	// Below the cut-off so do the layers between them, and there the tail shows what there is.
	for i := len(logs) - 3; i >= min(int(bend), 1); i-- {
		power, limit := logs[i+1]-logs[i], logs[len(logs)-1]-logs[len(logs)-2]
		if math.Abs(power-limit)/math.Ln2 > 0.5+math.Ldexp(bend, -i) {
			return cutoff * math.Exp2(float64(i))
		}
	}
	return 0
}

// growth is ∫√(κ² + L²/r²) dr across opaque spans, where L is the angular order.
func (s *Survey) growth(spans []int, omega complex128) (sum float64) {
	order, inner := s.arc(), 0.0
	integral := func(x float64) float64 {
		if x == 0 {
			return 0
		}
		return math.Hypot(x, order) - order*math.Asinh(order/x)
	}
	for j := range s.Spans {
		span := &s.Spans[j]
		if slices.Contains(spans, j) {
			kappa := math.Abs(imag(omega * cx.Sqrt(span.Material.At(omega))))
			sum += integral(kappa*(inner+span.Thickness)) - integral(kappa*inner)
		}
		inner += span.Thickness
	}
	return sum
}
