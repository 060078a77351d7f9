// Package model solves a scene: its modes, its curves, and what the user must
// be told about them. It knows no terminal and no file.
package model

import (
	"context"

	"qcmt/internal/scene"
	"qcmt/physics"
)

// Solution is a scene's modes. It is not changed once made.
type Solution struct {
	Scene     scene.Scene
	Body      physics.Scatterer
	Expansion *physics.Expansion
	// Window holds the modes inside the window, from left to right.
	Window  []Mode
	Notices []Notice

	outside []Mode // modes that left the window but keep their identity
	lastID  ID
}

// Lineage ties a solution to the one before it.
type Lineage struct {
	Previous *Solution // nil for a fresh start
	// Keep lists modes to follow even if they are weak or leave the window.
	Keep []ID
}

// Solve finds a scene's modes.
func Solve(ctx context.Context, s scene.Scene, from Lineage) (*Solution, error) {
	body, err := s.Scatterer()
	if err != nil {
		return nil, err
	}
	options := s.Options()
	if from.Previous != nil {
		options.Warm = from.Previous.Expansion
	}
	e, err := physics.Expand(ctx, body, options)
	if err != nil {
		return nil, err
	}
	solution := &Solution{Scene: s, Body: body, Expansion: e}
	solution.identify(ctx, from)
	solution.Notices = append(doubts(e, s), solution.remarks()...)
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
	_, high := s.Scene.Range()
	return s.Body.Exact(complex(max(omega, 1e-14*high), 0))
}
