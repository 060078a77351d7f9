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

// The inner steps pass a function f, its derivative d and their exponent as plain numbers, which stay in registers.

// At returns ψ_l(z) and ξ_l(z) for l ≥ 1.
func At(l int, z complex128) Pair {
	if imag(z) < 0 {
		return reflect(At(l, cmplx.Conj(z)))
	}
	inverse, phase := cx.Inv(z), cx.Exp(complex(0, real(z)))
	xi, dXi, exponent := xiUpward(l, z, inverse, phase)
	switch {
	case !climbs(l, z):
		psi, dPsi := psiDownward(l, z, inverse)
		factor := normaliser(psi, dPsi, xi, dXi)
		return Pair{Value{factor * psi, factor * dPsi, -exponent}, Value{xi, dXi, exponent}}
	case imag(z) == 0:
		return Pair{Value{complex(real(xi), 0), complex(real(dXi), 0), exponent}, Value{xi, dXi, exponent}}
	}
	psi, dPsi, psiExponent := psiUpward(l, z, inverse, phase)
	return Pair{Value{psi, dPsi, psiExponent}, Value{xi, dXi, exponent}}
}

// Psi is the ψ of At, for Im z ≥ 0.
func Psi(l int, z complex128) (f, d complex128, exponent float64) {
	inverse, phase := cx.Inv(z), cx.Exp(complex(0, real(z)))
	if climbs(l, z) {
		return psiUpward(l, z, inverse, phase)
	}
	xi, dXi, exponent := xiUpward(l, z, inverse, phase)
	f, d = psiDownward(l, z, inverse)
	factor := normaliser(f, d, xi, dXi)
	return factor * f, factor * d, -exponent
}

// Xi is the ξ of At. Below the real axis its rounding errors grow upward as those of ψ do, but by at most e^(2|Im z|).
func Xi(l int, z complex128) (f, d complex128, exponent float64) {
	const shallow = 1
	if imag(z) < -shallow && !climbs(l, z) {
		xi := At(l, z).Xi
		return xi.F, xi.D, xi.Exponent
	}
	return xiUpward(l, z, cx.Inv(z), cx.Exp(complex(0, real(z))))
}

// climbs reports whether ψ can be taken upward. Rounding errors then grow by about exp(l²|Im z|/|z|²) while l < |z|.
func climbs(l int, z complex128) bool {
	l2, z2 := float64(l*l), cx.Abs2(z)
	return l2 <= z2 && l2*math.Abs(imag(z)) < 3*z2
}

// xiUpward starts from ξ₋₁ = e^(iz) and ξ₀ = −ie^(iz), given 1/z and e^(i Re z).
func xiUpward(l int, z, inverse, phase complex128) (f, d complex128, exponent float64) {
	below, at, exponent := climb(phase, -cx.I(phase), -imag(z), 0, l, inverse)
	return at, derivative(below, at, l, inverse), exponent
}

// psiUpward starts from ψ₋₁ = cos z and ψ₀ = sin z.
func psiUpward(l int, z, inverse, phase complex128) (f, d complex128, exponent float64) {
	forward, backward := phase, cmplx.Conj(phase)
	if imag(z) > 0 {
		forward = cx.Scale(math.Exp(-2*imag(z)), phase)
	}
	cos, sin := cx.Scale(0.5, forward+backward), cx.Scale(0.5, cx.I(backward-forward))
	below, at, exponent := climb(cos, sin, imag(z), 0, l, inverse)
	return at, derivative(below, at, l, inverse), exponent
}

// psiDownward returns a multiple of ψ.
func psiDownward(l int, z, inverse complex128) (f, d complex128) {
	below, at := descend(1, 0, startOrder(l, z), l, inverse)
	return at, derivative(below, at, l, inverse)
}

// Orders fills pairs[l−1] with ψ_l(z) and ξ_l(z), for Im z ≥ 0.
func Orders(pairs []Pair, z complex128) {
	inverse, phase := cx.Inv(z), cx.Exp(complex(0, real(z)))
	below, at, exponent := phase, -cx.I(phase), -imag(z)
	for i := range pairs {
		below, at, exponent = climb(below, at, exponent, i, i+1, inverse)
		pairs[i].Xi = Value{at, derivative(below, at, i+1, inverse), exponent}
	}
	below, at = descend(1, 0, startOrder(len(pairs), z), len(pairs), inverse)
	for l := len(pairs); l > 0; l-- {
		xi, d := &pairs[l-1].Xi, derivative(below, at, l, inverse)
		factor := normaliser(at, d, xi.F, xi.D)
		pairs[l-1].Psi = Value{factor * at, factor * d, -xi.Exponent}
		below, at = descend(below, at, l, l-1, inverse)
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

// climb carries a solution of f_{n−1} + f_{n+1} = (2n+1) f_n/z, given at n − 1 and n, up from one n to another.
func climb(below, at complex128, exponent float64, from, to int, inverse complex128) (_, _ complex128, _ float64) {
	for n := from; n < to; n++ {
		below, at = at, cx.Scale(float64(2*n+1), inverse)*at-below
		if cx.Abs2(at) > rescaleAt*rescaleAt {
			below, at, exponent = cx.Scale(1/rescaleAt, below), cx.Scale(1/rescaleAt, at), exponent+logRescale
		}
	}
	return below, at, exponent
}

// descend is climb downward, but for a factor.
func descend(below, at complex128, from, to int, inverse complex128) (_, _ complex128) {
	for n := from - 1; n >= to; n-- {
		below, at = cx.Scale(float64(2*n+1), inverse)*below-at, below
		if cx.Abs2(below) > rescaleAt*rescaleAt {
			below, at = cx.Scale(1/rescaleAt, below), cx.Scale(1/rescaleAt, at)
		}
	}
	return below, at
}

// derivative is f_l′ = f_{l−1} − l f_l/z.
func derivative(below, at complex128, l int, inverse complex128) complex128 {
	return below - cx.Scale(float64(l), inverse)*at
}

// normaliser is the factor that turns a multiple of ψ into ψ, since ψξ′ − ψ′ξ = i.
func normaliser(psi, dPsi, xi, dXi complex128) complex128 { return cx.I(cx.Inv(psi*dXi - dPsi*xi)) }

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
