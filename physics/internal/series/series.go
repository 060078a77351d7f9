// Package series decides where to cut off a layered body's endless series of modes, and estimates the error.
// It judges from the series' own tail, and never sees the exact solution. docs/solver.md describes the method.
package series

import (
	"context"
	"math"

	"qcmt/physics/internal/layered"
	"qcmt/physics/internal/meromorphic"
)

// The most modes that a sum keeps, and that a window may hold without a sum.
const (
	MaxModes       = 20_000
	MaxWindowModes = MaxModes / 4
)

// Body gives the terms of the series.
type Body interface {
	// Surveys describes the families that have poles.
	Surveys(tolerance float64) []*layered.Survey
	// Probe adds a frequency to those at which each Mode is read.
	Probe(omega float64) Probe
	// Mode normalises the mode at a pole. If readings is not empty, it fills in what the mode
	// adds to S at each probe, row by row. It is safe for concurrent use.
	Mode(pole Pole, readings []complex128) Mode
}

// Pole is a root of one family's denominator.
type Pole struct {
	Omega  complex128
	Family int
}

// Mode is what the choice of a cut-off needs to know of a mode.
type Mode interface {
	Q() float64
	Peak() float64
	// NearPeak is Peak without the mode's growth into an absorbing substrate.
	NearPeak() float64
	// Fraction is the mode's term in the first element of S.
	Fraction() meromorphic.Fraction
	// Cancels reports whether another mode's residue is nearly opposite.
	Cancels(other Mode) bool
	Continuum() bool
	// Shift is the most that the misfit of a stand-in moves the pole.
	Shift() float64
}

// Problem is a body, and what is asked of its sum.
type Problem struct {
	// Body returns the body with a resonance at binding in each undamped Drude term, and with its parts changed
	// by a relative detuning, and with covers. Any may be zero.
	Body func(binding, detuning float64, covers Covers) Body
	// These say that the body needs, or allows, such a change.
	Bindable, Detunable, Coverable bool
	Channels                       int
	Enters                         func(channel int) bool
	Lossless                       bool
	// Lead, if not zero, asks for Ringing. It is how long before t = 0 the first echo comes.
	Lead float64

	// These are as in physics.Options.
	Low, High, Tolerance, Relative float64
	Modes                          int
	WindowFirst, WindowOnly        bool
	// Warm is the Solution of a similar problem, which needs no terms, and WarmPoles gives its poles.
	Warm      *Solution
	WarmPoles func(family int) []complex128

	covers Covers
}

// Solution is a series that has been cut off. Its flags and its Estimate are those of physics.Expansion.
type Solution struct {
	Body              Body // as it was changed
	Binding, Detuning float64
	Covers            Covers
	// Whole, if there are Covers, has the window's modes in place of this Solution.
	Whole   *Solution
	Surveys []*layered.Survey
	// Kept is the terms up to the Cutoff, by rank. Unkept is the window's other modes.
	Kept, Unkept []Term
	Cutoff       float64
	Taper        *Taper // nil for the plain sum
	Estimate     float64
	Obstacle     Obstacle // the largest part of the Estimate
	// Interpolation may err by Precision in S, and by RelativePrecision of what is scattered.
	Precision, RelativePrecision float64
	Probed                       map[float64]complex128 // the first element of S at each probe, if Relative is set
	Ringing                      []meromorphic.Fraction // the paper's resonant part, if it was asked for and settles

	Verified, WindowVerified, Converged, Unreachable, Deferred, Crowded bool

	merged      bool   // two poles are so close that rounding spoils their sum
	possible    Covers // those that might help
	needsCovers bool   // so much that no sum was tried without them
}

// Obstacle is physics.Obstacle.
type Obstacle int

// The obstacles.
const (
	Tail Obstacle = iota
	ModeLimit
	ThinLayer
	Misfit
	MergedPoles
	Undamped
	Rounding
)

