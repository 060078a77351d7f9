// Package grating is a stack of layers that are periodic along x, lit at a fixed angle.
//
// With s = n_ambient sin θ, the field along the ridges is u(x, z)e^(iωsx), where u has the period of the pitch. It is
// E_y for TE and H_y for TM, and with (a, b) = (1, ε) for TE and (1/ε, 1) for TM it obeys
//
//	∂z a ∂z u + (∂x + iωs) a (∂x + iωs) u + ω² b u = 0.
//
// Outside, its order m decays as e^(−κ_m|z|). The channels are the zeroth orders, as in a stack: channel 0 in the
// ambient (z < 0) and channel 1 in the substrate, with phases taken at the two faces.
//
// The modes are found in four steps, which docs/gratings.md explains:
//
//  1. Finite elements turn the equation into a matrix A(ω), the fine model (mesh.go, fine.go).
//  2. Rational functions stand in for the square roots κ_m(ω) and for ε(ω) across the window (standin.go).
//  3. A(ω) is projected on a few dozen of its own responses, and all eigenvalues of that are found (reduce.go).
//  4. Those in the window are polished on the fine model, and counted (polish.go, count.go).
//
// The exact solution is the Fourier modal method (fourier.go), which shares no discretisation with the modes.
package grating

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/material"
)

// Layer has a ridge of width Fill that is centred on x = Offset, both in pitches, and a groove beside it.
type Layer struct {
	Thickness     float64
	Ridge, Groove material.Material
	Fill, Offset  float64
}

// Config describes a grating and the wave that meets it.
type Config struct {
	Pitch   float64
	Layers  []Layer // from the ambient side
	Ambient float64 // its index
	// Substrate may absorb or disperse. No wave then comes from it, and |S₂₁|² is the power that enters it in order 0.
	Substrate    material.Material
	Angle        float64 // degrees, in the ambient
	Polarization physics.Polarization
	// Low and High are the window, in which the exact S is quick to evaluate.
	Low, High float64
}

// New returns the grating, or an error that says what is wrong with the Config. It does no slow work.
// The result is also a [physics.Source], and is [physics.Diffracting] and [physics.Truncated].
func New(c Config) (physics.Scatterer, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	b := newBody(c)
	if err := b.checkWindow(b.window); err != nil {
		return nil, err
	}
	return scatterer{b, newFourier(b, b.usualOrders())}, nil
}

