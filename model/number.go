package model

import (
	"context"
	"fmt"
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

// Number returns the number that a key names. For index and epsilon it is the real part.
func (s Scene) Number(key string) (Number, error) {
	_, n, err := s.locateNumber(key)
	return n, err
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
		return p, Number{Key: text.Fold(path)}, err
	}
	n, err := p.key.number(p)
	if n.Key == "" {
		n.Key = p.String()
	}
	return p, n, err
}

// WithNumber returns the scene with one of its Numbers at a value, in the unit that it has now.
func (s Scene) WithNumber(key string, x float64) (Scene, error) {
	edited := s.clone()
	p, _, err := edited.locateNumber(key)
	if err != nil {
		return s, err
	}
	p.ctx = context.Background() // No number moves the window, so no table needs another fit.
	if err := p.key.put(p, x+0); err != nil {
		return s, err
	}
	return s.accept(p.ctx, &edited)
}
