package ui

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"qcmt/internal/display"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/keyboard"
	"qcmt/ui/internal/manual"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
)

// action is a key binding and what it does. The one list drives the keys and the help.
type action struct {
	key.Binding
	// run gets the position of the key among the binding's.
	run func(e *explorer, which int) reply
}

type group struct {
	title   string
	actions []action
}

func single(shown, does string, run func(*explorer) reply, keys ...string) action {
	return action{screen.Hint(shown, does, keys...), func(e *explorer, _ int) reply { return run(e) }}
}

// pair takes keys in twos: one for down or back (−1), then one for up or on (1).
func pair(shown, does string, run func(e *explorer, direction int) reply, keys ...string) action {
	return action{screen.Hint(shown, does, keys...), func(e *explorer, which int) reply { return run(e, which%2*2-1) }}
}

func toggle(shown, does string, flag func(*view.State) *bool) action {
	return single(shown, does, func(e *explorer) reply {
		*flag(&e.state) = !*flag(&e.state)
		return reply{}
	})
}

func keyGroups() []group {
	return []group{
		{"Scatterer", []action{
			pair("n/N", "lower or raise the index", nudge(control.IndexKey), "n", "N"),
			pair("r/R", "shrink or grow the layer", nudge(control.SizeKey), "r", "R"),
			pair("↑↓", "pick a parameter (or k/j)", stepRow, "up", "down", "k", "j"),
			pair("←→", "change it (or h/l)", turn(false), "left", "right", "h", "l"),
			pair("H/L", "finely (or shift+←→)", turn(true), "H", "L", "shift+left", "shift+right"),
			single("enter", "type its value", typeValue),
			single("P", "play it back and forth", play),
			pair("u/U", "undo or redo", undo, "u", "U"),
			pair("{ }", "pick a layer", stepLayer, "{", "}"),
			pair("a/d", "add a layer, or duplicate it", addLayer, "a", "d"),
			single("D", "delete the layer", removeLayer),
			single("M", "materials", pickMaterial),
			single("i", "show their n and k, or go back", showMaterial),
			single("p", "presets", pickPreset),
		}},
		{"Modes", []action{
			pair("[ ]", "pick a mode", stepMode, "[", "]"),
			single("space", "switch it off or on", withMode(toggleMode)),
			single("o", "show only it", withMode(soloMode)),
			single("Z", "show or hide the zeros", toggleZeros),
			pair("Y/y", "pick a zero", stepZero, "Y", "y"),
			single("m", "move the pole or zero: arrows", moveRoot),
			toggle("b", "switch the Born term", func(s *view.State) *bool { return &s.Switches.NoBorn }),
			single("z", "the static term, the continuum", switchOnAxis),
			toggle("g", "switch the modes at Re ω < 0", func(s *view.State) *bool { return &s.Switches.NoNegative }),
			single("/", "split by window or all modes", nextSplit),
			single("O", "switch everything on", allOn),
		}},
		{"Measurements and design", []action{
			single("J", "read a measured spectrum", pickData),
			single("X", "mark the parameter as free", markFree),
			single("A", "adjust those to match the data", matchData),
		}},
		{"Plots", []action{
			{screen.Hint("1-9", "choose a view", strings.Split("123456789", "")...),
				func(e *explorer, which int) reply { return showView(e, display.View(which)) }},
			single("W", "list the views", pickView),
			single("V", "exact, QCMT, CMT₁, CMT₂", nextModel),
			single("v", "Re, Im, |S|², arg, efficiency", func(e *explorer) reply {
				return refuse(e.state.NextQuantity())
			}),
			pair("- +", "zoom out or in (or _ =)", zoom, "-", "+", "_", "="),
			pair("< >", "pan", pan, "<", ">"),
			single("0", "back to the first window", resetWindow),
			pair(", .", "move the cursor, or the time", stepCursor, ",", "."),
			single("c", "cursor on the mode, or off", toggleCursor),
			single("x", "wavelength, energy, frequency", nextUnit),
			single("f", "freeze a ghost, or clear it", freeze),
			single("T", "play or pause the wave", playWave),
		}},
		{"Class", []action{
			single("C", "lessons", pickLesson),
			pair("( )", "lesson step (shift+tab, tab)", stepLesson, "(", ")", "shift+tab", "tab"),
			pair("pg↑ pg↓", "the same, for a clicker", stepLesson, "pgup", "pgdown"),
			toggle("E", "show the equation", func(s *view.State) *bool { return &s.Equation }),
			single("w", "focus the next panel", nextPanel),
			single("e", "expand it to the whole screen", expand),
			single("I", "the solver's report", toggleReport),
			single("B", "bold look, for a projector", embolden),
			single("t", "dark or light", nextTheme),
			single("G", "pixels, or other plot styles", nextGlyphs),
		}},
		{"Files and program", []action{
			single("s", "save the scene", saveScene),
			single("S", "save the curves as CSV", saveCurves),
			single("F", "save as SVG, PNG or PDF", saveFigure),
			single("ctrl+r", "recover unsaved edits", recoverEdits),
			single("?", "help", openManual),
			single("esc", "back out", back),
			single("ctrl+z", "suspend", suspend),
			single("q", "quit (also ctrl+c)", quit, "q", "ctrl+c"),
		}},
	}
}

