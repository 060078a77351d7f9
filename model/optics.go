package model

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/model/internal/measured"
	"qcmt/physics"
	"qcmt/physics/material"
)

// Optics is a material's index against frequency.
type Optics struct {
	Name  string
	Layer int // the first of the Layers that is made of it; −1 for the substrate
	// Index returns n + ik as the scene is solved with it.
	Index func(omega float64) complex128
	// Data holds the rows of a user's table that lie in the window.
	Data []Sample
	// Fitted says that Index is a fit to measured constants, which errs by these shares of |n + ik|; or, of
	// an index near 1, by these shares of |n + ik − 1|.
	Fitted       bool
	RMS, Largest float64
	Terms        int

	matter *Layer
}

// Sample is a measured index.
type Sample struct {
	Omega float64
	Index complex128
}

// Optics returns each distinct material of the layers, and then the substrate's, if one is given.
func (s Scene) Optics() (all []Optics) {
	layers, places := slices.Clip(s.Layers), make([]int, len(s.Layers))
	for i := range places {
		places[i] = i
	}
	for p := range s.media() {
		if m := p.key.medium.get(p); m.Index != 0 {
			if p.key.scope == ofScene {
				p.layerAt = -1
			}
			layers, places = append(layers, s.asLayer(m)), append(places, p.layerAt)
		}
	}
	for i, l := range layers {
		same := func(o Layer) bool {
			return o.Name == l.Name && o.epsilon() == l.epsilon() && slices.Equal(o.Oscillators, l.Oscillators)
		}
		if slices.ContainsFunc(layers[:i], same) {
			continue
		}
		o := l.optics(s.Range())
		o.Layer = places[i]
		all = append(all, o)
	}
	return all
}

func (l Layer) optics(low, high float64) Optics {
	m := l.Material()
	o := Optics{Name: l.kind(), Terms: len(l.Oscillators), matter: &l}
	o.Index = func(omega float64) complex128 { return root(m, omega) }
	if fit := l.source.fit; fit != nil {
		o.Fitted, o.RMS, o.Largest = true, fit.RMS, fit.Largest
	}
	if table := l.source.table; table != nil {
		o.Data = samples(table, low, high)
	}
	return o
}

// samples returns a table's rows from low to high. For a formula it returns even steps.
func samples(table *measured.Table, low, high float64) (rows []Sample) {
	const steps = 25
	omegas := measured.Rows(table.Constants, low, high)
	if len(table.Points) == 0 {
		omegas = sample.Span(steps, low, high)
	}
	for _, omega := range omegas {
		rows = append(rows, Sample{omega, table.Index(min(max(omega, table.Low), table.High))})
	}
	return rows
}

func (l *Layer) indexAt(omega float64) complex128 { return root(l.Material(), omega) }

// root returns n + ik.
func root(m material.Material, omega float64) complex128 {
	epsilon := m.At(complex(omega, 0))
	if imag(epsilon) == 0 && real(epsilon) < 0 { // −0 would take the root that grows
		return complex(0, math.Sqrt(-real(epsilon)))
	}
	return cmplx.Sqrt(epsilon)
}

func (s Scene) strayLosses(modes []*physics.Mode) (notices []Notice) {
	if !slices.ContainsFunc(s.Layers, Layer.Measured) {
		return nil
	}
	for _, o := range s.Optics() {
		if o.Fitted && o.Layer >= 0 {
			notices = append(notices, s.strayLoss(o, modes)...)
		}
	}
	return notices
}

// strayLoss tells if it matters that a fit does not follow k where the material is all but clear.
// It does if that changes a pass through the material by 1%, or a mode's Q by a tenth.
func (s Scene) strayLoss(o Optics, modes []*physics.Mode) []Notice {
	const steps, absorbed, widened = 50, 0.01, 0.1
	fit, depth := o.matter.source.fit, 0.0
	for i, l := range s.physical() {
		if l.source.fit == fit || i == o.Layer {
			depth += l.Size.Length()
		}
	}
	stray := func(omega float64) bool { return imag(o.Index(omega)) < 2*fit.StrayK }
	thick := func(omega float64) bool { return stray(omega) && 2*omega*fit.StrayK*depth > absorbed }
	trusted := widened * real(o.Index(s.middle())) / (2 * fit.StrayK) // Absorption alone gives Q = n/2k.
	sharp := func(m *physics.Mode) bool { return stray(real(m.Omega)) && m.Q() > trusted }
	low, high := s.Range()
	if !slices.ContainsFunc(sample.Span(steps, low, high), thick) && !slices.ContainsFunc(modes, sharp) {
		return nil
	}
	return []Notice{{Text: fmt.Sprintf("Do not trust a weak absorption, or a Q above %s: "+
		"the fit to %s misses a weak k by up to %s. A narrower window may help.",
		text.Number(trusted, 1), o.Name, text.Number(fit.StrayK, 1))}}
}

// BeyondFits warns of each fit that a result from low to high, outside the window, takes beyond its band.
func (s Scene) BeyondFits(low, high float64) (notices []Notice) {
	for _, l := range s.materials() {
		fit := l.source.fit
		if fit == nil || fit.Covers(measured.Between(max(low, 0), high)) {
			continue
		}
		notice := warning(fmt.Sprintf("The fit to %s holds from %s, and is extrapolated here. "+
			"Set a window that covers these frequencies.", l.Name, fit.Band))
		if !slices.Contains(notices, notice) {
			notices = append(notices, notice)
		}
	}
	return notices
}

// gatherings tells of the window's modes that crowd at a pole of a fit. Another fit would put them elsewhere.
func (s *Solution) gatherings() (notes []Notice) {
	const near, crowd = 0.02, 4 // a share of the pole's frequency; a number of modes
	for _, o := range s.Scene.Optics() {
		if !o.Fitted || o.Layer < 0 {
			continue
		}
		count, poles := 0, o.matter.Material().Poles()
		for _, m := range s.Modes() {
			if slices.ContainsFunc(poles, func(p complex128) bool { return cmplx.Abs(m.Omega-p) < near*cmplx.Abs(p) }) {
				count++
			}
		}
		if count >= crowd {
			notes = append(notes, Notice{Text: fmt.Sprintf("%d of the window's modes crowd at poles of the fit to %s; "+
				"another fit would put them elsewhere.", count, o.Name)})
		}
	}
	return notes
}

func (o Optics) poor() bool { return o.RMS > measured.PoorRMS || o.Largest > measured.PoorLargest }

func (o Optics) errors() string {
	percent := func(share float64) string {
		const least = 1e-6
		if share < least {
			return "<0.0001%"
		}
		return strconv.FormatFloat(text.Round(100*share, 2), 'f', -1, 64) + "%"
	}
	return percent(o.RMS) + " rms, " + percent(o.Largest) + " at most"
}
