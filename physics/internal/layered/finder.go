package layered

import (
	"context"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/roots"
)

// Finder gathers one family's poles, up to a cut-off that may grow.
type Finder struct {
	*Survey
	search   *roots.Search
	features []complex128
	seeded   float64 // the cut-off up to which guesses have been tried
}

// NewFinder starts a search, which calls found, if that is not nil, for each new pole.
func NewFinder(ctx context.Context, s *Survey, found func()) *Finder {
	f := &Finder{Survey: s, search: roots.NewSearch(ctx, s.Function, s.spacing), features: s.features()}
	f.search.OnFound = found
	return f
}

// StopAtTwins makes a count fail as soon as it meets poles that it cannot part.
func (f *Finder) StopAtTwins() { f.search.StopAtTwins = true }

func (f *Finder) allow(cutoff float64) { f.allowFor(f.countBelow(cutoff)) }

// allowFor sets the budget for about so many poles, besides the arc and the Cut.
func (f *Finder) allowFor(poles float64) {
	const evaluationsPerPole, forContours = 400, 40_000
	f.search.Allow(int(evaluationsPerPole*(poles+f.arc()+float64(len(f.Cut)))) + forContours)
}

// StartFrom tries the poles of a slightly different body. Away from the
// materials' poles they scale as 1/Transit.
func (f *Finder) StartFrom(poles []complex128, before *Survey, cutoff float64) {
	const mostStretch, pastCutoff = 0.2, 1.02
	stretch := before.Transit / f.Transit
	if len(f.Spans) < 2 || len(f.Singular) > 0 || len(before.Spans) != len(f.Spans) ||
		!(cx.Abs(stretch-1) < mostStretch) {
		// The asymptotic guesses are better, but for the poles that they miss.
		f.search.Hints = slices.Clone(before.strays)
		return
	}
	f.allow(cutoff)
	for _, pole := range poles {
		if guess := pole * stretch; cx.Abs(guess) < pastCutoff*cutoff && (!f.Shape.Mirror || real(pole) >= 0) {
			f.search.Try(guess)
			f.seeded = max(f.seeded, cx.Abs(guess))
		}
	}
}

// UpTo returns every pole that ranks below the cut-off, and whether the
// argument principle confirms their number.
func (f *Finder) UpTo(cutoff float64) (poles []complex128, verified bool) {
	f.allow(cutoff)
	holes := f.holes(cutoff, f.features)
	region := enclosing(overshoot*cutoff, holes)
	holes = slices.DeleteFunc(holes, func(h roots.Box) bool { return !region.Contains(h.Min) })
	if reach := real(region.Max); reach > f.seeded {
		f.seedCut()
		f.seedRows(f.seeded, reach)
		f.seedCrowds(region, f.seeded, reach)
		f.seeded = reach
	}
	poles, verified = f.search.Complete(region, holes)
	f.strays = f.search.Strays
	return poles, verified
}

// RowsUpTo is UpTo for the poles outside a square that holds every crowd.
func (f *Finder) RowsUpTo(inner, cutoff float64) (poles []complex128, verified bool) {
	f.allow(cutoff)
	f.seedRows(inner, overshoot*cutoff)
	return f.search.Complete(roots.Square(0, overshoot*cutoff), []roots.Box{roots.Square(0, inner)})
}

// overshoot takes a contour a little beyond its aim, by a factor that round sizes and indices put no pole on.
const overshoot = 1.0137

// enclosing returns a square about 0, at least this large, whose sides miss the holes.
func enclosing(half float64, holes []roots.Box) roots.Box {
	const margin = 0.01
	for {
		inner, outer := roots.Square(0, (1-margin)*half), roots.Square(0, (1+margin)*half)
		if !slices.ContainsFunc(holes, crossing(inner, outer)) {
			return roots.Square(0, half)
		}
		half *= 1 + 3*margin
	}
}

// crossing tests whether a hole reaches into the band between two boxes.
func crossing(inner, outer roots.Box) func(roots.Box) bool {
	return func(h roots.Box) bool { return outer.Meets(h) && (!inner.Contains(h.Min) || !inner.Contains(h.Max)) }
}

// InStrip returns the poles in a box about a stretch of the real axis, with the
// members of its crowds that rank below the cut-off, and whether their number is confirmed.
func (f *Finder) InStrip(low, high, depth, cutoff float64) (poles []complex128, verified bool) {
	const ofSpacing, ofTop = 0.37, 0.013 // uneven, so that no side falls on a pole
	margin := min(ofSpacing*f.spacing, ofTop*high)
	region, holes := stripWithHoles(low, high, margin, overshoot*depth, f.holes(cutoff, f.features))
	f.allowFor(f.CountInStrip(low, high, cutoff))
	// A row that loss has tilted crosses the strip further out.
	tilt := cx.Abs(f.Transit) / max(math.Abs(real(f.Transit)), 1e-300)
	if from := max(real(region.Min), 0) * tilt; from < cutoff {
		f.seedRows(from, min(real(region.Max)*tilt, cutoff))
	}
	f.seedCrowds(region, 0, cutoff)
	f.seedCut()
	return f.search.Complete(region, holes)
}

// stripWithHoles returns a box with a margin about a stretch of the real axis, and the holes in it. If it can, it
// keeps off the imaginary axis, along which a conductor's crowd lies.
func stripWithHoles(low, high, margin, depth float64, holes []roots.Box) (roots.Box, []roots.Box) {
	const ofBottom, nearAxis, ofHole = 0.11, 1e-6, 0.01
	left := low - margin
	if low > nearAxis*high {
		left = max(left, (1-ofBottom)*low)
		holes = slices.DeleteFunc(holes, func(h roots.Box) bool {
			return real(h.Min) == -real(h.Max) && left > ofHole*real(h.Max)
		})
	}
	region := widened(roots.Box{Min: complex(left, -depth), Max: complex(high+margin, depth)}, holes)
	return region, slices.DeleteFunc(holes, func(h roots.Box) bool { return !region.Contains(h.Min) })
}

// widened returns a box that takes in any hole that its sides would come near.
func widened(b roots.Box, holes []roots.Box) roots.Box {
	const margin = 0.004
	for {
		slack := margin * (b.Max - b.Min)
		inner, outer := roots.Box{Min: b.Min + slack, Max: b.Max - slack},
			roots.Box{Min: b.Min - slack, Max: b.Max + slack}
		i := slices.IndexFunc(holes, crossing(inner, outer))
		if i < 0 {
			return b
		}
		reach := holes[i].Max - holes[i].Min + 3*slack
		b = b.Union(roots.Box{Min: holes[i].Min - reach, Max: holes[i].Max + reach})
	}
}
