package grating

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
	"qcmt/internal/sample"
	"qcmt/physics"
	"qcmt/physics/material"
)

// halfSpace is the ambient or the substrate.
type halfSpace struct {
	material.Material
	lattice, sine float64
	tm            bool
}

// clear reports whether the index is real and constant.
func (h *halfSpace) clear() bool {
	return !h.Dispersive() && imag(h.Epsilon) == 0 && real(h.Epsilon) > 0
}

// a is the coefficient of the wave equation.
func (h *halfSpace) a(omega complex128) complex128 {
	if h.tm {
		return cx.Inv(h.At(omega))
	}
	return 1
}

// fastest returns the largest wavenumber of a wave that travels in the half-space, in a window.
func (h *halfSpace) fastest(w window) (k float64) {
	for _, omega := range append(w.chebyshev(materialSamples), w.high) {
		k = max(k, omega*real(cx.Sqrt(h.At(complex(omega, 0)))))
	}
	return k
}

// carries reports whether an order is open at a real frequency: whether it travels further than it decays.
func (h *halfSpace) carries(m int, omega float64) bool {
	const rounding = 1e-15
	along := float64(m)*h.lattice + h.sine*omega
	return real(h.At(complex(omega, 0)))*omega*omega > along*along*(1+rounding)
}

// sheet is a half-space at one complex frequency, which is reached in a straight line from a real one. Each order is
// thus open or closed as it is there. The resonances are the poles that are reached by going straight down from the
// real axis, so a branch cut hangs from each Rayleigh anomaly.
type sheet struct {
	*halfSpace
	omega, index     complex128
	from             float64
	indexFrom, scale complex128 // the index at the real frequency, and a
}

// at returns the sheet that is reached from Re ω.
func (h *halfSpace) at(omega complex128) sheet {
	return h.reached(omega, cmp.Or(real(omega), cx.Abs(omega)))
}

func (h *halfSpace) reached(omega complex128, from float64) sheet {
	eps := h.At(complex(from, 0))
	s := sheet{halfSpace: h, omega: omega, from: from, indexFrom: cx.Sqrt(eps), scale: h.a(omega)}
	if s.index = s.indexFrom; h.Dispersive() {
		s.index *= cx.Sqrt(h.At(omega) * cx.Inv(eps))
	}
	return s
}

// decay returns κ_m = √(αβ), with α, β = mG + sω ∓ nω. On the real axis the wave decays or goes out. Along a straight
// line neither factor turns by half a circle, so each one's change has a principal root.
func (s *sheet) decay(m int) complex128 {
	g, sine, x := complex(float64(m)*s.lattice, 0), complex(s.sine, 0), complex(s.from, 0)
	alphaFrom, betaFrom := g+(sine-s.indexFrom)*x, g+(sine+s.indexFrom)*x
	kappa := cx.Sqrt(alphaFrom * betaFrom)
	if real(kappa) < math.Copysign(1, s.from)*imag(kappa) {
		kappa = -kappa
	}
	if s.omega == x {
		return kappa
	}
	alpha, beta := g+(sine-s.index)*s.omega, g+(sine+s.index)*s.omega
	if kappa == 0 { // The line starts on an anomaly.
		return cx.Sqrt(alpha * beta)
	}
	alpha, beta = alpha*cx.Inv(alphaFrom), beta*cx.Inv(betaFrom)
	if real(alpha) > 0 && real(beta) > 0 { // As for nearly all orders, one root will do.
		return kappa * cx.Sqrt(alpha*beta)
	}
	return kappa * cx.Sqrt(alpha) * cx.Sqrt(beta)
}

// load returns aκ_m, which an order adds to A(ω) on the face. Times |u_m|², −Im of it is ω times the power that leaves.
func (s *sheet) load(m int) complex128 { return s.scale * s.decay(m) }

// admittance returns η, where aκ₀ = −iωη.
func (h *halfSpace) admittance(omega complex128) complex128 {
	if !h.Dispersive() {
		omega = 1
	}
	s := h.at(omega)
	return cx.I(s.load(0)) / omega
}

// gauge returns √η √(Re η/|η|), so that |gauge·u₀|² is the power that leaves. Off the real axis the conjugate of η(ω)
// is continued as η(ω*)*, which keeps S analytic.
func (h *halfSpace) gauge(omega complex128) complex128 {
	eta := h.admittance(omega)
	if h.clear() {
		return complex(math.Sqrt(max(real(eta), 0)), 0)
	}
	conj := cmplx.Conj(h.admittance(cmplx.Conj(omega)))
	if eta == 0 || conj == 0 {
		return 0
	}
	return cx.Sqrt(eta) * cx.Sqrt((eta+conj)/(2*cx.Sqrt(eta*conj)))
}

