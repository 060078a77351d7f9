package view

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

const (
	cursorSteps = 200 // about so many cross the window
	zoomRatio   = 1.5
)

// StepCursor moves the cursor by a round step.
// It slows near a pole where something is to be seen there: an arrow that swings, or a resonator that fills.
func (s *State) StepCursor(direction int, modes []study.Mode) error {
	const swingSteps, finest = 8, 1e-12 // in the distance to the pole; of the frequency
	ruler := s.Ruler()
	low, high := s.Scene.Range()
	step := math.Abs(ruler.X(high)-ruler.X(low)) / cursorSteps
	for _, m := range modes {
		if (s.View == display.Phasors || s.View == display.Field) && !m.Weak {
			near := max(cmplx.Abs(m.Omega-complex(s.Cursor, 0))/swingSteps, finest*s.Cursor)
			step = min(step, math.Abs(ruler.X(s.Cursor+near)-ruler.X(s.Cursor)))
		}
	}
	step = figure.RoundUp(step)
	omega := ruler.Omega(text.Round((math.Round(ruler.X(s.Cursor)/step)+float64(direction))*step, 15))
	if omega <= 0 || omega < low || omega > high {
		return errors.New("the cursor is at the edge of the window; < and > pan")
	}
	s.Cursor = omega
	return nil
}

// Zoomed returns the scene with its window scaled about a frequency, or about its middle for 0.
func (s State) Zoomed(ctx context.Context, omega float64, direction int) (model.Scene, error) {
	low, high := s.Scene.Range()
	fraction := min(max((cmp.Or(omega, (low+high)/2)-low)/(high-low), 0), 1)
	return control.Zoom(ctx, s.Scene, math.Pow(zoomRatio, -float64(direction)), fraction, fraction)
}

// Panned returns the scene with its window moved to the right (1) or left (−1) on the screen.
func (s State) Panned(ctx context.Context, direction int) (model.Scene, error) {
	if s.Ruler().Unit.IsLength() {
		direction = -direction
	}
	return control.Step(ctx, s.Scene, "window", direction, false)
}

// NextQuantity moves on to the next of the view's quantities.
func (s *State) NextQuantity() error {
	count := s.View.Sheet().Quantities
	if count == 0 {
		return errors.New("this view has one quantity; v works in views " +
			display.KeysOf(func(sheet display.Sheet) bool { return sheet.Quantities > 0 }))
	}
	s.Quantity++
	if s.Quantity >= count {
		s.Quantity = 0
	}
	return nil
}

// Change takes an edited scene. The sweep's range moves only when the value leaves it.
func (s *State) Change(edited model.Scene) {
	before, _ := s.Swept()
	s.Scene = edited
	knob, r := s.Swept()
	if x := knob.Value.Value; knob.Value != before.Value && (x < r.From || x > r.To) {
		s.Sweep = Range{Key: r.Key}
	}
}

// Tidy mends what an edit has left pointing at nothing.
func (s *State) Tidy() {
	if low, high := s.Scene.Range(); s.Cursor < low || s.Cursor > high {
		s.Cursor = 0
	}
	if s.Pulse.Filled(s.Scene).Check(s.Scene) != nil {
		s.Pulse = model.Pulse{}
	}
	if !s.ShowsZeros() {
		s.Zero = 0
	}
	if s.View != display.Sweep {
		return
	}
	knob, r := s.Swept()
	_, err1 := s.Scene.WithNumber(knob.Key, r.From)
	_, err2 := s.Scene.WithNumber(knob.Key, r.To)
	if cmp.Or(err1, err2) != nil {
		s.Sweep = Range{Key: r.Key}
	}
	_, s.Sweep = s.Swept()
}
