package model

// This file has the values of the keys that describe the wave, the solver and the opening view.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/physics"
)

var polarizationNames = []string{"TE", "TM"}

func polarizationValue() value {
	return value{
		kind: ChoiceKind,
		get:  func(p place) string { return polarizationNames[p.Polarization] },
		set: func(p place, word string) error {
			i, err := text.Choose("polarization", word,
				slices.Concat(polarizationNames, []string{"s", "p"}, p.Geometry.rules.polarizationAliases))
			p.Polarization = physics.Polarization(i % 2)
			return err
		},
		show: func(p place) string {
			return cmp.Or(p.directionOfE(), polarizationNames[p.Polarization])
		},
		toml: func(p place) string {
			word := strconv.Quote(polarizationNames[p.Polarization])
			if meaning := p.Geometry.Words().Polarizations[p.Polarization]; meaning != "" {
				return word + " # " + meaning
			}
			return word
		},
		names:  func(*Scene) []string { return polarizationNames },
		smooth: func(from, to place) bool { return from.Polarization == to.Polarization },
	}
}

// directionOfE returns words like "along the axis", which a list shows in place of letters that could mislead, or "".
func (s *Scene) directionOfE() string {
	return strings.TrimPrefix(s.Geometry.Words().Polarizations[s.Polarization], "E ")
}

// orderLimits admits the usual orders in a geometry that has none, so that the error can say who has one.
func orderLimits(p place) limits {
	if !p.exists() {
		return limits{1, maxOrder}
	}
	return p.Geometry.rules.orders
}

func elementName(e physics.Element) string { return fmt.Sprintf("S%d%d", e.Out+1, e.In+1) }

// elements lists those of the largest S, column by column.
var elements = func() (all []physics.Element) {
	for i := range physics.MaxChannels * physics.MaxChannels {
		all = append(all, physics.Element{Out: i % physics.MaxChannels, In: i / physics.MaxChannels})
	}
	return all
}()

func elementValue() value {
	return value{
		kind:  ChoiceKind,
		get:   func(p place) string { return elementName(p.Element) },
		names: (*Scene).elementNames,
		set: func(p place, word string) error {
			i, err := text.Choose("element", word, append(new(Scene).elementNames(), "r", "t"))
			if err != nil {
				return text.Unknown("element", word, p.elementNames())
			}
			p.Element = elements[i%len(elements)]
			return nil
		},
		reset:  func(p place) { p.Element = physics.Element{} },
		check:  func(p place) error { return p.checkElement() },
		smooth: func(from, to place) bool { return from.gyrotropic() == to.gyrotropic() },
	}
}

// hasElement reports whether both channels exist, and a wave can come in by the one. Odd channels lie behind.
func (s *Scene) hasElement(e physics.Element) bool {
	return max(e.Out, e.In) < s.Channels() && (e.In%2 == 0 || s.Substrate.Clear())
}

// elementNames lists the scene's elements. The zero Scene has them all.
func (s *Scene) elementNames() (names []string) {
	for _, e := range elements {
		if s.Geometry.rules == nil || s.hasElement(e) {
			names = append(names, elementName(e))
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

func modesValue() value {
	format := func(n int) string {
		if n == 0 {
			return "auto"
		}
		return strconv.Itoa(n)
	}
	f := fieldAt(func(p place) *int { return &p.Modes })
	return stored(NumberKind, f, 0, format, func(word string) (int, error) {
		n, err := wholeNumber(word, 1, physics.MaxModes)
		if err != nil && text.Fold(word) != "auto" {
			return 0, fmt.Errorf(`%w, or "auto"`, err)
		}
		return n, nil
	})
}

func pickValue() value {
	v := stored(TextKind, fieldAt(func(p place) *string { return &p.opening.pick }), "", same,
		func(word string) (string, error) { return text.Fold(word), nil })
	v.check = func(p place) error {
		if p.opening.pick == "" {
			return nil
		}
		if _, err := p.Number(p.opening.pick); err != nil {
			return &keyError{"pick", err} // The fault is the pick's, even if it names another key.
		}
		return nil
	}
	return v
}

func sweepValue() value {
	v := twoEnds(fieldAt(func(p place) *[2]units.Quantity { return &p.opening.sweep }))
	v.rescale = func(p place, _ units.Unit, _ float64) { v.reset(p) }
	v.check = func(p place) error {
		if p.opening.pick == "" && v.given(p) {
			return errors.New(`it needs a parameter; add one like pick = "layer.1.index"`)
		}
		return nil
	}
	return v
}

// moment is a frequency or a time of the opening view. It is dropped when the scene gains or loses its units.
func moment(of func(*opening) *units.Quantity, d units.Dimension) value {
	v := stored(TextKind, fieldAt(func(p place) *units.Quantity { return of(&p.opening) }), units.Quantity{},
		units.Quantity.String, d.Parse)
	v.given = func(p place) bool { return of(&p.opening).Value != 0 }
	v.rescale = func(p place, _ units.Unit, _ float64) { v.reset(p) }
	v.check = func(p place) (err error) {
		if v.given(p) {
			_, err = p.readPositive(d, v.get(p))
		}
		return err
	}
	return v
}
