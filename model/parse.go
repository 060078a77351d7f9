package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"path/filepath"
	"slices"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/internal/measured"
	"qcmt/model/units"
	"qcmt/physics"
	"qcmt/presets"
)

// Open reads a preset by its name, or else a file, and then applies assignments KEY=VALUE.
// The file's tables are taken from its folder, and those in assignments from the working folder.
func Open(name string, sets ...string) (Scene, error) {
	data, err := document.Load("preset", name, presets.Scene, presets.SceneNames)
	if err != nil {
		return Scene{}, err
	}
	folder := filepath.Dir(document.ExpandHome(name))
	s, err := parseIn(folder, data, sets)
	if err != nil {
		return Scene{}, fmt.Errorf("%s: %w", text.Plain(name), err)
	}
	return s, nil
}

// draft is a scene being read, with the line on which each key was given (0 for a flag).
type draft struct {
	Scene
	lines    map[string]int
	adapting bool // assignments are made to agree with the scene on units
}

// Parse reads a scene file, and then applies assignments KEY=VALUE. Tables are taken from the working folder.
func Parse(data []byte, sets ...string) (Scene, error) { return parseIn(".", data, sets) }

func parseIn(folder string, data []byte, sets []string) (Scene, error) {
	root, err := document.Parse(data)
	if err != nil {
		return Scene{}, err
	}
	// Assignments may agree among themselves on having units or none. Only if they do not are they adapted.
	s, err := parse(root, folder, sets, false)
	if err != nil && sets != nil {
		return parse(root, folder, sets, true)
	}
	return s, err
}

func parse(root *document.Value, folder string, sets []string, adapting bool) (Scene, error) {
	defaults := Scene{Geometry: geometries[0], Order: 1, Ambient: Medium{Index: 1}, Tolerance: physics.DefaultTolerance}
	d := draft{defaults, map[string]int{}, adapting}
	if err := d.read(root); err != nil {
		return Scene{}, err
	}
	d.anchor(folder)
	inFile := d.clone()
	if err := d.apply(sets); err != nil {
		return Scene{}, err
	}
	if _, given := d.lines["polarization"]; !given {
		d.Polarization = d.Geometry.rules.polarization
	}
	if err := d.readTables(); err != nil {
		return Scene{}, d.placed(err)
	}
	if _, given := d.lines["window"]; !given {
		d.Window = d.defaultWindow()
	}
	if err := d.settle(); err != nil {
		return Scene{}, d.placed(err)
	}
	if err := d.check(); err != nil {
		return Scene{}, d.placed(err)
	}
	if line, given := d.lines["title"]; given && line > 0 && sets != nil {
		d.retitle(inFile)
	}
	return d.Scene, nil
}

func (d *draft) placed(err error) error {
	fault, ok := errors.AsType[*keyError](err)
	if !ok {
		return err
	}
	key := fault.key
	if layer, _, found := strings.Cut(key, ".oscillator."); found {
		if _, byFlag := d.lines[key]; !byFlag {
			key = layer + ".oscillators"
		}
	}
	return (&document.Value{Line: d.lines[key]}).At(err)
}

func (d *draft) read(root *document.Value) error {
	if err := root.CheckVersion(); err != nil {
		return err
	}
	if root.Find("step") != nil {
		return errors.New("this is a lesson, not a scene; open it with: qcmt lesson FILE")
	}
	var layers []*document.Value
	if list := root.Find("layer"); list != nil {
		layers, d.lines["layer"] = list.List(), list.Line
	}
	if err := cmp.Or(d.readGeometry(root, layers), root.Respell("polarisation", "polarization")); err != nil {
		return err
	}
	for _, item := range root.Items {
		key := item.Key
		switch {
		case slices.Contains(layerKeys, key):
			return item.At(fmt.Errorf("%s belongs to a layer; put it under a line [[layer]]", key))
		case !slices.Contains(topKeys, key):
			return item.At(unknownKey("key", key, topKeys))
		case key != "layer" && key != "geometry":
			if err := d.set(key, item); err != nil {
				return item.At(err)
			}
			d.lines[key] = item.Line
		}
	}
	if err := d.checkCount(len(layers)); err != nil {
		return d.placed(err)
	}
	for _, table := range layers {
		if err := d.readLayer(table); err != nil {
			return table.At(err)
		}
	}
	return nil
}

