// Package bessel evaluates the regular wave ψ and the outgoing wave ξ of a sphere or a cylinder, at a complex
// argument z ≠ 0 and free of overflow.
//
// In the upper half-plane ξ is stable under upward recurrence. ψ is taken
// downward wherever the upward recurrence would lose digits, and scaled by the
// Wronskian. The lower half-plane follows by reflection.
package bessel

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
)

// Kind is a family of waves. Each obeys f_{n−1} + f_{n+1} = (2n + Kind) f_n/z, and its lowest order is Kind too.
type Kind int

// The slopes are so defined that both kinds have the Wronskian ψ·slope(ξ) − slope(ψ)·ξ = i.
const (
	// Cylindrical waves are ψ = √(π/2) J_m(z) and ξ = √(π/2) H_m⁽¹⁾(z), with the slope z d/dz.
	// The branch cut of ξ lies along the negative imaginary axis, and belongs to its right side.
	Cylindrical Kind = iota
	// Spherical waves are the Riccati-Bessel functions ψ = z j_l(z) and ξ = z h_l⁽¹⁾(z), with the slope d/dz.
	Spherical
)

// Lowest is the first order that radiates.
func (k Kind) Lowest() int { return int(k) }

// Value is a function and its slope, both to be multiplied by e^Exponent.
type Value struct {
	F, D     complex128
	Exponent float64
}

// Pair is ψ and ξ at one order and argument.
type Pair struct{ Psi, Xi Value }

const rescaleAt = 1e50

var logRescale = math.Log(rescaleAt)

// The inner steps pass a function f, its slope d and their exponent as plain numbers, which stay in registers.

// At returns ψ_l(z) and ξ_l(z).
func (k Kind) At(l int, z complex128) Pair {
	if imag(z) < 0 {
		return k.reflect(k.At(l, cmplx.Conj(z)), real(z))
	}
	inverse, phase := cx.Inv(z), cx.Exp(complex(0, real(z)))
	if k == Cylindrical && imag(z) > 0 && k.climbs(l, z) {
		return farPair(l, z, inverse, phase)
	}
	xi, dXi, exponent := k.xiUpward(l, z, inverse, phase)
	switch {
	case !k.climbs(l, z):
		psi, dPsi := k.psiDownward(l, z, inverse)
		factor := normaliser(psi, dPsi, xi, dXi)
		return Pair{Value{factor * psi, factor * dPsi, -exponent}, Value{xi, dXi, exponent}}
	case imag(z) == 0 && (k == Spherical || real(z) > 0):
		return Pair{Value{complex(real(xi), 0), complex(real(dXi), 0), exponent}, Value{xi, dXi, exponent}}
	}
	psi, dPsi, psiExponent := k.psiUpward(l, z, inverse, phase)
	return Pair{Value{psi, dPsi, psiExponent}, Value{xi, dXi, exponent}}
}

// Psi is the ψ of At, for Im z ≥ 0.
func (k Kind) Psi(l int, z complex128) (f, d complex128, exponent float64) {
	inverse, phase := cx.Inv(z), cx.Exp(complex(0, real(z)))
	if k.climbs(l, z) {
		return k.psiUpward(l, z, inverse, phase)
	}
	xi, dXi, exponent := k.xiUpward(l, z, inverse, phase)
	f, d = k.psiDownward(l, z, inverse)
	factor := normaliser(f, d, xi, dXi)
	return factor * f, factor * d, -exponent
}

// Xi is the ξ of At. Below the real axis its rounding errors grow upward as those of ψ do, but by at most e^(2|Im z|).
func (k Kind) Xi(l int, z complex128) (f, d complex128, exponent float64) {
	const shallow = 1
	if imag(z) < 0 && !k.climbs(l, z) && (k == Cylindrical || imag(z) < -shallow) {
		xi := k.At(l, z).Xi
		return xi.F, xi.D, xi.Exponent
	}
	return k.xiUpward(l, z, cx.Inv(z), cx.Exp(complex(0, real(z))))
}

// climbs reports whether ψ can be taken upward. Rounding errors then grow by about exp(l²|Im z|/|z|²) while l < |z|.
// A cylindrical wave must also be far enough out to start from Hankel's series.
func (k Kind) climbs(l int, z complex128) bool {
	l2, z2 := float64(l*l), cx.Abs2(z)
	return l2 <= z2 && l2*math.Abs(imag(z)) < 3*z2 && (k == Spherical || z2 >= far*far)
}

// xiUpward is given 1/z and e^(i Re z). A spherical wave starts from ξ₋₁ = e^(iz) and ξ₀ = −ie^(iz).
func (k Kind) xiUpward(l int, z, inverse, phase complex128) (f, d complex128, exponent float64) {
	below, at := phase, -cx.I(phase)
	if k == Cylindrical {
		below, at = firstHankels(z, inverse, phase)
	}
	below, at, exponent = k.climb(below, at, -imag(z), 0, l, inverse)
	return at, k.slope(below, at, l, z, inverse), exponent
}

