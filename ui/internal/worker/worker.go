// Package worker builds one frame at a time, off the input's goroutine. The newest state is always next.
package worker

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/progress"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

const (
	// The bounds of a job's grace.
	leastGrace, mostGrace = 60 * time.Millisecond, 400 * time.Millisecond
	// patience is how long a stale figure keeps its colours.
	patience = 200 * time.Millisecond
	// rest is how long after the last step the axes stay still.
	rest = 450 * time.Millisecond
)

// After delivers a message later.
type After func(time.Duration, tea.Msg) tea.Cmd

// Model is the latest frame, and the work on the next.
type Model struct {
	// Draw builds a frame. Tests replace it.
	Draw func(*view.Builder, context.Context, view.State) (*view.Frame, error)

	Frame   *view.Frame    // nil before the first
	Figure  *figure.Figure // the Frame's, with its axes held
	Elapsed time.Duration
	// Stale says that the Frame is not the state's, and Slow that it has been so for a while.
	Stale, Slow bool
	// Progress says how far a long job has come, or that it was halted.
	Progress string

	after   After
	builder *view.Builder // the running job's alone
	job     *job
	aim     *Aim        // not yet given to a job
	halted  *view.State // the one whose work was given up

	staleSpell   int // counts the times that the figure has become stale, so that an old slowMsg is ignored
	holding      bool
	holds, timed int // the calls of Hold, and the last one for which a settleMsg was sent
}

// New returns an idle worker.
func New(after After) Model {
	return Model{Draw: (*view.Builder).Draw, Figure: &figure.Figure{}, after: after, builder: new(view.Builder)}
}

type job struct {
	state     view.State
	aim       *Aim
	begun     time.Time
	cancel    context.CancelFunc
	overtaken bool
	meter     progress.Meter
	timed     bool // a progressMsg is on its way
}

type (
	drawnMsg struct {
		frame  *view.Frame
		err    error
		placed Placement
	}
	slowMsg     int
	settleMsg   int
	progressMsg struct{ job *job }
)

// Hold keeps the axes still until the steps stop coming.
func (m *Model) Hold() { m.holding, m.holds = true, m.holds+1 }

// Release lets the next frame fit its axes afresh.
func (m *Model) Release() { m.holding, m.Figure = false, unheld(m.Figure) }

// Aim asks for a pole to be moved before the next frame. nil withdraws that.
func (m *Model) Aim(a *Aim) { m.aim = a }

// Halt gives up the work on a state, until that changes or Resume is called.
func (m *Model) Halt(state view.State) {
	m.halted, m.aim, m.Progress = &state, nil, "Stopped; u undoes the edit, and the view's key goes on."
	if m.job != nil {
		m.job.cancel()
	}
}

// Halted reports whether the work has been given up.
func (m *Model) Halted() bool { return m.halted != nil }

// Resume takes up halted work again.
func (m *Model) Resume() {
	if m.Halted() {
		m.halted, m.Progress = nil, ""
	}
}

// Solved returns the latest frame of a state's scene, or of an earlier edit of it, or nil.
func (m *Model) Solved(state view.State) *view.Frame {
	if f := m.Frame; f != nil && f.Solution != nil && f.State.Epoch == state.Epoch {
		return f
	}
	return nil
}

// Sync starts a job if the frame is not the state's, and has an outdated job cancelled.
func (m *Model) Sync(ctx context.Context, state view.State) tea.Cmd {
	var settle, slow, start tea.Cmd
	if m.timed != m.holds {
		settle, m.timed = m.after(rest, settleMsg(m.holds)), m.holds
	}
	stale := m.Frame == nil || !reflect.DeepEqual(m.Frame.State, state)
	if stale && !m.Stale {
		m.staleSpell++
		slow = m.after(patience, slowMsg(m.staleSpell))
	}
	m.Stale, m.Slow = stale, m.Slow && stale
	if m.Halted() && !reflect.DeepEqual(*m.halted, state) {
		m.Resume()
	}
	switch j := m.job; {
	case m.Halted():
	case j == nil && (stale || m.Frame.Unfinished || m.Frame.Held && !m.holding || m.aim != nil):
		start = m.start(ctx, state)
	case j != nil && !j.overtaken && !reflect.DeepEqual(j.state, state):
		j.overtaken = true
		time.AfterFunc(grace(j.state.Scene)-time.Since(j.begun), j.cancel)
	}
	return tea.Batch(settle, slow, start, m.timeProgress())
}

