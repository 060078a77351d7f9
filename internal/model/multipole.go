package model

import (
	"context"
	"fmt"
	"math/cmplx"

	"qcmt/internal/parallel"
	"qcmt/internal/scene"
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

// Name returns "electric dipole" and the like.
func (m Multipole) Name() string {
	kind := [...]string{physics.TE: "magnetic", physics.TM: "electric"}[m.Polarization]
	if m.Order > 3 {
		return fmt.Sprintf("%s l=%d", kind, m.Order)
	}
	return kind + " " + [...]string{"dipole", "quadrupole", "octupole"}[m.Order-1]
}

// Symbol returns "ED", "MQ" or "E4".
func (m Multipole) Symbol() string {
	kind := [...]string{physics.TE: "M", physics.TM: "E"}[m.Polarization]
	if m.Order > 3 {
		return fmt.Sprint(kind, m.Order)
	}
	return kind + "DQO"[m.Order-1:m.Order]
}

// expandOrders expands each order until one, past the last that can resonate,
// adds less than the tolerance. It returns none if any cannot converge.
func expandOrders(ctx context.Context, s scene.Scene, warm *Efficiencies) ([]Multipole, []Notice) {
	options := s.Options()
	x := sizeParameter(s, options.High)
	givingUp := func(limit int, what string) []Notice {
		return []Notice{warning(fmt.Sprintf("QCMT cannot converge within the limit of %d %s, so only the exact efficiencies are given. Lower the window, or shrink the sphere.", limit, what))}
	}
	if sphere.Orders(x) > scene.MaxOrder {
		return nil, givingUp(scene.MaxOrder, "orders of modes")
	}
	// A small sphere's 1 − S is of order x³.
	options.Tolerance = max(options.Tolerance*min(1, x*x*x), 1e-13)
	var all []Multipole
	var notices []Notice
	modes := 0
	for order := 1; order <= sphere.Orders(x)+2 && order <= scene.MaxOrder; order++ {
		pair := []Multipole{{Order: order, Polarization: physics.TM}, {Order: order, Polarization: physics.TE}}
		parallel.For(2, 1, func(i int) {
			options := options
			if warm != nil && len(all)+i < len(warm.Multipoles) {
				options.Warm = warm.Multipoles[len(all)+i].Expansion
			}
			one := s
			one.Order, one.Polarization, one.SurfacePhase = order, pair[i].Polarization, false
			pair[i].Expansion = expansion(ctx, one, options)
		})
		largest := 0.0
		for _, m := range pair {
			e := m.Expansion
			if e == nil || !e.Usable() || !e.Converged && options.Modes == 0 {
				return nil, givingUp(physics.MaxModes, "modes")
			}
			if found := doubts(e, s); notices == nil && found != nil {
				notices = []Notice{warning("For the " + m.Name() + ": " + found[0].Text)}
			}
			modes, largest = modes+len(e.Modes), max(largest, m.reach(s))
		}
		if all = append(all, pair...); float64(order) > x && largest < 10*s.Tolerance*min(1, x*x*x*x) {
			break
		}
		if modes > mostMultipoleModes {
			return nil, givingUp(mostMultipoleModes, "modes in all orders")
		}
	}
	return all, notices
}

// reach bounds the multipole's extinction at the top of the window and at its resonances.
func (m *Multipole) reach(s scene.Scene) float64 {
	_, high := s.Range()
	weight := float64(2*m.Order+1) / (sizeParameter(s, high) * sizeParameter(s, high))
	largest := real(1 - m.Expansion.Scatter(complex(high, 0))[0][0])
	for _, pole := range m.Expansion.Window() {
		if pole.Q() > 2 {
			largest = max(largest, cmplx.Abs(pole.Term(physics.Element{}, complex(real(pole.Omega), 0))))
		}
	}
	return weight * max(largest, -largest)
}

func (q *Efficiencies) sumMultipoles(ctx context.Context, s scene.Scene) {
	totals := make([][]complex128, len(q.Multipoles))
	parallel.For(len(totals), 1, func(k int) { totals[k] = q.Multipoles[k].Expansion.Total(ctx, physics.Element{}, q.Omega) })
	q.QCMT = newShares(len(q.Omega))
	scale := sizeParameter(s, 1)
	for k := range q.Multipoles {
		m := &q.Multipoles[k]
		m.Extinction = make([]float64, len(q.Omega))
		for i, omega := range q.Omega {
			if omega > 0 {
				partial := sphere.Partial(m.Order, scale*omega, totals[k][i])
				q.QCMT.add(i, partial)
				m.Extinction[i] = partial.Extinction
			}
		}
	}
}
