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

	"github.com/charmbracelet/colorprofile"

	"qcmt/internal/display"
	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/export"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
)

type plotCommand struct {
	sceneArgument
	viewFlags
	Output string   `short:"o" placeholder:"FILE" help:"Write a .svg, .png or .pdf file, not text."`
	Mode   *int     `placeholder:"M" help:"The mode to pick, from 1."`
	At     string   `placeholder:"OMEGA" help:"Where to put the cursor."`
	Panel  []string `placeholder:"NAME[,NAME]" help:"Draw only these panels, like poles,total."`
	Model  string   `default:"exact" placeholder:"NAME" help:"Show one model: qcmt, cmt1, cmt2 or cmt3."`
	Zeros  *bool    `negatable:"" help:"Draw the zeros on the map. Default: in plane."`
	Width  int      `default:"80" placeholder:"N" help:"The text's columns."`
	Height int      `default:"30" placeholder:"N" help:"The text's rows."`
	lookFlags
}

func (c *plotCommand) Run(s *session) error {
	look, err := s.look.Choose(c.Glyphs, c.Theme, c.Bold)
	err = cmp.Or(err, within("--width", c.Width, 40, 1000), within("--height", c.Height, 12, 500))
	if err == nil && c.Output != "" {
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
		return s.printPlot(frame, image.Pt(c.Width, c.Height), look)
	}
	s.unused("in a file", "width", "height", "glyphs", "theme")
	return s.writeFigure(c.Output, frame.Printable(frame.Figure), export.WeightOf(c.Bold))
}

func (s *session) writeFigure(path string, f figure.Figure, weight export.Weight) error {
	data, err := weight.Render(path, f)
	if err != nil {
		return failed(err)
	}
	return s.writeFile(path, data)
}

// writeFile asks before it replaces a file, if there is someone to ask.
func (s *session) writeFile(path string, data []byte) error {
	if _, err := os.Stat(document.ExpandHome(path)); err == nil && s.InTerminal && s.ErrTerminal &&
		!s.confirm(text.Plain(path)+" exists. Replace it?") {
		return failed(errors.New("nothing was written; choose another name with -o"))
	}
	return failed(document.Write(path, data))
}

func (c *plotCommand) draw(s *session) (*view.Frame, error) {
	opened, err := c.open()
	if err != nil {
		return nil, err
	}
	state, err := view.OpenAs(opened, c.View, c.Quantity)
	if err != nil {
		return nil, err
	}
	at, err := atFlag{[]string{c.At}}.read(s, opened)
	if len(at) > 1 {
		err = errors.New("--at: a plot has one cursor; give one frequency")
	}
	if err != nil {
		return nil, err
	}
	state.Cursor = cmp.Or(append(at, state.Cursor)...)
	state.Model, err = display.ParseModel(c.Model)
	if err != nil {
		return nil, err
	}
	if c.Zeros != nil {
		state.Zeros = map[bool]view.Showing{true: view.Shown, false: view.Hidden}[*c.Zeros]
	}
	if err := state.ShowOnly(c.Panel, c.View == ""); err != nil {
		return nil, fmt.Errorf("--panel: %w", err)
	}
	if state.View.Sheet().Models == nil {
		s.unused("in the view "+state.View.Sheet().Name, "model")
	}
	var builder view.Builder
	if c.Mode != nil {
		solution, err := builder.Solve(s.ctx, state)
		if err != nil {
			return nil, err
		}
		m, err := windowMode(solution, *c.Mode)
		state.Mode = m.ID
		if err != nil {
			return nil, err
		}
	}
	frame, err := builder.Finish(s.ctx, state)
	if err == nil {
		err = frame.Lacks()
	}
	return frame, err
}

// printPlot writes the colours that the terminal has, and none elsewhere.
func (s *session) printPlot(frame *view.Frame, size image.Point, look screen.Look) error {
	out := colorprofile.Writer{Forward: s.Out, Profile: colorprofile.NoTTY}
	if s.OutTerminal {
		out.Profile = colorprofile.Env(s.Environ)
	}
	look = look.WithProfile(out.Profile)
	if look.Glyphs == screen.Pixels {
		look.Glyphs = screen.Blocks
		s.tell([]model.Notice{{Text: "Only the explorer draws pixels, so this is text; -o writes a picture."}})
	}
	_, err := out.WriteString(asText(frame, size, look, !look.NoColour))
	return failed(err)
}

func asText(frame *view.Frame, size image.Point, look screen.Look, styled bool) string {
	g := screen.NewGrid(size, look)
	below := look.Wrap(size.X, slices.DeleteFunc(append(frame.Remarks(), frame.Readout,
		frame.Errors), func(l figure.Line) bool {
		return l == nil
	})...)
	bottom := max(size.Y-len(below), 8)
	x := g.Write(0, 0, size.X, look.Cut(frame.Figure.Title, size.X), screen.Style{Strong: true})
	if plotted := "   " + frame.Plotted.String(); frame.Plotted.Symbol != "" && x+look.Width(plotted) <= size.X {
		g.Write(x, 0, size.X, plotted, screen.In(figure.Dim))
	}
	if omitted := chart.Draw(g, image.Rect(0, 1, size.X, bottom), frame.Figure, chart.Focus{}).Omitted; omitted > 0 {
		g.Write(2, bottom-1, size.X, fmt.Sprintf(" %d more: raise --height ", omitted), screen.Style{})
	}
	g.WriteLines(image.Rect(0, bottom, size.X, size.Y), below)
	return g.Render(styled) + "\n"
}

func (s *session) confirm(question string) bool {
	s.status.end()
	_, _ = fmt.Fprint(s.Err, question, " [y/N] ")
	answer, _ := bufio.NewReader(s.In).ReadString('\n')
	return strings.HasPrefix(text.Fold(answer), "y")
}