// grace is how long a job may run though a newer edit waits. It outlasts a solve, so that a held key shows frames.
func grace(s model.Scene) time.Duration { return min(max(leastGrace, 2*s.Cost().Solve), mostGrace) }

func (m *Model) timeProgress() tea.Cmd {
	j := m.job
	if j == nil || j.timed {
		return nil
	}
	j.timed = true
	return m.after(max(progress.Patience-time.Since(j.begun), progress.Interval), progressMsg{j})
}

func (m *Model) start(ctx context.Context, state view.State) tea.Cmd {
	ctx, cancel := context.WithCancel(ctx)
	builder, draw, aim := m.builder, m.Draw, m.aim
	m.job, m.aim = &job{state: state, aim: aim, begun: time.Now(), cancel: cancel}, nil
	ctx = progress.With(ctx, &m.job.meter)
	builder.Pace = view.Pace{WindowFirst: true, Steady: m.holding}
	return func() (msg tea.Msg) {
		defer cancel()
		defer func() {
			if cause := recover(); cause != nil {
				*builder = view.Builder{}
				msg = drawnMsg{err: fmt.Errorf(
					"an internal error stopped this solve (%v); u undoes the edit, "+
						"and s saves the scene for a report", cause)}
			}
		}()
		var result drawnMsg
		if aim != nil {
			result.placed.Adjustment, result.placed.Refusal = aim.reach(ctx, builder, state)
			if result.placed.Refusal == nil {
				state.Scene = result.placed.Scene
			}
		}
		result.frame, result.err = draw(builder, ctx, state)
		return result
	}
}

// Outcome is what a finished job asks of the state.
type Outcome struct {
	// Picked, if not 0, is the mode that the frame chose. The state must take it, so that the pick follows that mode.
	Picked study.ID
	// Placed is what came of an Aim, if there was one.
	Placed *Placement
}

// Update takes the worker's own messages.
func (m *Model) Update(msg tea.Msg, state view.State, axes Axes) Outcome {
	switch msg := msg.(type) {
	case slowMsg:
		m.Slow = m.Slow || int(msg) == m.staleSpell && m.Stale
	case settleMsg:
		m.holding = m.holding && (int(msg) != m.holds || axes == Still)
		if !m.holding && m.Frame != nil {
			m.show(axes)
		}
	case progressMsg:
		if j := msg.job; j == m.job && !m.Halted() {
			j.timed, m.Progress = false, "Solving: "+j.meter.Words(time.Since(j.begun))+" (esc stops)"
		}
	case drawnMsg:
		return m.receive(msg, state, axes)
	}
	return Outcome{}
}

func (m *Model) receive(msg drawnMsg, state view.State, axes Axes) (outcome Outcome) {
	j := m.job
	m.job = nil
	if !m.Halted() {
		m.Progress = ""
	}
	switch {
	case errors.Is(msg.err, context.Canceled):
		return outcome
	case msg.err != nil:
		apology := &figure.Panel{ID: "error", Title: figure.Titled("No figure"), Empty: text.Plain(msg.err.Error())}
		msg.frame = &view.Frame{State: j.state,
			Figure: figure.Figure{Title: view.Title(j.state.Scene), Rows: [][]*figure.Panel{{apology}}}}
	case j.aim != nil && j.state.Scene.Equal(state.Scene):
		outcome.Placed = &msg.placed
	}
	if id := msg.frame.Picked.ID; id != 0 && id != state.Mode && state.Mode == j.state.Mode &&
		state.Epoch == j.state.Epoch {
		shown := *msg.frame
		shown.State.Mode, outcome.Picked, msg.frame = id, id, &shown
	}
	if m.Frame != nil && !sameSubject(m.Frame.State, msg.frame.State) {
		m.Figure = unheld(m.Figure)
	}
	m.Frame, m.Elapsed, m.Stale, m.Slow = msg.frame, time.Since(j.begun), false, false
	m.show(axes)
	return outcome
}