func (c *Config) check() error {
	positive := func(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
	if !positive(c.Pitch) || !positive(c.Ambient) || !(math.Abs(c.Angle) < 90) || len(c.Layers) == 0 ||
		!(c.Low >= 0) || !positive(c.High-c.Low) {
		return errors.New("a grating needs a layer, a positive pitch and ambient index, an angle below 90°, " +
			"and a window with 0 ≤ Low < High")
	}
	if err := c.Substrate.Check(); err != nil {
		return fmt.Errorf("substrate: %w", err)
	}
	for i, l := range c.Layers {
		if !positive(l.Thickness) || !(l.Fill >= 0 && l.Fill <= 1) || math.IsNaN(0*l.Offset) {
			return fmt.Errorf("layer %d: it needs a positive thickness, a fill from 0 to 1 and a finite offset", i+1)
		}
		if err := errors.Join(l.Ridge.Check(), l.Groove.Check()); err != nil {
			return fmt.Errorf("layer %d: %w", i+1, err)
		}
	}
	return nil
}

// scatterer joins the modes and the exact solution. The body has no way to reach the latter.
type scatterer struct {
	*body
	*fourier
}

var (
	_ physics.Source      = scatterer{}
	_ physics.Diffracting = scatterer{}
	_ physics.Truncated   = scatterer{}
	_ physics.Polishing   = scatterer{}
	_ physics.DirectPath  = scatterer{}
	_ physics.Mapper      = scatterer{}
	_ physics.Surrounded  = scatterer{}
	_ physics.ExactMapper = scatterer{}
)

// body is the grating as both methods see it.
type body struct {
	pitch, lattice float64 // the latter is G = 2π/pitch
	sine           float64 // s
	tm             bool
	window         window
	materials      []material.Material // of the layers, once each
	layers         []layer
	thickness      float64
	sides          [2]halfSpace // the ambient and the substrate
	channels       int
}

// layer names its ridge and its groove by their places among the materials. They are the same if it is uniform.
type layer struct {
	start, thickness float64
	fill, offset     float64
	ridge, groove    int
}

// window is a range of real frequencies.
type window struct{ low, high float64 }

func (w window) width() float64  { return w.high - w.low }
func (w window) middle() float64 { return (w.low + w.high) / 2 }

// chebyshev returns n points that crowd towards the ends, and avoid them.
func (w window) chebyshev(n int) []float64 {
	points := make([]float64, n)
	for i := range points {
		points[i] = w.low + w.width()*(1-math.Cos(math.Pi*(float64(i)+0.5)/float64(n)))/2
	}
	return points
}

// thinnest is the width, in pitches, below which a ridge or a groove is left out.
const thinnest = 1e-7

func newBody(c Config) *body {
	b := &body{pitch: c.Pitch, lattice: 2 * math.Pi / c.Pitch, sine: c.Ambient * math.Sin(c.Angle*math.Pi/180),
		tm: c.Polarization == physics.TM, window: window{c.Low, c.High}, channels: 1}
	for _, l := range c.Layers {
		switch {
		case l.Fill < thinnest:
			l.Ridge = l.Groove
		case l.Fill > 1-thinnest:
			l.Groove = l.Ridge
		}
		b.layers = append(b.layers, layer{start: b.thickness, thickness: l.Thickness, fill: l.Fill,
			offset: l.Offset - math.Floor(l.Offset), ridge: b.placeOf(l.Ridge), groove: b.placeOf(l.Groove)})
		b.thickness += l.Thickness
	}
	for i, m := range []material.Material{material.Index(complex(c.Ambient, 0)), c.Substrate.Reduced()} {
		b.sides[i] = halfSpace{Material: m, lattice: b.lattice, sine: b.sine, tm: b.tm}
	}
	if behind := &b.sides[1]; !lossless(behind.Material) || behind.carries(0, c.High) {
		b.channels = 2
	}
	return b
}

// placeOf returns a material's place in the list, to which it adds a new one.
func (b *body) placeOf(m material.Material) int {
	m = m.Reduced()
	if i := slices.IndexFunc(b.materials, m.Matches); i >= 0 {
		return i
	}
	b.materials = append(b.materials, m)
	return len(b.materials) - 1
}

func (l *layer) uniform() bool { return l.ridge == l.groove }

// materialAt returns the place of the material at x, in pitches.
func (l *layer) materialAt(x float64) int {
	if math.Abs(math.Remainder(x-l.offset, 1)) <= l.fill/2 {
		return l.ridge
	}
	return l.groove
}

// layerAt returns the layer at a position from 0 to the thickness.
func (b *body) layerAt(z float64) (j int) {
	for j+1 < len(b.layers) && z > b.layers[j+1].start {
		j++
	}
	return j
}

// face returns the number of the outer face on a side. Layer j lies between faces j and j + 1.
func (b *body) face(side int) int { return side * len(b.layers) }

// coefficients returns the a and b of the wave equation.
func (b *body) coefficients(eps complex128) (ofGradient, ofField complex128) {
	if b.tm {
		return cx.Inv(eps), 1
	}
	return 1, eps
}

func lossless(m material.Material) bool {
	return imag(m.Epsilon) == 0 && !slices.ContainsFunc(m.Oscillators, func(o material.Oscillator) bool {
		return o.Damping != 0 || o.Skew != 0
	})
}

// inputs is the number of channels by which a wave can come in.
func (b *body) inputs() int {
	if b.sides[1].clear() {
		return b.channels
	}
	return 1
}

func (b *body) Families() []physics.Family { return nil }

func (b *body) Traits() physics.Traits {
	t := physics.Traits{Channels: b.channels, To: b.thickness, Branched: true, OneWay: !b.sides[1].clear()}
	bare := b.Drive(complex(b.window.middle(), 0)).(*drive)
	t.Delay[0] = b.thickness * real(b.sides[0].admittance(1)/b.sides[0].a(1))
	t.Direct = bare.Background()
	for out := range b.channels {
		for in := range b.channels {
			t.Direct[out][in] *= cx.Exp(complex(0, -(t.Delay[out]+t.Delay[in])) * bare.omega)
		}
	}
	t.Causal = !slices.ContainsFunc(append(slices.Clip(b.materials), b.sides[1].Material),
		func(m material.Material) bool { return imag(m.Epsilon) != 0 || real(m.Epsilon) <= b.sine*b.sine })
	return t
}

// ports returns, for each side, the factor that turns u₀ on its face into the channel's amplitude.
// The sign makes S a ratio of tangential electric fields in TM too.
func (b *body) ports(omega complex128) (c [2]complex128) {
	for side := range b.channels {
		c[side] = b.sides[side].gauge(omega)
	}
	c[1] *= b.sign()
	return c
}

// sign is 1 for TE and −1 for TM.
func (b *body) sign() complex128 {
	if b.tm {
		return -1
	}
	return 1
}

// scattering returns S = ∓(1 + 2iω c G cᵀ), given the zeroth orders G[out][in] of A⁻¹ between the outer faces.
func (b *body) scattering(omega complex128, green [2][2]complex128) (s physics.Matrix) {
	c := b.ports(omega)
	for in := range b.inputs() {
		for out := range b.channels {
			s[out][in] = -2i * b.sign() * omega * c[out] * green[out][in] * c[in]
		}
		s[in][in] -= b.sign()
	}
	return s
}
