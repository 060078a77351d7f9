package model

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/presets"
)

// presetTitles is read from the files alone, since opening a preset comes back here.
var presetTitles = sync.OnceValue(func() (titles []string) {
	for _, name := range presets.SceneNames {
		file, _ := presets.Scene(name)
		if root, err := document.Parse(file); err == nil && root.Find("title") != nil {
			titles = append(titles, root.Find("title").Text)
		}
	}
	return titles
})

// retitle makes a title follow an edit of what the body is made of. One that the user wrote stays.
func (s *Scene) retitle(before Scene) {
	old, now := before.description(), s.description()
	if s.Title == before.Title && old != now && (s.Title == old || slices.Contains(presetTitles(), s.Title)) {
		s.Title = now
	}
}

// description names a body's shape and materials, but none of its numbers.
func (s Scene) description() string {
	const mostNamed = 3
	var names []string
	for _, l := range s.Layers {
		if name := l.kind(); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	words := s.Geometry.Name
	switch count := len(s.Sequence()); count {
	case 0:
		words = "bare interface"
	case 1:
		words = strings.TrimPrefix(names[0]+" "+cmp.Or(s.Geometry.rules.alias, words), "dielectric ")
	default:
		words += " of " + text.Count(count, "layer")
	}
	if len(names) > 1 && len(names) <= mostNamed {
		words += ": " + strings.Join(names, ", ")
	}
	if s.Ambient.Name != "" && s.Ambient.Index != 1 {
		words += " in " + s.Ambient.Name
	}
	if s.Substrate.Name != "" {
		words += " on " + s.Substrate.Name
	}
	first, size := utf8.DecodeRuneInString(words)
	return string(unicode.ToUpper(first)) + words[size:]
}

func (l Layer) kind() string {
	switch {
	case l.Name != "":
		return l.Name
	case l.Oscillators != nil:
		return "dispersive"
	}
	return "dielectric"
}
