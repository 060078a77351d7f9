package model

import (
	"context"
	"fmt"
	"math"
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
// adds little. It returns none if any cannot converge.
func expandOrders(ctx context.Context, s scene.Scene, warm *Efficiencies) (all []Multipole, notices []Notice) {
	options := s.Options()
	x := sizeParameter(s, options.High)
	givingUp := func(limit int, what string) []Notice {
		return []Notice{warning(fmt.Sprintf("QCMT cannot converge within the limit of %d %s, so only the exact efficiencies are given. Lower the window, or shrink the sphere.", limit, what))}
	}
	if sphere.Orders(x) > scene.MaxOrder {
		return nil, givingUp(scene.MaxOrder, "orders of modes")
	}
	options.Tolerance = max(options.Tolerance*min(1, x*x*x), 1e-13) // A small sphere's 1 − S is of order x³.
	modes, strongest := 0, 0.0
	for order := 1; order <= min(sphere.Orders(x)+2, scene.MaxOrder); order++ {
		pair := expandOrder(ctx, s, order, options, warm)
		if pair == nil {
			return nil, givingUp(physics.MaxModes, "modes")
		}
		if order == 1 {
			// Without loss, its real part is only of order x⁶, which the dipoles' scattering tells.
			if needed := max(3*s.Tolerance*reach(pair, s), 1e-14); needed < options.Tolerance/10 {
				tighter := options
				tighter.Tolerance = needed
				if better := expandOrder(ctx, s, order, tighter, warm); better != nil {
					pair, options = better, tighter
				}
			}
		}
		for _, m := range pair {
			if found := doubts(m.Expansion, s); notices == nil && found != nil {
				notices = []Notice{warning("For the " + m.Name() + ": " + found[0].Text)}
			}
			modes += len(m.Expansion.Modes)
		}
		extinction := reach(pair, s) * float64(2*order+1) / (x * x)
		all, strongest = append(all, pair...), max(strongest, extinction)
		if float64(order) > x && extinction <= 30*s.Tolerance*min(1, strongest) {
			break
		}
		if modes > mostMultipoleModes {
			return nil, givingUp(mostMultipoleModes, "modes in all orders")
		}
	}
	return all, notices
}

// expandOrder returns the electric and the magnetic multipole, or nil unless both converge.
func expandOrder(ctx context.Context, s scene.Scene, order int, options physics.Options, warm *Efficiencies) []Multipole {
	pair := []Multipole{{Order: order, Polarization: physics.TM}, {Order: order, Polarization: physics.TE}}
	parallel.For(2, 1, func(i int) {
		one, options := s, options
		if k := 2*(order-1) + i; warm != nil && k < len(warm.Multipoles) {
			options.Warm = warm.Multipoles[k].Expansion
		}
		one.Order, one.Polarization, one.SurfacePhase = order, pair[i].Polarization, false
		pair[i].Expansion = expansion(ctx, one, options)
	})
	for _, m := range pair {
		if e := m.Expansion; e == nil || !e.Usable() || !e.Converged && options.Modes == 0 {
			return nil
		}
	}
	return pair
}

// reach is the largest Re(1 − S) of some multipoles, at the top of the window or at a resonance in it.
func reach(multipoles []Multipole, s scene.Scene) (largest float64) {
	_, high := s.Range()
	for _, m := range multipoles {
		scattered := 1 - m.Expansion.Scatter(complex(high, 0))[0][0]
		largest = max(largest, math.Abs(real(scattered))-m.Expansion.Estimate, real(scattered*cmplx.Conj(scattered))/2)
		for _, pole := range m.Expansion.Window() {
			if pole.Q() > 2 {
				largest = max(largest, cmplx.Abs(pole.Term(physics.Element{}, complex(real(pole.Omega), 0))))
			}
		}
	}
	return largest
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
