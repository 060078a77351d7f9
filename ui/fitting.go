package ui

import (
	"fmt"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/progress"
	"qcmt/model"
	"qcmt/ui/internal/view"
)

// fitting is an edit that waits for a table to be read or fitted. Other edits are left out meanwhile.
type fitting struct {
	begun time.Time
	words string
}

// sequel is what is done with the result of such work.
type sequel func(*explorer) reply

type (
	fittedMsg struct {
		*fitting
		then sequel
	}
	stillFittingMsg struct{ *fitting }
)

// fitThen does work that may read or fit a table, and so must not touch the explorer. Work that is done in a blink
// takes effect at once, so that no key is lost.
func fitThen(e *explorer, work func() sequel) reply {
	const blink = 100 * time.Millisecond
	f, done := &fitting{begun: time.Now()}, make(chan sequel, 1)
	e.fitting = nil
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				err := fmt.Errorf("an internal error stopped this edit (%v); please report it with the table", cause)
				done <- func(*explorer) reply { return refuse(err) }
			}
		}()
		done <- work()
	}()
	select {
	case then := <-done:
		return then(e)
	case <-time.After(blink):
	}
	e.stop()
	e.fitting, e.drag = f, drag{}
	return reply{cmd: tea.Batch(func() tea.Msg { return fittedMsg{f, <-done} }, stillFitting(e, f).cmd)}
}

// refit is fitThen for an edit that can move the window, which the fit to a table follows.
func refit(e *explorer, work func() sequel) reply {
	if len(e.state.Scene.Files()) == 0 {
		return work()(e)
	}
	return fitThen(e, work)
}

// edited is the sequel that takes a scene.
func edited(s model.Scene, err error) sequel {
	return func(e *explorer) reply { return e.edit(s, err) }
}

// taken is the sequel that takes a state.
func taken(state view.State, err error) sequel {
	return func(e *explorer) reply { return e.take(state, err) }
}

func stillFitting(e *explorer, f *fitting) reply {
	if f != e.fitting {
		return reply{}
	}
	f.words = fmt.Sprintf("Reading and fitting the table: %.1f s (esc stops)", time.Since(f.begun).Seconds())
	return reply{cmd: e.after(progress.Interval, stillFittingMsg{f})}
}

func fitted(e *explorer, msg fittedMsg) reply {
	if msg.fitting != e.fitting {
		return reply{}
	}
	e.fitting = nil
	return msg.then(e)
}

// interrupt takes the input that comes during a fitting.
func interrupt(e *explorer, msg tea.Msg) (r reply, took bool) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		switch msg.String() {
		case "esc":
			e.fitting = nil
			return say("Stopped; nothing was changed."), true
		case "q", "ctrl+c", "ctrl+z":
			return reply{}, false
		}
		return reply{}, true
	case tea.PasteMsg, tea.MouseMsg:
		return reply{}, true
	}
	return reply{}, false
}
