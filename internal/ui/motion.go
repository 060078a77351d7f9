package ui

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"qcmt/internal/model"
	"qcmt/internal/scene"
	"qcmt/internal/text"
	"qcmt/internal/units"
	"qcmt/internal/view"
)

const (
	beatTime   = 60 * time.Millisecond
	playBeats  = 60  // from one end of the range to the other
	pulseBeats = 120 // through the record
)

// motion is what moves by itself, or is being moved.
type motion struct {
	playing, pulsing bool
	direction        float64
	beats            int // counts the times that playing has started

	moving bool       // the arrows move the pole
	target complex128 // where they have asked it to be; 0 for where it is
	aim    *aim       // not yet given to the worker
	joined bool       // the next placement belongs to the same undo
}

type beatMsg int

func (e *explorer) stop() { e.motion = motion{beats: e.motion.beats} }

func (e *explorer) startBeat() {
	e.motion.beats++
	e.do(e.after(beatTime, beatMsg(e.motion.beats)))
}

func (e *explorer) play() {
	if e.motion.playing {
		e.motion.playing = false
		e.say("Paused; u goes back to where it started.")
		return
	}
	e.remember()
	var knob scene.Knob
	knob, e.state.Sweep = e.state.Swept()
	e.motion.playing, e.motion.direction = true, 1
	e.say("Playing " + knob.Label + "; P or esc stops.")
	e.startBeat()
}

func (e *explorer) playPulse() {
	if e.state.View != scene.Pulse {
		e.show(scene.Pulse)
	}
	if flip(&e.motion.pulsing); !e.motion.pulsing {
		e.say("Paused; , and . step through time, and esc shows it all.")
		return
	}
	if e.state.Time == 0 || e.state.Time == 1 {
		e.state.Time = 1e-9
	}
	e.startBeat()
}

// beat takes a step, once the last one has been drawn.
func (e *explorer) beat(msg beatMsg) {
	m := &e.motion
	if int(msg) != m.beats || !m.playing && !m.pulsing {
		return
	}
	e.do(e.after(beatTime, msg))
	if m.playing {
		e.hold()
	}
	if e.worker.stale {
		return
	}
	if m.pulsing {
		e.state.Time = min(e.state.Time+1.0/pulseBeats, 1)
		m.pulsing = e.state.Time < 1
	}
	if m.playing {
		e.playStep()
	}
}

func (e *explorer) playStep() {
	knob, r := e.state.Swept()
	step := text.Round((r.To-r.From)/playBeats, 1)
	if knob.Whole {
		if e.worker.holds%8 != 0 { // A whole number waits eight beats.
			return
		}
		step = 1
	}
	x := knob.Value.Value
	if x >= r.To || x <= r.From {
		e.motion.direction = math.Copysign(1, (r.From+r.To)/2-x)
	}
	s, err := e.state.Scene.Turn(knob, min(max(text.Round(x+e.motion.direction*step, 12), r.From), r.To))
	if e.motion.playing = e.accepted(err); e.motion.playing {
		e.state.Scene = s
	}
}

// aim asks for the index and size of a layer that put a mode at a frequency.
type aim struct {
	mode   model.ID
	layer  int
	target complex128
}

// reach returns the scene unchanged, and the reason, if there are none.
func (a *aim) reach(ctx context.Context, studio *view.Studio, state view.State) (scene.Scene, error) {
	solution, err := studio.Solve(ctx, state)
	if err != nil {
		return state.Scene, err
	}
	m, ok := solution.Find(a.mode)
	if !ok || a.layer >= len(state.Scene.Layers) {
		return state.Scene, errors.New("the pole has left the window; - zooms out")
	}
	return solution.Place(ctx, m, a.layer, a.target)
}

func (e *explorer) aimAt(id model.ID, target complex128) {
	if low, high := e.state.Scene.Range(); real(target) < low || real(target) > high {
		e.say("That is outside the window; - zooms out.")
		return
	}
	e.motion.playing, e.motion.target, e.motion.aim = false, target, &aim{id, e.layer, target}
	e.hold()
}

// placed takes the scene that the worker found.
func (e *explorer) placed(s scene.Scene, refusal error) {
	if !e.accepted(refusal) {
		e.motion.target = 0
		return
	}
	if !e.motion.joined {
		e.remember()
	}
	e.motion.joined = e.drag.kind == draggingPole
	e.change(s)
	index, _ := s.Knob(s.IndexKey(min(e.layer, len(s.Layers)-1)))
	size, _ := s.Knob(s.LayerSizeKey(min(e.layer, len(s.Layers)-1)))
	e.say("To put the pole there: " + index.Label + " = " + index.Value.Format(5) + ", " + size.Label + " = " + size.Value.Format(5) + ".")
}

func (e *explorer) movePole() {
	e.withMode(func(model.Mode) {
		e.motion.moving, e.motion.target = true, 0
		e.say("The arrows now move the pole, and the index and size follow.")
	})
}

// steer reports whether a key was one for moving the pole.
func (e *explorer) steer(name string) bool {
	moves := map[string]complex128{
		"left": -1, "h": -1, "right": 1, "l": 1, "H": -0.1, "L": 0.1, "shift+left": -0.1, "shift+right": 0.1, "up": 1i, "k": 1i, "down": -1i, "j": -1i,
	}
	switch move, isMove := moves[name]; {
	case name == "esc" || name == "m":
		e.motion.moving = false
	case name == "enter":
		e.withMode(e.typePole)
	case isMove:
		e.withMode(func(m model.Mode) {
			from := e.motion.target
			if from == 0 {
				from = m.Omega
			}
			low, high := e.state.Scene.Range()
			across := real(move) * (high - low) / 80
			if e.state.Ruler().Unit.IsLength() {
				across = -across
			}
			e.aimAt(m.ID, complex(real(from)+across, imag(from)*math.Pow(1.15, imag(move)*math.Copysign(1, imag(from)))))
		})
	default:
		e.motion.target = 0
		return false
	}
	return true
}

func (e *explorer) typePole(m model.Mode) {
	ruler := e.state.Ruler()
	e.ask("Pole "+ruler.Linear().Labelled("")+" (now "+text.Complex(ruler.Pole(m.Omega), 4)+"): ", "", func(typed string) {
		if z, err := units.ParseComplex(typed); err == nil && imag(z) != 0 {
			e.aimAt(m.ID, z/ruler.Pole(1))
		} else if omega, err := e.state.Scene.ReadFrequency(typed); err == nil {
			e.aimAt(m.ID, m.Omega*complex(omega/real(m.Omega), 0))
		} else {
			e.accepted(fmt.Errorf("%s is not a place; write a pole like %s, or only %s to keep its Q",
				text.Quote(typed), text.Complex(ruler.Pole(m.Omega), 2), ruler.Unit.FromOmega(real(m.Omega)).Format(2)))
		}
	})
}
