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
	"math/cmplx"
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
	Layers             []Layer // from the ambient side; none is a bare interface
	Ambient, Substrate float64 // real indices
	Angle              float64 // degrees, in the ambient
	Polarization       physics.Polarization
	// FourChannels resolves both polarizations, as any gyration does: the channels
	// are then left x, right x, left y and right y. It needs normal incidence.
	FourChannels bool
	// Behind, if not nil, is the substrate in place of Substrate. If it absorbs or disperses, no wave
	// comes from it (see Traits.OneWay), and |S₂₁|² is the power that enters it.
	Behind *material.Material
	// Low and High are the window over which the modes see a dispersive substrate as it is.
	Low, High float64
}

// New returns the stack, or an error that says what is wrong with the Config.
func New(c Config) (physics.Scatterer, error) {
	positive := func(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
	if !positive(c.Ambient) || c.Behind == nil && !positive(c.Substrate) || !(math.Abs(c.Angle) < 90) {
		return nil, errors.New("a stack needs positive ambient and substrate indices, and an angle below 90°")
	}
	if err := c.checkBehind(); err != nil {
		return nil, fmt.Errorf("substrate: %w", err)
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
	original         int          // the first film of the same material and thickness, but for any detuning
}

// scalar is a stack in one polarization.
type scalar struct {
	s2                 float64
	obliqueTM          bool
	ambient, substrate medium
	exit               shoot.State // (E, H) of the wave that leaves into the substrate
	channels, inputs   int
	oneWay             bool
	behind             material.Material // the substrate's
	low, high          float64           // the window of its stand-in
	standIn            func() *standIn   // of a dispersive substrate or a cover, or nil
	covers             [2]cover          // at the front and the back, if the stack has been adapted to have them
	frontStandIn       *standIn          // of the first
	buried             float64           // the thickness of the trimmed films of a one-way substrate's material
	all                []film            // as given, for the exact solution
	films              []film            // merged and trimmed, for the modes
	repeats            [][]int           // the sets of those that are alike
	delay              [2]float64        // across the trimmed films at each end
	basis              physics.Basis
	materials          []material.Material // the dispersive ones, once each
	faintFace          bool                // an outer face is silent
	silent             []silentFace        // those faces, once the stack is adapted
}

var (
	_, _ physics.Adaptable   = (*scalar)(nil), (*gyrotropic)(nil)
	_, _ physics.Splittable  = (*scalar)(nil), (*gyrotropic)(nil)
	_, _ physics.Factored    = (*scalar)(nil), (*gyrotropic)(nil)
	_, _ physics.Fitted      = (*scalar)(nil), circularFamily{}
	_, _ physics.Approximate = (*mode)(nil), (*circularMode)(nil)
)

// newScalar builds the problem in which each layer has ε + handedness·g.
func newScalar(c Config, handedness float64) *scalar {
	sine := c.Ambient * math.Sin(c.Angle*math.Pi/180)
	s := &scalar{s2: sine * sine, obliqueTM: c.Polarization == physics.TM && sine != 0}
	s.ambient = s.medium(complex(c.Ambient*c.Ambient, 0))
	s.setSubstrate(c.behind(), c.Low, c.High)
	start := 0.0
	for _, layer := range c.Layers {
		f := film{start: start, thickness: layer.Thickness, material: layer.Material.Reduced()}
		f.material.Epsilon += complex(handedness*layer.Gyration, 0)
		f.constant = s.medium(f.material.Epsilon)
		s.all, start = append(s.all, f), start+layer.Thickness
	}
	markRepeats(s.all)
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
		_, f.conductivity = f.material.Static()
		same := func(m material.Material) bool {
			return m.Epsilon == f.material.Epsilon && slices.Equal(m.Oscillators, f.material.Oscillators)
		}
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
	s.repeats = markRepeats(s.films)
	// A dispersive substrate's face has to wait for its stand-in.
	s.faintFace = s.standIn != nil || s.frontStandIn != nil || len(s.silentFaces()) > 0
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
		if port == 1 && s.oneWay {
			same := f.material.Matches(s.behind)
			if same {
				s.buried += f.thickness
			}
			return same
		}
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

// traits places the reference planes where the background is constant: at the
// far face, or midway if there is no substrate.
func (s *scalar) traits(films []film, delay [2]float64, buried float64) physics.Traits {
	t := physics.Traits{Channels: s.channels, Basis: s.basis, OneWay: s.oneWay}
	t.From, t.To = extent(films)
	r, through := s.fresnel(s.outletInto(&s.substrate))
	t.Direct[0][0] = r
	crossing := real(s.ambient.q) * (t.To - t.From)
	t.Delay[0], t.Delay[1] = delay[0]+crossing, delay[1]
	if s.channels == 2 {
		t.Direct[0][1], t.Direct[1][0], t.Direct[1][1] = through, through, -r
	}
	if s.oneWay && through != 0 {
		// CMT needs a whole matrix that conserves power, but for what the buried films absorb.
		across := cx.Scale(buried, s.substrate.q)
		kept := complex(math.Exp(-imag(across)*(s.low+s.high)/2), 0)
		t.Direct[0][1], t.Direct[1][0] = kept*through, kept*through
		t.Direct[1][1] = -kept * kept * cmplx.Conj(r) * through / cmplx.Conj(through)
		t.Delay[1] += real(across)
	}
	if r == 0 && !s.oneWay {
		t.Delay[0], t.Delay[1] = delay[0]+crossing/2, delay[1]+crossing/2
	}
	t.Causal = !s.oneWay && imag(s.substrate.q) == 0 && !slices.ContainsFunc(s.films, func(f film) bool {
		return imag(f.constant.q) != 0
	})
	return t
}

func (s *scalar) Traits() physics.Traits { return s.traits(s.films, s.delay, s.buried) }

func (s *scalar) Families() []physics.Family { return []physics.Family{s} }

func (s *scalar) Shape() physics.Shape {
	shape := physics.Shape{Twins: true, Outlier: s.outlier()}
	shape.Cut, shape.Misfit = s.cut()
	shape.Mirror = !s.oneWay && imag(s.substrate.q) == 0 && s.covers == [2]cover{}
	for _, f := range s.films {
		normal := s.normal(f.material)
		contrast := cx.Abs(f.constant.eps-s.ambient.eps)*cx.Abs(s.ambient.z) +
			cx.Abs(f.constant.mu-s.ambient.mu)*cx.Abs(s.ambient.y)
		shape.Spans = append(shape.Spans, physics.Span{Thickness: f.thickness, Material: normal, Contrast: contrast})
		shape.Mirror = shape.Mirror && imag(normal.Epsilon) == 0
	}
	return shape
}
