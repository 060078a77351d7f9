package figure

import (
	"math"

	"qcmt/internal/text"
)

// Axis maps values to places. Min is below Max.
type Axis struct {
	Label    string
	Short    string // the label in six letters
	Min, Max float64
	// Log makes the scale logarithmic. Min and Max may then both be negative.
	Log bool
	// Knee, if not zero, makes the scale linear below it and logarithmic above. KneeFor gives one.
	Knee float64
	// Fitted says that the range follows the data, and may be held still.
	Fitted bool
	// Least and Most are those data's own ends.
	Least, Most float64
	// Whole keeps the ticks to whole numbers.
	Whole bool
	// Zeroed keeps a tick at 0.
	Zeroed bool
}

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

const tiniest = 1e-300

// KneeFor returns the least power of ten at or above x. With that Knee, 0 and the decades are evenly spaced.
func KneeFor(x float64) float64 { return math.Pow(10, math.Ceil(math.Log10(x))) }

// forward is in decades, unless the scale is linear.
func (a Axis) forward(x float64) float64 {
	switch {
	case a.Log && a.Max < 0:
		return -math.Log10(max(-x, tiniest))
	case a.Log:
		return math.Log10(max(x, tiniest))
	case a.Knee > 0 && math.Abs(x) > a.Knee:
		return math.Copysign(1+math.Log10(math.Abs(x)/a.Knee), x)
	case a.Knee > 0:
		return x / a.Knee
	}
	return x
}

// Fraction returns how far along the axis a value lies: 0 at Min and 1 at Max.
func (a Axis) Fraction(x float64) float64 {
	low := a.forward(a.Min)
	return (a.forward(x) - low) / (a.forward(a.Max) - low)
}

// Scaler returns Fraction, made quick for many values.
func (a Axis) Scaler() func(x float64) float64 {
	low, span := a.forward(a.Min), a.Span()
	if a.linear() {
		return func(x float64) float64 { return (x - low) / span }
	}
	return func(x float64) float64 { return (a.forward(x) - low) / span }
}

// At is the inverse of Fraction.
func (a Axis) At(fraction float64) float64 {
	return a.backward(a.forward(a.Min) + fraction*(a.forward(a.Max)-a.forward(a.Min)))
}

func (a Axis) backward(x float64) float64 {
	switch {
	case a.Log && a.Max < 0:
		return -math.Pow(10, -x)
	case a.Log:
		return math.Pow(10, x)
	case a.Knee > 0 && math.Abs(x) > 1:
		return math.Copysign(a.Knee*math.Pow(10, math.Abs(x)-1), x)
	case a.Knee > 0:
		return a.Knee * x
	}
	return x
}

// Held returns an earlier axis in place of this one, if both were fitted to the same quantity.
// With grow, it is widened if it must be.
func (a Axis) Held(old Axis, grow bool) Axis {
	if !a.Fitted || !old.Fitted || a.Label != old.Label || a.Log != old.Log || a.Knee != old.Knee {
		return a
	}
	if grow && a.Least < old.Min {
		old.Min = a.Min
	}
	if grow && a.Most > old.Max {
		old.Max = a.Max
	}
	if grow {
		old.Least, old.Most = min(old.Least, a.Least), max(old.Most, a.Most)
	}
	return old
}

// Span returns the axis' length, in decades unless it is linear.
func (a Axis) Span() float64 { return a.forward(a.Max) - a.forward(a.Min) }

// Extent returns the least and greatest finite value, or zeros.
func Extent(lists ...[]float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, list := range lists {
		for _, x := range list {
			if x < low && Finite(x) {
				low = x
			}
			if x > high && Finite(x) {
				high = x
			}
		}
	}
	if low > high {
		return 0, 0
	}
	return low, high
}

// Fit returns an axis with round ends that covers low to high. A range that is
// only rounding error is widened, so that it plots as a flat line.
func Fit(label string, low, high float64) Axis {
	low, high = max(low, -1e300), min(high, 1e300)
	if size := max(math.Abs(low), math.Abs(high)); size < 1e-290 {
		low, high = -1, 1
	} else if high-low < 0.02*size {
		low, high = (low+high)/2-0.01*size, (low+high)/2+0.01*size
	}
	const parts, slack = 12, 0.02
	step := RoundUp((high - low) / parts)
	a := Axis{Label: label, Fitted: true}
	a.Min, a.Max = snap(math.Floor(low/step+slack), step), snap(math.Ceil(high/step-slack), step)
	a.Least, a.Most = max(low, a.Min), min(high, a.Max)
	return a
}

// Tight returns the axis without the room that Fit left to round its ends.
func (a Axis) Tight() Axis {
	if a.Most-a.Least > a.Span()/2 {
		a.Min, a.Max = a.Least, a.Most
	}
	return a
}

// FitLog returns a logarithmic axis of whole decades.
func FitLog(label string, low, high float64) Axis {
	const decades = 17 // Beyond them lies only rounding.
	bottom := max(math.Floor(math.Log10(low)), -decades)
	top := max(min(math.Ceil(math.Log10(high)), decades), bottom+1)
	low, high = math.Pow(10, bottom), math.Pow(10, top)
	return Axis{Label: label, Fitted: true, Log: true, Min: low, Max: high, Least: low, Most: high}
}

// RoundUp returns the least of 1, 2 or 5 times a power of ten that is at least x > 0.
func RoundUp(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*decade >= x*(1-1e-9) {
			return factor * decade
		}
	}
	return 10 * decade
}

func snap(count, step float64) float64 { return text.Round(count*step, 15) + 0 }

// Equal widens one of two linear axes about its middle, so that a box of some width over height has equal scales.
func Equal(x, y Axis, aspect float64) (Axis, Axis) {
	widened := func(a Axis, span float64) Axis {
		extra := max(span-a.Span(), 0) / 2
		a.Min, a.Max = a.Min-extra, a.Max+extra
		return a
	}
	return widened(x, y.Span()*aspect), widened(y, x.Span()/aspect)
}
