// Package control is how keys and sliders edit a scene: its rows of parameters, their steps, and its captions.
package control

import (
	"fmt"
	"math"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/model/units"
)

// keptDigits rounds away the error of a step.
const keptDigits = 12

type interval struct{ least, most float64 }

// Knob is a number of the scene that can be turned: stepped, swept or slid.
type Knob struct {
	model.Number
	Label string
	scale
}

// scale is how a knob turns. The keys stop sooner than typed values do.
type scale struct {
	bounds interval
	slider interval // the part of the bounds that a slider covers
	step   float64  // coarse; 0 if it is in proportion to the value
}

var fixedKnobs = map[string]struct {
	label string
	scale
}{
	"ambient":    {"ambient", scale{interval{0.01, 100}, interval{1, 4}, 0.05}},
	"substrate":  {"substrate", scale{interval{0.01, 100}, interval{1, 4}, 0.05}},
	"angle":      {"angle", scale{interval{0, 89.99}, interval{0, 89}, 1}},
	"order":      {"order", scale{interval{1, 1000}, interval{1, 60}, 1}},
	"gyration":   {"gyration", scale{interval{-100, 100}, interval{-2, 2}, 0.1}},
	"n":          {"index n", scale{interval{0.01, 100}, interval{0.5, 12}, 0.1}},
	"k":          {"loss k", scale{interval{-100, 100}, interval{0, 1}, 0.01}},
	"epsilon_re": {"epsilon", scale{interval{-1e4, 1e4}, interval{0.5, 20}, 0.1}},
	"epsilon_im": {"Im epsilon", scale{interval{-1e4, 1e4}, interval{0, 5}, 0.1}},
}

// KnobOf returns the knob that a key names.
func KnobOf(s model.Scene, key string) (Knob, error) {
	n, err := s.Number(key)
	if err != nil {
		return Knob{}, err
	}
	name := Name(n.Key)
	layer, inLayer := LayerOf(n.Key)
	k, terms := Knob{Number: n, Label: name}, len(s.Layers[layer].Oscillators)
	_, high := s.Range()
	switch fixed, isFixed := fixedKnobs[name]; {
	case isFixed:
		k.Label, k.scale = fixed.label, fixed.scale
		if inLayer && terms > 0 && name != "gyration" {
			k.Label += "(∞)"
		}
	case name == s.Geometry.SizeKey:
		k.scale = sizeScale(n.Value.Unit, high)
	default:
		k.scale = oscillatorScale(name, n.Value.Unit, high)
		if number, _ := numberAfter("oscillator", n.Key); terms > 1 {
			k.Label = fmt.Sprintf("%s %d", name, number+1)
		}
	}
	return k, nil
}

// sizeScale keeps to layers between 1e-4 and 1e4 radians across, at the top of the window.
func sizeScale(unit units.Unit, high float64) scale {
	radians := func(phase float64) float64 { return text.Round(unit.FromLength(phase/high).Value, 1) }
	return scale{bounds: interval{radians(1e-4), radians(1e4)}, slider: interval{radians(0.1), radians(30)}}
}

// oscillatorScale keeps within three decades of the top of the window, or six below it for a damping.
func oscillatorScale(name string, unit units.Unit, high float64) scale {
	top := text.Round(unit.FromOmega(high).Value, 1)
	k := scale{bounds: interval{text.Round(top/1e3, 1), 1e3 * top}, slider: interval{text.Round(top/100, 1), 5 * top}}
	if name == "damping" {
		k.bounds.least = text.Round(top/1e6, 1)
	} else if !unit.IsLength() {
		k.bounds.least, k.slider.least = 0, 0
	}
	return k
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
	case len(k.Dimension) == len(units.Length):
		return text.Round(k.Value.Unit.FromLength(q.Length()).Value, 14), nil
	}
	return k.Value.Unit.FromOmega(q.Omega()).Value, nil
}

// stepAt returns the coarse step upward from a magnitude: 1, 2 or 5 times a power of ten.
func (k Knob) stepAt(size float64) float64 {
	if k.step > 0 && size < 200*k.step {
		return k.step
	}
	if k.step == 0 && k.bounds.least == 0 {
		size = max(size, k.slider.most/50)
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
	if direction < 0 && x <= k.bounds.least {
		return x, fmt.Errorf("%s is at the lowest that the keys go, %s", k.Label, k.Value.Format(6))
	}
	if direction > 0 && x >= k.bounds.most {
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
		return max(next, k.bounds.least), nil
	}
	return min(next, k.bounds.most), nil
}

// Fraction returns where the value lies along its slider, from 0 to 1.
func (k Knob) Fraction() float64 {
	x, low, high := k.Value.Value, k.slider.least, k.slider.most
	if k.step == 0 && low > 0 {
		x, low, high = math.Log(x), math.Log(low), math.Log(high)
	}
	return min(max((x-low)/(high-low), 0), 1)
}

// Slid returns the round value at a fraction of the way along the slider.
func (k Knob) Slid(fraction float64) float64 {
	fraction = min(max(fraction, 0), 1)
	x := k.slider.least + fraction*(k.slider.most-k.slider.least)
	if k.step == 0 && k.slider.least > 0 {
		x = k.slider.least * math.Pow(k.slider.most/k.slider.least, fraction)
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
	reach := max(0.3*math.Abs(x), 5*step)
	if k.Key == "angle" {
		reach = 20
	}
	round := func(x float64) float64 { return text.Round(math.Round(x/step)*step, keptDigits) }
	from, to = max(round(x-reach), k.bounds.least), min(round(x+reach), k.bounds.most)
	if x >= 0 {
		from = max(from, min(k.slider.least, x/2))
	}
	if k.Whole {
		from = max(math.Ceil(from), k.bounds.least)
	}
	return min(from, x), max(to, x)
}
