package model

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/units"
)

// entry is a key with its value as --set takes it, and as TOML.
type entry struct {
	key, typed, toml string
	omitted          bool // a file needs no line for it
}

func word(key, value string, omitted bool) entry {
	if _, err := strconv.ParseFloat(value, 64); err == nil && key != "title" && key != "note" {
		return entry{key, value, value, omitted}
	}
	return entry{key, value, document.Quote(value), omitted}
}

func pair(key string, ends [2]units.Quantity) entry {
	a, b := word("", ends[0].String(), false), word("", ends[1].String(), false)
	return entry{key, a.typed + "," + b.typed, "[" + a.toml + ", " + b.toml + "]", ends == [2]units.Quantity{}}
}

func (s Scene) phaseName() string {
	if s.SurfacePhase {
		return phaseNames[1]
	}
	return phaseNames[0]
}

func (s Scene) modesName() string {
	if s.Modes == 0 {
		return "auto"
	}
	return strconv.Itoa(s.Modes)
}

// writtenKeys is the scene's keys in the order of a saved file.
var writtenKeys = []string{
	"title", "note", "geometry", "polarization", "order", "angle", "ambient", "substrate", "substrate_columns", "window",
	"element", "phase", "modes", "tolerance", "split", "view", "quantity", "pick", "sweep",
}

func (s Scene) entries(folder string) (entries []entry) {
	for _, key := range writtenKeys {
		entries = append(entries, s.entry(key, folder))
	}
	return entries
}

func (s Scene) entry(key, folder string) entry {
	switch key {
	case "substrate":
		return word(key, s.Substrate.nameFrom(folder), s.Substrate.Index == 0)
	case "window":
		return pair(key, s.Window)
	case "sweep":
		return pair(key, s.opening.sweep)
	}
	value, isDefault := s.word(key)
	return word(key, value, isDefault || !s.Geometry.Has(key))
}

// word returns a key's value, and whether that goes without saying.
func (s Scene) word(key string) (value string, isDefault bool) {
	switch o := s.opening; key {
	case "title":
		return s.Title, s.Title == ""
	case "note":
		return o.note, o.note == ""
	case "geometry":
		return s.Geometry.Name, false
	case "polarization":
		return polarizationNames[s.Polarization], false
	case "order":
		return strconv.Itoa(s.Order), false
	case "angle":
		return text.Exact(s.Angle), false
	case "ambient":
		return s.Ambient.String(), false
	case "substrate_columns":
		return s.Substrate.columns, s.Substrate.columns == ""
	case "element":
		return elementName(s.Element), false
	case "phase":
		return s.phaseName(), false
	case "modes":
		return s.modesName(), false
	case "tolerance":
		return text.Exact(s.Tolerance), false
	case "split":
		return display.SplitNames[o.split], o.split == display.Automatic
	case "view":
		return display.ViewNames[o.view], o.view == 0
	case "quantity":
		return display.QuantityNames[o.quantity], o.quantity == 0
	case "pick":
		return o.pick, o.pick == ""
	}
	return "", true
}

// Get returns the value of a scene key, or of a Number, as With takes it. It is "" for an unknown key.
func (s Scene) Get(key string) string {
	key = text.Fold(key)
	if slices.Contains(writtenKeys, key) {
		return s.entry(key, ".").typed
	}
	if n, err := s.Number(key); err == nil {
		return n.Value.String()
	}
	return ""
}

// Choices returns the names that a key may take in this scene, if it takes names.
func (s Scene) Choices(key string) (names []string) {
	switch key[strings.LastIndex(key, ".")+1:] {
	case "geometry":
		for _, g := range geometries {
			names = append(names, g.Name)
		}
	case "polarization":
		names = polarizationNames[:2]
	case "phase":
		names = phaseNames[:2]
	case "element":
		names = s.elementNames()
	case "material", "ambient", "substrate":
		for _, m := range Materials() {
			covers := !m.Fitted || m.library.Widest().Covers(s.windowBand())
			if m.Index != 0 || s.HasUnits() && key != "ambient" && covers {
				names = append(names, m.Name)
			}
		}
	}
	return slices.Clone(names)
}

