package stack

import (
	"qcmt/physics"
	"qcmt/physics/internal/cx"
	"qcmt/physics/internal/shoot"
)

type mode struct {
	*scalar
	omega  complex128
	layers []layerWave
}

// layerWave is a mode in one film, with the film's ΔB at the mode's frequency.
type layerWave struct {
	wave
	contrast weights
}

// Wavefunction normalises by N = ∫(ωε̂)′E² − (ωμ̂)′H², which has no part outside the films.
func (s *scalar) Wavefunction(pole complex128) physics.Wavefunction {
	states := shoot.Join(s.leaving(s.films, pole, 0), s.leaving(s.films, pole, 1))
	m := &mode{s, pole, make([]layerWave, len(s.films))}
	var norm complex128
	var scratch medium
	for j := range s.films {
		f := &s.films[j]
		inside := s.in(f, pole, &scratch)
		m.layers[j] = layerWave{newWave(inside, pole, states[j], states[j+1]), s.contrast(inside)}
		norm += s.energyWeights(f, inside, pole).of(m.layers[j].squares(f.thickness))
	}
	scale := cx.Inv(cx.Sqrt(norm))
	for j := range m.layers {
		w := &m.layers[j]
		w.e0, w.h0, w.e1, w.h1 = scale*w.e0, scale*w.h0, scale*w.e1, scale*w.h1
	}
	return m
}

// energyWeights is ∂(ωB)/∂ω.
func (s *scalar) energyWeights(f *film, m *medium, omega complex128) weights {
	slope := omega * f.material.Slope(omega)
	w := weights{m.eps + slope, m.mu}
	if len(f.zeros) > 0 {
		w.mu += cx.Scale(s.s2, slope*cx.Inv(m.permittivity*m.permittivity))
	}
	return w
}

func (m *mode) states() []shoot.State {
	states := []shoot.State{{U: m.layers[0].e0, V: m.layers[0].h0}}
	for j := range m.layers {
		states = append(states, shoot.State{U: m.layers[j].e1, V: m.layers[j].h1})
	}
	return states
}

func (s *scalar) portPhase(omega complex128, channel int) complex128 {
	return cx.Exp(cx.Scale(s.delay[channel], cx.I(omega)))
}

func (m *mode) Couplings() (k, d physics.Vector) {
	k[0] = m.layers[0].e0 * cx.Inv(m.ambient.unitPower()) * m.portPhase(m.omega, 0)
	if m.channels == 2 {
		k[1] = m.layers[len(m.layers)-1].e1 * cx.Inv(m.substrate.unitPower()) * m.portPhase(m.omega, 1)
	}
	return k, physics.Vector{4 * k[0], 4 * k[1]}
}

func (m *mode) Losses() (radiated, absorbed float64) {
	radiated = real(m.ambient.y)*cx.Abs2(m.layers[0].e0) + real(m.substrate.y)*cx.Abs2(m.layers[len(m.layers)-1].e1)
	for j := range m.films {
		f, w := &m.films[j], &m.layers[j].wave
		loss := f.material.Dissipation(m.omega)
		if loss == 0 {
			continue
		}
		ee, hh := overlaps(w, w.conj(), f.thickness)
		absorbed += loss * real(ee)
		if m.obliqueTM {
			absorbed += loss * real(hh) * m.s2 / cx.Abs2(f.material.At(m.omega))
		}
	}
	return radiated, absorbed
}

func (m *mode) Profile(positions []float64) []physics.Field {
	fields, states := make([]physics.Field, len(positions)), m.states()
	m.profile(fields, m.films, m.omega, states, positions)
	from, to := extent(m.films)
	for i, x := range positions {
		if x < from {
			fields[i] = m.travelling(&m.ambient, states[0], m.omega, from-x)
		} else if x > to {
			fields[i] = m.travelling(&m.substrate, states[len(m.films)], m.omega, x-to)
		}
	}
	return fields
}

// Dispersion is (ψ_n, (f(ω_m, ω) − f(ω_m, ω_n)) ψ_m), where f is the divided difference of ωB(ω).
func (m *mode) Dispersion(left physics.Wavefunction, omega complex128) (sum complex128) {
	n := left.(*mode)
	for j := range m.films {
		f, w := &m.films[j], &m.layers[j].wave
		if !f.material.Dispersive() {
			continue
		}
		own := m.medium(f.material.At(m.omega))
		divided := func(other complex128) weights {
			at, overGap := m.medium(f.material.At(other)), cx.Inv(m.omega-other)
			return weights{(m.omega*own.eps - other*at.eps) * overGap, (m.omega*own.mu - other*at.mu) * overGap}
		}
		if n == m {
			ee, hh := w.squares(f.thickness)
			sum += divided(omega).of(ee, hh) - m.energyWeights(f, &own, m.omega).of(ee, hh)
		} else {
			ee, hh := overlaps(&n.layers[j].wave, w, f.thickness)
			sum += divided(omega).of(ee, hh) - divided(n.omega).of(ee, hh)
		}
	}
	return sum
}
