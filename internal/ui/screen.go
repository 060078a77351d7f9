package ui

import (
	"fmt"
	"image"
	"strconv"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/chart"
	"qcmt/internal/figure"
	"qcmt/internal/scene"
	"qcmt/internal/screen"
	"qcmt/internal/view"
)

var smallest = image.Pt(60, 16)

// View implements tea.Model.
func (e *explorer) View() tea.View {
	e.draw()
	v := tea.NewView(e.grid.Render(true))
	v.AltScreen, v.MouseMode = true, tea.MouseModeCellMotion
	return v
}

func (e *explorer) draw() {
	g := &e.grid
	g.Reset(e.size, e.look)
	e.targets, e.drawn = nil, chart.Drawn{}
	if e.size.X < smallest.X || e.size.Y < smallest.Y {
		words := fmt.Sprintf("The terminal is too small: %d×%d. Enlarge it to %d×%d, or better 80×24. q quits.", e.size.X, e.size.Y, smallest.X, smallest.Y)
		g.WriteLines(g.Rectangle, g.Wrap(e.size.X, figure.Say(figure.Warning, words)))
		return
	}
	titled := e.drawHeader()
	body := image.Rect(0, 1, e.size.X, e.drawFooter())
	switch {
	case e.menu != nil:
		e.drawMenu(body)
	case e.help != nil:
		e.drawHelp(body)
	default:
		e.drawBody(body, titled)
	}
}

// drawHeader reports whether it had room for the scene's title.
func (e *explorer) drawHeader() (titled bool) {
	g, end := &e.grid, e.size.X
	tabs, width := make([]string, len(view.Titles)), 0
	for i, title := range view.Titles {
		switch tabs[i] = strconv.Itoa(i + 1); {
		case scene.View(i) == e.state.View:
			tabs[i] = "[" + tabs[i] + " " + title + "]"
		case end >= 74:
			tabs[i] += " " + title
		}
		width += len(tabs[i]) + 1 + min(end/110, 1)
	}
	x := g.Write(1, 0, end, "qcmt  ", screen.Style{Ink: figure.Accent, Strong: true})
	if room := end - width - x - 2; room >= 24 {
		g.Write(x, 0, end, g.Cut(view.Title(e.state.Scene), room), screen.Style{Strong: true})
		titled = true
	}
	x = end - width
	for i, tab := range tabs {
		style := screen.In(figure.Dim)
		if scene.View(i) == e.state.View {
			style = screen.Style{Ink: figure.Accent, Strong: true, Reverse: true}
		}
		next := g.Write(x, 0, end, tab, style)
		if !style.Reverse {
			g.Write(x, 0, end, tab[:1], screen.Style{Ink: figure.Accent, Strong: true})
		}
		e.clickable(image.Rect(x, 0, next, 1), func(image.Point) {
			e.menu, e.help = nil, nil
			e.show(scene.View(i))
		})
		x = next + 1 + min(end/110, 1)
	}
	return titled
}

func (e *explorer) drawBody(body image.Rectangle, titled bool) {
	g, w := &e.grid, &e.worker
	var side image.Rectangle
	if !e.focus.Alone {
		side = body
		side.Max.X = min(max(24, e.size.X/5), 32)
		body.Min.X = side.Max.X - 1
		e.drawSide(side, titled)
	}
	e.drawn = chart.Draw(g, body, w.figure, e.focus)
	if e.drawn.Omitted > 0 {
		hint := fmt.Sprintf(" %d more: w ", e.drawn.Omitted)
		start := body.Max.X - 2 - len(hint)
		g.Write(start, body.Max.Y-1, body.Max.X, hint, screen.In(figure.Accent))
		e.clickable(image.Rect(start, body.Max.Y-1, body.Max.X, body.Max.Y), func(image.Point) { e.key("w") })
	}
	if w.slow {
		g.Fade(body.Inset(1))
		label := " solving; this is the old figure "
		if w.frame == nil {
			label = " solving "
		}
		g.Write((body.Min.X+body.Max.X-len(label))/2, (body.Min.Y+body.Max.Y)/2, body.Max.X, label, screen.Style{Ink: figure.Warning, Reverse: true})
	}
}

// box draws a frame with a title, and returns its inside.
func (e *explorer) box(area image.Rectangle, title string) image.Rectangle {
	e.grid.Box(area)
	e.grid.Write(area.Min.X+1, area.Min.Y, area.Max.X-1, " "+e.grid.Cut(title, area.Dx()-4)+" ", screen.Style{Strong: true})
	return area.Inset(1)
}
