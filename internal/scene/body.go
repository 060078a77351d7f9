package scene

import (
	"slices"

	"qcmt/internal/units"
	"qcmt/physics"
	"qcmt/physics/material"
	"qcmt/physics/sphere"
	"qcmt/physics/stack"
)

// Material returns the layer's permittivity, in base units.
func (l Layer) Material() material.Material {
	m := material.Material{Epsilon: l.Epsilon()}
	for _, o := range l.Oscillators {
		m.Oscillators = append(m.Oscillators, material.Oscillator{Plasma: o.Plasma.Omega(), Resonance: o.Resonance.Omega(), Damping: o.Damping.Omega()})
	}
	return m
}

// SphereConfig describes a scene whose geometry is Sphere.
func (s Scene) SphereConfig() sphere.Config {
	c := sphere.Config{Ambient: s.Ambient.Index, Order: s.Order, Polarization: s.Polarization, SurfacePhase: s.SurfacePhase}
	for _, layer := range s.Layers {
		c.Layers = append(c.Layers, sphere.Layer{Radius: layer.Size.Length(), Material: layer.Material()})
	}
	return c
}

// Scatterer returns the scene's body, in base units.
func (s Scene) Scatterer() (physics.Scatterer, error) {
	if s.Geometry == Sphere {
		return sphere.New(s.SphereConfig())
	}
	c := stack.Config{Ambient: s.Ambient.Index, Substrate: s.behind(), Angle: s.Angle, Polarization: s.Polarization, FourChannels: s.Gyrotropic()}
	for _, layer := range s.Layers {
		c.Layers = append(c.Layers, stack.Layer{Thickness: layer.Size.Length(), Material: layer.Material(), Gyration: layer.Gyration})
	}
	return stack.New(c)
}

// Options returns what the scene asks of its expansion.
func (s Scene) Options() physics.Options {
	low, high := s.Range()
	return physics.Options{Low: low, High: high, Tolerance: s.Tolerance, Modes: s.Modes}
}

// Path returns the bodies on the straight way to another scene. There is none
// if the two differ in something that cannot change smoothly, such as the order.
func (s Scene) Path(to Scene) (physics.Path, bool) {
	alike := func(a, b Layer) bool { return len(a.Oscillators) == len(b.Oscillators) }
	if s.Geometry != to.Geometry || s.Order != to.Order || s.Polarization != to.Polarization ||
		s.Gyrotropic() != to.Gyrotropic() || !slices.EqualFunc(s.Layers, to.Layers, alike) {
		return nil, false
	}
	return func(t float64) (physics.Body, error) {
		mix := func(a, b float64) float64 { return a + t*(b-a) }
		frequency := func(a, b units.Quantity) units.Quantity { return units.Quantity{Value: mix(a.Omega(), b.Omega())} }
		between := to.clone()
		between.Angle = mix(s.Angle, to.Angle)
		between.Ambient.Index, between.Substrate.Index = mix(s.Ambient.Index, to.Ambient.Index), mix(s.behind(), to.behind())
		for i, a := range s.Layers {
			b := &between.Layers[i]
			b.Size, b.Gyration = units.Quantity{Value: mix(a.Size.Length(), b.Size.Length())}, mix(a.Gyration, b.Gyration)
			b.Constant, b.ByEpsilon = a.Epsilon()+complex(t, 0)*(b.Epsilon()-a.Epsilon()), true
			for j, o := range a.Oscillators {
				p := &b.Oscillators[j]
				*p = Oscillator{frequency(o.Plasma, p.Plasma), frequency(o.Resonance, p.Resonance), frequency(o.Damping, p.Damping)}
			}
		}
		return between.Scatterer()
	}, true
}
