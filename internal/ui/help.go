package ui

import (
	"image"
	"strings"

	"qcmt/internal/figure"
	"qcmt/internal/screen"
	"qcmt/internal/view"
)

// help is the page that ? shows.
type help struct{ top int }

const (
	helpColumn = 38
	mouseHelp  = "Mouse: click a tab, a parameter, a pole, a legend entry or a hint; click a curve for the cursor; drag a slider, or drag a pole; the wheel zooms, or changes the value under it."
)

// browse reports whether a key was the help's. Any other closes it, and then acts.
func (e *explorer) browse(name string) bool {
	if by, scrolls := map[string]int{"up": -1, "k": -1, "down": 1, "j": 1, "pgup": -12, "pgdown": 12, "space": 12}[name]; scrolls {
		e.help.top = max(e.help.top+by, 0)
		return true
	}
	e.help = nil
	return name == "esc" || name == "?"
}

func (e *explorer) helpLines(width int) []figure.Line {
	look := e.look
	lines := look.Wrap(width, figure.Line{{Text: view.Titles[e.state.View] + ". ", Strong: true}, {Text: view.Meanings[e.state.View]}}, nil)
	columns := make([][]figure.Line, max(width/helpColumn, 1))
	for _, g := range e.groups {
		shortest := &columns[0]
		for i := range columns {
			if len(columns[i]) < len(*shortest) {
				shortest = &columns[i]
			}
		}
		*shortest = append(*shortest, figure.Line{{Text: g.title, Strong: true}})
		for _, a := range g.actions {
			keys := a.Help().Key
			*shortest = append(*shortest, figure.Line{{Text: keys + strings.Repeat(" ", 8-look.Width(keys)), Ink: figure.Accent}, {Text: a.Help().Desc}})
		}
		*shortest = append(*shortest, nil)
	}
	top := len(lines)
	for k, column := range columns {
		for i, part := range column {
			if top+i == len(lines) {
				lines = append(lines, nil)
			}
			gap := k*(width/len(columns)) - lineWidth(look, lines[top+i])
			lines[top+i] = append(append(lines[top+i], figure.Span{Text: strings.Repeat(" ", max(gap, 0))}), part...)
		}
	}
	lines = append(lines, look.Wrap(width, figure.Say(figure.Plain, mouseHelp))...)
	if f := e.solved(); f != nil {
		for _, n := range f.Notices {
			lines = append(lines, look.Wrap(width, nil, noticeLine(n))...)
		}
	}
	return lines
}

func lineWidth(look screen.Look, line figure.Line) (width int) {
	for _, span := range line {
		width += look.Width(span.Text)
	}
	return width
}

func (e *explorer) drawHelp(area image.Rectangle) {
	inside := e.box(area, "Help")
	inside.Min.X++
	lines := e.helpLines(inside.Dx())
	e.help.top = max(min(e.help.top, len(lines)-inside.Dy()), 0)
	e.grid.WriteLines(inside, lines[e.help.top:])
	if e.help.top+inside.Dy() < len(lines) {
		e.grid.Write(area.Max.X-12, area.Max.Y-1, area.Max.X, " ↓ more ", screen.Style{Ink: figure.Accent, Strong: true})
	}
}
