package figure

import (
	"image"
	"math"
	"slices"
)

// Heatmap fills a panel. Its first row is the lowest, and NaN is blank.
type Heatmap struct {
	Values [][]float64
	Scale  Axis
	// Where values share a pixel, the one farthest from Rest is shown.
	Rest float64
}

// Ink returns a value's colour.
func (h *Heatmap) Ink(value float64) Ink {
	return FirstLevel + Ink(min(max(h.Scale.Fraction(value), 0), 1)*(Levels-1)+0.5)
}

// Share returns how far along its colour map an ink lies, from 0 to just below 1.
func (i Ink) Share() float64 { return float64(i-FirstLevel) / Levels }

// InkAt returns the colour of one of the pixels into which the map is divided, counted from the top left, or Plain.
func (h *Heatmap) InkAt(pixel, size image.Point) Ink {
	cover := func(i, pixels, samples int) (int, int) {
		first := i * samples / pixels
		return first, max((i+1)*samples/pixels, first+1)
	}
	value := math.NaN()
	firstRow, endRow := cover(size.Y-1-pixel.Y, size.Y, len(h.Values))
	for _, row := range h.Values[firstRow:endRow] {
		if len(row) == 0 {
			continue
		}
		first, end := cover(pixel.X, size.X, len(row))
		for _, v := range row[first:end] {
			if Finite(v) && !(math.Abs(v-h.Rest) <= math.Abs(value-h.Rest)) {
				value = v
			}
		}
	}
	if math.IsNaN(value) {
		return Plain
	}
	return h.Ink(value)
}

// Across returns the map for a wider y axis, with blank rows beyond its own.
func (h *Heatmap) Across(own, wider Axis) *Heatmap {
	padded := *h
	blank := func(fraction float64) [][]float64 {
		return make([][]float64, int(max(fraction, 0)*float64(len(h.Values))+0.5))
	}
	padded.Values = slices.Concat(blank(-own.Fraction(wider.Min)), h.Values, blank(own.Fraction(wider.Max)-1))
	return &padded
}
