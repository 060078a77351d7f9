package grating

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/physics/internal/dense"
	"qcmt/physics/internal/roots"
)

// search is where resonances are sought: below each strip of the window, but for holes about the materials' poles.
type search struct {
	window
	strips      []window
	depth, roof float64
	singular    []complex128
	holes       []roots.Box
}

func (b *body) newSearch(w window) *search {
	const (
		margin    = 1.37e-3 // It is uneven, so that no round frequency lies on the contour.
		nearZero  = 5e-3    // A(ω) is singular at 0.
		deepest   = 5       // over the optical thickness. Far below, the fine model has false poles.
		holeShare = 0.04
	)
	s := &search{window: window{max(w.low-margin*w.width(), nearZero*w.high), w.high + margin*w.width()}}
	path := 0.0
	for _, l := range b.layers {
		path += l.thickness * max(real(cx.Sqrt(b.materials[l.ridge].At(complex(w.high, 0)))), 1)
	}
	s.strips, s.depth = b.strips(s.window), min((0.5+margin)*w.width(), deepest/path)
	behind := b.sides[1]
	for _, point := range slices.Concat(behind.Poles(), behind.Zeros()) { // Cuts of κ_m join them.
		if real(point) > s.low && real(point) < s.high {
			s.depth = min(s.depth, max(math.Abs(imag(point))/2, margin*w.width()))
		}
	}
	s.roof = s.depth / 2
	for _, m := range b.materials {
		if s.singular = append(s.singular, m.Poles()...); b.tm {
			s.singular = append(s.singular, m.Zeros()...)
		}
	}
	for _, point := range s.singular {
		hole := roots.Square(point, holeShare*w.width())
		for i := slices.IndexFunc(s.holes, hole.Meets); i >= 0; i = slices.IndexFunc(s.holes, hole.Meets) {
			hole = hole.Union(s.holes[i])
			s.holes = slices.Delete(s.holes, i, i+1)
		}
		s.holes = append(s.holes, hole)
	}
	return s
}

// box returns the part of the plane below a strip. It keeps clear of the cuts on each side.
func (s *search) box(strip window) roots.Box {
	gap := 1e-6 * strip.width()
	return roots.Box{Min: complex(strip.low+gap, -s.depth), Max: complex(strip.high-gap, s.roof)}
}

// stripOf returns the strip in which a pole lies, if it is one that is sought.
func (s *search) stripOf(pole complex128) (window, bool) {
	i := slices.IndexFunc(s.strips, func(strip window) bool { return s.box(strip).Contains(pole) })
	if i < 0 || slices.ContainsFunc(s.holes, func(hole roots.Box) bool { return hole.Contains(pole) }) {
		return window{}, false
	}
	return s.strips[i], true
}

// wellInside reports whether a pole would still be sought if it moved by a distance.
func (s *search) wellInside(pole complex128, distance float64) bool {
	strip, sought := s.stripOf(pole)
	for _, direction := range []complex128{1, 1i, -1, -1i} {
		beside, ok := s.stripOf(pole + cx.Scale(distance, direction))
		sought = sought && ok && beside == strip
	}
	return sought
}

// count returns the zeros of det A that are sought but not yet known, and whether the argument principle
// agrees. With the known ones divided out, the determinant is smooth, and its contour needs few samples.
func (s *search) count(ctx context.Context, m *mesh, known []complex128) (missed []complex128, verified bool) {
	const fewest, most, work = 200, 1500, 3e9 // evaluations for a strip, and their multiplications
	budget := int(min(max(work/m.work(), fewest), most))
	found, agrees := make([][]complex128, len(s.strips)), make([]bool, len(s.strips))
	parallel.For(len(s.strips), 1, func(i int) {
		strip, box := s.strips[i], s.box(s.strips[i])
		spacing := max(strip.width(), s.depth)
		search := roots.NewSearch(ctx, roots.Function{Singular: s.singular, Repeats: true,
			Spacing: func(complex128) float64 { return spacing },
			Log: func(omega complex128) complex128 {
				log := fine{mesh: m, omega: omega, from: strip.middle()}.factor().logDet()
				for _, pole := range known {
					if box.Contains(pole) {
						log -= cx.Log(omega - pole)
					}
				}
				return log
			}}, spacing)
		search.Allow(budget)
		found[i], agrees[i] = search.Complete(box, clipped(s.holes, box))
	})
	return slices.Concat(found...), !slices.Contains(agrees, false)
}

