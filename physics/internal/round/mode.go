package round

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/shoot"
)

type mode struct {
	*Body
	omega    complex128
	states   []shoot.State // at each interface
	layers   []wave
	outgoing amplitude // outside, u is this times ξ(ωr)
}

// Wavefunction implements physics.Family.
func (s *Body) Wavefunction(pole complex128) physics.Wavefunction {
	if s.standIn != nil {
		return s.approximateMode(pole)
	}
	return s.trueMode(pole)
}

func (s *Body) trueMode(pole complex128) *mode {
	xi := s.leaving(pole)
	m := &mode{Body: s, omega: pole}
	m.join(xi)
	m.normalise(m.inside() + m.outside())
	m.outgoing = m.multipleOf(xi)
	return m
}

// crossing is a shell's medium, and its waves at both faces.
type crossing struct {
	medium
	inner, outer bessel.Pair
}

// join builds the mode from both ends, given the wave outside at the surface.
func (m *mode) join(xi bessel.Value) {
	s, last := m.Body, len(m.shells)-1
	states := make([]shoot.State, 2*len(s.shells))
	outward, inward := states[:last+1:last+1], states[last+1:]
	var room [FewLayers]crossing
	crossings := table(room[:], last+1)
	s.outward(&outward[0], &s.shells[0], m.omega)
	outward[0], inward[last] = outward[0].Tamed(), s.vacuum(m.omega).state(xi).Tamed()
	for j := 1; j <= last; j++ {
		c, sh := &crossings[j], &s.shells[j]
		c.medium = s.medium(sh, m.omega)
		c.inner, c.outer = s.waves(c.medium, sh.inner), s.waves(c.medium, sh.outer)
		outward[j] = c.cross(outward[j-1], c.inner, c.outer)
	}
	for j := last; j > 0; j-- {
		inward[j-1] = crossings[j].cross(inward[j], crossings[j].outer, crossings[j].inner)
	}
	impedanceBeyond := func(face int) float64 { // ρu′ = pv, and u changes over the shorter of 1/k and r/√Λ
		beyond, r := s.vacuum(m.omega), s.shells[face].outer
		if face < last {
			beyond = crossings[face+1].medium
		}
		return cx.Abs(beyond.p) * s.girth(r) / (r*cx.Abs(beyond.k) + math.Sqrt(s.lambda))
	}
	m.states, m.layers = shoot.Join(outward, inward, impedanceBeyond), make([]wave, last+1)
	m.fillLayers()
}

func (m *mode) normalise(norm complex128) {
	scale := cx.Inv(cx.Sqrt(norm))
	for j := range m.states {
		m.states[j] = m.states[j].Times(scale, 0)
		m.layers[j].times(scale)
	}
}

func (m *mode) surface() *shoot.State { return &m.states[len(m.states)-1] }

// multipleOf returns the mode's amplitude as a multiple of a wave at the surface.
// ξ itself is nearly zero at the broad poles of a high order, so its slope counts too.
func (m *mode) multipleOf(xi bessel.Value) amplitude {
	projection := m.surface().U*cmplx.Conj(xi.F) + m.surface().V*cx.Inv(m.gauge(m.omega))*cmplx.Conj(xi.D)
	return amplitude{cx.Scale(1/(cx.Abs2(xi.F)+cx.Abs2(xi.D)), projection), -xi.Exponent}
}

func (m *mode) fillLayers() {
	var inner shoot.State
	for j, outer := range m.states {
		m.layers[j], inner = newWave(m.medium(&m.shells[j], m.omega), m.omega, inner, outer), outer
	}
}

// outside is the part of Eq. 18's norm that stands for the integral from the surface out to infinity.
func (m *mode) outside() complex128 {
	at := point{m.surface().U, m.surface().V}
	return -m.boundary(at, at, m.omega*m.omega, m.radius())
}

// inside is the rest of that norm, Σ(c G + ωε′∫e·e), with c = ε (TE) or 1 (TM).
func (m *mode) inside() (norm complex128) {
	for j := range m.layers {
		sh, w := &m.shells[j], &m.layers[j]
		g := m.g(sh, w, w)
		if !m.tm {
			g *= w.eps
		}
		norm += g
		if sh.material.Dispersive() {
			norm += m.omega * sh.material.Slope(m.omega) * m.overlap(sh, w, w)
		}
	}
	return norm
}

// farField is the outgoing amplitude in units of the wave that carries unit flux, but for its exponent.
func (m *mode) farField() complex128 { return m.outgoing.value * cx.Inv(m.unitWave(m.omega)) }

func (m *mode) Couplings() (k, d physics.Vector) {
	exponent := complex(m.outgoing.exponent, 0) + complex(0, m.delay)*m.omega
	k[0] = complex(1/math.Sqrt2, 0) * (m.farField() * cx.Exp(exponent))
	d[0] = 4 * k[0]
	return k, d
}

// Losses carries the far field's flux back to the surface. The Poynting flux
// there would also count the decay of the energy stored in the near field.
func (m *mode) Losses() (radiated, absorbed float64) {
	far := cx.Abs(m.farField()) * math.Exp(m.outgoing.exponent-imag(m.omega)*m.radius())
	radiated = far * far
	for j := range m.layers {
		if loss := m.shells[j].material.Dissipation(m.omega); loss != 0 {
			absorbed += loss * real(m.overlap(&m.shells[j], &m.layers[j], m.layers[j].conj()))
		}
	}
	return radiated, absorbed
}

func (m *mode) Profile(positions []float64) []physics.Field {
	return m.profile(m.shells, m.omega, m.states, amplitude{exponent: math.Inf(-1)}, m.outgoing, positions)
}

// Dispersion is what Eq. 17 leaves of N(ω) in Eq. 23:
// Σ (f(ω_m, ω) − f(ω_m, ω_n)) ∫e_n·e_m, where f is the divided difference of ωε(ω).
func (m *mode) Dispersion(left physics.Wavefunction, omega complex128) (sum complex128) {
	n := modeOf(left)
	for j := range m.layers {
		sh := &m.shells[j]
		if !sh.material.Dispersive() {
			continue
		}
		eps := m.layers[j].eps
		atLeft := eps + m.omega*sh.material.Slope(m.omega)
		if n != m {
			atLeft = (m.omega*eps - n.omega*n.layers[j].eps) / (m.omega - n.omega)
		}
		atDrive := (m.omega*eps - omega*sh.material.At(omega)) / (m.omega - omega)
		sum += (atDrive - atLeft) * m.overlap(sh, &n.layers[j], &m.layers[j])
	}
	return sum
}
