package stack

import (
	"qcmt/internal/cx"
	"qcmt/physics"
)

// faintest is the reflection below which a face counts as none, as in material.Matches.
const faintest = 2.5e-8

// farReflection is the Fresnel coefficient of a channel's face at infinite frequency, seen from outside.
func (s *scalar) farReflection(channel int) complex128 {
	f, outside := &s.films[0], &s.ambient
	if channel == 1 {
		f, outside = &s.films[len(s.films)-1], &s.substrate
	}
	if f.constant.q == 0 && s.obliqueTM {
		return -1 // The film's admittance is infinite.
	}
	return (outside.y - f.constant.y) / (outside.y + f.constant.y)
}

// LimitBackground is (r + 1/r)/2 in reflection, where r is the face's own at infinite frequency, and 0 in transmission.
func (s *scalar) LimitBackground(el physics.Element) (constant complex128, delay float64, exists bool) {
	switch {
	case s.standIn != nil || s.buried > 0 && el.Out == 1:
		return 0, 0, false // S has a branch cut, or grows along the real axis.
	case el.In >= s.inputs && s.oneWay:
		return 0, 0, true
	case len(s.films) == 0:
		t := s.Traits()
		return el.Of(t.Direct), t.Delay[el.Out] + t.Delay[el.In], true
	}
	r := s.farReflection(el.In)
	if min(cx.Abs(r), cx.Abs(s.farReflection(el.Out))) <= faintest {
		return 0, 0, false
	}
	if el.Out != el.In {
		return 0, 0, true
	}
	return (r + 1/r) / 2, 2 * s.delay[el.In], true
}

// LimitBackground combines the two hands', if they have been trimmed alike.
func (g *gyrotropic) LimitBackground(el physics.Element) (constant complex128, delay float64, exists bool) {
	port := physics.Element{Out: el.Out % 2, In: el.In % 2}
	var plus, minus physics.Matrix
	var otherDelay float64
	var otherExists bool
	plus[port.Out][port.In], delay, exists = g[0].LimitBackground(port)
	minus[port.Out][port.In], otherDelay, otherExists = g[1].LimitBackground(port)
	return el.Of(combined(plus, minus)), delay, exists && otherExists && delay == otherDelay
}
