package physics

import (
	"math"
	"slices"
)

// MaxWindowModes is the most modes that a window may hold where the sum is out of reach.
const MaxWindowModes = MaxModes / 4

// Window returns the modes with Re ω > 0 inside the window, from left to right,
// whether or not the sum keeps them. It leaves out those that lie several times
// further from the real axis than the window's top, which may be infinitely many,
// and those that are a substrate's Continuum.
func (e *Expansion) Window() []*Mode { return slices.Clone(e.window) }

// All yields every mode that is known: the kept ones, and then the window's others.
func (e *Expansion) All(yield func(*Mode) bool) {
	for i := range e.Modes {
		if !yield(&e.Modes[i]) {
			return
		}
	}
	for i := range e.unkept {
		if !yield(&e.unkept[i]) {
			return
		}
	}
}

// depth is how far from the real axis the window reaches. All of it lies within the least cut-off.
func (s *series) depth() float64 { return depthShare * s.floor }

// The window's top is at most half the least cut-off, so its corners lie within it if this is below √¾.
const depthShare = 0.85

func (s *series) inWindow(omega complex128) bool {
	re := real(omega)
	return re > 0 && re >= s.options.Low && re <= s.options.High && math.Abs(imag(omega)) <= s.depth()
}

// findWindow takes the window's modes from those kept, and searches the window
// itself if they do not cover it or their count is in doubt.
func (s *series) findWindow() {
	kept := map[Pole]bool{}
	for i := range s.Modes {
		if s.resonates(&s.Modes[i]) {
			s.window, kept[s.Modes[i].found] = append(s.window, &s.Modes[i]), true
		}
	}
	if s.cutoff < s.floor || !s.Verified {
		s.searchWindow(kept)
	}
	for _, m := range s.window {
		m.inWindow = true
	}
	slices.SortStableFunc(s.window, func(a, b *Mode) int { return compare(a.Omega, b.Omega) })
}

func (s *series) searchWindow(kept map[Pole]bool) {
	low, high, cutoff, count := s.options.Low, s.options.High, max(s.floor, s.cutoff), 0.0
	for _, f := range s.finders {
		if f != nil {
			count += f.countInStrip(low, high, cutoff)
		}
	}
	s.Crowded = count > MaxWindowModes
	if s.Crowded {
		s.window = nil
		return
	}
	var fresh []rankedPole
	for family, f := range s.finders {
		if f == nil {
			continue
		}
		poles, verified := f.inStrip(low, high, s.depth(), cutoff)
		s.WindowVerified = s.WindowVerified && verified
		for _, omega := range poles {
			if pole, rank := (Pole{omega, family}), f.rank(omega); s.inWindow(omega) && rank <= cutoff && !kept[pole] {
				fresh = append(fresh, rankedPole{pole, rank})
			}
		}
	}
	s.probes = nil // These modes are not in the sum.
	sound := s.appendTerms(nil, fresh)
	s.WindowVerified = s.WindowVerified && len(sound) == len(fresh)
	sound = slices.DeleteFunc(sound, func(t term) bool { return t.Continuum() })
	s.unkept = make([]Mode, len(sound))
	for i := range sound {
		s.unkept[i], s.unkept[i].weight = sound[i].Mode, 0
		s.window = append(s.window, &s.unkept[i])
	}
}
