package model

import (
	"context"
	"fmt"
	"slices"

	"qcmt/internal/parallel"
	"qcmt/internal/text"
	"qcmt/physics"
	"qcmt/physics/sphere"
)

var sphereGeometry = Geometry{
	Name: "sphere", SizeKey: "radius", Radial: true, Efficiencies: [3]string{"Q_ext", "Q_sca", "Q_abs"},
	rules: &rules{
		keys:         []string{"order", "phase"},
		maxLayers:    16,
		polarization: physics.TM,
		body:         func(s Scene) (physics.Scatterer, error) { return sphere.New(sphereConfig(s)) },
		channels:     func(Scene) int { return 1 },
		oneChannel:   "a sphere has one channel",
		exactShares:  mieShares,
		expandShares: expandOrders,
		sumShares:    sumMultipoles,
		// Each of the many orders may miss by the tolerance.
		sharesLimit: func(s Scene, exact Shares) float64 {
			return max(100*s.Tolerance, ownShare) * slices.Max(exact[0])
		},
		roughSharesWarn: true,
	},
}

func sphereConfig(s Scene) sphere.Config {
	c := sphere.Config{Ambient: s.Ambient.Index, Order: s.Order, Polarization: s.Polarization,
		SurfacePhase: s.SurfacePhase}
	for _, layer := range s.Layers {
		c.Layers = append(c.Layers, sphere.Layer{Radius: layer.Size.Length(), Material: layer.Material()})
	}
	return c
}

// maxSizeParameter bounds n_ambient·ωR in the efficiencies, whose series has about that many orders.
const maxSizeParameter = 2e4

func sizeParameter(s Scene, omega float64) float64 { return s.Ambient.Index * omega * s.Size() }

func mieShares(ctx context.Context, s Scene, _ physics.Scatterer, omegas []float64) (Shares, error) {
	if x := sizeParameter(s, omegas[len(omegas)-1]); x > maxSizeParameter {
		return Shares{}, fmt.Errorf("the size parameter reaches %s; allowed: up to %s. Lower the window, "+
			"or shrink the sphere",
			text.Number(x, 3), text.Exact(maxSizeParameter))
	}
	const ordersWorthACore = 200
	shares, config := newShares(len(omegas)), sphereConfig(s)
	parallel.For(len(omegas), 1+int(ordersWorthACore/(1+sizeParameter(s, omegas[0]))), func(i int) {
		if omegas[i] > 0 && ctx.Err() == nil {
			efficiency, _ := sphere.ExactEfficiency(config, omegas[i]) // The body was built from this config.
			addEfficiency(shares, i, efficiency)
		}
	})
	return shares, ctx.Err()
}

func addEfficiency(s Shares, i int, q sphere.Efficiency) {
	s[0][i] += q.Extinction
	s[1][i] += q.Scattering
	s[2][i] += q.Absorption
}
