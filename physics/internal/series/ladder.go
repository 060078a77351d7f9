package series

import (
	"math"
	"slices"

	"qcmt/internal/cx"
)

// Rung is the ratio between the cut-offs that are tried. Four make an octave.
var Rung = math.Pow(2, 0.25)

// SameRank is the relative difference within which a mirror pair ranks.
const SameRank = 1e-13

// InterpolationShare is the share of the tolerance that interpolation may add.
const InterpolationShare = 1e-3

// keepUntilConverged climbs the ladder of cut-offs to the first that meets the
// tolerance. The search runs ahead, to where the tail's power law puts that rung.
func (s *Solution) keepUntilConverged(t *terms) {
	start := onset(t)
	cutoff := min(start, t.limit)
	startWarm(t, cutoff)
	inspected, room := false, true
	for ahead := cutoff; ; cutoff = min(cutoff*Rung, t.limit) {
		if cutoff > t.searched {
			t.extend(min(max(ahead, cutoff), t.limit))
		}
		if t.stopped() {
			return
		}
		best, rungs := assess(t, cutoff)
		if rungs == 0 && !inspected {
			var some bool
			inspected = true
			if some, room = t.admitHidden(cutoff); some {
				best, rungs = assess(t, cutoff)
			}
		}
		if rungs == 0 || cutoff >= t.limit {
			s.keep(t, cutoff, MaxModes, best)
			s.Converged = s.Converged && room && cutoff >= min(start, 2*t.High)
			if cutoff >= t.limit && (s.Obstacle == Tail || s.Converged) || !room {
				s.Obstacle = ModeLimit
			}
			return
		}
		ahead = cutoff * math.Pow(Rung, rungs) * (1 + 1e-9)
	}
}

// startWarm tries a similar body's poles first, and searches about as far as its sum went.
func startWarm(t *terms, least float64) {
	if t.Warm == nil || t.Warm.Cutoff == 0 || len(t.Warm.Surveys) != len(t.finders) {
		return
	}
	const spare, furthest = 1.05, 16
	cutoff := min(max(least, spare*t.Warm.Cutoff), furthest*least, t.limit)
	for i, before := range t.Warm.Surveys {
		t.finders[i].StartFrom(t.WarmPoles(before.Family), before, cutoff)
	}
	t.extend(cutoff)
}

// assess returns the best sum at a cut-off, and about how many rungs are still to climb.
func assess(t *terms, cutoff float64) (best verdict, rungs float64) {
	const power, octave = 6, 4 // A tapered sum's error falls about as that power of the cut-off.
	const relativeModes = 3000 // Relative asks for no more.
	if best = judge(t, cutoff, nil); !best.inTail {
		return best, octave
	}
	for _, w := range tapers {
		if !w.spares(t.High, cutoff) {
			continue
		}
		if v := judge(t, cutoff, w); v.estimate < best.estimate {
			best = v
		}
	}
	misfit := misfitError(t)
	excess := best.estimate / max(t.Tolerance-(detuningError(t)+misfit), t.Tolerance/2, best.rounding, misfit)
	if len(t.below(cutoff)) < relativeModes {
		relative, _ := t.probes.relativeNeeds(best)
		excess = max(excess, relative)
	}
	if excess <= 1 {
		return best, 0
	}
	return best, min(max(math.Ceil(math.Log(excess)/(power*math.Log(Rung))), 1), octave)
}

// keepCount keeps as many modes as were asked for, or one more rather than part a mirror pair.
func (s *Solution) keepCount(t *terms) {
	const growth, pastLimit, pastWindow = 1.3, 1.1, 1.5
	cutoff, last := float64(t.Modes+2)/t.finders.Density(), pastLimit*t.limit
	for ; len(t.all) <= t.Modes && t.searched < last && !t.stopped(); cutoff *= growth {
		t.extend(min(cutoff, last))
	}
	n := min(t.Modes, len(t.all))
	if n == 0 {
		return
	}
	cutoff = t.all[n-1].Rank * (1 + SameRank)
	plain := judge(t, cutoff, nil)
	s.keep(t, cutoff, n+1, plain)
	if s.Converged && cutoff >= t.floor {
		// The count is fixed, so what any hidden modes would add is an error.
		some, room := t.admitHidden(cutoff)
		if some {
			for k, sum := range judge(t, cutoff, nil).sums {
				s.Estimate = max(s.Estimate, cx.Abs(sum-plain.sums[k]))
			}
		}
		s.Converged = room && s.Estimate <= t.Tolerance
	}
	s.Converged = s.Converged && cutoff >= pastWindow*t.High
}

// keep takes the terms up to a cut-off, but no more than most, and adds up their errors.
func (s *Solution) keep(t *terms, cutoff float64, most int, v verdict) {
	kept := t.below(cutoff)
	s.Cutoff, s.Taper, s.Kept = cutoff, v.taper, slices.Clone(kept[:min(len(kept), most)])
	for i := range s.Kept {
		s.Kept[i].Weight = v.taper.Weight(s.Kept[i].Rank, cutoff)
	}
	parts := []float64{
		Tail: v.estimate, ThinLayer: unresolvedError(t, cutoff), Misfit: misfitError(t), MergedPoles: detuningError(t),
		Rounding: max(v.rounding, crowdError(t, cutoff)),
	}
	s.Estimate = max(parts[Tail], parts[ThinLayer], parts[Rounding]) + (parts[MergedPoles] + parts[Misfit])
	if parts[Tail] <= max(parts[Rounding], parts[Misfit]) || parts[Tail] <= t.Tolerance {
		s.Obstacle = Obstacle(slices.Index(parts, slices.Max(parts)))
	}
	const bestFit = 1e-9 // No window makes a stand-in much closer.
	if s.Obstacle == Rounding && t.binding > 0 {
		s.Obstacle = Undamped
	} else if s.Obstacle == Misfit && t.finders[0].Misfit < bestFit {
		s.Obstacle = Rounding
	}
	_, share := t.probes.relativeNeeds(v)
	s.Probed, s.RelativePrecision = t.probes.firstElements(v), max(share/100, RoundingShare)
	if v.taper == nil {
		const finestEstimate = 1e-10
		s.Precision = InterpolationShare * min(t.Tolerance, max(s.Estimate, finestEstimate))
	} else {
		s.Estimate = max(s.Estimate, s.Precision)
	}
	s.Converged = v.inTail && s.Estimate <= t.Tolerance
}
