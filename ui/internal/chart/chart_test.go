package chart_test

import (
	"image"
	"math"
	"strings"
	"testing"

	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// inked draws one curve, and returns the rows of the plot that have anything in them.
func inked(glyphs screen.Glyphs, stroke figure.Stroke, y figure.Axis, xs, ys []float64) (rows []string) {
	g := screen.NewGrid(image.Pt(60, 14), screen.Look{Glyphs: glyphs})
	panel := &figure.Panel{X: figure.Axis{Max: 1}, Y: y, Series: []figure.Series{{X: xs, Y: ys, Stroke: stroke}}}
	area := chart.Draw(g, g.Rectangle, figure.Figure{Rows: [][]*figure.Panel{{panel}}}, chart.Focus{}).Panels[0].Area
	for _, line := range strings.Split(g.Render(false), "\n")[area.Min.Y:area.Max.Y] {
		if row := strings.TrimSpace(string([]rune(line)[area.Min.X:area.Max.X])); row != "" {
			rows = append(rows, row)
		}
	}
	return rows
}

func TestAPlotNeverLies(t *testing.T) {
	xs, unit := []float64{0, 0.5 - 1e-12, 0.5, 0.5 + 1e-12, 1}, figure.Axis{Max: 1}
	for glyphs := range screen.ASCII + 1 {
		for _, stroke := range []figure.Stroke{figure.Solid, figure.Dashed, figure.Dotted} {
			if rows := inked(glyphs, stroke, unit, xs, []float64{1, 1, 0, 1, 1}); len(rows) < 10 {
				t.Errorf("glyphs %d, stroke %d: a narrow dip covers %d of 10 rows", glyphs, stroke, len(rows))
			}
		}
		flat := []float64{1, 1 + 1e-15, 1 - 1e-15, 1, 1}
		low, high := figure.Extent(flat)
		if rows := inked(glyphs, figure.Solid, figure.Fit("", low, high), xs, flat); len(rows) != 1 {
			t.Errorf("glyphs %d: a flat line is %q", glyphs, rows)
		}
		wild := strings.Join(inked(glyphs, figure.Solid, unit, xs,
			[]float64{0.5, 1e300, math.NaN(), math.Inf(-1), -7}), "")
		if !strings.ContainsAny(wild, "▲^") || !strings.ContainsAny(wild, "▼v") {
			t.Errorf("glyphs %d: nothing marks what is off scale in %q", glyphs, wild)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, axis := range map[string]figure.Axis{
		"1 2 3 4":              {Min: 0.1, Max: 4},
		"-0.2 -0.1 0":          {Min: -0.25, Max: 0},
		"1.5402 1.5404 1.5406": {Min: 1.5401, Max: 1.5407},
		"1e-4 0.01 1":          {Min: 1e-5, Max: 1, Log: true},
		"-10 -1 0 1 10":        {Min: -40, Max: 40, Knee: figure.KneeFor(1)},
	} {
		var labels []string
		for _, tick := range axis.Ticks(5) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("ticks %s, want %s", got, want)
		}
	}
}
