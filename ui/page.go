package ui

import (
	"fmt"
	"image"
	"slices"
	"strconv"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/display"
	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/parameters"
	"qcmt/ui/internal/pixels"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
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

// header reports whether it had room for the scene's title.
func (p *page) header(e *explorer) (titled bool) {
	const namedTabs, spacedTabs, leastTitle = 74, 110, 24 // widths
	end := e.size.X
	tabs, width, gap := make([]string, len(view.Titles)), 0, 1+min(end/spacedTabs, 1)
	for i, title := range view.Titles {
		tabs[i] = strconv.Itoa(i + 1)
		if display.View(i) == e.state.View {
			tabs[i] = "[" + tabs[i] + " " + title + "]"
		} else if end >= namedTabs {
			tabs[i] += " " + title
		}
		width += len(tabs[i]) + gap
	}
	strong := screen.Style{Ink: figure.Accent, Strong: true}
	x := p.Write(1, 0, end-width, "qcmt  ", strong)
	if e.worker.Stale {
		p.Write(1, 0, end-width, "stale", screen.Style{Ink: figure.Warning, Strong: true})
	}
	if room := end - width - x - 2; room >= leastTitle {
		p.Write(x, 0, end, p.Cut(view.Title(e.state.Scene), room), screen.Style{Strong: true})
		titled = true
	}
	x = end - width
	for i, tab := range tabs {
		next := p.Write(x, 0, end, tab, screen.In(figure.Dim))
		if display.View(i) == e.state.View {
			p.Write(x, 0, end, tab, screen.Style{Ink: figure.Accent, Strong: true, Reverse: true})
		} else {
			p.Write(x, 0, end, tab[:1], strong)
		}
		if e.question == nil && e.choice == nil {
			p.buttons = append(p.buttons, button{image.Rect(x, 0, next, 1), strconv.Itoa(i + 1)})
		}
		x = next + gap
	}
	return titled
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
	if !e.worker.Slow {
		return
	}
	p.Fade(area.Inset(1))
	label := " solving; this is the old figure "
	if e.worker.Frame == nil {
		label = " solving "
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
