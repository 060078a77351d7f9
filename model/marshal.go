package model

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/document"
)

// entry is a key with its value as --set takes it, and as TOML.
type entry struct {
	key, typed, toml string
	omitted          bool // a file needs no line for it
}

// tomlWord quotes a word unless it is a number or a truth value.
func tomlWord(word string) string {
	if _, err := strconv.ParseFloat(word, 64); err == nil || word == "true" {
		return word
	}
	return document.Quote(word)
}

// versionValue is the format's, which is checked and not kept.
func versionValue() value {
	return value{get: func(place) string { return "1" }, setList: func(p place, v *document.Value) error {
		return (&document.Value{Items: []*document.Value{{Key: p.key.name, Text: v.Text}}}).CheckVersion()
	}}
}

// entries returns the keys that a file gives for the scene or for one of its layers. Tables are named from a folder.
func (s *Scene) entries(in scope, layer int, folder string) (entries []entry) {
	for _, k := range keys {
		p := place{Scene: s, key: k, layerAt: layer, folder: folder}
		if k.scope != in || k.flagOnly || k.get == nil || k.active != nil && !k.active(p) {
			continue
		}
		e := entry{key: k.name, typed: k.get(p)}
		e.omitted = !p.exists() || !k.alwaysSaved && k.given != nil && !k.given(p)
		if e.toml = tomlWord(e.typed); k.toml != nil {
			e.toml = k.toml(p)
		}
		entries = append(entries, e)
	}
	return entries
}

// Get returns the value of a scene key, or of a Number, as With takes it. It is "" for an unknown key.
func (s Scene) Get(key string) string {
	p, err := s.locate(key)
	if err == nil && p.key.get != nil && (p.key.scope == ofScene || p.key.kind != NumberKind) {
		return p.key.get(p)
	}
	if n, err := s.Number(key); err == nil {
		return n.Value.String()
	}
	return ""
}

// Choices returns the names that a key may take in this scene, if it takes names.
func (s Scene) Choices(key string) (names []string) {
	if k := keyNamed(key); k.names != nil {
		return slices.Clone(k.names(&s))
	}
	return nil
}

// Marshal returns the scene as a file that Parse reads back exactly. It names tables from the working folder.
func (s Scene) Marshal() []byte { return s.MarshalFor("") }

// MarshalFor returns the scene as a file to save at a path. It names tables from that file's folder.
func (s Scene) MarshalFor(path string) []byte {
	folder := filepath.Dir(document.ExpandHome(path))
	file := appendEntries(nil, s.entries(ofScene, 0, folder))
	for i := range s.Layers {
		file = appendEntries(append(file, "\n[[layer]]\n"...), s.entries(ofLayer, i, folder))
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
	differences("", origin.entries(ofScene, 0, "."), s.entries(ofScene, 0, "."))
	for i := range s.Layers {
		prefix := ""
		if len(s.Layers) > 1 {
			prefix = fmt.Sprintf("layer.%d.", i+1)
		}
		differences(prefix, origin.entries(ofLayer, i, "."), s.entries(ofLayer, i, "."))
	}
	// The shortest list that works is taken. A preset's title follows the edits by itself, so it may need no flag;
	// a default window moves with the other keys, so it may need one though it is the same.
	untitled := slices.DeleteFunc(slices.Clone(sets), func(set string) bool { return strings.HasPrefix(set, "title=") })
	pinned := append(slices.Clone(sets), "window="+s.Get("window"), "title="+s.Title)
	for _, attempt := range [][]string{untitled, sets, pinned[:len(pinned)-1], pinned} {
		if again, err := Open(name, attempt...); err == nil && again.Equal(s) {
			return attempt, true
		}
	}
	return nil, false
}
