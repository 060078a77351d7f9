package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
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

var (
	frequencyKeys  = []string{"plasma", "resonance", "damping", "skew"}
	oscillatorKeys = append(slices.Clip(frequencyKeys), "strength")
)

// part returns the field that one of the frequencyKeys names.
func (o *Oscillator) part(key string) *units.Quantity {
	return [...]*units.Quantity{&o.Plasma, &o.Resonance, &o.Damping, &o.Skew}[slices.Index(frequencyKeys, key)]
}

func (o *Oscillator) set(key, word string) (err error) {
	switch key {
	case "strength":
		o.Strength, err = text.ParseNumber(word)
	case "damping", "skew":
		*o.part(key), err = units.Rate.Parse(word)
	default:
		*o.part(key), err = units.Frequency.Parse(word)
	}
	return err
}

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
			items = append(items, key+" = "+word("", q.String(), false).toml)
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

// checkOscillator returns a term's first fault, and the key that has it.
func (s *Scene) checkOscillator(o Oscillator) (key string, err error) {
	for _, key := range frequencyKeys {
		q, slack := *o.part(key), belowTheWindow
		if key == "skew" {
			q.Value, slack = math.Abs(q.Value), 0
		}
		if err := s.checkFrequency(q, true, slack); err != nil {
			return key, err
		}
	}
	switch {
	case o.Resonance.Value == 0 && o.Strength != 0:
		return "strength", errors.New("it needs a resonance above 0; give a Drude term a plasma frequency instead")
	case o.Resonance.Value == 0 && o.Damping.Value == 0 && o.Skew.Value != 0:
		return "skew", errors.New("it needs a resonance or a damping above 0")
	case !strengthLimits.holds(o.Strength):
		return "strength", strengthLimits.check(o.Strength)
	}
	alone := material.Material{Epsilon: 1, Oscillators: []material.Oscillator{o.inBaseUnits()}}
	if alone.CheckWindow(s.Range()) != nil {
		return "damping", fmt.Errorf("0 makes ε infinite at the resonance, %s, which lies in the window; "+
			"give it some damping, or move the window off it", o.Resonance.Format(5))
	}
	return "", nil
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

func (s *Scene) setTerm(at place, word string) error {
	layer := &s.Layers[at.layer]
	if err := s.release(layer); err != nil {
		return err
	}
	if at.oscillator >= len(layer.Oscillators) { // The window has just changed the fit.
		return fmt.Errorf("there is no oscillator %d; the layer has %d", at.oscillator+1, len(layer.Oscillators))
	}
	return layer.Oscillators[at.oscillator].set(at.key, word)
}

// setOscillators takes a list of them, or how many there are to be.
func (s *Scene) setOscillators(at place, v *document.Value) error {
	layer := &s.Layers[at.layer]
	if err := s.release(layer); err != nil {
		return err
	}
	if v.Kind == document.Scalar {
		count, err := wholeNumber(v.Text, 0, maxOscillators)
		s.resizeOscillators(layer, count)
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
		layer.Oscillators = append(layer.Oscillators, Oscillator{})
		for _, item := range term.Items {
			if !slices.Contains(oscillatorKeys, item.Key) {
				return item.At(text.Unknown("oscillator key", item.Key, oscillatorKeys))
			}
			if err := s.setInLayer(place{at.layer, i, item.Key}, item); err != nil {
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
	round := func(omega float64) units.Quantity {
		return units.Quantity{Value: text.Round(unit.FromOmega(omega).Value, 2), Unit: unit}
	}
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
