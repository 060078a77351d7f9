package ui

import (
	"cmp"
	"math/cmplx"
	"slices"

	"qcmt/internal/display"
	"qcmt/ui/internal/mover"
	"qcmt/ui/internal/prompt"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
	"qcmt/ui/internal/worker"
)

func (e *explorer) pickedZero() (study.Zero, bool) {
	if f := e.solved(); f != nil {
		return f.Zeros.Find(e.state.Zero)
	}
	return study.Zero{}, false
}

// pickedRoot returns the picked zero, or else the picked mode's pole.
func (e *explorer) pickedRoot() (mover.Root, bool) {
	if z, ok := e.pickedZero(); ok {
		return mover.Root{Omega: z.Omega, IsZero: true, Depth: e.solved().Solution.Depth(z.Omega)}, true
	}
	if m, ok := e.picked(); ok && e.state.Zero == 0 {
		return mover.Root{Omega: m.Omega}, true
	}
	return mover.Root{IsZero: e.state.Zero != 0}, false
}

func withRoot(e *explorer, run func(mover.Root) reply) reply {
	r, ok := e.pickedRoot()
	switch {
	case r.IsZero && ok:
		return run(r)
	case r.IsZero:
		return say("The picked zero has left the window; y picks another.")
	}
	return withMode(func(*explorer, study.Mode) reply { return run(r) })(e)
}

func toggleZeros(e *explorer) reply {
	if !e.state.View.Sheet().Map {
		return say("This view has no map for the zeros; " +
			display.KeysOf(func(s display.Sheet) bool { return s.Map }) + " have one.")
	}
	e.worker.Release()
	if e.state.ShowsZeros() {
		e.state.Zeros = view.Hidden
		if e.state.Extra == "poles" {
			e.state.Extra = ""
		}
		return say("The zeros are hidden; Z shows them.")
	}
	e.state.Zeros = view.Shown
	if e.state.Panels != nil && e.state.View == display.Compare && !slices.Contains(e.state.Panels, "poles") {
		e.state.Extra = "poles"
	}
	return say("◇ marks where " + e.state.Scene.Get("element") + " is zero. y picks one, and m then moves it.")
}

// stepZero starts from the zero nearest to the picked mode.
func stepZero(e *explorer, direction int) reply {
	f := e.solved()
	switch {
	case !e.state.ShowsZeros():
		return toggleZeros(e)
	case f == nil || f.Zeros == nil:
		return say("The zeros are being found.")
	case len(f.Zeros.List) == 0:
		return say("No zero lies in the window; - zooms out.")
	}
	zeros := f.Zeros.List
	next := zeros[0]
	if m, ok := e.picked(); ok {
		next = slices.MinFunc(zeros, func(a, b study.Zero) int {
			return cmp.Compare(cmplx.Abs(a.Omega-m.Omega), cmplx.Abs(b.Omega-m.Omega))
		})
	}
	if z, ok := e.pickedZero(); ok {
		next = zeros[(z.Label-1+direction+len(zeros))%len(zeros)]
	}
	e.state.Zero, e.state.Picks = next.ID, e.state.Picks+1
	e.mover.Forget()
	return reply{}
}

func moveRoot(e *explorer) reply {
	return withRoot(e, func(r mover.Root) reply {
		e.mover = mover.Model{Steering: true}
		if e.parameters.Free != nil {
			return say("The arrows now move the " + r.Noun() + ", and the marked numbers follow.")
		}
		return say("The arrows now move the " + r.Noun() + ", and the layer follows.")
	})
}

// steer reports whether a key was one for moving the root.
func steer(e *explorer, name string) (reply, bool) {
	switch {
	case name == "esc" || name == "m":
		e.mover.Steering = false
		e.worker.Hold()
		return reply{}, true
	case name == "enter":
		return withRoot(e, func(r mover.Root) reply { return typeRoot(e, r) }), true
	case mover.IsArrow(name):
		return withRoot(e, func(r mover.Root) reply { return aimAt(e, e.mover.Steer(name, e.state, r)) }), true
	}
	e.mover.Forget()
	return reply{}, false
}

func typeRoot(e *explorer, r mover.Root) reply {
	return ask(e, prompt.Ask(mover.Question(e.state, r), "", nil), func(e *explorer, typed string) reply {
		target, err := mover.Read(typed, e.state, r)
		if err != nil {
			return refuse(err)
		}
		return aimAt(e, target)
	})
}

func aimAt(e *explorer, target complex128) reply {
	if err := e.mover.Aim(e.state.Scene, target); err != nil {
		return refuse(err)
	}
	e.player.Playing, e.typedAim = false, e.entry
	e.worker.Aim(&worker.Aim{Mode: e.state.Mode, Zero: e.state.Zero, Target: target,
		By: study.Movable{Marked: e.parameters.Free, Layer: e.parameters.Layer}})
	e.worker.Hold()
	return reply{}
}

// placed takes the scene that the worker found.
func placed(e *explorer, p *worker.Placement) reply {
	if p.Refusal != nil {
		e.mover.Forget()
		return refuse(p.Refusal)
	}
	if !e.mover.Joined {
		e.history.Remember(e.snapshot())
	}
	e.mover.Joined = e.drag.kind == draggingRoot
	e.state.Change(p.Scene)
	if !p.Reached {
		e.mover.Forget()
	}
	return say(mover.Outcome(p.Adjustment, e.state, mover.Root{IsZero: e.state.Zero != 0}))
}