// Solve cuts off the series of the whole body or, if that falls short and a core's does better, of the core.
// If ctx ends, the Solution means nothing.
func Solve(ctx context.Context, p Problem) *Solution {
	const poor = 0.01
	whole := solveChanged(ctx, p)
	if !whole.needsCovers && (whole.Converged || whole.Deferred || p.Modes > 0) || whole.possible == (Covers{}) {
		return whole
	}
	core := solveCovered(ctx, p, whole)
	if whole.needsCovers && (core == nil || p.Modes == 0 && core.Estimate > poor) {
		p.Coverable = false
		whole = solveChanged(ctx, p)
	}
	if core == nil || len(whole.Kept) > 0 && whole.Estimate <= core.Estimate && (whole.Verified || !core.Verified) {
		return whole
	}
	return core
}

// solveChanged cuts off one series. One attempt nearly always serves, and there are two reasons for another: poles too
// close
// to count, which a detuned body parts, and a binding that moves a sharp mode too far.
func solveChanged(ctx context.Context, p Problem) *Solution {
	var loose *Solution // with the first binding, while a tighter one is tried
	for c := p.firstChange(); ; {
		s := attempt(ctx, &p, c)
		if ctx.Err() != nil {
			return s
		}
		if c.trial && (!s.Verified || !s.WindowVerified || s.merged) {
			c = c.detunedFurther(s.merged)
			continue
		}
		miss := c.binding * s.sharpness()
		if miss > s.Estimate {
			s.Obstacle = Undamped
		}
		s.Estimate += miss
		s.Converged = s.Converged && s.Estimate <= p.Tolerance
		switch {
		case loose != nil && (!s.Verified || s.Estimate > loose.Estimate):
			return loose
		case loose == nil && miss > c.binding && s.Estimate > p.Tolerance && s.Estimate-miss <= p.Tolerance:
			loose, c = s, change{binding: max(c.binding*c.binding/miss, leastBinding), trial: p.Detunable}
		default:
			return s
		}
	}
}

// attempt cuts off the series of one changed body.
func attempt(ctx context.Context, p *Problem, c change) *Solution {
	s := &Solution{Binding: p.Low * math.Sqrt(c.binding), Detuning: c.detuning, WindowVerified: true,
		Precision: InterpolationShare * p.Tolerance, RelativePrecision: 1}
	s.Body = p.Body(s.Binding, s.Detuning, p.covers)
	t := newTerms(ctx, p, s.Body, c)
	var needsCovers bool
	s.possible, needsCovers = chooseCovers(t)
	switch {
	case needsCovers && (p.WindowFirst || p.WindowOnly):
		s.Deferred = true
	case needsCovers:
		s.Deferred, s.needsCovers = true, true
	case p.Modes == 0 && !mild.spares(p.High, t.limit):
		s.Unreachable = true
	case p.WindowOnly && !crowdInWindow(t), (p.WindowFirst || p.WindowOnly) && effort(t) > longSum:
		s.Deferred = true
	case p.Modes > 0:
		s.keepCount(t)
	default:
		s.keepUntilConverged(t)
	}
	s.Verified, s.merged, s.Converged = t.verified, t.merged, s.Converged && t.verified
	if t.stopped() {
		return s
	}
	if p.covers == (Covers{}) {
		s.findWindow(t)
	}
	if s.Unreachable || s.Deferred {
		s.Verified = s.WindowVerified
	} else if p.Lead != 0 {
		s.Ringing = ringing(t)
	}
	for _, f := range t.finders {
		s.Surveys = append(s.Surveys, f.Survey)
	}
	return s
}

// longSum is the product of modes and layers from which a sum takes a noticeable time.
const longSum = 20_000

// effort is the least product of modes and layers that the sum will need.
func effort(t *terms) float64 {
	modes, layers := float64(t.Modes), 0
	if modes == 0 {
		modes = t.finders.Density()*max(onset(t), clearance*t.High/mild.flat) + t.finders.Arc()
		if t.dispersive() {
			const pastOnset = 3 // The tail of a dispersive body runs on to several times its onset.
			modes *= pastOnset
		}
	}
	for _, f := range t.finders {
		layers = max(layers, len(f.Spans))
	}
	const overhead, ordersPerLayer = 2, 20 // A radial wave costs about as much for so many orders as a layer does.
	return modes * (float64(layers) + overhead + t.finders.Arc()/ordersPerLayer)
}
