package model

import (
	"errors"
	"fmt"
	"math/cmplx"
	"strings"
	"unicode/utf8"

	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/physics"
)

// The limits on counts.
const (
	maxOrder       = 1000
	maxOscillators = 12
	maxText        = 500 // characters in a title or a note
)

const (
	thinnestShell   = 1e-9  // as a share of its radius
	narrowestWindow = 1e-12 // as a share of its top
	// A material's frequencies, and a pulse's, may lie this far below the least top of a window.
	belowTheWindow = 1e-3
)

type limits struct{ least, most float64 }

var (
	indexLimits     = limits{0.001, 1000}
	epsilonLimits   = limits{1e-6, 1e6}
	mediumLimits    = limits{0.01, 100}
	angleLimits     = limits{0, 89.99}
	gyrationLimits  = limits{-100, 100}
	toleranceLimits = limits{1e-12, 0.1}
	strengthLimits  = limits{-1e12, 1e12}
	sizeLimits      = limits{1e-12, 1e12}
	// phaseLimits bound a frequency times the body's size.
	phaseLimits = limits{1e-6, 1e6}
)

func (l limits) holds(x float64) bool { return x >= l.least && x <= l.most }

func (l limits) String() string { return text.Number(l.least, 4) + " to " + text.Number(l.most, 4) }

func (l limits) check(x float64) error {
	if l.holds(x) {
		return nil
	}
	return fmt.Errorf("%s is out of range; allowed: %s", text.Number(x, 6), l)
}

// keyError is a fault that belongs to a key, so that its line can be found.
type keyError struct {
	key string
	err error
}

func (e *keyError) Error() string {
	if layer, rest, ok := strings.Cut(strings.TrimPrefix(e.key, "layer."), "."); ok {
		return fmt.Sprintf("layer %s: %s: %v", layer, strings.ReplaceAll(rest, ".", " "), e.err)
	}
	return fmt.Sprintf("%s: %v", e.key, e.err)
}

func blame(key string, err error) error {
	if err == nil {
		return nil
	}
	return &keyError{key, err}
}

// check returns the first fault of a scene whose keys are all set.
func (s *Scene) check() error {
	if s.Geometry.rules == nil {
		return errUnopened
	}
	if err := s.checkCount(len(s.Layers)); err != nil {
		return err
	}
	if err := s.checkGroups(); err != nil {
		return err
	}
	for i := range s.Layers {
		if err := s.checkSize(i); err != nil {
			return blame(place{layer: i, key: s.Geometry.SizeKey}.String(), err)
		}
	}
	for i := range s.Layers {
		if err := s.checkMaterial(i); err != nil {
			return err
		}
	}
	for _, err := range []error{
		blame("title", checkText(s.Title)), blame("note", checkText(s.opening.note)), s.checkGeometry(),
		blame("ambient", s.checkAmbient()), blame("substrate", s.checkSubstrate()),
		blame("angle", angleLimits.check(s.Angle)), blame("tolerance", toleranceLimits.check(s.Tolerance)),
		blame("order", limits{1, maxOrder}.check(float64(s.Order))), blame("window", s.checkWindow()),
		blame("window", s.checkFits()), blame("element", s.checkElement()), s.checkOpening(),
	} {
		if err != nil {
			return err
		}
	}
	return nil
}

func checkText(words string) error {
	if n := utf8.RuneCountInString(words); n > maxText {
		return fmt.Errorf("%d characters are too many; allowed: up to %d", n, maxText)
	}
	return nil
}

func (s *Scene) checkCount(layers int) error {
	most := s.Geometry.rules.maxLayers
	if layers == 0 && !s.Geometry.rules.mayBeBare {
		return errors.New("the scene has no layer; add [[layer]] with a radius or thickness and an index (see: " +
			"qcmt presets sphere), or a substrate for a bare interface")
	}
	if layers > most {
		return blame("layer", fmt.Errorf("%d layers are too many; allowed: up to %d in a %s", layers, most,
			s.Geometry.Name))
	}
	return nil
}

// checkGeometry refuses a key that the geometry lacks, unless it has its default value.
func (s *Scene) checkGeometry() error {
	for _, key := range []struct {
		name  string
		given bool
	}{
		{"angle", s.Angle != 0}, {"order", s.Order != 1}, {"phase", s.SurfacePhase},
		{"substrate", s.behind() != s.Ambient.Index && s.behind() != 1 || !s.Substrate.Clear()},
		{"substrate_columns", s.Substrate.columns != ""},
	} {
		if key.given && !s.Geometry.Has(key.name) {
			return blame(key.name, lacking(key.name))
		}
	}
	if !s.Geometry.Has("substrate") {
		s.Substrate = Medium{}
	}
	return nil
}

func lacking(key string) error { return fmt.Errorf("only a %s has one; leave it out", owners(key)) }

const unmixable = "and the two cannot be mixed"

// checkUnit refuses a plain number in a scene with units, and the reverse.
func (s *Scene) checkUnit(q units.Quantity) error {
	if q.Value == 0 && q.Unit.IsLength() {
		return errors.New("a wavelength or size must be above 0")
	}
	if q.Value == 0 || (q.Unit != units.Plain) == s.HasUnits() {
		return nil
	}
	first := "the window (" + s.Get("window") + ")"
	if len(s.Layers) > 0 {
		first = "layer 1's " + s.Geometry.SizeKey + " (" + s.Layers[0].Size.String() + ")"
	}
	if s.HasUnits() {
		return fmt.Errorf("%s is a plain number but %s has a unit, %s; give it a unit too", q, first, unmixable)
	}
	return fmt.Errorf("%s has a unit but %s is a plain number, %s; give units to all lengths and frequencies, "+
		"or to none",
		q, first, unmixable)
}

