package ui

import (
	"fmt"
	"image"
	"slices"
	"strings"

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
	const leastTitle = 24
	end := e.size.X
	tabs, gap, width := tabsWithin(end, e.state.View)
	strong := screen.Style{Ink: figure.Accent, Strong: true}
	x := 1
	if end-width > len("qcmt  ") {
		x = p.Write(x, 0, end, "qcmt  ", strong)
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
			p.buttons = append(p.buttons, button{image.Rect(x, 0, next, 1), viewKeys[i : i+1]})
		}
		x = next + gap
	}
	return titled
}

// viewKeys holds each view's key.
const viewKeys = "123456789i"

// tabsWithin returns the fullest tabs that fit some columns, the gap after each, and their width.
func tabsWithin(columns int, shown display.View) (tabs []string, gap, width int) {
	const spaced = 140 // columns, from which there is room for wider gaps
	gap = 1 + min(columns/spaced, 1)
	for _, titles := range [][]string{view.Titles, view.ShortTitles, make([]string, len(view.ShortTitles))} {
		tabs = nil
		for i, title := range titles {
			tabs = append(tabs, strings.TrimSpace(viewKeys[i:i+1]+" "+title))
		}
		if int(shown) == len(tabs) { // The last has a tab only if there is room, or it is shown.
			tabs = append(tabs, "")
		}
		tabs[shown] = fmt.Sprintf("[%c %s]", viewKeys[shown], view.Titles[shown])
		width = len(strings.Join(tabs, "")) + gap*(len(tabs)-1)
		if width <= columns {
			break
		}
	}
	return tabs, gap, min(width+1, columns)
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
	if e.worker.Stale && e.focus.Alone { // The side, which would say so, is away.
		p.Write(area.Max.X-len(" stale  "), area.Min.Y, area.Max.X, " stale ", screen.In(figure.Warning))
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
