package ui

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/parameters"
	"qcmt/ui/internal/prompt"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
	"qcmt/ui/internal/watch"
)

// nudge steps a parameter of the picked layer.
func nudge(keyOf func(s model.Scene, layer int) string) func(*explorer, int) reply {
	return func(e *explorer, direction int) reply {
		key := keyOf(e.state.Scene, e.parameters.Layer)
		if e.state.View != display.Sweep {
			e.pick(key)
		}
		e.worker.Hold()
		return e.edit(control.Step(e.ctx, e.state.Scene, key, direction, false))
	}
}

func stepRow(e *explorer, direction int) reply {
	e.pick(e.parameters.Beside(e.state, direction))
	return reply{}
}

func turn(fine bool) func(*explorer, int) reply {
	return func(e *explorer, direction int) reply {
		row := e.parameters.Row(e.state, e.solved())
		if row.Key == parameters.Fold {
			return typeValue(e)
		}
		if _, err := e.state.Scene.Number(row.Key); err == nil {
			e.worker.Hold()
		}
		step := func(ctx context.Context) (view.State, error) { return row.Step(ctx, direction, fine) }
		return editThen(e, step, (*explorer).take)
	}
}

func typeValue(e *explorer) reply {
	asked := e.parameters.Row(e.state, e.solved())
	if asked.Key == parameters.Fold {
		e.parameters.Unfolded = !e.parameters.Unfolded
		return reply{}
	}
	p := prompt.Ask(asked.Label+" (now "+asked.Text+"): ", "", completion(e.state.Scene, asked.Parameter))
	return ask(e, p, func(e *explorer, typed string) reply {
		// The scene may have moved on since the question, as when its file is reloaded.
		row := e.parameters.Row(e.state, e.solved())
		if row.Key != asked.Key {
			return say("That parameter is gone, so nothing was changed.")
		}
		if row.Kind == model.MaterialKind {
			return useMaterial(e, row.Key, typed)
		}
		set := func(ctx context.Context) (view.State, error) { return row.Set(ctx, typed) }
		return editThen(e, set, (*explorer).take)
	})
}

// completion offers the names, or the units, that a row takes.
func completion(s model.Scene, row model.Parameter) prompt.Complete {
	key := row.Key
	n, _ := s.Number(key) // Any other row has no Dimension.
	switch name := control.Name(key); {
	case name == "n" || name == "epsilon_re":
		return prompt.Words(s.Choices("material"))
	case row.Kind == model.MaterialKind && key != "ambient":
		return func(typed string) []string { return append(s.Choices(key), prompt.Paths(typed)...) }
	case s.Choices(key) != nil:
		return prompt.Words(s.Choices(key))
	case slices.Equal(n.Dimension, units.Length):
		return prompt.Units(units.Length)
	case !s.HasUnits():
		return nil
	case name == "pulse width" || name == "watch until":
		return prompt.Units(units.Time)
	}
	return prompt.Units(slices.Concat(units.Length, units.Rate))
}

func undo(e *explorer, direction int) reply {
	past, err := e.history.Step(direction, e.snapshot())
	if err != nil {
		return refuse(err)
	}
	e.stop()
	if past.Epoch == e.state.Epoch {
		e.state.Change(past.Scene)
		if e.lesson.Showing && past.Scene.Equal(e.lesson.Step().State.Scene) {
			e.pickAsTheStepDoes()
		}
		return reply{}
	}
	s := &e.state
	s.Scene, s.Epoch, e.origin = past.Scene, past.Epoch, past.Origin
	s.Mode, s.Zero, s.Switches, s.Pulse, s.Sweep = 0, 0, study.Switches{}, model.Pulse{}, view.Open(past.Scene).Sweep
	clear(e.ranges)
	return reply{}
}

func stepLayer(e *explorer, direction int) reply {
	switch len(e.state.Scene.Layers) {
	case 0:
		return refuse(control.ErrNoLayer)
	case 1:
		return say("There is only one layer; a adds another.")
	}
	e.pick(e.parameters.InLayer(e.state.Scene, e.parameters.Layer+direction))
	return reply{}
}

// addLayer adds a new layer (−1), or a copy of the picked one (1).
func addLayer(e *explorer, kind int) reply {
	if r := e.edit(control.AddLayer(e.state.Scene, e.parameters.Layer, kind > 0)); r.err != nil {
		return r
	}
	e.parameters.Renumber(e.parameters.Layer+1, 1)
	stepLayer(e, 1)
	return say(fmt.Sprintf("Layer %d is new. { and } pick a layer, and D removes it.", e.parameters.Layer+1))
}

func removeLayer(e *explorer) reply {
	layer := e.parameters.Layer
	if r := e.edit(control.RemoveLayer(e.state.Scene, layer)); r.err != nil {
		return r
	}
	e.parameters.Renumber(layer, -1)
	e.pick(e.parameters.InLayer(e.state.Scene, max(layer-1, 0)))
	return say(fmt.Sprintf("Layer %d is removed; u brings it back.", layer+1))
}

func play(e *explorer) reply {
	e.player.Playing = !e.player.Playing
	if !e.player.Playing {
		return say("Paused; u goes back to where it started.")
	}
	e.history.Remember(e.snapshot())
	knob, span := e.state.Swept()
	e.state.Sweep = span
	return say("Playing " + knob.Label + "; P or esc stops.")
}

func beat(e *explorer) reply {
	if e.player.Playing {
		e.worker.Hold()
	}
	var err error
	e.state, err = e.player.Beat(e.state, !e.worker.Stale)
	return refuse(err)
}

// reload takes a scene's file, or its tables, as they are now.
func reload(e *explorer, msg watch.ChangedMsg) reply {
	source := e.origin.Source
	name, reopen := source.Name, func(ctx context.Context) (model.Scene, error) {
		return model.OpenContext(ctx, source.Name, source.Sets...)
	}
	switch {
	case e.tables.Update(msg): // The edits stay.
		file := e.state.Scene.Marshal()
		name = "the table"
		reopen = func(ctx context.Context) (model.Scene, error) { return model.ParseContext(ctx, file) }
	case slices.Equal(msg.Paths, e.origin.Paths()):
		e.origin.Stamp = msg.Stamp
	default:
		return reply{}
	}
	if msg.Gone != "" {
		stopFitting(e)
		return reloaded(e, name, model.Scene{}, errors.New(msg.Gone+" is gone"))
	}
	return editThen(e, reopen, func(e *explorer, s model.Scene, err error) reply { return reloaded(e, name, s, err) })
}

func reloaded(e *explorer, name string, s model.Scene, err error) reply {
	if err != nil {
		return refuse(fmt.Errorf("%w. The last good scene is kept", err))
	}
	if name == e.origin.Name || e.origin.Scene.Equal(e.state.Scene) {
		e.origin.Scene = s
	}
	e.edit(s, nil)
	return say("Reloaded " + name + "; u goes back.")
}
