package ui

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

const (
	// leastBody is the rows that the panels keep, whatever is written beneath them.
	leastBody = 8
	// From roomy rows on, a long message has a second row of its own. Below that it borrows the hints'.
	roomy = 28
	// longestLine is as wide as a paragraph is easy to read.
	longestLine = 130
)

// footerRows is the rows of the messages and the hints.
// They share one if that lets Compare show its three plots, as at 80×24.
func footerRows(e *explorer) int {
	if e.state.View == display.Compare && e.size.Y == 2+chart.RowsFor(3) && !e.lesson.Showing && !e.state.Equation {
		return 1
	}
	return 2 + min(e.size.Y/roomy, 1)
}

// bodyArea does not depend on any message, so that the panels never jump.
func bodyArea(e *explorer) image.Rectangle {
	return image.Rect(0, 1, e.size.X, e.size.Y-footerRows(e)-len(captions(e)))
}

// captions is what stands beneath the panels: the lesson's words, the equation, and the report if the side is away.
func captions(e *explorer) (lines []figure.Line) {
	if e.choice != nil || e.manual != nil {
		return nil
	}
	f, width := e.solved(), e.size.X-2
	if e.lesson.Showing {
		var facts map[string]string
		if f != nil && !e.worker.Slow {
			facts = f.Facts
		}
		lines = append(rule(e, e.lesson.Heading(), e.lesson.Mark(e.state, facts)),
			e.lesson.Lines(e.look, min(width, longestLine), e.state, facts)...)
	}
	if f != nil && f.Equation.Lines != nil {
		lines = slices.Concat(lines, rule(e, "Equation at "+f.Equation.Where+", values in [ ]", figure.Span{}),
			e.look.Wrap(width, f.Equation.Lines...))
	}
	if e.focus.Alone && e.reporting() {
		var line figure.Line
		for _, part := range solverReport(e, width/4) {
			line = slices.Concat(line, part, figure.Say(figure.Plain, "  "))
		}
		lines = append(lines, shortened(e.look.Wrap(width, line), 1)...)
	}
	return shortened(lines, e.size.Y-1-leastBody-footerRows(e))
}

// rule is a title over some captions, with a mark after it.
func rule(e *explorer, title string, mark figure.Span) []figure.Line {
	const longestRule = 12
	room := e.size.X - 3 - e.look.Width(mark.Text)
	title = e.look.Cut(title, room-3) + " "
	dashes := strings.Repeat("─", max(min(room-e.look.Width(title), longestRule), 0)) + " "
	return []figure.Line{{{Text: title, Ink: figure.Accent, Strong: true}, {Text: dashes, Ink: figure.Faint}, mark}}
}

// shortened keeps the first lines, and ends them with a mark if there were more.
func shortened(lines []figure.Line, most int) []figure.Line {
	if len(lines) <= most {
		return lines
	}
	lines = slices.Clone(lines[:max(most, 0)])
	if most > 0 {
		last := slices.Clone(lines[most-1])
		if end := len(last) - 1; end >= 0 { // The space at which it was broken would push the mark off the screen.
			last[end].Text = strings.TrimRight(last[end].Text, " ")
		}
		lines[most-1] = append(last, figure.Span{Text: "…"})
	}
	return lines
}

// footer returns the first row that it has taken.
func (p *page) footer(e *explorer) int {
	top, bottom := e.size.Y-footerRows(e), e.size.Y
	p.WriteLines(image.Rect(1, p.body.Max.Y, e.size.X, top), captions(e))
	lines := messageLines(e)
	if e.question != nil {
		return p.question(e, top, lines)
	}
	if len(lines) < footerRows(e) || e.size.Y >= roomy || e.mover.Steering || e.choice != nil {
		bottom--
		p.hints(e, bottom)
	} else if help := "? help "; len(lines) == 1 && p.Width(lines[0].String())+len(help)+2 < e.size.X {
		p.Write(e.size.X-len(help), top, e.size.X, help, screen.In(figure.Accent)) // All that is left of the hints.
	}
	// What is longer still is drawn over the foot of the panels.
	area := image.Rect(0, min(top, bottom-len(lines)), e.size.X, bottom)
	if area.Min.Y < top {
		p.Clear(area)
	}
	p.WriteLines(area.Add(image.Pt(1, 0)), lines)
	return area.Min.Y
}

