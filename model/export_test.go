package model

import (
	"math"
	"slices"
	"testing"
	"time"

	"qcmt/internal/toy"
	"qcmt/physics"
)

// AddToy adds a geometry for one test, as a real one would be added: one entry, and rows for its own keys.
// It has a number and a material of a layer's. It comes before the grating, so that a pitch implies it.
func AddToy(tb testing.TB, cost Cost) {
	tilt, filler := extraNumber("tilt", 0.5), extraMedium("filler")
	rows := []*key{
		{name: "tilt", scope: ofLayer, optional: true, rank: 36, listed: fixed(main), captioned: true,
			dial: fixed(Dial{Most: 1, To: 1, Step: 0.05}), value: pure(tilt, 0.5, limits{0, 1})},
		{name: "filler", scope: ofLayer, optional: true, rank: 37, dial: fixed(indexDial), value: medium(filler)},
	}
	entry := Geometry{Name: "toy", SizeKey: "thickness", Efficiencies: [3]string{"R", "T", "A"}, rules: &rules{
		keys:      []string{"pitch", "tilt", "filler", "element", "substrate"},
		impliedBy: "pitch", maxLayers: 1, tolerance: 1e-3,
		polarizationAliases: []string{"along", "across"},
		window:              func(s *Scene) (low, high float64) { return 1 / s.Size(), 4 / s.Size() },
		body: func(s Scene) (physics.Scatterer, error) {
			top := place{Scene: &s, key: rows[0]}
			between := s.asLayer(filler.get(top))
			contrast := real(s.Layers[0].Index() - between.indexAt(2.5/s.Size()))
			return toy.New(toy.Config{Size: s.Size(), Tilt: tilt.get(top), Loss: math.Abs(imag(s.Layers[0].Index())),
				Coupling: 0.1 * contrast * s.Size() / pitch.get(top.beside("pitch")).Length()})
		},
		channels: func(Scene) int { return 2 },
		shares:   channelPowers{},
		cost:     func(*Scene) Cost { return cost },
		words:    stackGeometry.Words(),
	}}
	entry.rules.words.Polarizations = [2]string{"E along the bars", "E across them"}

	oldKeys, oldGeometries := keys, geometries
	keys, geometries = slices.Concat(keys, rows), slices.Insert(slices.Clone(geometries), len(geometries)-1, entry)
	tb.Cleanup(func() { keys, geometries = oldKeys, oldGeometries })
}

// Slow is the Cost of a body like a grating of several layers.
var Slow = Cost{Solve: 70 * time.Millisecond, Exact: 500 * time.Microsecond}
