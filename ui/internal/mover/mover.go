// Package mover turns arrows and typed places into targets for a pole.
package mover

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"charm.land/bubbles/v2/key"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
)

// Model is a pole being moved.
type Model struct {
	// Steering says that the arrows move the pole.
	Steering bool
	// Joined says that the next placement belongs to the same undo, as in a drag.
	Joined bool

	target complex128 // where the arrows have asked it to be; 0 for where it is
}

const (
	stepsAcross = 80   // the window
	widthRatio  = 1.15 // of one step up or down
)

var moves = map[string]complex128{
	"left": -1, "h": -1, "right": 1, "l": 1, "H": -0.1, "L": 0.1, "shift+left": -0.1, "shift+right": 0.1,
	"up": 1i, "k": 1i, "down": -1i, "j": -1i,
}

// Hints lists the keys that it takes.
func (m Model) Hints() []key.Binding {
	return []key.Binding{
		screen.Hint("←→", "move the pole", "left", "right"), screen.Hint("↑↓", "its width", "up", "down"),
		screen.Hint("enter", "type"), screen.Hint("esc", "done"),
	}
}

// IsArrow reports whether a key steers.
func IsArrow(name string) bool { return moves[name] != 0 }

// Steer returns where an arrow asks a pole to go.
func (m Model) Steer(name string, state view.State, pole complex128) complex128 {
	move := moves[name]
	from := cmp.Or(m.target, pole)
	low, high := state.Scene.Range()
	across := real(move) * (high - low) / stepsAcross
	if state.Ruler().Unit.IsLength() {
		across = -across
	}
	return complex(real(from)+across, imag(from)*math.Pow(widthRatio, imag(move)*math.Copysign(1, imag(from))))
}

// Aim takes a target, from which further arrows go on.
func (m *Model) Aim(s model.Scene, target complex128) error {
	if low, high := s.Range(); real(target) < low || real(target) > high {
		return errors.New("that is outside the window; - zooms out")
	}
	m.target = target
	return nil
}

// Forget makes the next arrow start from where the pole is.
func (m *Model) Forget() { m.target = 0 }

// Question asks for a pole's place.
func Question(state view.State, pole complex128) string {
	ruler := state.Ruler()
	return "Pole " + ruler.Linear().Labelled("") + " (now " + text.Complex(ruler.Pole(pole), 4) + "): "
}

// Read returns a typed place. A real frequency keeps the pole's Q.
func Read(typed string, state view.State, pole complex128) (complex128, error) {
	ruler := state.Ruler()
	if z, err := text.ParseComplex(typed); err == nil && imag(z) != 0 {
		return z / ruler.Pole(1), nil
	}
	if omega, err := state.Scene.ParseFrequency(control.InUnit(typed, ruler.Unit)); err == nil {
		return pole * complex(omega/real(pole), 0), nil
	}
	return 0, fmt.Errorf("%s is not a place; write a pole like %s, or only %s to keep its Q",
		text.Quote(typed), text.Complex(ruler.Pole(pole), 2), ruler.Unit.FromOmega(real(pole)).Format(2))
}

// Outcome says what a layer's index and size have become.
func Outcome(s model.Scene, layer int) string {
	index, _ := control.KnobOf(s, control.IndexKey(s, layer)) // Every layer has these two.
	size, _ := control.KnobOf(s, control.SizeKey(s, layer))
	return fmt.Sprintf("To put the pole there: %s = %s, %s = %s.", index.Label, index.Value.Format(5), size.Label,
		size.Value.Format(5))
}
