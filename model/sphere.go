package model

import (
	"fmt"
	"math"

	"qcmt/internal/cx"
	"qcmt/internal/sample"
	"qcmt/physics"
	"qcmt/physics/sphere"
)

const mostShells = 16

var sphereGeometry = Geometry{
	Name: "sphere", SizeKey: "radius", Radial: true, Efficiencies: [3]string{"Q_ext", "Q_sca", "Q_abs"},
	rules: &rules{
		keys:         []string{"order", "phase"},
		maxLayers:    mostShells,
		orders:       limits{1, maxOrder},
		polarization: physics.TM,
		window:       radialResonances,
		body:         func(s Scene) (physics.Scatterer, error) { return sphere.New(roundConfig(s)) },
		channels:     func(Scene) int { return 1 },
		oneChannel:   "a sphere has one channel",
		shares: &multipoles{
			polarizations: func(Scene) []physics.Polarization { return []physics.Polarization{physics.TM, physics.TE} },
			highest:       func(x float64) int { return sphere.Orders(x) + 2 },
			weight:        func(l int, x float64) float64 { return float64(2*l+1) / (x * x) },
			weakest:       func(x float64) float64 { return x * x * x },
			series:        mieSeries,
			name:          multipoleName,
		},
		section: standingWave(func(l float64) float64 { return l / (l + 1) }), // in the equator, with m = ±l
		cost:    layeredCost,
		words: Words{Order: "l", Scattered: "the outgoing wave", Shares: "cross-section / πR²",
			FirstShare: [3]string{"Extinction", "the light taken out", "per πR²"},
			Balance:    [4]string{"extinction = Σ(2l+1)Re(1-S)/x²", "= scattering", "+ absorption"},
			Section:    "|E|, m=l", SectionPlane: "equatorial plane"},
	},
}

// roundConfig serves a sphere and a cylinder alike.
func roundConfig(s Scene) sphere.Config {
	c := sphere.Config{Ambient: s.Ambient.Index, Order: s.Order, Polarization: s.Polarization,
		SurfacePhase: s.SurfacePhase}
	for _, layer := range s.Layers {
		c.Layers = append(c.Layers, sphere.Layer{Radius: layer.Size.Length(), Material: layer.Material()})
	}
	return c
}

// radialResonances is the default window of a round body. Above order 1 it starts just below the first resonance,
// which lies near the first zero of j_l: l + 1.86 ∛l (DLMF 10.21.40).
func radialResonances(s *Scene) (low, high float64) {
	const firstZero, leadIn = 1.86, 5
	low, high = firstResonances(s)
	if l, path := float64(s.Order), s.opticalPath(); l > 1 {
		return max(low, (l-leadIn)/path), (l + firstZero*math.Cbrt(l) + 4*math.Pi) / path
	}
	return low, high
}

func mieSeries(s Scene) func(omega float64) [3]float64 {
	config := roundConfig(s)
	return func(omega float64) [3]float64 {
		q, _ := sphere.ExactEfficiency(config, omega) // The body was built from this config.
		return [3]float64{q.Extinction, q.Scattering, q.Absorption}
	}
}

// multipoleName returns "electric dipole" and "ED", or "magnetic l=4" and "M4".
func multipoleName(l int, p physics.Polarization) (name, symbol string) {
	name, symbol = [...]string{physics.TE: "magnetic", physics.TM: "electric"}[p], "ME"[p:p+1]
	if l > 3 {
		return fmt.Sprintf("%s l=%d", name, l), fmt.Sprint(symbol, l)
	}
	return name + " " + [...]string{"dipole", "quadrupole", "octupole"}[l-1], symbol + "DQO"[l-1:l]
}

// standingWave returns the section of a round body, in which two waves of order l circle opposite ways:
//
//	|E|² = share(l)·|along|² cos² lφ + |across|² sin² lφ.
func standingWave(share func(l float64) float64) func(*Solution, *physics.Mode, int, float64) [][]float64 {
	return func(s *Solution, m *physics.Mode, n int, reach float64) [][]float64 {
		l := float64(s.Scene.Order)
		return roundSection(m, l, share(l), n, reach)
	}
}

func roundSection(m *physics.Mode, l, share float64, n int, reach float64) [][]float64 {
	radii := sample.Span(4*n, reach/float64(4*n), reach)
	profile := m.Profile(radii)
	grid := make([][]float64, n)
	for row := range grid {
		grid[row] = make([]float64, n)
	}
	centres := sample.Span(n, -reach+reach/float64(n), reach-reach/float64(n))
	for row := n / 2; row < n; row++ {
		for column := n / 2; column < n; column++ {
			x, y, value := centres[column], centres[row], math.NaN()
			if i := int(math.Hypot(x, y) / reach * float64(len(radii))); i < len(radii) {
				cos := math.Cos(l * math.Atan2(y, x))
				value = share*cx.Abs2(profile[i].Along)*cos*cos + cx.Abs2(profile[i].Across)*(1-cos*cos)
			}
			grid[row][column], grid[n-1-row][column], grid[row][n-1-column], grid[n-1-row][n-1-column] = value, value,
				value, value
		}
	}
	return grid
}
