package model

import (
	"errors"
	"slices"

	"qcmt/model/units"
	"qcmt/physics"
	"qcmt/physics/material"
)

// Material returns the layer's permittivity, in base units.
func (l Layer) Material() material.Material {
	m := material.Material{Epsilon: l.Epsilon()}
	for _, o := range l.Oscillators {
		m.Oscillators = append(m.Oscillators,
			material.Oscillator{Plasma: o.Plasma.Omega(), Resonance: o.Resonance.Omega(), Damping: o.Damping.Omega()})
	}
	return m
}

// Scatterer returns the scene's body, in base units.
func (s Scene) Scatterer() (physics.Scatterer, error) {
	if s.Geometry.rules == nil {
		return nil, errUnopened
	}
	return s.Geometry.rules.body(s)
}

var errUnopened = errors.New("the scene has no geometry; start from Open or Parse")

// Options returns what the scene asks of its expansion.
func (s Scene) Options() physics.Options {
	low, high := s.Range()
	return physics.Options{Low: low, High: high, Tolerance: s.Tolerance, Modes: s.Modes}
}

// Path returns the bodies on the straight way to another scene. There is none
// if the two differ in something that cannot change smoothly, such as the order.
func (s Scene) Path(to Scene) (physics.Path, bool) {
	alike := func(a, b Layer) bool {
		return len(a.Oscillators) == len(b.Oscillators) && a.times() == b.times() && a.span() == b.span()
	}
	if s.Geometry != to.Geometry || s.Order != to.Order || s.Polarization != to.Polarization ||
		s.gyrotropic() != to.gyrotropic() || !slices.EqualFunc(s.Layers, to.Layers, alike) {
		return nil, false
	}
	return func(t float64) (physics.Body, error) {
		mix := func(a, b float64) float64 { return a + t*(b-a) }
		frequency := func(a, b units.Quantity) units.Quantity {
			return units.Quantity{Value: mix(a.Omega(), b.Omega())}
		}
		between := to.clone()
		between.Angle = mix(s.Angle, to.Angle)
		between.Ambient.Index, between.Substrate.Index = mix(s.Ambient.Index, to.Ambient.Index),
			mix(s.behind(), to.behind())
		for i, a := range s.Layers {
			b := &between.Layers[i]
			b.Size, b.Gyration = units.Quantity{Value: mix(a.Size.Length(), b.Size.Length())},
				mix(a.Gyration, b.Gyration)
			b.Constant, b.ByEpsilon = a.Epsilon()+complex(t, 0)*(b.Epsilon()-a.Epsilon()), true
			for j, o := range a.Oscillators {
				p := &b.Oscillators[j]
				*p = Oscillator{frequency(o.Plasma, p.Plasma), frequency(o.Resonance, p.Resonance),
					frequency(o.Damping, p.Damping)}
			}
		}
		return between.Scatterer()
	}, true
}
