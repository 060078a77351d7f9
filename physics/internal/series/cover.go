package series

import (
	"context"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/layered"
)

// Covers is how many layers at each end of a planar body belong to the background, and so need no modes.
type Covers struct{ Front, Back int }

// chooseCovers keeps, as the core, the layer with the most standing waves and those around it that need a cut-off not
// much higher. It reports whether a layer that matters is beyond the reach of any sum over the whole body.
func chooseCovers(t *terms) (c Covers, needed bool) {
	const muchHigher, opaque = 4, 20 // the second is in nepers
	spans := t.finders[0].Spans
	differs := func(f *layered.Finder) bool { return f.Radial || len(f.Spans) != len(spans) }
	if !t.Coverable || len(spans) < 2 || slices.ContainsFunc(t.finders, differs) {
		return c, false
	}
	main, most := -1, 0.0
	demands, blocks := make([]float64, len(spans)), make([]bool, len(spans))
	for j := range spans {
		s := &spans[j]
		demands[j] = demand(t, j)
		index := cx.Sqrt(s.Material.At(complex(t.High, 0)))
		blocks[j] = math.Abs(imag(index))*t.High*s.Thickness > opaque
		if waves := s.Thickness * math.Sqrt(cx.Abs(s.Material.Epsilon)); waves > most && !blocks[j] {
			main, most = j, waves
		}
	}
	if main < 0 {
		return c, false
	}
	window := clearance * t.High / mild.flat
	fits := func(j int) bool { return !blocks[j] && demands[j] <= muchHigher*max(demands[main], window) }
	first, last := main, main
	for first > 0 && fits(first-1) {
		first--
	}
	for last+1 < len(spans) && fits(last+1) {
		last++
	}
	c = Covers{first, len(spans) - 1 - last}
	return c, c != Covers{} && max(slices.Max(demands), window) > t.limit
}

// demand is the least cut-off that a layer needs: past its material's features, and with waves across it if it matters.
func demand(t *terms, j int) (cutoff float64) {
	f := t.finders[0]
	span := &f.Spans[j]
	if secondBorn(t, f.Spans, j) > t.Tolerance || faceError(t, &f.Shape, j) > t.Tolerance {
		cutoff = resolving(span)
	}
	return max(cutoff, layered.PastFeature*f.FurthestFeature(j))
}

// solveCovered sums the modes of the core alone. The window's modes are still those of the whole body.
// It returns nil if the core has no sum either.
func solveCovered(ctx context.Context, p Problem, whole *Solution) *Solution {
	p.covers, p.Coverable, p.Warm = whole.possible, false, nil
	s := solveChanged(ctx, p)
	if s.Unreachable || ctx.Err() != nil {
		return nil
	}
	s.Whole, s.Covers, s.WindowVerified, s.Crowded = whole, p.covers, whole.WindowVerified, whole.Crowded
	return s
}