// anomaly is a branch point of κ_m, at which an order grazes its face. In a half-space that absorbs it is complex.
type anomaly struct {
	omega       complex128
	order, side int
}

// anomalies lists those whose real part lies in a window, from left to right.
func (b *body) anomalies(w window) (found []anomaly) {
	for side := range b.sides {
		h := &b.sides[side]
		highest := int(min((h.fastest(w)+math.Abs(h.sine)*w.high)/h.lattice, 4*mostOpenOrders)) + 1
		for m := -highest; m <= highest; m++ {
			for _, omega := range h.branchPoints(m, w) {
				found = append(found, anomaly{omega, m, side})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b anomaly) int { return cmp.Compare(real(a.omega), real(b.omega)) })
	return found
}

// branchPoints solves mG + sω = ±n(ω)ω. With dispersion it starts Newton's method where an order opens or closes.
func (h *halfSpace) branchPoints(m int, w window) (points []complex128) {
	const steps, iterations = 32, 8
	g, sine := complex(float64(m)*h.lattice, 0), complex(h.sine, 0)
	if n := cx.Sqrt(h.Epsilon); !h.Dispersive() {
		points = []complex128{g / (n - sine), -g / (n + sine)}
	} else {
		xs := sample.Span(steps+1, max(w.low, w.high/1e3), w.high)
		for i, x := range xs[1:] {
			if h.carries(m, xs[i]) == h.carries(m, x) {
				continue
			}
			omega := complex(x, 0)
			for range iterations {
				along, eps := g+sine*omega, h.At(omega)
				omega -= (along*along - eps*omega*omega) / (2*along*sine - (2*eps+omega*h.Slope(omega))*omega)
			}
			points = append(points, omega)
		}
	}
	return slices.DeleteFunc(points, func(omega complex128) bool {
		return !(real(omega) > 0 && real(omega) >= w.low && real(omega) <= w.high && -imag(omega) < real(omega)/2)
	})
}

// strips cuts a window at its anomalies. In each part S is analytic but for its poles.
func (b *body) strips(w window) (parts []window) {
	const narrowest = 1e-9
	from := w.low
	for _, a := range b.anomalies(w) {
		if x := real(a.omega); x-from > narrowest*x && w.high-x > narrowest*x {
			parts, from = append(parts, window{from, x}), x
		}
	}
	return append(parts, window{from, w.high})
}

// Anomalies lists the frequencies in the window at which an order grazes a face.
func (b *body) Anomalies() (found []physics.Anomaly) {
	const blurred = 0.1 // One that lies further below the axis, for its frequency, leaves no mark.
	for _, a := range b.anomalies(b.window) {
		if -imag(a.omega) < blurred*real(a.omega) {
			found = append(found, physics.Anomaly{Omega: real(a.omega), Order: physics.Order{M: a.order, Side: a.side}})
		}
	}
	return found
}

// Orders lists those that are open somewhere in the window, and the zeroth of each channel.
func (b *body) Orders() (orders []physics.Order) {
	ends := append(b.window.chebyshev(materialSamples), b.window.high, max(b.window.low, b.window.high/1e3))
	for side := range b.sides {
		for m := -2 * mostOpenOrders; m <= 2*mostOpenOrders; m++ {
			open := slices.ContainsFunc(ends, func(omega float64) bool { return b.sides[side].carries(m, omega) })
			if open || m == 0 && side < b.channels {
				orders = append(orders, physics.Order{M: m, Side: side})
			}
		}
	}
	return orders
}

// outgoing holds the orders of the total field on the two outer faces, from −M to M.
type outgoing [2][]complex128

// powers shares out what leaves, given the orders of A⁻¹ applied to order 0 on the input's face.
func (b *body) powers(omega float64, in int, green outgoing, orders []physics.Order) physics.Powers {
	at := complex(omega, 0)
	p, port := physics.Powers{Orders: make([]float64, len(orders))}, b.sides[in].gauge(at)
	for side, amplitudes := range green {
		s, highest := b.sides[side].at(at), len(amplitudes)/2
		for i, u := range amplitudes {
			if u *= -2i * at * port; side == in && i == highest {
				u -= 1 / port // That is the wave which comes in.
			}
			power := max(-imag(s.load(i-highest))/omega, 0) * cx.Abs2(u)
			p.Sides[side] += power
			if k := slices.Index(orders, physics.Order{M: i - highest, Side: side}); k >= 0 {
				p.Orders[k] = power
			}
		}
	}
	return p
}
