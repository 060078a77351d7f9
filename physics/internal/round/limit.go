package round

import (
	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/material"
)

// LimitBackground is (ε + 1)/(ε − 1) times ±(−1)^(l+1) for a sphere, and ±i(−1)^m for a cylinder,
// with the outer layer's ε at infinite frequency and + for TM, if the phase is taken at that layer's surface.
func (s *Body) LimitBackground(physics.Element) (constant complex128, delay float64, exists bool) {
	eps := s.shells[len(s.shells)-1].material.Epsilon
	if material.Index(1).Matches(material.Material{Epsilon: eps}) {
		return 0, 0, false
	}
	constant = (eps + 1) / (eps - 1)
	if s.kind == bessel.Cylindrical {
		constant = -cx.I(constant)
	}
	if s.tm == (s.order%2 == 0) {
		constant = -constant
	}
	return constant, 2 * (s.delay - s.radius()), true
}
