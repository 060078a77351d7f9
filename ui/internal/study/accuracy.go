package study

import (
	"context"
	"math"

	"qcmt/internal/parallel"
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
	case m.Bound():
		v.Words = "bound: no line"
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
