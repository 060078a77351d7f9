package grating

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/aaa"
	"qcmt/physics/material"
)

// rational is c₀ + c₁ω + c₂ω² + Σ residue/(ω − pole). With such functions in place of κ_m(ω) and ε(ω), A(ω) has a
// finite
// set of modes. Each pole adds to them, and those poles line up along the branch cut that they replace.
type rational struct {
	polynomial      [3]complex128
	poles, residues []complex128
}

func (r *rational) at(omega complex128) complex128 {
	sum := r.polynomial[0] + omega*(r.polynomial[1]+omega*r.polynomial[2])
	for k, pole := range r.poles {
		sum += r.residues[k] * cx.Inv(omega-pole)
	}
	return sum
}

// standIn returns a function that is within some error of aκ_m across a window. The high orders, which hardly reach
// the face, may err more.
func (h *halfSpace) standIn(m int, w window, tolerance float64) rational {
	load := func(omega float64) complex128 {
		s := h.at(complex(omega, 0))
		return s.load(m)
	}
	allowed := tolerance * max(float64(m*m), 0.1) * h.lattice / 10 * cx.Abs(h.a(complex(w.middle(), 0)))
	if m == 0 && !h.Dispersive() {
		return rational{polynomial: [3]complex128{1: load(1)}}
	}
	branches := h.branchPoints(m, w)
	if r := parabola(load, w); len(branches) == 0 && misses(&r, load, w) < allowed {
		return r
	}
	if n := math.Sqrt(real(h.Epsilon)); h.clear() && n > math.Abs(h.sine) {
		g, sine := math.Abs(float64(m))*h.lattice, h.sine*math.Copysign(1, float64(m))
		return squareRoot(line{g, sine - n}, line{g, sine + n}, w, h.a(1), allowed)
	}
	return fitted(load, w, branches, allowed)
}

// parabola meets a function at three Chebyshev points.
func parabola(f func(float64) complex128, w window) rational {
	xs := w.chebyshev(3)
	x0, x1, x2 := complex(xs[0], 0), complex(xs[1], 0), complex(xs[2], 0)
	f0, f1 := f(xs[0]), f(xs[1])
	slope := (f1 - f0) / (x1 - x0)
	bend := ((f(xs[2])-f1)/(x2-x1) - slope) / (x2 - x0)
	return rational{polynomial: [3]complex128{f0 - slope*x0 + bend*x0*x1, slope - bend*(x0+x1), bend}}
}

// misses returns a parabola's error where that is largest, if the function is smooth.
func misses(r *rational, f func(float64) complex128, w window) (worst float64) {
	for _, share := range []float64{1e-9, 0.25, 0.75, 1} {
		x := w.low + share*w.width()
		worst = max(worst, cx.Abs(r.at(complex(x, 0))-f(x)))
	}
	return worst
}

// nearestShare is how near to an anomaly a stand-in holds, as a share of the window.
const nearestShare = 1e-3

// fitted approximates any function by the AAA algorithm, on samples that crowd towards its singular points.
func fitted(f func(float64) complex128, w window, singular []complex128, allowed float64) rational {
	const even, ratio, mostPoles = 40, 1.7, 28
	xs := w.chebyshev(even)
	for _, point := range singular {
		for gap := max(nearestShare*w.width(), math.Abs(imag(point))) / 3; gap < w.width()/8; gap *= ratio {
			xs = append(xs, real(point)-gap, real(point)+gap)
		}
	}
	slices.Sort(xs)
	xs = slices.DeleteFunc(slices.Compact(xs), func(x float64) bool { return x <= w.low || x >= w.high })
	values := make([]complex128, len(xs))
	for i, x := range xs {
		values[i] = f(x)
	}
	r := aaa.Fit(xs, values, allowed, mostPoles)
	return rational{[3]complex128{r.Constant}, r.Poles, r.Residues}
}

// response returns the part of A(ω) that a material decides: 1/ε for TM, and ω²ε for TE. A fit across the window takes
// far fewer poles than a measured material has, and each pole adds as many modes as the basis has functions.
func (b *body) response(m material.Material, w window, tolerance float64) rational {
	switch {
	case !m.Dispersive() && b.tm:
		return rational{polynomial: [3]complex128{1 / m.Epsilon}}
	case !m.Dispersive():
		return rational{polynomial: [3]complex128{2: m.Epsilon}}
	}
	// An error of δ in ε moves a pole by about δω, which must be small beside a hundredth of the window.
	share, middle := tolerance*w.width()/w.high/10, complex(w.middle(), 0)
	if b.tm {
		inverse := func(omega float64) complex128 { return cx.Inv(m.At(complex(omega, 0))) }
		return fitted(inverse, w, m.Zeros(), share/max(cx.Abs(m.At(middle)), 1))
	}
	r := fitted(func(omega float64) complex128 { return cx.Scale(omega*omega, m.At(complex(omega, 0))-m.Epsilon) },
		w, m.Poles(), share*cx.Abs(middle*middle*m.At(middle)))
	r.polynomial[2] = m.Epsilon
	return r
}

