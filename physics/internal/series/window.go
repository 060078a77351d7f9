package series

import (
	"math"
	"slices"

	"qcmt/physics/internal/layered"
)

// The window reaches this share of the least cut-off from the real axis. Its top is
// at most half that cut-off, so its corners lie within it if the share is below √¾.
const depthShare = 0.85

// depth is how far the window reaches from the real axis. A conductor's features may lie a million times above it.
func (t *terms) depth() float64 {
	const ofTop = 50
	return min(depthShare*t.floor, ofTop*t.High)
}

// crowdInWindow reports whether endless modes gather in the window. It lists as many of them as the sum keeps.
func crowdInWindow(t *terms) bool {
	return slices.ContainsFunc(t.finders, func(f *layered.Finder) bool {
		return slices.ContainsFunc(f.Singular, t.inWindow)
	})
}

// windowRank is a rank that no mode in the window exceeds, but for those of a crowd that gathers in it.
func (t *terms) windowRank() float64 {
	const margin = 1.5
	rank := t.floor
	for _, f := range t.finders {
		for _, pole := range f.Singular {
			if nearest := complex(min(max(real(pole), t.Low), t.High), imag(pole)); !t.inWindow(pole) &&
				t.inWindow(nearest) && real(pole) > 0 {
				rank = max(rank, min(margin*f.Rank(nearest), t.limit))
			}
		}
	}
	return rank
}

func (t *terms) inWindow(omega complex128) bool {
	re := real(omega)
	return re > 0 && re >= t.Low && re <= t.High && math.Abs(imag(omega)) <= t.depth()
}

// resonates reports whether a mode is one of the window's.
func (t *terms) resonates(m *Term) bool { return t.inWindow(m.omega) && !m.Continuum() }

// findWindow marks the window's modes among those kept, and searches the window
// itself if they do not cover it or their count is in doubt.
func (s *Solution) findWindow(t *terms) {
	rank := t.windowRank()
	covered, cutoff, count := s.Cutoff >= rank && s.Verified, max(rank, s.Cutoff), 0.0
	for _, f := range t.finders {
		count += f.CountInStrip(t.Low, t.High, cutoff)
	}
	if s.Crowded = !covered && count > MaxWindowModes; s.Crowded {
		return
	}
	kept := map[Pole]bool{}
	for i := range s.Kept {
		if m := &s.Kept[i]; t.resonates(m) {
			m.InWindow, kept[m.found] = true, true
		}
	}
	if covered {
		return
	}
	fresh, counted := t.find(func(f *layered.Finder, cutoff float64) ([]complex128, bool) {
		return f.InStrip(t.Low, t.High, t.depth(), cutoff)
	}, cutoff, func(p ranked) bool { return t.inWindow(p.found.Omega) && !kept[p.found] })
	t.probes.prompt = nil // These modes are not in the sum, so they need no readings.
	sound := t.appendTerms(nil, fresh)
	s.WindowVerified, s.Unkept = counted && len(sound) == len(fresh), slices.DeleteFunc(sound, Term.Continuum)
	for i := range s.Unkept {
		s.Unkept[i].InWindow = true
	}
}
