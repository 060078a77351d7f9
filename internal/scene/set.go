package scene

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/internal/units"
	"qcmt/physics"
)

var topKeys = []string{
	"version", "title", "geometry", "polarization", "order", "angle", "ambient", "substrate", "window", "element", "phase",
	"modes", "tolerance", "split", "layer", "note", "view", "quantity", "pick", "sweep",
}

// set gives a top-level key a value. The ranges are judged by check.
func (s *Scene) set(key string, v *document.Value) (err error) {
	switch key {
	case "window":
		s.Window, err = parseRange(v)
		if err == nil && s.Window[0].Omega() == s.Window[1].Omega() {
			err = errors.New("its two ends are the same; give a range, like [0.1, 3]")
		}
		return named(key, err)
	case "sweep":
		s.Opening.Sweep, err = parseRange(v)
		return named(key, err)
	case "version":
		return (&document.Value{Items: []*document.Value{{Key: key, Text: v.Text}}}).CheckVersion()
	}
	word, err := v.Scalar()
	if err != nil {
		return named(key, err)
	}
	var choice int
	switch key {
	case "title":
		s.Title = strings.ToValidUTF8(word, "?")
	case "note":
		s.Opening.Note = strings.ToValidUTF8(word, "?")
	case "pick":
		s.Opening.Pick = text.Fold(word)
	case "view":
		s.Opening.View, err = ParseView(word)
	case "quantity":
		s.Opening.Quantity, err = ParseQuantity(word)
	case "geometry":
		if choice, err = text.Choose(key, word, geometryNames); err == nil {
			s.reshape(Geometry(min(choice, 1)))
		}
	case "polarization":
		choice, err = text.Choose(key, word, polarizationNames)
		s.Polarization = physics.Polarization(choice % 2)
	case "phase":
		choice, err = text.Choose(key, word, phaseNames)
		s.SurfacePhase = choice == 1
	case "split":
		choice, err = text.Choose(key, word, SplitNames)
		s.Split = Split(choice)
	case "element":
		err = s.setElement(word)
	default:
		err = named(key, s.setNumber(key, word))
	}
	return err
}

func named(key string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", key, err)
}

func (s *Scene) setNumber(key, word string) (err error) {
	switch key {
	case "order":
		s.Order, err = wholeNumber(word, 1, MaxOrder)
	case "modes":
		if s.Modes = 0; text.Fold(word) != "auto" {
			if s.Modes, err = wholeNumber(word, 1, physics.MaxModes); err != nil {
				err = fmt.Errorf(`%w, or "auto"`, err)
			}
		}
	case "angle":
		s.Angle, err = units.ParseNumber(strings.NewReplacer("°", "", "degrees", "", "deg", "").Replace(text.Fold(word)))
	case "tolerance":
		s.Tolerance, err = units.ParseNumber(word)
	case "ambient":
		s.Ambient, err = parseMedium(word)
	case "substrate":
		if s.Substrate = (Medium{}); text.Fold(word) != "ambient" {
			s.Substrate, err = parseMedium(word)
		}
	default:
		err = errors.New("name one of its keys, like layer.1.index")
	}
	return err
}

func wholeNumber(word string, least, most int) (int, error) {
	x, err := units.ParseNumber(word)
	if err != nil || x != math.Trunc(x) || x < float64(least) || x > float64(most) {
		return 0, fmt.Errorf("%s is out of range; allowed: a whole number from %d to %d", text.Quote(word), least, most)
	}
	return int(x), nil
}

func parseMedium(word string) (Medium, error) {
	const absorbs = "a channel that absorbs carries no definite power. Give a real index, or make it a thick layer"
	index, err := units.ParseComplex(word)
	switch {
	case err == nil && imag(index) != 0:
		return Medium{}, fmt.Errorf("%s is complex, and %s", text.Quote(word), absorbs)
	case err == nil:
		return Medium{Index: real(index)}, mediumLimits.check(real(index))
	case !startsWithLetter(word):
		return Medium{}, err
	}
	m, err := findMaterial(word)
	if m.Terms != nil {
		err = fmt.Errorf("%s has a complex index, and %s", m.Name, absorbs)
	}
	return Medium{m.Index, m.Name}, err
}