// question draws the prompt on a row, with the hints below it and any message, such as a refusal, above.
func (p *page) question(e *explorer, row int, message []figure.Line) int {
	if e.message == nil {
		message = nil
	}
	above := image.Rect(0, row-len(message), e.size.X, row)
	p.Clear(above)
	p.WriteLines(above.Add(image.Pt(1, 0)), message)
	p.Paste(image.Rect(1, row, e.size.X, row+1), e.question.View(e.look, e.size.X-1))
	if row < e.size.Y-1 {
		p.hints(e, e.size.Y-1)
	}
	return above.Min.Y
}

// messageLines is the answer to the last key; or else the warnings, and the readout or the first note that fits.
func messageLines(e *explorer) []figure.Line {
	const longestMessage, longestWarning = 4, 3
	wrap := func(lines ...figure.Line) []figure.Line { return e.look.Wrap(e.size.X-2, lines...) }
	if e.fitting != nil && e.fitting.isSlow() {
		return wrap(figure.Say(figure.Accent, e.fitting.words))
	}
	if e.message != nil {
		return shortened(wrap(e.message), longestMessage)
	}
	f := e.solved()
	if f == nil || e.choice != nil || e.manual != nil {
		return nil
	}
	var lines []figure.Line
	for _, n := range study.Warnings(f.Notices) {
		lines = append(lines, wrap(noticeLine(n))...)
	}
	lines = shortened(lines, longestWarning)
	if offer := e.rescue.offerLine(); offer != "" {
		return append(lines, figure.Say(figure.Accent, e.look.Cut(offer, e.size.X-2)))
	}
	if progress := cmp.Or(e.worker.Progress, f.Progress); progress != "" && !e.worker.Slow {
		return append(lines, figure.Say(figure.Accent, progress))
	}
	if f.Readout != nil && f.Unmet == nil && (sceneNote(e) == "" || e.state.Cursor != view.Open(e.state.Scene).Cursor) {
		return append(lines, shortened(wrap(f.Readout), max(min(footerRows(e), 2)-len(lines), 1))...)
	}
	for i, note := range notes(e, f) {
		if wrapped := wrap(note); len(lines)+len(wrapped) < footerRows(e) || i == 0 && lines == nil {
			lines = append(lines, shortened(wrapped, max(footerRows(e)-1, 1))...)
		}
	}
	return lines
}

func noticeLine(n model.Notice) figure.Line {
	if n.Warning {
		return figure.Line{{Text: "! ", Ink: figure.Warning, Strong: true}, {Text: n.Text, Ink: figure.Warning}}
	}
	return figure.Say(figure.Plain, n.Text)
}

// sceneNote is the scene's own, while it is as it was opened. A lesson's step has its own words.
func sceneNote(e *explorer) string {
	s := e.state.Scene
	if !s.Equal(e.origin.Scene) || e.lesson.Showing || len(e.origin.Sets) > 0 || e.state.View != view.Open(s).View {
		return ""
	}
	return text.Plain(s.Get("note"))
}

// notes are the scene's, the solution's and the figure's. Those on a fit come last, since the side has its error.
func notes(e *explorer, f *view.Frame) (lines []figure.Line) {
	if note := sceneNote(e); note != "" {
		lines = append(lines, figure.Say(figure.Plain, note))
	}
	for _, words := range f.Unmet {
		lines = append(lines, figure.Say(figure.Warning, words))
	}
	if e.lesson.Showing && e.state.Panels != nil { // The step has set its stage.
		return lines
	}
	var fits []figure.Line
	for _, n := range f.Notices {
		switch {
		case n.Warning, e.lesson.Showing && e.state.Scene.Equal(e.origin.Scene):
		case n.Kind == model.NotCausal && e.state.View != display.Modes: // Only that view maps every pole.
		case n.Kind == model.FitError:
			fits = append(fits, noticeLine(n))
		default:
			lines = append(lines, noticeLine(n))
		}
	}
	if e.lesson.Showing || footerRows(e) == 1 {
		return slices.Concat(lines, f.Figure.Notes, fits)
	}
	return slices.Concat(lines, f.Figure.Notes, fits, f.Hints)
}

