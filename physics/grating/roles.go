package grating

import (
	"math"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/parallel"
	"qcmt/physics"
)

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
