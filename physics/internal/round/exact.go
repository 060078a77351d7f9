package round

import (
	"math"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/shoot"
)

// mie returns the Mie coefficient a (TM) or b (TE), which is (1 − S)/2,
// from the state at the surface and the waves just outside it.
func (s *Body) mie(at *shoot.State, omega complex128, w *bessel.Pair) complex128 {
	u := s.gauge(omega) * at.U
	coefficient := (at.V*w.Psi.F - u*w.Psi.D) * cx.Inv(at.V*w.Xi.F-u*w.Xi.D)
	if w.Psi.Exponent == w.Xi.Exponent {
		return coefficient
	}
	return cx.Scale(math.Exp(w.Psi.Exponent-w.Xi.Exponent), coefficient)
}

// portPhase is e^(iωR) with the phase at the surface, and otherwise 1.
func (s *Body) portPhase(omega complex128) complex128 {
	if s.delay == 0 {
		return 1
	}
	return cx.Exp(cx.Scale(s.delay, cx.I(omega)))
}

// Exact implements physics.Yardstick.
func (s *Body) Exact(omega complex128) (m physics.Matrix) {
	var at shoot.State
	for j := range s.all {
		s.outward(&at, &s.all[j], omega)
	}
	phase := s.portPhase(omega)
	outside := s.kind.At(s.order, cx.Scale(s.all[len(s.all)-1].outer, omega))
	m[0][0] = phase * phase * (1 - 2*s.mie(&at, omega, &outside))
	return m
}

// ExactField implements physics.Yardstick.
func (s *Body) ExactField(omega complex128, _ int, positions []float64) []physics.Field {
	states := s.regular(omega)
	surface := states[len(states)-1]
	regular, outgoing := s.vacuum(omega).split(surface, s.waves(s.vacuum(omega), s.all[len(s.all)-1].outer))
	factor := incidentAmplitude * s.portPhase(omega) * s.unitWave(omega) / regular.value
	for j := range states {
		states[j] = states[j].Times(factor, -regular.exponent)
	}
	outgoing = amplitude{factor * outgoing.value, outgoing.exponent - regular.exponent}
	return s.profile(s.all, omega, states, amplitude{value: factor * regular.value}, outgoing, positions)
}

// regular returns, at each interface, the solution that is finite at the centre.
func (s *Body) regular(omega complex128) []shoot.State {
	states := make([]shoot.State, len(s.all))
	var at shoot.State
	for j := range s.all {
		s.outward(&at, &s.all[j], omega)
		states[j] = at.Tamed()
	}
	return states
}

// profile evaluates a solution, given at the interfaces and as aψ + bξ outside.
// In a layer, each wave's amplitude is read where that wave is strongest.
func (s *Body) profile(
	shells []shell, omega complex128, states []shoot.State, outsideA, outsideB amplitude, positions []float64,
) []physics.Field {
	fields := make([]physics.Field, len(positions))
	i := 0
	for j := 0; j <= len(shells); j++ {
		m, a, b, end := s.vacuum(omega), outsideA, outsideB, math.Inf(1)
		if j < len(shells) {
			m, end = s.medium(&shells[j], omega), shells[j].outer
			a, _ = m.split(states[j], s.waves(m, end))
			b = amplitude{exponent: math.Inf(-1)}
			if j > 0 {
				_, b = m.split(states[j-1], s.waves(m, shells[j].inner))
			}
		}
		for ; i < len(positions) && positions[i]*s.ambient <= end; i++ {
			r := s.scaled(positions[i])
			fields[i] = s.electric(m.combine(a, b, s.waves(m, r)).Times(1, 0), m, omega, r)
		}
	}
	return fields
}

// scaled turns a position into a radius, kept off the centre itself.
func (s *Body) scaled(position float64) float64 {
	return max(position*s.ambient, 1e-9*s.all[0].outer)
}

// electric returns the electric field of a state at a radius.
func (s *Body) electric(at shoot.State, m medium, omega complex128, r float64) physics.Field {
	if !s.tm {
		return physics.Field{Along: cx.Scale(1/s.girth(r), at.U)}
	}
	return physics.Field{
		Along:  cx.Scale(1/r, at.V*cx.Inv(omega)),
		Across: cx.Scale(math.Sqrt(s.lambda)/(r*s.girth(r)), at.U*cx.Inv(omega*m.eps)),
	}
}
