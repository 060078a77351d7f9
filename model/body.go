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
	m := material.Material{Epsilon: l.epsilon()}
	for _, o := range l.Oscillators {
		m.Oscillators = append(m.Oscillators, o.inBaseUnits())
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
		drude := func(o, p Oscillator) bool { // A Drude term's neighbours must not be skewed.
			return (o.Resonance.Value == 0) == (p.Resonance.Value == 0) || o.Skew.Value == 0 && p.Skew.Value == 0
		}
		return slices.EqualFunc(a.Oscillators, b.Oscillators, drude) && a.times() == b.times() && a.span() == b.span()
	}
	if s.Geometry != to.Geometry || s.Order != to.Order || s.Polarization != to.Polarization ||
		s.gyrotropic() != to.gyrotropic() || !slices.EqualFunc(s.Layers, to.Layers, alike) ||
		!alike(s.substrate(), to.substrate()) {
		return nil, false
	}
	return func(t float64) (physics.Body, error) {
		between := to.clone()
		between.Angle, between.Ambient.Index = mix(s.Angle, to.Angle, t), mix(s.Ambient.Index, to.Ambient.Index, t)
		between.Substrate = Medium{Index: mix(s.behind(), to.behind(), t), K: mix(s.Substrate.K, to.Substrate.K, t)}
		if s.Substrate.matter != nil || to.Substrate.matter != nil {
			matter := s.substrate().toward(to.substrate(), t)
			between.Substrate.matter = &matter
		}
		for i, layer := range s.Layers {
			between.Layers[i] = layer.toward(to.Layers[i], t)
		}
		return between.Scatterer()
	}, true
}

func mix(a, b, t float64) float64 { return a + t*(b-a) }

// toward returns the layer, in base units, at a share t of the way to another with as many terms.
func (l Layer) toward(to Layer, t float64) Layer {
	to.Size = units.Quantity{Value: mix(l.Size.Length(), to.Size.Length(), t)}
	to.Gyration = mix(l.Gyration, to.Gyration, t)
	to.Constant, to.ByEpsilon = l.epsilon()+complex(t, 0)*(to.epsilon()-l.epsilon()), true
	to.Oscillators = slices.Clone(to.Oscillators)
	for j, from := range l.Oscillators {
		o := &to.Oscillators[j]
		o.Strength = mix(from.Strength, o.Strength, t)
		for _, key := range frequencyKeys {
			*o.part(key) = units.Quantity{Value: mix(from.part(key).Omega(), o.part(key).Omega(), t)}
		}
	}
	return to
}