func (d *draft) readGeometry(root *document.Value, layers []*document.Value) error {
	if given := root.Find("geometry"); given != nil {
		return given.At(d.set("geometry", given))
	}
	used := func(g Geometry) bool { return len(layers) > 0 && layers[0].Find(g.SizeKey) != nil }
	if len(layers) == 0 && root.Find("substrate") != nil {
		used = func(g Geometry) bool { return g.Has("substrate") }
	}
	d.Geometry = geometries[max(slices.IndexFunc(geometries, used), 0)]
	return nil
}

// precedence orders the keys so that each comes after those that decide what it means, or would undo it.
func precedence(key string) int {
	switch key[strings.LastIndex(key, ".")+1:] {
	case "geometry":
		return 0
	case "window", "radius", "thickness":
		return 1
	case "columns", "substrate_columns":
		return 2
	case "oscillators":
		return 4
	case "plasma", "resonance", "damping", "skew", "strength":
		return 5
	}
	return 3
}

func (d *draft) readLayer(table *document.Value) error {
	if table.Kind != document.Table {
		return errors.New("start each layer with a line [[layer]]")
	}
	i := len(d.Layers)
	d.Layers = append(d.Layers, Layer{Constant: 1, ByEpsilon: true})
	if err := d.checkLayerKeys(table); err != nil {
		return err
	}
	first := func(a, b *document.Value) int { return precedence(a.Key) - precedence(b.Key) }
	for _, item := range slices.SortedStableFunc(slices.Values(table.Items), first) {
		if layer := d.Layers[i]; item.Key == "oscillators" && layer.needsUnits() {
			return item.At(fmt.Errorf("layer %d is %s, which has its own oscillators; to give yours, use epsilon",
				i+1, layer.Name))
		}
		at := place{layer: i, key: item.Key}
		if err := d.setInLayer(at, item); err != nil {
			return item.At(err)
		}
		d.lines[at.String()] = item.Line
	}
	if table.Find(d.Geometry.SizeKey) == nil {
		return fmt.Errorf("layer %d needs a %s", i+1, d.Geometry.SizeKey)
	}
	return nil
}

// checkLayerKeys refuses unknown keys, and any but one way of giving the material.
func (d *draft) checkLayerKeys(table *document.Value) error {
	var given []string
	for _, item := range table.Items {
		switch {
		case item.Key == "oscillators" && item.Kind == document.Scalar:
			return item.At(errors.New("write oscillators like [{ plasma = 4, resonance = 0, damping = 0.1 }]"))
		case slices.Contains([]string{"index", "epsilon", "material", "oscillators"}, item.Key):
			given = append(given, item.Key)
		case slices.Contains(layerKeys, item.Key):
		case slices.Contains(topKeys, item.Key):
			return item.At(fmt.Errorf("%s belongs to the scene; move it above the first [[layer]]", item.Key))
		default:
			return item.At(unknownKey("layer key", item.Key, layerKeys))
		}
		paired := len(given) == 2 && slices.Contains(given, "oscillators") && !slices.Contains(given, "material")
		if len(given) > 1 && !paired {
			return item.At(fmt.Errorf("layer %d has %s; give only one of index, "+
				"epsilon and material (oscillators go with epsilon)",
				len(d.Layers), strings.Join(given, " and ")))
		}
	}
	if given == nil {
		return fmt.Errorf("layer %d needs an index, an epsilon or a material", len(d.Layers))
	}
	return nil
}

