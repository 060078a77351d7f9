package model

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/parallel"
	"qcmt/internal/text"
	"qcmt/physics"
)

// Coupling returns |K(ω)| in CMT's convention, and the constant √(2γ_rad) that CMT puts in its place.
func (s *Solution) Coupling(m *physics.Mode, omegas []float64) (actual []float64, constant float64) {
	for _, omega := range omegas {
		k, _ := s.Expansion.Couplings(m, complex(max(omega, 1e-9*omegas[len(omegas)-1]), 0))
		actual = append(actual, 2*k.Norm())
	}
	radiated, _ := m.Rates()
	return actual, math.Sqrt(2 * radiated)
}

// Convergence is each formula's largest error against the number of modes.
type Convergence struct {
	Counts []int
	// Errors has a row for each formula asked for. It is NaN where the formula is too costly, or left out.
	Errors  [][]float64
	Notices []Notice
}

// PoleSumNotices says why the pole expansion is left out, if it is.
func (s *Solution) PoleSumNotices() []Notice {
	if !s.Expansion.Branched {
		return nil
	}
	return []Notice{{Text: "The pole sum is left out: S has a branch cut, so its poles cannot add up to it."}}
}

// Converge measures formulas at even steps across the window.
func (s *Solution) Converge(ctx context.Context, points int, formulas ...physics.Formula) (Convergence, error) {
	c := Convergence{Counts: s.Expansion.Counts()}
	omegas, el := s.Scene.Frequencies(points), s.Scene.Element
	omegas[0] = max(omegas[0], 1e-6*omegas[1])
	if c.Notices = s.PoleSumNotices(); c.Notices == nil && s.Scene.echoLeads() {
		c.Notices = []Notice{{Text: "The pole sum cannot converge with the phase at the centre; " +
			"set it to surface."}}
	}
	var exact []complex128
	height := 0.0
	if body, ok := s.Body.(physics.Truncated); ok {
		_, height = physics.Blurred(s.Scene.Range())
		exact = elementCurve(ctx, body.Finer().(physics.Truncated), el, omegas, height)
	} else {
		exact = s.Exact(ctx, omegas)
	}
	for _, formula := range formulas {
		sums := make([][]complex128, points)
		parallel.For(points, 1, func(i int) {
			if ctx.Err() == nil {
				sums[i] = s.Expansion.PartialSums(formula, el, complex(omegas[i], height), c.Counts)
			}
		})
		if ctx.Err() != nil {
			return c, ctx.Err()
		}
		if formula == physics.Overlap && len(sums[0]) < len(c.Counts) {
			c.Notices = append(c.Notices, Notice{Text: "The overlap formula solves a dense system, " +
				"and is tried only up to " + text.Count(physics.MaxOverlapModes, "mode") + "."})
		}
		worst := slices.Repeat([]float64{math.NaN()}, len(c.Counts))
		for k := range sums[0] {
			worst[k] = 0
			for i := range sums {
				worst[k] = max(worst[k], cmplx.Abs(sums[i][k]-exact[i]))
			}
		}
		c.Errors = append(c.Errors, worst)
	}
	return c, nil
}
