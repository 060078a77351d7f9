// Package stack is a planar stack on a substrate, lit at a fixed angle.
//
// With s = n_ambient sin θ, the fields along the interfaces obey
//
//	E′ = iωμ̂H,  H′ = iωε̂E,  (ε̂, μ̂) = (ε − s², 1) for TE and (ε, 1 − s²/ε) for TM.
//
// Channel 0 is the ambient (x < 0) and channel 1 the substrate, with phases
// taken at the two faces. Beyond the substrate's critical angle only channel 0
// exists. The background is the bare substrate: ambient up to the far face.
package stack

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/shoot"
	"qcmt/physics/material"
)

// Layer is one film. With Gyration g its permittivity is [[ε, ig], [−ig, ε]].
type Layer struct {
	Thickness float64
	Material  material.Material
	Gyration  float64
}

// Config describes a stack and the wave that meets it.
type Config struct {
	Layers             []Layer // from the ambient side
	Ambient, Substrate float64 // real indices
	Angle              float64 // degrees, in the ambient
	Polarization       physics.Polarization
	// FourChannels resolves both polarizations, as any gyration does: the channels
	// are then left x, right x, left y and right y. It needs normal incidence.
	FourChannels bool
}

// New returns the stack, or an error that says what is wrong with the Config.
func New(c Config) (physics.Scatterer, error) {
	positive := func(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
	if len(c.Layers) == 0 || !positive(c.Ambient) || !positive(c.Substrate) || !(math.Abs(c.Angle) < 90) {
		return nil, errors.New("a stack needs a layer, positive ambient and substrate indices, and an angle below 90°")
	}
	for i, layer := range c.Layers {
		if !positive(layer.Thickness) {
			return nil, fmt.Errorf("layer %d: the thickness must be positive", i+1)
		}
		if err := layer.Material.Check(); err != nil {
			return nil, fmt.Errorf("layer %d: %w", i+1, err)
		}
		c.FourChannels = c.FourChannels || layer.Gyration != 0
	}
	if !c.FourChannels {
		return newScalar(c, 0), nil
	}
	if c.Angle != 0 {
		return nil, errors.New("a gyrotropic stack needs normal incidence")
	}
	return newGyrotropic(c), nil
}

// film is a layer of a scalar problem.
type film struct {
	start, thickness float64
	material         material.Material
	constant         medium       // if it is not dispersive
	conductivity     float64      // of its Drude terms
	zeros            []complex128 // of ε, where μ̂ has poles
	kind             int          // its place among the stack's dispersive materials
	twin             int          // the first film of the same material and thickness
}

// scalar is a stack in one polarization.
type scalar struct {
	s2                 float64
	obliqueTM          bool
	ambient, substrate medium
	exit               shoot.State // (E, H) of the wave that leaves into the substrate
	channels           int
	all                []film     // as given, for the exact solution
	films              []film     // merged and trimmed, for the modes
	delay              [2]float64 // across the trimmed films at each end
	basis              physics.Basis
	materials          []material.Material // the dispersive ones, once each
	faintFace          bool                // an outer face is silent
	silent             []silentFace        // those faces, once the stack is Prepared
}

// newScalar builds the problem in which each layer has ε + handedness·g.
func newScalar(c Config, handedness float64) *scalar {
	sine := c.Ambient * math.Sin(c.Angle*math.Pi/180)
	s := &scalar{s2: sine * sine, obliqueTM: c.Polarization == physics.TM && sine != 0, channels: 1}
	s.ambient, s.substrate = s.medium(complex(c.Ambient*c.Ambient, 0)), s.medium(complex(c.Substrate*c.Substrate, 0))
	s.exit = shoot.State{U: 1, V: s.substrate.y}
	if s.obliqueTM && s.substrate.q == 0 {
		s.exit = shoot.State{V: 1}
	}
	if real(s.substrate.q) > 0 {
		s.channels = 2
	}
	start := 0.0
	for _, layer := range c.Layers {
		f := film{start: start, thickness: layer.Thickness, material: layer.Material.Reduced()}
		f.material.Epsilon += complex(handedness*layer.Gyration, 0)
		f.constant = s.medium(f.material.Epsilon)
		_, f.conductivity = f.material.Static()
		s.all, start = append(s.all, f), start+layer.Thickness
	}
	s.merge()
	s.trim()
	s.prepare()
	return s
}

// prepare works out what the modes need of the merged and trimmed films.
func (s *scalar) prepare() {
	s.materials = nil
	for j := range s.films {
		f := &s.films[j]
		same := func(m material.Material) bool {
			return m.Epsilon == f.material.Epsilon && slices.Equal(m.Oscillators, f.material.Oscillators)
		}
		f.twin = slices.IndexFunc(s.films, func(other film) bool {
			return other.thickness == f.thickness && same(other.material)
		})
		if !f.material.Dispersive() {
			if cx.Abs2(f.constant.q) <= 4*faintest*cx.Abs(f.material.Epsilon) {
				s.basis = physics.Critical
			}
			continue
		}
		f.kind = slices.IndexFunc(s.materials, same)
		if f.kind < 0 {
			f.kind, s.materials = len(s.materials), append(s.materials, f.material)
		}
		if s.obliqueTM {
			f.zeros = f.material.Zeros()
		}
	}
	s.faintFace = len(s.silentFaces()) > 0
}

func (s *scalar) merge() {
	for _, f := range s.all {
		if n := len(s.films); n > 0 && s.films[n-1].material.Matches(f.material) {
			s.films[n-1].thickness += f.thickness
		} else {
			s.films = append(s.films, f)
		}
	}
}

// trim drops outer films whose outer face does not reflect, since the modes are
// complete only between true interfaces. Such a film only delays its channel.
func (s *scalar) trim() {
	brewster := false
	invisible := func(f film, outside medium, port int) bool {
		same := f.material.Matches(material.Material{Epsilon: outside.permittivity})
		matched := !f.material.Dispersive() && real(outside.q) > 0 &&
			cx.Abs(f.constant.y-outside.y) <= 2*faintest*cx.Abs(outside.y)
		if same || matched {
			s.delay[port] += real(f.constant.q) * f.thickness
			brewster = brewster || !same
		}
		return same || matched
	}
	for len(s.films) > 0 && invisible(s.films[0], s.ambient, 0) {
		s.films = s.films[1:]
	}
	for n := len(s.films); n > 0 && invisible(s.films[n-1], s.substrate, 1); n-- {
		s.films = s.films[:n-1]
	}
	switch {
	case len(s.films) > 0:
	case brewster:
		s.basis = physics.Brewster
	default:
		s.basis = physics.Transparent
	}
}

// extent returns where the films begin and end.
func extent(films []film) (from, to float64) {
	if len(films) == 0 {
		return 0, 0
	}
	last := films[len(films)-1]
	return films[0].start, last.start + last.thickness
}

// fresnel returns the bare substrate's reflection and power-normalised transmission.
func (s *scalar) fresnel() (r, t complex128) {
	incoming := s.ambient.y*s.exit.U + s.exit.V
	r = (s.ambient.y*s.exit.U - s.exit.V) / incoming
	if s.channels == 2 {
		t = 2 * cx.Sqrt(s.ambient.y*s.substrate.y) / incoming
	}
	return r, t
}

// traits places the reference planes where the background is constant: at the
// far face, or midway if there is no substrate.
func (s *scalar) traits(films []film, delay [2]float64) physics.Traits {
	t := physics.Traits{Channels: s.channels, Basis: s.basis}
	t.From, t.To = extent(films)
	r, through := s.fresnel()
	t.Direct[0][0] = r
	crossing := real(s.ambient.q) * (t.To - t.From)
	t.Delay[0], t.Delay[1] = delay[0]+crossing, delay[1]
	if s.channels == 2 {
		t.Direct[0][1], t.Direct[1][0], t.Direct[1][1] = through, through, -r
	}
	if r == 0 {
		t.Delay[0], t.Delay[1] = delay[0]+crossing/2, delay[1]+crossing/2
	}
	t.Causal = imag(s.substrate.q) == 0 && !slices.ContainsFunc(s.films, func(f film) bool {
		return imag(f.constant.q) != 0
	})
	return t
}

func (s *scalar) Traits() physics.Traits { return s.traits(s.films, s.delay) }

func (s *scalar) Families() []physics.Family { return []physics.Family{s} }

func (s *scalar) Shape() physics.Shape {
	shape := physics.Shape{Mirror: imag(s.substrate.q) == 0}
	for _, f := range s.films {
		normal := f.material
		normal.Epsilon -= complex(s.s2, 0)
		contrast := cx.Abs(f.constant.eps-s.ambient.eps)*cx.Abs(s.ambient.z) +
			cx.Abs(f.constant.mu-s.ambient.mu)*cx.Abs(s.ambient.y)
		shape.Spans = append(shape.Spans, physics.Span{Thickness: f.thickness, Material: normal, Contrast: contrast})
		shape.Mirror = shape.Mirror && imag(normal.Epsilon) == 0
	}
	return shape
}
