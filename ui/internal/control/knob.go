// Package control is how keys and sliders edit a scene: its rows of parameters, their steps, and its captions.
package control

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/model/units"
)

// keptDigits rounds away the error of a step.
const keptDigits = 12

// Knob is a number of the scene that can be turned: stepped, swept or slid.
type Knob struct {
	model.Number
	Label string
	dial  model.Dial
}

// KnobOf returns the knob that a key names.
func KnobOf(s model.Scene, key string) (k Knob, err error) {
	if k.Number, err = s.Number(key); err != nil {
		return Knob{}, err
	}
	k.Label, k.dial, err = s.Dial(k.Key)
	return k, err
}

// InUnit gives a bare number the unit that is shown beside it.
func InUnit(typed string, unit units.Unit) string {
	if x, err := text.ParseNumber(typed); err == nil && x != 0 {
		return units.Quantity{Value: x, Unit: unit}.String()
	}
	return typed
}

// Read converts typed text to a value in the knob's unit, which a bare number takes.
func (k Knob) Read(typed string) (float64, error) {
	if k.Dimension == nil {
		return text.ParseNumber(typed)
	}
	q, err := k.Dimension.Parse(typed)
	switch {
	case err != nil || q.Value == 0 || q.Unit == k.Value.Unit || q.Unit == units.Plain:
		return q.Value, err
	case k.Value.Unit == units.Plain:
		return 0, fmt.Errorf("%s and the present %s, %s, mix a plain number with a unit; write both alike", q,
			k.Label, k.Value)
	case slices.Equal(k.Dimension, units.Length):
		return text.Round(k.Value.Unit.FromLength(q.Length()).Value, 14), nil
	}
	return k.Value.Unit.FromOmega(q.Omega()).Value, nil
}

// stepAt returns the coarse step upward from a magnitude: 1, 2 or 5 times a power of ten.
func (k Knob) stepAt(size float64) float64 {
	if k.dial.Step > 0 && size < 200*k.dial.Step {
		return k.dial.Step
	}
	if k.dial.Step == 0 && (k.dial.Least == 0 || size == 0) {
		size = max(size, k.dial.To/50)
	}
	decade := math.Pow(10, math.Floor(math.Log10(size)+1e-12))
	switch mantissa := size / decade; {
	case mantissa < 2-1e-12:
		return decade / 20
	case mantissa < 5-1e-12:
		return decade / 10
	}
	return decade / 2
}

// Stepped returns the value one step up (direction 1) or down (−1), within the bounds.
func (k Knob) Stepped(direction int, fine bool) (float64, error) {
	x, sign := k.Value.Value, float64(direction)
	if direction < 0 && x <= k.dial.Least {
		return x, fmt.Errorf("%s is at the lowest that the keys go, %s", k.Label, k.Value.Format(6))
	}
	if direction > 0 && x >= k.dial.Most {
		return x, fmt.Errorf("%s is at the highest that the keys go, %s", k.Label, k.Value.Format(6))
	}
	step := k.stepAt(math.Abs(x * (1 + math.Copysign(1e-9, sign*x))))
	if k.Whole {
		return x + sign, nil
	}
	grid := math.Pow(10, math.Floor(math.Log10(step)+1e-12)-1)
	if fine {
		step /= 10
	}
	next := text.Round(math.Round((x+sign*step)/grid)*grid, keptDigits)
	if direction < 0 {
		return max(next, k.dial.Least), nil
	}
	return min(next, k.dial.Most), nil
}

// Fraction returns where the value lies along its slider, from 0 to 1.
func (k Knob) Fraction() float64 {
	x, low, high := k.Value.Value, k.dial.From, k.dial.To
	if k.dial.Step == 0 && low > 0 {
		x, low, high = math.Log(max(x, low)), math.Log(low), math.Log(high)
	}
	return min(max((x-low)/(high-low), 0), 1)
}

// Slid returns the round value at a fraction of the way along the slider.
func (k Knob) Slid(fraction float64) float64 {
	fraction = min(max(fraction, 0), 1)
	x := k.dial.From + fraction*(k.dial.To-k.dial.From)
	if k.dial.Step == 0 && k.dial.From > 0 {
		x = k.dial.From * math.Pow(k.dial.To/k.dial.From, fraction)
	}
	step := k.stepAt(math.Abs(x))
	return text.Round(math.Round(x/step)*step, keptDigits)
}

// Rounded returns a value at the nearest fine step.
func (k Knob) Rounded(x float64) float64 {
	if k.Whole {
		return math.Round(x)
	}
	step := k.stepAt(math.Abs(x)) / 10
	return text.Round(math.Round(x/step)*step, keptDigits)
}

// Around returns a round range about the value, for a sweep.
func (k Knob) Around() (from, to float64) {
	x := k.Value.Value
	step := k.stepAt(math.Abs(x))
	reach := cmp.Or(k.dial.Reach, max(0.3*math.Abs(x), 5*step))
	round := func(x float64) float64 { return text.Round(math.Round(x/step)*step, keptDigits) }
	from, to = max(round(x-reach), k.dial.Least), min(round(x+reach), k.dial.Most)
	if x >= 0 {
		from = max(from, min(k.dial.From, x/2))
	}
	if k.Whole {
		from = max(math.Ceil(from), k.dial.Least)
	}
	return min(from, x), max(to, x)
}
