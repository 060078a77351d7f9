package series

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/layered"
)

// RoundingShare is the error that a term's rounding leaves in the sum, over its size.
const RoundingShare = 2e-14

// verdict is what the tail tells of one way to sum the series at one cut-off.
type verdict struct {
	taper    *Taper
	sums     []complex128 // of the terms' readings
	misses   []float64    // the error of each
	estimate float64      // the largest error
	rounding float64      // the error below which no sum can go
	inTail   bool         // the last octave held enough modes to tell
}

// judge compares a sum with the same sum at lower cut-offs. An error that falls as N⁻³ is the change from a cut-off
// lower by a ratio r, over r³ − 1. Several ratios guard against a chance cancellation. A tapered sum's error usually
// falls far faster, so it is compared with nearer cut-offs.
func judge(t *terms, cutoff float64, w *Taper) verdict {
	nearest, furthest := 2.0, 4.0 // rungs below
	if w != nil {
		nearest, furthest = 1, 2
	}
	kept, size := t.below(cutoff), len(t.probes.prompt)
	v := verdict{taper: w, sums: make([]complex128, size), misses: make([]float64, size), inTail: inTail(t, cutoff)}
	weights, change := make([]float64, len(kept)), make([]complex128, size)
	for i := range kept {
		weights[i] = w.Weight(kept[i].Rank, cutoff)
		kept[i].addTo(v.sums, weights[i])
		v.rounding = max(v.rounding, RoundingShare*cx.Size(kept[i].readings[0]))
	}
	for rungs := nearest; rungs <= furthest; rungs++ {
		ratio := math.Pow(Rung, rungs)
		for i, weight := range weights {
			weights[i] = w.Weight(kept[i].Rank, cutoff/ratio)
			kept[i].addTo(change, weight-weights[i])
		}
		for k, c := range change {
			v.misses[k] = max(v.misses[k], cx.Abs(c)/(ratio*ratio*ratio-1))
		}
	}
	if v.estimate = max(slices.Max(v.misses), t.probes.imbalance(v.sums)); !(v.estimate < math.MaxFloat64) {
		v.estimate = math.MaxFloat64
	}
	return v
}

// inTail reports whether the last octave below a cut-off holds enough modes to judge by. In a planar body it must
// also hold half of the row's. Behind silent faces those lie so deep that the crowds alone could pass for a tail.
func inTail(t *terms, cutoff float64) bool {
	const fewest = 8
	octave, expected, found := t.below(cutoff)[len(t.below(cutoff/2)):], 0.0, 0.0
	for _, f := range t.finders {
		expected += cx.Abs(f.Transit) * cutoff / math.Pi
	}
	for i := range octave {
		if cx.Abs(octave[i].omega) > cutoff/2 {
			found++
		}
	}
	return len(octave) >= fewest && (t.finders[0].Radial || expected < 3 || found > expected/2)
}

// crowdError is about what the members of a crowd that are not followed would add. A crowd far below the window may be
// much stronger than CrowdWeight allows for, so its last members are weighed too. Member m lies at a distance ∝ m⁻²
// from the pole of ε. So the last octave lies within four times the nearest, and the error is a seventh of its sum.
func crowdError(t *terms, cutoff float64) (largest float64) {
	const lastOctave, overTail = 4, 7
	for _, f := range t.finders {
		for _, pole := range f.Singular {
			if !f.CutShort(pole, cutoff) {
				continue
			}
			sums := make([]complex128, len(t.probes.prompt))
			for _, m := range t.below(cutoff) {
				if cx.Abs(m.omega-pole) < lastOctave*f.Nearest*cx.Abs(pole) {
					m.addTo(sums, 1)
				}
			}
			for _, sum := range sums {
				largest = max(largest, layered.CrowdWeight*f.Nearest, cx.Abs(sum)/overTail)
			}
		}
	}
	return largest
}
