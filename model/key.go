package model

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
)

// key is a row of the table of keys. Parsing, checking, saving, paths and parameters know a key only by its row.
type key struct {
	name  string
	scope scope
	// optional says that a geometry has the key only if its entry lists it.
	optional bool
	// flagOnly says that the key names a part of another's value, and so has no line in a file.
	flagOnly bool
	// ofGroup says that a layer key belongs to the first layer of a group that repeats.
	ofGroup bool
	// stage orders assignments: a key comes after those that decide what it means, or would undo it.
	stage int
	// alwaysSaved gives the key a line in a saved file even at its default.
	alwaysSaved bool
	// active, if not nil, says whether the value is now given by this key, rather than by one that stands in its place.
	active func(place) bool

	label     string // in the list of parameters, if that is not the name
	rank      int    // the position in that list, or 0 for none
	listed    func(place) listing
	captioned bool // a description of the body must give the value, if that is a main parameter
	dial      func(place) Dial

	value
}

// scope is what a key belongs to.
type scope int

const (
	ofScene scope = iota
	ofLayer
	ofOscillator
)

// listing is how a key shows in the list of parameters.
type listing int

const (
	folded listing = iota // among the rarely used
	main
	unlisted
)

func mainIf(condition bool) listing {
	if condition {
		return main
	}
	return folded
}

func findKey(name string) *key {
	if i := slices.IndexFunc(keys, func(k *key) bool { return k.name == name }); i >= 0 {
		return keys[i]
	}
	return nil
}

// keyNamed returns the row for a path's last part, or an empty one.
func keyNamed(path string) *key {
	return cmp.Or(findKey(path), findKey(path[strings.LastIndex(path, ".")+1:]), &key{})
}

// inFiles reports whether a file may give a key in a scope.
func inFiles(name string, in scope) bool {
	k := findKey(name)
	return k != nil && k.scope == in && !k.flagOnly
}

// keyNames lists the keys that a file may give in some scopes.
func keyNames(scopes ...scope) (names []string) {
	for _, k := range keys {
		if !k.flagOnly && slices.Contains(scopes, k.scope) {
			names = append(names, k.name)
		}
	}
	return names
}

// unknownKey knows the keys that people try in place of the right ones.
func unknownKey(what, name string, known []string) error {
	const complexIndex = `write index = "1.5+0.1i", where 0.1 is k`
	const share = "give its share of the pitch, like fill = 0.5"
	if advice, ok := map[string]string{
		"diameter": "give half of it as the radius", "n": complexIndex, "k": complexIndex,
		"file": `write material = "my-film.csv"`, "table": `write material = "my-film.csv"`,
		"shape": `write geometry = "cylinder", or the like`, "l": "write order", "m": "write order",
		"duty": share, "duty_cycle": share, "width": "write thickness; or, for a ridge, " + share,
		"wavelength": `give a range, like window = ["400 nm", "800 nm"]`,
	}[name]; ok {
		return fmt.Errorf("unknown %s %q; %s", what, name, advice)
	}
	return text.Unknown(what, name, known)
}

// place is where a value lives: a key of a scene, of one of its layers, or of one of a layer's oscillators.
type place struct {
	*Scene
	key             *key
	layerAt, termAt int

	ctx    context.Context // ends the reading and fitting that setting or checking a value may need
	folder string          // from which a table's path is written
}

func (p place) layer() *Layer     { return &p.Layers[p.layerAt] }
func (p place) term() *Oscillator { return &p.layer().Oscillators[p.termAt] }

// in returns the same place in another scene.
func (p place) in(s *Scene) place {
	p.Scene = s
	return p
}

// beside returns the place of another key of the same layer or oscillator.
func (p place) beside(name string) place {
	p.key = findKey(name)
	return p
}

// exists reports whether the scene's geometry has the key.
func (p place) exists() bool { return p.Geometry.has(p.key) }

// String returns the key in full.
func (p place) String() string {
	switch p.key.scope {
	case ofOscillator:
		return fmt.Sprintf("layer.%d.oscillator.%d.%s", p.layerAt+1, p.termAt+1, p.key.name)
	case ofLayer:
		return "layer." + strconv.Itoa(p.layerAt+1) + "." + p.key.name
	}
	return p.key.name
}

// places yields each place of the wanted keys, in the order of the table.
func (s *Scene) places(wanted func(*key) bool) iter.Seq[place] {
	return func(yield func(place) bool) {
		for _, k := range keys {
			if !wanted(k) {
				continue
			}
			layers := len(s.Layers)
			if k.scope == ofScene {
				layers = 1
			}
			for i := range layers {
				terms := 1
				if k.scope == ofOscillator {
					terms = len(s.Layers[i].Oscillators)
				}
				for j := range terms {
					if !yield(place{Scene: s, key: k, layerAt: i, termAt: j}) {
						return
					}
				}
			}
		}
	}
}

// locate reads "angle", "layer.2.index" or "layer.2.oscillator.1.damping". The number of
// an only layer or an only oscillator may be left out.
func (s *Scene) locate(path string) (p place, err error) {
	path = strings.Replace(text.Fold(path), "polarisation", "polarization", 1)
	p = place{Scene: s, key: keyNamed(path), folder: "."}
	if p.key.scope == ofScene && p.key.name == path && path != "" {
		return p, nil
	}
	parts := strings.Split(path, ".")
	name, parts := parts[len(parts)-1], parts[:len(parts)-1]
	switch {
	case p.key.scope == ofScene && len(parts) == 0:
		return p, unknownKey("key", name, keyNames(ofScene, ofLayer))
	case p.key.scope == ofScene:
		return p, unknownKey("key", name, keyNames(ofLayer, ofOscillator))
	case len(s.Layers) == 0:
		return p, fmt.Errorf("%s belongs to a layer, and a bare interface has none; add one, or set the substrate",
			name)
	}
	number := func(noun string, count int) (int, error) {
		if len(parts) < 2 || strings.TrimSuffix(parts[0], "s") != noun {
			if count != 1 {
				return 0, fmt.Errorf("there are %s; say which, like %s", text.Count(count, noun), p)
			}
			return 0, nil
		}
		n, err := strconv.Atoi(parts[1])
		if err != nil || n < 1 || n > count {
			return 0, fmt.Errorf("there is no %s %s; allowed: 1 to %d", noun, text.Plain(parts[1]), count)
		}
		parts = parts[2:]
		return n - 1, nil
	}
	p.layerAt, err = number("layer", len(s.Layers))
	if err == nil && p.key.scope == ofOscillator {
		if len(p.layer().Oscillators) == 0 {
			return p, fmt.Errorf("layer %d has no oscillators; give it one with layer.%[1]d.oscillators=1", p.layerAt+1)
		}
		p.termAt, err = number("oscillator", len(p.layer().Oscillators))
	}
	if err == nil && len(parts) > 0 {
		err = fmt.Errorf("unknown key %s; write it like %s", text.Quote(path), p)
	}
	return p, err
}
