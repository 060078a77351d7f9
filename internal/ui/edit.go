package ui

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/chart"
	"qcmt/internal/model"
	"qcmt/internal/scene"
	"qcmt/internal/view"
)

const mostUndos = 500

// origin is where the scene came from, and how it was then.
type origin struct {
	scene.Source
	scene scene.Scene
}

type snapshot struct {
	scene  scene.Scene
	origin origin
	epoch  int
}

func (e *explorer) snapshot() snapshot { return snapshot{e.state.Scene, e.origin, e.state.Epoch} }

func (e *explorer) remember() {
	if e.state.Scene.Layers != nil {
		e.done, e.undone = append(e.done[max(len(e.done)+1-mostUndos, 0):], e.snapshot()), nil
	}
}

// open shows another scene. Only the ghost and the equation stay.
func (e *explorer) open(state view.State, source scene.Source) {
	e.remember()
	e.worker.epochs++
	state.Epoch, state.Ghost, state.Equation = e.worker.epochs, e.state.Ghost, state.Equation || e.state.Equation && !e.class.showing
	e.state, e.origin, e.focus, e.layer, e.drag = state, origin{source, state.Scene}, chart.Focus{}, 0, drag{}
	e.stop()
	e.pick(state.Sweep.Key)
	e.watch()
}

// edit takes an edited scene, or shows why there is none.
func (e *explorer) edit(s scene.Scene, err error) bool {
	if !e.accepted(err) {
		return false
	}
	if !s.Equal(e.state.Scene) {
		e.remember()
		e.change(s)
	}
	e.motion.playing = false
	return true
}

// change alters the scene as part of the last edit, so that one undo takes back a whole drag.
func (e *explorer) change(s scene.Scene) {
	before, _ := e.state.Swept()
	e.state.Scene = s
	// The sweep's range moves only when the value leaves it.
	if knob, r := e.state.Swept(); knob.Value != before.Value && (knob.Value.Value < r.From || knob.Value.Value > r.To) {
		e.state.Sweep = view.Range{Key: r.Key}
	}
}

// travel undoes (−1) or redoes (1) an edit.
func (e *explorer) travel(direction int) {
	from, to, word := &e.done, &e.undone, "undo"
	if direction > 0 {
		from, to, word = to, from, "redo"
	}
	if len(*from) == 0 {
		e.say("There is nothing to " + word + ".")
		return
	}
	past := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, e.snapshot())
	e.stop()
	if past.epoch == e.state.Epoch {
		e.change(past.scene)
		return
	}
	e.state.Scene, e.state.Epoch, e.origin = past.scene, past.epoch, past.origin
	e.state.Mode, e.state.Switches, e.state.Shot, e.state.Sweep = 0, model.Switches{}, model.Shot{}, view.Open(past.scene).Sweep
	e.watch()
}

// tidy mends what an edit has left pointing at nothing.
func (e *explorer) tidy() {
	s := &e.state
	e.layer = min(e.layer, len(s.Scene.Layers)-1)
	if low, high := s.Scene.Range(); s.Cursor < low || s.Cursor > high {
		s.Cursor = 0
	}
	if s.Shot.Filled(s.Scene).Check(s.Scene) != nil {
		s.Shot = model.Shot{}
	}
	if s.View == scene.Sweep {
		knob, r := s.Swept()
		_, err1 := s.Scene.Turn(knob, r.From)
		if _, err2 := s.Scene.Turn(knob, r.To); errors.Join(err1, err2) != nil {
			s.Sweep = view.Range{Key: r.Key}
		}
		_, s.Sweep = s.Swept()
	}
	if !slices.ContainsFunc(e.rows(), func(r row) bool { return r.Key == e.row }) {
		e.row = s.Scene.IndexKey(e.layer)
	}
}

// pick moves to a parameter's row, and to its layer. A number becomes the one that sweeps and plays.
func (e *explorer) pick(key string) {
	e.row = key
	if layer, ok := e.state.Scene.LayerOf(key); ok && strings.HasPrefix(key, "layer.") {
		e.layer = layer
	}
	if knob, err := e.state.Scene.Knob(key); err == nil && knob.Key != e.state.Sweep.Key {
		e.state.Sweep, e.motion.playing = view.Range{Key: knob.Key}, false
	}
}

// nudge steps a parameter of the picked layer.
func (e *explorer) nudge(key string, direction int) {
	if e.state.View != scene.Sweep {
		e.pick(key)
	}
	if e.edit(e.state.Scene.Step(key, direction, false)) {
		e.hold()
	}
}

func (e *explorer) pickLayer(layer int) {
	count := len(e.state.Scene.Layers)
	layer = (layer + count) % count
	key := e.state.Scene.IndexKey(layer)
	if strings.HasSuffix(e.row, e.state.Scene.SizeKey()) {
		key = e.state.Scene.LayerSizeKey(layer)
	}
	e.pick(key)
}

func (e *explorer) stepLayer(direction int) {
	if len(e.state.Scene.Layers) == 1 {
		e.say("There is only one layer; a adds another.")
		return
	}
	e.pickLayer(e.layer + direction)
}

func (e *explorer) addLayer(copied bool) {
	if e.edit(e.state.Scene.AddLayer(e.layer, copied)) {
		e.pickLayer(e.layer + 1)
		e.say("Layer " + strconv.Itoa(e.layer+1) + " is new. { and } pick a layer, and D removes it.")
	}
}

func (e *explorer) removeLayer() {
	if e.edit(e.state.Scene.RemoveLayer(e.layer)) {
		e.say("Layer " + strconv.Itoa(e.layer+1) + " is removed; u brings it back.")
		e.pickLayer(max(e.layer-1, 0))
	}
}
