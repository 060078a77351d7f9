package model

import (
	"math"
	"slices"

	"qcmt/physics"
	"qcmt/physics/stack"
)

var stackGeometry = Geometry{
	Name: "stack", SizeKey: "thickness", Efficiencies: [3]string{"R", "T", "A"},
	rules: &rules{
		alias: "slab",
		keys: []string{
			"angle", "substrate", "substrate.n", "substrate.k", "substrate_columns", "gyration", "element", "repeat",
			"period",
		},
		mayBeBare:    true,
		maxLayers:    mostFilms,
		polarization: physics.TE,
		window:       firstResonances,
		body:         stackBody,
		channels:     stackChannels,
		oneChannel:   "beyond the substrate's critical angle reflection is total and there is no transmission",
		shares:       channelPowers{},
		cost:         layeredCost,
		words: Words{Shares: "share of the power", FirstShare: [3]string{"R", "reflection", "share of power"},
			Balance: [4]string{"R", "+ T", "+ A", "= 1"}},
	},
}

func stackBody(s Scene) (physics.Scatterer, error) {
	c := stack.Config{
		Ambient: s.Ambient.Index, Substrate: s.indexOf(s.Substrate), Angle: s.Angle,
		Polarization: s.Polarization, FourChannels: s.gyrotropic(),
	}
	if !s.Substrate.Clear() {
		c.Behind = new(s.asLayer(s.Substrate).Material())
	}
	c.Low, c.High = s.Range()
	for _, l := range s.physical() {
		c.Layers = append(c.Layers, stack.Layer{Thickness: l.Size.Length(), Material: l.Material(),
			Gyration: l.Gyration})
	}
	return stack.New(c)
}

// gyrotropic reports whether the scene resolves both polarizations, in four channels.
func (s Scene) gyrotropic() bool {
	crossed := max(s.Element.Out, s.Element.In) > 1
	return slices.ContainsFunc(s.Layers, func(l Layer) bool { return l.Gyration != 0 || l.Gyrotropic && crossed })
}

func stackChannels(s Scene) int {
	const rounding = 1e-15
	sine := s.Ambient.Index * math.Sin(s.Angle*math.Pi/180)
	substrate := s.asLayer(s.Substrate)
	_, high := s.Range() // Without loss, ε rises with frequency.
	switch {
	case !substrate.absorbs() && real(substrate.Material().At(complex(high, 0)))-sine*sine < rounding*sine*sine:
		return 1
	case s.Angle == 0 && slices.ContainsFunc(s.Layers, func(l Layer) bool { return l.Gyrotropic }):
		return physics.MaxChannels
	}
	return 2
}