// press offers a key to whatever is open, and then to the bindings.
func press(e *explorer, msg tea.KeyPressMsg) reply {
	name := e.keyboard.Latin(msg).String()
	switch {
	case name == "ctrl+c" || name == "ctrl+z":
	case e.question != nil || e.choice != nil:
		return answerKey(e, msg)
	case e.manual != nil:
		scrolled, ok := e.manual.Update(name, e.look, bodyArea(e).Size())
		if ok {
			e.manual = &scrolled
			return reply{}
		}
		e.manual = nil // Any other key closes it, and then acts.
		if name == "esc" || name == "?" {
			return reply{}
		}
	case e.mover.Steering:
		if r, ok := steer(e, name); ok {
			return r
		}
	}
	for _, g := range keyGroups() {
		for _, a := range g.actions {
			if which := slices.Index(a.Keys(), name); which >= 0 {
				return a.run(e, which)
			}
		}
	}
	if keyboard.IsNonLatin(msg) && name == msg.String() {
		return say("The place of the key " + name + " is not known. Press it again, or switch to Latin letters.")
	}
	return say("The key " + name + " does nothing; ? lists the keys.")
}

var namedKeys = map[string]rune{
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight,
	"enter": tea.KeyEnter, "esc": tea.KeyEscape, "tab": tea.KeyTab, "space": tea.KeySpace,
	"backspace": tea.KeyBackspace, "pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
}

// keyNamed returns the press of a key without modifiers, as a click stands for.
func keyNamed(name string) tea.KeyPressMsg {
	if code, ok := namedKeys[name]; ok {
		return tea.KeyPressMsg{Code: code}
	}
	return tea.KeyPressMsg{Code: []rune(name)[0], Text: name}
}

// back undoes the innermost state of the screen.
func back(e *explorer) reply {
	switch f := e.worker.Frame; {
	case e.matching != nil:
		edited := e.matching.edited
		if stopMatching(e); !edited {
			return say("Stopped; nothing was changed.")
		}
		return say("The match is stopped; u goes back to where it started.")
	case e.player.Playing || e.player.Pulsing:
		e.stop()
	case f != nil && f.Unfinished && e.state.View == display.Sweep && !e.state.Sweep.Halted:
		e.state.Sweep.Halted = true
	case e.worker.Progress != "" && !e.worker.Halted():
		e.worker.Halt(e.state)
	case e.focus.Alone:
		e.focus.Alone = false
	case e.state.Tick > 0:
		e.state.Tick = 0
	case e.state.View == display.Material:
		return showMaterial(e)
	case e.state.Zero != 0:
		e.state.Zero = 0
	case e.state.Cursor > 0:
		e.state.Cursor = 0
		e.pickFrequency()
	case e.parameters.Unfolded:
		e.parameters.Unfolded = false
	case e.lesson.Showing:
		e.lesson.Showing, e.state.Facts, e.state.Highlight, e.state.Panels = false, nil, nil, nil
		return say("You have left the lesson; tab goes back to it.")
	default:
		return say("There is nothing to back out of; q quits.")
	}
	return reply{}
}

func suspend(*explorer) reply {
	if !canSuspend() {
		return say("There is no job control here, so the explorer cannot be suspended; q quits.")
	}
	return reply{cmd: tea.Suspend}
}

const mouseHelp = "Mouse: click a tab, a parameter, a pole, a legend entry or a hint; click a curve for the cursor; " +
	"drag a slider, a pole or a zero; the wheel zooms, or changes the value under it."

// firstKeys are the ten that a newcomer needs.
var firstKeys = []key.Binding{
	screen.Hint("n/N", "lower or raise the index"), screen.Hint("r/R", "shrink or grow the body"),
	screen.Hint("↑↓←→", "pick and change any parameter"), screen.Hint("[ ]", "pick a mode"),
	screen.Hint("space", "switch that mode off or on"), screen.Hint("1-9", "choose a view; 2 compares CMT"),
	screen.Hint("p", "presets: other bodies"), screen.Hint("C", "lessons"), screen.Hint("u", "undo"),
	screen.Hint("q", "quit"),
}

func openManual(e *explorer) reply {
	e.manual = &manual.Model{
		Above: []figure.Line{{{Text: e.state.View.Title() + ". ", Strong: true}, {Text: e.state.View.Sheet().Help}}},
		First: firstKeys,
		Below: []figure.Line{figure.Say(figure.Plain, mouseHelp)},
	}
	if f := e.solved(); f != nil {
		for _, n := range f.Notices {
			e.manual.Notes = append(e.manual.Notes, noticeLine(n))
		}
		e.manual.Notes = slices.Concat(e.manual.Notes, f.Figure.Notes, f.Hints)
	}
	for _, g := range keyGroups() {
		keys := manual.Group{Title: g.title}
		for _, a := range g.actions {
			keys.Keys = append(keys.Keys, a.Binding)
		}
		e.manual.Groups = append(e.manual.Groups, keys)
	}
	return reply{}
}
