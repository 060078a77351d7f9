package control

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/physics"
	"qcmt/presets"
)

// Step returns the scene with a parameter, by its full key, one step up (direction 1) or down (−1).
func Step(ctx context.Context, s model.Scene, key string, direction int, fine bool) (model.Scene, error) {
	switch k, err := KnobOf(s, key); {
	case err == nil:
		return turn(s, k, direction, fine)
	case len(s.Layers) == 0 && strings.HasPrefix(key, "layer"):
		return s, ErrNoLayer
	}
	next := func(names []string, now string) (model.Scene, error) {
		i := max(slices.Index(names, now)+direction, -1)
		return s.WithContext(ctx, key, names[(i+len(names))%len(names)])
	}
	switch layer, _ := LayerOf(key); Name(key) {
	case "split":
		return next([]string{"auto", "window", "all"}, s.Get(key)) // So the first step usually shows the other one.
	case "tolerance":
		return s.WithContext(ctx, key, text.Number(s.Tolerance*math.Pow(10, float64(direction)), 6))
	case "window":
		return Zoom(ctx, s, 1, 0.5+0.1*float64(direction), 0.5)
	case "modes":
		return stepModes(s, direction, fine)
	case "oscillators":
		return s.WithContext(ctx, key, strconv.Itoa(len(s.Layers[layer].Oscillators)+direction))
	case "material":
		return next(s.Choices(key), s.Layers[layer].Name)
	case "element":
		if s.Channels() == 1 {
			return s.WithContext(ctx, key, "S21") // It fails, and says why.
		}
	}
	return next(s.Choices(key), s.Get(key))
}

func turn(s model.Scene, k Knob, direction int, fine bool) (model.Scene, error) {
	x, err := k.Stepped(direction, fine)
	if err != nil {
		return s, err
	}
	if x == 0 && Name(k.Key) == "epsilon_re" { // ε = 0 has no modes, so the keys pass over it.
		x = -k.Value.Value
	}
	return s.WithNumber(k.Key, x)
}

// stepModes runs through auto, 1, 2, ... in steps that grow with the count.
func stepModes(s model.Scene, direction int, fine bool) (model.Scene, error) {
	step := max(s.Modes/4, 2)
	if fine {
		step = 1
	}
	modes := min(max(s.Modes+direction*step, 0), physics.MaxModes)
	if modes == s.Modes {
		return s, fmt.Errorf("modes runs from auto, through 1, to %d", physics.MaxModes)
	}
	s.Modes = modes
	return s, nil
}

// Zoom returns the scene with its window scaled by a factor, so that the point
// a fraction from of the way up the old window lies a fraction to up the new one.
func Zoom(ctx context.Context, s model.Scene, factor, from, to float64) (model.Scene, error) {
	const leastStart, rounding = 1.0 / 50, 1.01 // of the width; of the window's ends
	low, high := s.Range()
	width := (high - low) * factor
	start := low + from*(high-low) - to*width
	floor := 0.0
	if s.HasUnits() {
		floor = min(low, leastStart*width) // ω = 0 has no wavelength.
	}
	if start < floor && factor == 1 && low <= floor*rounding {
		return s, errors.New("the window is at its lowest frequency")
	}
	start = max(start, floor)
	if least, most := s.Band(); factor != 1 { // It stops short of the ends of measured data, by more than it rounds.
		const short = 1.006
		top := min(start+width, max(most/short, high))
		start = max(start, min(least*short, low))
		width = top - start
	}
	digits := min(3+int(math.Log10((start+width)/width)+0.5), 17)
	end := func(omega float64, unit units.Unit) units.Quantity {
		if omega == 0 {
			return units.Quantity{}
		}
		if unit == units.Plain && s.HasUnits() {
			unit = units.ElectronVolt
		}
		return units.Quantity{Value: text.Round(unit.FromOmega(omega).Value, digits), Unit: unit}
	}
	ends, lower := s.Window, 0
	if ends[0].Omega() > ends[1].Omega() {
		lower = 1
	}
	ends[lower], ends[1-lower] = end(start, ends[lower].Unit), end(start+width, ends[1-lower].Unit)
	return WithRange(ctx, s, "window", ends)
}

// WithRange returns the scene with a key that has two ends set to these.
func WithRange(ctx context.Context, s model.Scene, key string, ends [2]units.Quantity) (model.Scene, error) {
	return s.WithContext(ctx, key, ends[0].String()+";"+ends[1].String())
}

// Source is where a scene comes from.
type Source struct {
	Name string   // a preset's name or a file's path
	Sets []string // KEY=VALUE, applied on top
}

// IsFile reports whether the name is no preset's.
func (s Source) IsFile() bool {
	_, isPreset := presets.Scene(text.Fold(s.Name))
	return !isPreset
}

// Paths returns the scene's file, if it has one.
func (s Source) Paths() []string {
	if !s.IsFile() {
		return nil
	}
	return []string{document.ExpandHome(s.Name)}
}

// Open reads the scene.
func (s Source) Open() (model.Scene, error) { return model.Open(s.Name, s.Sets...) }

// Split returns the split that a scene asks for.
func Split(s model.Scene) display.Split {
	split, _ := display.ParseSplit(s.Get("split")) // The scene has checked it.
	return split
}
