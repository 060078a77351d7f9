package physics

import (
	"math"
	"slices"
)

// approximate is a body that may have a branch cut, for which its modes see a rational stand-in.
type approximate interface {
	// Over returns the body with a stand-in that holds from low to high.
	Over(low, high float64) Body
	// Misfit returns the largest error of the stand-in, which is a reflection coefficient.
	Misfit() float64
}

// approximateWave is the Wavefunction of such a body.
type approximateWave interface {
	Continuum() bool
	// Shift returns the most that the Misfit moves a narrow pole.
	Shift() float64
}

// Continuum reports whether the pole only stands in for the branch cut of a dispersive substrate, or lies so far from
// the window that the true substrate has no pole close by. It belongs in the sum, but is no resonance.
func (m *Mode) Continuum() bool {
	wave, ok := m.wave.(approximateWave)
	return ok && wave.Continuum()
}

// bodyError is about what S changes by, because the modes are those of a slightly different body.
func (s *series) bodyError() float64 { return s.detuningError() + s.misfitError() }

// lonePeak is the most that a lone resonance of a passive body changes S. Larger terms cancel.
const lonePeak = 2

// misfitError is the misfit times the square of the scattered wave that meets the substrate.
// That wave is at most about 2, but for resonances, which the misfit moves.
func (s *series) misfitError() float64 {
	body, ok := s.body.(approximate)
	if !ok || body.Misfit() == 0 {
		return 0
	}
	const squaredWave = 4
	largest := squaredWave * body.Misfit()
	for i := range s.terms {
		m := &s.terms[i].Mode
		if wave, ok := m.wave.(approximateWave); ok && s.resonates(m) {
			largest = max(largest, min(m.Peak(), lonePeak)*min(wave.Shift()/math.Abs(imag(m.Omega)), 1))
		}
	}
	return largest
}

// resonates reports whether a mode is one of the window's.
func (s *series) resonates(m *Mode) bool { return s.inWindow(m.Omega) && !m.Continuum() }

// onCut reports whether a point is one of a stand-in's poles.
func (e *Expansion) onCut(point complex128) bool {
	holds := func(l *landscape) bool { return l != nil && slices.Contains(l.Cut, point) }
	return slices.ContainsFunc(e.landscapes, holds)
}

// enters reports whether a wave can come in by a channel.
func (t *Traits) enters(channel int) bool { return !t.OneWay || channel%2 == 0 }