func (d *draft) apply(sets []string) error {
	rank := func(set string) int {
		key, _, _ := strings.Cut(set, "=")
		return precedence(text.Fold(key))
	}
	for _, set := range slices.SortedStableFunc(slices.Values(sets), func(a, b string) int {
		return rank(a) - rank(b)
	}) {
		key, value, found := strings.Cut(set, "=")
		if !found {
			return fmt.Errorf("--set %s: write it as KEY=VALUE, like index=3.5", text.Quote(set))
		}
		if precedence(text.Fold(key)) >= precedence("oscillators") {
			d.prepare()
		}
		if _, given := d.lines["window"]; !given {
			d.Window = d.defaultWindow() // New oscillators are placed within it.
		}
		if d.adapting {
			value = d.adapt(key, value)
		}
		key, err := d.assign(key, value)
		if err != nil {
			return fmt.Errorf("--set %s: %w", text.Quote(set), err)
		}
		d.lines[key] = 0
	}
	if line, given := d.lines["pick"]; given && line > 0 && len(sets) > 0 && d.checkOpening() != nil {
		d.opening.pick, d.opening.sweep = "", [2]units.Quantity{}
	}
	return nil
}

// prepare gives the measured layers their terms, so that an assignment can change one. Faults are told later.
func (d *draft) prepare() {
	if d.readTables() != nil {
		return
	}
	if _, given := d.lines["window"]; !given {
		d.Window = d.defaultWindow()
	}
	_ = d.fitMaterials()
}

// defaultWindow shows the first few resonances.
func (s *Scene) defaultWindow() [2]units.Quantity {
	if s.HasUnits() || len(s.Layers) == 0 {
		if slices.ContainsFunc(s.matters(), Layer.Measured) {
			return wavelengths(s.measuredWindow())
		}
		if slices.ContainsFunc(s.matters(), func(l Layer) bool { return l.needsUnits() }) {
			return wavelengths(measured.Band{From: 300, To: 1000})
		}
	}
	if len(s.Layers) == 0 {
		return [2]units.Quantity{{Value: 0.1}, {Value: 3}} // A bare interface has no scale.
	}
	edges, path, feature := s.Edges(), 0.0, 0.0
	for i, place := range s.Sequence() {
		layer := s.Layers[place]
		path += (edges[i+1] - edges[i]) * max(cmplx.Abs(layer.Index()), s.Ambient.Index)
		for _, o := range layer.Oscillators {
			feature = max(feature, math.Hypot(o.Resonance.Omega(), o.Plasma.Omega()/cmplx.Abs(layer.Index())))
		}
	}
	// Resonances lie π/path apart. The window ends between the fourth and the fifth, and starts a little above 0.
	const resonances, plainSpan, wavelengthSpan = 4.6, 40, 7
	high := resonances * math.Pi / path
	low := high / plainSpan
	if l := float64(s.Order); l > 1 {
		// The first resonance lies near the first zero of j_l, which is l + 1.86 ∛l (DLMF 10.21.40).
		const firstZero, leadIn = 1.86, 5
		high = (l + firstZero*math.Cbrt(l) + 4*math.Pi) / path
		low = max(low, (l-leadIn)/path)
	}
	const pastFeature, belowFeature = 1.5, 20
	if feature > 0 && pastFeature*feature < high {
		low, high = feature/belowFeature, pastFeature*feature
	}
	if !s.HasUnits() {
		return [2]units.Quantity{{Value: text.Round(low, 3)}, {Value: text.Round(high, 3)}}
	}
	wavelength := func(omega float64) units.Quantity {
		q := s.LengthUnit().FromOmega(omega)
		return units.Quantity{Value: text.Round(q.Value, 3), Unit: q.Unit}
	}
	return [2]units.Quantity{wavelength(high), wavelength(max(low, high/wavelengthSpan))}
}
