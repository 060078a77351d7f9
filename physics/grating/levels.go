package grating

import (
	"context"
	"errors"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/internal/progress"
	"qcmt/internal/sample"
	"qcmt/physics"
	"qcmt/physics/internal/roots"
)

// level is how finely the modes are found. The sum cannot be cut short, so only the level changes its accuracy.
type level struct {
	degreeTE, degreeTM int     // of the polynomials. TM needs more, since its field is singular at the ridges' corners.
	nodes              int     // the frequencies at which the basis samples the fine model
	tolerance          float64 // of the stand-ins, and the square of what the basis may leave out
}

var levels = []level{{3, 4, 4, 1e-3}, {4, 8, 6, 1e-4}, {6, 16, 9, 1e-5}, {8, 24, 14, 1e-6}, {11, 32, 22, 1e-7}}

func (l level) degree(tm bool) int {
	if tm {
		return l.degreeTM
	}
	return l.degreeTE
}

// budget bounds a level's modes, and the multiplications in one solve of its fine model.
type budget struct {
	modes int
	work  float64
}

// A level takes up to about 0.5 s, 3 s and 10 s within these.
var brief, patient, utmost = budget{280, 1e7}, budget{560, 7e7}, budget{900, math.Inf(1)}

// solveLevel returns errTooLarge for a level that is over its budget.
func (b *body) solveLevel(ctx context.Context, w window, number int, tolerance float64, most budget) (*reduced, error) {
	l := levels[number-1]
	d := b.divide(w, l)
	if d.work() > most.work {
		return nil, errTooLarge
	}
	// Each anomaly bends the response, as a resonance does.
	l.nodes += len(b.strips(w)) / 2
	return b.newMesh(d).reduce(ctx, w, l, tolerance, most.modes)
}

// ModeSet climbs until two levels agree, and returns the finer. Meanwhile it counts the poles of the first.
func (b *body) ModeSet(ctx context.Context, o physics.Options, _ *physics.ModeSet) (*physics.ModeSet, error) {
	const narrowest = 0.02 // In a narrower window the stand-ins' coefficients would lose their digits.
	asked := window{o.Low, o.High}
	if err := b.checkWindow(asked); err != nil {
		return nil, err
	}
	span := asked
	if gap := (narrowest*o.High - asked.width()) / 2; gap > 0 {
		span = window{o.Low - gap, o.High + gap}
	}
	first, err := b.solveLevel(ctx, span, 1, o.Tolerance, utmost)
	if err != nil {
		return nil, err
	}
	s := b.newSearch(span)
	if o.WindowFirst {
		set := first.newSet(s.members(first, s.identify(ctx, first)), nil)
		set.Draft = true
		return set, ctx.Err()
	}
	var last *reduced
	var set *physics.ModeSet
	var found []*mode
	var counted []complex128
	var verified bool
	parallel.Do(func() {
		if last, set, err = b.climb(ctx, first, o); err == nil {
			found = s.identify(ctx, last)
		}
	}, func() {
		known := polesOf(s.identify(ctx, first.copy()))
		counted, verified = s.count(ctx, first.mesh, known)
		counted = append(counted, known...)
	})
	if err != nil {
		return nil, err
	}
	found = s.recover(ctx, last, found, unmatched(counted, polesOf(found), span.width()/1e3))
	// Each pole that was counted must be one of those found, unless the finer model has moved it out of the search.
	if moved := span.width() / 30; verified && slices.ContainsFunc(unmatched(counted, polesOf(found), moved),
		func(pole complex128) bool { return s.wellInside(pole, moved/3) }) {
		found, verified = s.recount(ctx, last, found)
	}
	set.Modes, set.Verified = s.members(last, found), verified
	return set, ctx.Err()
}

// recount counts on a level's own fine model, unless that would take long, and adds the resonances that were missed.
func (s *search) recount(ctx context.Context, r *reduced, found []*mode) (all []*mode, verified bool) {
	if r.work() > brief.work {
		return found, false
	}
	missed, verified := s.count(ctx, r.mesh, polesOf(found))
	all = s.recover(ctx, r, found, missed)
	return all, verified && len(all) == len(found)+len(missed)
}

