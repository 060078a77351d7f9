package parameters

import (
	"image"
	"slices"
	"strings"

	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
)

// Spot is a row or its slider on the screen.
type Spot struct {
	Area image.Rectangle
	Key  string
	// Handle is the column of a slider's handle, or 0 for the row itself.
	Handle int
}

type line struct {
	Row
	knob *control.Knob // if it is the row's slider
}

// lines gives a slider to every number, or else only to the picked one, and returns where that ends.
func (m Model) lines(state view.State, frame *view.Frame, all bool) (lines []line, picked int) {
	rows, at := m.Picked(state, frame)
	for i, r := range rows {
		lines = append(lines, line{Row: r})
		if knob, err := control.KnobOf(state.Scene, r.Key); err == nil && r.Label == knob.Label && (all || i == at) {
			lines = append(lines, line{r, &knob})
		}
		if i == at {
			picked = len(lines) - 1
		}
	}
	return lines, picked
}

// Height returns the rows that the list needs, with one slider.
func (m Model) Height(state view.State) int { return len(m.Rows(state, nil)) + 1 }

// Draw draws the list, scrolled to the picked row.
func (m Model) Draw(g *screen.Grid, area image.Rectangle, state view.State, frame *view.Frame) (spots []Spot) {
	lines, picked := m.lines(state, frame, true)
	if len(lines) > area.Dy() {
		lines, picked = m.lines(state, frame, false)
	}
	first := max(min(picked+2-area.Dy(), len(lines)-area.Dy()), 0)
	first = min(first, picked)
	for i, l := range lines[first:min(first+area.Dy(), len(lines))] {
		strip := image.Rect(area.Min.X+1, area.Min.Y+i, area.Max.X, area.Min.Y+i+1)
		spot := Spot{Area: strip, Key: l.Key}
		if l.knob != nil {
			spot.Handle = m.drawSlider(g, strip, l.knob)
		} else {
			m.drawRow(g, strip, l.Row)
		}
		spots = append(spots, spot)
	}
	if first > 0 {
		g.Put(area.Min.X-1, area.Min.Y, '▲', screen.In(figure.Dim))
	}
	if first+area.Dy() < len(lines) {
		g.Put(area.Min.X-1, area.Max.Y-1, '▼', screen.In(figure.Dim))
	}
	return spots
}

func (m Model) drawRow(g *screen.Grid, strip image.Rectangle, r Row) {
	const leastLabel = 6
	style := screen.Style{}
	if r.Key == Fold {
		style.Ink = figure.Dim
	}
	if r.Key == m.Key {
		style = screen.Style{Ink: figure.Accent, Strong: true}
		g.Put(strip.Min.X-1, strip.Min.Y, '▸', style)
	}
	if slices.Contains(m.Free, r.Key) {
		r.Text = "~" + r.Text
	}
	value := g.Cut(r.Text, strip.Dx()-min(leastLabel, g.Width(r.Label)+1))
	start := strip.Max.X - g.Width(value)
	g.Write(strip.Min.X, strip.Min.Y, start-1, r.Label, style)
	style.Strong = true
	g.Write(start, strip.Min.Y, strip.Max.X, value, style)
}

func (m Model) drawSlider(g *screen.Grid, track image.Rectangle, knob *control.Knob) (handle int) {
	handle, ink := track.Min.X+int(knob.Fraction()*float64(track.Dx()-1)+0.5), figure.Dim
	if knob.Key == m.Key {
		ink = figure.Accent
	}
	g.Write(track.Min.X, track.Min.Y, handle, strings.Repeat("━", track.Dx()), screen.In(ink))
	g.Write(handle, track.Min.Y, track.Max.X, strings.Repeat("─", track.Dx()), screen.In(figure.Faint))
	g.Put(handle, track.Min.Y, '●', screen.In(ink))
	return handle
}
