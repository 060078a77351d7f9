package model

import (
	"context"
	"math/cmplx"
	"sync/atomic"

	"qcmt/internal/sample"
	"qcmt/physics"
)

// Solution is a scene's modes. It is not changed once made, and is safe for concurrent use.
type Solution struct {
	Scene     Scene
	Body      physics.Scatterer
	Expansion *physics.Expansion

	warm         *physics.Expansion // the latest whole one, of this scene or an earlier one
	warmParts    []Multipole        // of the latest efficiencies of an earlier scene
	overview     atomic.Pointer[Curves]
	efficiencies atomic.Pointer[Efficiencies]
	textbook     atomic.Pointer[physics.Textbook]
	windowEffect atomic.Pointer[effect] // of the fits
	blurred      atomic.Pointer[blurredError]
	zeros        atomic.Pointer[physics.Zeros]
}

// Solve finds a scene's modes. A sum that falls short is no error: read the Notices.
func Solve(ctx context.Context, s Scene) (*Solution, error) { return Solver{}.Solve(ctx, s) }

// Solver is Solve for a run of similar scenes, or for a live screen.
type Solver struct {
	// Warm is the solution of a similar scene. It saves time and changes no result.
	Warm *Solution
	// WindowFirst gives only the window's modes if the whole sum would take long. The Expansion is then Deferred;
	// or, if the body refines its modes in levels, a Draft.
	WindowFirst bool
	// WindowOnly defers a layered body's sum however short it is, unless the list of the window's modes depends on it.
	WindowOnly bool
}

// Solve finds a scene's modes.
func (v Solver) Solve(ctx context.Context, s Scene) (*Solution, error) {
	if err := s.check(ctx); err != nil {
		return nil, err
	}
	body, err := s.Scatterer()
	if err != nil {
		return nil, err
	}
	if truncated, ok := body.(physics.Truncated); ok && v.WindowFirst {
		body = truncated.Coarser() // That is close enough for a Draft, and several times quicker.
	}
	solution, options := &Solution{Scene: s, Body: body}, s.Options()
	options.WindowFirst, options.WindowOnly = v.WindowFirst, v.WindowOnly
	if v.Warm != nil {
		options.Warm, solution.warmParts = v.Warm.warm, v.Warm.latestParts()
	}
	e, err := s.expand(ctx, body, options)
	if err != nil {
		return nil, err
	}
	solution.Expansion, solution.warm = e, e
	if e.Deferred {
		solution.warm = options.Warm
	}
	return solution, nil
}

// expand withholds a sum that has not converged, if it proves useless. One with a set number of modes is always given.
func (s Scene) expand(ctx context.Context, body physics.Scatterer, o physics.Options) (*physics.Expansion, error) {
	e, err := physics.Expand(ctx, body, o)
	if err != nil || !e.Usable() || e.Converged && e.Obstacle != physics.ModeLimit || e.Draft || s.Modes > 0 {
		return e, err
	}
	if _, ok := body.(physics.Truncated); ok { // The fault may be the exact curve's, so both are given, with a warning.
		return e, nil
	}
	const steps = 97
	omegas, miss := sample.Span(steps, o.Low, o.High), 0.0
	exact := exactCurve(ctx, s, body, s.Element, omegas)
	for i, total := range e.Total(ctx, s.Element, omegas) {
		miss = max(miss, cmplx.Abs(total-exact[i])/max(cmplx.Abs(exact[i]), 1))
	}
	if s.useless(miss) {
		e = e.Withhold(miss)
	}
	return e, ctx.Err()
}

func (s *Solution) latestParts() []Multipole {
	if q := s.efficiencies.Load(); q != nil {
		return q.parts
	}
	return s.warmParts
}

// Provisional reports whether WindowFirst has left work undone, so that solving without it would give more.
func (s *Solution) Provisional() bool { return s.Expansion.Deferred || s.Expansion.Draft }

// Modes returns the modes inside the window, from left to right. The Expansion has all that the sum keeps.
func (s *Solution) Modes() []*physics.Mode { return s.Expansion.Window() }

// expansionOver returns an expansion that holds from low to high: the solution's own if that does.
func (s *Solution) expansionOver(ctx context.Context, low, high float64) (*physics.Expansion, []Notice, error) {
	options := s.Scene.Options()
	if low >= options.Low*(1-1e-9) && high <= options.High*(1+1e-9) {
		return s.Expansion, nil, nil
	}
	options.Low, options.High, options.Warm = low, high, s.Expansion
	options.WindowFirst = s.Provisional()
	e, err := s.Scene.expand(ctx, s.Body, options)
	if err != nil {
		return nil, nil, err
	}
	return e, problems(e), nil
}