func (s *Scene) checkSize(i int) error {
	size := s.Layers[i].Size
	if !sizeLimits.holds(size.Length()) {
		return fmt.Errorf("%s is out of range; allowed: above 0, from %s to %s",
			size, size.Unit.FromLength(sizeLimits.least).Format(3), size.Unit.FromLength(sizeLimits.most).Format(3))
	}
	if err := s.checkUnit(size); err != nil {
		return err
	}
	if i > 0 && s.Geometry.Radial && size.Length() <= s.Layers[i-1].Size.Length()*(1+thinnestShell) {
		return fmt.Errorf("%s must exceed layer %d's %s: radii cannot cross, and the core comes first", size, i,
			s.Layers[i-1].Size)
	}
	return nil
}

func (s *Scene) checkMaterial(i int) error {
	layer := s.Layers[i]
	at := func(key string) string { return place{layer: i, key: key}.String() }
	key, bounds := "index", indexLimits
	if layer.ByEpsilon {
		key, bounds = "epsilon", epsilonLimits
	}
	switch eps := layer.epsilon(); {
	case layer.needsUnits() && !s.HasUnits():
		return blame(at("material"), s.lacksUnits(&layer))
	case !bounds.holds(cmplx.Abs(layer.Constant)) || !layer.ByEpsilon && real(layer.Constant) < 0:
		return blame(at(key), fmt.Errorf("%s is out of range; allowed: %s in size (an index may not be negative)",
			text.FormatComplex(layer.Constant), bounds))
	case layer.Gyration == 0:
	case !s.Geometry.Has("gyration"):
		return blame(at("gyration"), lacking("gyration"))
	case s.Angle != 0:
		return blame(at("gyration"), errors.New("a gyrotropic layer needs normal incidence; "+
			"set the angle or the gyration to 0"))
	case !gyrationLimits.holds(layer.Gyration):
		return blame(at("gyration"), gyrationLimits.check(layer.Gyration))
	case min(cmplx.Abs(eps-complex(layer.Gyration, 0)),
		cmplx.Abs(eps+complex(layer.Gyration, 0))) < epsilonLimits.least:
		return blame(at("gyration"), errors.New("it cancels epsilon for one circular polarization; "+
			"choose a slightly different value"))
	}
	if layer.Measured() {
		return nil // The window is checked, and lies in the fit's band.
	}
	for j, o := range layer.Oscillators {
		key, err := s.checkOscillator(o)
		if err != nil && layer.Name != "" {
			return blame(at(s.Geometry.SizeKey), fmt.Errorf("a body of %s is out of range for %s; check the unit",
				layer.Size.Unit.FromLength(s.Size()).Format(3), layer.Name))
		}
		if err != nil {
			return blame(place{i, j, key}.String(), err)
		}
	}
	return nil
}

// checkFrequency holds ω·size within phaseLimits, whose lower end is scaled by slack.
func (s *Scene) checkFrequency(q units.Quantity, mayBeZero bool, slack float64) error {
	if err := s.checkUnit(q); err != nil || q.Value == 0 && mayBeZero {
		return err
	}
	bounds := limits{slack * phaseLimits.least / s.Size(), phaseLimits.most / s.Size()}
	if len(s.Layers) == 0 {
		bounds = limits{slack / sizeLimits.most, 1 / sizeLimits.least}
	}
	if bounds.holds(q.Omega()) {
		return nil
	}
	a, b := q.Unit.FromOmega(bounds.least), q.Unit.FromOmega(bounds.most)
	if a.Value > b.Value {
		a, b = b, a
	}
	return fmt.Errorf("%s is out of range; allowed for a body of this size: %s to %s", q, a.Format(3), b.Format(3))
}

func (s *Scene) checkWindow() error {
	low, high := s.Range()
	for _, end := range s.Window {
		slack := 0.0
		if end.Omega() == high {
			slack = 1
		}
		if err := s.checkFrequency(end, slack == 0, slack); err != nil {
			return err
		}
	}
	if high-low < narrowestWindow*high {
		return errors.New("it is too narrow for double precision; widen it to a part in 1e12 or more")
	}
	return nil
}

// hasElement reports whether both channels exist, and a wave can come in by the one. Odd channels lie behind.
func (s *Scene) hasElement(e physics.Element) bool {
	return max(e.Out, e.In) < s.Channels() && (e.In%2 == 0 || s.Substrate.Clear())
}

func (s *Scene) elementNames() (names []string) {
	for in := range s.Channels() {
		for out := range s.Channels() {
			if e := (physics.Element{Out: out, In: in}); s.hasElement(e) {
				names = append(names, elementName(e))
			}
		}
	}
	return names
}

func (s *Scene) checkElement() error {
	reason := "only a gyrotropic stack has four channels"
	switch {
	case s.hasElement(s.Element):
		return nil
	case s.Element.In%2 == 1 && !s.Substrate.Clear():
		reason = "no wave comes from a substrate that absorbs or varies with frequency"
	case s.Channels() == 1:
		reason = s.Geometry.rules.oneChannel
	}
	return fmt.Errorf("%s does not exist, since %s; allowed: %s", elementName(s.Element), reason,
		strings.Join(s.elementNames(), ", "))
}

func (s *Scene) checkOpening() error {
	if cursor := s.opening.cursor; cursor.Value != 0 {
		if _, err := s.ParseFrequency(cursor.String()); err != nil {
			return blame("cursor", err)
		}
	}
	if s.opening.pick == "" {
		if s.opening.sweep != [2]units.Quantity{} {
			return blame("sweep", errors.New(`it needs a parameter; add one like pick = "layer.1.index"`))
		}
		return nil
	}
	_, err := s.Number(s.opening.pick)
	return blame("pick", err)
}
