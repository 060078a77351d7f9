package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/physics/material"
)

// Oscillator is the term (Plasma² + Strength·Resonance² − iω·Skew)/(Resonance² − ω² − i·Damping·ω) of ε.
// A Drude or Lorentz term has no Strength or Skew. Those two may be negative.
type Oscillator struct {
	Plasma, Resonance, Damping, Skew units.Quantity
	Strength                         float64
}

const maxOscillators = 12

func (o Oscillator) inBaseUnits() material.Oscillator {
	r := o.Resonance.Omega()
	return material.Oscillator{Plasma: o.Plasma.Omega(), Resonance: r, Damping: o.Damping.Omega(),
		Strength: o.Strength * r * r, Skew: o.Skew.Omega()}
}

// toml returns the term as an inline table.
func (o Oscillator) toml() string {
	var items []string
	add := func(key string, q units.Quantity, wanted bool) {
		if wanted {
			items = append(items, key+" = "+tomlWord(q.String()))
		}
	}
	skewed := o.Skew != units.Quantity{}
	add("plasma", o.Plasma, o.Plasma != units.Quantity{} || o.Strength == 0 && !skewed)
	add("strength", units.Quantity{Value: o.Strength}, o.Strength != 0)
	add("skew", o.Skew, skewed)
	add("resonance", o.Resonance, true)
	add("damping", o.Damping, true)
	return "{ " + strings.Join(items, ", ") + " }"
}

// termFrequency is one of an oscillator's frequencies.
func termFrequency(d units.Dimension, part func(*Oscillator) *units.Quantity) value {
	f := fieldAt(func(p place) *units.Quantity { return part(p.term()) })
	v := stored(NumberKind, f, units.Quantity{}, units.Quantity.String, d.Parse)
	v.number = func(p place) (Number, error) {
		n := Number{Value: f.get(p), Dimension: units.Frequency}
		if n.Value.Value == 0 && p.HasUnits() {
			n.Value.Unit = cmp.Or(p.term().Damping.Unit, units.ElectronVolt)
		}
		return n, nil
	}
	v.rescale = func(p place, _ units.Unit, scale float64) { f.put(p, rescaled(f.get(p), units.ElectronVolt, scale)) }
	v.check = func(p place) error {
		q := f.get(p)
		if part(p.term()) == &p.term().Skew { // It takes either sign, and may be as small as it likes.
			return p.checkFrequency(units.Quantity{Value: math.Abs(q.Value), Unit: q.Unit}, true, 0)
		}
		return p.checkFrequency(q, true, belowTheWindow)
	}
	return ofTerm(v)
}

// ofTerm fits a value to an oscillator. Setting it makes a named material's terms the layer's own.
func ofTerm(v value) value {
	set, check := v.set, v.check
	v.given, v.reset, v.blend = nil, nil, nil // The layer's material answers for all of its terms.
	v.set = func(p place, word string) error {
		if err := p.release(p.ctx, p.layer()); err != nil {
			return err
		}
		if count := len(p.layer().Oscillators); p.termAt >= count { // The window has just changed the fit.
			return fmt.Errorf("there is no oscillator %d; the layer has %d", p.termAt+1, count)
		}
		return set(p, word)
	}
	v.put = func(p place, x float64) error {
		n, _ := v.number(p) // A term's numbers always exist.
		return v.set(p, units.Quantity{Value: x, Unit: n.Value.Unit}.String())
	}
	v.check = func(p place) error {
		if p.layer().Measured() {
			return nil // The window is checked, and lies in the fit's band.
		}
		return p.inTerm(check(p))
	}
	return v
}

// inTerm blames a fault in a term of a named material on the layer's size, since the terms are not the user's.
func (p place) inTerm(err error) error {
	if l := p.layer(); err != nil && l.Name != "" {
		return p.beside(p.Geometry.SizeKey).blame(fmt.Errorf("a body of %s is out of range for %s; check the unit",
			l.Size.Unit.FromLength(p.Size()).Format(3), l.Name))
	}
	return err
}

// checkTerm holds an oscillator's numbers against each other, and against the window.
func checkTerm(p place) error {
	o := p.term()
	alone := material.Material{Epsilon: 1, Oscillators: []material.Oscillator{o.inBaseUnits()}}
	switch {
	case o.Resonance.Value == 0 && o.Strength != 0:
		return p.beside("strength").blame(
			errors.New("it needs a resonance above 0; give a Drude term a plasma frequency instead"))
	case o.Resonance.Value == 0 && o.Damping.Value == 0 && o.Skew.Value != 0:
		return p.beside("skew").blame(errors.New("it needs a resonance or a damping above 0"))
	case o.Damping.Value == 0 && alone.CheckWindow(p.Range()) != nil:
		return p.beside("damping").blame(fmt.Errorf("0 makes ε infinite at the resonance, %s, which lies in the "+
			"window; give it some damping, or move the window off it", o.Resonance.Format(5)))
	}
	return nil
}

