package model

import (
	"slices"
	"strings"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// adapt makes a typed value and the scene agree on units, before the value is assigned. A bare
// number takes the unit that its key has. A size with a unit converts a plain scene, with the same physics.
func (s *Scene) adapt(key, value string) string {
	if text.Fold(key) == "window" && s.HasUnits() {
		ends := text.SplitRange(value)
		for i := range ends {
			ends[i] = s.inUnit("window", ends[i], s.frequencyUnit())
		}
		return strings.Join(ends, ";")
	}
	n, err := s.Number(key)
	if err != nil || n.Dimension == nil {
		return value
	}
	if s.HasUnits() {
		return s.inUnit(key, value, n.Value.Unit)
	}
	if size, err := units.Length.Parse(value); err == nil && slices.Equal(n.Dimension, units.Length) &&
		size.Unit != units.Plain && size.Value > 0 {
		s.convert(size.Unit, size.Length()/n.Value.Value)
	}
	return value
}

func (s *Scene) inUnit(key, value string, unit units.Unit) string {
	x, err := text.ParseNumber(value)
	if err != nil || x == 0 {
		return value
	}
	read := units.Quantity{Value: x, Unit: unit}.String()
	s.readings = append(s.readings, key+": "+text.Quote(strings.TrimSpace(value))+" was read as "+read+".")
	return read
}

// convert gives a plain scene a unit. Its lengths are multiplied by a scale, and its frequencies divided by it.
func (s *Scene) convert(unit units.Unit, scale float64) {
	for p := range s.places(func(k *key) bool { return k.rescale != nil && s.Geometry.has(k) }) {
		p.key.rescale(p, unit, scale)
	}
	s.readings = append(s.readings, "The scene now has units. Its other sizes and frequencies were scaled to match.")
}
