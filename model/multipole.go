package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/internal/text"
	"qcmt/physics"
)

// mostMultipoleModes bounds the modes of all orders together.
const mostMultipoleModes = 60_000

// maxSizeParameter bounds x = n_ambient·ωR in the efficiencies, whose series has about that many orders.
const maxSizeParameter = 2e4

func sizeParameter(s Scene, omega float64) float64 { return s.Ambient.Index * omega * s.Size() }

// Multipole is one order and polarization of a round body.
type Multipole struct {
	Order        int
	Polarization physics.Polarization
	Expansion    *physics.Expansion
	Extinction   []float64
}

// multipoles gives extinction, scattering and absorption as sums over orders. With the phase at the centre, each adds
//
//	Q_ext = weight·Re(1 − S),  Q_sca = weight·|1 − S|²/2.
type multipoles struct {
	polarizations func(Scene) []physics.Polarization // those that a plane wave drives, the strongest first
	highest       func(x float64) int                // the last order that can matter
	weight        func(order int, x float64) float64
	weakest       func(x float64) float64 // how the lowest order's 1 − S falls in a small body
	// series returns the exact sums at ω > 0. It is safe for concurrent use.
	series func(Scene) func(omega float64) [3]float64
	name   func(order int, p physics.Polarization) (name, symbol string)
}

// HasMultipoles reports whether the efficiencies are sums over all orders, and so no function of one element of S.
func (g Geometry) HasMultipoles() bool {
	_, has := g.rules.shares.(*multipoles)
	return has
}

// MultipoleName returns a name like "electric dipole" and a symbol like "ED", if the geometry HasMultipoles.
func (g Geometry) MultipoleName(m Multipole) (name, symbol string) {
	if r, has := g.rules.shares.(*multipoles); has {
		return r.name(m.Order, m.Polarization)
	}
	return "", ""
}

func (r *multipoles) exact(ctx context.Context, s Scene, _ physics.Scatterer, omegas []float64) (Shares, error) {
	if x := sizeParameter(s, omegas[len(omegas)-1]); x > maxSizeParameter {
		return Shares{}, fmt.Errorf("the size parameter reaches %s; allowed: up to %s. Lower the window, "+
			"or shrink the %s", text.Number(x, 3), text.Exact(maxSizeParameter), s.Geometry.Name)
	}
	const ordersWorthACore = 200
	shares, series := newShares(len(omegas)), r.series(s)
	parallel.For(len(omegas), 1+int(ordersWorthACore/(1+sizeParameter(s, omegas[0]))), func(i int) {
		if omegas[i] > 0 && ctx.Err() == nil {
			shares.add(i, series(omegas[i]))
		}
	})
	return shares, ctx.Err()
}

// The positions of a round body's Shares.
const extinction, scattering, absorption = 0, 1, 2

func (s Shares) add(i int, q [3]float64) {
	for k := range q {
		s[k][i] += q[k]
	}
}

// limit allows each of the many orders to miss by the tolerance.
func (*multipoles) limit(s Scene, exact Shares) (float64, bool) {
	return max(100*s.Tolerance, ownShare) * slices.Max(exact[extinction]), true
}

// expand expands each order until one, past the last that can resonate, adds little.
func (r *multipoles) expand(ctx context.Context, s Scene, warm []Multipole) (all []Multipole, notices []Notice) {
	options := efficiencyOptions(s)
	x := sizeParameter(s, options.High)
	givingUp := func(limit int, what string) []Notice {
		return []Notice{warning(fmt.Sprintf("QCMT cannot converge within the limit of %d %s, so only the exact "+
			"efficiencies are given. Lower the window, or shrink the %s.", limit, what, s.Geometry.Name))}
	}
	if leastModes(s, x) > mostMultipoleModes {
		return nil, givingUp(mostMultipoleModes, "modes in all orders")
	}
	options.Tolerance = max(options.Tolerance*min(1, r.weakest(x)), 1e-13)
	modes, lowest, each := 0, int(s.Geometry.rules.orders.least), len(r.polarizations(s))
	var ready []Multipole
	var extinguished, absorbed float64 // so far, at the top of the window
	for order := lowest; order <= r.highest(x); order++ {
		if len(ready) == 0 {
			ready = r.expandOrders(ctx, s, order, options, all, warm)
		}
		added := ready[:each]
		ready = ready[each:]
		if slices.ContainsFunc(added, func(m Multipole) bool { return m.Expansion == nil || !m.Expansion.Usable() }) {
			return nil, givingUp(physics.MaxModes, "modes")
		}
		before := modes
		for _, m := range added {
			if found := problems(m.Expansion); notices == nil && found != nil {
				notices = []Notice{warning(fmt.Sprintf("For %s, %s = %d: %s",
					s.Geometry.polarizationName(m.Polarization),
					s.Geometry.Words().Order, m.Order, found[0].Text))}
			}
			modes += len(m.Expansion.Modes)
		}
		top, peak := r.strengths(ctx, added, s)
		all, extinguished, absorbed = append(all, added...), extinguished+top[extinction], absorbed+top[absorption]
		share := min(30*s.Tolerance, 2*aimedShare)
		if float64(order) > x && max(top[extinction], peak) <= share*min(1, extinguished) &&
			top[absorption] <= 2*aimedShare*absorbed {
			break
		}
		// Each order up to x is needed, and takes about as many modes as this one, if that is not the first.
		ahead := 0.0
		if order > lowest {
			ahead = max(x-float64(order), 0) * float64(modes-before)
		}
		if float64(modes)+ahead > mostMultipoleModes {
			return nil, givingUp(mostMultipoleModes, "modes in all orders")
		}
	}
	return all, notices
}

