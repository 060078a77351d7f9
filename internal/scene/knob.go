package scene

import (
	"fmt"
	"math"
	"slices"

	"qcmt/internal/text"
	"qcmt/internal/units"
)

// Knob is a number of the scene that can be turned: stepped, swept or slid.
type Knob struct {
	Key   string // in full
	Label string
	Value units.Quantity
	// Dimension is the units that a value may have; nil for a pure number.
	Dimension units.Dimension
	// Whole says that only whole numbers are allowed.
	Whole bool

	bounds limits
	slider limits  // the part of the bounds that a slider covers
	step   float64 // coarse; 0 if it is in proportion to the value
	put    func(s *Scene, x float64)
}

// Knob returns the number that a key names. For index and epsilon it is the real part.
func (s Scene) Knob(key string) (Knob, error) {
	key = text.Fold(key)
	k := Knob{Key: key, Label: key, bounds: mediumLimits, slider: limits{1, 4}, step: 0.05}
	switch {
	case key == "ambient":
		k.Value.Value, k.put = s.Ambient.Index, func(s *Scene, x float64) { s.Ambient = Medium{Index: x} }
	case key == "substrate" && s.Geometry == Stack:
		k.Value.Value, k.put = s.behind(), func(s *Scene, x float64) { s.Substrate = Medium{Index: x} }
	case key == "angle" && s.Geometry == Stack:
		k.Value.Value, k.put = s.Angle, func(s *Scene, x float64) { s.Angle = x }
		k.bounds, k.slider, k.step = angleLimits, limits{0, 89}, 1
	case key == "order" && s.Geometry == Sphere:
		k.Value.Value, k.put = float64(s.Order), func(s *Scene, x float64) { s.Order = int(math.Round(x)) }
		k.bounds, k.slider, k.step, k.Whole = limits{1, MaxOrder}, limits{1, 60}, 1, true
	case slices.Contains(topKeys, key):
		return k, s.notAKnob(key)
	default:
		return s.layerKnob(key)
	}
	return k, nil
}

func (s Scene) notAKnob(key string) error {
	others := "order"
	if s.Geometry == Stack {
		others = "angle, substrate, gyration"
	}
	return fmt.Errorf("%s is not a number of the body; allowed: index, k, epsilon, %s, ambient, %s, plasma, resonance, damping", key, s.SizeKey(), others)
}

func (s Scene) layerKnob(key string) (Knob, error) {
	at, err := s.locate(key)
	if err != nil {
		return Knob{}, err
	}
	if part, ok := map[string]string{"index": "n", "epsilon": "epsilon_re"}[at.key]; ok {
		at.key = part
	}
	layer := s.Layers[at.layer]
	k := Knob{Key: at.String(), Label: at.key}
	switch {
	case slices.Contains(partKeys, at.key):
		k = constantKnob(at, layer)
	case at.key == s.SizeKey():
		k.Value, k.Dimension, k.put = layer.Size, units.Length, func(s *Scene, x float64) { s.Layers[at.layer].Size.Value = x }
		// The keys keep to bodies between 1e-4 and 1e4 radians across.
		_, high := s.Range()
		radians := func(phase float64) float64 { return text.Round(layer.Size.Unit.FromLength(phase/high).Value, 1) }
		k.bounds, k.slider = limits{radians(1e-4), radians(1e4)}, limits{radians(0.1), radians(30)}
	case at.key == "gyration" && s.Geometry == Stack:
		k.Value.Value, k.bounds, k.slider, k.step = layer.Gyration, gyrationLimits, limits{-2, 2}, 0.1
		k.put = func(s *Scene, x float64) { s.Layers[at.layer].Gyration, s.Layers[at.layer].Gyrotropic = x, true }
	case slices.Contains(oscillatorKeys, at.key):
		k = s.oscillatorKnob(at)
	default:
		return k, s.notAKnob(at.key)
	}
	return k, nil
}

