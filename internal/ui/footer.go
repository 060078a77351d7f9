package ui

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"qcmt/internal/figure"
	"qcmt/internal/model"
	"qcmt/internal/scene"
	"qcmt/internal/screen"
	"qcmt/internal/text"
)

// leastBody is the rows that the panels keep, whatever is written beneath them.
const leastBody = 8

// drawFooter draws from the bottom up, and returns its first row.
func (e *explorer) drawFooter() int {
	g, y := &e.grid, e.size.Y-2
	e.drawHints(y + 1)
	e.drawStatus(y)
	// What comes first here has the first claim on the rows, and lies lowest.
	write := func(lines []figure.Line, most int) {
		if room := min(most, y-1-leastBody); len(lines) > room {
			if lines = lines[:max(room, 0)]; room > 0 {
				lines[room-1] = append(slices.Clone(lines[room-1]), figure.Span{Text: "…"})
			}
		}
		y -= len(lines)
		g.WriteLines(image.Rect(1, y, e.size.X, y+len(lines)), lines)
	}
	wrap := func(lines ...figure.Line) []figure.Line { return g.Wrap(e.size.X-2, lines...) }
	if e.prompt != nil {
		y--
		e.prompt.draw(g, y)
	} else if e.message != nil {
		write(wrap(e.message), 4)
	}
	if e.menu != nil || e.help != nil {
		return y
	}
	lesson, f := e.lessonLines(), e.solved()
	warnings, notes := e.notices()
	write(wrap(warnings...), max(min(4, y-1-leastBody-len(lesson)), 1))
	if y == e.size.Y-2 {
		// One row is kept for messages, so that the panels do not jump when one comes.
		write(wrap(notes...), max(min(3, y-1-leastBody-len(lesson)), 1))
	}
	write(lesson, len(lesson))
	if f != nil {
		write(wrap(e.equation(f.Equation)...), 6)
		if f.Readout != nil {
			write(wrap(f.Readout), 2)
		}
		write(wrap(f.Figure.Notes...), 3)
	}
	return y
}

func noticeLine(n model.Notice) figure.Line {
	if n.Warning {
		return figure.Line{{Text: "! ", Ink: figure.Warning, Strong: true}, {Text: n.Text, Ink: figure.Warning}}
	}
	return figure.Say(figure.Plain, n.Text)
}

// notices returns the warnings, and the notes: the scene's own while it is as it was opened.
func (e *explorer) notices() (warnings, notes []figure.Line) {
	if s := e.state; s.Scene.Opening.Note != "" && !e.class.showing && s.View == s.Scene.Opening.View && s.Scene.Equal(e.origin.scene) && len(e.origin.Sets) == 0 {
		notes = []figure.Line{figure.Say(figure.Plain, text.Plain(s.Scene.Opening.Note))}
	}
	if f := e.solved(); f != nil {
		for _, n := range f.Notices {
			if n.Warning {
				warnings = append(warnings, noticeLine(n))
			} else if !e.class.showing || !e.state.Scene.Equal(e.origin.scene) { // A step has its own words.
				notes = append(notes, noticeLine(n))
			}
		}
	}
	if notes == nil {
		notes = []figure.Line{nil}
	}
	return warnings, notes
}

// equation joins where it is evaluated to a rule above it.
func (e *explorer) equation(lines []figure.Line) []figure.Line {
	if lines == nil {
		return nil
	}
	return append([]figure.Line{e.rule("Equation at " + lines[0][0].Text + ", values in [ ]")}, lines[1:]...)
}

func (e *explorer) rule(title string) figure.Line {
	title = e.look.Cut(title, e.size.X-8) + " "
	return figure.Line{{Text: title, Ink: figure.Accent, Strong: true}, {Text: strings.Repeat("─", min(e.size.X-2-e.look.Width(title), 30)), Ink: figure.Faint}}
}

func (e *explorer) lessonLines() []figure.Line {
	c := e.class
	if !c.showing {
		return nil
	}
	var facts map[string]string
	if f := e.solved(); f != nil && !e.worker.slow {
		facts = f.Facts
	}
	heading := e.rule(fmt.Sprintf("Step %d of %d: %s", c.step+1, len(c.Steps), c.Title))
	return append([]figure.Line{heading}, e.look.Wrap(min(e.size.X-2, 130), figure.Say(figure.Plain, c.Steps[c.step].Text(facts)))...)
}

