// Package study is what the views and commands make of a solved scene: modes that keep
// their identity through edits, terms that switch off, fields, pulses, sweeps and verdicts.
package study

import (
	"context"
	"slices"

	"qcmt/model"
)

// Solution is a model.Solution whose modes have identities. It is not changed once made.
type Solution struct {
	*model.Solution
	// Window holds the modes inside the window, from left to right.
	Window []Mode

	outside []Mode // modes that left the window but keep their identity
	lastID  ID
}

// Extent says how much of a solution is wanted, if the whole would take long.
type Extent int

// The extents.
const (
	Whole       Extent = iota
	WindowFirst        // the window's modes now, and the rest by solving again
	PolesOnly          // the window's modes, in their final form
)

// Lineage ties a solution to the one before it.
type Lineage struct {
	Previous *Solution // nil for a fresh start
	// Keep lists modes to follow even if they are weak or leave the window.
	Keep   []ID
	Extent Extent
}

// Solve finds a scene's modes.
func Solve(ctx context.Context, s model.Scene, from Lineage) (*Solution, error) {
	solver := model.Solver{WindowFirst: from.Extent != Whole, WindowOnly: from.Extent == PolesOnly}
	if from.Previous != nil {
		solver.Warm = from.Previous.Solution
	}
	solved, err := solver.Solve(ctx, s)
	if err != nil {
		return nil, err
	}
	if from.Extent == PolesOnly && solved.Expansion.Draft {
		from.Extent = Whole
		return Solve(ctx, s, from)
	}
	solution := &Solution{Solution: solved}
	solution.identify(ctx, from)
	return solution, ctx.Err()
}

// Find returns the window mode with an identity.
func (s *Solution) Find(id ID) (Mode, bool) {
	for _, m := range s.Window {
		if m.ID == id {
			return m, true
		}
	}
	return Mode{}, false
}

// Outside reports whether a mode has left the window, and is still followed.
func (s *Solution) Outside(id ID) bool {
	return slices.ContainsFunc(s.outside, func(m Mode) bool { return m.ID == id })
}

// Picked returns the window mode with an identity, or else the first that is strong and among the sharper.
// There is none while that mode is outside the window, so that the pick never jumps to another.
func (s *Solution) Picked(id ID) (Mode, bool) {
	if m, ok := s.Find(id); ok {
		return m, true
	}
	if s.Outside(id) {
		return Mode{}, false
	}
	sharpest := 0.0
	for _, m := range s.Window {
		if m.Colour != NoColour && !m.Bound() {
			sharpest = max(sharpest, m.Q())
		}
	}
	for _, m := range s.Window {
		if m.Colour != NoColour && m.Q() >= sharpest/10 {
			return m, true
		}
	}
	return Mode{}, false
}

func warning(words string) model.Notice { return model.Notice{Text: words, Warning: true} }

// Warnings leaves out the notes.
func Warnings(notices []model.Notice) []model.Notice {
	return slices.DeleteFunc(slices.Clone(notices), func(n model.Notice) bool { return !n.Warning })
}