func startsWithLetter(word string) bool {
	word = text.Fold(word)
	return word != "" && word[0] >= 'a' && word[0] <= 'z'
}

func (s *Scene) setElement(word string) error {
	names := append(elementNames(physics.MaxChannels), "r", "t")
	i, err := text.Choose("element", word, names)
	if err != nil {
		return text.Unknown("element", word, elementNames(s.Channels()))
	}
	i %= physics.MaxChannels * physics.MaxChannels
	s.Element = physics.Element{Out: i % physics.MaxChannels, In: i / physics.MaxChannels}
	return nil
}

func parseRange(v *document.Value) (ends [2]units.Quantity, err error) {
	words := units.SplitRange(v.Text)
	if v.Kind != document.Scalar {
		words = nil
		for _, item := range v.Items {
			words = append(words, item.Text)
		}
	}
	if len(words) > 2 {
		return ends, fmt.Errorf("it has %d values, not 2. If a comma marks decimals, use a point: [0.1, 3.5]", len(words))
	}
	if len(words) < 2 {
		return ends, errors.New(`it needs two values, like [0.1, 3] or ["400 nm", "800 nm"]`)
	}
	for i := range ends {
		if ends[i], err = units.Frequency.Parse(words[i]); err != nil {
			return ends, err
		}
	}
	return ends, nil
}

// reshape turns radii into thicknesses or back, and resets what the new geometry lacks.
func (s *Scene) reshape(g Geometry) {
	if g == s.Geometry {
		return
	}
	edges := s.Edges()
	for i := range s.Layers {
		layer, size := &s.Layers[i], edges[i+1]
		if g == Stack {
			size -= edges[i]
		}
		layer.Size.Value = text.Round(layer.Size.Unit.FromLength(size).Value, 12)
		layer.Gyration, layer.Gyrotropic = 0, false
	}
	s.Geometry, s.Order, s.Angle, s.Substrate, s.Element, s.SurfacePhase = g, 1, 0, Medium{}, physics.Element{}, false
	s.Opening = Opening{}
}

// assign applies KEY=VALUE, as given to --set, and returns the key in full.
func (s *Scene) assign(key, value string) (string, error) {
	v := &document.Value{Text: value}
	key = strings.Replace(text.Fold(key), "polarisation", "polarization", 1)
	if slices.Contains(topKeys, key) {
		return key, s.set(key, v)
	}
	at, err := s.locate(key)
	if err != nil {
		return key, err
	}
	if at.key == "oscillators" && strings.ContainsAny(value, "[{") {
		root, err := document.Parse([]byte("oscillators = " + value))
		if err != nil || len(root.Items) != 1 {
			return key, errors.New("write oscillators like [{plasma=4, resonance=0, damping=0.1}]")
		}
		v = root.Items[0]
	}
	return at.String(), s.setInLayer(at, v)
}

// With returns the scene with a key set to a value, as typed.
func (s Scene) With(key, value string) (Scene, error) {
	edited := s.clone()
	if _, err := edited.assign(key, value); err != nil {
		return s, err
	}
	return s.accept(edited)
}

// accept returns the edited scene if it is sound, or else this one and the reason.
func (s Scene) accept(edited Scene) (Scene, error) {
	// An edit that closes a channel falls back on S11 rather than being refused.
	if edited.Element == s.Element && max(s.Element.Out, s.Element.In) >= edited.Channels() {
		edited.Element = physics.Element{}
	}
	if _, err := edited.Knob(edited.Opening.Pick); err != nil && edited.Opening.Pick == s.Opening.Pick {
		edited.Opening.Pick, edited.Opening.Sweep = "", [2]units.Quantity{}
	}
	if err := edited.check(); err != nil {
		return s, cmp.Or(s.mixedBy(edited), err)
	}
	return edited, nil
}
