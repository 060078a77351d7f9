package view

import (
	"slices"
	"strconv"

	"qcmt/internal/display"
	"qcmt/ui/internal/figure"
)

// checkAsked says which of the things that a lesson's step asks for its view cannot show.
func (d *drawing) checkAsked() {
	start := d.State.Start
	if start == nil || start.View != d.State.View {
		return
	}
	sheet := d.State.View.Sheet()
	unmet := func(key string, lacking bool, words string) {
		if lacking && slices.Contains(start.Asked, key) {
			d.Unmet = append(d.Unmet, "The view "+sheet.Name+" "+words+".")
		}
	}
	unmet("quantity", start.Quantity >= sheet.Quantities,
		"cannot show the quantity "+display.QuantityNames[start.Quantity])
	unmet("model", start.Model != display.Exact && !slices.Contains(sheet.Models, start.Model),
		"cannot show the model "+display.ModelNames[start.Model])
	unmet("zeros", start.Zeros == Shown && !sheet.Map, "has no map for the zeros")
	unmet("zero", !sheet.Map, "has no map for the zeros")
	unmet("play", !start.Moves(), "has nothing to play")
	if !d.scene.Equal(start.Scene) || d.State.Cursor != start.Cursor || d.State.Quantity != start.Quantity ||
		d.Unfinished {
		return // What is missing now may be the student's doing.
	}
	for _, id := range append(slices.Clone(start.Panels), start.Extra) {
		lacking := id != "" && d.State.asksFor(id) && d.Figure.Panel(id) == nil
		unmet("panel", lacking, "has no panel "+id+" here: "+needs(id))
	}
	for _, name := range start.Highlight {
		drawn := false
		for p := range d.Figure.Panels() {
			drawn = drawn || slices.ContainsFunc(p.Series, func(s figure.Series) bool {
				return names([]string{name}, s.Name) || name == strconv.Itoa(s.Mode)
			})
		}
		unmet("highlight", !drawn && d.State.Model == start.Model, "has no curve "+name+" to highlight")
	}
}
