package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"qcmt/internal/text"
	"qcmt/model/units"
)

const (
	maxOrder        = 1000
	narrowestWindow = 1e-12 // as a share of its top
	// belowTheWindow lowers the least of the phaseLimits for a material's frequencies, and for a pulse's.
	belowTheWindow = 1e-3
)

type limits struct{ least, most float64 }

var (
	indexLimits   = limits{0.001, 1000}
	epsilonLimits = limits{1e-6, 1e6}
	mediumLimits  = limits{0.01, 100}
	sizeLimits    = limits{1e-12, 1e12}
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

func (e *keyError) Unwrap() error { return e.err }

// blame ties an error to the place, unless it is tied to another.
func (p place) blame(err error) error {
	if err == nil {
		return nil
	}
	if _, tied := errors.AsType[*keyError](err); tied {
		return err
	}
	return &keyError{p.String(), err}
}

// check returns the first fault of a scene whose keys are all set.
// A key that the geometry lacks is a fault unless it has its default.
func (s *Scene) check(ctx context.Context) error {
	if s.Geometry.rules == nil {
		return errUnopened
	}
	if err := cmp.Or(s.checkCount(len(s.Layers)), s.checkGroups()); err != nil {
		return err
	}
	for p := range s.places(func(k *key) bool { return k.check != nil || k.optional && k.given != nil }) {
		var err error
		p.ctx = ctx
		if k := p.key; k.given != nil && !p.exists() {
			if k.given(p) {
				err = fmt.Errorf("only a %s has one; leave it out", owners(k))
			}
		} else if k.check != nil {
			err = k.check(p)
		}
		if err != nil {
			return p.blame(err)
		}
	}
	if s.Geometry.rules.check != nil {
		return s.Geometry.rules.check(s)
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
		return place{}.beside("layer").blame(
			fmt.Errorf("%d layers are too many; allowed: up to %d in a %s", layers, most, s.Geometry.Name))
	}
	return nil
}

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

// checkFrequency holds ω·size within phaseLimits, whose lower end is scaled by leeway.
func (s *Scene) checkFrequency(q units.Quantity, mayBeZero bool, leeway float64) error {
	if err := s.checkUnit(q); err != nil || q.Value == 0 && mayBeZero {
		return err
	}
	bounds := limits{leeway * phaseLimits.least / s.Size(), phaseLimits.most / s.Size()}
	if len(s.Layers) == 0 {
		bounds = limits{leeway / sizeLimits.most, 1 / sizeLimits.least}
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