// leastModes estimates the fewest modes that about 2x multipoles need together. Each needs its poles, π/path apart,
// out to four times the top of the window at both signs of ω, and order l has l broad poles besides.
func leastModes(s Scene, x float64) float64 {
	edges, path := s.Edges(), 0.0
	for i, layer := range s.Layers {
		path += (edges[i+1] - edges[i]) * cmplx.Abs(layer.Index())
	}
	_, high := s.Range()
	return 2 * x * (8*high*path/math.Pi + x/2)
}

// expandOrders returns the multipoles of an order, given those below it. So that no core waits,
// it goes on to the next few, as far as the warm scene needed them.
func (r *multipoles) expandOrders(
	ctx context.Context, s Scene, order int, options physics.Options, below, warm []Multipole,
) []Multipole {
	const fewest, most = 2, 8 // multipoles at a time
	polarizations, lowest := r.polarizations(s), int(s.Geometry.rules.orders.least)
	warm = warm[min(len(below), len(warm)):]
	orders := 1
	if len(below) > 0 {
		orders = max(min(cmp.Or(len(warm), fewest), most)/len(polarizations), 1)
		options.Beside = below[0].Expansion
	}
	all := make([]Multipole, orders*len(polarizations))
	parallel.For(len(all), 1, func(i int) {
		one, options := s, options
		one.Order, one.Polarization = order+i/len(polarizations), polarizations[i%len(polarizations)]
		one.SurfacePhase = false
		// It may err as much as the strongest, in the efficiency.
		options.Relative *= r.weight(lowest, 1) / r.weight(one.Order, 1)
		if i < len(warm) {
			options.Warm = warm[i].Expansion
		}
		all[i] = Multipole{Order: one.Order, Polarization: one.Polarization, Expansion: expansion(ctx, one, options)}
	})
	return all
}

// partial is a multipole's share, given S − 1. Without loss the extinction is the
// scattering, which is far better known than Re(1 − S) in a small body.
func (r *multipoles) partial(m *Multipole, x float64, scattered complex128) [3]float64 {
	weight := r.weight(m.Order, x)
	q := [3]float64{extinction: weight * real(0-scattered), scattering: weight * cx.Abs2(scattered) / 2}
	if m.Expansion.Lossless() {
		q[extinction] = q[scattering]
	}
	q[absorption] = q[extinction] - q[scattering]
	return q
}

// strengths returns the sizes of some multipoles' efficiencies at the top of the window, and of their highest
// resonance in it.
func (r *multipoles) strengths(ctx context.Context, all []Multipole, s Scene) (top [3]float64, peak float64) {
	_, high := s.Range()
	x := sizeParameter(s, high)
	for _, m := range all {
		for k, q := range r.partial(&m, x, m.Expansion.Scattered(ctx, physics.Element{}, []float64{high})[0]) {
			top[k] += math.Abs(q)
		}
		for _, pole := range m.Expansion.Window() {
			if pole.Q() > 2 {
				term := pole.Term(physics.Element{}, complex(real(pole.Omega), 0))
				peak = max(peak, cmplx.Abs(term)*r.weight(m.Order, x))
			}
		}
	}
	return top, peak
}

func (r *multipoles) sum(ctx context.Context, s Scene, parts []Multipole, q *Efficiencies) {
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
				partial := r.partial(m, scale*omega, scattered[k][i])
				q.QCMT.add(i, partial)
				m.Extinction[i] = partial[extinction]
			}
		}
	}
}
