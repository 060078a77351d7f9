package model

import (
	"errors"
	"math"
	"slices"
	"strings"
	"sync"

	"qcmt/internal/text"
	"qcmt/model/internal/measured"
	"qcmt/model/units"
)

// Material is an entry of the catalogue.
type Material struct {
	Name     string
	Aliases  []string
	Index    float64 // if it is constant; otherwise 0
	Source   string
	From, To float64 // the vacuum wavelengths, in nm, between which it holds
	// Kin names the measured materials that a constant or a published model stands for.
	Kin []string
	// Fitted says that it is our fit to measured constants. From From to To it has so many Terms, and errs by
	// these shares of |n + ik|. A narrower window often takes fewer.
	Fitted       bool
	Terms        int
	RMS, Largest float64

	terms   []Oscillator
	library *measured.Material
}

const rakic = "Lorentz-Drude fit, Rakić et al., Appl. Opt. 37, 5271 (1998)"

// Materials returns the named materials: the plain ones, and then the measured.
func Materials() []Material { return slices.Concat(catalogue, library()) }

var library = sync.OnceValue(func() (all []Material) {
	for i, m := range measured.Library() {
		fit := m.Widest()
		all = append(all, Material{Name: m.Name, Source: m.Source, From: fit.From, To: fit.To, Fitted: true,
			Terms: len(fit.Terms), RMS: fit.RMS, Largest: fit.Largest, library: &measured.Library()[i]})
	}
	return all
})

// MaterialNotices says what the errors of the Materials leave out.
func MaterialNotices() (notes []Notice) {
	for _, m := range measured.Library() {
		if m.InAir {
			notes = append(notes, inAir(m.Name))
		}
	}
	return notes
}

func inAir(name string) Notice {
	return Notice{Text: name + " is from a glass catalogue, which gives n relative to air: 0.03% below its value in " +
		"vacuum. The fit's error does not include that."}
}

func metal(names, kin string, from, to float64, terms []Oscillator) Material {
	m := constant(names, kin, 0, from, to, "")
	m.Source, m.Terms, m.terms = rakic, len(terms), terms
	return m
}

func constant(names, kin string, index, from, to float64, about string) Material {
	all := strings.Fields(names)
	return Material{Name: all[0], Aliases: all[1:], Index: index, Source: "a constant: " + about, From: from, To: to,
		Kin: strings.Fields(kin)}
}

var catalogue = []Material{
	metal("gold Au", "Au-Johnson Au-McPeak", 248, 6200, lorentzDrude(9.03, [][3]float64{
		{0.760, 0, 0.053}, {0.024, 0.415, 0.241}, {0.010, 0.830, 0.345}, {0.071, 2.969, 0.870}, {0.601, 4.304, 2.494},
		{4.384, 13.32, 2.214},
	})),
	metal("silver Ag", "Ag-Johnson Ag-McPeak", 248, 12400, lorentzDrude(9.01, [][3]float64{
		{0.845, 0, 0.048}, {0.065, 0.816, 3.886}, {0.124, 4.481, 0.452}, {0.011, 8.185, 0.065}, {0.840, 9.083, 0.916},
		{5.646, 20.29, 2.419},
	})),
	metal("aluminium Al aluminum", "Al-McPeak", 200, 12400, lorentzDrude(14.98, [][3]float64{
		{0.523, 0, 0.047}, {0.227, 0.162, 0.333}, {0.050, 1.544, 0.312}, {0.166, 1.808, 1.351}, {0.030, 3.473, 3.382},
	})),
	constant("air vacuum", "", 1, 200, 1e9, "taken as vacuum"),
	constant("water H2O", "H2O-Hale", 1.33, 300, 1100, "its index in the visible"),
	constant("glass", "BK7-Schott", 1.5, 350, 2000, "a round value for crown glass"),
	constant("silica SiO2", "SiO2-Malitson SiO2-Popova", 1.45, 350, 2000, "fused silica near 1 µm"),
	constant("silicon Si", "Si-Green aSi-Pierce", 3.5, 1100, 6000, "its index in the near infrared, where it is clear"),
	constant("titania TiO2", "TiO2-Sarkar", 2.4, 450, 1500, "a typical thin film in the visible"),
}

// lorentzDrude takes rows of strength f, resonance and damping, in eV. A term's plasma frequency is √f·ω_p.
func lorentzDrude(plasma float64, rows [][3]float64) (terms []Oscillator) {
	eV := func(x float64) units.Quantity { return units.Quantity{Value: x, Unit: units.ElectronVolt} }
	for _, row := range rows {
		terms = append(terms, Oscillator{Plasma: eV(math.Sqrt(row[0]) * plasma), Resonance: eV(row[1]),
			Damping: eV(row[2])})
	}
	return terms
}

// materialNames lists the constants, and if asked those that vary with frequency and have data for the window.
func (s *Scene) materialNames(varying bool) (names []string) {
	for _, m := range Materials() {
		if m.Index != 0 || varying && (!m.Fitted || m.library.Widest().Covers(s.windowBand())) {
			names = append(names, m.Name)
		}
	}
	return names
}

func materialNames() (names []string) {
	for _, m := range Materials() {
		names = append(names, m.Name)
	}
	return names
}

func findMaterial(name string) (Material, error) {
	if m, ok := lookUp(catalogue, name); ok {
		return m, nil
	}
	// A library name has a hyphen. Other words, such as numbers, need not have the library read.
	if startsWithLetter(name) && strings.Contains(text.Fold(name), "-") {
		if m, ok := lookUp(library(), name); ok {
			return m, nil
		}
	}
	return Material{}, errNoMaterial
}

var errNoMaterial = errors.New(`give a name from "qcmt materials", or a table's path`)

func lookUp(among []Material, name string) (Material, bool) {
	name = text.Fold(name)
	matches := func(other string) bool { return strings.EqualFold(name, other) }
	for _, m := range among {
		if matches(m.Name) || slices.ContainsFunc(m.Aliases, matches) {
			return m, true
		}
	}
	return Material{}, false
}

func (l *Layer) use(m Material) {
	l.unname()
	l.source.library = m.library
	l.Name, l.Constant, l.ByEpsilon, l.Oscillators = m.Name, complex(m.Index, 0), false, slices.Clone(m.terms)
	if m.Index == 0 {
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
	all := s.materials()
	for _, m := range catalogue {
		used := s.Ambient.Name == m.Name ||
			slices.ContainsFunc(all, func(l Layer) bool { return l.Name == m.Name && !l.Measured() })
		if used && m.Index != 1 && (shortest < m.From*(1-1e-3) || longest > m.To*(1+1e-3)) {
			outside = append(outside, m)
		}
	}
	return outside
}
