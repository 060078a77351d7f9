package model

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/parallel"
	"qcmt/physics"
	"qcmt/physics/sphere"
)

// mostMultipoleModes bounds the modes of all orders together.
const mostMultipoleModes = 60_000

// Multipole is one order and polarization of a sphere.
type Multipole struct {
	Order        int
	Polarization physics.Polarization
	Expansion    *physics.Expansion
	Extinction   []float64
}

// expandOrders expands each order until one, past the last that can resonate,
// adds little. It returns none if any cannot converge.
func expandOrders(ctx context.Context, s Scene, warm []Multipole) (all []Multipole, notices []Notice) {
	options := efficiencyOptions(s)
	x := sizeParameter(s, options.High)
	givingUp := func(limit int, what string) []Notice {
		return []Notice{warning(fmt.Sprintf("QCMT cannot converge within the limit of %d %s, "+
			"so only the exact efficiencies are given. Lower the window, or shrink the sphere.", limit, what))}
	}
	if leastModes(s, x) > mostMultipoleModes {
		return nil, givingUp(mostMultipoleModes, "modes in all orders")
	}
	options.Tolerance = max(options.Tolerance*min(1, x*x*x), 1e-13) // A small sphere's 1 − S is of order x³.
	modes := 0
	var sum sphere.Efficiency
	for order := 1; order <= sphere.Orders(x)+2; order++ {
		if order > 1 {
			// An order counts 2l + 1 times, and the electric dipole three.
			options.Beside, options.Relative = all[0].Expansion, aimedShare*3/float64(2*order+1)
		}
		pair := expandOrder(ctx, s, order, options, warm)
		if pair == nil {
			return nil, givingUp(physics.MaxModes, "modes")
		}
		for _, m := range pair {
			if found := problems(m.Expansion); notices == nil && found != nil {
				notices = []Notice{warning(fmt.Sprintf("For %s, l = %d: %s", polarizationNames[m.Polarization],
					m.Order, found[0].Text))}
			}
			modes += len(m.Expansion.Modes)
		}
		top, peak := strengths(ctx, pair, s)
		all, sum = append(all, pair...), sphere.Efficiency{Extinction: sum.Extinction + top.Extinction,
			Absorption: sum.Absorption + top.Absorption}
		share := min(30*s.Tolerance, 2*aimedShare)
		if float64(order) > x && max(top.Extinction, peak) <= share*min(1, sum.Extinction) &&
			top.Absorption <= 2*aimedShare*sum.Absorption {
			break
		}
		if modes > mostMultipoleModes {
			return nil, givingUp(mostMultipoleModes, "modes in all orders")
		}
	}
	return all, notices
}

// leastModes is about the fewest modes that all orders need. Each reaches four times
// beyond the window, to both sides, and order l has an arc of l more.
func leastModes(s Scene, x float64) float64 {
	edges, path := s.Edges(), 0.0
	for i, layer := range s.Layers {
		path += (edges[i+1] - edges[i]) * cmplx.Abs(layer.Index())
	}
	_, high := s.Range()
	return 2 * x * (8*high*path/math.Pi + x/2)
}

// expandOrder returns the electric and the magnetic multipole, or nil unless both have a sum.
func expandOrder(ctx context.Context, s Scene, order int, options physics.Options, warm []Multipole) []Multipole {
	pair := []Multipole{{Order: order, Polarization: physics.TM}, {Order: order, Polarization: physics.TE}}
	parallel.For(2, 1, func(i int) {
		one, options := s, options
		if k := 2*(order-1) + i; k < len(warm) {
			options.Warm = warm[k].Expansion
		}
		one.Order, one.Polarization, one.SurfacePhase = order, pair[i].Polarization, false
		pair[i].Expansion = expansion(ctx, one, options)
	})
	if slices.ContainsFunc(pair, func(m Multipole) bool { return m.Expansion == nil || !m.Expansion.Usable() }) {
		return nil
	}
	return pair
}

// partial is a multipole's share, given S − 1. Without loss the extinction is the
// scattering, which is far better known than Re(1 − S) in a small sphere.
func (m Multipole) partial(x float64, scattered complex128) sphere.Efficiency {
	q := sphere.PartialScattered(m.Order, x, scattered)
	if m.Expansion.Lossless() {
		q.Extinction, q.Absorption = q.Scattering, 0
	}
	return q
}

// strengths returns the sizes of some multipoles' efficiencies at the top of the window, and of their highest
// resonance in it.
func strengths(ctx context.Context, multipoles []Multipole, s Scene) (top sphere.Efficiency, peak float64) {
	_, high := s.Range()
	x := sizeParameter(s, high)
	for _, m := range multipoles {
		q := m.partial(x, m.Expansion.Scattered(ctx, physics.Element{}, []float64{high})[0])
		top.Extinction, top.Absorption = top.Extinction+math.Abs(q.Extinction), top.Absorption+math.Abs(q.Absorption)
		for _, pole := range m.Expansion.Window() {
			if pole.Q() > 2 {
				peak = max(peak, cmplx.Abs(pole.Term(physics.Element{},
					complex(real(pole.Omega), 0)))*float64(2*m.Order+1)/(x*x))
			}
		}
	}
	return top, peak
}

func sumMultipoles(ctx context.Context, s Scene, parts []Multipole, q *Efficiencies) {
	q.Multipoles = parts
	scattered := make([][]complex128, len(q.Multipoles))
	parallel.For(len(scattered), 1, func(k int) {
		scattered[k] = q.Multipoles[k].Expansion.Scattered(ctx, physics.Element{}, q.Omega)
	})
	q.QCMT = newShares(len(q.Omega))
	scale := sizeParameter(s, 1)
	for k := range q.Multipoles {
		m := &q.Multipoles[k]
		m.Extinction = make([]float64, len(q.Omega))
		for i, omega := range q.Omega {
			if omega > 0 {
				partial := m.partial(scale*omega, scattered[k][i])
				addEfficiency(q.QCMT, i, partial)
				m.Extinction[i] = partial.Extinction
			}
		}
	}
}
