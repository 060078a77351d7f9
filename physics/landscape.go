package physics

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/roots"
)

// landscape is what a family's Shape tells of its poles before any is found.
type landscape struct {
	Shape
	roots.Function
	transit complex128     // Σ n(∞)·d: far out, the poles lie π/transit apart
	spacing float64        // the same, for the search's step lengths
	density float64        // poles for each unit of cut-off
	scales  []float64      // max(1, |n(∞)|) of each span
	poles   [][]complex128 // of each span's ε
	kinds   []kind
	// boosts, if not nil, divides the ranks in the crowd at each Singular point, so that more of it is kept.
	boosts []float64
	// nearest is how near to a Singular point, relatively, its crowd is followed.
	nearest float64
	strays  []complex128 // the poles that no guess led to
}

// kind is a span, and how many have its material and thickness. A mirror has only two kinds.
type kind struct {
	*Span
	scale, count float64
}

func (l *landscape) addKind(span *Span, scale float64) {
	i := slices.IndexFunc(l.kinds, func(k kind) bool {
		return k.Thickness == span.Thickness && k.Material.Epsilon == span.Material.Epsilon &&
			slices.Equal(k.Material.Oscillators, span.Material.Oscillators)
	})
	if i < 0 {
		i, l.kinds = len(l.kinds), append(l.kinds, kind{Span: span, scale: scale})
	}
	l.kinds[i].count++
}

// The members of a crowd within a relative distance h of its pole add about crowdWeight·h to S. Twins among
// them lie closer than doubles resolve, so a crowd is followed no further than the tolerance needs.
const (
	crowdWeight       = 10
	crowdShare        = 0.1 / crowdWeight // of the tolerance
	nearestResolvable = 1e-10
)

// leastIndex keeps the search's steps short in a layer whose index is nearly 0.
const leastIndex = 0.25

func newLandscape(family Family, tolerance float64) *landscape {
	l := &landscape{Shape: family.Shape(), nearest: max(crowdShare*min(tolerance, DefaultTolerance), nearestResolvable)}
	l.Function = roots.Function{Log: family.LogDenominator, Spacing: l.spacingAt, Mirror: l.Shape.Mirror}
	path := 0.0
	for j, span := range l.Spans {
		index, poles := cx.Sqrt(span.Material.Epsilon), span.Material.Poles()
		scale := max(1, cx.Abs(index))
		l.scales, l.poles = append(l.scales, scale), append(l.poles, poles)
		l.addKind(&l.Spans[j], scale)
		l.transit += cx.Scale(span.Thickness, index)
		path += span.Thickness * max(cx.Abs(index), leastIndex)
		l.density += span.Thickness * (2*cx.Abs(index) + float64(len(poles))*scale) / math.Pi
		for _, pole := range poles {
			if !slices.Contains(l.Singular, pole) {
				l.Singular = append(l.Singular, pole)
			}
		}
	}
	l.spacing = math.Pi / path
	return l
}

// countInStrip is about how many poles have Re ω between low and high, if the crowds end at the cut-off.
func (l *landscape) countInStrip(low, high, cutoff float64) float64 {
	count := 0.0
	for j, span := range l.Spans {
		reach := (high - low) * math.Sqrt(cx.Abs(span.Material.Epsilon))
		for _, pole := range l.poles[j] {
			if real(pole) >= low && real(pole) <= high {
				reach += cutoff * l.scales[j]
			}
		}
		count += reach * span.Thickness / math.Pi
	}
	return count
}

// rank orders modes by how fast they vary in space: max(|ω|, |n_j(ω)ω|/max(1, |n_j(∞)|)).
func (l *landscape) rank(omega complex128) float64 {
	factor := 1.0
	for _, span := range l.kinds {
		if span.Material.Dispersive() {
			factor = max(factor, math.Sqrt(cx.Abs(span.Material.At(omega)))/span.scale)
		}
	}
	return max(1, factor/l.boostAt(omega)) * cx.Abs(omega)
}

func (l *landscape) boostAt(omega complex128) float64 {
	boost, nearest := 1.0, math.Inf(1)
	for i := range l.boosts {
		if d := cx.Abs2(omega - l.Singular[i]); d < nearest {
			boost, nearest = l.boosts[i], d
		}
	}
	return boost
}

// spacingAt is the distance between poles near ω.
func (l *landscape) spacingAt(omega complex128) float64 {
	return min(l.spacingOfWaves(omega), l.spacingOfCut(omega))
}

// spacingOfCut is the distance to the second nearest pole of the Cut, which may crowd at a branch point.
func (l *landscape) spacingOfCut(omega complex128) float64 {
	first, second := math.Inf(1), math.Inf(1)
	for _, pole := range l.Cut {
		d := cx.Abs2(omega - pole)
		first, second = min(first, d), min(second, max(first, d))
	}
	return math.Sqrt(second)
}

// spacingOfWaves is π/Σ|dk/dω|d.
func (l *landscape) spacingOfWaves(omega complex128) float64 {
	if len(l.Singular) == 0 {
		return l.spacing
	}
	delay := 0.0
	for _, span := range l.kinds {
		eps := span.Material.At(omega)
		k := cx.Abs(omega) * math.Sqrt(cx.Abs(eps))
		slopeOfK2 := cx.Abs(omega * (2*eps + omega*span.Material.Slope(omega)))
		delay += span.count * span.Thickness * slopeOfK2 / (2 * max(k, 1/span.Thickness))
	}
	if !(delay > 0) {
		return min(l.spacing, l.Clearance(omega))
	}
	return min(l.spacing, math.Pi/delay, l.Clearance(omega))
}

// features returns the poles and zeros of the materials' ε, and the poles of the Cut.
func (l *landscape) features() []complex128 {
	points := slices.Concat(l.Singular, l.Cut)
	for j, span := range l.Spans {
		same := func(other Span) bool { return other.Material.Matches(span.Material) }
		if span.Material.Dispersive() && !slices.ContainsFunc(l.Spans[:j], same) {
			points = append(points, span.Material.Zeros()...)
		}
	}
	return points
}

// holes returns disjoint squares about the materials' poles, so small that no
// mode inside them ranks below the cut-off.
func (l *landscape) holes(cutoff float64, features []complex128) []roots.Box {
	var holes []roots.Box
	for _, pole := range l.Singular {
		least := l.nearest * cx.Abs(pole)
		if slices.ContainsFunc(holes, func(h roots.Box) bool { return h.Contains(pole) }) {
			continue
		}
		half := cx.Abs(pole) / 4
		for _, other := range features {
			if gap := cx.Abs(other - pole); gap > least/2 {
				half = min(half, gap/4)
			}
		}
		beyond := func(h float64) bool {
			return l.rank(pole+complex(h, h)) > cutoff && l.rank(pole+complex(h, -h)) > cutoff &&
				l.rank(pole-complex(h, h)) > cutoff && l.rank(pole-complex(h, -h)) > cutoff
		}
		for half > least && !beyond(half) {
			const shrink = 0.8
			half *= shrink
		}
		holes = append(holes, roots.Square(pole, max(half, least)))
	}
	return holes
}
