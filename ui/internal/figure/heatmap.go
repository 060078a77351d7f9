package figure

import (
	"image"
	"math"
	"slices"

	"qcmt/internal/text"
)

// Map fills a panel with colours.
type Map interface {
	// InkAt returns the colour of one of the pixels into which the map is divided, counted from the top left, or Plain.
	InkAt(pixel, size image.Point) Ink
	// Across returns the map for a wider y axis.
	Across(own, wider Axis) Map
	// Key returns the colours' scale: so many inks, and what the two ends stand for.
	Key(count int) (inks []Ink, low, high string)
	// Pixels returns the size of a picture that shows all its detail.
	Pixels() image.Point
}

// Heatmap is a Map of real values. Its first row is the lowest, and NaN is blank.
type Heatmap struct {
	Values [][]float64
	Scale  Axis
	// Where values share a pixel, the one farthest from Rest is shown.
	Rest float64
}

func (h *Heatmap) ink(value float64) Ink {
	return FirstLevel + Ink(min(max(h.Scale.Fraction(value), 0), 1)*(Levels-1)+0.5)
}

// InkAt implements Map.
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
	return h.ink(value)
}

// Across implements Map, with blank rows beyond its own.
func (h *Heatmap) Across(own, wider Axis) Map {
	padded := *h
	blank := func(fraction float64) [][]float64 {
		return make([][]float64, int(max(fraction, 0)*float64(len(h.Values))+0.5))
	}
	padded.Values = slices.Concat(blank(-own.Fraction(wider.Min)), h.Values, blank(own.Fraction(wider.Max)-1))
	return &padded
}

// Key implements Map.
func (h *Heatmap) Key(count int) (inks []Ink, low, high string) {
	for i := range count {
		inks = append(inks, h.ink(h.Scale.At(float64(i)/float64(count-1))))
	}
	return inks, text.Number(h.Scale.Min, 3), text.Number(h.Scale.Max, 3)
}

// Pixels implements Map. Each value covers a few, or viewers would blur it into its neighbours.
func (h *Heatmap) Pixels() image.Point {
	const least = 600
	columns, rows := 1, max(len(h.Values), 1)
	for _, row := range h.Values {
		columns = max(columns, len(row))
	}
	return image.Pt((least+columns-1)/columns*columns, (least+rows-1)/rows*rows)
}
