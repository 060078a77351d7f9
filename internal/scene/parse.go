package scene

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/internal/units"
	"qcmt/physics"
	"qcmt/presets"
)

// Source is where a scene comes from.
type Source struct {
	Name   string // a preset's name or a file's path
	IsFile bool
	Sets   []string // KEY=VALUE, applied on top
}

// Open reads a preset by its name, or else a file.
func Open(name string, sets ...string) (Scene, Source, error) {
	source := Source{Name: name, Sets: sets}
	data, isPreset := presets.Scene(text.Fold(name))
	if source.IsFile = !isPreset; source.IsFile {
		var err error
		if data, err = document.Read(name); errors.Is(err, fs.ErrNotExist) {
			return Scene{}, source, fmt.Errorf("no such file, and %w", text.Unknown("preset", name, presets.SceneNames))
		} else if err != nil {
			return Scene{}, source, fmt.Errorf("%s: %w", text.Plain(name), err)
		}
	}
	s, err := Parse(data, sets...)
	if err != nil {
		return Scene{}, source, fmt.Errorf("%s: %w", text.Plain(name), err)
	}
	return s, source, nil
}

// draft is a scene being read, with the line on which each key was given (0 for a flag).
type draft struct {
	Scene
	lines map[string]int
}

// Parse reads a scene file, and then applies assignments KEY=VALUE.
func Parse(data []byte, sets ...string) (Scene, error) {
	root, err := document.Parse(data)
	if err != nil {
		return Scene{}, err
	}
	d := draft{Scene{Order: 1, Ambient: Medium{Index: 1}, Tolerance: 1e-4}, map[string]int{}}
	if err := d.read(root); err != nil {
		return Scene{}, err
	}
	inFile := d.clone()
	if err := d.apply(sets); err != nil {
		return Scene{}, err
	}
	if _, given := d.lines["polarization"]; !given && d.Geometry == Sphere {
		d.Polarization = physics.TM
	}
	if _, given := d.lines["window"]; !given {
		d.Window = d.defaultWindow()
	}
	if err := d.check(); err != nil {
		return Scene{}, cmp.Or(inFile.mixedBy(d.Scene), d.placed(err))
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
	if geometry := root.Find("geometry"); geometry != nil {
		if err := d.set("geometry", geometry); err != nil {
			return geometry.At(err)
		}
	} else if len(layers) > 0 && layers[0].Find("thickness") != nil {
		d.Geometry = Stack
	}
	for _, item := range root.Items {
		key := strings.Replace(item.Key, "polarisation", "polarization", 1)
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

func (d *draft) readLayer(table *document.Value) error {
	if table.Kind != document.Table {
		return errors.New("start each layer with a line [[layer]]")
	}
	i := len(d.Layers)
	d.Layers = append(d.Layers, Layer{Constant: 1, ByEpsilon: true})
	var given []string
	for _, item := range table.Items {
		at := place{layer: i, key: item.Key}
		switch {
		case slices.Contains(layerKeys, item.Key):
		case slices.Contains(topKeys, item.Key):
			return item.At(fmt.Errorf("%s belongs to the scene; move it above the first [[layer]]", item.Key))
		default:
			return item.At(unknownKey("layer key", item.Key, layerKeys))
		}
		if item.Key == "oscillators" && item.Kind == document.Scalar {
			return item.At(errors.New("write oscillators like [{ plasma = 4, resonance = 0, damping = 0.1 }]"))
		}
		if err := d.setInLayer(at, item); err != nil {
			return item.At(err)
		}
		d.lines[at.String()] = item.Line
		if slices.Contains([]string{"index", "epsilon", "material", "oscillators"}, item.Key) {
			given = append(given, item.Key)
			if len(given) > 2 || len(given) == 2 && (!slices.Contains(given, "oscillators") || slices.Contains(given, "material")) {
				return item.At(fmt.Errorf("layer %d has %s; give only one of index, epsilon and material (oscillators go with epsilon)", i+1, strings.Join(given, " and ")))
			}
		}
	}
	if table.Find(d.SizeKey()) == nil {
		return fmt.Errorf("layer %d needs a %s", i+1, d.SizeKey())
	}
	if given == nil {
		return fmt.Errorf("layer %d needs an index, an epsilon or a material", i+1)
	}
	return nil
}

func (d *draft) apply(sets []string) error {
	// The geometry decides what the other keys mean, so it goes first.
	rank := func(set string) int {
		if strings.HasPrefix(text.Fold(set), "geometry") {
			return 0
		}
		return 1
	}
	for _, set := range slices.SortedStableFunc(slices.Values(sets), func(a, b string) int { return rank(a) - rank(b) }) {
		key, value, found := strings.Cut(set, "=")
		if !found {
			return fmt.Errorf("--set %s: write it as KEY=VALUE, like index=3.5", text.Quote(set))
		}
		if _, given := d.lines["window"]; !given {
			d.Window = d.defaultWindow() // New oscillators are placed within it.
		}
		key, err := d.assign(key, value)
		if err != nil {
			return fmt.Errorf("--set %s: %w", text.Quote(set), err)
		}
		d.lines[key] = 0
	}
	if line, given := d.lines["pick"]; given && line > 0 && len(sets) > 0 && d.checkOpening() != nil {
		d.Opening.Pick, d.Opening.Sweep = "", [2]units.Quantity{}
	}
	return nil
}

// defaultWindow shows the first few resonances.
func (s *Scene) defaultWindow() [2]units.Quantity {
	edges, path, feature := s.Edges(), 0.0, 0.0
	for i, layer := range s.Layers {
		if layer.Name != "" && layer.Oscillators != nil && s.HasUnits() {
			return [2]units.Quantity{{Value: 300, Unit: units.Nanometre}, {Value: 1000, Unit: units.Nanometre}}
		}
		path += (edges[i+1] - edges[i]) * max(cmplx.Abs(layer.Index()), s.Ambient.Index)
		for _, o := range layer.Oscillators {
			feature = max(feature, math.Hypot(o.Resonance.Omega(), o.Plasma.Omega()/cmplx.Abs(layer.Index())))
		}
	}
	high := 4.6 * math.Pi / path
	low := high / 40
	if l := float64(s.Order); s.Geometry == Sphere && l > 1 {
		// The first resonance lies near the first zero of j_l.
		high = (l + 1.86*math.Cbrt(l) + 4*math.Pi) / path
		low = max(low, (l-5)/path)
	}
	if feature > 0 && 1.5*feature < high {
		low, high = feature/20, 1.5*feature
	}
	if !s.HasUnits() {
		return [2]units.Quantity{{Value: text.Round(low, 3)}, {Value: text.Round(high, 3)}}
	}
	wavelength := func(omega float64) units.Quantity {
		q := s.Layers[0].Size.Unit.FromOmega(omega)
		return units.Quantity{Value: text.Round(q.Value, 3), Unit: q.Unit}
	}
	return [2]units.Quantity{wavelength(high), wavelength(max(low, high/7))}
}
