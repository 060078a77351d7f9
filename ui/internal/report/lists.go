package report

import (
	"math"
	"strings"

	"qcmt/internal/catalog"
	"qcmt/model"
	"qcmt/presets"
)

// Presets lists the built-in scenes.
func Presets() (table *Table, titles []string, err error) {
	var notes []string
	for _, name := range presets.SceneNames {
		s, err := model.Open(name)
		if err != nil {
			return nil, nil, err
		}
		titles, notes = append(titles, s.Title), append(notes, s.Get("note"))
	}
	var t Table
	t.Text("name", presets.SceneNames)
	t.Text("title", titles)
	t.Text("note", notes)
	t.Text("group", collect(presets.SceneNames, catalog.Scenes.Of))
	return &t, titles, nil
}

// Materials lists the catalogue.
func Materials() *Table {
	var t Table
	all := model.Materials()
	t.Text("name", collect(all, func(m model.Material) string { return m.Name }))
	t.Text("aliases", collect(all, func(m model.Material) string { return strings.Join(m.Aliases, " ") }))
	t.Real("index", collect(all, func(m model.Material) float64 {
		if m.Index == 0 {
			return math.NaN()
		}
		return m.Index
	}))
	t.Real("from_nm", collect(all, func(m model.Material) float64 { return m.From }))
	t.Real("to_nm", collect(all, func(m model.Material) float64 { return m.To }))
	t.Text("source", collect(all, func(m model.Material) string { return m.Source }))
	ofFit := func(name string, value func(model.Material) float64) {
		t.Real(name, collect(all, func(m model.Material) float64 {
			if !m.Fitted {
				return math.NaN()
			}
			return value(m)
		}))
	}
	t.Real("terms", collect(all, func(m model.Material) float64 { return float64(m.Terms) }))
	ofFit("rms_error", func(m model.Material) float64 { return m.RMS })
	ofFit("largest_error", func(m model.Material) float64 { return m.Largest })
	t.Text("measured", collect(all, func(m model.Material) string { return strings.Join(m.Kin, " ") }))
	return &t
}
