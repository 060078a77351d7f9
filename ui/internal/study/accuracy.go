package study

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/parallel"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/physics"
)

// Verdict says how well conventional CMT describes a mode.
type Verdict struct {
	physics.Validity
	// Error is single-mode CMT's, within five half-widths; NaN if it cannot be measured.
	Error float64
	Words string
}

// Verdicts judges each window mode.
func (s *Solution) Verdicts(ctx context.Context) ([]Verdict, error) {
	verdicts := make([]Verdict, len(s.Window))
	parallel.For(len(verdicts), 2, func(i int) {
		if ctx.Err() == nil {
			verdicts[i] = s.Verdict(s.Window[i])
		}
	})
	return verdicts, ctx.Err()
}

// miss is a Verdict's Error.
func (s *Solution) miss(m Mode) float64 {
	miss, measured := s.Expansion.CMTError(m.Mode, s.Scene.Element, s.Body)
	if !measured {
		return math.NaN()
	}
	return miss
}

// Verdict judges one mode.
func (s *Solution) Verdict(m Mode) Verdict {
	v := Verdict{Validity: s.Expansion.Validity(m.Mode, s.Scene.Element), Error: s.miss(m)}
	miss := v.Error
	if math.IsNaN(miss) {
		miss = max(v.Born, v.Drift)
	}
	cause := "drift"
	if v.Overlap > max(0.5, v.Born, v.Drift) {
		cause = "overlap"
	} else if v.Born > v.Drift {
		cause = "Born"
	}
	switch {
	case imag(m.Omega) > 0:
		v.Words = "grows: no CMT"
	case miss < 0.01:
		v.Words = "CMT holds"
	case miss < 0.1:
		v.Words = "CMT is rough"
	default:
		v.Words = "fails: " + cause
	}
	return v
}

// Coupling returns |K(ω)| in CMT's convention, and the constant √(2γ_rad) that CMT puts in its place.
func (s *Solution) Coupling(m Mode, omegas []float64) (actual []float64, constant float64) {
	for _, omega := range omegas {
		k, _ := s.Expansion.Couplings(m.Mode, complex(max(omega, 1e-9*omegas[len(omegas)-1]), 0))
		actual = append(actual, 2*k.Norm())
	}
	radiated, _ := m.Rates()
	return actual, math.Sqrt(2 * radiated)
}

// Convergence is each formula's largest error against the number of modes.
type Convergence struct {
	Counts []int
	// Errors has a row for each formula asked for. It is NaN where the formula is too costly.
	Errors  [][]float64
	Notices []model.Notice
}

// Converge measures formulas at even steps across the window.
func (s *Solution) Converge(ctx context.Context, points int, formulas ...physics.Formula) (Convergence, error) {
	c := Convergence{Counts: s.Expansion.Counts()}
	omegas, el := s.Scene.Frequencies(points), s.Scene.Element
	omegas[0] = max(omegas[0], 1e-6*omegas[1])
	if s.echoLeads() {
		c.Notices = []model.Notice{{Text: "The pole sum cannot converge with the phase at the centre; " +
			"set it to surface."}}
	}
	exact := s.Exact(ctx, omegas)
	for _, formula := range formulas {
		sums := make([][]complex128, points)
		parallel.For(points, 1, func(i int) {
			if ctx.Err() == nil {
				sums[i] = s.Expansion.PartialSums(formula, el, complex(omegas[i], 0), c.Counts)
			}
		})
		if ctx.Err() != nil {
			return c, ctx.Err()
		}
		if len(sums[0]) < len(c.Counts) {
			c.Notices = append(c.Notices, model.Notice{Text: "The overlap formula solves a dense system, " +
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
