// Package player moves a parameter back and forth, or a wave through time, on a beat.
package player

import (
	"math"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/view"
	"qcmt/ui/internal/worker"
)

const (
	beatTime   = 60 * time.Millisecond
	playBeats  = 60 // from one end of the range to the other
	wholeBeats = 8  // that a whole number waits
)

// Model is what moves by itself.
type Model struct {
	// Playing is the swept parameter, and Pulsing the wave.
	Playing, Pulsing bool

	after     worker.After
	direction float64
	beats     int
	waiting   bool // a beat is on its way
}

// BeatMsg asks for the next step.
type BeatMsg struct{}

// New returns a player at rest.
func New(after worker.After) Model { return Model{after: after, direction: 1} }

// Stop brings it to rest.
func (m *Model) Stop() { m.Playing, m.Pulsing, m.direction = false, false, 1 }

// Sync asks for the next beat, if anything moves.
func (m *Model) Sync() tea.Cmd {
	if m.waiting || !m.Playing && !m.Pulsing {
		return nil
	}
	m.waiting = true
	return m.after(beatTime, BeatMsg{})
}

// Beat returns the state a step on, once the last step has been drawn.
func (m *Model) Beat(state view.State, drawn bool) (view.State, error) {
	m.waiting, m.beats = false, m.beats+1
	if !drawn {
		return state, nil
	}
	if m.Pulsing {
		m.Pulsing = state.StepTime(1)
	}
	if !m.Playing {
		return state, nil
	}
	var err error
	state.Scene, err = m.step(state)
	m.Playing = err == nil
	return state, err
}

func (m *Model) step(state view.State) (model.Scene, error) {
	knob, r := state.Swept()
	x, step := knob.Value.Value, text.Round((r.To-r.From)/playBeats, 1)
	if knob.Whole && m.beats%wholeBeats != 0 {
		return state.Scene, nil
	}
	if knob.Whole {
		step = 1
	}
	if x >= r.To || x <= r.From {
		m.direction = math.Copysign(1, (r.From+r.To)/2-x)
	}
	return state.Scene.WithNumber(knob.Key, min(max(text.Round(x+m.direction*step, 12), r.From), r.To))
}
