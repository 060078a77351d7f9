package ui

import (
	"context"
	"slices"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/parameters"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/study"
)

func showView(e *explorer, v display.View) reply {
	if v == e.state.View && !e.state.Sweep.Halted && !e.worker.Halted() {
		return say("This is " + v.Title() + "; ? says what it shows.")
	}
	e.state.View, e.state.Sweep.Halted, e.state.Hidden, e.state.Model = v, false, nil, display.Exact
	if v == display.Sweep {
		e.pick(e.state.Sweep.Key)
	}
	e.focus, e.player.Pulsing, e.state.Extra, e.state.Panels = chart.Focus{}, false, "", nil
	e.state.Tick = 0
	if e.lesson.Showing && v == e.lesson.Step().State.View { // The step's stage comes back.
		step := e.lesson.Step()
		e.state.Panels, e.state.Extra, e.state.Model = step.State.Panels, step.State.Extra, step.State.Model
		e.focus = chart.Focus{ID: step.Panel, Alone: step.Expand}
	}
	e.pickFrequency()
	e.worker.Release()
	e.worker.Resume()
	return reply{}
}

// nextModel takes the view's models one at a time. A sweep with no cut shows their errors instead.
func nextModel(e *explorer) reply {
	m, models := &e.state.Model, e.state.View.Sheet().Models
	switch {
	case models == nil:
		return say("V changes the model in views " +
			display.KeysOf(func(s display.Sheet) bool { return s.Models != nil }) + ".")
	case e.state.View == display.Sweep && e.state.Cursor == 0:
		e.focus.ID = map[bool]string{false: "errors", true: "map"}[e.focus.ID == "errors"]
		return reply{}
	}
	*m = models[(max(slices.Index(models, *m), 0)+1)%len(models)]
	if e.state.View == display.Compare { // A step's own panels would hide the model.
		e.state.Panels = nil
	}
	if e.state.View == display.Compare && *m == display.Exact {
		return say("All the models; V takes one at a time.")
	}
	return say(modelMeanings[*m])
}

var modelMeanings = [...]string{
	display.Exact: "The exact S.",
	display.QCMT:  "QCMT: the true poles and the true zeros, from the modes alone.",
	display.CMT1:  "CMT₁: the true poles, but wrong zeros, so it can give out more than came in.",
	display.CMT2:  "CMT₂: it conserves energy, and pays for that by moving the poles.",
	display.CMT3:  "CMT₃, the textbook's. Its direct path is fitted to QCMT, so it only describes.",
}

func zoom(e *explorer, direction int) reply { return zoomAbout(e, e.state.Cursor, direction) }

func zoomAbout(e *explorer, omega float64, direction int) reply {
	state := e.state
	return editScene(e, func(ctx context.Context) (model.Scene, error) { return state.Zoomed(ctx, omega, direction) })
}

func pan(e *explorer, direction int) reply {
	state := e.state
	return editScene(e, func(ctx context.Context) (model.Scene, error) { return state.Panned(ctx, direction) })
}

func resetWindow(e *explorer) reply {
	if e.origin.Scene.Window == e.state.Scene.Window {
		return say("The window is as it was at first.")
	}
	s, window := e.state.Scene, e.origin.Scene.Window
	return editScene(e, func(ctx context.Context) (model.Scene, error) {
		return control.WithRange(ctx, s, "window", window)
	})
}

// stepCursor moves the cursor; or a motion, through time.
func stepCursor(e *explorer, direction int) reply {
	switch {
	case e.state.View == display.Pulse || e.state.Tick > 0:
		e.state.StepTime(direction)
		e.player.Pulsing = false
		return reply{}
	case e.state.Cursor == 0:
		return toggleCursor(e)
	}
	var modes []study.Mode
	if f := e.solved(); f != nil {
		modes = f.Solution.Window
	}
	return refuse(e.state.StepCursor(direction, modes))
}

func toggleCursor(e *explorer) reply {
	low, high := e.state.Scene.Range()
	switch m, ok := e.pickedRoot(); {
	case e.state.View == display.Pulse:
		return say("In this view the cursor is a time: , and . move it, and T plays.")
	case e.state.Cursor > 0:
		e.state.Cursor = 0
	case ok && real(m.Omega) >= low && real(m.Omega) <= high:
		e.state.Cursor = real(m.Omega)
	default:
		e.state.Cursor = (low + high) / 2
	}
	e.pickFrequency()
	return reply{}
}

