package sphere

import (
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/riccati"
	"qcmt/physics/internal/shoot"
)

// medium is a layer at one frequency. Either sign of k gives the same field;
// with Im k ≥ 0, ψ and ξ never grow in the same direction.
type medium struct{ eps, k, p complex128 }

// wavenumber is the root k of εω² with Im k ≥ 0.
func wavenumber(eps, omega complex128) complex128 {
	k := cx.Sqrt(eps) * omega
	if imag(k) < 0 {
		return -k
	}
	return k
}

func newMedium(eps, omega complex128, tm bool) medium {
	m := medium{eps: eps, k: wavenumber(eps, omega), p: 1}
	if tm {
		m.p = eps
	}
	return m
}

func (s *sphere) medium(sh *shell, omega complex128) medium {
	return newMedium(sh.material.At(omega), omega, s.tm)
}

func vacuum(omega complex128) medium { return medium{eps: 1, k: omega, p: 1} }

func (s *sphere) waves(m medium, r float64) riccati.Pair {
	return riccati.At(s.order, cx.Scale(r, m.k))
}

// state is (u, u′/p) for u = f(kr).
func (m medium) state(f riccati.Value) shoot.State {
	return shoot.State{U: f.F, V: m.k * f.D * cx.Inv(m.p), Exponent: f.Exponent}
}

// amplitude is a number to be multiplied by e^exponent.
type amplitude struct {
	value    complex128
	exponent float64
}

// split writes a state as aψ + bξ, using the Wronskian ψξ′ − ψ′ξ = i.
func (m medium) split(at shoot.State, w riccati.Pair) (a, b amplitude) {
	slope := at.V * m.p * cx.Inv(m.k)
	return amplitude{cx.I(slope*w.Xi.F - at.U*w.Xi.D), at.Exponent + w.Xi.Exponent},
		amplitude{cx.I(at.U*w.Psi.D - slope*w.Psi.F), at.Exponent + w.Psi.Exponent}
}

// combine is the state of aψ + bξ.
func (m medium) combine(a, b amplitude, w riccati.Pair) shoot.State {
	weightA, weightB, exponent := riccati.Weights(a.exponent+w.Psi.Exponent, b.exponent+w.Xi.Exponent)
	psi, xi := cx.Scale(weightA, a.value), cx.Scale(weightB, b.value)
	return m.state(riccati.Value{F: psi*w.Psi.F + xi*w.Xi.F, D: psi*w.Psi.D + xi*w.Xi.D, Exponent: exponent}).Tamed()
}

// cross carries a state from the radius of one pair of waves to that of another.
func (m medium) cross(at shoot.State, from, to riccati.Pair) shoot.State {
	a, b := m.split(at, from)
	return m.combine(a, b, to)
}

// outward carries the solution that is regular at the centre from the inside of sh to its outside,
// and returns the layer's ε and k. It works in place, since copying the state would take much of its time.
func (s *sphere) outward(at *shoot.State, sh *shell, omega complex128) (eps, k complex128) {
	if sh.inner > 0 {
		m := s.medium(sh, omega)
		*at = m.cross(at.Tamed(), s.waves(m, sh.inner), s.waves(m, sh.outer))
		return m.eps, m.k
	}
	eps = sh.material.At(omega)
	k = wavenumber(eps, omega)
	u, slope, exponent := riccati.Psi(s.order, cx.Scale(sh.outer, k))
	at.U, at.V, at.Exponent = u, k*slope, exponent
	if s.tm {
		at.V *= cx.Inv(eps)
	}
	return eps, k
}

// LogDenominator vanishes where Eq. 13 has a solution. It is the Wronskian of the regular solution with the outgoing
// wave, cleared of everything that is not a mode: ψ(kr) ~ k^(l+1) in the core,
// ξ(ωR) ~ ω^(−l), and for TM each layer's 1/ε and a conductor's ε ~ 1/ω.
func (s *sphere) LogDenominator(omega complex128) complex128 {
	return s.logWronskian(omega, s.leaving(omega))
}

// logWronskian takes the wave outside, at the surface.
func (s *sphere) logWronskian(omega complex128, xi riccati.Value) complex128 {
	var at shoot.State
	var coreK complex128
	for j := range s.shells {
		sh := &s.shells[j]
		eps, k := s.outward(&at, sh, omega)
		if j == 0 {
			coreK = k
		}
		if s.tm {
			clearing := eps
			if sh.drude {
				clearing *= omega
				if j > 0 && !s.shells[j-1].drude {
					clearing *= omega
				}
			}
			at.U, at.V = clearing*at.U, clearing*at.V
		}
	}
	overK := cx.Inv(coreK)
	wronskian := (at.U*omega*xi.D - at.V*xi.F) * overK
	return logTimesPower(wronskian, omega*overK, s.order) + complex(at.Exponent+xi.Exponent, 0)
}

// leaving is ξ at the surface.
func (s *sphere) leaving(omega complex128) riccati.Value {
	var xi riccati.Value
	xi.F, xi.D, xi.Exponent = riccati.Xi(s.order, cx.Scale(s.radius(), omega))
	return xi
}

// logTimesPower is log(a·bⁿ), by one logarithm if the power is too low to overflow.
func logTimesPower(a, b complex128, n int) complex128 {
	const lowPower = 8
	if n > lowPower {
		return cx.Log(a) + cx.Scale(float64(n), cx.Log(b))
	}
	for range n {
		a *= b
	}
	return cx.Log(a)
}

// Numerator is the denominator with the incoming wave ξ₂(z) = ξ(z*)* in place of the outgoing one.
func (s *sphere) Numerator(physics.Element) physics.Numerator {
	if len(s.shells) == 0 {
		return physics.Numerator{}
	}
	return physics.Numerator{Log: func(omega complex128) complex128 {
		incoming := s.leaving(cmplx.Conj(omega))
		incoming.F, incoming.D = cmplx.Conj(incoming.F), cmplx.Conj(incoming.D)
		return s.logWronskian(omega, incoming)
	}}
}
