package layered

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/roots"
)

// Survey is what a family's Shape tells of its poles before any is found.
type Survey struct {
	Shape
	roots.Function
	Family  int            // which of the body's
	Transit complex128     // Σ n(∞)·d: far out, the poles lie π/Transit apart
	Nearest float64        // how near to a pole of ε, relatively, its crowd is followed
	spacing float64        // π/|Transit|, or less, for the search's step lengths
	density float64        // poles for each unit of cut-off
	scales  []float64      // max(1, |n(∞)|) of each span
	poles   [][]complex128 // of each span's ε
	zeros   [][]complex128 // likewise, once the features are known
	kinds   []kind
	boosts  []float64    // if not nil, they divide the ranks in the crowd at each pole of ε, to keep more of it
	strays  []complex128 // the poles that no guess led to
}

// kind is a span, and how many have its material and thickness. A mirror has only two kinds.
type kind struct {
	*Span
	scale, count float64
}

func (s *Survey) addKind(span *Span, scale float64) {
	i := slices.IndexFunc(s.kinds, func(k kind) bool {
		return k.alike(span) && k.Material.Epsilon == span.Material.Epsilon &&
			slices.Equal(k.Material.Oscillators, span.Material.Oscillators)
	})
	if i < 0 {
		i, s.kinds = len(s.kinds), append(s.kinds, kind{Span: span, scale: scale})
	}
	s.kinds[i].count++
}

// CrowdWeight times h is about what the members of a crowd within a relative distance h of its pole add to S. Twins
// among them lie closer than doubles resolve, so a crowd is followed no further than the tolerance needs.
const CrowdWeight = 10

// NewSurvey takes the logarithm of a family's denominator, and the error in S that a sum over its poles aims for.
func NewSurvey(shape Shape, log func(omega complex128) complex128, tolerance float64) *Survey {
	const share, loosest, nearestResolvable = 0.1 / CrowdWeight, 1e-4, 1e-10
	s := &Survey{Shape: shape, Nearest: max(share*min(tolerance, loosest), nearestResolvable)}
	s.Function = roots.Function{Log: log, Spacing: s.spacingAt, Mirror: shape.Mirror}
	const leastIndex = 0.25 // keeps the search's steps short in a layer whose index is nearly 0
	path := 0.0
	for j, span := range s.Spans {
		index, poles := cx.Sqrt(span.Material.Epsilon), span.Material.Poles()
		scale := max(1, cx.Abs(index))
		s.scales, s.poles = append(s.scales, scale), append(s.poles, poles)
		s.addKind(&s.Spans[j], scale)
		s.Transit += cx.Scale(span.Thickness, index)
		path += span.Thickness * max(cx.Abs(index), leastIndex)
		s.density += span.Thickness * (2*cx.Abs(index) + float64(len(poles))*scale) / math.Pi
		for _, pole := range poles {
			if !slices.Contains(s.Singular, pole) {
				s.Singular = append(s.Singular, pole)
			}
		}
	}
	s.spacing = math.Pi / path
	return s
}

// CountInStrip is about how many poles have Re ω between low and high, if the crowds end at the cut-off.
func (s *Survey) CountInStrip(low, high, cutoff float64) float64 {
	count := 0.0
	for j, span := range s.Spans {
		reach := (high - low) * math.Sqrt(cx.Abs(span.Material.Epsilon))
		for _, pole := range s.poles[j] {
			if real(pole) >= low && real(pole) <= high {
				reach += cutoff * s.scales[j]
			}
		}
		count += reach * span.Thickness / math.Pi
	}
	return count
}

// Rank orders modes by how fast they vary in space: max(|ω|, |n_j(ω)ω|/max(1, |n_j(∞)|)).
func (s *Survey) Rank(omega complex128) float64 {
	factor := 1.0
	for _, span := range s.kinds {
		if span.Material.Dispersive() {
			factor = max(factor, math.Sqrt(cx.Abs(span.Material.At(omega)))/span.scale)
		}
	}
	return max(1, factor/s.boostAt(omega)) * cx.Abs(omega)
}

