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

	put func(s *Scene, x float64)
}

// Number returns the number that a key names. For index and epsilon it is the real part.
func (s Scene) Number(key string) (Number, error) {
	key = text.Fold(key)
	n := Number{Key: key}
	switch {
	case !s.Geometry.Has(key):
		return n, s.notANumber(key)
	case key == "ambient":
		n.Value.Value, n.put = s.Ambient.Index, func(s *Scene, x float64) { s.Ambient = Medium{Index: x} }
	case key == "substrate":
		n.Value.Value, n.put = s.behind(), func(s *Scene, x float64) { s.Substrate = Medium{Index: x} }
	case key == "angle":
		n.Value.Value, n.put = s.Angle, func(s *Scene, x float64) { s.Angle = x }
	case key == "order":
		n.Value.Value, n.Whole = float64(s.Order), true
		n.put = func(s *Scene, x float64) { s.Order = int(math.Round(min(x, math.MaxInt32))) }
	case slices.Contains(topKeys, key):
		return n, s.notANumber(key)
	default:
		return s.layerNumber(key)
	}
	return n, nil
}

func (s Scene) notANumber(key string) error {
	keys := slices.DeleteFunc([]string{
		"index", "k", "epsilon", s.Geometry.SizeKey, "ambient", "order", "angle", "substrate", "gyration",
		"plasma", "resonance", "damping", "repeat",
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
		n.Value.Value, n.put = layer.part(at.key), func(s *Scene, x float64) { s.Layers[at.layer].setPart(at.key, x) }
	case at.key == s.Geometry.SizeKey:
		n.Value, n.Dimension = layer.Size, units.Length
		n.put = func(s *Scene, x float64) { s.Layers[at.layer].Size.Value = x }
	case at.key == "gyration" && s.Geometry.Has(at.key):
		n.Value.Value = layer.Gyration
		n.put = func(s *Scene, x float64) { s.Layers[at.layer].Gyration, s.Layers[at.layer].Gyrotropic = x, true }
	case (at.key == "repeat" || at.key == "period") && s.Geometry.Has(at.key):
		return s.countNumber(at)
	case slices.Contains(oscillatorKeys, at.key):
		n = s.oscillatorNumber(at)
	default:
		return n, s.notANumber(at.key)
	}
	return n, nil
}

func (s Scene) oscillatorNumber(at place) Number {
	term := s.Layers[at.layer].Oscillators[at.oscillator]
	n := Number{Key: at.String(), Value: *term.part(at.key), Dimension: units.Frequency}
	if n.Value.Value == 0 && s.HasUnits() {
		n.Value.Unit = cmp.Or(term.Damping.Unit, units.ElectronVolt)
	}
	n.put = func(s *Scene, x float64) {
		s.Layers[at.layer].Name = ""
		*s.Layers[at.layer].Oscillators[at.oscillator].part(at.key) = units.Quantity{Value: x, Unit: n.Value.Unit}
	}
	return n
}

// WithNumber returns the scene with one of its Numbers at a value, in the unit that it has now.
func (s Scene) WithNumber(key string, x float64) (Scene, error) {
	n, err := s.Number(key)
	if err != nil {
		return s, err
	}
	edited := s.clone()
	n.put(&edited, x+0)
	return s.accept(edited)
}
