package model

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/physics"
)

// Follow returns, for some modes of an earlier solution, the modes of this one that they have become, or nil.
// If one body cannot change smoothly into the other it takes the nearest pole or, between two orders, the mode with
// as many radial nodes.
func (s *Solution) Follow(ctx context.Context, previous *Solution, before []*physics.Mode) []*physics.Mode {
	if successors, ok := s.Expansion.Successors(before); ok && s.Expansion.Level > 0 {
		return successors
	}
	successors := make([]*physics.Mode, len(before))
	if path, smooth := previous.Scene.Path(s.Scene); smooth {
		same := 1e-7               // of the frequency
		if s.Expansion.Level > 0 { // A source's poles are followed at its coarsest level.
			same = 1e-3
		}
		poles := make([]physics.Pole, len(before))
		for i, m := range before {
			poles[i] = m.Pole
		}
		for i, p := range physics.Follow(ctx, path, poles) {
			if !p.Lost {
				successors[i] = s.modeAt(p.Pole, same*cmplx.Abs(p.Omega))
			}
		}
		return successors
	}
	if previous.Scene.Order == s.Scene.Order {
		for i, m := range before {
			successors[i] = s.nearest(physics.Pole{Omega: m.Omega}, 0.3*cmplx.Abs(m.Omega))
		}
		return successors
	}
	old, now := radialSeries(previous.Expansion), radialSeries(s.Expansion)
	for i, m := range before {
		if rank := slices.Index(old, m); rank >= 0 && rank < len(now) {
			successors[i] = now[rank]
		}
	}
	return successors
}

// modeAt returns the mode at a pole that was followed, or nil.
func (s *Solution) modeAt(p physics.Pole, within float64) *physics.Mode {
	if s.Scene.Substrate.matter != nil { // The pole is that of a stand-in, and the window's are the true ones.
		const ofWidth = 0.1
		within = max(within, ofWidth*math.Abs(imag(p.Omega)))
	}
	m, e := s.nearest(p, within), s.Expansion
	low, high := s.Scene.Range()
	if outside := real(p.Omega) < low || real(p.Omega) > high; m == nil && outside && e.Level == 0 &&
		e.Basis == physics.Complete && (!e.Usable() || e.Covered) {
		return e.ModeAt(p) // Only the window's modes are known.
	}
	return m
}

// radialSeries returns a round body's strong, ringing modes from left to right, in the window
// or not. From one order to the next they keep their places, and their radial nodes.
func radialSeries(e *physics.Expansion) (series []*physics.Mode) {
	var rates []float64
	leastQ := 1.5
	if e.Branched { // A wire's first mode of order 0 hardly rings.
		leastQ = 1
	}
	for m := range e.All {
		if real(m.Omega) > 0 && m.Peak() > 0.05 && m.Q() > leastQ {
			series, rates = append(series, m), append(rates, math.Abs(imag(m.Omega)))
		}
	}
	slices.Sort(rates)
	// The broad modes that lie on an arc outside the body do not belong.
	series = slices.DeleteFunc(series, func(m *physics.Mode) bool {
		return math.Abs(imag(m.Omega)) > 4*rates[len(rates)/2]
	})
	slices.SortFunc(series, func(a, b *physics.Mode) int { return cmp.Compare(real(a.Omega), real(b.Omega)) })
	return series
}

func (s *Solution) nearest(p physics.Pole, within float64) (best *physics.Mode) {
	for m := range s.Expansion.All {
		if m.Family != p.Family || math.Abs(real(m.Omega-p.Omega)) > within {
			continue
		}
		if distance := cmplx.Abs(m.Omega - p.Omega); distance <= within {
			best, within = m, distance
		}
	}
	return best
}