// pickFrequency gives the arrows the steady wave's frequency, if the view shows one.
func (e *explorer) pickFrequency() {
	switch {
	case e.state.View == display.Field && e.state.Cursor > 0:
		e.parameters.Pick(parameters.Frequency)
	case e.parameters.Key == parameters.Frequency:
		e.parameters.Pick(e.state.Sweep.Key)
	}
}

// playWave plays or pauses the view's motion. A view without one gives way to the pulse.
func playWave(e *explorer) reply {
	if !e.state.Moves() {
		showView(e, display.Pulse)
	}
	if e.player.Pulsing = !e.player.Pulsing; !e.player.Pulsing {
		return say("Paused; , and . step through time, T goes on, and esc ends.")
	}
	if e.state.View == display.Field && e.state.Panels == nil { // The other plots do not move.
		e.state.Extra, e.focus = "", chart.Focus{Alone: e.focus.Alone}
	}
	if !e.state.StepTime(1) {
		e.state.Tick = 1
	}
	return reply{}
}

func nextUnit(e *explorer) reply {
	if !e.state.Scene.HasUnits() {
		return say("This scene has plain numbers. Type a size like 100nm to give it units.")
	}
	e.state.Unit = e.state.Ruler().Next()
	return reply{}
}

func freeze(e *explorer) reply {
	if e.state.Ghost != nil {
		e.state.Ghost = nil
		return say("The ghost is cleared.")
	}
	frozen := e.state.Scene
	e.state.Ghost = &frozen
	return say("Frozen: this stays as a dim ghost. Now edit; f clears it.")
}

// panelIDs lists the view's panels that are drawn, or would be if asked for.
func panelIDs(e *explorer) []string {
	return slices.DeleteFunc(slices.Clone(e.state.View.Sheet().Panels), func(id string) bool {
		return e.worker.Figure.Panel(id) == nil && !onRequest(e, id)
	})
}

func onRequest(e *explorer, id string) bool {
	return e.worker.Frame != nil && slices.Contains(e.worker.Frame.OnRequest, id)
}

func nextPanel(e *explorer) reply {
	if ids := panelIDs(e); len(ids) > 0 {
		e.focus.ID, e.state.Extra = ids[(slices.Index(ids, e.focus.ID)+1)%len(ids)], ""
	}
	if onRequest(e, e.focus.ID) {
		e.state.Extra = e.focus.ID
	}
	return reply{}
}

func expand(e *explorer) reply {
	switch ids := slices.DeleteFunc(panelIDs(e), func(id string) bool { return e.worker.Figure.Panel(id) == nil }); {
	case slices.Contains(ids, e.focus.ID):
	case slices.Contains(ids, "total"):
		e.focus.ID = "total"
	case len(ids) > 0:
		e.focus.ID = ids[0]
	}
	e.focus.Alone = !e.focus.Alone
	if e.focus.Alone {
		return say("w shows the next panel, and e brings back the others.")
	}
	return reply{}
}

func embolden(e *explorer) reply {
	e.look.Bold = !e.look.Bold
	if e.look.Bold {
		return say("Bold look; B switches back.")
	}
	return say("Ordinary look.")
}

func nextTheme(e *explorer) reply {
	if e.look.NoColour {
		return say("Colours are off, so there is no palette to switch.")
	}
	e.look.Light, e.look.Painted = !e.look.Light, true
	if e.look.Light {
		return say("Light palette.")
	}
	return say("Dark palette.")
}

func nextGlyphs(e *explorer) reply {
	e.look.Glyphs = (e.look.Glyphs + 1) % screen.Glyphs(len(screen.GlyphNames))
	if obstacle := e.pixels.Obstacle(); e.look.Glyphs == screen.Pixels && obstacle != "" {
		return say(obstacle)
	}
	next := screen.GlyphNames[(int(e.look.Glyphs)+1)%len(screen.GlyphNames)]
	return say("Plots in " + screen.GlyphNames[e.look.Glyphs] + "; G again for " + next + ".")
}
