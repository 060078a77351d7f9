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
	// Textbook and TextbookWords are the same for CMT₃.
	Textbook      float64
	TextbookWords string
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
	v.Words = judge(m, miss, "fails: "+cause)
	v.Textbook, v.TextbookWords = math.NaN(), "not measured"
	if third, measured := s.Expansion.TextbookError(m.Mode, s.Scene.Element, s.Body); measured {
		v.Textbook, v.TextbookWords = third, judge(m, third, "fails")
	} else if imag(m.Omega) >= 0 || miss < holds { // With a better direct path it can only do better.
		v.TextbookWords = v.Words
	}
	if s.Expansion.InDirectPath(m.Mode) {
		v.Words = "not a CMT mode"
	}
	return v
}

// Below these errors, CMT holds or is rough.
const holds, rough = 0.01, 0.1

func judge(m Mode, miss float64, failing string) string {
	switch {
	case m.Bound():
		return "bound: no line"
	case m.Growing():
		return "grows: no CMT"
	case miss < holds:
		return "CMT holds"
	case miss < rough:
		return "CMT is rough"
	}
	return failing
}
