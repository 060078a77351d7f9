package view

import (
	"context"
	"slices"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// Builder draws frames, and remembers what the next one can reuse. It is not for concurrent use.
type Builder struct {
	Pace
	split    display.Split // the last that was shown
	solution *study.Solution
	epoch    int
	ghost    *Builder

	zeros    *study.Zeros
	portrait portrait
	sweep    *sweep
	started  *State
	atStart  map[string]string // the facts of started
	memos
}

// memos holds what has been worked out of the solution.
type memos struct {
	curves      memo[*study.Curves]
	roots       memo[*study.Roots]
	response    memo[*response]
	misfit      memo[model.Misfit]
	shares      memo[[]model.Part]
	verdicts    memo[[]study.Verdict]
	convergence memo[model.Convergence]
	stages      memo[*stage]
	waves       memo[model.Wave]
	pulses      memo[pulsed]
	memory      memo[model.Memory]
}

// Pace suits frames to a live screen.
type Pace struct {
	// WindowFirst gives an Unfinished frame of the window's modes before a long sum.
	WindowFirst bool
	// Steady keeps the split that was last shown, as while a key is held.
	Steady bool
}

// memo holds the latest result of a costly function.
type memo[V any] struct {
	solution *study.Solution
	key      string
	value    V
}

func (m *memo[V]) get(s *study.Solution, key string, compute func() (V, error)) (V, error) {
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
	*Builder
	*Frame
	ctx   context.Context
	scene model.Scene
	ruler Ruler
}

var views = [...]func(*drawing) error{
	display.Decompose: (*drawing).decompose,
	display.Compare:   (*drawing).compare,
	display.Modes:     (*drawing).modes,
	display.Field:     (*drawing).field,
	display.Pulse:     (*drawing).pulse,
	display.Accuracy:  (*drawing).accuracy,
	display.Sweep:     (*drawing).sweepView,
	display.Plane:     (*drawing).planeView,
	display.Phasors:   (*drawing).phasors,
	display.Material:  (*drawing).material,
}

// Solve returns the state's solution, with the identities of the one before.
func (s *Builder) Solve(ctx context.Context, state State) (*study.Solution, error) {
	if s.epoch != state.Epoch {
		*s = Builder{Pace: s.Pace, epoch: state.Epoch}
	}
	if s.solved(state) {
		return s.solution, nil
	}
	if s.WindowFirst {
		return s.solve(ctx, state, study.WindowFirst)
	}
	return s.solve(ctx, state, study.Whole)
}

func (s *Builder) solved(state State) bool {
	return s.solution != nil && s.epoch == state.Epoch && s.solution.Scene.Equal(state.Scene)
}

func (s *Builder) solve(ctx context.Context, state State, extent study.Extent) (*study.Solution, error) {
	keep := append([]study.ID{state.Mode}, state.Switches.Listed...)
	solution, err := study.Solve(ctx, state.Scene, study.Lineage{Previous: s.solution, Keep: keep, Extent: extent})
	if err == nil {
		s.solution, s.memos = solution, memos{} // So the old modes are freed.
	}
	return solution, err
}

// Draw computes only what the state's view needs.
func (s *Builder) Draw(ctx context.Context, state State) (*Frame, error) {
	again := s.solved(state)
	solution, err := s.Solve(ctx, state)
	if again && (solution.Expansion.Draft || solution.Expansion.Deferred && state.View != display.Sweep) {
		solution, err = s.solve(ctx, state, study.Whole)
	}
	if err != nil {
		return nil, err
	}
	d := &drawing{s, &Frame{State: state, Solution: solution, Unfinished: solution.Provisional()}, ctx,
		state.Scene, state.Ruler()}
	d.Picked, _ = solution.Picked(state.Mode)
	d.Figure.Title = Title(state.Scene)
	if solution.Outside(state.Mode) {
		d.tell(model.Notice{Text: leftTheWindow})
	}
	if off := solution.Describe(state.Switches); off != "" {
		d.tell(model.Notice{Text: "Switched off: " + off + ".", Warning: true})
	}
	for _, step := range []func(*drawing) error{(*drawing).check, (*drawing).findZeros, views[state.View],
		(*drawing).addData, (*drawing).addGhost, (*drawing).gatherFacts} {
		if err := step(d); err != nil {
			return nil, err
		}
	}
	d.emphasise()
	d.keepAskedPanels()
	d.checkAsked()
	slices.SortStableFunc(d.Notices, func(a, b model.Notice) int { return urgency(b) - urgency(a) })
	return d.Frame, ctx.Err()
}

// onRequest reports whether a panel that is otherwise left out has been asked for.
func (d *drawing) onRequest(id string) bool {
	d.OnRequest = append(d.OnRequest, id)
	return d.State.asksFor(id)
}

// keepAskedPanels leaves out the others, if the state names some. Those that are left are all equally wanted.
func (d *drawing) keepAskedPanels() {
	if d.State.Panels == nil {
		return
	}
	d.OnRequest = nil
	if kept := d.Figure.Only(d.State.asksFor); kept.Rows != nil { // With none of them, the usual ones say more.
		d.Figure = kept
	}
	for p := range d.Figure.Panels() {
		p.Spare = 0
	}
}

// check tells what must be said of the solution, whatever the view.
func (d *drawing) check() error {
	notices, err := d.Solution.Notices(d.ctx)
	d.tell(notices...)
	d.tellFit(d.Solution.FitOnElement(d.ctx, d.quantity() == display.Power)...)
	if err != nil || !d.Solution.Expansion.Usable() {
		return err
	}
	overview, err := d.Solution.Overview(d.ctx)
	if err == nil {
		d.measured(model.Errors{QCMT: overview.Errors.QCMT})
	}
	return err
}

// Finish draws a state until nothing more would fill in.
func (s *Builder) Finish(ctx context.Context, state State) (*Frame, error) {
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

func (d *drawing) tell(notices ...model.Notice) {
	for _, n := range notices {
		if !slices.Contains(d.Notices, n) {
			d.Notices = append(d.Notices, n)
		}
	}
}

// tellFit is tell for notices whose effect of the fits, or lack of one, replaces that told so far.
func (d *drawing) tellFit(notices ...model.Notice) {
	d.Notices, d.Fit = study.WithoutFit(d.Notices), model.FitEffect{}
	for _, n := range notices {
		if n.Kind == model.FitError {
			d.Fit = n.Effect
		}
	}
	d.tell(notices...)
}

// note adds a line beneath the figure.
func (d *drawing) note(words string) {
	d.Figure.Notes = append(d.Figure.Notes, figure.Say(figure.Dim, words))
}

func (d *drawing) hint(words string) { d.Hints = append(d.Hints, figure.Say(figure.Dim, words)) }

func (d *drawing) row(panels ...*figure.Panel) { d.Figure.Rows = append(d.Figure.Rows, panels) }
