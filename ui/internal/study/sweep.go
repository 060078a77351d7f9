package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"qcmt/internal/diagnosis"
	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
)

// MaxSteps is the most values that a sweep may take.
const MaxSteps = 10_000

// Sweep follows the window's poles as a knob turns, one value at a time.
type Sweep struct {
	Scene  model.Scene
	Knob   control.Knob
	Values []float64
	// Stops holds the values reached so far.
	Stops   []Stop
	Notices []model.Notice

	latest *Solution
}

// Stop is the window's poles at one value.
type Stop struct {
	Value float64
	Poles []Tracked
}

// Tracked is a pole on a track.
type Tracked struct {
	Track    ID
	Omega    complex128
	Strength float64
}

// NewSweep plans a sweep, both ends included. A whole-number knob takes each value at most once.
func NewSweep(s model.Scene, knob control.Knob, from, to float64, steps int) (*Sweep, error) {
	if steps < 2 || steps > MaxSteps {
		return nil, fmt.Errorf("%d steps is out of range; allowed: 2 to %d", steps, MaxSteps)
	}
	if from == to {
		return nil, errors.New("the sweep's two ends are the same; give a range")
	}
	w := &Sweep{Knob: knob, Values: sample.Span(steps, from, to), Scene: s}
	for i, x := range w.Values {
		w.Values[i] = text.Round(x, 14)
		if knob.Whole {
			w.Values[i] = math.Round(x)
		}
	}
	w.Values = slices.Compact(w.Values)
	for _, end := range []float64{from, to} {
		if _, err := s.WithNumber(knob.Key, end); err != nil {
			return nil, fmt.Errorf("the sweep cannot reach %s: %w", text.Exact(end), err)
		}
	}
	return w, nil
}

// Done reports whether every value has been reached.
func (w *Sweep) Done() bool { return len(w.Stops) == len(w.Values) }

// Advance solves at the next value, and shows the solution to visit, unless the
// scene does not exist there. After an error the sweep is where it was.
func (w *Sweep) Advance(ctx context.Context, visit func(*Solution) error) error {
	stop := Stop{Value: w.Values[len(w.Stops)]}
	s, err := w.Scene.WithNumber(w.Knob.Key, stop.Value)
	if err != nil {
		w.Stops = append(w.Stops, stop)
		w.note(stop, err.Error()+".")
		return nil
	}
	from := Lineage{Previous: w.latest, Extent: PolesOnly}
	if w.latest != nil {
		for _, m := range slices.Concat(w.latest.Window, w.latest.outside) {
			from.Keep = append(from.Keep, m.ID)
		}
	}
	solution, err := Solve(ctx, s, from)
	if err == nil {
		err = visit(solution)
	}
	if err != nil {
		return err
	}
	for _, m := range solution.Window {
		stop.Poles = append(stop.Poles, Tracked{m.ID, m.Omega, m.Strength})
	}
	if e := solution.Expansion; !diagnosis.HasWindow(e) || e.Crowded || !e.WindowVerified {
		found := diagnosis.Problems(e)
		w.note(stop, found[len(found)-1])
	}
	w.Stops, w.latest = append(w.Stops, stop), solution
	return nil
}

// note keeps the first few troubles, since the rest are usually the same.
func (w *Sweep) note(stop Stop, trouble string) {
	if len(w.Notices) < 3 {
		w.Notices = append(w.Notices, warning(fmt.Sprintf("At %s = %s: %s", w.Knob.Label, text.Number(stop.Value, 6),
			trouble)))
	}
}