func (l Layer) entries(sizeKey, folder string) []entry {
	entries := []entry{word(sizeKey, l.Size.String(), false)}
	switch {
	case l.Name != "":
		entries = append(entries, word("material", l.nameFrom(folder), false))
	case l.ByEpsilon:
		entries = append(entries, word("epsilon", text.FormatComplex(l.Constant), false))
	default:
		entries = append(entries, word("index", text.FormatComplex(l.Constant), false))
	}
	entries = append(entries, word("columns", l.columns, l.columns == ""))
	var terms []string
	for _, o := range l.Oscillators {
		terms = append(terms, o.toml())
	}
	if list := "[" + strings.Join(terms, ", ") + "]"; l.Name == "" {
		lines := list
		if len(terms) > 1 {
			lines = "[\n  " + strings.Join(terms, ",\n  ") + ",\n]"
		}
		entries = append(entries, entry{"oscillators", list, lines, terms == nil})
	}
	return append(entries, word("gyration", text.Exact(l.Gyration), !l.Gyrotropic),
		word("repeat", strconv.Itoa(l.times()), l.times() == 1), word("period", strconv.Itoa(l.span()), l.span() == 1))
}

// Marshal returns the scene as a file that Parse reads back exactly. It names tables from the working folder.
func (s Scene) Marshal() []byte { return s.MarshalFor("") }

// MarshalFor returns the scene as a file to save at a path. It names tables from that file's folder.
func (s Scene) MarshalFor(path string) []byte {
	folder := filepath.Dir(document.ExpandHome(path))
	file := appendEntries([]byte("version = 1\n"), s.entries(folder))
	for _, layer := range s.Layers {
		file = appendEntries(append(file, "\n[[layer]]\n"...), layer.entries(s.Geometry.SizeKey, folder))
	}
	return file
}

func appendEntries(file []byte, entries []entry) []byte {
	for _, e := range entries {
		if !e.omitted {
			file = fmt.Appendf(file, "%s = %s\n", e.key, e.toml)
		}
	}
	return file
}

// Changes returns the assignments with which Open(name, sets...) gives this scene.
// ok is false if there are none that do, as when a layer has been added.
func (s Scene) Changes(name string) (sets []string, ok bool) {
	origin, err := Open(name)
	if err != nil || len(origin.Layers) != len(s.Layers) {
		return nil, false
	}
	differences := func(prefix string, old, now []entry) {
		for _, e := range now {
			same := e.omitted
			for _, before := range old {
				if before.key == e.key {
					same = before.typed == e.typed
				}
			}
			if !same {
				sets = append(sets, prefix+e.key+"="+e.typed)
			}
		}
	}
	differences("", origin.entries("."), s.entries("."))
	for i, layer := range s.Layers {
		prefix := ""
		if len(s.Layers) > 1 {
			prefix = fmt.Sprintf("layer.%d.", i+1)
		}
		differences(prefix, origin.Layers[i].entries(s.Geometry.SizeKey, "."), layer.entries(s.Geometry.SizeKey, "."))
	}
	// A default window moves with the other keys, and may have to be pinned.
	// A title may follow by itself.
	untitled := slices.DeleteFunc(slices.Clone(sets), func(set string) bool { return strings.HasPrefix(set, "title=") })
	pinned := append(slices.Clone(sets), "window="+pair("", s.Window).typed, "title="+s.Title)
	for _, attempt := range [][]string{untitled, sets, pinned[:len(pinned)-1], pinned} {
		if again, err := Open(name, attempt...); err == nil && again.Equal(s) {
			return attempt, true
		}
	}
	return nil, false
}
