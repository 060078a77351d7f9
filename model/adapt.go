package model

import (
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
	if size, err := units.Length.Parse(value); err == nil && strings.HasSuffix(n.Key, s.Geometry.SizeKey) &&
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

// convert multiplies every plain length by a scale, and divides every plain frequency by it.
func (s *Scene) convert(unit units.Unit, scale float64) {
	rounded := func(q units.Quantity) units.Quantity {
		return units.Quantity{Value: text.Round(q.Value, keptDigits), Unit: q.Unit}
	}
	frequency := func(q *units.Quantity, unit units.Unit) {
		if q.Unit == units.Plain && q.Value != 0 {
			*q = rounded(unit.FromOmega(q.Value / scale))
		}
	}
	for i := range s.Layers {
		layer := &s.Layers[i]
		if layer.Size.Unit == units.Plain {
			layer.Size = rounded(unit.FromLength(layer.Size.Value * scale))
		}
		for j := range layer.Oscillators {
			for _, key := range frequencyKeys {
				frequency(layer.Oscillators[j].part(key), units.ElectronVolt)
			}
		}
	}
	// On an axis of wavelengths, a window of several octaves would crowd its resonances into one corner.
	const widest = 4
	if low, high := s.Range(); high > widest*low {
		unit = units.ElectronVolt
	}
	frequency(&s.Window[0], unit)
	frequency(&s.Window[1], unit)
	s.opening.sweep = [2]units.Quantity{}
	s.readings = append(s.readings, "The scene now has units. Its other sizes and frequencies were scaled to match.")
}
