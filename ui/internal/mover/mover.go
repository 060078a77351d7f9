// Package mover turns arrows and typed places into targets for a pole or a zero.
package mover

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"charm.land/bubbles/v2/key"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
)

// Root is a pole or a zero.
type Root struct {
	Omega  complex128
	IsZero bool
	// Depth is the half-width of the mode nearest to a zero.
	Depth float64
}

// Noun names its kind.
func (r Root) Noun() string {
	if r.IsZero {
		return "zero"
	}
	return "pole"
}

// Model is a Root being moved.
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
func (m Model) Hints(r Root) []key.Binding {
	upward := "its width"
	if r.IsZero {
		upward = "across the axis"
	}
	return []key.Binding{
		screen.Hint("←→", "move the "+r.Noun(), "left", "right"), screen.Hint("↑↓", upward, "up", "down"),
		screen.Hint("enter", "type"), screen.Hint("esc", "done"),
	}
}

// IsArrow reports whether a key steers.
func IsArrow(name string) bool { return moves[name] != 0 }

// Steer returns where an arrow asks a root to go.
func (m Model) Steer(name string, state view.State, r Root) complex128 {
	move := moves[name]
	from := cmp.Or(m.target, r.Omega)
	low, high := state.Scene.Range()
	across := real(move) * (high - low) / stepsAcross
	if state.Ruler().Unit.IsLength() {
		across = -across
	}
	if r.IsZero {
		return complex(real(from)+across, crossing(imag(from), imag(move), r.Depth))
	}
	return complex(real(from)+across, imag(from)*math.Pow(widthRatio, imag(move)*math.Copysign(1, imag(from))))
}

// crossing steps a zero's height up (1) or down (−1). It stops on the real axis before it goes through.
func crossing(height, direction, depth float64) float64 {
	const shortest, onAxis = 0.1, 1e-6 // of the depth
	step := max((widthRatio-1)*math.Abs(height), shortest*depth)
	if direction*height < 0 && math.Abs(height) > onAxis*depth && math.Abs(height) < 1.5*step {
		return 0
	}
	return height + direction*step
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

// Question asks for a root's place.
func Question(state view.State, r Root) string {
	ruler := state.Ruler()
	if !r.IsZero && imag(r.Omega) != 0 {
		return fmt.Sprintf("Put the pole at (now %s, Q %s): ",
			ruler.Unit.FromOmega(real(r.Omega)).Format(view.Digits(state.Scene)),
			text.Number(math.Abs(real(r.Omega)/(2*imag(r.Omega))), 3))
	}
	return fmt.Sprintf("Put the %s at %s (now %s): ", r.Noun(), ruler.Linear().Labelled(""),
		text.Complex(ruler.Pole(r.Omega), 4))
}

// quality matches the Q at the end of a place like "1550 nm, Q 10000".
var quality = regexp.MustCompile(`(?i)[\s,;]*q\s*[=:]?\s*(.*)$`)

// ParseQ reads a quality factor.
func ParseQ(typed string) (float64, error) {
	q, err := text.ParseNumber(typed)
	if err == nil && q <= 0 {
		err = fmt.Errorf("%s is out of range; allowed: above 0", text.Exact(q))
	}
	return q, err
}

// Read returns a typed place: a complex frequency; or a real one, a Q, or both. What is left out stays as it is,
// except that a real frequency puts a zero on the real axis.
func Read(typed string, state view.State, r Root) (complex128, error) {
	ruler := state.Ruler()
	if z, err := text.ParseComplex(typed); err == nil && strings.ContainsAny(typed, "ijIJ") {
		return z / ruler.Pole(1), nil
	}
	omega, slope, frequency := real(r.Omega), imag(r.Omega)/real(r.Omega), typed
	if found := quality.FindStringSubmatch(typed); found != nil {
		q, err := ParseQ(found[1])
		if r.IsZero {
			return 0, errors.New("a zero has no Q; give only its frequency")
		} else if err != nil {
			return 0, fmt.Errorf("for the Q, %w", err)
		}
		slope, frequency = math.Copysign(1/(2*q), slope), strings.TrimSuffix(typed, found[0])
	}
	if frequency != "" || typed == "" {
		var err error
		if omega, err = state.Scene.ParseFrequency(control.InUnit(frequency, ruler.Unit)); err != nil {
			at := ruler.Unit.FromOmega(real(r.Omega)).Format(3)
			if !r.IsZero {
				at += " or " + at + ", Q 100"
			}
			return 0, fmt.Errorf("%s is not a place; write one like %s, or %s", text.Quote(typed),
				text.Complex(ruler.Pole(r.Omega), 2), at)
		}
	}
	if r.IsZero {
		return complex(omega, 0), nil
	}
	return complex(omega, slope*omega), nil
}

// Outcome says what the numbers have become, and where the root is if they were too few to put it there.
func Outcome(a *model.Adjustment, state view.State, r Root) string {
	if a.Reached {
		return fmt.Sprintf("To put the %s there: %s.", r.Noun(), control.Listed(a))
	}
	ruler := state.Ruler()
	place := ruler.Place(a.Root)
	if !r.IsZero {
		place = ruler.Format(real(a.Root), view.Digits(a.Scene)+1) + ", Q " +
			text.Number(math.Abs(real(a.Root)/(2*imag(a.Root))), 3)
	}
	return fmt.Sprintf("Nearest: %s, with %s. X frees more.", place, control.Listed(a))
}
