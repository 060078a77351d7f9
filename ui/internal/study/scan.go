package study

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/model"
)

// Scan measures every model along a KnobRange, one value at a time.
type Scan struct {
	KnobRange
	// Omega is the frequency of the readings, or 0 for none.
	Omega float64
	// WithEfficiencies has it read those, in place of the Errors. ExactOnly then leaves out every model.
	WithEfficiencies, ExactOnly bool
	// FitOnShown gives the fits' effect on what is shown of each value, if that is more than its Reading.
	FitOnShown func(context.Context, *model.Solution) []model.Notice
	// Readings holds the values reached so far.
	Readings []Reading

	latest *model.Solution
}

// Reading is the response at one value. What does not exist there is NaN.
type Reading struct {
	Value float64
	// S is at the Scan's frequency, by display.Model.
	S [display.CMT3 + 1]complex128
	// Errors are the largest in the window.
	Errors model.Errors
	// Exact and QCMT are the efficiencies.
	Exact, QCMT [3]float64
}

// Reached returns how many of the values are done.
func (c *Scan) Reached() int { return len(c.Readings) }

// Done reports whether every value has been reached.
func (c *Scan) Done() bool { return len(c.Readings) == len(c.Values) }

// Advance solves at the next value. After an error the scan is where it was.
func (c *Scan) Advance(ctx context.Context) error {
	none, nan := cmplx.NaN(), math.NaN()
	r := Reading{
		c.Values[len(c.Readings)], [...]complex128{none, none, none, none, none},
		model.Errors{QCMT: nan, CMT1: nan, CMT2: nan, CMT3: nan},
		[3]float64{nan, nan, nan}, [3]float64{nan, nan, nan},
	}
	if s, exists := c.at(r.Value); exists {
		notices, err := c.read(ctx, s, &r)
		if err != nil {
			return err
		}
		if c.FitOnShown != nil {
			notices = append(WithoutFit(notices), c.FitOnShown(ctx, c.latest)...)
		}
		c.noteFit(r.Value, notices)
		for _, n := range Warnings(WithoutFit(notices)) {
			if !slices.Contains(c.Scene.Notices(), n) { // Those hold for every value, and are told once.
				c.note(r.Value, n.Text)
				break
			}
		}
	}
	c.Readings = append(c.Readings, r)
	return nil
}

func (c *Scan) read(ctx context.Context, s model.Scene, r *Reading) ([]model.Notice, error) {
	if c.ExactOnly {
		return c.readExact(ctx, s, r)
	}
	solution, err := model.Solver{Warm: c.latest}.Solve(ctx, s)
	if err != nil {
		return nil, err
	}
	c.latest = solution
	var curves []*model.Curves
	if c.Omega != 0 {
		at, err := solution.Curves(ctx, []float64{c.Omega})
		if err != nil {
			return nil, err
		}
		for i, values := range [][]complex128{at.Exact, at.Total, at.CMT1, at.CMT2, at.CMT3} {
			copy(r.S[i:], values)
		}
		curves = append(curves, at)
	}
	if !c.WithEfficiencies {
		if err := r.takeErrors(ctx, solution); err != nil {
			return nil, err
		}
		return solution.Notices(ctx, curves...)
	}
	q, err := s.Efficiencies(ctx, curves[0].Omega)
	if err != nil {
		return nil, err
	}
	r.takeEfficiencies(q)
	return append(solution.NoticesAt(curves[0]), q.Notices...), nil
}

func (c *Scan) readExact(ctx context.Context, s model.Scene, r *Reading) ([]model.Notice, error) {
	q, err := s.ExactEfficiencies(ctx, []float64{c.Omega})
	if err != nil {
		return nil, err
	}
	body, err := s.Scatterer()
	if err != nil {
		return nil, err
	}
	copy(r.S[display.Exact:], (&model.Solution{Scene: s, Body: body}).Exact(ctx, q.Omega))
	r.takeEfficiencies(q)
	return q.Notices, ctx.Err()
}

func (r *Reading) takeEfficiencies(q *model.Efficiencies) {
	for k := range r.Exact {
		copy(r.Exact[k:], q.Exact[k])
		copy(r.QCMT[k:], q.QCMT[k])
	}
}

func (r *Reading) takeErrors(ctx context.Context, solution *model.Solution) error {
	curves, err := solution.Overview(ctx)
	if err != nil {
		return err
	}
	if curves.Total != nil {
		r.Errors.QCMT = curves.Errors.QCMT
	}
	if textbook, err := solution.Textbook(ctx); err == nil {
		r.Errors.CMT3 = sample.Distance(textbook.Spectrum(ctx, solution.Scene.Element, curves.Omega), curves.Exact)
	}
	if curves.CMT1 != nil {
		r.Errors.CMT1, r.Errors.CMT2 = curves.Errors.CMT1, curves.Errors.CMT2
	}
	return nil
}
