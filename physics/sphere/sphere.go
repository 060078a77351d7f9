// Package sphere is a layered sphere, in one order l and one polarization.
//
// Radii are multiplied, and indices divided, by the ambient's index, so that
// the formulas are those of a sphere in vacuum. In each layer
//
//	u″ + (k² − Λ/r²)u = 0,  k² = εω²,  Λ = l(l+1),
//
// and u and u′/p are continuous, with p = 1 (TE) or ε (TM). The electric field
// times r is e = u (TE) or (u′, √Λ u/r)/(ωε) (TM). Outside, u = ξ₂(ωr) + S ξ(ωr).
package sphere

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"qcmt/physics"
	"qcmt/physics/internal/drude"
	"qcmt/physics/material"
)

// Layer is the core or a shell, given by its outer radius.
type Layer struct {
	Radius   float64
	Material material.Material
}

// Config describes a sphere and the wave that meets it.
type Config struct {
	Layers       []Layer // core first
	Ambient      float64 // real index outside
	Order        int     // l ≥ 1
	Polarization physics.Polarization
	// SurfacePhase takes the channel's phase at the surface rather than at the
	// centre, which multiplies S by e^(2iωR).
	SurfacePhase bool
}

// shell is a layer in scaled units. The core has inner = 0.
type shell struct {
	inner, outer float64
	material     material.Material
	drude        bool
}

type sphere struct {
	order   int
	lambda  float64
	tm      bool
	ambient float64
	delay   float64
	all     []shell // as given, for the exact solution
	shells  []shell // merged and trimmed, for the modes
}

var (
	_ physics.Adaptable   = (*sphere)(nil)
	_ physics.Splittable  = (*sphere)(nil)
	_ physics.Factored    = (*sphere)(nil)
	_ physics.ScalarDrive = (*drive)(nil)
)

// New returns the sphere, or an error that says what is wrong with the Config.
func New(c Config) (physics.Scatterer, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	return build(c), nil
}

func (c *Config) check() error {
	if len(c.Layers) == 0 || c.Order < 1 || !(c.Ambient > 0) || math.IsInf(c.Ambient, 0) {
		return errors.New("a sphere needs a layer, an order of at least 1 and a positive ambient index")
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

// build makes the sphere of a Config that has been checked.
func build(c Config) *sphere {
	s := &sphere{order: c.Order, lambda: float64(c.Order * (c.Order + 1)), tm: c.Polarization == physics.TM,
		ambient: c.Ambient}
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

// Adapted needs only the Binding: a sphere has neither twin poles nor a branch cut.
func (s *sphere) Adapted(a physics.Adaptation) physics.Body {
	if a.Binding == 0 {
		return s
	}
	bound := *s
	bound.shells = slices.Clone(s.shells)
	for j := range bound.shells {
		sh := &bound.shells[j]
		sh.material = drude.Bound(sh.material, a.Binding)
		_, conductivity := sh.material.Static()
		sh.drude = conductivity != 0
	}
	return &bound
}

func (s *sphere) radius() float64 { return s.shells[len(s.shells)-1].outer }

func (s *sphere) Traits() physics.Traits {
	t := physics.Traits{Channels: 1, Direct: physics.Matrix{{1}}, Delay: [physics.MaxChannels]float64{s.delay}}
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

func (s *sphere) Families() []physics.Family { return []physics.Family{s} }

func (s *sphere) Shape() physics.Shape {
	shape := physics.Shape{Mirror: true, Radial: true}
	for _, sh := range s.shells {
		span := physics.Span{Thickness: sh.outer - sh.inner, Material: sh.material}
		span.Contrast = math.Hypot(real(sh.material.Epsilon)-1, imag(sh.material.Epsilon))
		if sh.inner == 0 {
			// In a dense core, TM modes lie near the zeros of ψ and TE modes near those of ψ′.
			span.Offset = float64(s.order-1) / 2
			if s.tm {
				span.Offset += 0.5
			}
		}
		shape.Spans = append(shape.Spans, span)
		shape.Mirror = shape.Mirror && imag(sh.material.Epsilon) == 0
	}
	return shape
}
