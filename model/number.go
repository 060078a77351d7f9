package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// Number is a real number of the body or the wave, as it is now.
type Number struct {
	Key   string // in full, like layer.2.n
	Value units.Quantity
	// Dimension is the units that a value may have; nil for a pure number.
	Dimension units.Dimension
	// Whole says that only whole numbers are allowed.
	Whole bool

	put func(s *Scene, x float64) error
}

// Number returns the number that a key names. For index and epsilon it is the real part.
func (s Scene) Number(key string) (Number, error) {
	key = text.Fold(key)
	n := Number{Key: key}
	switch {
	case !s.Geometry.Has(key):
		return n, s.notANumber(key)
	case key == "ambient":
		n.Value.Value, n.put = s.Ambient.Index, always(func(s *Scene, x float64) { s.Ambient = Medium{Index: x} })
	case key == "substrate" || slices.Contains(substrateParts, key):
		n = s.substrateNumber(key)
	case key == "angle":
		n.Value.Value, n.put = s.Angle, always(func(s *Scene, x float64) { s.Angle = x })
	case key == "order":
		n.Value.Value, n.Whole = float64(s.Order), true
		n.put = always(func(s *Scene, x float64) { s.Order = int(math.Round(min(x, math.MaxInt32))) })
	case slices.Contains(topKeys, key):
		return n, s.notANumber(key)
	default:
		return s.layerNumber(key)
	}
	return n, nil
}

// substrateNumber returns n or k. Setting either makes a substrate that varies a constant.
func (s Scene) substrateNumber(key string) Number {
	index := complex(s.behind(), s.Substrate.K)
	if s.Substrate.matter != nil {
		index = s.roundIndex(s.Substrate.matter)
	}
	n := Number{Key: "substrate", Value: units.Quantity{Value: real(index)}}
	if key == "substrate.k" {
		n.Key, n.Value.Value = key, imag(index)
	}
	n.put = func(s *Scene, x float64) error { return named(key, s.setSubstratePart(key, x)) }
	return n
}

func (s Scene) notANumber(key string) error {
	keys := slices.DeleteFunc([]string{
		"index", "k", "epsilon", s.Geometry.SizeKey, "ambient", "order", "angle", "substrate", "substrate.k",
		"gyration", "plasma", "resonance", "damping", "repeat",
	}, func(key string) bool { return !s.Geometry.Has(key) })
	return fmt.Errorf("%s is not a number of the body; allowed: %s", key, strings.Join(keys, ", "))
}

func (s Scene) layerNumber(key string) (Number, error) {
	at, err := s.locate(key)
	if err != nil {
		return Number{}, err
	}
	switch at.key {
	case "index":
		at.key = "n"
	case "epsilon":
		at.key = "epsilon_re"
	}
	layer, n := s.Layers[at.layer], Number{Key: at.String()}
	switch {
	case slices.Contains(partKeys, at.key):
		n = s.partNumber(at)
	case at.key == s.Geometry.SizeKey:
		n.Value, n.Dimension = layer.Size, units.Length
		n.put = always(func(s *Scene, x float64) { s.Layers[at.layer].Size.Value = x })
	case at.key == "gyration" && s.Geometry.Has(at.key):
		n.Value.Value = layer.Gyration
		n.put = always(func(s *Scene, x float64) {
			s.Layers[at.layer].Gyration, s.Layers[at.layer].Gyrotropic = x, true
		})
	case (at.key == "repeat" || at.key == "period") && s.Geometry.Has(at.key):
		return s.countNumber(at)
	case slices.Contains(oscillatorKeys, at.key):
		n = s.oscillatorNumber(at)
	default:
		return n, s.notANumber(at.key)
	}
	return n, nil
}

// partNumber returns a part of the index or of ε(∞). A measured layer's index is that in the middle of the window.
func (s Scene) partNumber(at place) Number {
	layer := s.Layers[at.layer]
	flattens := layer.Measured() && !strings.HasPrefix(at.key, "epsilon")
	if flattens {
		layer = Layer{Constant: s.roundIndex(&layer)}
	}
	return Number{Key: at.String(), Value: units.Quantity{Value: layer.part(at.key)},
		put: func(s *Scene, x float64) error {
			layer, ready := &s.Layers[at.layer], s.release
			if flattens {
				ready = s.flatten
			}
			err := ready(layer)
			layer.setPart(at.key, x)
			return err
		}}
}

func (s Scene) oscillatorNumber(at place) Number {
	term := s.Layers[at.layer].Oscillators[at.oscillator]
	n := Number{Key: at.String(), Value: units.Quantity{Value: term.Strength}}
	if at.key != "strength" {
		n.Value, n.Dimension = *term.part(at.key), units.Frequency
	}
	if n.Dimension != nil && n.Value.Value == 0 && s.HasUnits() {
		n.Value.Unit = cmp.Or(term.Damping.Unit, units.ElectronVolt)
	}
	n.put = func(s *Scene, x float64) error {
		return s.setTerm(at, units.Quantity{Value: x, Unit: n.Value.Unit}.String())
	}
	return n
}

// always makes an edit that cannot fail into a Number's put.
func always(edit func(s *Scene, x float64)) func(*Scene, float64) error {
	return func(s *Scene, x float64) error {
		edit(s, x)
		return nil
	}
}

// WithNumber returns the scene with one of its Numbers at a value, in the unit that it has now.
func (s Scene) WithNumber(key string, x float64) (Scene, error) {
	n, err := s.Number(key)
	if err != nil {
		return s, err
	}
	edited := s.clone()
	if err := n.put(&edited, x+0); err != nil {
		return s, err
	}
	return s.accept(edited)
}
