package model

import (
	"context"
	"slices"
	"strings"

	"qcmt/internal/text"
	"qcmt/physics"
)

// Geometry describes a kind of body. Nothing else asks which kind a scene has.
type Geometry struct {
	Name string
	// SizeKey names a layer's size.
	SizeKey string
	// Radial says that the layers are concentric. A size is then an outer radius, and an efficiency a cross-section.
	Radial bool
	// Efficiencies names the three Shares.
	Efficiencies [3]string

	rules *rules
}

// rules is the rest of a Geometry.
type rules struct {
	alias        string   // another name for it
	keys         []string // those of the optionalKeys that it has
	mayBeBare    bool     // it may have no layer
	maxLayers    int
	polarization physics.Polarization // if none is given
	body         func(Scene) (physics.Scatterer, error)
	channels     func(Scene) int
	oneChannel   string // why there may be only one

	exactShares func(ctx context.Context, s Scene, body physics.Scatterer, omegas []float64) (Shares, error)
	// expandShares returns the expansions that sumShares needs, or none if QCMT cannot give them.
	expandShares func(ctx context.Context, s Scene, warm []Multipole) ([]Multipole, []Notice)
	sumShares    func(ctx context.Context, s Scene, parts []Multipole, q *Efficiencies)
	// sharesLimit is the largest error of a sum that has converged.
	sharesLimit func(s Scene, exact Shares) float64
	// roughSharesWarn says whether missing ownShare is a warning. A film may transmit too little for any sum.
	roughSharesWarn bool
}

// geometries lists every kind of body. A file that names none has the one whose SizeKey it uses.
var geometries = []Geometry{sphereGeometry, stackGeometry}

// optionalKeys are those that some geometries lack.
var optionalKeys = slices.Concat([]string{"order", "phase"}, stackKeys)

// Has reports whether a key, of the scene or of a layer, means anything for this kind of body.
func (g Geometry) Has(key string) bool {
	return !slices.Contains(optionalKeys, key) || g.rules != nil && slices.Contains(g.rules.keys, key)
}

// origin returns the place from which a layer's size is measured, given its inner face.
func (g Geometry) origin(inner float64) float64 {
	if g.Radial {
		return 0
	}
	return inner
}

func findGeometry(word string) (Geometry, error) {
	var names []string
	for _, g := range geometries {
		names = append(names, g.Name)
		if g.rules.alias != "" {
			names = append(names, g.rules.alias)
		}
		if slices.Contains(names, text.Fold(word)) {
			return g, nil
		}
	}
	return Geometry{}, text.Unknown("geometry", word, names)
}

// owners names the geometries that have a key.
func owners(key string) string {
	var names []string
	for _, g := range geometries {
		if g.Has(key) {
			names = append(names, g.Name)
		}
	}
	return strings.Join(names, " or ")
}

// reshape turns radii into thicknesses or back, and resets what the new geometry lacks.
func (s *Scene) reshape(g Geometry) {
	if g == s.Geometry {
		return
	}
	s.writeOut()
	edges := s.Edges()
	for i := range s.Layers {
		layer := &s.Layers[i]
		layer.Size.Value = text.Round(layer.Size.Unit.FromLength(edges[i+1]-g.origin(edges[i])).Value, keptDigits)
		layer.Gyration, layer.Gyrotropic = 0, false
	}
	s.Geometry, s.Order, s.Angle, s.Substrate, s.Element, s.SurfacePhase = g, 1, 0, Medium{}, physics.Element{}, false
	s.opening = opening{split: s.opening.split}
}

// keptDigits rounds away the error of a conversion.
const keptDigits = 12
