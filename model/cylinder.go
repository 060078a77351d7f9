package model

import (
	"fmt"

	"qcmt/physics"
	"qcmt/physics/cylinder"
	"qcmt/physics/sphere"
)

var cylinderGeometry = Geometry{
	Name: "cylinder", SizeKey: "radius", Radial: true, Efficiencies: [3]string{"Q_ext", "Q_sca", "Q_abs"},
	rules: &rules{
		keys:                []string{"order", "phase"},
		maxLayers:           mostShells,
		orders:              limits{0, maxOrder},
		polarization:        physics.TM,
		polarizationAliases: []string{"along", "across"},
		window:              radialResonances,
		body:                func(s Scene) (physics.Scatterer, error) { return cylinder.New(roundConfig(s)) },
		channels:            func(Scene) int { return 1 },
		oneChannel:          "a cylinder has one channel",
		shares: &multipoles{
			polarizations: func(s Scene) []physics.Polarization { return []physics.Polarization{s.Polarization} },
			highest:       func(x float64) int { return sphere.Orders(x) + 2 },
			weight:        func(m int, x float64) float64 { return float64(1+min(m, 1)) / x },
			weakest:       func(x float64) float64 { return x * x },
			series:        cylinderSeries,
			name: func(m int, _ physics.Polarization) (name, symbol string) {
				return fmt.Sprint("order m=", m), fmt.Sprint("m", m)
			},
		},
		section: standingWave(func(float64) float64 { return 1 }),
		cost:    layeredCost,
		words: Words{Order: "m", Polarizations: [2]string{"E along the axis", "E across the axis"},
			Scattered: "the outgoing wave", Shares: "cross-section / diameter",
			FirstShare: [3]string{"Extinction", "the light taken out", "per diameter"},
			Balance:    [4]string{"extinction = ΣRe(1-S)/x over ±m", "= scattering", "+ absorption"},
			Section:    "|E|", SectionPlane: "cross-section"},
	},
}

func cylinderSeries(s Scene) func(omega float64) [3]float64 {
	config := roundConfig(s)
	return func(omega float64) [3]float64 {
		q, _ := cylinder.ExactEfficiency(config, omega) // The body was built from this config.
		return [3]float64{q.Extinction, q.Scattering, q.Absorption}
	}
}
