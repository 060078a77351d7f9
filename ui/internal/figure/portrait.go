package figure

import (
	"image"
	"math"

	"qcmt/internal/cx"
)

// Portrait is a Map of a complex function. The colour is its phase, and the shade changes at each contour of its size.
type Portrait struct {
	// Values lie on an even grid, the lowest row first, whose outer points are on the edges.
	Values [][]complex128
	// The rows run from Bottom to Top, as fractions of the y axis. They reach past it, in case it is widened.
	Bottom, Top float64
}

// The contours are at the sizes 2^k, for k from −contours to contours.
const contours = 3

// InkAt implements Map. It interpolates between the samples.
func (p *Portrait) InkAt(pixel, size image.Point) Ink {
	up := (1 - (float64(pixel.Y)+0.5)/float64(size.Y) - p.Bottom) / (p.Top - p.Bottom)
	if up < 0 || up > 1 {
		return Plain
	}
	y, x := up*float64(len(p.Values)-1), (float64(pixel.X)+0.5)/float64(size.X)*float64(len(p.Values[0])-1)
	row, column := min(int(y), len(p.Values)-2), int(x)
	between := func(a, b complex128, share float64) complex128 { return a + cx.Scale(share, b-a) }
	along := func(values []complex128) complex128 {
		return between(values[column], values[column+1], x-float64(column))
	}
	return PhaseInk(between(along(p.Values[row]), along(p.Values[row+1]), y-float64(row)))
}

// PhaseInk returns a value's colour in a Portrait, or Plain if it has no phase.
func PhaseInk(z complex128) Ink {
	if z == 0 || !cx.Finite(z) {
		return Plain
	}
	turn := math.Atan2(imag(z), real(z))/(2*math.Pi) + 0.5
	_, exponent := math.Frexp(min(cx.Abs2(z), math.MaxFloat64)) // |z|² lies between 2^(exponent−1) and 2^exponent.
	band := min(max((exponent-1)>>1, -contours-1), contours)
	return firstPhase + Ink(int(turn*phases)%phases+phases*(band&1))
}

// IsShade reports whether an ink is a Portrait's darker one.
func (i Ink) IsShade() bool { return i >= firstPhase+phases && i < firstPhase+2*phases }

// Across implements Map.
func (p *Portrait) Across(own, wider Axis) Map {
	from, to := own.Fraction(wider.Min), own.Fraction(wider.Max)
	return &Portrait{p.Values, (p.Bottom - from) / (to - from), (p.Top - from) / (to - from)}
}

// Key implements Map.
func (p *Portrait) Key(count int) (inks []Ink, low, high string) {
	for i := range count {
		inks = append(inks, firstPhase+Ink((2*i+1)*phases/(2*count)))
	}
	return inks, "-π", "π"
}

// Pixels implements Map.
func (p *Portrait) Pixels() image.Point { return image.Pt(1400, 600) }