func (e *explorer) drawStatus(y int) {
	g, w, end := &e.grid, &e.worker, e.size.X-1
	timing := figure.Span{Text: fmt.Sprintf("%4d ms", max(w.elapsed.Milliseconds(), 1)), Ink: figure.Dim}
	if w.stale {
		timing = figure.Span{Text: "  stale", Ink: figure.Warning}
	}
	f := e.solved()
	if f == nil {
		g.WriteLine(end-len(timing.Text), y, end, figure.Line{timing})
		return
	}
	x := g.WriteLine(1, y, end, f.Errors)
	forms, ink := poleCount(f.Solution)
	fits := slices.IndexFunc(forms, func(form string) bool { return form == "" || x+2+len(form)+len(timing.Text) <= end })
	g.WriteLine(end-len(forms[fits])-len(timing.Text), y, end, figure.Line{{Text: forms[fits], Ink: ink}, timing})
}

// poleCount words the number of poles and its standing, from the longest form to none.
func poleCount(s *model.Solution) (forms []string, ink figure.Ink) {
	e := s.Expansion
	count := text.Count(len(e.Modes), "pole")
	if !e.Usable() {
		count = text.Count(len(s.Window), "window pole")
	}
	switch {
	case !e.Verified:
		return []string{count + ", count NOT verified", "NOT verified", ""}, figure.Warning
	case e.Deferred:
		return []string{count + "; summing the rest", "summing", ""}, figure.Accent
	case !e.Usable() && (e.Crowded || !e.Unreachable):
		return []string{"exact curve only", ""}, figure.Dim
	}
	return []string{count + ", count verified", count + ", verified", count, ""}, figure.Dim
}

// hint is a key or two on the bottom line. A click presses the one under it.
type hint struct {
	shown, does string
	keys        []string
}

// hints lists them by importance. The last two always show.
func (e *explorer) hints() []hint {
	one := func(name, does string) hint { return hint{name, does, []string{name}} }
	two := func(shown, does, first, second string) hint { return hint{shown, does, []string{first, second}} }
	last := []hint{one("?", "help"), one("q", "quit")}
	switch {
	case e.prompt != nil && e.prompt.yesOrNo:
		return []hint{one("y", "yes"), one("n", "no")}
	case e.prompt != nil:
		return []hint{one("enter", "accept"), one("esc", "cancel")}
	case e.menu != nil:
		return []hint{two("↑↓", "pick", "up", "down"), one("enter", "open"), one("esc", "back"), last[1]}
	case e.help != nil:
		return []hint{two("↑↓", "scroll", "up", "down"), one("esc", "back"), last[1]}
	case e.motion.moving:
		return append([]hint{two("←→", "move the pole", "left", "right"), two("↑↓", "its width", "up", "down"), one("enter", "type"), one("esc", "done")}, last...)
	}
	var hints []hint
	index := "index"
	if e.state.Scene.Layers[e.layer].ByEpsilon {
		index = "ε"
	}
	if e.class.showing {
		hints = append(hints, one("tab", "next"), one("(", "back"))
	}
	if e.state.View == scene.Pulse {
		hints = append(hints, one("T", "play"))
	}
	hints = append(hints, two("n/N", index, "n", "N"), two("r/R", e.state.Scene.SizeKey(), "r", "R"), two("↑↓", "pick", "up", "down"), two("←→", "change", "left", "right"))
	if len(e.state.Scene.Layers) > 1 {
		hints = append(hints, two("{ }", "layer", "{", "}"))
	}
	hints = append(hints, two("[ ]", "mode", "[", "]"), one("p", "presets"), one("C", "lessons"), one("enter", "type"), one("m", "move pole"),
		one("v", "quantity"), one("f", "freeze"), one("e", "expand"), one("E", "equation"), one("u", "undo"), one("s", "save"))
	return append(hints, last...)
}

func (e *explorer) drawHints(y int) {
	g, hints := &e.grid, e.hints()
	gap := 1 + min(e.size.X/100, 1)
	width := func() (cells int) {
		for _, h := range hints {
			cells += g.Width(h.shown+" "+h.does) + gap
		}
		return cells
	}
	for len(hints) > 2 && width() > e.size.X-1+gap {
		hints = slices.Delete(hints, len(hints)-3, len(hints)-2)
	}
	if width()+len(hints) < e.size.X {
		gap++
	}
	x := 1
	for _, h := range hints {
		start := x
		x = g.Write(x, y, e.size.X, h.shown, screen.Style{Ink: figure.Accent, Strong: true})
		x = g.Write(x+1, y, e.size.X, h.does, screen.In(figure.Dim))
		e.clickable(image.Rect(start, y, x, y+1), func(at image.Point) { e.key(h.keys[min(at.X-start, len(h.keys)-1)]) })
		x += gap
	}
}
