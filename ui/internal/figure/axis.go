package figure

import (
	"math"
	"slices"
	"strconv"

	"qcmt/internal/text"
)

// Axis maps values to places. Min is below Max.
type Axis struct {
	Label    string
	Short    string // the label in six letters
	Min, Max float64
	Log      bool
	// Knee, if not zero, makes the scale linear below it and logarithmic far above.
	Knee float64
	// Fitted says that the range follows the data, and may be held still.
	Fitted bool
	// Whole keeps the ticks to whole numbers.
	Whole bool
}

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (a Axis) forward(x float64) float64 {
	switch {
	case a.Log:
		return math.Log10(max(x, 1e-300))
	case a.Knee > 0:
		return math.Asinh(x / a.Knee)
	}
	return x
}

// Fraction returns how far along the axis a value lies: 0 at Min and 1 at Max.
func (a Axis) Fraction(x float64) float64 {
	low := a.forward(a.Min)
	return (a.forward(x) - low) / (a.forward(a.Max) - low)
}

// At is the inverse of Fraction.
func (a Axis) At(fraction float64) float64 {
	x := a.forward(a.Min) + fraction*(a.forward(a.Max)-a.forward(a.Min))
	switch {
	case a.Log:
		return math.Pow(10, x)
	case a.Knee > 0:
		return a.Knee * math.Sinh(x)
	}
	return x
}

// Held returns an earlier axis in place of this one, if both were fitted to the same quantity.
// With grow, it is widened if it must be.
func (a Axis) Held(old Axis, grow bool) Axis {
	if !a.Fitted || !old.Fitted || a.Label != old.Label || a.Log != old.Log {
		return a
	}
	if grow {
		old.Min, old.Max = min(old.Min, a.Min), max(old.Max, a.Max)
	}
	return old
}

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
	step := RoundUp((high - low) / 5)
	const slack = 0.02
	return Axis{Label: label, Fitted: true, Min: snap(math.Floor(low/step+slack), step),
		Max: snap(math.Ceil(high/step-slack), step)}
}

// FitLog returns a logarithmic axis of whole decades.
func FitLog(label string, low, high float64) Axis {
	bottom := math.Floor(math.Log10(max(low, 1e-17)))
	top := max(math.Ceil(math.Log10(min(high, 1e17))), bottom+1)
	return Axis{Label: label, Fitted: true, Log: true, Min: math.Pow(10, bottom), Max: math.Pow(10, top)}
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

// Tick is a labelled value.
type Tick struct {
	Value float64
	Label string
}

// Ticks returns round values, about most of them or fewer.
func (a Axis) Ticks(most int) (ticks []Tick) {
	most = max(most, 2)
	for _, x := range a.tickValues(most) {
		label := text.Number(x, 14)
		if size := math.Abs(x); size >= 1e5 || size > 0 && size < 0.01 {
			mantissa := math.Pow(10, math.Floor(math.Log10(size)+1e-9))
			if short := text.Number(x/mantissa, 14) + "e" +
				strconv.Itoa(int(math.Round(math.Log10(mantissa)))); len(short) < len(label) {
				label = short
			}
		}
		ticks = append(ticks, Tick{x, label})
	}
	return ticks
}

func (a Axis) tickValues(most int) (values []float64) {
	if !(a.Max > a.Min) || !Finite(a.Max-a.Min) {
		return nil
	}
	if a.Log || a.Knee > 0 {
		values = a.decades(most)
		if len(values) > 1 {
			return values
		}
	}
	for step := RoundUp((a.Max - a.Min) / (float64(most) - 0.99)); ; step = RoundUp(step / 2.6) {
		if a.Whole {
			step = max(step, 1)
		}
		values = nil
		first := math.Ceil(a.Min/step - 1e-9)
		for i := 0.0; i < 100 && (first+i)*step <= a.Max+1e-9*step; i++ {
			values = append(values, snap(first+i, step))
		}
		if len(values) > 1 || a.Whole && step == 1 {
			return values
		}
	}
}

// decades returns powers of ten, thinned to fit, or with 3 × those if there are few.
func (a Axis) decades(most int) (values []float64) {
	first := math.Floor(math.Log10(a.Min))
	if !a.Log {
		first = math.Ceil(math.Log10(a.Knee))
	}
	last := math.Floor(math.Log10(max(a.Max, -a.Min)) + 1e-9)
	within := func(stride float64, factors ...float64) (values []float64) {
		for power := last; power >= first; power -= stride {
			for _, factor := range factors {
				x := snap(factor, math.Pow(10, power))
				values = append(values, x, -x)
			}
		}
		if !a.Log {
			values = append(values, 0)
		}
		slices.Sort(values)
		return slices.DeleteFunc(values, func(x float64) bool { return x < a.Min || x > a.Max })
	}
	values = within(1, 1, 3)
	if len(values) <= most {
		return values
	}
	for stride := 1.0; ; stride++ {
		values = within(stride, 1)
		if len(values) <= max(most, 3) {
			return values
		}
	}
}
