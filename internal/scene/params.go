package scene

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
	"qcmt/internal/units"
	"qcmt/physics"
)

// Param is a row of the explorer's list of parameters.
type Param struct {
	Key, Label, Text string
}

// IndexKey returns the key of the real part of a layer's index, or of its epsilon.
func (s Scene) IndexKey(layer int) string {
	if s.Layers[layer].ByEpsilon {
		return place{layer: layer, key: "epsilon_re"}.String()
	}
	return place{layer: layer, key: "n"}.String()
}

// LayerSizeKey returns the key of a layer's radius or thickness.
func (s Scene) LayerSizeKey(layer int) string { return place{layer: layer, key: s.SizeKey()}.String() }

// LayerOf returns the layer that a key belongs to, if any.
func (s Scene) LayerOf(key string) (layer int, ok bool) {
	at, err := s.locate(key)
	return at.layer, err == nil
}

// Params lists the parameters of one layer and of the scene, most used first.
func (s Scene) Params(layer int) (params []Param) {
	l := s.Layers[layer]
	in := func(key string) string { return place{layer: layer, key: key}.String() }
	knobs := func(keys ...string) {
		for _, key := range keys {
			if k, err := s.Knob(key); err == nil {
				params = append(params, Param{k.Key, k.Label, k.Value.Format(5)})
			}
		}
	}
	plain := func(key, label, value string) { params = append(params, Param{key, label, value}) }
	knobs(s.IndexKey(layer), s.LayerSizeKey(layer), "order", "angle")
	plain("polarization", "polarization", PolarizationName(s.Polarization))
	if s.Geometry == Stack {
		plain("element", "element", ElementName(s.Element))
	}
	if l.ByEpsilon {
		knobs(in("epsilon_im"))
	} else {
		knobs(in("k"))
	}
	plain("ambient", "ambient", s.Ambient.String())
	if s.Geometry == Stack {
		plain("substrate", "substrate", s.Substrate.String())
		knobs(in("gyration"))
	} else {
		plain("phase", "phase at", s.phaseName())
	}
	plain("modes", "modes", s.modesName())
	plain("tolerance", "tolerance", text.Exact(s.Tolerance))
	plain("window", "window", text.Number(s.Window[0].Value, 4)+".."+s.Window[1].Format(4))
	plain("split", "split", SplitNames[s.Split])
	name := l.Name
	if name == "" {
		name = "custom"
	}
	plain(in("material"), "material", name)
	plain(in("oscillators"), "oscillators", strconv.Itoa(len(l.Oscillators)))
	for j := range l.Oscillators {
		for _, key := range oscillatorKeys {
			knobs(place{layer, j, key}.String())
		}
	}
	return params
}

// Step returns the scene with a parameter one step up (direction 1) or down (−1).
func (s Scene) Step(key string, direction int, fine bool) (Scene, error) {
	if k, err := s.Knob(key); err == nil {
		x, err := k.Stepped(direction, fine)
		if err != nil {
			return s, err
		}
		if x == 0 && strings.HasSuffix(k.Key, "epsilon_re") { // ε = 0 has no modes, so the keys pass over it.
			x = -k.Value.Value
		}
		return s.Turn(k, x)
	}
	next := func(names []string, now string) (Scene, error) {
		i := max(slices.Index(names, now)+direction, -1)
		return s.With(key, names[(i+len(names))%len(names)])
	}
	switch key {
	case "polarization":
		return next(polarizationNames[:2], PolarizationName(s.Polarization))
	case "phase":
		return next(phaseNames[:2], s.phaseName())
	case "split":
		return next([]string{"auto", "window", "all"}, SplitNames[s.Split]) // So the first step usually shows the other one.
	case "element":
		if s.Channels() == 1 {
			return s.With(key, "S21") // It fails, and says why.
		}
		return next(elementNames(s.Channels()), ElementName(s.Element))
	case "tolerance":
		return s.With(key, text.Number(s.Tolerance*math.Pow(10, float64(direction)), 6))
	case "window":
		return s.Zoom(1, 0.5+0.1*float64(direction), 0.5)
	case "modes":
		return s.stepModes(direction, fine)
	}
	at, err := s.locate(key)
	if err != nil {
		return s, err
	}
	if at.key == "oscillators" {
		return s.With(key, strconv.Itoa(len(s.Layers[at.layer].Oscillators)+direction))
	}
	names := slices.DeleteFunc(materialNames(), func(name string) bool {
		m, _ := findMaterial(name)
		return m.Terms != nil && !s.HasUnits()
	})
	return next(names, s.Layers[at.layer].Name)
}

// stepModes runs through auto, 1, 2, ... in steps that grow with the count.
func (s Scene) stepModes(direction int, fine bool) (Scene, error) {
	step := max(s.Modes/4, 2)
	if fine {
		step = 1
	}
	edited := s.clone()
	if edited.Modes = min(max(s.Modes+direction*step, 0), physics.MaxModes); edited.Modes == s.Modes {
		return s, fmt.Errorf("modes runs from auto, through 1, to %d", physics.MaxModes)
	}
	return edited, nil
}

// Zoom returns the scene with its window scaled by a factor, so that the point
// a fraction from of the way up the old window lies a fraction to up the new one.
func (s Scene) Zoom(factor, from, to float64) (Scene, error) {
	low, high := s.Range()
	width := (high - low) * factor
	start := low + from*(high-low) - to*width
	floor := 0.0
	if s.HasUnits() {
		floor = min(low, width/50) // ω = 0 has no wavelength.
	}
	if start < floor {
		if factor == 1 && low <= floor*1.01 {
			return s, errors.New("the window is at its lowest frequency")
		}
		start = floor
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
	edited, lower := s.clone(), 0
	if s.Window[0].Omega() > s.Window[1].Omega() {
		lower = 1
	}
	edited.Window[lower], edited.Window[1-lower] = end(start, s.Window[lower].Unit), end(start+width, s.Window[1-lower].Unit)
	return s.accept(edited)
}
