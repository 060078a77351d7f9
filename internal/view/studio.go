package view

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/figure"
	"qcmt/internal/model"
	"qcmt/internal/report"
	"qcmt/internal/scene"
	"qcmt/internal/text"
)

// Frame is a finished figure, and what goes around it. It is not changed once made.
type Frame struct {
	State    State
	Solution *model.Solution
	Picked   model.Mode // with ID 0 if there is none
	Figure   figure.Figure
	Readout  figure.Line
	Equation []figure.Line
	// Errors is the measured errors, or else the estimate.
	Errors  figure.Line
	Notices []model.Notice
	Facts   map[string]string
	// Data returns the numbers behind the figure. It may be called from any goroutine.
	Data func() *report.Table
	// Unfinished says that drawing the same state again will fill in more.
	Unfinished bool
	// Split is the one that is shown, if any. Held says that it is so only because the Pace is Steady.
	Split scene.Split
	Held  bool
}

// Printable returns the figure with its body and its warnings beneath, for a file that will stand alone.
func (f *Frame) Printable() figure.Figure {
	printed := f.Figure
	printed.Notes = append(slices.Clone(printed.Notes), figure.Say(figure.Dim, f.State.Scene.Caption()))
	for _, n := range f.Notices {
		if n.Warning {
			printed.Notes = append(printed.Notes, figure.Say(figure.Warning, n.Text))
		}
	}
	return printed
}

// Studio draws frames, and remembers what the next one can reuse. It is not for concurrent use.
type Studio struct {
	Pace
	split    scene.Split // the last that was shown
	solution *model.Solution
	epoch    int
	ghost    *Studio

	curves      memo[*model.Curves]
	efficiency  memo[*model.Efficiencies]
	response    memo[*response]
	verdicts    memo[[]model.Verdict]
	convergence memo[model.Convergence]
	sweep       *sweep
}

// Pace suits frames to a live screen.
type Pace struct {
	// WindowFirst gives an Unfinished frame of the window's modes before a long sum.
	WindowFirst bool
	// Steady keeps the split that was last shown, as while a key is held.
	Steady bool
}

// memo holds the latest result of a costly function.
type memo[V *model.Curves | *model.Efficiencies | *response | []model.Verdict | model.Convergence] struct {
	solution *model.Solution
	key      string
	value    V
}

func (m *memo[V]) get(s *model.Solution, key string, compute func() (V, error)) (V, error) {
	if m.solution == s && m.key == key {
		return m.value, nil
	}
	value, err := compute()
	if err == nil {
		*m = memo[V]{s, key, value}
	}
	return value, err
}

// drawing is a frame being made.
type drawing struct {
	*Studio
	*Frame
	ctx   context.Context
	scene scene.Scene
	ruler Ruler
}

var views = [...]func(*drawing) error{
	scene.Decompose: (*drawing).decompose,
	scene.Compare:   (*drawing).compare,
	scene.Modes:     (*drawing).modes,
	scene.Field:     (*drawing).field,
	scene.Pulse:     (*drawing).pulse,
	scene.Accuracy:  (*drawing).accuracy,
	scene.Sweep:     (*drawing).sweepView,
}

// Solve returns the state's solution, with the identities of the one before.
func (s *Studio) Solve(ctx context.Context, state State) (*model.Solution, error) {
	if s.epoch != state.Epoch {
		*s = Studio{Pace: s.Pace, epoch: state.Epoch}
	}
	if s.solved(state) {
		return s.solution, nil
	}
	if s.WindowFirst {
		return s.solve(ctx, state, model.WindowFirst)
	}
	return s.solve(ctx, state, model.Whole)
}

func (s *Studio) solved(state State) bool {
	return s.solution != nil && s.epoch == state.Epoch && s.solution.Scene.Equal(state.Scene)
}

func (s *Studio) solve(ctx context.Context, state State, extent model.Extent) (*model.Solution, error) {
	keep := append([]model.ID{state.Mode}, state.Switches.Listed...)
	solution, err := model.Solve(ctx, state.Scene, model.Lineage{Previous: s.solution, Keep: keep, Extent: extent})
	if err == nil {
		// Only what can serve another scene is kept, so that old modes are freed.
		*s = Studio{Pace: s.Pace, split: s.split, solution: solution, epoch: s.epoch, ghost: s.ghost, sweep: s.sweep, efficiency: memo[*model.Efficiencies]{value: s.efficiency.value}}
	}
	return solution, err
}

// Draw computes only what the state's view needs.
func (s *Studio) Draw(ctx context.Context, state State) (*Frame, error) {
	again := s.solved(state)
	solution, err := s.Solve(ctx, state)
	if again && solution.Expansion.Deferred && state.View != scene.Sweep {
		solution, err = s.solve(ctx, state, model.Whole)
	}
	if err != nil {
		return nil, err
	}
	d := &drawing{s, &Frame{State: state, Solution: solution, Unfinished: solution.Expansion.Deferred}, ctx, state.Scene, state.Ruler()}
	d.Picked, _ = solution.Picked(state.Mode)
	d.Figure.Title = Title(state.Scene)
	if off := solution.Describe(state.Switches); off != "" {
		d.tell(model.Notice{Text: "Switched off: " + off + ".", Warning: true})
	}
	for _, step := range []func(*drawing) error{(*drawing).check, views[state.View], (*drawing).haunt, (*drawing).gatherFacts} {
		if err := step(d); err != nil {
			return nil, err
		}
	}
	d.emphasise()
	slices.SortStableFunc(d.Notices, func(a, b model.Notice) int { return urgency(b) - urgency(a) })
	return d.Frame, ctx.Err()
}