func (s *Survey) boostAt(omega complex128) float64 {
	boost, nearest := 1.0, math.Inf(1)
	for i := range s.boosts {
		if d := cx.Abs2(omega - s.Singular[i]); d < nearest {
			boost, nearest = s.boosts[i], d
		}
	}
	return boost
}

// spacingAt is the distance between poles near ω. Those of the Cut may gather at a branch point.
func (s *Survey) spacingAt(omega complex128) float64 {
	return min(s.spacingOfWaves(omega), roots.Spacing(s.Cut, omega))
}

// spacingOfWaves is π/Σ|dk/dω|d.
func (s *Survey) spacingOfWaves(omega complex128) float64 {
	if len(s.Singular) == 0 {
		return s.spacing
	}
	delay := 0.0
	for _, span := range s.kinds {
		eps := span.Material.At(omega)
		k := cx.Abs(omega) * math.Sqrt(cx.Abs(eps))
		slopeOfK2 := cx.Abs(omega * (2*eps + omega*span.Material.Slope(omega)))
		delay += span.count * span.Thickness * slopeOfK2 / (2 * max(k, 1/span.Thickness))
	}
	if !(delay > 0) {
		return min(s.spacing, s.Clearance(omega))
	}
	return min(s.spacing, math.Pi/delay, s.Clearance(omega))
}

// features returns the poles and zeros of the materials' ε, and the poles of the Cut.
func (s *Survey) features() []complex128 {
	points := slices.Concat(s.Singular, s.Cut)
	s.zeros = make([][]complex128, len(s.Spans))
	for j, span := range s.Spans {
		if !span.Material.Dispersive() {
			continue
		}
		if i := slices.IndexFunc(s.Spans[:j], func(o Span) bool { return o.Material.Matches(span.Material) }); i >= 0 {
			s.zeros[j] = s.zeros[i]
		} else {
			s.zeros[j] = span.Material.Zeros()
			points = append(points, s.zeros[j]...)
		}
	}
	return points
}

// FurthestFeature returns the largest |ω| at which a span's ε has a pole or a zero.
func (s *Survey) FurthestFeature(j int) (furthest float64) {
	for _, point := range slices.Concat(s.poles[j], s.zeros[j]) {
		furthest = max(furthest, cx.Abs(point))
	}
	return furthest
}

// holes returns disjoint squares about the materials' poles, so small that no
// mode inside them ranks below the cut-off.
func (s *Survey) holes(cutoff float64, features []complex128) []roots.Box {
	var holes []roots.Box
	for _, pole := range s.Singular {
		least := s.Nearest * cx.Abs(pole)
		if slices.ContainsFunc(holes, func(h roots.Box) bool { return h.Contains(pole) }) {
			continue
		}
		half, cluster := cx.Abs(pole)/4, s.clusterAt(pole)
		for _, other := range features {
			if gap := cx.Abs(other - pole); gap > least/2 && !slices.Contains(cluster, other) {
				half = min(half, gap/4)
			}
		}
		beyond := func(h float64) bool {
			return s.Rank(pole+complex(h, h)) > cutoff && s.Rank(pole+complex(h, -h)) > cutoff &&
				s.Rank(pole-complex(h, h)) > cutoff && s.Rank(pole-complex(h, -h)) > cutoff
		}
		for half > least && !beyond(half) {
			const shrink = 0.8
			half *= shrink
		}
		// The hole takes in the whole of a cluster, or else keeps clear of each of its other poles.
		const roomy = 1.5
		if slices.ContainsFunc(cluster, func(other complex128) bool {
			return roomy*cx.Abs(other-pole) > half || slices.ContainsFunc(holes, func(h roots.Box) bool {
				return h.Contains(other)
			})
		}) {
			for _, other := range cluster {
				if gap := cx.Abs(other - pole); gap > least/2 {
					half = min(half, gap/4)
				}
			}
		}
		holes = append(holes, roots.Square(pole, max(half, least)))
	}
	return holes
}
