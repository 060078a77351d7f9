package ui

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/prompt"
	"qcmt/ui/internal/study"
)

// markFree marks the picked parameter as one that a search may change.
func markFree(e *explorer) reply {
	row := e.parameters.Row(e.state, e.solved())
	if n, err := e.state.Scene.Number(row.Key); err != nil || n.Key != row.Key {
		return say("Only a number of the body can be free; ↑↓ pick one.")
	}
	e.mover.Forget()
	if !e.parameters.Mark(row.Key) && e.parameters.Free == nil {
		return say("Nothing is marked as free now.")
	}
	return say("Free (~): " + strings.Join(e.parameters.Free, ", ") + ". A matches the data; m moves a pole.")
}

// pickData asks for a measured spectrum, and for its columns if they are in doubt.
func pickData(e *explorer) reply {
	question := "The measured spectrum's file:"
	if _, given := e.state.Scene.Data(); given {
		question = "The measured spectrum's file, or none:"
	}
	return ask(e, prompt.Ask(question, "", prompt.Paths), func(e *explorer, path string) reply {
		return useData(e, path, "")
	})
}

var usualDataColumns = []string{"nm R", "nm R%", "nm T", "nm T%", "nm OD", "nm extinction", "nm scattering"}

func useData(e *explorer, path, columns string) reply {
	before := e.state.Scene
	with := func(ctx context.Context) (s model.Scene, err error) {
		s = before
		for _, set := range [][2]string{{"data", "none"}, {"data_columns", columns}, {"data", path}} {
			if err == nil {
				s, err = s.WithContext(ctx, set[0], set[1])
			}
		}
		return s, err
	}
	return editThen(e, with, func(e *explorer, s model.Scene, err error) reply {
		if errors.Is(err, model.ErrColumns) && columns == "" {
			p := prompt.Ask("The columns are in doubt. State them, like nm R%:", "", prompt.Words(usualDataColumns))
			r := ask(e, p, func(e *explorer, columns string) reply { return useData(e, path, columns) })
			r.words = err.Error()
			return r
		}
		r := e.edit(s, err)
		if data, given := s.Data(); given && err == nil {
			showData(e)
			if len(data.Omega) > 0 {
				r.words = "X marks a parameter as free, and A then matches the data."
			}
		}
		return r
	})
}

// showData goes to the plot that has the data, unless the one on screen has.
func showData(e *explorer) {
	if f := e.solved(); f == nil || !f.HasData || f.State.View != e.state.View {
		showView(e, display.Decompose)
		e.state.Quantity = display.Efficiency
	}
}

// matching is a search for the numbers that fit the data. It runs in the background, and the explorer takes the ever
// better scenes that it finds one frame at a time, so that even a quick one is seen to close in.
type matching struct {
	cancel context.CancelFunc
	shown  model.Scene // the state's, unless some other edit has ended the match
	edited bool        // the history has the scene from before

	lock    sync.Mutex
	waiting []model.Scene

	result *model.Adjustment // once the search has ended
}

type (
	matchBeatMsg struct{ *matching }
	matchedMsg   struct {
		*matching
		result *model.Adjustment
		err    error
	}
)

const (
	matchBeat   = 90 * time.Millisecond
	matchFrames = 8 // the most that wait to be shown
)

func (m *matching) add(s model.Scene) {
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.waiting = append(m.waiting, s); len(m.waiting) > matchFrames {
		m.waiting = slices.Delete(m.waiting, matchFrames/2, matchFrames/2+1)
	}
}

func (m *matching) next() (s model.Scene, ok bool) {
	m.lock.Lock()
	defer m.lock.Unlock()
	if ok = len(m.waiting) > 0; ok {
		s, m.waiting = m.waiting[0], m.waiting[1:]
	}
	return s, ok
}

func matchData(e *explorer) reply {
	s, free := e.state.Scene, e.parameters.Free
	if _, given := s.Data(); !given {
		return say("There are no data to match; J reads a measured spectrum.")
	}
	if free == nil {
		return say("No parameter is free to change; ↑↓ pick one, and X marks it.")
	}
	e.stop()
	showData(e)
	ctx, cancel := context.WithCancel(e.ctx)
	m := &matching{cancel: cancel, shown: s}
	e.matching = m
	work := func() (msg tea.Msg) {
		defer func() {
			if cause := recover(); cause != nil {
				msg = matchedMsg{m, nil, fmt.Errorf("an internal error stopped the match (%v); please report it",
					cause)}
			}
		}()
		result, err := s.Match(ctx, free, m.add)
		return matchedMsg{m, result, err}
	}
	return reply{words: matchingWords, cmd: tea.Batch(work, e.after(matchBeat, matchBeatMsg{m}))}
}

const matchingWords = "Matching the data (esc stops)"

func stopMatching(e *explorer) {
	if e.matching != nil {
		e.matching.cancel()
		e.matching = nil
	}
}

func matched(e *explorer, msg matchedMsg) reply {
	if msg.matching != e.matching {
		return reply{}
	}
	if msg.err != nil {
		stopMatching(e)
		return refuse(msg.err)
	}
	e.matching.result = msg.result
	return reply{}
}

// closeIn shows the next scene of a match, once the last one has been drawn.
func closeIn(e *explorer, m *matching) reply {
	if m != e.matching {
		return reply{}
	}
	if !e.state.Scene.Equal(m.shown) {
		stopMatching(e)
		return say("The edit has stopped the match.")
	}
	if !e.worker.Stale || e.worker.Slow {
		if s, ok := m.next(); ok {
			m.show(e, s)
		} else if m.result != nil {
			m.show(e, m.result.Scene)
			stopMatching(e)
			e.state.Mode = 0 // The picked one may be many fringes away by now.
			return verdict(m.result)
		}
	}
	return reply{words: matchingWords, cmd: e.after(matchBeat, matchBeatMsg{m})}
}

// show edits the scene so that one undo takes back the whole match.
func (m *matching) show(e *explorer, s model.Scene) {
	if !m.edited && !s.Equal(m.shown) {
		e.history.Remember(e.snapshot())
		m.edited = true
	}
	e.worker.Hold()
	e.state.Change(s)
	m.shown = e.state.Scene
}

// verdict gives the numbers, and then the first doubt about them if there is one.
func verdict(a *model.Adjustment) reply {
	numbers := control.Listed(a) + ". "
	if !a.Reached {
		return refuse(errors.New(numbers + a.Summary))
	}
	if doubts := study.Warnings(a.Notices); len(doubts) > 0 {
		return refuse(errors.New(numbers + doubts[0].Text))
	}
	return say("Matched: " + numbers)
}