// clipped returns the parts of some holes that lie in a box.
func clipped(holes []roots.Box, box roots.Box) (parts []roots.Box) {
	for _, h := range holes {
		if h.Meets(box) {
			parts = append(parts, roots.Box{
				Min: complex(max(real(h.Min), real(box.Min)), max(imag(h.Min), imag(box.Min))),
				Max: complex(min(real(h.Max), real(box.Max)), min(imag(h.Max), imag(box.Max)))})
		}
	}
	return parts
}

// identify polishes each of a level's modes that lies where resonances are sought. Those that the fine model has too
// are returned, nearest first: if several reach one resonance, the others are stand-ins.
func (s *search) identify(ctx context.Context, r *reduced) (found []*mode) {
	near := slices.DeleteFunc(slices.Clone(r.modes), func(m *mode) bool {
		_, sought := s.stripOf(m.omega)
		return !sought
	})
	parallel.For(len(near), 1, func(i int) {
		if m := near[i]; ctx.Err() == nil {
			strip, _ := s.stripOf(m.omega)
			m.resonance = r.polish(m.omega, m.field(), strip, r.span.width()/100+math.Abs(imag(m.omega))/5)
		}
	})
	near = slices.DeleteFunc(near, func(m *mode) bool { return m.resonance == nil })
	slices.SortStableFunc(near, func(a, b *mode) int { return cmp.Compare(a.moved(), b.moved()) })
	for _, m := range near {
		if _, sought := s.stripOf(m.pole()); sought && !includes(found, m.resonance) {
			found = append(found, m)
		} else {
			m.resonance = nil
		}
	}
	return found
}

// moved returns how far the polish has moved a mode.
func (m *mode) moved() float64 { return cx.Abs(m.pole() - m.omega) }

// includes reports whether a resonance is among some modes. Degenerate ones share a pole, so it is new unless its field
// is a combination of those that have the same pole.
func includes(modes []*mode, r *resonance) bool {
	const samePole, sameField = 1e-6, 0.01
	var basis [][]complex128
	remainder := func(u []complex128) []complex128 {
		u = cmplxs.ScaleRealTo(make([]complex128, len(u)), 1/dense.Norm(u), u)
		for _, q := range basis {
			dense.AddScaled(u, -cmplxs.Dot(q, u)/cmplxs.Dot(q, q), q)
		}
		return u
	}
	for _, m := range modes {
		if cx.Abs(m.pole()-r.omega) < samePole*cx.Abs(r.omega) {
			basis = append(basis, remainder(m.resonance.fields[right]))
		}
	}
	return dense.Norm(remainder(r.fields[right])) < sameField
}

func polesOf(modes []*mode) (poles []complex128) {
	for _, m := range modes {
		poles = append(poles, m.pole())
	}
	return poles
}

// recover adds the resonances near some guesses to those found. A guess that repeats may be a degenerate pair.
func (s *search) recover(ctx context.Context, r *reduced, found []*mode, guesses []complex128) []*mode {
	for i, guess := range guesses {
		strip, sought := s.stripOf(guess)
		if !sought || ctx.Err() != nil {
			continue
		}
		polished := r.polishPole(guess, i, strip, s.width()/10)
		if polished == nil || includes(found, polished) {
			continue
		}
		if _, sought := s.stripOf(polished.omega); sought {
			found = append(found, &mode{level: r, omega: polished.omega, resonance: polished})
		}
	}
	return found
}
