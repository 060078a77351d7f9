package report

import (
	"math"
	"strings"

	"qcmt/internal/scene"
	"qcmt/presets"
)

// Presets lists the built-in scenes.
func Presets() (*Table, error) {
	var titles, notes []string
	for _, name := range presets.SceneNames {
		s, _, err := scene.Open(name)
		if err != nil {
			return nil, err
		}
		titles, notes = append(titles, s.Title), append(notes, s.Opening.Note)
	}
	var t Table
	t.Text("name", presets.SceneNames)
	t.Text("title", titles)
	t.Text("note", notes)
	return &t, nil
}

// Materials lists the catalogue.
func Materials() *Table {
	var t Table
	t.Text("name", collect(scene.Materials, func(m scene.Material) string { return m.Name }))
	t.Text("aliases", collect(scene.Materials, func(m scene.Material) string { return strings.Join(m.Aliases, " ") }))
	t.Real("index", collect(scene.Materials, func(m scene.Material) float64 {
		if m.Terms != nil {
			return math.NaN()
		}
		return m.Index
	}))
	t.Real("from_nm", collect(scene.Materials, func(m scene.Material) float64 { return m.From }))
	t.Real("to_nm", collect(scene.Materials, func(m scene.Material) float64 { return m.To }))
	t.Text("source", collect(scene.Materials, func(m scene.Material) string { return m.Source }))
	return &t
}
