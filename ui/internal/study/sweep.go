package study

import (
	"context"
	"math"
	"slices"
)

// Sweep follows the window's poles along a KnobRange, one value at a time.
type Sweep struct {
	KnobRange
	// WithZeros has it follow the zeros too.
	WithZeros bool
	// WithCMTErrors has it measure CMT near each mode that has a colour.
	WithCMTErrors bool
	// Drafts takes a grating's quick first level, whose poles are not counted.
	Drafts bool
	// Stops holds the values reached so far.
	Stops []Stop

	latest *Solution
	zeros  *Zeros
}

// Stop is the window's poles and zeros at one value.
type Stop struct {
	Value        float64
	Poles, Zeros []Tracked
	// Left lists the strong modes of the stop before that have now left the window.
	Left []ID
}

// Tracked is a pole or a zero on a track.
type Tracked struct {
	Track    ID
	Omega    complex128
	Strength float64
	// Miss is single-mode CMT's error, as in a Verdict; or NaN.
	Miss float64
	// Residue and Weak are a pole's.
	Residue complex128
	Weak    bool
}

// Reached returns how many of the values are done.
func (w *Sweep) Reached() int { return len(w.Stops) }

// Done reports whether every value has been reached.
func (w *Sweep) Done() bool { return len(w.Stops) == len(w.Values) }

// Advance solves at the next value, and shows the solution to visit, unless the
// scene does not exist there. After an error the sweep is where it was.
func (w *Sweep) Advance(ctx context.Context, visit func(*Solution) error) error {
	stop := Stop{Value: w.Values[len(w.Stops)]}
	s, exists := w.at(stop.Value)
	if !exists {
		w.Stops = append(w.Stops, stop)
		return nil
	}
	from := Lineage{Previous: w.latest, Extent: PolesOnly}
	// From one order to the next, a mode is known by its place among those outside the window too.
	if w.Knob.Whole && w.Scene.Geometry.HasMultipoles() || w.Drafts && w.Scene.Pitch() > 0 {
		from.Extent = WindowFirst
	}
	if w.latest != nil {
		for _, m := range slices.Concat(w.latest.Window, w.latest.outside) {
			from.Keep = append(from.Keep, m.ID)
		}
	}
	solution, err := Solve(ctx, s, from)
	zeros := &Zeros{}
	if err == nil && w.WithZeros {
		zeros, err = solution.ZerosAfter(ctx, w.zeros, 0)
	}
	if err == nil {
		err = visit(solution)
	}
	if err != nil {
		return err
	}
	for _, m := range solution.Window {
		pole := Tracked{m.ID, m.Omega, m.Strength, math.NaN(), m.Residue(s.Element), m.Weak}
		if w.WithCMTErrors && m.Colour != NoColour {
			pole.Miss = solution.miss(m)
		}
		stop.Poles = append(stop.Poles, pole)
	}
	for i := 0; w.latest != nil && i < len(w.latest.Window); i++ {
		if m := w.latest.Window[i]; !m.Weak && solution.Outside(m.ID) {
			stop.Left = append(stop.Left, m.ID)
		}
	}
	for _, z := range zeros.List {
		stop.Zeros = append(stop.Zeros, Tracked{Track: z.ID, Omega: z.Omega, Strength: 1, Miss: math.NaN()})
	}
	if e := solution.Expansion; !e.HasWindow() || e.Crowded || !e.WindowVerified && !e.Draft {
		w.note(stop.Value, solution.ModeNotices()[0].Text)
	}
	for _, n := range Warnings(zeros.Notices) {
		w.note(stop.Value, n.Text)
	}
	w.noteFit(stop.Value, solution.FitOnModes())
	w.Stops, w.latest, w.zeros = append(w.Stops, stop), solution, zeros
	return nil
}
