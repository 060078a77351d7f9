package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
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
	Output      string   `short:"o" placeholder:"FILE" help:"Write a .svg, .png, .pdf or moving .gif."`
	Mode        *int     `placeholder:"M" help:"The mode to pick, from 1."`
	At          string   `placeholder:"OMEGA" help:"Where to put the cursor."`
	PulseCenter string   `placeholder:"OMEGA" help:"The pulse's frequency."`
	PulseWidth  string   `placeholder:"TAU" help:"Its duration."`
	Panel       []string `placeholder:"NAME[,NAME]" help:"Draw only these panels, like poles,total."`
	Model       string   `default:"exact" placeholder:"NAME" help:"Show one model: qcmt, cmt1, cmt2 or cmt3."`
	Zeros       *bool    `negatable:"" help:"Draw the zeros on the map. Default: in plane."`
	Width       int      `default:"80" placeholder:"N" help:"The text's columns."`
	Height      int      `default:"30" placeholder:"N" help:"The text's rows."`
	lookFlags
}

func (c *plotCommand) Run(s *session) error {
	look, err := s.look.Choose(c.Glyphs, c.Theme, c.Bold)
	err = cmp.Or(err, within("--width", c.Width, 40, 1000), within("--height", c.Height, 12, 500))
	moving := strings.EqualFold(filepath.Ext(c.Output), ".gif")
	if err == nil && c.Output != "" && !moving {
		err = export.Check(c.Output)
	}
	if err != nil {
		return err
	}
	var builder view.Builder
	frame, err := c.draw(s, &builder)
	if err != nil {
		return err
	}
	s.tell(frame.Notices)
	if c.Output == "" {
		return s.printPlot(frame, image.Pt(c.Width, c.Height), look)
	}
	s.unused("in a file", "width", "height", "glyphs", "theme")
	if moving {
		return s.writeMotion(c.Output, &builder, frame, export.WeightOf(c.Bold))
	}
	return s.writeFigure(c.Output, frame.Printable(frame.Figure), export.WeightOf(c.Bold))
}

// writeMotion saves one round of a frame's motion, leaving out ticks evenly if there are very many.
func (s *session) writeMotion(path string, builder *view.Builder, first *view.Frame, weight export.Weight) error {
	const mostFrames = 200
	if first.Ticks == 0 {
		return errors.New("only the wave moves; add --view field or --view pulse, without --panel")
	}
	var figures []figure.Figure
	for state := first.State; state.Tick < first.Ticks; {
		state.Tick += 1 + (first.Ticks-1)/mostFrames
		frame, err := builder.Finish(s.ctx, state)
		if err != nil {
			return err
		}
		if figures == nil {
			s.tell(slices.DeleteFunc(frame.Notices, func(n model.Notice) bool {
				return slices.Contains(first.Notices, n)
			}))
		}
		figures = append(figures, frame.Printable(frame.Figure.Only(func(id string) bool {
			return frame.Figure.Panel(id).Spare < figure.Extra
		})))
	}
	data, err := weight.Animate(s.ctx, figures)
	if err != nil {
		return failed(err)
	}
	return s.writeFile(path, data)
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

func (c *plotCommand) draw(s *session, builder *view.Builder) (*view.Frame, error) {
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
	center, err1 := s.read("--pulse-center", c.PulseCenter, opened.ParseFrequency)
	width, err2 := s.read("--pulse-width", c.PulseWidth, opened.ParseTime)
	if state.Pulse = (model.Pulse{Center: center, Width: width}); cmp.Or(err1, err2) != nil {
		return nil, cmp.Or(err1, err2)
	}
	if state.View != display.Pulse {
		s.unused("outside the view pulse", "pulse-center", "pulse-width")
	}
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
