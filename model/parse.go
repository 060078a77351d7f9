package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/presets"
)

// Open reads a preset by its name, or else a file, and then applies assignments KEY=VALUE.
// The file's tables are taken from its folder, and those in assignments from the working folder.
func Open(name string, sets ...string) (Scene, error) {
	return OpenContext(context.Background(), name, sets...)
}

// OpenContext is Open. Only the reading and fitting of tables heeds ctx.
func OpenContext(ctx context.Context, name string, sets ...string) (Scene, error) {
	data, err := document.Load("preset", name, presets.Scene, presets.SceneNames)
	if err != nil {
		return Scene{}, err
	}
	folder := filepath.Dir(document.ExpandHome(name))
	s, err := parseIn(ctx, folder, data, sets)
	if err != nil && slices.Contains([]string{".csv", ".tsv", ".dat"}, strings.ToLower(filepath.Ext(name))) {
		return Scene{}, fmt.Errorf("%s is a table, not a scene; name it in one, as in qcmt film --set data=FILE for a "+
			"spectrum, or --set material=FILE for n and k", text.Plain(name))
	}
	if err != nil {
		return Scene{}, fmt.Errorf("%s: %w", text.Plain(name), err)
	}
	return s, nil
}

// draft is a scene being read, with the line on which each key was given (0 for a flag).
type draft struct {
	Scene
	ctx      context.Context
	lines    map[string]int
	adapting bool // assignments are made to agree with the scene on units
}

// Parse reads a scene file, and then applies assignments KEY=VALUE. Tables are taken from the working folder.
func Parse(data []byte, sets ...string) (Scene, error) {
	return ParseContext(context.Background(), data, sets...)
}

// ParseContext is Parse. Only the reading and fitting of tables heeds ctx.
func ParseContext(ctx context.Context, data []byte, sets ...string) (Scene, error) {
	return parseIn(ctx, ".", data, sets)
}

func parseIn(ctx context.Context, folder string, data []byte, sets []string) (Scene, error) {
	root, err := document.Parse(data)
	if err != nil {
		return Scene{}, err
	}
	// The assignments are first taken as typed, since together they may give a plain scene units. Only if that fails
	// is each made to agree with the scene, as an edit in the explorer is.
	s, err := parse(ctx, root, folder, sets, false)
	if err != nil && sets != nil {
		return parse(ctx, root, folder, sets, true)
	}
	return s, err
}

func parse(ctx context.Context, root *document.Value, folder string, sets []string, adapting bool) (Scene, error) {
	defaults := Scene{Geometry: geometries[0], Order: 1, Ambient: Medium{Index: 1}}
	d := draft{defaults, ctx, map[string]int{}, adapting}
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
	if _, given := d.lines["tolerance"]; !given {
		d.Tolerance = d.Geometry.tolerance()
	}
	// Data are shown at once. If a flag names them, that overrules the file's own view.
	if line, given := d.lines["quantity"]; d.data.path != "" && (!given || line > 0 && inFile.data.path == "") {
		d.opening.quantity = display.Efficiency
	}
	if d.lines["view"] > 0 && d.data.path != "" && inFile.data.path == "" {
		d.opening.view = display.Decompose
	}
	if err := d.readTables(ctx); err != nil {
		return Scene{}, d.placed(err)
	}
	if _, given := d.lines["window"]; !given {
		d.Window = d.defaultWindow()
	}
	if err := d.settle(ctx); err != nil {
		return Scene{}, d.placed(err)
	}
	if err := d.check(ctx); err != nil {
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
		case key == "period":
			return item.At(errors.New("period belongs to a layer. " + notThePitch))
		case inFiles(key, ofLayer):
			return item.At(fmt.Errorf("%s belongs to a layer; put it under a line [[layer]]", key))
		case !inFiles(key, ofScene):
			return item.At(unknownKey("key", key, keyNames(ofScene)))
		case key != "layer" && key != "geometry":
			if err := d.at(key, 0).assign(item); err != nil {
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
		return given.At(d.at("geometry", 0).assign(given))
	}
	for _, item := range root.Items {
		if g, found := impliedGeometry(item.Key); found {
			d.Geometry = g
			return nil
		}
	}
	used := func(g Geometry) bool { return len(layers) > 0 && layers[0].Find(g.SizeKey) != nil }
	if len(layers) == 0 && root.Find("substrate") != nil {
		used = func(g Geometry) bool { return g.Has("substrate") }
	}
	d.Geometry = geometries[max(slices.IndexFunc(geometries, used), 0)]
	return nil
}

// at returns the place of a key that is known to exist.
func (d *draft) at(name string, layer int) place {
	return place{Scene: &d.Scene, key: findKey(name), layerAt: layer, ctx: d.ctx}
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
	first := func(a, b *document.Value) int { return keyNamed(a.Key).stage - keyNamed(b.Key).stage }
	for _, item := range slices.SortedStableFunc(slices.Values(table.Items), first) {
		if layer := d.Layers[i]; item.Key == "oscillators" && layer.needsUnits() {
			return item.At(fmt.Errorf("layer %d is %s, which has its own oscillators; to give yours, use epsilon",
				i+1, layer.Name))
		}
		at := d.at(item.Key, i)
		if err := at.assign(item); err != nil {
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
		case inFiles(item.Key, ofLayer):
		case inFiles(item.Key, ofScene):
			return item.At(fmt.Errorf("%s belongs to the scene; move it above the first [[layer]]", item.Key))
		default:
			return item.At(unknownKey("layer key", item.Key, keyNames(ofLayer)))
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
		return keyNamed(text.Fold(key)).stage
	}
	for _, set := range slices.SortedStableFunc(slices.Values(sets), func(a, b string) int {
		return rank(a) - rank(b)
	}) {
		key, value, found := strings.Cut(set, "=")
		if !found {
			return fmt.Errorf("--set %s: write it as KEY=VALUE, like index=3.5", text.Quote(set))
		}
		if rank(set) >= findKey("oscillators").stage {
			d.prepare()
		}
		if _, given := d.lines["window"]; !given {
			d.Window = d.defaultWindow() // New oscillators are placed within it.
		}
		if d.adapting {
			value = d.adapt(key, value)
		}
		key, err := d.assign(d.ctx, key, value)
		if err != nil {
			return fmt.Errorf("--set %s: %w", text.Quote(set), err)
		}
		d.lines[key] = 0
	}
	if line, given := d.lines["pick"]; given && line > 0 && len(sets) > 0 {
		d.dropStalePick()
	}
	return nil
}

// prepare gives the measured layers their terms, so that an assignment can change one. Faults are told later.
func (d *draft) prepare() {
	if d.readTables(d.ctx) != nil {
		return
	}
	if _, given := d.lines["window"]; !given {
		d.Window = d.defaultWindow()
	}
	_ = d.fitMaterials(d.ctx)
}
