package ui

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

// The body's picture takes what the parameters leave, between these heights.
const leastPicture, tallestPicture = 3, 13

// side draws the body, its parameters, the picked mode, and what is plotted or else the solver's report.
// Where room is short, the mode's box goes.
func (p *page) side(e *explorer, area image.Rectangle, titled bool) {
	const reportRows, leastRows = 3, 5
	needed := e.parameters.Height(e.state)
	p.Box(area)
	lower := func(title string, lines []figure.Line, rows int) {
		box := area
		box.Min.Y = area.Max.Y - rows - 2
		area.Max.Y = box.Min.Y + 1
		p.Write(box.Min.X, box.Min.Y, box.Max.X, "├"+strings.Repeat("─", box.Dx()-2)+"┤", screen.In(figure.Faint))
		inside := p.titled(box, title)
		inside.Min.X++
		p.WriteLines(inside, lines)
	}
	if f := e.solved(); e.reporting() {
		lines := p.Wrap(area.Dx()-3, solverReport(e, area.Dx()-3)...)
		lower(timing(e), lines, max(len(lines), reportRows))
	} else if f != nil && f.Plotted.Symbol != "" {
		lower(f.Plotted.Symbol, []figure.Line{figure.Say(figure.Dim, f.Plotted.Wave+","),
			figure.Say(figure.Dim, f.Plotted.Part)}, 2)
	}
	if title, lines := modeLines(e); area.Dy()-len(lines)-3 >= min(needed, leastRows)+leastPicture &&
		!e.parameters.Unfolded {
		lower(title, lines, len(lines))
	}
	title := view.Title(e.state.Scene)
	if titled {
		title = "Scatterer"
	} else if p.Width(title) > area.Dx()-4 {
		title = view.ShortTitle(e.state.Scene)
	}
	inside := p.titled(area, title)
	picture := inside
	picture.Max.Y = picture.Min.Y + min(max(inside.Dy()-needed, leastPicture), tallestPicture, inside.Dx()*3/8+2)
	if inside.Dy()-picture.Dy() >= 3 {
		p.object = chart.DrawObject(p.Grid, picture, view.Object(e.state.Scene, e.parameters.Layer, e.room))
		inside.Min.Y = picture.Max.Y
	}
	p.rows = e.parameters.Draw(p.Grid, inside, e.state, e.solved())
}

// titled writes a title on a frame, and returns its inside.
func (p *page) titled(area image.Rectangle, title string) image.Rectangle {
	p.Write(area.Min.X+1, area.Min.Y, area.Max.X-1, " "+p.Cut(title, area.Dx()-4)+" ", screen.Style{Strong: true})
	return area.Inset(1)
}

func modeLines(e *explorer) (title string, lines []figure.Line) {
	ruler := e.state.Ruler()
	lines = make([]figure.Line, 2)
	if z, ok := e.pickedZero(); ok {
		return zeroLines(e, z)
	}
	m, ok := e.picked()
	if !ok || e.state.Zero != 0 {
		if e.solved() != nil {
			lines[0] = figure.Say(figure.Dim, "not in the window")
		}
		return map[bool]string{false: "Mode", true: "Zero"}[e.state.Zero != 0], lines
	}
	window := e.solved().Solution.Window
	strong := len(slices.DeleteFunc(slices.Clone(window), func(m study.Mode) bool { return m.Weak }))
	switch {
	case !e.state.Switches.On(m.ID):
		title = fmt.Sprintf("Mode %d of %d, off", m.Label, len(window))
	case m.Weak || strong == len(window):
		title = fmt.Sprintf("Mode %d of %d", m.Label, len(window))
	default:
		title = fmt.Sprintf("Mode %d of %d strong", m.Label, strong)
	}
	place, quality := ruler.Place(m.Omega), "Q "+text.Number(m.Q(), 3)
	if ruler.Unit != units.Plain {
		quality += ", λ " + units.Nanometre.FromOmega(real(m.Omega)).Format(4)
	}
	return title, []figure.Line{figure.Say(view.Ink(m), place), {{Text: quality, Ink: view.Ink(m), Strong: true}}}
}

func zeroLines(e *explorer, z study.Zero) (title string, lines []figure.Line) {
	f := e.solved()
	side := f.Solution.Side(z)
	if side == study.OnAxis {
		z.Omega = complex(real(z.Omega), 0)
	}
	return fmt.Sprintf("Zero %d of %d", z.Label, len(f.Zeros.List)), []figure.Line{
		figure.Say(figure.Accent, e.state.Ruler().Place(z.Omega)), {{Text: side, Ink: figure.Accent, Strong: true}},
	}
}

// reporting says whether the solver's report is shown.
func (e *explorer) reporting() bool { return e.report != (e.state.View == display.Accuracy) }

func toggleReport(e *explorer) reply {
	e.report = !e.report
	return reply{}
}

// standing is a word for a figure that is not the whole answer to the present scene, or "".
func standing(e *explorer) string {
	switch f := e.solved(); {
	case e.worker.Stale:
		return "stale"
	case e.worker.Halted():
		return "stopped"
	case f != nil && f.Solution.Provisional():
		return "the sum is to come"
	}
	return ""
}

func timing(e *explorer) string {
	return fmt.Sprintf("Solved in %d ms", max(e.worker.Elapsed.Milliseconds(), 1))
}

// solverReport is the count of poles with its standing, in a form that fits a width, and the errors.
func solverReport(e *explorer, width int) []figure.Line {
	f := e.solved()
	if f == nil {
		return nil
	}
	forms, ink := poleCount(f.Solution)
	fits := slices.IndexFunc(forms, func(form string) bool { return len(form) <= width })
	if fits < 0 {
		fits = len(forms) - 1
	}
	lines := []figure.Line{figure.Say(ink, forms[fits]), f.Errors}
	if f.Fit > 0 {
		lines = append(lines, figure.Say(figure.Other, "n, k fit "+text.Number(100*f.Fit, 2)+"%"))
	}
	return lines
}

// poleCount words the number of poles and its standing, from the longest form to the shortest.
func poleCount(s *study.Solution) (forms []string, ink figure.Ink) {
	e := s.Expansion
	count := text.Count(len(e.Modes), "pole")
	if !e.Usable() {
		count = text.Count(len(s.Window), "window pole")
	}
	switch {
	case !e.Verified:
		return []string{count + ", count NOT verified", "count NOT verified"}, figure.Warning
	case !e.Usable() && (e.Crowded || !e.Unreachable):
		return []string{"exact curve only"}, figure.Dim
	}
	return []string{count + ", count verified", count + ", verified", "count verified"}, figure.Dim
}
