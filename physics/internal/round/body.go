// Package round is a layered sphere or cylinder, in one order and one polarization.
//
// Radii are multiplied, and indices divided, by the ambient's index, so that
// the formulas are those of a body in vacuum. In each layer
//
//	(ρu′)′/ρ + (k² − Λ/r²)u = 0,  k² = εω²,
//
// where ρ = 1 and Λ = l(l+1) in a sphere, and ρ = r and Λ = m² in a cylinder. Integrals take the measure ρ dr.
// Both u and v = ρu′/p are continuous, with p = 1 (TE) or ε (TM). The electric field is e = u (TE) or
// (u′, √Λ u/r)/(ωε) (TM), and in a sphere e/r. Outside, u is a multiple of ξ₂(ωr) + S ξ(ωr).
package round

import (
	"fmt"
	"math"
	"slices"

	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/drude"
	"qcmt/physics/material"
)

// Layer is the core or a shell, given by its outer radius.
type Layer struct {
	Radius   float64
	Material material.Material
}

// FewLayers is so many that room for them costs nothing on the stack.
const FewLayers = 4

// Layers appends another package's layers to room.
func Layers[L ~struct {
	Radius   float64
	Material material.Material
}](room []Layer, layers []L) []Layer {
	for i := range layers {
		room = append(room, Layer(layers[i]))
	}
	return room
}

// Config describes a body and the wave that meets it, as sphere.Config and cylinder.Config do.
type Config struct {
	Kind         bessel.Kind
	Layers       []Layer
	Ambient      float64
	Order        int
	Polarization physics.Polarization
	SurfacePhase bool
}

// shell is a layer in scaled units. The core has inner = 0.
type shell struct {
	inner, outer float64
	material     material.Material
	drude        bool
}

// Body is a physics.Scatterer. A cylinder's outgoing wave has a branch cut, so its modes need WithStandIn.
type Body struct {
	kind    bessel.Kind
	order   int
	lambda  float64
	tm      bool
	ambient float64
	delay   float64
	all     []shell  // as given, for the exact solution
	shells  []shell  // merged and trimmed, for the modes
	standIn *StandIn // nil if the modes take the true outgoing wave
}

var (
	_ physics.Splittable  = (*Body)(nil)
	_ physics.Surrounded  = (*Body)(nil)
	_ physics.Factored    = (*Body)(nil)
	_ physics.ScalarDrive = (*drive)(nil)
)

// New returns the body, or an error that says what is wrong with the Config.
func New(c Config) (*Body, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	return build(c), nil
}

func (c *Config) check() error {
	if len(c.Layers) == 0 || c.Order < c.Kind.Lowest() || !(c.Ambient > 0) || math.IsInf(c.Ambient, 0) {
		name := [...]string{bessel.Cylindrical: "cylinder", bessel.Spherical: "sphere"}[c.Kind]
		return fmt.Errorf("a %s needs a layer, an order of at least %d and a positive ambient index", name,
			c.Kind.Lowest())
	}
	inner := 0.0
	for i, layer := range c.Layers {
		outer := layer.Radius * c.Ambient
		if !(outer > inner) || math.IsInf(outer, 0) {
			return fmt.Errorf("layer %d: radii must be positive and increase outward", i+1)
		}
		if err := layer.Material.Check(); err != nil {
			return fmt.Errorf("layer %d: %w", i+1, err)
		}
		inner = outer
	}
	return nil
}

// build makes the body of a Config that has been checked.
func build(c Config) *Body {
	s := &Body{kind: c.Kind, order: c.Order, tm: c.Polarization == physics.TM, ambient: c.Ambient}
	s.lambda = float64(s.order * s.falling())
	inner := 0.0
	for _, layer := range c.Layers {
		outer := layer.Radius * c.Ambient
		m := relative(layer.Material, c.Ambient)
		_, conductivity := m.Static()
		s.all, inner = append(s.all, shell{inner, outer, m, conductivity != 0}), outer
	}
	if c.SurfacePhase {
		s.delay = inner
	}
	s.shells = simplified(s.all)
	return s
}

func relative(m material.Material, ambient float64) material.Material {
	m = m.Reduced()
	m.Epsilon /= complex(ambient*ambient, 0)
	for i := range m.Oscillators {
		o := &m.Oscillators[i]
		o.Plasma, o.Strength, o.Skew = o.Plasma/ambient, o.Strength/(ambient*ambient), o.Skew/(ambient*ambient)
	}
	return m
}

// simplified joins equal neighbours and drops an outer layer that matches the
// ambient: the modes are complete only inside the last true interface.
func simplified(all []shell) []shell {
	var shells []shell
	for _, sh := range all {
		if n := len(shells); n > 0 && shells[n-1].material.Matches(sh.material) {
			shells[n-1].outer = sh.outer
		} else {
			shells = append(shells, sh)
		}
	}
	if n := len(shells); shells[n-1].material.Matches(material.Index(1)) {
		return shells[:n-1]
	}
	return shells
}

// Bound returns the body with the Binding of a physics.Adaptation.
func (s *Body) Bound(binding float64) *Body {
	if binding == 0 {
		return s
	}
	bound := *s
	bound.shells = slices.Clone(s.shells)
	for j := range bound.shells {
		sh := &bound.shells[j]
		sh.material = drude.Bound(sh.material, binding)
		_, conductivity := sh.material.Static()
		sh.drude = conductivity != 0
	}
	return &bound
}

func (s *Body) radius() float64 { return s.shells[len(s.shells)-1].outer }

// falling is the power of 1/r in the static potential that falls off outward. The one that rises goes as r^order.
func (s *Body) falling() int { return s.order + int(s.kind) }

// girth is r/ρ: r in a sphere, and 1 in a cylinder.
func (s *Body) girth(r float64) float64 {
	if s.kind == bessel.Cylindrical {
		return 1
	}
	return r
}

// Traits implements physics.Body.
func (s *Body) Traits() physics.Traits {
	t := physics.Traits{Channels: 1, Direct: physics.Matrix{{1}}, Delay: [physics.MaxChannels]float64{s.delay}}
	t.Branched = s.kind == bessel.Cylindrical && len(s.shells) > 0
	t.Causal = !slices.ContainsFunc(s.shells, func(sh shell) bool {
		return imag(sh.material.Epsilon) != 0 || real(sh.material.Epsilon) < 0
	})
	if len(s.shells) == 0 {
		t.Basis = physics.Transparent
	} else {
		t.To, t.Lead = s.radius()/s.ambient, 2*max(s.radius()-s.delay, 0)
	}
	return t
}

// Families implements physics.Body.
func (s *Body) Families() []physics.Family { return []physics.Family{s} }

// Shape implements physics.Family.
func (s *Body) Shape() physics.Shape {
	shape := physics.Shape{Mirror: true, Radial: true}
	for _, sh := range s.shells {
		span := physics.Span{Thickness: sh.outer - sh.inner, Material: sh.material}
		span.Contrast = math.Hypot(real(sh.material.Epsilon)-1, imag(sh.material.Epsilon))
		if sh.inner == 0 {
			// In a dense core, TM modes lie near the zeros of ψ and TE modes near those of ψ′.
			span.Offset = float64(s.order+s.falling()-3) / 4
			if s.tm {
				span.Offset += 0.5
			}
		}
		shape.Spans = append(shape.Spans, span)
		shape.Mirror = shape.Mirror && imag(sh.material.Epsilon) == 0
	}
	if s.standIn != nil {
		shape.Cut, shape.Misfit = s.cut(), s.standIn.Misfit*s.standIn.Exposure
	}
	return shape
}
