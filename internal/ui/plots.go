package ui

import (
	"math"
	"slices"

	"qcmt/internal/chart"
	"qcmt/internal/figure"
	"qcmt/internal/model"
	"qcmt/internal/scene"
	"qcmt/internal/screen"
	"qcmt/internal/text"
	"qcmt/internal/view"
)

func (e *explorer) show(v scene.View) {
	if v == e.state.View && !e.state.Sweep.Halted {
		e.say("This is " + view.Titles[v] + "; ? says what it shows.")
		return
	}
	e.state.View, e.state.Sweep.Halted, e.state.Hidden = v, false, nil
	if v == scene.Sweep {
		e.pick(e.state.Sweep.Key)
	}
	e.focus, e.motion.pulsing, e.worker.holding = chart.Focus{}, false, false
}

func (e *explorer) nextQuantity() {
	count := scene.Quantity(len(scene.QuantityNames))
	switch e.state.View {
	case scene.Decompose, scene.Sweep:
	case scene.Compare:
		count--
	default:
		e.say("This view has one quantity; v works in Decompose, Compare and Sweep.")
		return
	}
	if e.state.Quantity++; e.state.Quantity >= count {
		e.state.Quantity = 0
	}
}

func (e *explorer) nextSplit() {
	if e.edit(e.state.Scene.Step("split", 1, false)) {
		e.say([...]string{
			scene.Automatic:   "Split auto: by all modes, unless that background is huge or has no limit.",
			scene.AllModes:    "Split all: the terms of all modes, and the paper's background.",
			scene.WindowModes: "Split window: the terms of the window's modes, and the rest.",
		}[e.state.Scene.Split])
	}
}

// zoomAt scales the window about a frequency.
func (e *explorer) zoomAt(omega float64, direction int) {
	low, high := e.state.Scene.Range()
	fraction := min(max((omega-low)/(high-low), 0), 1)
	e.edit(e.state.Scene.Zoom(math.Pow(1.5, -float64(direction)), fraction, fraction))
}

func (e *explorer) zoom(direction int) {
	centre := e.state.Cursor
	if low, high := e.state.Scene.Range(); centre == 0 {
		centre = (low + high) / 2
	}
	e.zoomAt(centre, direction)
}

func (e *explorer) pan(direction int) {
	if e.state.Ruler().Unit.IsLength() {
		direction = -direction
	}
	e.edit(e.state.Scene.Step("window", direction, false))
}

func (e *explorer) resetWindow() {
	first := e.origin.scene.Window
	if first == e.state.Scene.Window {
		e.say("The window is as it was at first.")
		return
	}
	e.edit(e.state.Scene.With("window", first[0].String()+";"+first[1].String()))
}

// stepCursor moves the cursor by a round step; in the Pulse view, through time.
func (e *explorer) stepCursor(direction int) {
	s := &e.state
	if s.View == scene.Pulse {
		s.Time, e.motion.pulsing = min(max(s.Time+float64(direction)/pulseBeats, 1e-9), 1), false
		return
	}
	if s.Cursor == 0 {
		e.toggleCursor()
		return
	}
	ruler := s.Ruler()
	low, high := s.Scene.Range()
	step := figure.RoundUp(math.Abs(ruler.X(high)-ruler.X(low)) / 200)
	omega := ruler.Omega(text.Round((math.Round(ruler.X(s.Cursor)/step)+float64(direction))*step, 15))
	if omega <= 0 || omega < low || omega > high {
		e.say("The cursor is at the edge of the window; < and > pan.")
		return
	}
	s.Cursor = omega
}

func (e *explorer) toggleCursor() {
	if e.state.View == scene.Pulse {
		e.say("In this view the cursor is a time: , and . move it, and T plays.")
		return
	}
	if e.state.Cursor > 0 {
		e.state.Cursor = 0
		return
	}
	low, high := e.state.Scene.Range()
	e.state.Cursor = (low + high) / 2
	if m, ok := e.picked(); ok && real(m.Omega) >= low && real(m.Omega) <= high {
		e.state.Cursor = real(m.Omega)
	}
}

