package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/physics"
)

var topKeys = []string{
	"version", "title", "geometry", "polarization", "order", "angle", "ambient", "substrate", "substrate_columns",
	"window", "element", "phase", "modes", "tolerance", "split", "layer", "note", "view", "quantity", "pick", "sweep",
}

var (
	substrateParts    = []string{"substrate.n", "substrate.k"}
	polarizationNames = []string{"TE", "TM", "s", "p"}
	phaseNames        = []string{"center", "surface", "centre"}
)

func elementName(e physics.Element) string { return fmt.Sprintf("S%d%d", e.Out+1, e.In+1) }

func elementNames(channels int) (names []string) {
	for in := range channels {
		for out := range channels {
			names = append(names, elementName(physics.Element{Out: out, In: in}))
		}
	}
	return names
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
		s.opening.sweep, err = parseRange(v)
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
		s.opening.note = strings.ToValidUTF8(word, "?")
	case "pick":
		s.opening.pick = text.Fold(word)
	case "view":
		s.opening.view, err = display.ParseView(word)
	case "quantity":
		s.opening.quantity, err = display.ParseQuantity(word)
	case "geometry":
		g, err := findGeometry(word)
		if err != nil {
			return err
		}
		s.reshape(g)
	case "polarization":
		choice, err = text.Choose(key, word, polarizationNames)
		s.Polarization = physics.Polarization(choice % 2)
	case "phase":
		choice, err = text.Choose(key, word, phaseNames)
		s.SurfacePhase = choice == 1
	case "split":
		s.opening.split, err = display.ParseSplit(word)
	case "element":
		err = s.setElement(word)
	case "substrate_columns":
		var l Layer
		err = named(key, l.setColumns(word))
		s.Substrate.columns = l.columns
	default:
		s.noteReading(key, word)
		err = named(key, s.setNumber(key, word))
	}
	return err
}

// noteReading keeps a note if a comma in a key's value could have been meant to part two values.
func (s *Scene) noteReading(key, word string) {
	if reading := text.Reading(word); reading != "" {
		s.readings = append(s.readings, key+": "+reading)
	}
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
		s.Order, err = wholeNumber(word, 1, maxOrder)
	case "modes":
		s.Modes = 0
		if text.Fold(word) != "auto" {
			s.Modes, err = wholeNumber(word, 1, physics.MaxModes)
			if err != nil {
				err = fmt.Errorf(`%w, or "auto"`, err)
			}
		}
	case "angle":
		s.Angle, err = text.ParseNumber(strings.NewReplacer("°", "", "degrees", "", "deg", "").Replace(text.Fold(word)))
	case "tolerance":
		s.Tolerance, err = text.ParseNumber(word)
	case "ambient":
		s.Ambient, err = parseMedium(word)
	case "substrate":
		err = s.setSubstrate(word)
	case "substrate.n", "substrate.k":
		x, err := text.ParseNumber(word)
		if err != nil {
			return err
		}
		return s.setSubstratePart(key, x)
	default:
		err = errors.New("name one of its keys, like layer.1.index")
	}
	return err
}

func wholeNumber(word string, least, most int) (int, error) {
	x, err := text.ParseNumber(word)
	if err != nil || x != math.Trunc(x) || x < float64(least) || x > float64(most) {
		return 0, fmt.Errorf("%s is out of range; allowed: a whole number from %d to %d", text.Quote(word), least, most)
	}
	return int(x), nil
}

func (s *Scene) setElement(word string) error {
	names := append(elementNames(physics.MaxChannels), "r", "t")
	i, err := text.Choose("element", word, names)
	if err != nil {
		return text.Unknown("element", word, s.elementNames())
	}
	i %= physics.MaxChannels * physics.MaxChannels
	s.Element = physics.Element{Out: i % physics.MaxChannels, In: i / physics.MaxChannels}
	return nil
}

func parseRange(v *document.Value) (ends [2]units.Quantity, err error) {
	words := text.SplitRange(v.Text)
	if v.Kind != document.Scalar {
		words, _ = v.Texts() // A table has none, and is refused below.
	}
	if len(words) > 2 {
		return ends, fmt.Errorf("it has %d values, not 2. If a comma marks decimals, use a point: [0.1, 3.5]",
			len(words))
	}
	if len(words) < 2 {
		return ends, errors.New(`it needs its two ends in a list, like [0.1, 3] or ["400 nm", "800 nm"]`)
	}
	for i := range ends {
		ends[i], err = units.Frequency.Parse(words[i])
		if err != nil {
			return ends, err
		}
	}
	return ends, nil
}

// assign applies KEY=VALUE, as given to --set, and returns the key in full.
func (s *Scene) assign(key, value string) (string, error) {
	v := &document.Value{Text: value}
	key = strings.Replace(text.Fold(key), "polarisation", "polarization", 1)
	if slices.Contains(topKeys, key) || slices.Contains(substrateParts, key) {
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

// With returns the scene with a key set to a value, as typed. A bare number takes the
// unit that its key has, and a size with a unit converts a plain scene to units.
func (s Scene) With(key, value string) (Scene, error) {
	if s.Geometry.rules == nil {
		return s, errUnopened
	}
	edited := s.clone()
	if _, err := edited.assign(key, edited.adapt(key, value)); err != nil {
		return s, err
	}
	return s.accept(edited)
}

// settle gives a scene whose keys are all set what follows from them: its tables, and their fits.
func (s *Scene) settle() error {
	if s.Geometry.rules == nil {
		return errUnopened
	}
	s.dropOnes()
	if err := s.readTables(); err != nil {
		return err
	}
	return s.fitMaterials()
}

// accept returns the edited scene if it is sound, or else this one and the reason.
func (s Scene) accept(edited Scene) (Scene, error) {
	// An edit that closes a channel falls back on S11 rather than being refused.
	if edited.Element == s.Element && edited.checkElement() != nil {
		edited.Element = physics.Element{}
	}
	if err := edited.settle(); err != nil {
		return s, err
	}
	if _, err := edited.Number(edited.opening.pick); err != nil && edited.opening.pick == s.opening.pick {
		edited.opening.pick, edited.opening.sweep = "", [2]units.Quantity{}
	}
	if err := edited.check(); err != nil {
		return s, err
	}
	edited.retitle(s)
	return edited, nil
}
