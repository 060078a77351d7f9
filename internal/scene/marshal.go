package scene

import (
	"fmt"
	"strconv"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/internal/units"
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

func (m Medium) String() string {
	switch {
	case m.Name != "":
		return m.Name
	case m.Index == 0:
		return "ambient"
	}
	return text.Exact(m.Index)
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

func (s Scene) entries() []entry {
	return []entry{
		word("title", s.Title, s.Title == ""),
		word("note", s.Opening.Note, s.Opening.Note == ""),
		word("geometry", geometryNames[s.Geometry], false),
		word("polarization", PolarizationName(s.Polarization), false),
		word("order", strconv.Itoa(s.Order), s.Geometry != Sphere),
		word("angle", text.Exact(s.Angle), s.Geometry != Stack),
		word("ambient", s.Ambient.String(), false),
		word("substrate", s.Substrate.String(), s.Substrate == Medium{}),
		pair("window", s.Window),
		word("element", ElementName(s.Element), s.Geometry != Stack),
		word("phase", s.phaseName(), s.Geometry != Sphere),
		word("modes", s.modesName(), false),
		word("tolerance", text.Exact(s.Tolerance), false),
		word("split", SplitNames[s.Split], s.Split == Automatic),
		word("view", ViewNames[s.Opening.View], s.Opening.View == 0),
		word("quantity", QuantityNames[s.Opening.Quantity], s.Opening.Quantity == 0),
		word("pick", s.Opening.Pick, s.Opening.Pick == ""),
		pair("sweep", s.Opening.Sweep),
	}
}

func (l Layer) entries(sizeKey string) []entry {
	entries := []entry{word(sizeKey, l.Size.String(), false)}
	switch {
	case l.Name != "":
		entries = append(entries, word("material", l.Name, false))
	case l.ByEpsilon:
		entries = append(entries, word("epsilon", units.FormatComplex(l.Constant), false))
	default:
		entries = append(entries, word("index", units.FormatComplex(l.Constant), false))
	}
	var terms []string
	for _, o := range l.Oscillators {
		value := func(q units.Quantity) string { return word("", q.String(), false).toml }
		terms = append(terms, fmt.Sprintf("{ plasma = %s, resonance = %s, damping = %s }", value(o.Plasma), value(o.Resonance), value(o.Damping)))
	}
	if list := "[" + strings.Join(terms, ", ") + "]"; l.Name == "" {
		lines := list
		if len(terms) > 1 {
			lines = "[\n  " + strings.Join(terms, ",\n  ") + ",\n]"
		}
		entries = append(entries, entry{"oscillators", list, lines, terms == nil})
	}
	return append(entries, word("gyration", text.Exact(l.Gyration), !l.Gyrotropic))
}

// Marshal returns the scene as a file that Parse reads back exactly.
func (s Scene) Marshal() []byte {
	file := []byte("version = 1\n")
	write := func(entries []entry) {
		for _, e := range entries {
			if !e.omitted {
				file = fmt.Appendf(file, "%s = %s\n", e.key, e.toml)
			}
		}
	}
	write(s.entries())
	for _, layer := range s.Layers {
		file = append(file, "\n[[layer]]\n"...)
		write(layer.entries(s.SizeKey()))
	}
	return file
}

// Changes returns the assignments that turn a source's own scene into this
// one. ok is false if there are none that do, as when a layer has been added.
func (s Scene) Changes(name string) (sets []string, ok bool) {
	origin, _, err := Open(name)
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
	differences("", origin.entries(), s.entries())
	for i, layer := range s.Layers {
		prefix := ""
		if len(s.Layers) > 1 {
			prefix = fmt.Sprintf("layer.%d.", i+1)
		}
		differences(prefix, origin.Layers[i].entries(s.SizeKey()), layer.entries(s.SizeKey()))
	}
	// A default window moves with the other keys, and may have to be pinned.
	for _, attempt := range [][]string{sets, append(sets[:len(sets):len(sets)], "window="+pair("", s.Window).typed)} {
		if again, _, err := Open(name, attempt...); err == nil && again.Equal(s) {
			return attempt, true
		}
	}
	return nil, false
}
