package grating

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/physics"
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

// count returns all zeros of det A that are sought, given those that are known, and whether the argument principle
// agrees. With the known ones divided out, the determinant is smooth, and its contour needs few samples.
func (s *search) count(ctx context.Context, m *mesh, known []complex128) (missed []complex128, verified bool) {
	const budget = 1500 // evaluations for a strip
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

func includes(modes []*mode, r *resonance) bool {
	return slices.ContainsFunc(modes, func(m *mode) bool { return m.resonance.same(r) })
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
		// Further vectors for one pole are combinations of those before, unless the guesses repeat it.
		twins := func(poles []complex128, of complex128) (n int) {
			return cmplxs.Count(func(pole complex128) bool { return cx.Abs(pole-of) < 1e-7*cx.Abs(of) }, poles)
		}
		if _, sought := s.stripOf(polished.omega); sought &&
			twins(polesOf(found), polished.omega) < twins(guesses, guess) {
			found = append(found, &mode{level: r, omega: polished.omega, resonance: polished})
		}
	}
	return found
}

// members gives each of a level's modes its role, given those that are resonances.
func (s *search) members(r *reduced, resonances []*mode) (members []physics.SetMode) {
	apart := make([]*mode, len(resonances))
	parallel.For(len(resonances), 1, func(i int) {
		strip, _ := s.stripOf(resonances[i].pole())
		apart[i] = resonances[i].settle(strip)
	})
	for _, m := range r.modes {
		member := physics.SetMode{Pole: physics.Pole{Omega: m.pole()}, Wave: m}
		switch {
		case m.static():
			continue
		case m.resonance == nil:
			member.Role = physics.StandIn
		case !m.resonance.narrow:
			member.Summed = m.omega
		}
		members = append(members, member)
	}
	for _, m := range apart {
		if m != nil {
			members = append(members, physics.SetMode{Pole: physics.Pole{Omega: m.omega}, Wave: m,
				Role: physics.Unsummed})
		}
	}
	return members
}

// settle decides how a resonance enters the sum.
//
//   - A narrow one takes its polished pole and residue, since the eigenvalue may be off by more than its width.
//   - A broad one keeps its eigenvalue, whose error the stand-ins make up for.
//   - If that error is large, as beside a cut, the eigenvalue is only a stand-in. The resonance is then returned as a
//     mode apart from the sum, as is one that only the count found.
func (m *mode) settle(strip window) (apart *mode) {
	const narrowShare, agreement = 3e-3, 3e-3 // of the window, and of the mode's half-width
	r, found := m.level, m.resonance
	guess, summed := r.weighted(conjugate(found.fields[right])), m.vectors[left] != nil
	if summed {
		guess = r.basis.Conj().Combine(m.vectors[left])
		own := r.basis.Combine(m.vectors[right])
		x := found.fields[right]
		cmplxs.Scale(cmplxs.Dot(x, own)/cmplxs.Dot(x, x), x)
	}
	r.complete(found, guess, strip)
	width := math.Abs(imag(found.omega))
	if found.narrow = summed && width < narrowShare*r.span.width(); found.narrow {
		m.couplings = r.couplingsAt(found.omega, found.faces)
		k, d := r.drive(found.omega).Couplings(m, physics.AtPole)
		for c := range r.channels {
			m.shifts[right][c], m.shifts[left][c] = m.couplings[right][c]-k[c], m.couplings[left][c]-d[c]
		}
		return nil
	}
	if summed && m.moved() < agreement*width {
		return nil
	}
	m.resonance, apart = nil, &mode{level: r, omega: found.omega, resonance: found}
	for hand, factor := range balancing(found.fields, found.faces) {
		cmplxs.Scale(factor, found.fields[hand])
		cmplxs.Scale(factor, found.faces[hand][:])
		apart.moments[hand] = r.moments(found.fields[hand])
	}
	apart.couplings = r.couplingsAt(found.omega, found.faces)
	return apart
}
