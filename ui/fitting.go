package ui

import (
	"context"
	"errors"
	"fmt"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/progress"
	"qcmt/model"
	"qcmt/ui/internal/view"
)

// fitting is an edit that waits, in the background, for a table to be read or fitted.
type fitting struct {
	begun  time.Time
	cancel context.CancelFunc
	entry  *entry // that asked for it, if any
	words  string // its progress, once it has proved slow
	// typedAhead holds the input that came before then. It follows the edit, so that a quick fit loses no key.
	typedAhead []tea.Msg
}

func (f *fitting) isSlow() bool { return f.words != "" }

type (
	fittedMsg struct {
		*fitting
		apply func(*explorer) reply
	}
	stillFittingMsg struct{ *fitting }
)

// editThen makes an edit, which must not touch the explorer, and hands its result to a function that may.
// The edit is first tried with a context that has ended. Only if that stops it does it run again, as a fitting.
func editThen[T model.Scene | view.State | recovered](
	e *explorer, edit func(context.Context) (T, error), then func(*explorer, T, error) reply,
) reply {
	stopFitting(e)
	ctx, cancel := context.WithCancel(e.ctx)
	cancel()
	if result, err := edit(ctx); !errors.Is(err, context.Canceled) {
		return then(e, result, err)
	}
	ctx, cancel = context.WithCancel(e.ctx)
	f := &fitting{begun: time.Now(), cancel: cancel, entry: e.entry}
	e.fitting = f
	work := func() (msg tea.Msg) {
		var result T
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("an internal error stopped this edit (%v); please report it with the table", cause)
			}
			msg = fittedMsg{f, func(e *explorer) reply { return then(e, result, err) }}
		}()
		result, err = edit(ctx)
		return nil
	}
	return reply{cmd: tea.Batch(work, e.after(progress.Interval, stillFittingMsg{f}))}
}

// editScene is editThen for an edit that gives a scene.
func editScene(e *explorer, edit func(context.Context) (model.Scene, error)) reply {
	return editThen(e, edit, (*explorer).edit)
}

func stopFitting(e *explorer) {
	if e.fitting != nil {
		e.fitting.cancel()
		e.fitting = nil
	}
}

func stillFitting(e *explorer, f *fitting) reply {
	if f != e.fitting {
		return reply{}
	}
	e.stop()
	e.drag = drag{}
	f.words = fmt.Sprintf("Reading and fitting the table: %.1f s (esc stops)", time.Since(f.begun).Seconds())
	return reply{cmd: e.after(progress.Interval, stillFittingMsg{f})}
}

func fitted(e *explorer, msg fittedMsg) reply {
	if msg.fitting != e.fitting {
		return reply{}
	}
	stopFitting(e)
	r := submit(e, msg.entry, func() reply { return msg.apply(e) })
	for _, typed := range msg.typedAhead {
		if r.err != nil { // The rest was meant for a scene that there is not, and would hide the reason.
			break
		}
		earlier := tea.Batch(r.cmd, e.sync())
		r = e.handle(typed)
		r.cmd = tea.Batch(earlier, r.cmd)
	}
	return r
}

// interrupt takes the input that comes during a fitting.
func interrupt(e *explorer, msg tea.Msg) (r reply, took bool) {
	const mostAhead = 16 // so that a held key does not run on for long
	f := e.fitting
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		switch name := e.keyboard.Latin(msg).String(); {
		case name == "esc":
			stopFitting(e)
			return say("Stopped; nothing was changed."), true
		case name == "ctrl+c", name == "ctrl+z", name == "q" && f.isSlow():
			return reply{}, false
		}
	case tea.PasteMsg, tea.MouseMsg:
	default:
		return reply{}, false
	}
	if !f.isSlow() && len(f.typedAhead) < mostAhead {
		f.typedAhead = append(f.typedAhead, msg)
	}
	return reply{}, true
}
