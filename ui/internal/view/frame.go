package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// Frame is a finished figure, and what goes around it. It is not changed once made.
type Frame struct {
	State    State
	Solution *study.Solution
	Picked   study.Mode   // with ID 0 if there is none
	Zeros    *study.Zeros // nil unless they are shown
	Figure   figure.Figure
	// Hints are notes on the keys, which only the explorer shows.
	Hints    []figure.Line
	Readout  figure.Line
	Equation Equation
	// OnRequest names the panels that are drawn only if the state asks for them.
	OnRequest []string
	// Plotted says what the curves are, if they are a part of S.
	Plotted Plotted
	// HasData says that a measured spectrum is drawn.
	HasData bool
	// Errors is the measured errors.
	Errors figure.Line
	// Fit is what the fits to measured materials change in the quantity shown. It is zero if that is negligible.
	Fit     model.FitEffect
	Notices []model.Notice
	// Unmet says what a lesson's step asks for that the view cannot show.
	Unmet []string
	Facts map[string]string
	// Data returns the numbers behind the figure. It may be called from any goroutine.
	Data func() *report.Table
	// Ticks is how many make up the view's motion, if it has one.
	Ticks int
	// Unfinished says that drawing the same state again will fill in more.
	Unfinished bool
	// Progress says how far that has come, if it takes long.
	Progress string
	// Split is the one that is shown, if any. Held says that the frame is as it is only because the Pace is Steady.
	Split display.Split
	Held  bool
}

// Plotted is a quantity's symbol, the wave that it is about, and which part of that it is.
type Plotted struct{ Symbol, Wave, Part string }

func (p Plotted) String() string { return p.Symbol + ": " + p.Wave + ", " + p.Part }

// Equation is a view's formulas, with their terms' values at some place.
type Equation struct {
	Where string
	Lines []figure.Line
}

// Lacks returns an error if a panel that the state names is not in the figure.
func (f *Frame) Lacks() error {
	for _, id := range f.State.Panels {
		if f.Figure.Panel(id) == nil {
			return fmt.Errorf("this scene has no panel %s: %s", id, needs(id))
		}
	}
	return nil
}

// needs says why a scene may lack a panel.
func needs(id string) string { return cmp.Or(panelNeeds[id], "it needs a mode in the window") }

var panelNeeds = map[string]string{
	"cut":     "it needs a cursor, from --at or the key cursor",
	"parts":   "its efficiencies have none; choose another quantity",
	"total":   "it needs a cursor, from --at or the key cursor",
	"section": "it needs a round body, and a mode in the window",
}

// Remarks returns the figure's notes without their advice on keys, which is in the accent's ink.
func (f *Frame) Remarks() (lines []figure.Line) {
	for _, note := range f.Figure.Notes {
		lines = append(lines, slices.DeleteFunc(slices.Clone(note), func(s figure.Span) bool {
			return s.Ink == figure.Accent
		}))
	}
	return lines
}

// Printable returns the figure with its body and its warnings beneath, for a file that will stand alone.
// The figure is the frame's, perhaps with other axes or fewer panels. The trails are left out.
func (f *Frame) Printable(shown figure.Figure) figure.Figure {
	printed := *shown.Changed(func(p *figure.Panel) {
		p.Markers = slices.DeleteFunc(slices.Clone(p.Markers), func(m figure.Marker) bool {
			return m.Shape == figure.Trail
		})
	})
	caption := control.Caption(f.State.Scene)
	if f.Plotted.Symbol != "" {
		caption = f.Plotted.String() + ". " + caption
	}
	printed.Notes = append(f.Remarks(), figure.Say(figure.Dim, caption))
	for _, n := range study.Warnings(f.Notices) {
		printed.Notes = append(printed.Notes, figure.Say(figure.Warning, n.Text))
	}
	return printed
}

// ShortTitle names a scene, safely.
func ShortTitle(s model.Scene) string {
	name := s.Geometry.Name
	return cmp.Or(text.Plain(s.Title), strings.ToUpper(name[:1])+name[1:])
}

// Title adds the polarization, and the order or the angle.
func Title(s model.Scene) string {
	if wave := s.Wave(); wave != "" {
		return ShortTitle(s) + ", " + wave
	}
	return ShortTitle(s)
}
