package ui

import (
	"slices"

	"qcmt/internal/display"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/study"
)

// withMode runs a function on the picked mode, or says that there is none.
func withMode(run func(*explorer, study.Mode) reply) func(*explorer) reply {
	return func(e *explorer) reply {
		m, ok := e.picked()
		if !ok {
			return say("No mode in the window is picked; - zooms out, and ] picks one.")
		}
		e.state.Mode = m.ID
		return run(e, m)
	}
}

func stepMode(e *explorer, direction int) reply {
	if e.state.Zero != 0 { // The keys go back to the mode.
		e.state.Zero = 0
		e.mover.Forget()
		return reply{}
	}
	if f := e.solved(); f != nil && f.Solution.Outside(e.state.Mode) {
		e.state.Mode = 0
		return withMode(func(*explorer, study.Mode) reply { return reply{} })(e)
	}
	return withMode(func(e *explorer, m study.Mode) reply {
		// Only the tables step through the crowd of weak modes.
		tabled := e.state.View == display.Modes || e.state.View == display.Accuracy
		skipped := func(other study.Mode) bool { return other.Weak && !other.Bound() && !tabled && other.ID != m.ID }
		modes := slices.DeleteFunc(e.solved().Solution.Labelled(), skipped)
		if len(modes) == 1 {
			return say("There is no other strong mode in the window; 3 lists the weak, and - zooms out.")
		}
		at := slices.IndexFunc(modes, func(other study.Mode) bool { return other.ID == m.ID })
		next := modes[(at+direction+len(modes))%len(modes)]
		if e.state.Mode = next.ID; e.state.View == display.Field && e.state.Cursor > 0 { // The wave goes onto its pole.
			e.state.Cursor = real(next.Omega)
		}
		e.state.Picks++
		e.mover.Forget()
		return reply{}
	})(e)
}

func toggleMode(e *explorer, m study.Mode) reply {
	e.state.Switches = e.state.Switches.Toggled(m.ID)
	return reply{}
}

func soloMode(e *explorer, m study.Mode) reply {
	if w := &e.state.Switches; w.Only && slices.Equal(w.Listed, []study.ID{m.ID}) {
		w.Only, w.Listed = false, nil
	} else {
		w.Only, w.Listed = true, []study.ID{m.ID}
	}
	return reply{}
}

func switchOnAxis(e *explorer) reply {
	var solution *study.Solution
	if f := e.solved(); f != nil {
		solution = f.Solution
	}
	e.state.Switches = solution.NextOnAxis(e.state.Switches)
	return reply{}
}

func allOn(e *explorer) reply {
	if !e.state.Switches.Any() && e.state.Hidden == nil {
		return say("Everything is on.")
	}
	e.state.Switches, e.state.Hidden = study.Switches{}, nil
	return reply{}
}

var splitMeanings = [...]string{
	display.Automatic:   "Split auto: by all modes, unless that background is huge or has no limit.",
	display.AllModes:    "Split all: the terms of all modes, and the paper's background.",
	display.WindowModes: "Split window: the terms of the window's modes, and the rest.",
}

func nextSplit(e *explorer) reply {
	r := e.edit(control.Step(e.ctx, e.state.Scene, "split", 1, false))
	r.words = splitMeanings[control.Split(e.state.Scene)]
	return r
}