// amplifiesAt returns a frequency at which a layer's terms give gain, if there is one. Plain terms never do.
func (l *Layer) amplifiesAt() (omega float64, found bool) {
	if !slices.ContainsFunc(l.Oscillators, func(o Oscillator) bool { return o.Strength < 0 || o.Skew.Value != 0 }) {
		return 0, false
	}
	// Im ε varies on the scale of the distance to a pole, so the steps from each grow from its width.
	const growth, nearest, farthest, rounding = 1.1, 0.05, 1e4, 1e-12
	m, worst := l.Material(), -rounding
	for _, o := range m.Oscillators {
		if o.Damping == 0 && o.Plasma*o.Plasma+o.Strength < 0 {
			return o.Resonance, true
		}
		size := max(o.Resonance, o.Damping)
		for step := nearest * max(o.Damping, size/farthest); step < farthest*size; step *= growth {
			for _, at := range []float64{o.Resonance - step, o.Resonance + step, size * size / (size + step)} {
				if loss := imag(m.At(complex(at, 0))); at > 0 && loss < worst {
					omega, worst, found = at, loss, true
				}
			}
		}
	}
	return omega, found
}

// oscillatorsValue is a layer's terms.
func oscillatorsValue() value {
	list := func(p place, before, between, after string) string {
		var terms []string
		for _, o := range p.layer().Oscillators {
			terms = append(terms, o.toml())
		}
		if len(terms) < 2 {
			before, after = "", ""
		}
		return "[" + before + strings.Join(terms, between) + after + "]"
	}
	return value{
		setList: setOscillators,
		get:     func(p place) string { return list(p, "", ", ", "") },
		toml:    func(p place) string { return list(p, "\n  ", ",\n  ", ",\n") },
		show:    func(p place) string { return strconv.Itoa(len(p.layer().Oscillators)) },
		given:   func(p place) bool { return len(p.layer().Oscillators) > 0 },
		check: func(p place) (err error) {
			for ; err == nil && p.termAt < len(p.layer().Oscillators) && !p.layer().Measured(); p.termAt++ {
				err = p.inTerm(checkTerm(p))
			}
			return err
		},
	}
}

// setOscillators takes a list of them, such a list as typed, or how many there are to be.
func setOscillators(p place, v *document.Value) error {
	if v.Kind == document.Scalar && strings.ContainsAny(v.Text, "[{") {
		root, err := document.Parse([]byte("oscillators = " + v.Text))
		if err != nil || len(root.Items) != 1 {
			return errors.New("write oscillators like [{plasma=4, resonance=0, damping=0.1}]")
		}
		v = root.Items[0]
	}
	layer := p.layer()
	if err := p.release(p.ctx, layer); err != nil {
		return err
	}
	if v.Kind == document.Scalar {
		count, err := wholeNumber(v.Text, 0, maxOscillators)
		p.resizeOscillators(layer, count)
		return named("oscillators", err)
	}
	if len(v.List()) > maxOscillators {
		return fmt.Errorf("%d oscillators are too many; allowed: up to %d in a layer", len(v.List()), maxOscillators)
	}
	layer.Oscillators = nil
	for i, term := range v.List() {
		if term.Kind != document.Table {
			return term.At(errors.New("write an oscillator like { plasma = 4, resonance = 0, damping = 0.1 }"))
		}
		layer.Oscillators, p.termAt = append(layer.Oscillators, Oscillator{}), i
		for _, item := range term.Items {
			if !inFiles(item.Key, ofOscillator) {
				return item.At(text.Unknown("oscillator key", item.Key, keyNames(ofOscillator)))
			}
			if err := p.beside(item.Key).assign(item); err != nil {
				return item.At(err)
			}
		}
		if cmp.Or(term.Find("plasma"), term.Find("strength"), term.Find("skew")) == nil || term.Find("damping") == nil {
			return term.At(errors.New("an oscillator needs plasma (or strength) and damping, " +
				"and a resonance unless it is a Drude term"))
		}
	}
	return nil
}

// resizeOscillators drops terms from the end, or adds weak ones spread over the window.
func (s *Scene) resizeOscillators(layer *Layer, count int) {
	low, high := s.Range()
	unit := units.Plain
	if layer.Size.Unit != units.Plain {
		unit = units.ElectronVolt
	}
	round := func(omega float64) units.Quantity { return rounded(unit.FromOmega(omega), 2) }
	for n := len(layer.Oscillators); n < count; n++ {
		// Steps of 5 among 13 places start in the middle, and keep each new term clear of the others.
		const places, stride = maxOscillators + 1, 5
		centre := low + (high-low)*float64((places/2+stride*n)%places+1)/(places+1)
		layer.Oscillators = append(layer.Oscillators,
			Oscillator{Plasma: round(centre / 2), Resonance: round(centre), Damping: round(centre / 20)})
	}
	layer.Oscillators = layer.Oscillators[:count]
	if count == 0 {
		layer.Oscillators = nil
	}
}
