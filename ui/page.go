package ui

import (
	"fmt"
	"image"
	"slices"

	tea "charm.land/bubbletea/v2"

	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/parameters"
	"qcmt/ui/internal/pixels"
	"qcmt/ui/internal/screen"
)

var smallest = image.Pt(60, 16)

// page is the screen as drawn, and where everything lies on it. Making one changes nothing.
type page struct {
	*screen.Grid
	body    image.Rectangle
	plots   chart.Drawn
	buttons []button
	rows    []parameters.Spot
	object  chart.Object
	images  []tea.Image
}

// button is a place at which a click presses a key.
type button struct {
	area image.Rectangle
	key  string
}

// View implements tea.Model.
func (e *explorer) View() tea.View {
	p := render(e)
	v := tea.NewView(p.Render(true))
	v.Images = p.images
	v.AltScreen, v.MouseMode = true, tea.MouseModeCellMotion
	v.KeyboardEnhancements = e.keyboard.Enhancements(e.question != nil && !e.question.YesOrNo() || e.choice != nil)
	return v
}

func render(e *explorer) *page {
	look := e.look
	if look.Glyphs == screen.Pixels && !e.pixels.Able() {
		look.Glyphs = screen.Blocks
	}
	p := &page{Grid: screen.NewGrid(e.size, look)}
	if e.size.X < smallest.X || e.size.Y < smallest.Y {
		words := fmt.Sprintf("The terminal is too small: %d×%d. Enlarge it to %d×%d, or better 80×24. q quits.",
			e.size.X, e.size.Y, smallest.X, smallest.Y)
		p.WriteLines(p.Rectangle, p.Wrap(e.size.X, figure.Say(figure.Warning, words)))
		return p
	}
	titled := p.header(e)
	p.body = bodyArea(e)
	switch {
	case e.choice != nil:
		p.Paste(p.body, e.choice.View(e.look, p.body.Size()))
	case e.manual != nil:
		p.Paste(p.body, e.manual.View(e.look, p.body.Size()))
	default:
		p.panels(e, titled)
	}
	bottom := p.footer(e)
	if look.Glyphs == screen.Pixels && !e.worker.Slow {
		p.images = e.pixels.Images(p.scenery(e), bottom)
	}
	for _, picture := range p.images { // The cells' backgrounds would show through.
		area := image.Rect(picture.X, picture.Y, picture.X+picture.Width, min(picture.Y+picture.Height, bottom))
		p.Clear(area)
	}
	return p
}

func (p *page) scenery(e *explorer) pixels.Scenery {
	return pixels.Scenery{Figure: e.worker.Figure, Panels: p.plots.Panels, Object: p.object, Look: e.look}
}

func (p *page) panels(e *explorer, titled bool) {
	const narrowestSide, widestSide = 23, 32
	area := p.body
	if !e.focus.Alone {
		side := area
		side.Max.X = min(max(narrowestSide, e.size.X/5), widestSide)
		area.Min.X = side.Max.X - 1
		p.side(e, side, titled)
	}
	p.plots = chart.Draw(p.Grid, area, *e.worker.Figure, e.focus)
	if word := standing(e); word != "" {
		p.Write(area.Max.X-len(word)-3, area.Min.Y, area.Max.X, " "+word+" ", screen.In(figure.Dim))
	}
	if !e.worker.Slow {
		return
	}
	p.Fade(area.Inset(1))
	label := " solving; this is the old figure "
	if e.worker.Frame == nil {
		label = " solving "
	}
	if e.worker.Progress != "" {
		label = " " + p.Cut(e.worker.Progress, area.Dx()-4) + " "
	}
	middle := area.Min.Add(area.Max).Div(2)
	p.Write(middle.X-len(label)/2, middle.Y, area.Max.X, label, screen.Style{Ink: figure.Warning, Reverse: true})
}

func (p *page) rowAt(at image.Point) (parameters.Spot, bool) {
	if i := slices.IndexFunc(p.rows, func(s parameters.Spot) bool { return at.In(s.Area) }); i >= 0 {
		return p.rows[i], true
	}
	return parameters.Spot{}, false
}

func (p *page) layerAt(at image.Point) (int, bool) { return p.object.LayerAt(at) }