// line is constant + slope·ω.
type line struct{ constant, slope float64 }

func (l line) at(omega float64) float64 { return l.constant + l.slope*omega }

// squareRoot returns a stand-in for scale·√(αβ), where β is positive and α may change sign. It needs no fit, and is
// real where the order is closed throughout, so that it adds no false loss.
//
// With t = √(α/β) and the product p(t) = Π(a_j − t)/(a_j + t) over an even number of nodes, t(1 + p)/(1 − p) is a
// rational function of t² that meets t at the nodes: this is Newman's approximation of the square root. The nodes lie
// on the ray ρ·a, which is that of t itself, or midway between its two rays if the order opens in the window.
func squareRoot(alpha, beta line, w window, scale complex128, allowed float64) rational {
	first, last := alpha.at(w.low)/beta.at(w.low), alpha.at(w.high)/beta.at(w.high)
	least, most := nearestShare*math.Abs(first-last), max(math.Abs(first), math.Abs(last))
	ray, opens := cx.Sqrt(-1i), first*last <= 0
	if !opens {
		ray, least = 1, max(least, min(math.Abs(first), math.Abs(last)))
		if first < 0 {
			ray = -1i
		}
	}
	nodes := newmanNodes(window{math.Log(least) / 2, math.Log(most) / 2}, opens,
		allowed/cx.Abs(scale)/(2*beta.at(w.high)))
	sum, sumOfInverses := 0.0, 0.0
	for _, a := range nodes {
		sum, sumOfInverses = sum+a, sumOfInverses+1/a
	}
	var r rational
	add := func(factor complex128, l line) {
		r.polynomial[0] += cx.Scale(l.constant, scale*factor)
		r.polynomial[1] += cx.Scale(l.slope, scale*factor)
	}
	add(cx.Scale(1/sumOfInverses, ray), beta)
	add(cx.Scale(1/sum, 1/ray), alpha)
	for k := 1; k < len(nodes)/2; k++ {
		// The term is weight·αβ/(α + ρ²τ²β): a line, and one pole.
		tau, slope := phaseRoot(nodes, float64(k)*math.Pi)
		square := cx.Scale(tau*tau, ray*ray)
		below := complex(alpha.slope, 0) + cx.Scale(beta.slope, square)
		pole, weight := -(complex(alpha.constant, 0)+cx.Scale(beta.constant, square))/below,
			cx.Scale(2/slope, ray)/below
		alphaThere := complex(alpha.constant, 0) + cx.Scale(alpha.slope, pole)
		betaThere := complex(beta.constant, 0) + cx.Scale(beta.slope, pole)
		add(cx.Scale(alpha.slope, weight), beta)
		add(cx.Scale(beta.slope, weight*alphaThere), line{constant: 1})
		r.poles, r.residues = append(r.poles, pole), append(r.residues, scale*weight*alphaThere*betaThere)
	}
	return r
}

// newmanNodes returns the fewest nodes for which t|p(t)| stays below a bound, over a range of log t.
func newmanNodes(logs window, opens bool, bound float64) (nodes []float64) {
	const fewest, most, trials = 4, 50, 40
	for n := fewest; n <= most; n += 2 {
		nodes = logs.chebyshev(n)
		cosine := 1.0 // of the angle between the nodes' ray and t
		for j := range nodes {
			if opens {
				nodes[j], cosine = logs.low+logs.width()*(float64(j)+0.5)/float64(n), math.Sqrt2/2
			}
			nodes[j] = math.Exp(nodes[j])
		}
		worst := 0.0
		for i := range trials + 1 {
			t := math.Exp(logs.low + logs.width()*float64(i)/trials)
			square := t * t
			for _, a := range nodes {
				square *= (a*a + t*t - 2*cosine*a*t) / (a*a + t*t + 2*cosine*a*t)
			}
			worst = max(worst, square)
		}
		if worst < bound*bound {
			break
		}
	}
	return nodes
}

// phaseRoot solves Σ arctan(τ/a_j) = phase by Newton's method, and returns τ and the sum's slope there.
// The sum is concave, so the steps rise to the root from 0.
func phaseRoot(nodes []float64, phase float64) (tau, slope float64) {
	for step := math.Inf(1); step > 1e-13*tau; tau += step {
		miss := phase
		slope = 0
		for _, a := range nodes {
			miss, slope = miss-math.Atan(tau/a), slope+a/(a*a+tau*tau)
		}
		step = miss / slope
	}
	return tau, slope
}