// hintsOf lists the keys for the bottom line by importance, and those that always end it.
func hintsOf(e *explorer, omitted int) (hints, last []key.Binding) {
	hint := screen.Hint
	last = []key.Binding{hint("?", "help"), hint("q", "quit")}
	switch {
	case e.question != nil:
		return e.question.Hints(), nil
	case e.choice != nil:
		return e.choice.Hints(), nil
	case e.manual != nil:
		return e.manual.Hints(), nil
	case e.mover.Steering:
		root, _ := e.pickedRoot()
		return e.mover.Hints(root), last
	case e.lesson.Showing:
		hints = append(hints, hint("tab", "next"), hint("(", "back"))
	default:
		last = slices.Insert(last, 0, hint("p", "presets"), hint("C", "lessons"))
	}
	play, light := hint("T", "play"), hint("c", "steady light")
	if e.player.Pulsing {
		play = hint("T", "pause")
	}
	if e.state.Cursor > 0 {
		light = hint("c", "mode alone")
	}
	switch e.state.View {
	case display.Pulse:
		hints = append(hints, play, hint("V", "model"))
	case display.Field:
		hints = append(hints, play, light)
	case display.Phasors:
		hints = append(hints, hint(",/.", "cursor", ",", "."), hint("V", "model"))
	case display.Compare:
		hints = append(hints, hint("V", "model"), hint("Z", "zeros"))
	case display.Plane:
		hints = append(hints, hint("V", "model"))
	}
	if _, given := e.state.Scene.Data(); given {
		hints = append(hints, hint("X", "free"), hint("A", "match"))
	}
	if e.state.Zero != 0 {
		hints = append(hints, hint("m", "move zero"))
	}
	hints = append(hints, bodyHints(e.state.Scene, e.parameters.Layer)...)
	if e.pixels.Able() && e.look.Glyphs == screen.Blocks && !e.look.NoColour {
		hints = append(hints, hint("G", "pixels"))
	}
	if omitted > 0 {
		hints = append(hints, hint("w", "more plots"))
	}
	hints = append(hints, hint("↑↓←→", "edit", "up", "down", "left", "right"))
	if len(e.state.Scene.Layers) > 1 {
		hints = append(hints, hint("{ }", "layer", "{", "}"))
	}
	return append(hints, hint("[ ]", "mode", "[", "]"), hint("m", "move pole"),
		hint("enter", "type"), hint("v", "quantity"),
		hint("f", "freeze"), hint("e", "expand"), hint("E", "equation"), hint("u", "undo"), hint("s", "save")), last
}

func bodyHints(s model.Scene, layer int) []key.Binding {
	index, size := screen.Hint("n/N", "index", "n", "N"), screen.Hint("r/R", s.Geometry.SizeKey, "r", "R")
	switch {
	case len(s.Layers) == 0:
		return []key.Binding{index, screen.Hint("a", "add a layer")}
	case s.Layers[layer].Measured():
		return []key.Binding{size, screen.Hint("i", "n and k")}
	case s.Layers[layer].ByEpsilon:
		index.SetHelp("n/N", "ε")
	}
	return []key.Binding{index, size}
}

func (p *page) hints(e *explorer, y int) {
	hints, last := hintsOf(e, p.plots.Omitted)
	hints, last = p.Spelled(hints), p.Spelled(last)
	help := p.Help()
	help.ShortSeparator = "  "
	width := func(b key.Binding) int { return p.Width(b.Help().Key+" "+b.Help().Desc) + len(help.ShortSeparator) }
	room := e.size.X - 1 + len(help.ShortSeparator)
	for _, b := range last {
		room -= width(b)
	}
	hints = append(slices.DeleteFunc(hints, func(b key.Binding) bool { room -= width(b); return room < 0 }), last...)
	p.Paste(image.Rect(1, y, e.size.X, y+1), help.ShortHelpView(hints))
	x := 1
	for _, b := range hints {
		// A click on one of the first cells presses the key shown there.
		for i, name := range slices.Backward(b.Keys()) {
			p.buttons = append(p.buttons, button{image.Rect(x+i, y, x+width(b)-len(help.ShortSeparator), y+1), name})
		}
		x += width(b)
	}
}
