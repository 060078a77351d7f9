package round

import (
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/shoot"
)

// medium is a layer at one frequency. Either sign of k gives the same field;
// with Im k ≥ 0, ψ and ξ never grow in the same direction.
type medium struct {
	eps, k, p complex128
	y         complex128 // v over the slope of a bessel.Value: k/p in a sphere, and 1/p in a cylinder
}

// epsilon is ε(ω), kept off the 0 of an undamped metal, where the formulas are 0/0.
func (sh *shell) epsilon(omega complex128) complex128 {
	const roundsAway = 1e-20
	if eps := sh.material.At(omega); eps != 0 {
		return eps
	}
	return roundsAway
}

// wavenumber is the root k of εω² with Im k ≥ 0.
func wavenumber(eps, omega complex128) complex128 {
	k := cx.Sqrt(eps) * omega
	if imag(k) < 0 {
		return -k
	}
	return k
}

// gauge is ρu′ over the slope of a bessel.Value, for u = f(kr).
func (s *Body) gauge(k complex128) complex128 {
	if s.kind == bessel.Cylindrical {
		return 1
	}
	return k
}

func (s *Body) newMedium(eps, omega complex128, tm bool) medium {
	k := wavenumber(eps, omega)
	m := medium{eps: eps, k: k, p: 1, y: s.gauge(k)}
	if tm {
		m.p, m.y = eps, m.y*cx.Inv(eps)
	}
	return m
}

func (s *Body) medium(sh *shell, omega complex128) medium {
	return s.newMedium(sh.epsilon(omega), omega, s.tm)
}

func (s *Body) vacuum(omega complex128) medium {
	return medium{eps: 1, k: omega, p: 1, y: s.gauge(omega)}
}

func (s *Body) waves(m medium, r float64) bessel.Pair {
	return s.kind.At(s.order, cx.Scale(r, m.k))
}

// state is (u, v) for u = f(kr).
func (m medium) state(f bessel.Value) shoot.State {
	return shoot.State{U: f.F, V: m.y * f.D, Exponent: f.Exponent}
}

// amplitude is a number to be multiplied by e^exponent.
type amplitude struct {
	value    complex128
	exponent float64
}

// split writes a state as aψ + bξ, using their Wronskian.
func (m medium) split(at shoot.State, w bessel.Pair) (a, b amplitude) {
	slope := at.V * cx.Inv(m.y)
	return amplitude{cx.I(slope*w.Xi.F - at.U*w.Xi.D), at.Exponent + w.Xi.Exponent},
		amplitude{cx.I(at.U*w.Psi.D - slope*w.Psi.F), at.Exponent + w.Psi.Exponent}
}

// combine is the state of aψ + bξ.
func (m medium) combine(a, b amplitude, w bessel.Pair) shoot.State {
	weightA, weightB, exponent := bessel.Weights(a.exponent+w.Psi.Exponent, b.exponent+w.Xi.Exponent)
	psi, xi := cx.Scale(weightA, a.value), cx.Scale(weightB, b.value)
	return m.state(bessel.Value{F: psi*w.Psi.F + xi*w.Xi.F, D: psi*w.Psi.D + xi*w.Xi.D, Exponent: exponent}).Tamed()
}

// cross carries a state from the radius of one pair of waves to that of another.
func (m medium) cross(at shoot.State, from, to bessel.Pair) shoot.State {
	a, b := m.split(at, from)
	return m.combine(a, b, to)
}

// outward carries the solution that is regular at the centre from the inside of sh to its outside,
// and returns the layer's ε and k. It works in place, since copying the state would take much of its time.
func (s *Body) outward(at *shoot.State, sh *shell, omega complex128) (eps, k complex128) {
	if sh.inner > 0 {
		m := s.medium(sh, omega)
		*at = m.cross(at.Tamed(), s.waves(m, sh.inner), s.waves(m, sh.outer))
		return m.eps, m.k
	}
	eps = sh.epsilon(omega)
	k = wavenumber(eps, omega)
	u, slope, exponent := s.kind.Psi(s.order, cx.Scale(sh.outer, k))
	at.U, at.V, at.Exponent = u, s.gauge(k)*slope, exponent
	if s.tm {
		at.V *= cx.Inv(eps)
	}
	return eps, k
}

// LogDenominator vanishes where Eq. 13 has a solution. It is the Wronskian of the regular solution with the outgoing
// wave, cleared of everything that is not a mode: ψ(kr) ~ k^(l+1) or k^m in the core,
// ξ(ωR) ~ ω^(−order), and for TM each layer's 1/ε and a conductor's ε ~ 1/ω.
func (s *Body) LogDenominator(omega complex128) complex128 {
	if s.standIn != nil {
		xi, _ := s.standIn.wave(cx.Scale(s.radius(), omega))
		return s.logWronskian(omega, xi, 1)
	}
	return s.logWronskian(omega, s.leaving(omega), omega)
}

// logWronskian takes the wave outside, at the surface, and the factor whose power of the order clears it.
func (s *Body) logWronskian(omega complex128, xi bessel.Value, factor complex128) complex128 {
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
	wronskian := (at.U*s.gauge(omega)*xi.D - at.V*xi.F) * s.gauge(overK)
	return logTimesPower(wronskian, factor*overK, s.order) + complex(at.Exponent+xi.Exponent, 0)
}

// leaving is ξ at the surface.
func (s *Body) leaving(omega complex128) bessel.Value {
	var xi bessel.Value
	xi.F, xi.D, xi.Exponent = s.kind.Xi(s.order, cx.Scale(s.radius(), omega))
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
func (s *Body) Numerator(physics.Element) physics.Numerator {
	if len(s.shells) == 0 {
		return physics.Numerator{}
	}
	return physics.Numerator{Log: func(omega complex128) complex128 {
		incoming := s.leaving(cmplx.Conj(omega))
		incoming.F, incoming.D = cmplx.Conj(incoming.F), cmplx.Conj(incoming.D)
		return s.logWronskian(omega, incoming, omega)
	}}
}
