package model

import (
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
		"radius", "thickness", "index", "epsilon", "material", "columns", "oscillators", "gyration", "repeat", "period",
	}
	// partKeys name one part of a complex constant.
	partKeys = []string{"n", "k", "epsilon_re", "epsilon_im"}
)

// unknownKey knows the keys that people try in place of the right ones.
func unknownKey(what, key string, known []string) error {
	const complexIndex = `write index = "1.5+0.1i", where 0.1 is k`
	if cure, ok := map[string]string{
		"diameter": "give half of it as the radius", "n": complexIndex, "k": complexIndex,
		"file": `write material = "my-film.csv"`, "table": `write material = "my-film.csv"`,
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
	if at.key != "material" && at.key != "columns" {
		s.noteReading(at.key, word)
	}
	switch at.key {
	case "radius", "thickness":
		if at.key != s.Geometry.SizeKey {
			return fmt.Errorf("a %s's layers have a %s, not a %s", s.Geometry.Name, s.Geometry.SizeKey, at.key)
		}
		layer.Size, err = units.Length.Parse(word)
	case "material":
		err = layer.setMaterial(word)
	case "columns":
		err = layer.setColumns(word)
	case "repeat", "period":
		*layer.count(at.key), err = wholeNumber(word, 1, mostFilms)
	case "gyration":
		layer.Gyration, err = text.ParseNumber(word)
		layer.Gyrotropic = s.Geometry.Has("gyration")
	case "plasma", "resonance", "damping", "skew", "strength":
		err = s.setTerm(at, word)
	default:
		err = s.setConstant(layer, at.key, word)
	}
	return named(at.key, err)
}

func (s *Scene) setConstant(l *Layer, key, word string) error {
	if m, err := findMaterial(word); err == nil {
		l.use(m)
		return nil
	}
	z, err := text.ParseComplex(word)
	if err != nil {
		return err
	}
	byEpsilon, whole := strings.HasPrefix(key, "epsilon"), key == "index" || key == "epsilon" || imag(z) != 0
	switch {
	case whole && imaginary(key):
		return fmt.Errorf("%s is complex; give the imaginary part alone, like 0.1", text.Quote(word))
	case byEpsilon:
		err = s.release(l)
	case l.Measured() && !whole:
		err = s.flatten(l)
	case l.needsUnits():
		l.Oscillators = nil // An index replaces a named material.
	}
	if !whole {
		l.setPart(key, real(z))
		return err
	}
	l.unname()
	l.Constant, l.ByEpsilon = z, byEpsilon
	return err
}

// constant returns the number that one of the partKeys is part of.
func (l *Layer) constant(key string) complex128 {
	if strings.HasPrefix(key, "epsilon") {
		return l.epsilon()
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
	l.unname()
	l.Constant, l.ByEpsilon = z, strings.HasPrefix(key, "epsilon")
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
