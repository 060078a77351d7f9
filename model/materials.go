package model

import (
	"math"
	"slices"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// Material is an entry of the catalogue.
type Material struct {
	Name     string
	Aliases  []string
	Index    float64 // if it is constant; otherwise 0
	Source   string
	From, To float64 // the vacuum wavelengths, in nm, between which it holds

	terms []Oscillator
}

const rakic = "Lorentz-Drude fit, Rakić et al., Appl. Opt. 37, 5271 (1998)"

// Materials returns the named materials.
func Materials() []Material { return slices.Clone(catalogue) }

var catalogue = []Material{
	{"gold", []string{"Au"}, 0, rakic, 248, 6200, lorentzDrude(9.03, [][3]float64{
		{0.760, 0, 0.053}, {0.024, 0.415, 0.241}, {0.010, 0.830, 0.345}, {0.071, 2.969, 0.870}, {0.601, 4.304, 2.494},
		{4.384, 13.32, 2.214},
	})},
	{"silver", []string{"Ag"}, 0, rakic, 248, 12400, lorentzDrude(9.01, [][3]float64{
		{0.845, 0, 0.048}, {0.065, 0.816, 3.886}, {0.124, 4.481, 0.452}, {0.011, 8.185, 0.065}, {0.840, 9.083, 0.916},
		{5.646, 20.29, 2.419},
	})},
	{"aluminium", []string{"Al", "aluminum"}, 0, rakic, 200, 12400, lorentzDrude(14.98, [][3]float64{
		{0.523, 0, 0.047}, {0.227, 0.162, 0.333}, {0.050, 1.544, 0.312}, {0.166, 1.808, 1.351}, {0.030, 3.473, 3.382},
	})},
	{"air", []string{"vacuum"}, 1, "a constant: taken as vacuum", 200, 1e9, nil},
	{"water", []string{"H2O"}, 1.33, "a constant: its index in the visible", 300, 1100, nil},
	{"glass", nil, 1.5, "a constant: a round value for crown glass", 350, 2000, nil},
	{"silica", []string{"SiO2"}, 1.45, "a constant: fused silica near 1 µm", 350, 2000, nil},
	{"silicon", []string{"Si"}, 3.5, "a constant: its index in the near infrared, where it is clear", 1100, 6000, nil},
	{"titania", []string{"TiO2"}, 2.4, "a constant: a typical thin film in the visible", 450, 1500, nil},
}

// lorentzDrude takes rows of strength f, resonance and damping, in eV. A term's plasma frequency is √f·ω_p.
func lorentzDrude(plasma float64, rows [][3]float64) (terms []Oscillator) {
	eV := func(x float64) units.Quantity { return units.Quantity{Value: x, Unit: units.ElectronVolt} }
	for _, row := range rows {
		terms = append(terms, Oscillator{eV(math.Sqrt(row[0]) * plasma), eV(row[1]), eV(row[2])})
	}
	return terms
}

func materialNames() (names []string) {
	for _, m := range catalogue {
		names = append(names, m.Name)
	}
	return names
}

func findMaterial(name string) (Material, error) {
	for _, m := range catalogue {
		if _, err := text.Choose("", name, append([]string{m.Name}, m.Aliases...)); err == nil {
			return m, nil
		}
	}
	return Material{}, text.Unknown("material", name, materialNames())
}

func (l *Layer) use(m Material) {
	l.Name, l.Constant, l.ByEpsilon, l.Oscillators = m.Name, complex(m.Index, 0), false, slices.Clone(m.terms)
	if m.terms != nil {
		l.Constant, l.ByEpsilon = 1, true
	}
}

// outOfRange returns the scene's named materials whose range the window leaves.
func (s Scene) outOfRange() (outside []Material) {
	if !s.HasUnits() {
		return nil
	}
	low, high := s.Range()
	longest, shortest := units.Nanometre.FromOmega(low).Value, units.Nanometre.FromOmega(high).Value
	for _, m := range catalogue {
		used := s.Ambient.Name == m.Name || s.Substrate.Name == m.Name ||
			slices.ContainsFunc(s.Layers, func(l Layer) bool {
				return l.Name == m.Name
			})
		if used && m.Index != 1 && (shortest < m.From*(1-1e-3) || longest > m.To*(1+1e-3)) {
			outside = append(outside, m)
		}
	}
	return outside
}