func (e *explorer) nextUnit() {
	if !e.state.Scene.HasUnits() {
		e.say("This scene has plain numbers, so its axis is ω. Try the preset gold-sphere.")
		return
	}
	e.state.Unit = e.state.Ruler().Next()
}

func (e *explorer) freeze() {
	if e.state.Ghost != nil {
		e.state.Ghost = nil
		e.say("The ghost is cleared.")
		return
	}
	frozen := e.state.Scene
	e.state.Ghost = &frozen
	e.say("Frozen: views 1 to 5 keep this as a dim ghost. Now edit; f clears it.")
}

// focused returns the panel that e would expand.
func (e *explorer) focused() (ids []string, at int) {
	for p := range e.worker.figure.Panels() {
		ids = append(ids, p.ID)
	}
	return ids, slices.Index(ids, e.focus.ID)
}

func (e *explorer) nextPanel() {
	if ids, at := e.focused(); ids != nil {
		e.focus.ID = ids[(at+1)%len(ids)]
	}
}

func (e *explorer) expand() {
	if ids, at := e.focused(); at < 0 && ids != nil {
		e.focus.ID = ids[0]
		if slices.Contains(ids, "total") {
			e.focus.ID = "total"
		}
	}
	if flip(&e.focus.Alone); e.focus.Alone {
		e.say("w shows the next panel, and e brings back the others.")
	}
}

func (e *explorer) embolden() {
	flip(&e.look.Bold)
	e.say(map[bool]string{true: "Bold look; B switches back.", false: "Ordinary look."}[e.look.Bold])
}

func (e *explorer) nextTheme() {
	if e.look.NoColour {
		e.say("NO_COLOR is set, so there is no palette to switch.")
		return
	}
	e.look.Light, e.look.Painted = !e.look.Light, true
	e.say(map[bool]string{true: "Light palette.", false: "Dark palette."}[e.look.Light])
}

func (e *explorer) nextGlyphs() {
	e.look.Glyphs = (e.look.Glyphs + 1) % screen.Glyphs(len(screen.GlyphNames))
	e.say("Glyphs: " + screen.GlyphNames[e.look.Glyphs] + ".")
}

// picked returns the picked mode, as it was last solved.
func (e *explorer) picked() (model.Mode, bool) {
	if f := e.solved(); f != nil {
		return f.Solution.Picked(e.state.Mode)
	}
	return model.Mode{}, false
}

// withMode runs a function on the picked mode, or says that there is none.
func (e *explorer) withMode(run func(model.Mode)) {
	if m, ok := e.picked(); ok {
		e.state.Mode = m.ID
		run(m)
	} else {
		e.say("There is no mode in the window to pick; - zooms out.")
	}
}

func (e *explorer) stepMode(direction int) {
	e.withMode(func(m model.Mode) {
		// Only the tables step through the crowd of weak modes.
		tabled := e.state.View == scene.Modes || e.state.View == scene.Accuracy
		modes := slices.DeleteFunc(slices.Clone(e.solved().Solution.Window), func(other model.Mode) bool { return other.Weak && !tabled && other.ID != m.ID })
		if len(modes) == 1 {
			e.say("There is no other strong mode in the window; 3 lists the weak, and - zooms out.")
		}
		at := slices.IndexFunc(modes, func(other model.Mode) bool { return other.ID == m.ID })
		e.pickMode(modes[(at+direction+len(modes))%len(modes)].ID)
	})
}

func (e *explorer) pickMode(id model.ID) { e.state.Mode, e.motion.target = id, 0 }

func (e *explorer) toggleMode() {
	e.withMode(func(m model.Mode) { e.state.Switches = e.state.Switches.Toggled(m.ID) })
}

func (e *explorer) soloMode() {
	e.withMode(func(m model.Mode) {
		if w := &e.state.Switches; w.Only && slices.Equal(w.Listed, []model.ID{m.ID}) {
			w.Only, w.Listed = false, nil
		} else {
			w.Only, w.Listed = true, []model.ID{m.ID}
		}
	})
}

func (e *explorer) allOn() {
	if !e.state.Switches.Any() && e.state.Hidden == nil {
		e.say("Everything is on.")
	}
	e.state.Switches, e.state.Hidden = model.Switches{}, nil
}
