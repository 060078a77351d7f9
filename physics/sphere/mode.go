package sphere

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/riccati"
	"qcmt/physics/internal/shoot"
)

type mode struct {
	*sphere
	omega    complex128
	states   []shoot.State // at each interface
	layers   []wave
	outgoing amplitude // outside, u is this times ξ(ωr)
}

func (s *sphere) Wavefunction(pole complex128) physics.Wavefunction {
	last := len(s.shells) - 1
	var xi riccati.Value
	xi.F, xi.D, xi.Exponent = riccati.Xi(s.order, cx.Scale(s.radius(), pole))
	inward := make([]shoot.State, len(s.shells))
	inward[last] = vacuum(pole).state(xi).Tamed()
	for j := last; j > 0; j-- {
		sh := &s.shells[j]
		m := s.medium(sh, pole)
		inward[j-1] = m.cross(inward[j], s.waves(m, sh.outer), s.waves(m, sh.inner))
	}
	impedanceBeyond := func(face int) float64 { // u′ = pV, and u changes over the shorter of 1/k and r/√Λ
		m := vacuum(pole)
		if face < last {
			m = s.medium(&s.shells[face+1], pole)
		}
		return cx.Abs(m.p) / (cx.Abs(m.k) + math.Sqrt(s.lambda)/s.shells[face].outer)
	}
	m := &mode{sphere: s, omega: pole, states: shoot.Join(s.regular(s.shells, pole), inward, impedanceBeyond),
		layers: make([]wave, len(s.shells))}
	m.fillLayers()
	scale := cx.Inv(cx.Sqrt(m.norm()))
	for j := range m.states {
		m.states[j] = m.states[j].Times(scale, 0)
	}
	m.fillLayers()
	// ξ itself is nearly zero at the broad poles of a high order, so its slope counts too.
	surface := m.states[last]
	projection := surface.U*cmplx.Conj(xi.F) + surface.V*cx.Inv(pole)*cmplx.Conj(xi.D)
	m.outgoing = amplitude{cx.Scale(1/(cx.Abs2(xi.F)+cx.Abs2(xi.D)), projection), -xi.Exponent}
	return m
}

func (m *mode) fillLayers() {
	var inner shoot.State
	for j, outer := range m.states {
		m.layers[j], inner = newWave(m.medium(&m.shells[j], m.omega), m.omega, inner, outer), outer
	}
}

// norm is Eq. 18, N = Σ(c G + ωε′∫e·e) less the boundary term just outside, with
// c = ε (TE) or 1 (TM). That term stands for the integral out to infinity.
func (m *mode) norm() complex128 {
	surface := m.states[len(m.states)-1]
	outside := point{surface.U, surface.V}
	norm := -m.boundary(outside, outside, m.omega*m.omega, m.radius())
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

func (m *mode) Couplings() (k, d physics.Vector) {
	exponent := complex(m.outgoing.exponent, 0) + complex(0, m.delay)*m.omega
	k[0] = complex(1/math.Sqrt2, 0) * (m.outgoing.value * cx.Exp(exponent))
	d[0] = 4 * k[0]
	return k, d
}

// Losses carries the far field's flux back to the surface. The Poynting flux
// there would also count the decay of the energy stored in the near field.
func (m *mode) Losses() (radiated, absorbed float64) {
	far := cx.Abs(m.outgoing.value) * math.Exp(m.outgoing.exponent-imag(m.omega)*m.radius())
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
	n := left.(*mode)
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