// unmatched returns the poles that have no partner of their own among some others, within a distance.
func unmatched(poles, others []complex128, within float64) (left []complex128) {
	for _, pole := range poles {
		if len(others) > 0 && cx.Abs(roots.Nearest(others, pole)-pole) < within {
			i := slices.Index(others, roots.Nearest(others, pole))
			others = slices.Delete(others, i, i+1)
		} else {
			left = append(left, pole)
		}
	}
	return left
}

// climb returns the first level that meets the Options, and its set, in which no resonance is identified yet.
func (b *body) climb(ctx context.Context, r *reduced, o physics.Options) (*reduced, *physics.ModeSet, error) {
	set := r.newSet(r.standIns(), nil)
	blurred := r.blurred(o)
	highest := len(levels)
	if contrast := b.cornerContrast(r.span); contrast < 0 && contrast > -3 {
		highest = 3 // The corners resonate, and no level converges.
	}
	for number := 2; number <= highest; number++ {
		progress.Count(ctx, "levels", number-1, 0)
		most := patient
		if number == 2 { // Without it there is no estimate.
			most = utmost
		} else if o.Modes == 0 && set.Estimate < 2*o.Tolerance { // The estimate is seldom so close to the error.
			most = brief
		}
		next, err := b.solveLevel(ctx, r.span, number, o.Tolerance, most)
		if errors.Is(err, errTooLarge) {
			break
		} else if err != nil {
			return nil, nil, err
		}
		finer := next.blurred(o)
		// A level errs by a third of what the one before does, or less, and so by at most half of their distance.
		estimate := sample.Distance(blurred, finer) / 2
		if number == 2 {
			if set.Estimate = 3 * estimate; o.Modes > 0 && len(set.Modes) >= o.Modes {
				break
			}
		}
		r, set, blurred = next, next.newSet(next.standIns(), set), finer
		if set.Estimate = estimate; o.Modes == 0 && estimate <= o.Tolerance || o.Modes > 0 &&
			len(set.Modes) >= o.Modes {
			break
		}
	}
	return r, set, nil
}

// blurred returns all elements of S across the window, smoothed to a hundredth of it. It takes the second form of the
// sum, ∓1 + Σ Res/(ω − ω_m), which needs no overlaps.
func (r *reduced) blurred(o physics.Options) (values []complex128) {
	omegas, height := physics.Blurred(o.Low, o.High)
	for _, x := range omegas {
		var s [2][2]complex128
		for _, m := range r.modes {
			response := cx.I(cx.Inv(complex(x, height) - m.omega))
			for out := range 2 {
				k := response * m.couplings[right][out]
				s[out][0], s[out][1] = s[out][0]+k*m.couplings[left][0], s[out][1]+k*m.couplings[left][1]
			}
		}
		values = append(values, s[0][0], s[0][1], s[1][0], s[1][1])
	}
	return values
}

// standIns returns the members of a level whose resonances nobody needs.
func (r *reduced) standIns() []physics.SetMode { return new(search).members(r, nil) }

// copy returns the level with modes of its own, which can be identified apart.
func (r *reduced) copy() *reduced {
	c := *r
	c.modes = nil
	for _, m := range r.modes {
		c.modes = append(c.modes, &mode{level: r, omega: m.omega, vectors: m.vectors})
	}
	return &c
}

// newSet leaves the Estimate at 1, since a level is judged only by the next.
func (r *reduced) newSet(members []physics.SetMode, coarser *physics.ModeSet) *physics.ModeSet {
	set := &physics.ModeSet{Modes: members, Drive: r.drive, Level: 1, Coarser: coarser, Estimate: 1,
		Lossless: len(r.Orders()) == r.channels && lossless(r.sides[1].Material)}
	if coarser != nil {
		set.Level += coarser.Level
	}
	for _, m := range r.materials {
		set.Gathering, set.Lossless = append(set.Gathering, m.Poles()...), set.Lossless && lossless(m)
	}
	return set
}
