// Package sphere is a layered sphere, in one order l and one polarization. Outside it the wave is
// ξ₂(kr) + S ξ(kr), where ξ(z) = z h_l⁽¹⁾(z) goes out and ξ₂ comes in.
package sphere

import (
	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/round"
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

type sphere struct{ *round.Body }

var _ physics.Adaptable = sphere{}

// New returns the sphere, or an error that says what is wrong with the Config.
func New(c Config) (physics.Scatterer, error) {
	body, err := round.New(round.Config{Kind: bessel.Spherical, Layers: round.Layers(nil, c.Layers),
		Ambient: c.Ambient, Order: c.Order, Polarization: c.Polarization, SurfacePhase: c.SurfacePhase})
	if err != nil {
		return nil, err
	}
	return sphere{body}, nil
}

// Adapted needs only the Binding: a sphere has neither twin poles nor a branch cut.
func (s sphere) Adapted(a physics.Adaptation) physics.Body { return sphere{s.Bound(a.Binding)} }

// Efficiency holds cross-sections divided by πR².
type Efficiency struct{ Extinction, Scattering, Absorption float64 }

// Partial returns the share of one order and polarization, whose S has its
// phase at the centre, at the size parameter x = n_ambient·ωR:
//
//	Q_ext = (2l+1) Re(1 − S)/x²,  Q_sca = (2l+1)|1 − S|²/2x².
func Partial(order int, x float64, s complex128) Efficiency { return PartialScattered(order, x, s-1) }

// PartialScattered is Partial given S − 1, which keeps its digits in a small sphere.
func PartialScattered(order int, x float64, scattered complex128) Efficiency {
	weight := float64(2*order+1) / (x * x)
	extinction, scattering := weight*real(0-scattered), weight*cx.Abs2(scattered)/2
	return Efficiency{extinction, scattering, extinction - scattering}
}

// Orders returns how many orders the efficiencies need at size parameter x (Wiscombe's rule).
func Orders(x float64) int { return round.Orders(x) }

// ExactEfficiency sums Mie's series over all orders and both polarizations, at
// ω > 0. Only the Config's layers and ambient matter.
func ExactEfficiency(c Config, omega float64) (Efficiency, error) {
	var room [round.FewLayers]round.Layer
	q, err := round.ExactEfficiency(&round.Config{Kind: bessel.Spherical, Layers: round.Layers(room[:0], c.Layers),
		Ambient: c.Ambient, Order: 1}, omega)
	return Efficiency(q), err
}
