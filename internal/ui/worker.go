package ui

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/figure"
	"qcmt/internal/text"
	"qcmt/internal/view"
)

const (
	// grace is how long overtaken work may run, so that a held key still shows some frames.
	grace = 60 * time.Millisecond
	// patience is how long a stale figure keeps its colours.
	patience = 200 * time.Millisecond
	// rest is how long after the last step the axes stay still.
	rest = 450 * time.Millisecond
)

// worker draws one state at a time, off the input's goroutine. The newest state is always next.
type worker struct {
	studio *view.Studio // the running job's alone
	draw   func(*view.Studio, context.Context, view.State) (*view.Frame, error)
	job    *job
	epochs int

	frame   *view.Frame   // the latest; nil before the first
	figure  figure.Figure // the frame's, with its axes held
	elapsed time.Duration

	stale, slow bool
	staleSpell  int // counts the times that the figure has become stale
	holding     bool
	holds       int
}

func newWorker() worker { return worker{studio: new(view.Studio), draw: (*view.Studio).Draw} }

type job struct {
	state     view.State
	aim       *aim
	begun     time.Time
	cancel    context.CancelFunc
	overtaken bool
}

type (
	drawnMsg struct {
		frame        *view.Frame
		err, refusal error // refusal says why the aim was missed
	}
	slowMsg   int
	settleMsg int
)

// work starts a job if the frame is not the state's, and has an outdated job cancelled.
func (e *explorer) work() {
	w := &e.worker
	stale := w.frame == nil || !reflect.DeepEqual(w.frame.State, e.state)
	if stale && !w.stale {
		w.staleSpell++
		e.do(e.after(patience, slowMsg(w.staleSpell)))
	}
	w.stale, w.slow = stale, w.slow && stale
	switch j := w.job; {
	case j == nil && (stale || w.frame.Unfinished || w.frame.Held && !w.holding || e.motion.aim != nil):
		e.start()
	case j != nil && !j.overtaken && !reflect.DeepEqual(j.state, e.state):
		j.overtaken = true
		time.AfterFunc(grace-time.Since(j.begun), j.cancel)
	}
}

func (e *explorer) start() {
	ctx, cancel := context.WithCancel(e.ctx)
	j := &job{state: e.state, aim: e.motion.aim, begun: time.Now(), cancel: cancel}
	e.worker.job, e.motion.aim = j, nil
	studio, draw, state, aim := e.worker.studio, e.worker.draw, j.state, j.aim
	studio.Pace = view.Pace{WindowFirst: true, Steady: e.worker.holding}
	e.do(func() (msg tea.Msg) {
		defer cancel()
		defer func() {
			if cause := recover(); cause != nil {
				*studio = view.Studio{}
				msg = drawnMsg{err: fmt.Errorf("an internal error stopped this solve (%v); u undoes the edit, and s saves the scene for a report", cause)}
			}
		}()
		var result drawnMsg
		if aim != nil {
			state.Scene, result.refusal = aim.reach(ctx, studio, state)
		}
		result.frame, result.err = draw(studio, ctx, state)
		return result
	})
}

func (e *explorer) receive(msg drawnMsg) {
	w := &e.worker
	j := w.job
	if w.job = nil; errors.Is(msg.err, context.Canceled) {
		return
	}
	if msg.err != nil {
		apology := &figure.Panel{ID: "error", Title: "No figure", Empty: text.Plain(msg.err.Error())}
		msg.frame = &view.Frame{State: j.state, Figure: figure.Figure{Title: view.Title(j.state.Scene), Rows: [][]*figure.Panel{{apology}}}}
	} else if j.aim != nil && j.state.Scene.Equal(e.state.Scene) {
		e.placed(msg.frame.State.Scene, msg.refusal)
	}
	w.frame, w.elapsed, w.slow = msg.frame, time.Since(j.begun), false
	if w.stale = false; w.holding {
		w.figure = held(msg.frame.Figure, w.figure, e.motion.playing)
	} else {
		w.figure = msg.frame.Figure
	}
	// The mode that is shown as picked stays picked as it moves.
	if e.state.Mode == 0 && e.state.Epoch == j.state.Epoch && msg.frame.Picked.ID != 0 {
		shown := *msg.frame
		shown.State.Mode = msg.frame.Picked.ID
		e.state.Mode, w.frame = shown.State.Mode, &shown
	}
}

// hold keeps the axes still until the steps stop coming.
func (e *explorer) hold() {
	e.worker.holding = true
	e.worker.holds++
	e.do(e.after(rest, settleMsg(e.worker.holds)))
}

func (e *explorer) settle(msg settleMsg) {
	if w := &e.worker; int(msg) == w.holds && e.drag.kind == notDragging {
		if w.holding = false; w.frame != nil {
			w.figure = w.frame.Figure
		}
	}
}

// held returns a figure with the axes of the one before. With grow, they widen if they must.
func held(now, before figure.Figure, grow bool) figure.Figure {
	keep := func(axis *figure.Axis, old figure.Axis) {
		if !axis.Fitted || axis.Label != old.Label || axis.Log != old.Log {
			return
		}
		if grow {
			old.Min, old.Max = min(old.Min, axis.Min), max(old.Max, axis.Max)
		}
		*axis = old
	}
	now.Rows = slices.Clone(now.Rows)
	for i, row := range now.Rows {
		now.Rows[i] = nil
		for _, panel := range row {
			p := *panel
			if old := before.Panel(p.ID); old != nil && old.Empty == "" {
				keep(&p.X, old.X)
				keep(&p.Y, old.Y)
			}
			now.Rows[i] = append(now.Rows[i], &p)
		}
	}
	return now
}

// solved returns the latest frame of this scene or of an earlier edit of it, or nil.
func (e *explorer) solved() *view.Frame {
	if f := e.worker.frame; f != nil && f.Solution != nil && f.State.Epoch == e.state.Epoch {
		return f
	}
	return nil
}