func constantKnob(at place, layer Layer) Knob {
	k := map[string]Knob{
		"n":          {Label: "index n", bounds: limits{0.01, 100}, slider: limits{0.5, 12}, step: 0.1},
		"k":          {Label: "loss k", bounds: limits{-100, 100}, slider: limits{0, 1}, step: 0.01},
		"epsilon_re": {Label: "epsilon", bounds: limits{-1e4, 1e4}, slider: limits{0.5, 20}, step: 0.1},
		"epsilon_im": {Label: "Im epsilon", bounds: limits{-1e4, 1e4}, slider: limits{0, 5}, step: 0.1},
	}[at.key]
	if layer.Oscillators != nil {
		k.Label += "(∞)"
	}
	k.Key, k.Value.Value = at.String(), real(layer.constant(at.key))
	if imaginary(at.key) {
		k.Value.Value = imag(layer.constant(at.key))
	}
	k.put = func(s *Scene, x float64) { s.Layers[at.layer].setPart(at.key, x) }
	return k
}

func (s Scene) oscillatorKnob(at place) Knob {
	term := s.Layers[at.layer].Oscillators[at.oscillator]
	k := Knob{Key: at.String(), Label: at.key, Value: *term.part(at.key), Dimension: units.Frequency}
	if k.Value.Value == 0 && s.HasUnits() {
		k.Value.Unit = term.Damping.Unit
	}
	if len(s.Layers[at.layer].Oscillators) > 1 {
		k.Label = fmt.Sprintf("%s %d", at.key, at.oscillator+1)
	}
	_, high := s.Range()
	top := text.Round(k.Value.Unit.FromOmega(high).Value, 1)
	k.bounds, k.slider = limits{text.Round(top/1e3, 1), 1e3 * top}, limits{text.Round(top/100, 1), 5 * top}
	if at.key == "damping" {
		k.bounds.least = text.Round(top/1e6, 1)
	} else if !k.Value.Unit.IsLength() {
		k.bounds.least, k.slider.least = 0, 0
	}
	k.put = func(s *Scene, x float64) {
		s.Layers[at.layer].Name = ""
		*s.Layers[at.layer].Oscillators[at.oscillator].part(at.key) = units.Quantity{Value: x, Unit: k.Value.Unit}
	}
	return k
}

// Turn returns the scene with a knob at a value, in the knob's unit.
func (s Scene) Turn(k Knob, x float64) (Scene, error) {
	if k.Whole && !k.bounds.holds(x) {
		return s, blame(k.Key, k.bounds.check(x))
	}
	edited := s.clone()
	k.put(&edited, x+0)
	return s.accept(edited)
}

// Read converts typed text to a value in the knob's unit.
func (k Knob) Read(typed string) (float64, error) {
	if k.Dimension == nil {
		return units.ParseNumber(typed)
	}
	q, err := k.Dimension.Parse(typed)
	switch {
	case err != nil || q.Value == 0 || q.Unit == k.Value.Unit:
		return q.Value, err
	case (q.Unit == units.Plain) != (k.Value.Unit == units.Plain):
		return 0, fmt.Errorf("%s and the present %s, %s, mix a plain number with a unit; write both alike", q, k.Label, k.Value)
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
	next := text.Round(math.Round((x+sign*step)/grid)*grid, 12)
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
	return text.Round(math.Round(x/step)*step, 12)
}

// Around returns a round range about the value, for a sweep.
func (k Knob) Around() (from, to float64) {
	x := k.Value.Value
	step := k.stepAt(math.Abs(x))
	reach := max(0.3*math.Abs(x), 5*step)
	if k.Key == "angle" {
		reach = 20
	}
	round := func(x float64) float64 { return text.Round(math.Round(x/step)*step, 12) }
	from, to = max(round(x-reach), k.bounds.least), min(round(x+reach), k.bounds.most)
	if x >= 0 {
		from = max(from, min(k.slider.least, x/2))
	}
	if k.Whole {
		from = max(math.Ceil(from), k.bounds.least)
	}
	return min(from, x), max(to, x)
}
