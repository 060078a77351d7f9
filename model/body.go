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
	if s.Geometry != to.Geometry || len(s.Layers) != len(to.Layers) {
		return nil, false
	}
	for p := range to.places(func(k *key) bool { return k.smooth != nil }) {
		if p.exists() && !p.key.smooth(p.in(&s), p) {
			return nil, false
		}
	}
	blends := func(k *key) bool { return k.blend != nil && s.Geometry.has(k) }
	return func(t float64) (physics.Body, error) {
		between := to.clone()
		for p := range between.places(blends) {
			p.key.blend(p, p.in(&s), p.in(&to), t)
		}
		return between.Scatterer()
	}, true
}

// alike reports whether one material can change smoothly into another, term by term.
func (l *Layer) alike(other *Layer) bool {
	return slices.EqualFunc(l.Oscillators, other.Oscillators, func(a, b Oscillator) bool {
		// A Drude term can turn into one with a resonance only if neither is skewed.
		return (a.Resonance.Value == 0) == (b.Resonance.Value == 0) || a.Skew.Value == 0 && b.Skew.Value == 0
	})
}

// blend gives the layer the material, in base units, at a share t of the way between two that are alike.
func (l *Layer) blend(from, to *Layer, t float64) {
	between := func(a, b units.Quantity) units.Quantity { return units.Quantity{Value: mix(a.Omega(), b.Omega(), t)} }
	l.Constant, l.ByEpsilon, l.Oscillators = from.epsilon()+complex(t, 0)*(to.epsilon()-from.epsilon()), true, nil
	for j, a := range from.Oscillators {
		b := to.Oscillators[j]
		l.Oscillators = append(l.Oscillators, Oscillator{between(a.Plasma, b.Plasma), between(a.Resonance, b.Resonance),
			between(a.Damping, b.Damping), between(a.Skew, b.Skew), mix(a.Strength, b.Strength, t)})
	}
}
