// Package cylinder is an endless layered cylinder, lit at right angles to its axis, in one order m and one
// polarization. TE has E along the axis, and TM has E across it; many books name them the other way round.
// Outside it the field along the axis is (H_m⁽²⁾(kr) + S H_m⁽¹⁾(kr)) cos mφ.
//
// The Hankel functions have a branch cut down the imaginary axis, so the true poles alone are not complete.
// An Expansion also has a few modes that stand in for the cut, and each of them is a Continuum.
package cylinder

import (
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/round"
	"qcmt/physics/sphere"
)

// Layer is the core or a shell, given by its outer radius.
type Layer = sphere.Layer

// Config describes a cylinder and the wave that meets it. Its Order is m ≥ 0, and its centre is the axis.
type Config = sphere.Config

// cylinder has the true denominator, which serves to follow a pole, until it is Adapted to a window.
type cylinder struct {
	*round.Body
	order int
}

var _ physics.Adaptable = cylinder{}

// New returns the cylinder, or an error that says what is wrong with the Config.
func New(c Config) (physics.Scatterer, error) {
	if c.Order == 0 && c.Polarization == physics.TM {
		// E then circles the axis, and obeys the equation of TE at order 1.
		c.Order, c.Polarization = 1, physics.TE
	}
	body, err := round.New(round.Config{Kind: bessel.Cylindrical, Layers: round.Layers(nil, c.Layers),
		Ambient: c.Ambient, Order: c.Order, Polarization: c.Polarization, SurfacePhase: c.SurfacePhase})
	if err != nil {
		return nil, err
	}
	return cylinder{body, c.Order}, nil
}

// Adapted binds the body, and gives it a stand-in that holds across the window.
func (c cylinder) Adapted(a physics.Adaptation) physics.Body {
	if c.Body = c.Bound(a.Binding); c.Surface() > 0 && a.High > 0 {
		c.Body = c.WithStandIn(c.standIn(a.Low, a.High))
	}
	return c
}

// Efficiency holds cross-sections for each unit of length, divided by the diameter.
type Efficiency struct{ Extinction, Scattering, Absorption float64 }

// ExactEfficiency sums all orders of the Config's polarization, at ω > 0. With x = n_ambient·ωR,
//
//	Q_ext = Σ g Re(1 − S)/x,  Q_sca = Σ g |1 − S|²/2x,  where g is 1 for order 0, and 2 for the others.
func ExactEfficiency(c Config, omega float64) (Efficiency, error) {
	var room [round.FewLayers]round.Layer
	q, err := round.ExactEfficiency(&round.Config{Kind: bessel.Cylindrical, Layers: round.Layers(room[:0], c.Layers),
		Ambient: c.Ambient, Polarization: c.Polarization}, omega)
	return Efficiency(q), err
}
