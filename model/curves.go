package model

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sort"

	"qcmt/internal/parallel"
	"qcmt/internal/sample"
	"qcmt/physics"
)

// Curves is the scene's element of S at ascending frequencies. QCMT's is Total. Where the sum
// is out of reach, only Exact, Local, CMT1 and CMT2 are given; without a basis, only Exact.
type Curves struct {
	Omega []float64
	Exact []complex128
	physics.Spectrum
	CMT1, CMT2 []complex128
	// CMT3 is the Textbook's. It is nil where Total is, and in an Overview.
	CMT3   []complex128
	Errors Errors

	resolvedError float64 // QCMT's, but for the samples at which rounding hides a narrow pole
}

// Errors holds each model's largest distance from the exact curve. If that is [physics.Truncated], QCMT's is the
// distance across the whole window, once both are [physics.Blurred].
type Errors struct{ QCMT, CMT1, CMT2, CMT3 float64 }

// Curves evaluates every model at ascending frequencies. QCMT is made to hold within the window.
func (s *Solution) Curves(ctx context.Context, omegas []float64) (*Curves, error) {
	if !s.Expansion.Usable() {
		return s.curves(ctx, omegas)
	}
	var c *Curves
	var third []complex128
	var err, fitErr error
	parallel.Do(func() { c, err = s.curves(ctx, omegas) }, func() {
		var textbook *physics.Textbook
		if textbook, fitErr = s.Textbook(ctx); textbook != nil {
			third = textbook.Spectrum(ctx, s.Scene.Element, omegas)
		}
	})
	if err = cmp.Or(err, fitErr); err != nil {
		return nil, err
	}
	c.CMT3 = third
	c.Errors.CMT3 = sample.Distance(c.CMT3, c.Exact)
	return c, ctx.Err()
}

// curves is Curves without CMT₃, whose fit needs every element of S across the window.
func (s *Solution) curves(ctx context.Context, omegas []float64) (*Curves, error) {
	if err := checkAscending(omegas); err != nil {
		return nil, err
	}
	c, e, el := &Curves{Omega: omegas}, s.Expansion, s.Scene.Element
	parallel.Do(
		func() {
			if e.Usable() {
				c.Spectrum, _ = e.Spectrum(ctx, el, omegas) // It fails only as ctx does.
			} else if e.HasWindow() {
				c.Local = e.Sum(el, omegas, e.Window())
			}
		},
		func() { c.Exact = s.Exact(ctx, omegas) },
		func() {
			if e.HasWindow() {
				c.CMT1, c.CMT2 = e.CMT(e.Window()).Spectra(ctx, el, omegas)
			}
		},
	)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	c.Errors = Errors{QCMT: sample.Distance(c.Total, c.Exact), CMT1: sample.Distance(c.CMT1, c.Exact),
		CMT2: sample.Distance(c.CMT2, c.Exact)}
	c.resolvedError = sample.DistanceBut(c.Total, c.Exact, unresolved(omegas, e.Window(), s.Scene.Tolerance))
	if body, ok := s.Body.(physics.Truncated); ok {
		s.judge(ctx, body, c)
	}
	return c, ctx.Err()
}

func checkAscending(omegas []float64) error {
	if len(omegas) == 0 || !slices.IsSorted(omegas) || !(omegas[0] >= 0) || math.IsInf(omegas[len(omegas)-1], 0) {
		return errors.New("give one or more frequencies, from 0 up, in ascending order")
	}
	return nil
}

// An Overview takes stepsPerMode even steps for each window mode, within these bounds.
const stepsPerMode, fewestSteps, mostSteps = 8, 600, 4000

// Overview returns curves that show every resonance in the window at its full depth. They are computed once.
func (s *Solution) Overview(ctx context.Context) (*Curves, error) {
	if c := s.overview.Load(); c != nil {
		return c, nil
	}
	modes := s.Modes()
	even := s.Scene.Frequencies(min(max(s.Scene.Cost().Points(fewestSteps), stepsPerMode*len(modes)), mostSteps))
	c, err := s.curves(ctx, s.Resolving(ctx, even))
	if err == nil {
		s.overview.Store(c)
	}
	return c, err
}

// Exact returns the exact curve alone. If ctx ends, the values mean nothing.
func (s *Solution) Exact(ctx context.Context, omegas []float64) []complex128 {
	return exactCurve(ctx, s.Scene, s.Body, s.Scene.Element, omegas)
}

func exactCurve(
	ctx context.Context, s Scene, body physics.Yardstick, el physics.Element, omegas []float64,
) []complex128 {
	if truncated, ok := body.(physics.Truncated); ok {
		return elementCurve(ctx, truncated, el, s.offZero(omegas), 0)
	}
	least := real(s.aboveZero(0))
	return sample.Tabulate(ctx, omegas, func(omega float64) complex128 {
		return el.Of(body.Exact(complex(max(omega, least), 0)))
	})
}

// aboveZero keeps a frequency off 0, where the formulas are 0/0, by a share of the window that rounds away.
func (s Scene) aboveZero(omega float64) complex128 {
	const share = 1e-14
	_, high := s.Range()
	return complex(max(omega, share*high), 0)
}

// unresolved marks the samples at which rounding hides a narrow pole.
func unresolved(omegas []float64, modes []*physics.Mode, tolerance float64) []bool {
	marks := make([]bool, len(omegas))
	for _, m := range modes {
		centre, reach := real(m.Omega), m.Unresolved(tolerance)
		for i := sort.SearchFloat64s(omegas, centre-reach); i < len(omegas) && omegas[i] < centre+reach; i++ {
			marks[i] = true
		}
	}
	return marks
}
