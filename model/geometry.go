package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/text"
	"qcmt/physics"
)

// geometries lists every kind of body. A file that names none has the first whose SizeKey it uses.
var geometries = []Geometry{sphereGeometry, cylinderGeometry, stackGeometry, gratingGeometry}

// Geometry describes a kind of body. Nothing else asks which kind a scene has.
type Geometry struct {
	Name string
	// SizeKey names a layer's size.
	SizeKey string
	// Radial says that the sizes are outer radii, and not thicknesses.
	Radial bool
	// Efficiencies names the three Shares.
	Efficiencies [3]string

	rules *rules
}

// rules is the rest of a Geometry's entry. What is zero takes the default that its comment gives, or does not apply.
type rules struct {
	alias     string   // another name for it
	keys      []string // the optional keys that it has, beside its SizeKey
	impliedBy string   // one of those, which a scene need only give to be of this geometry
	mayBeBare bool     // it may have no layer
	maxLayers int
	orders    limits // if it has the key order

	polarization        physics.Polarization // if a file gives none
	polarizationAliases []string             // for TE and for TM
	tolerance           float64              // if a file gives none; physics.DefaultTolerance
	// window shows the first few resonances of a body with layers, if a file gives none.
	window func(*Scene) (low, high float64)

	body       func(Scene) (physics.Scatterer, error)
	check      func(*Scene) error // of a scene whose keys are each sound
	notices    func(*Scene) []Notice
	channels   func(Scene) int
	oneChannel string // why there may be only one
	shares     shareRule
	// section returns a mode's |E|² at the centres of n × n cells, over a square out to ±reach from the centre.
	section func(s *Solution, m *physics.Mode, n int, reach float64) [][]float64
	cost    func(*Scene) Cost
	words   Words
}

// Words is how a geometry's quantities are called.
type Words struct {
	// Order is the symbol of the order, if there is one.
	Order string
	// Polarizations explains TE and TM, where the letters alone could mislead.
	Polarizations [2]string
	// Scattered says what S is, if the channels do not lie in front of the body and behind it.
	Scattered string
	// Shares says what the three are measured in. FirstShare is the first one's name, its meaning and its short unit.
	Shares     string
	FirstShare [3]string
	// Balance is the equation between them: a term for each, and then what is left to say.
	Balance [4]string
	// DirectPath names that of CMT₁ and CMT₂, if it is not the bare background.
	DirectPath string
	// Section titles a mode's Section, if there is one, and SectionPlane names the plane that it lies in.
	Section, SectionPlane string
}

// Words returns the geometry's.
func (g Geometry) Words() Words { return g.rules.words }

// Has reports whether a key, of the scene or of a layer, means anything for this kind of body.
func (g Geometry) Has(key string) bool {
	k := findKey(key)
	return k == nil || g.has(k)
}

func (g *Geometry) has(k *key) bool {
	return !k.optional || g.rules != nil && (k.name == g.SizeKey || slices.Contains(g.rules.keys, k.name))
}

func (g *Geometry) tolerance() float64 { return cmp.Or(g.rules.tolerance, physics.DefaultTolerance) }

// origin returns the place from which a layer's size is measured, given its inner face.
func (g *Geometry) origin(inner float64) float64 {
	if g.Radial {
		return 0
	}
	return inner
}

// polarizationName adds their meaning to the letters, where those alone could mislead.
func (g *Geometry) polarizationName(p physics.Polarization) string {
	if meaning := g.Words().Polarizations[p]; meaning != "" {
		return polarizationNames[p] + " (" + meaning + ")"
	}
	return polarizationNames[p]
}

// Wave names the polarization with the order or the angle. It is "" at normal incidence, if TE and TM are then alike.
func (s Scene) Wave() string {
	words, name := s.Geometry.Words(), s.Geometry.polarizationName(s.Polarization)
	switch {
	case s.Geometry.Has("order"):
		return fmt.Sprintf("%s %s=%d", name, words.Order, s.Order)
	case s.Angle != 0:
		return name + " " + text.Number(s.Angle, 4) + "°"
	case words.Polarizations[s.Polarization] != "":
		return name
	}
	return ""
}

func geometryValue() value {
	return value{
		kind: ChoiceKind,
		get:  func(p place) string { return p.Geometry.Name },
		names: func(*Scene) (names []string) {
			for _, g := range geometries {
				names = append(names, g.Name)
			}
			return names
		},
		set: func(p place, word string) error {
			var names []string
			for _, g := range geometries {
				names = slices.Compact(append(names, g.Name, cmp.Or(g.rules.alias, g.Name)))
				if slices.Contains(names, text.Fold(word)) {
					p.reshape(g)
					return nil
				}
			}
			return text.Unknown("geometry", word, names)
		},
	}
}

func impliedGeometry(key string) (Geometry, bool) {
	i := slices.IndexFunc(geometries, func(g Geometry) bool { return g.rules.impliedBy == key && key != "" })
	return geometries[max(i, 0)], i >= 0
}

// owners names the geometries that have a key.
func owners(k *key) string {
	var names []string
	for _, g := range geometries {
		if g.has(k) {
			names = append(names, g.Name)
		}
	}
	return strings.Join(names, " or ")
}

// reshape turns radii into thicknesses or back. An optional key keeps its value only if both geometries have it.
func (s *Scene) reshape(g Geometry) {
	before := s.Geometry
	if g == before {
		return
	}
	if !g.Has("repeat") {
		s.writeOut()
	}
	edges := s.Edges()
	for i := 0; i < len(s.Layers) && g.Radial != before.Radial; i++ {
		size := &s.Layers[i].Size
		*size = rounded(size.Unit.FromLength(edges[i+1]-g.origin(edges[i])), keptDigits)
	}
	if before.rules != nil && s.Tolerance == before.tolerance() {
		s.Tolerance = g.tolerance()
	}
	s.Geometry, s.opening = g, opening{split: s.opening.split}
	for p := range s.places(func(k *key) bool { return k.reset != nil && (!g.has(k) || !before.has(k)) }) {
		p.key.reset(p)
	}
	s.Order = max(s.Order, int(g.rules.orders.least))
}
