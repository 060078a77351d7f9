package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"image"
	"os"
	"slices"
	"strings"

	"qcmt/internal/chart"
	"qcmt/internal/document"
	"qcmt/internal/export"
	"qcmt/internal/figure"
	"qcmt/internal/screen"
	"qcmt/internal/text"
	"qcmt/internal/view"
)

type plotCommand struct {
	sceneArgument
	viewFlags
	Output string `short:"o" placeholder:"FILE" help:"Write a .svg, .png or .pdf file, not text."`
	Mode   *int   `placeholder:"M" help:"The mode to pick, from 1."`
	At     string `placeholder:"OMEGA" help:"Where to put the cursor."`
	Width  int    `default:"80" placeholder:"N" help:"The text's columns."`
	Height int    `default:"30" placeholder:"N" help:"The text's rows."`
	lookFlags
}

func (c *plotCommand) Run(s *session) error {
	look, err := c.apply(s.look)
	if err = cmp.Or(err, within("--width", c.Width, 40, 1000), within("--height", c.Height, 12, 500)); err == nil && c.Output != "" {
		err = export.Check(c.Output)
	}
	if err != nil {
		return err
	}
	frame, err := c.draw(s)
	if err != nil {
		return err
	}
	s.tell(frame.Notices)
	if c.Output == "" {
		return s.print(asText(frame, image.Pt(c.Width, c.Height), look, s.OutTerminal && !look.NoColour))
	}
	data, err := export.Render(c.Output, frame.Printable())
	if err != nil {
		return failed(err)
	}
	if _, err := os.Stat(c.Output); err == nil && s.InTerminal && s.ErrTerminal && !s.confirm(text.Plain(c.Output)+" exists. Replace it?") {
		return failed(errors.New("nothing was written; choose another name with -o"))
	}
	return failed(document.Write(c.Output, data))
}

func (c *plotCommand) draw(s *session) (*view.Frame, error) {
	opened, err := c.sceneArgument.open()
	if err != nil {
		return nil, err
	}
	state, err := c.viewFlags.open(opened)
	if err != nil {
		return nil, err
	}
	if state.Cursor, err = read("--at", c.At, opened.ReadFrequency); err != nil {
		return nil, err
	}
	var studio view.Studio
	if c.Mode != nil {
		solution, err := studio.Solve(s.ctx, state)
		if err != nil {
			return nil, err
		}
		m, err := windowMode(solution, *c.Mode)
		if state.Mode = m.ID; err != nil {
			return nil, err
		}
	}
	return studio.Finish(s.ctx, state)
}

func asText(frame *view.Frame, size image.Point, look screen.Look, styled bool) string {
	var g screen.Grid
	look.NoColour = !styled
	g.Reset(size, look)
	below := look.Wrap(size.X, slices.DeleteFunc(append(slices.Clone(frame.Figure.Notes), frame.Readout, frame.Errors), func(l figure.Line) bool { return l == nil })...)
	bottom := max(size.Y-len(below), 8)
	g.Write(0, 0, size.X, look.Cut(frame.Figure.Title, size.X), screen.Style{Strong: true})
	if omitted := chart.Draw(&g, image.Rect(0, 1, size.X, bottom), frame.Figure, chart.Focus{}).Omitted; omitted > 0 {
		g.Write(2, bottom-1, size.X, fmt.Sprintf(" %d more: raise --height ", omitted), screen.Style{})
	}
	g.WriteLines(image.Rect(0, bottom, size.X, size.Y), below)
	return g.Render(styled) + "\n"
}

func (s *session) confirm(question string) bool {
	_, _ = fmt.Fprint(s.Err, question, " [y/N] ")
	answer, _ := bufio.NewReader(s.In).ReadString('\n')
	return strings.HasPrefix(text.Fold(answer), "y")
}
