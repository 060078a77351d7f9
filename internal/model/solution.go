// Package model solves a scene: its modes, its curves, and what the user must
// be told about them. It knows no terminal and no file.
package model

import (
	"context"
	"slices"
	"sync/atomic"

	"qcmt/internal/scene"
	"qcmt/physics"
)

// Solution is a scene's modes. It is not changed once made.
type Solution struct {
	Scene     scene.Scene
	Body      physics.Scatterer
	Expansion *physics.Expansion
	// Window holds the modes inside the window, from left to right.
	Window []Mode

	outside  []Mode // modes that left the window but keep their identity
	lastID   ID
	warm     *physics.Expansion // the latest whole one, of this scene or an earlier one
	overview atomic.Pointer[Curves]
}

// Extent says how much of a solution is wanted, if the whole would take long.
type Extent int

// The extents.
const (
	Whole       Extent = iota
	WindowFirst        // the window's modes now, and the rest by solving again
	PolesOnly          // the same window modes as the whole would have
)

// Lineage ties a solution to the one before it.
type Lineage struct {
	Previous *Solution // nil for a fresh start
	// Keep lists modes to follow even if they are weak or leave the window.
	Keep   []ID
	Extent Extent
}

// Solve finds a scene's modes.
func Solve(ctx context.Context, s scene.Scene, from Lineage) (*Solution, error) {
	body, err := s.Scatterer()
	if err != nil {
		return nil, err
	}
	options := s.Options()
	options.WindowFirst = from.Extent != Whole
	if from.Previous != nil {
		options.Warm = from.Previous.warm
	}
	e, err := physics.Expand(ctx, body, options)
	if err != nil {
		return nil, err
	}
	if e.Deferred && from.Extent == PolesOnly && crowdsTheWindow(e, options) {
		from.Extent = Whole
		return Solve(ctx, s, from)
	}
	solution := &Solution{Scene: s, Body: body, Expansion: e, warm: e}
	if e.Deferred {
		solution.warm = options.Warm
	}
	solution.identify(ctx, from)
	return solution, ctx.Err()
}

// crowdsTheWindow reports whether modes gather in the window, so that the sum decides how many are listed.
func crowdsTheWindow(e *physics.Expansion, o physics.Options) bool {
	return slices.ContainsFunc(e.Gathering, func(pole complex128) bool { return real(pole) > o.Low/2 && real(pole) < 2*o.High })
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

// Picked returns the window mode with an identity, or else the first that is strong and among the sharper.
func (s *Solution) Picked(id ID) (Mode, bool) {
	if m, ok := s.Find(id); ok {
		return m, true
	}
	sharpest := 0.0
	for _, m := range s.Window {
		if m.Colour != NoColour {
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

// exactAt returns the exact S at a frequency that may be 0.
func (s *Solution) exactAt(omega float64) physics.Matrix {
	return s.Body.Exact(complex(aboveZero(s.Scene, omega), 0))
}

func aboveZero(s scene.Scene, omega float64) float64 {
	_, high := s.Range()
	return max(omega, 1e-14*high)
}
