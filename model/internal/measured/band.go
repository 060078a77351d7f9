package measured

import (
	"math"
	"slices"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// Band is a range of vacuum wavelengths, in nm.
type Band struct {
	From float64 `json:"from_nm"`
	To   float64 `json:"to_nm"`
}

const (
	rounding      = 1e-9 // ends that differ by this share are the same
	roundedDigits = 11
	shownDigits   = 4
)

// Between returns the band between two frequencies. It has no end if the lower is 0.
func Between(low, high float64) Band {
	wavelength := func(omega float64) float64 {
		return text.Round(units.Nanometre.FromOmega(omega).Value, roundedDigits)
	}
	return Band{wavelength(high), wavelength(low)}
}

// Omegas returns the band's lowest and highest frequency.
func (b Band) Omegas() (low, high float64) {
	return units.Quantity{Value: b.To, Unit: units.Nanometre}.Omega(),
		units.Quantity{Value: b.From, Unit: units.Nanometre}.Omega()
}

// Covers reports whether the other band lies within this one.
func (b Band) Covers(other Band) bool {
	return b.From <= other.From*(1+rounding) && other.To <= b.To*(1+rounding)
}

// Within returns the part of the band that lies in another. If there is none, it ends before it starts.
func (b Band) Within(other Band) Band { return Band{max(b.From, other.From), min(b.To, other.To)} }

// Inward returns the band with its ends rounded inward, so that they can be typed as they are shown.
func (b Band) Inward() Band {
	round := func(x float64, whole func(float64) float64) float64 {
		step := math.Pow(10, math.Floor(math.Log10(x))+1-shownDigits)
		return text.Round(whole(text.Round(x/step, roundedDigits-1))*step, shownDigits)
	}
	inner := Band{round(b.From, math.Ceil), round(b.To, math.Floor)}
	if !(inner.From < inner.To) {
		return b
	}
	return inner
}

func (b Band) String() string {
	const longest = 1e4 // nm; longer waves are given in µm
	b = b.Inward()
	if b.From >= longest/2 && b.To > longest {
		return text.Number(b.From/1e3, roundedDigits) + " to " + text.Number(b.To/1e3, roundedDigits) + " µm"
	}
	return text.Exact(b.From) + " to " + text.Exact(b.To) + " nm"
}

// marks are the round wavelengths of a decade, 6 to 13% apart.
var marks = []float64{
	1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 2, 2.25, 2.5, 2.75, 3, 3.25, 3.5, 3.75, 4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5,
	8, 9, 10,
}

// outward returns the band with its ends moved out to round wavelengths.
func (b Band) outward() Band {
	mark := func(x float64, step int) float64 {
		decade := math.Pow(10, math.Floor(math.Log10(x)))
		above, _ := slices.BinarySearch(marks, x/decade)
		return text.Round(marks[min(max(above+step, 0), len(marks)-1)]*decade, shownDigits)
	}
	return Band{mark(b.From*(1+rounding), -1), mark(b.To*(1-rounding), 0)}
}
