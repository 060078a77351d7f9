package ui

import (
	"fmt"
	"image"
	"reflect"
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
// Where room is short, what is plotted goes first, and the mode's box last.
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
	modeTitle, about, energy := modeLines(e)
	room := area.Dy() - 2 - min(needed, leastRows) - leastPicture
	fits := func(rows int) bool {
		if room <= rows {
			return false
		}
		room -= rows + 1
		return true
	}
	report := p.Wrap(area.Dx()-3, solverReport(e, area.Dx()-3)...)
	if e.reporting() {
		room -= max(len(report), reportRows) + 1
	}
	showsMode := !e.parameters.Unfolded && fits(len(about))
	if showsMode && room >= len(energy) {
		about, room = append(about, energy...), room-len(energy)
	}
	if f := e.solved(); e.reporting() {
		lower(timing(e), report, max(len(report), reportRows))
	} else if f != nil && f.Plotted.Symbol != "" && fits(2) {
		lower(f.Plotted.Symbol, []figure.Line{figure.Say(figure.Dim, f.Plotted.Wave+","),
			figure.Say(figure.Dim, f.Plotted.Part)}, 2)
	}
	if showsMode {
		lower(modeTitle, about, len(about))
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

// modeLines says where the picked mode or zero is, and where a mode's energy goes.
func modeLines(e *explorer) (title string, lines, energy []figure.Line) {
	ruler := e.state.Ruler()
	lines = make([]figure.Line, 2)
	if z, ok := e.pickedZero(); ok {
		title, lines = zeroLines(e, z)
		return title, lines, nil
	}
	m, ok := e.picked()
	if !ok || e.state.Zero != 0 {
		if e.solved() != nil {
			lines[0] = figure.Say(figure.Dim, "not in the window")
		}
		if e.state.Zero != 0 {
			return "Zero", lines, nil
		}
		if !e.state.Scene.Geometry.Radial { // The rows of its two faces are kept, so that nothing jumps.
			energy = make([]figure.Line, 2)
		}
		return "Mode", lines, energy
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
	place, quality := ruler.Place(m.Omega), "Q "+view.Quality(m, 3)
	if m.Growing() {
		quality = "growing"
	} else if m.Bound() {
		quality = "bound state"
	}
	if ruler.Unit != units.Plain {
		quality += ", λ " + units.Nanometre.FromOmega(real(m.Omega)).Format(4)
	}
	return title, []figure.Line{figure.Say(view.Ink(m), place), {{Text: quality, Ink: view.Ink(m), Strong: true}}},
		energyLines(m, e.solved().Solution)
}

// energyLines gives the Q of each way by which a mode loses energy, if there are several. Their inverses add up to 1/Q.
func energyLines(m study.Mode, s *study.Solution) (lines []figure.Line) {
	add := func(way string, rate float64) {
		lines = append(lines, figure.Line{{Text: fmt.Sprintf("Q %-9s", way), Ink: figure.Dim},
			{Text: view.PartialQ(m, rate), Ink: view.Ink(m)}})
	}
	radiated, absorbed := m.Rates()
	if rates := m.ChannelRates(); s.Expansion.Channels > 1 { // Even channels lie in front, and odd ones behind.
		add("front", rates[0]+rates[2])
		add("back", rates[1]+rates[3])
	} else {
		add("radiated", radiated)
	}
	switch {
	case absorbed > 0 && s.Scene.Pitch() > 0:
		add("other", absorbed) // by absorption, and into the other orders
	case absorbed > 0:
		add("absorbed", absorbed)
	case absorbed < 0:
		add("gain", absorbed)
	}
	if len(lines) == 1 || m.Bound() {
		return nil
	}
	return lines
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
func (e *explorer) reporting() bool {
	return e.report != (e.state.View == display.Accuracy && e.state.Panels == nil)
}

func toggleReport(e *explorer) reply {
	e.report = !e.report
	return reply{}
}

// standing is a word for a figure that is not the whole answer to the present scene, or "".
func standing(e *explorer) string {
	switch f := e.solved(); {
	case e.worker.Stale && (e.worker.Slow || !onlyTicked(e)):
		return "stale"
	case e.worker.Halted():
		return "stopped"
	case f != nil && f.Solution.Provisional():
		return "the sum is to come"
	}
	return ""
}

// onlyTicked reports whether the frame is the state's own, but for how far its motion has played.
func onlyTicked(e *explorer) bool {
	if e.worker.Frame == nil {
		return false
	}
	drawn := e.worker.Frame.State
	drawn.Tick = e.state.Tick
	return reflect.DeepEqual(drawn, e.state)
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
	if f.Fit.Brief != "" {
		lines = append(lines, figure.Say(figure.Other, "fit: "+f.Fit.Brief))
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