// check tells what must be said of the solution, whatever the view.
func (d *drawing) check() error {
	notices, err := d.Solution.Notices(d.ctx)
	if d.tell(notices...); err != nil || !d.Solution.Expansion.Usable() {
		return err
	}
	overview, err := d.Solution.Overview(d.ctx)
	if err == nil {
		d.measured(model.Errors{QCMT: overview.Errors.QCMT}, true, false)
	}
	return err
}

// Finish draws a state until nothing more would fill in.
func (s *Studio) Finish(ctx context.Context, state State) (*Frame, error) {
	for {
		if frame, err := s.Draw(ctx, state); err != nil || !frame.Unfinished {
			return frame, err
		}
	}
}

func urgency(n model.Notice) int {
	if n.Warning {
		return 1
	}
	return 0
}

// ShortTitle names a scene, safely.
func ShortTitle(s scene.Scene) string {
	return cmp.Or(text.Plain(s.Title), [...]string{scene.Sphere: "Sphere", scene.Stack: "Stack"}[s.Geometry])
}

// Title adds the polarization, and the order or the angle.
func Title(s scene.Scene) string {
	title, polarization := ShortTitle(s), scene.PolarizationName(s.Polarization)
	switch {
	case s.Geometry == scene.Sphere:
		return fmt.Sprintf("%s, %s l=%d", title, polarization, s.Order)
	case s.Angle != 0:
		return fmt.Sprintf("%s, %s %s°", title, polarization, text.Number(s.Angle, 4))
	}
	return title
}

func (d *drawing) tell(notices ...model.Notice) {
	for _, n := range notices {
		if !slices.Contains(d.Notices, n) {
			d.Notices = append(d.Notices, n)
		}
	}
}

func (d *drawing) row(panels ...*figure.Panel) { d.Figure.Rows = append(d.Figure.Rows, panels) }

// haunt adds the frozen scene's poles and main curves, beneath the present ones.
func (d *drawing) haunt() error {
	frozen := d.State.Ghost
	if frozen == nil || frozen.HasUnits() != d.scene.HasUnits() || d.State.View >= scene.Accuracy {
		return nil
	}
	if d.ghost == nil {
		d.ghost = &Studio{}
	}
	state := d.State
	state.Scene, state.Ghost, state.Facts, state.Switches, state.Equation = *frozen, nil, nil, model.Switches{}, false
	state.Scene.Window = d.scene.Window
	before, err := d.ghost.Draw(d.ctx, state)
	if err != nil {
		return d.ctx.Err() // A ghost that cannot be drawn in this window is left out.
	}
	labelled := func(m figure.Marker) bool { return m.Label != "" }
	for p := range d.Figure.Panels() {
		old := before.Figure.Panel(p.ID)
		if old == nil {
			continue
		}
		for _, s := range old.Series {
			if s.Main {
				p.Series = slices.Insert(p.Series, 0, figure.Series{Name: "frozen", X: s.X, Y: s.Y, Ink: figure.Faint, Stroke: figure.Dashed})
			}
		}
		for _, m := range old.Markers {
			if m.Mode != 0 && m.Shape != figure.NoShape {
				p.Markers = slices.Insert(p.Markers, max(slices.IndexFunc(p.Markers, labelled), 0), figure.Marker{X: m.X, Y: m.Y, Shape: figure.GhostPole, Ink: figure.Dim})
			}
		}
	}
	return nil
}

// CurveNames lists the curves that a lesson may highlight, besides a mode's number.
var CurveNames = []string{"exact", "QCMT", "resonant", "background", "CMT1", "CMT2"}

// curveAliases gives a curve one name in both splits.
var curveAliases = strings.NewReplacer("₁", "1", "₂", "2", "local", "resonant", "rest", "background")

func names(list []string, name string) bool {
	plain := func(s string) string { return text.Fold(curveAliases.Replace(s)) }
	return slices.ContainsFunc(list, func(n string) bool { return plain(n) == plain(name) })
}

// emphasise hides the hidden curves. In a panel with a highlighted curve, it dims the rest.
func (d *drawing) emphasise() {
	lit := func(s figure.Series) bool { return names(d.State.Highlight, s.Name) }
	for p := range d.Figure.Panels() {
		dim := slices.ContainsFunc(p.Series, lit)
		for i, s := range p.Series {
			p.Series[i].Hidden = names(d.State.Hidden, s.Name)
			if dim && !lit(s) {
				p.Series[i].Ink = figure.Faint
			}
		}
		if dim {
			var front, back []figure.Series
			for _, s := range p.Series {
				if lit(s) {
					front = append(front, s)
				} else {
					back = append(back, s)
				}
			}
			p.Series = slices.Concat(back, front)
		}
	}
}
