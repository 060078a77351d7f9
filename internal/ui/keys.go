package ui

import (
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"qcmt/internal/scene"
)

// action is a key binding and what it does. The one list drives the keys and the help.
type action struct {
	key.Binding
	// run gets the position of the key among the binding's.
	run func(e *explorer, which int)
}

type group struct {
	title   string
	actions []action
}

func single(shown, does string, run func(*explorer), keys ...string) action {
	if keys == nil {
		keys = []string{shown}
	}
	return action{key.NewBinding(key.WithKeys(keys...), key.WithHelp(shown, does)), func(e *explorer, _ int) { run(e) }}
}

// pair takes keys in twos: one for down or back (−1), then one for up or on (1).
func pair(shown, does string, run func(e *explorer, direction int), keys ...string) action {
	return action{key.NewBinding(key.WithKeys(keys...), key.WithHelp(shown, does)), func(e *explorer, which int) { run(e, which%2*2-1) }}
}

func keyGroups() []group {
	views := action{
		key.NewBinding(key.WithKeys("1", "2", "3", "4", "5", "6", "7"), key.WithHelp("1-7", "choose a view")),
		func(e *explorer, which int) { e.show(scene.View(which)) },
	}
	return []group{
		{"Scatterer", []action{
			pair("n/N", "lower or raise the index", func(e *explorer, d int) { e.nudge(e.state.Scene.IndexKey(e.layer), d) }, "n", "N"),
			pair("r/R", "shrink or grow the layer", func(e *explorer, d int) { e.nudge(e.state.Scene.LayerSizeKey(e.layer), d) }, "r", "R"),
			pair("↑↓", "pick a parameter (or k/j)", (*explorer).stepRow, "up", "down", "k", "j"),
			pair("←→", "change it (or h/l)", func(e *explorer, d int) { e.turn(d, false) }, "left", "right", "h", "l"),
			pair("H/L", "finely (or shift+←→)", func(e *explorer, d int) { e.turn(d, true) }, "H", "L", "shift+left", "shift+right"),
			single("enter", "type its value", (*explorer).typeValue),
			single("P", "play it back and forth", (*explorer).play),
			pair("u/U", "undo or redo", (*explorer).travel, "u", "U"),
			pair("{ }", "pick a layer", (*explorer).stepLayer, "{", "}"),
			pair("a/d", "add a layer, or duplicate it", func(e *explorer, d int) { e.addLayer(d > 0) }, "a", "d"),
			single("D", "delete the layer", (*explorer).removeLayer),
			single("p", "presets", (*explorer).presetMenu),
		}},
		{"Modes", []action{
			pair("[ ]", "pick a mode", (*explorer).stepMode, "[", "]"),
			single("space", "switch it off or on", (*explorer).toggleMode),
			single("o", "show only it", (*explorer).soloMode),
			single("m", "move its pole with the arrows", (*explorer).movePole),
			single("b", "switch the Born term", func(e *explorer) { flip(&e.state.Switches.NoBorn) }),
			single("z", "switch the static term", func(e *explorer) { flip(&e.state.Switches.NoStatic) }),
			single("g", "switch the modes at Re ω < 0", func(e *explorer) { flip(&e.state.Switches.NoNegative) }),
			single("/", "split by window or all modes", (*explorer).nextSplit),
			single("O", "switch everything on", (*explorer).allOn),
		}},
		{"Plots", []action{
			views,
			single("v", "Re, Im, |S|², arg, efficiency", (*explorer).nextQuantity),
			pair("- +", "zoom out or in (or _ =)", (*explorer).zoom, "-", "+", "_", "="),
			pair("< >", "pan", (*explorer).pan, "<", ">"),
			single("0", "back to the first window", (*explorer).resetWindow),
			pair(", .", "move the cursor", (*explorer).stepCursor, ",", "."),
			single("c", "cursor on the mode, or off", (*explorer).toggleCursor),
			single("x", "wavelength, energy, frequency", (*explorer).nextUnit),
			single("f", "freeze a ghost, or clear it", (*explorer).freeze),
			single("T", "play or pause the pulse", (*explorer).playPulse),
		}},
		{"Class", []action{
			single("C", "lessons", (*explorer).lessonMenu),
			pair("( )", "lesson step (shift+tab, tab)", (*explorer).stepLesson, "(", ")", "shift+tab", "tab"),
			single("E", "show the equation", func(e *explorer) { flip(&e.state.Equation) }),
			single("w", "focus the next panel", (*explorer).nextPanel),
			single("e", "expand it to the whole screen", (*explorer).expand),
			single("B", "bold look, for a projector", (*explorer).embolden),
			single("t", "dark or light", (*explorer).nextTheme),
			single("G", "braille, lines or ascii", (*explorer).nextGlyphs),
		}},
		{"Files and program", []action{
			single("s", "save the scene", (*explorer).save),
			single("S", "save the curves as CSV", (*explorer).saveCurves),
			single("F", "save as SVG, PNG or PDF", (*explorer).saveFigure),
			single("?", "help", func(e *explorer) { e.help = &help{} }),
			single("esc", "back out", (*explorer).back),
			single("ctrl+z", "suspend", func(e *explorer) { e.do(tea.Suspend) }),
			single("q", "quit (also ctrl+c)", func(e *explorer) { e.do(tea.Quit) }, "q", "ctrl+c"),
		}},
	}
}

func flip(b *bool) { *b = !*b }

func (e *explorer) press(msg tea.KeyPressMsg) {
	e.message = nil
	switch name := msg.String(); {
	case name == "ctrl+c" || name == "ctrl+z":
		e.act(name)
	case e.prompt != nil:
		e.answer(msg)
	default:
		e.key(name)
	}
}

// key offers a key to whatever is open, and then to the bindings.
func (e *explorer) key(name string) {
	if e.menu != nil && e.choose(name) || e.help != nil && e.browse(name) || e.motion.moving && e.steer(name) {
		return
	}
	e.act(name)
}

func (e *explorer) act(name string) {
	for _, g := range e.groups {
		for _, a := range g.actions {
			if which := slices.Index(a.Keys(), name); which >= 0 {
				a.run(e, which)
				return
			}
		}
	}
	e.say("The key " + name + " does nothing; ? lists the keys.")
}

// back undoes the innermost state of the screen.
func (e *explorer) back() {
	switch f := e.worker.frame; {
	case e.motion.playing || e.motion.pulsing:
		e.stop()
	case f != nil && f.Unfinished && e.state.View == scene.Sweep && !e.state.Sweep.Halted:
		e.state.Sweep.Halted = true
	case e.focus.Alone:
		e.focus.Alone = false
	case e.state.View == scene.Pulse && e.state.Time > 0:
		e.state.Time = 0
	case e.state.Cursor > 0:
		e.state.Cursor = 0
	case e.class.showing:
		e.leaveLesson()
	default:
		e.say("There is nothing to back out of; q quits.")
	}
}
