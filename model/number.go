package model

import (
	"cmp"
	"context"
	"fmt"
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
}

// joint joins the keys of numbers that move together.
const joint = "+"

// Number returns the number that a key names. For index and epsilon it is the real part.
//
// Keys joined by + name one number, which is the first of them. The others move with it: they keep their ratios to it,
// or their differences from it if it is 0.
func (s Scene) Number(key string) (Number, error) {
	parts, err := s.locateNumbers(key)
	if err != nil {
		return Number{Key: text.Fold(key)}, err
	}
	n := parts[0].Number
	for _, part := range parts[1:] {
		n.Key += joint + part.Key
	}
	return n, nil
}

// located is a Number with its place.
type located struct {
	Number
	at place
}

// locateNumbers returns the one number that a key names, or each of those that it joins.
func (s *Scene) locateNumbers(key string) (parts []located, err error) {
	for path := range strings.SplitSeq(key, joint) {
		if text.Fold(path) == "" && path != key {
			return nil, fmt.Errorf("%s lacks a key; join two like layer.1.%[2]s+layer.3.%[2]s", text.Quote(key),
				s.Geometry.SizeKey)
		}
		p, n, err := s.locateNumber(path)
		switch {
		case err != nil:
			return nil, err
		case slices.ContainsFunc(parts, func(other located) bool { return other.Key == n.Key }):
			return nil, fmt.Errorf("%s is given twice; name each number once", n.Key)
		case parts != nil && (n.Whole != parts[0].Whole || !slices.Equal(n.Dimension, parts[0].Dimension)):
			return nil, fmt.Errorf("%s and %s are numbers of different kinds, and cannot move together; "+
				"join lengths with lengths, and counts with counts", parts[0].Key, n.Key)
		}
		parts = append(parts, located{n, p})
	}
	return parts, nil
}

func (s *Scene) locateNumber(path string) (place, Number, error) {
	p, err := s.locate(path)
	if !p.exists() && (err == nil || p.key.name == text.Fold(path)) || err == nil && p.key.number == nil {
		var names []string
		for _, k := range keys {
			if k.number != nil && s.Geometry.has(k) {
				names = append(names, k.name)
			}
		}
		err = fmt.Errorf("%s is not a number of the body; allowed: %s", p.key.name, strings.Join(names, ", "))
	}
	if err != nil {
		return p, Number{}, err
	}
	n, err := p.key.number(p)
	n.Key = cmp.Or(n.Key, p.String())
	return p, n, err
}

// WithNumber returns the scene with one of its Numbers at a value, in the unit that it has now.
func (s Scene) WithNumber(key string, x float64) (Scene, error) {
	parts, err := s.locateNumbers(key)
	if err != nil {
		return s, err
	}
	return s.withNumbers([][]located{parts}, []float64{x})
}

// withNumbers sets several before it checks any, since radii may pass each other's old values.
func (s Scene) withNumbers(numbers [][]located, values []float64) (Scene, error) {
	edited := s.clone()
	ctx := context.Background() // No number moves the window, so no table needs another fit.
	for i, parts := range numbers {
		for _, part := range parts {
			p := part.at.in(&edited)
			p.ctx = ctx
			if err := p.key.put(p, part.following(parts[0], values[i])+0); err != nil {
				return s, err
			}
		}
	}
	return s.accept(ctx, &edited)
}

// following returns the number's value when the first of those that it is joined with becomes x.
func (n located) following(first located, x float64) float64 {
	switch own, lead := n.Value.Value, first.Value.Value; {
	case own == lead:
		return x
	case lead == 0:
		return text.Round(own+x, keptDigits)
	default:
		return text.Round(own*x/lead, keptDigits)
	}
}
