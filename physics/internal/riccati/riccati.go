// Package riccati evaluates the Riccati-Bessel functions ψ(z) = z j_l(z) and
// ξ(z) = z h_l⁽¹⁾(z) of a complex argument z ≠ 0, free of overflow.
//
// In the upper half-plane ξ is stable under upward recurrence. ψ is taken
// downward wherever the upward recurrence would lose digits, and scaled by the
// Wronskian ψξ′ − ψ′ξ = i. The lower half-plane follows by reflection.
package riccati

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
)

// Value is a function and its derivative, both to be multiplied by e^Exponent.
type Value struct {
	F, D     complex128
	Exponent float64
}

// Pair is ψ and ξ at one order and argument.
type Pair struct{ Psi, Xi Value }

const rescaleAt = 1e50

var logRescale = math.Log(rescaleAt)

// At returns ψ_l(z) and ξ_l(z) for l ≥ 1.
func At(l int, z complex128) Pair {
	if imag(z) < 0 {
		return reflect(At(l, cmplx.Conj(z)))
	}
	inverse, phase := cx.Inv(z), cx.Exp(complex(0, real(z)))
	xi := xiUpward(l, z, inverse, phase)
	if !climbs(l, z) {
		psi := ladder{order: startOrder(l, z), below: 1}
		psi.down(l, inverse)
		return normalised(psi.value(inverse), xi)
	}
	if imag(z) == 0 {
		return Pair{Value{F: complex(real(xi.F), 0), D: complex(real(xi.D), 0)}, xi}
	}
	return Pair{psiUpward(l, z, inverse, phase), xi}
}

// Psi is the ψ of At, for Im z ≥ 0.
func Psi(l int, z complex128) Value {
	if imag(z) == 0 || !climbs(l, z) {
		return At(l, z).Psi
	}
	return psiUpward(l, z, cx.Inv(z), cx.Exp(complex(0, real(z))))
}

// Xi is the ξ of At. Below the real axis its rounding errors grow upward as those of ψ do, but by at most e^(2|Im z|).
func Xi(l int, z complex128) Value {
	const shallow = 1
	if imag(z) < -shallow && !climbs(l, z) {
		return At(l, z).Xi
	}
	return xiUpward(l, z, cx.Inv(z), cx.Exp(complex(0, real(z))))
}

// climbs reports whether ψ can be taken upward. Rounding errors then grow by about exp(l²|Im z|/|z|²) while l < |z|.
func climbs(l int, z complex128) bool {
	l2, z2 := float64(l*l), cx.Abs2(z)
	return l2 <= z2 && l2*math.Abs(imag(z)) < 3*z2
}

// xiUpward starts from ξ₋₁ = e^(iz) and ξ₀ = −ie^(iz), given 1/z and e^(i Re z).
func xiUpward(l int, z, inverse, phase complex128) Value {
	xi := ladder{below: phase, at: -cx.I(phase), exponent: -imag(z)}
	xi.up(l, inverse)
	return xi.value(inverse)
}

// psiUpward starts from ψ₋₁ = cos z and ψ₀ = sin z.
func psiUpward(l int, z, inverse, phase complex128) Value {
	forward, backward := cx.Scale(math.Exp(-2*imag(z)), phase), cmplx.Conj(phase)
	psi := ladder{below: cx.Scale(0.5, forward+backward), at: cx.Scale(0.5, cx.I(backward-forward)), exponent: imag(z)}
	psi.up(l, inverse)
	return psi.value(inverse)
}

// Orders fills pairs[l−1] with ψ_l(z) and ξ_l(z), for Im z ≥ 0.
func Orders(pairs []Pair, z complex128) {
	inverse, phase := cx.Inv(z), cx.Exp(complex(0, real(z)))
	xi := ladder{below: phase, at: -cx.I(phase), exponent: -imag(z)}
	for i := range pairs {
		xi.up(i+1, inverse)
		pairs[i].Xi = xi.value(inverse)
	}
	psi := ladder{order: startOrder(len(pairs), z), below: 1}
	for i := len(pairs) - 1; i >= 0; i-- {
		psi.down(i+1, inverse)
		pairs[i] = normalised(psi.value(inverse), pairs[i].Xi)
	}
}

// startOrder is an order from which the downward recurrence has forgotten its
// starting values by order l: past the turning point, or sooner if Im z is large.
func startOrder(l int, z complex128) int {
	size, order := cx.Abs(z), float64(l)
	start := max(order, size) + 7.5*math.Cbrt(size)
	if imag(z) > 0 {
		start = min(start, math.Sqrt(order*order+45*size*size/imag(z))+order/4+8)
	}
	return int(start) + 5
}

// ladder is a solution of f_{n−1} + f_{n+1} = (2n+1) f_n/z at orders n − 1 and n.
type ladder struct {
	order     int
	below, at complex128
	exponent  float64
}

func (r *ladder) up(order int, inverse complex128) {
	below, at := r.below, r.at
	for n := r.order; n < order; n++ {
		below, at = at, cx.Scale(float64(2*n+1), inverse)*at-below
		if cx.Abs2(at) > rescaleAt*rescaleAt {
			below, at, r.exponent = cx.Scale(1/rescaleAt, below), cx.Scale(1/rescaleAt, at), r.exponent+logRescale
		}
	}
	r.order, r.below, r.at = order, below, at
}

func (r *ladder) down(order int, inverse complex128) {
	below, at := r.below, r.at
	for n := r.order - 1; n >= order; n-- {
		below, at = cx.Scale(float64(2*n+1), inverse)*below-at, below
		if cx.Abs2(below) > rescaleAt*rescaleAt {
			below, at, r.exponent = cx.Scale(1/rescaleAt, below), cx.Scale(1/rescaleAt, at), r.exponent+logRescale
		}
	}
	r.order, r.below, r.at = order, below, at
}

// value uses f_n′ = f_{n−1} − n f_n/z.
func (r *ladder) value(inverse complex128) Value {
	return Value{r.at, r.below - cx.Scale(float64(r.order), inverse)*r.at, r.exponent}
}

// normalised scales a multiple of ψ so that ψξ′ − ψ′ξ = i.
func normalised(psi, xi Value) Pair {
	factor := cx.I(cx.Inv(psi.F*xi.D - psi.D*xi.F))
	return Pair{Value{factor * psi.F, factor * psi.D, -xi.Exponent}, xi}
}

// reflect turns the pair at z* into that at z: ψ(z) = ψ(z*)*, ξ(z) = 2ψ(z) − ξ(z*)*.
func reflect(p Pair) Pair {
	psi := Value{cmplx.Conj(p.Psi.F), cmplx.Conj(p.Psi.D), p.Psi.Exponent}
	a, b, exponent := Weights(p.Psi.Exponent, p.Xi.Exponent)
	return Pair{psi, Value{
		cx.Scale(2*a, psi.F) - cx.Scale(b, cmplx.Conj(p.Xi.F)),
		cx.Scale(2*a, psi.D) - cx.Scale(b, cmplx.Conj(p.Xi.D)),
		exponent,
	}}
}

// Weights writes e^x and e^y as a·e^exponent and b·e^exponent, with a, b ≤ 1.
func Weights(x, y float64) (a, b, exponent float64) {
	switch {
	case x > y:
		return 1, math.Exp(y - x), x
	case x < y:
		return math.Exp(x - y), 1, y
	}
	return 1, 1, x
}
