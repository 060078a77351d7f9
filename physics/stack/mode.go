package stack

import (
	"math"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/shoot"
)

// mode keeps only what cannot be had from the films, since a stack may hold
// millions of pairs of a mode and a film.
type mode struct {
	*scalar
	omega      complex128
	faces      []tangential // at each interface
	dispersive []weights    // ε̂ and μ̂ of each of the stack's dispersive materials
	skins      []skinTerms  // (ψ, B T) for the shapes of each silent face
}

// tangential is E and H at an interface.
type tangential struct{ e, h complex128 }

func (s *scalar) Wavefunction(pole complex128) physics.Wavefunction {
	m := &mode{scalar: s, omega: pole, faces: make([]tangential, len(s.films)+1)}
	for _, material := range s.materials {
		inside := s.medium(material.At(pole))
		m.dispersive = append(m.dispersive, weights{inside.eps, inside.mu})
	}
	exit := s.modalExit(pole)
	// H/E grows only as √ε, so neither is lost in the other's rounding, and one impedance serves for all films.
	impedance := func(int) float64 { return 1 }
	for j, at := range shoot.Join(s.leaving(s.films, pole, 0, exit), s.leaving(s.films, pole, 1, exit), impedance) {
		m.faces[j] = tangential{at.U, at.V}
	}
	scale := 1 / cx.Sqrt(m.norm()+m.substrateNorm())
	for j, at := range m.faces {
		m.faces[j] = tangential{scale * at.e, scale * at.h}
	}
	for i := range s.silent {
		m.skins = append(m.skins, s.silent[i].project(m))
	}
	return m
}

// norm is Eq. 18, N = ∫(ωε̂)′E² − (ωμ̂)′H², to which only a dispersive substrate adds.
func (m *mode) norm() (sum complex128) {
	var scratch medium
	for _, repeats := range m.repeats {
		f := &m.films[repeats[0]]
		energy := m.energyWeights(f, m.in(f, m.omega, &scratch), m.omega)
		for _, j := range repeats {
			w := m.wave(j)
			sum += energy.of(w.squares(m.films[j].thickness))
		}
	}
	return sum
}

// mediumOf returns ε̂ and μ̂ of film j at the mode's frequency.
func (m *mode) mediumOf(j int) weights {
	if f := &m.films[j]; !f.material.Dispersive() {
		return weights{f.constant.eps, f.constant.mu}
	}
	return m.dispersive[m.films[j].kind]
}

// wave returns the mode in film j.
func (m *mode) wave(j int) wave {
	front, back := &m.faces[j], &m.faces[j+1]
	a, b, k2 := m.mediumOf(j).equation(m.omega)
	return wave{a, b, k2, front.e, front.h, back.e, back.h}
}

// equation returns a wave's a, b and k², given ε̂ and μ̂.
func (w weights) equation(omega complex128) (a, b, k2 complex128) {
	a, b = cx.I(omega*w.mu), cx.I(omega*w.eps)
	return a, b, -a * b
}

// energyWeights is ∂(ωB)/∂ω.
func (s *scalar) energyWeights(f *film, m *medium, omega complex128) weights {
	slope := omega * f.material.Slope(omega)
	w := weights{m.eps + slope, m.mu}
	if len(f.zeros) > 0 {
		w.mu += complex(s.s2, 0) * (slope / (m.permittivity * m.permittivity))
	}
	return w
}

func (m *mode) states() []shoot.State {
	states := make([]shoot.State, len(m.faces))
	for j, at := range m.faces {
		states[j] = shoot.State{U: at.e, V: at.h}
	}
	return states
}

func (s *scalar) portPhase(omega complex128, channel int) complex128 {
	return cx.Exp(s.portExponent(omega, channel))
}

// mostGrowth bounds a mode's growth across buried films, which far from the window would overflow.
const mostGrowth = 100

func (m *mode) Couplings() (k, d physics.Vector) {
	k[0] = m.faces[0].e / m.ambient.unitPower()
	if m.covers[0].scalar != nil {
		k[0] = m.emerging(0)
	}
	k[0] *= m.portPhase(m.omega, 0)
	if m.channels == 2 {
		exponent := m.portExponent(m.omega, 1)
		if m.buried > 0 {
			exponent = complex(min(real(exponent), mostGrowth), imag(exponent))
		}
		k[1] = m.faces[len(m.films)].e * m.outletAt(m.omega).gauge / math.Sqrt2
		if m.covers[1].scalar != nil {
			k[1] = m.emerging(1)
		}
		k[1] *= cx.Exp(exponent)
	}
	for c := range m.inputs {
		d[c] = 4 * k[c]
	}
	return k, d
}

func (m *mode) Losses() (radiated, absorbed float64) {
	out := [2]float64{real(m.ambient.y) * cx.Abs2(m.faces[0].e),
		cx.Abs2(m.faces[len(m.films)].e * m.outletAt(m.omega).gauge)}
	for side, c := range m.covers {
		if c.scalar != nil { // What a cover neither returns nor passes on, it absorbs.
			out[side] = 2 * cx.Abs2(m.emerging(side))
			absorbed += real(m.ambient.y)*cx.Abs2(m.arriving(side))*(1-cx.Abs2(c.at(m.omega).inner)) - out[side]
		}
	}
	radiated = out[0] + out[1]
	for j := range m.films {
		f, w := &m.films[j], m.wave(j)
		loss := f.material.Dissipation(m.omega)
		if loss == 0 {
			continue
		}
		ee, hh := overlaps(&w, w.conj(), f.thickness)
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
	substrate := m.substrateAt(m.omega)
	for i, x := range positions {
		if x < from {
			fields[i] = m.travelling(&m.ambient, states[0], m.omega, from-x)
		} else if x > to {
			fields[i] = m.travelling(&substrate, states[len(m.films)], m.omega, x-to)
		}
	}
	return fields
}

// Dispersion is what Eq. 17 leaves of N(ω) in Eq. 23:
// (ψ_n, (f(ω_m, ω) − f(ω_m, ω_n)) ψ_m), where f is the divided difference of ωB(ω).
func (m *mode) Dispersion(left physics.Wavefunction, omega complex128) (sum complex128) {
	n := left.(*mode)
	for j := range m.films {
		f, w := &m.films[j], m.wave(j)
		if !f.material.Dispersive() {
			continue
		}
		own := m.medium(f.material.At(m.omega))
		divided := func(other complex128) weights {
			at, overGap := m.medium(f.material.At(other)), 1/(m.omega-other)
			return weights{(m.omega*own.eps - other*at.eps) * overGap, (m.omega*own.mu - other*at.mu) * overGap}
		}
		if n == m {
			ee, hh := w.squares(f.thickness)
			sum += divided(omega).of(ee, hh) - m.energyWeights(f, &own, m.omega).of(ee, hh)
		} else {
			other := n.wave(j)
			ee, hh := overlaps(&other, &w, f.thickness)
			sum += divided(omega).of(ee, hh) - divided(n.omega).of(ee, hh)
		}
	}
	return sum
}