// psiUpward starts a spherical wave from ψ₋₁ = cos z and ψ₀ = sin z.
func (k Kind) psiUpward(l int, z, inverse, phase complex128) (f, d complex128, exponent float64) {
	forward, backward := phase, cmplx.Conj(phase)
	if imag(z) > 0 {
		forward = cx.Scale(math.Exp(-2*imag(z)), phase)
	}
	below, at := cx.Scale(0.5, forward+backward), cx.Scale(0.5, cx.I(backward-forward))
	if k == Cylindrical {
		below, at = farBessels(inverse, below, at)
	}
	below, at, exponent = k.climb(below, at, imag(z), 0, l, inverse)
	return at, k.slope(below, at, l, z, inverse), exponent
}

// psiDownward returns a multiple of ψ.
func (k Kind) psiDownward(l int, z, inverse complex128) (f, d complex128) {
	below, at := k.descend(1, 0, startOrder(l, z), l, inverse)
	return at, k.slope(below, at, l, z, inverse)
}

// Orders fills pairs with ψ(z) and ξ(z), from the Lowest order up, for Im z ≥ 0.
func (k Kind) Orders(pairs []Pair, z complex128) {
	inverse, lowest := cx.Inv(z), k.Lowest()
	below, at := k.firstOutgoing(z, inverse)
	exponent, last := -imag(z), lowest+len(pairs)-1
	for l := lowest; l <= last; l++ {
		below, at, exponent = k.climb(below, at, exponent, max(l-1, 0), l, inverse)
		pairs[l-lowest].Xi = Value{at, k.slope(below, at, l, z, inverse), exponent}
	}
	below, at = k.descend(1, 0, startOrder(last, z), last, inverse)
	for l := last; l >= lowest; l-- {
		xi, d := &pairs[l-lowest].Xi, k.slope(below, at, l, z, inverse)
		factor := normaliser(at, d, xi.F, xi.D)
		pairs[l-lowest].Psi = Value{factor * at, factor * d, -xi.Exponent}
		below, at = k.descend(below, at, l, l-1, inverse)
	}
}

// firstOutgoing returns ξ₋₁ and ξ₀, times e^(Im z).
func (k Kind) firstOutgoing(z, inverse complex128) (below, at complex128) {
	phase := cx.Exp(complex(0, real(z)))
	if k == Cylindrical {
		return firstHankels(z, inverse, phase)
	}
	return phase, -cx.I(phase)
}

// startOrder is an order from which the downward recurrence has forgotten its
// starting values by order l: past the turning point, or sooner if Im z is large.
func startOrder(l int, z complex128) int {
	size, order := cx.Abs(z), float64(l)
	start := max(order, size) + 7.5*RoughCbrt(size)
	if imag(z) > 0 {
		start = min(start, math.Sqrt(order*order+45*size*size/imag(z))+order/4+8)
	}
	return int(start) + 5
}

// RoughCbrt is ∛x, too large by up to 7%, for x > 0. It divides the exponent's bits by 3, in a tenth of the time.
func RoughCbrt(x float64) float64 {
	const twoThirdsOfTheBias = 682 << 52
	return math.Float64frombits(math.Float64bits(x)/3 + twoThirdsOfTheBias)
}

// climb carries a solution of the recurrence, given at n − 1 and n, up from one n to another.
func (k Kind) climb(
	below, at complex128, exponent float64, from, to int, inverse complex128,
) (_, _ complex128, _ float64) {
	for n := from; n < to; n++ {
		below, at = at, cx.Scale(float64(2*n+int(k)), inverse)*at-below
		if cx.Abs2(at) > rescaleAt*rescaleAt {
			below, at, exponent = cx.Scale(1/rescaleAt, below), cx.Scale(1/rescaleAt, at), exponent+logRescale
		}
	}
	return below, at, exponent
}

// descend is climb downward, but for a factor.
func (k Kind) descend(below, at complex128, from, to int, inverse complex128) (_, _ complex128) {
	for n := from - 1; n >= to; n-- {
		below, at = cx.Scale(float64(2*n+int(k)), inverse)*below-at, below
		if cx.Abs2(below) > rescaleAt*rescaleAt {
			below, at = cx.Scale(1/rescaleAt, below), cx.Scale(1/rescaleAt, at)
		}
	}
	return below, at
}

// slope follows from f_l′ = f_{l−1} − l f_l/z, which holds for both kinds.
func (k Kind) slope(below, at complex128, l int, z, inverse complex128) complex128 {
	if k == Cylindrical {
		return z*below - cx.Scale(float64(l), at)
	}
	return below - cx.Scale(float64(l), inverse)*at
}

// normaliser is the factor that turns a multiple of ψ into ψ, by the Wronskian.
func normaliser(psi, dPsi, xi, dXi complex128) complex128 { return cx.I(cx.Inv(psi*dXi - dPsi*xi)) }

// reflect turns the pair at z* into that at z: ψ(z) = ψ(z*)*, ξ(z) = 2ψ(z) − ξ(z*)*.
// To the left of a cylindrical wave's cut, the 2 is −2.
func (k Kind) reflect(p Pair, re float64) Pair {
	psi := Value{cmplx.Conj(p.Psi.F), cmplx.Conj(p.Psi.D), p.Psi.Exponent}
	a, b, exponent := Weights(p.Psi.Exponent, p.Xi.Exponent)
	if k == Cylindrical && re < 0 {
		a = -a
	}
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
