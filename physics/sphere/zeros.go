package sphere

import (
	"math/cmplx"

	"qcmt/physics"
	"qcmt/physics/internal/numerator"
)

// Numerator is the denominator with the incoming wave ξ₂(z) = ξ(z*)* in place of the outgoing one.
func (s *sphere) Numerator(physics.Element) numerator.Numerator {
	if len(s.shells) == 0 {
		return numerator.Numerator{}
	}
	return numerator.Numerator{Log: func(omega complex128) complex128 {
		incoming := s.leaving(cmplx.Conj(omega))
		incoming.F, incoming.D = cmplx.Conj(incoming.F), cmplx.Conj(incoming.D)
		return s.logWronskian(omega, incoming)
	}}
}
