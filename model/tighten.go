package model

import (
	"context"
	"math"
	"slices"
	"time"

	"qcmt/model/internal/measured"
)

// tighten gives a scene closer fits to its tables, where the usual ones would change its powers or efficiencies by
// more than half of what is a warning. The choice depends on the scene alone, and on no earlier one.
func (s *Scene) tighten(ctx context.Context) error {
	const good, probeCount = 0.5, 96
	tables := slices.DeleteFunc(s.fittedMaterials(), func(f fitted) bool { return f.table == nil })
	if len(tables) == 0 || s.check(ctx) != nil { // A fault is reported by the check that follows.
		return nil
	}
	measuring := ctx
	if s.isQuickToProbe() {
		measuring = context.WithoutCancel(ctx)
	}
	g := s.sharesGauge()
	omegas := s.probes(measuring, g, tables, s.surveyed(tables), s.Cost().Points(probeCount))
	if s.effectOf(measuring, g, tables, omegas).share <= good {
		return measuring.Err()
	}
	for _, f := range tables {
		judge := s.judgeOfFits(measuring, g, f, omegas)
		usual, goal := judge(f.fit), good/float64(len(tables))
		if usual <= goal {
			continue
		}
		closer, err := f.table.Closer(ctx, f.fit)
		if err != nil {
			return named(f.name, err)
		}
		*s = s.withFit(f, shortestGood(f.fit, usual, closer, goal, judge))
	}
	return measuring.Err()
}

// isQuickToProbe reports whether measuring an effect is too little work to be sent to the background.
func (s *Scene) isQuickToProbe() bool {
	const quick = 10 * time.Microsecond
	orders := 1.0
	if _, high := s.Range(); s.Geometry.HasMultipoles() {
		orders += sizeParameter(*s, high)
	}
	return float64(s.Cost().Exact)*orders <= float64(quick)
}

// judgeOfFits returns a function that gives the effect that a fit to a table would have, as a share of the limit.
func (s Scene) judgeOfFits(ctx context.Context, g gauge, f fitted, omegas []float64) func(*measured.Fit) float64 {
	truth := s.readDeparted(ctx, g, departures([]fitted{f})[0][0], omegas)
	return func(fit *measured.Fit) float64 {
		own, err := g.read(ctx, s.withFit(f, fit), omegas)
		if err != nil {
			return math.Inf(1)
		}
		var e effect
		for i, omega := range omegas {
			e.include(g, omega, g.change(own.at(i), truth[i]))
		}
		return e.share
	}
}

// shortestGood returns the first fit that meets the goal. Failing that it returns the best, where a longer fit, which
// adds modes in every layer, must be clearly better.
func shortestGood(
	best *measured.Fit, least float64, closer []*measured.Fit, goal float64, judge func(*measured.Fit) float64,
) *measured.Fit {
	const clearly = 1.3
	for _, fit := range closer {
		share := judge(fit)
		if share <= goal {
			return fit
		}
		if clearly*share < least {
			best, least = fit, share
		}
	}
	return best
}

// withFit returns the scene with another fit to one of its materials.
func (s Scene) withFit(f fitted, fit *measured.Fit) Scene {
	other, layers := s.madeOf(f)
	for _, l := range layers[f.fit] {
		l.take(fit)
	}
	return *other
}
