package model

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/units"
)

var (
	layerKeys = []string{
		"radius", "thickness", "index", "epsilon", "material", "oscillators", "gyration", "repeat", "period",
	}
	oscillatorKeys = []string{"plasma", "resonance", "damping"}
	// partKeys name one part of a complex constant.
	partKeys = []string{"n", "k", "epsilon_re", "epsilon_im"}
)

// unknownKey knows the keys that people try in place of the right ones.
func unknownKey(what, key string, known []string) error {
	const complexIndex = `write index = "1.5+0.1i", where 0.1 is k`
	if cure, ok := map[string]string{
		"diameter": "give half of it as the radius", "n": complexIndex, "k": complexIndex,
		"wavelength": `give a range, like window = ["400 nm", "800 nm"]`,
	}[key]; ok {
		return fmt.Errorf("unknown %s %q; %s", what, key, cure)
	}
	return text.Unknown(what, key, known)
}

// place is a key within a layer, or within one of its oscillators.
type place struct {
	layer, oscillator int
	key               string
}

func (p place) String() string {
	if slices.Contains(oscillatorKeys, p.key) {
		return fmt.Sprintf("layer.%d.oscillator.%d.%s", p.layer+1, p.oscillator+1, p.key)
	}
	return fmt.Sprintf("layer.%d.%s", p.layer+1, p.key)
}

// locate reads "layer.2.index" or "layer.2.oscillator.1.damping". The number of
// an only layer or an only oscillator may be left out.
func (s *Scene) locate(key string) (at place, err error) {
	parts := strings.Split(key, ".")
	at.key = parts[len(parts)-1]
	known := slices.Concat(layerKeys, oscillatorKeys, partKeys)
	if !slices.Contains(known, at.key) {
		if len(parts) == 1 {
			known = slices.Concat(topKeys, layerKeys)
		}
		return at, unknownKey("key", at.key, known)
	}
	if len(s.Layers) == 0 {
		return at, fmt.Errorf("%s belongs to a layer, and a bare interface has none; add one, or set the substrate",
			at.key)
	}
	parts = parts[:len(parts)-1]
	number := func(noun string, count int, example string) (int, error) {
		if len(parts) < 2 || strings.TrimSuffix(parts[0], "s") != noun {
			if count != 1 {
				return 0, fmt.Errorf("there are %s; say which, like %s", text.Count(count, noun), example)
			}
			return 0, nil
		}
		n, err := strconv.Atoi(parts[1])
		if err != nil || n < 1 || n > count {
			return 0, fmt.Errorf("there is no %s %s; allowed: 1 to %d", noun, text.Plain(parts[1]), count)
		}
		parts = parts[2:]
		return n - 1, nil
	}
	at.layer, err = number("layer", len(s.Layers), at.String())
	if err == nil && slices.Contains(oscillatorKeys, at.key) {
		if len(s.Layers[at.layer].Oscillators) == 0 {
			return at, fmt.Errorf("layer %d has no oscillators; give it one with layer.%[1]d.oscillators=1", at.layer+1)
		}
		at.oscillator, err = number("oscillator", len(s.Layers[at.layer].Oscillators), at.String())
	}
	if err == nil && len(parts) > 0 {
		err = fmt.Errorf("unknown key %s; write it like %s", text.Quote(key), at)
	}
	return at, err
}

func (s *Scene) setInLayer(at place, v *document.Value) error {
	layer := &s.Layers[at.layer]
	if at.key == "oscillators" {
		return s.setOscillators(at, v)
	}
	word, err := v.Scalar()
	if err != nil {
		return named(at.key, err)
	}
	s.noteReading(at.key, word)
	switch at.key {
	case "radius", "thickness":
		if at.key != s.Geometry.SizeKey {
			return fmt.Errorf("a %s's layers have a %s, not a %s", s.Geometry.Name, s.Geometry.SizeKey, at.key)
		}
		layer.Size, err = units.Length.Parse(word)
	case "material":
		m, err := findMaterial(word)
		layer.use(m)
		return err
	case "repeat", "period":
		*layer.count(at.key), err = wholeNumber(word, 1, mostFilms)
	case "gyration":
		layer.Gyration, err = text.ParseNumber(word)
		layer.Gyrotropic = s.Geometry.Has("gyration")
	case "plasma", "resonance", "damping":
		dimension := units.Frequency
		if at.key == "damping" {
			dimension = units.Rate
		}
		layer.Name = ""
		*layer.Oscillators[at.oscillator].part(at.key), err = dimension.Parse(word)
	default:
		err = layer.setConstant(at.key, word)
	}
	return named(at.key, err)
}

func (o *Oscillator) part(key string) *units.Quantity {
	return [...]*units.Quantity{&o.Plasma, &o.Resonance, &o.Damping}[slices.Index(oscillatorKeys, key)]
}

func (l *Layer) setConstant(key, word string) error {
	if m, err := findMaterial(word); err == nil {
		l.use(m)
		return nil
	}
	z, err := text.ParseComplex(word)
	if err != nil {
		return err
	}
	if l.Name != "" && l.Oscillators != nil && !strings.HasPrefix(key, "epsilon") {
		l.Oscillators = nil // An index replaces a named metal.
	}
	whole := key == "index" || key == "epsilon"
	if !whole && imag(z) == 0 {
		l.setPart(key, real(z))
		return nil
	}
	if key == "k" || key == "epsilon_im" {
		return fmt.Errorf("%s is complex; give the imaginary part alone, like 0.1", text.Quote(word))
	}
	l.Name, l.Constant, l.ByEpsilon = "", z, strings.HasPrefix(key, "epsilon")
	return nil
}

// constant returns the number that one of the partKeys is part of.
func (l *Layer) constant(key string) complex128 {
	if strings.HasPrefix(key, "epsilon") {
		return l.Epsilon()
	}
	return l.Index()
}

func imaginary(key string) bool { return key == "k" || key == "epsilon_im" }

func (l *Layer) part(key string) float64 {
	if imaginary(key) {
		return imag(l.constant(key))
	}
	return real(l.constant(key))
}

func (l *Layer) setPart(key string, x float64) {
	z := complex(x, imag(l.constant(key)))
	if imaginary(key) {
		z = complex(real(l.constant(key)), x)
	}
	l.Name, l.Constant, l.ByEpsilon = "", z, strings.HasPrefix(key, "epsilon")
}

// setOscillators takes a list of them, or how many there are to be.
func (s *Scene) setOscillators(at place, v *document.Value) error {
	layer := &s.Layers[at.layer]
	layer.Name = ""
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
		if term.Find("plasma") == nil || term.Find("damping") == nil {
			return term.At(errors.New("an oscillator needs plasma and damping, " +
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
		layer.Oscillators = append(layer.Oscillators, Oscillator{round(centre / 2), round(centre), round(centre / 20)})
	}
	layer.Oscillators = layer.Oscillators[:count]
	if count == 0 {
		layer.Oscillators = nil
	}
}

// WithLayers returns the scene with other layers.
func (s Scene) WithLayers(layers []Layer) (Scene, error) {
	edited := s
	edited.Layers = layers
	if err := edited.checkCount(len(layers)); err != nil {
		return s, err
	}
	return s.accept(edited.clone())
}
