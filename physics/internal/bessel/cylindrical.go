package bessel

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
)

// The cylindrical waves of orders −1 and 0, from which the recurrences start. Order −1 is minus order 1.

// Below |z| = near they come from power series, beyond far from Hankel's series, and between from a quadrature.
const near, far = 2, 20

// firstHankels returns ξ₋₁ and ξ₀ times e^(Im z), given 1/z and e^(i Re z). Unless z is far, Im z must be ≥ 0.
func firstHankels(z, inverse, phase complex128) (below, at complex128) {
	size := cx.Abs2(z)
	if size < near*near {
		// H₀(z) = −(2i/π) K₀(w) and H₁(z) = −(2/π) K₁(w), where w = −iz.
		k0, k1 := macdonald(-cx.I(z))
		scale := math.Sqrt(2/math.Pi) * math.Exp(imag(z))
		return cx.Scale(scale, k1), cx.Scale(-scale, cx.I(k0))
	}
	// ξ₋₁ = e^(iz) a₁/√w and ξ₀ = −i e^(iz) a₀/√w, where each amplitude a tends to 1 far out.
	var a0, a1 complex128
	overW := cx.I(inverse)
	if size < far*far {
		a0, a1 = amplitudesByQuadrature(overW, size)
	} else {
		p0, q0, p1, q1 := hankelSeries(inverse)
		a0, a1 = p0+cx.I(q0), p1+cx.I(q1)
	}
	root := cx.Sqrt(overW)
	if imag(overW) == 0 { // On the cut, take the value just to its right.
		root = complex(real(root), math.Abs(imag(root)))
	}
	wave := phase * root
	return wave * a1, -cx.I(wave * a0)
}

// macdonald returns K₀(w) and K₁(w) by their power series (DLMF 10.31.1).
func macdonald(w complex128) (k0, k1 complex128) {
	const euler, negligible = 0.5772156649015329, 1e-18
	half := cx.Scale(0.5, w)
	square, term, digamma := half*half, complex(1, 0), -cx.Log(half)-euler
	for n := 1.0; cx.Size(term) > negligible; n++ {
		k0 += term * digamma
		k1 += cx.Scale(1/n, term*(digamma+complex(0.5/n, 0)))
		term, digamma = cx.Scale(1/(n*n), term*square), digamma+complex(1/n, 0)
	}
	return k0, cx.Inv(w) - half*k1
}

// node is a point s = t² of the midpoint rule for (2/√π) ∫₀^∞ e^(−t²) … dt.
type node struct{ s, weight float64 }

func midpointRule(step float64) (rule []node) {
	const end = 6.4 // e^(−t²) t² is below 1e-16 from there on
	for t := step / 2; t < end; t += step {
		rule = append(rule, node{t * t, 2 / math.SqrtPi * step * math.Exp(-t*t)})
	}
	return rule
}

// The integrands' branch points lie at least d = √|z| from the real axis, so a step h errs by e^(d² − 2πd/h).
var (
	fineRule   = midpointRule(0.23)
	coarseRule = midpointRule(0.36)
)

const coarseFrom = 7 // the |z| from which coarseRule serves

// amplitudesByQuadrature integrates e^(−s)/g and 2s g e^(−s), where g = √(1 + s/2w) (DLMF 10.32.8). Size is |w|².
func amplitudesByQuadrature(overW complex128, size float64) (a0, a1 complex128) {
	rule := fineRule
	if size > coarseFrom*coarseFrom {
		rule = coarseRule
	}
	for _, n := range rule {
		x, y := 1+n.s/2*real(overW), n.s/2*imag(overW) // g², with x ≥ 1
		modulus := math.Sqrt(x*x + y*y)
		re := math.Sqrt((modulus + x) / 2)
		both := 1 / (re * modulus) // one division gives 1/re and 1/modulus
		g := complex(re, y/2*modulus*both)
		a0 += cx.Scale(n.weight*re*both, cmplx.Conj(g))
		a1 += cx.Scale(2*n.weight*n.s, g)
	}
	return a0, a1
}

// hankelTerms holds the coefficients of P₀, zQ₀, P₁ and zQ₁ in powers of 1/z² (DLMF 10.17.1).
var hankelTerms = func() (terms [12][4]float64) {
	for order := range 2 {
		a := 1.0
		for k := range 2 * len(terms) {
			terms[k/2][2*order+k%2] = a * float64(1-k&2)
			a *= float64(4*order-(2*k+1)*(2*k+1)) / float64(8*(k+1))
		}
	}
	return terms
}()

// hankelSeries returns P and Q of orders 0 and 1, for a z that is far.
func hankelSeries(inverse complex128) (p0, q0, p1, q1 complex128) {
	const negligible = 1e-17
	square, power := inverse*inverse, complex(1, 0)
	for i := range hankelTerms {
		c := &hankelTerms[i]
		if math.Abs(c[2])*cx.Size(power) < negligible {
			break
		}
		p0, q0 = p0+cx.Scale(c[0], power), q0+cx.Scale(c[1], power)
		p1, q1 = p1+cx.Scale(c[2], power), q1+cx.Scale(c[3], power)
		power *= square
	}
	return p0, q0 * inverse, p1, q1 * inverse
}

// farBessels returns ψ₋₁ and ψ₀ for a z that is far, given 1/z, cos z and sin z (DLMF 10.17.3):
//
//	ψ₀ = (P₀ cos χ − Q₀ sin χ)/√z,  ψ₁ = (P₁ sin χ + Q₁ cos χ)/√z,  χ = z − π/4.
//
// That holds for Re z ≥ 0. To the left, ψ₀ is even and ψ₁ is odd.
func farBessels(inverse, cos, sin complex128) (below, at complex128) {
	sign := 1.0
	if real(inverse) < 0 {
		sign, inverse, sin = -1, -inverse, -sin
	}
	p0, q0, p1, q1 := hankelSeries(inverse)
	cos, sin = cos+sin, sin-cos
	root := cx.Sqrt(cx.Scale(0.5, inverse))
	return cx.Scale(-sign, root*(p1*sin+q1*cos)), root * (p0*cos - q0*sin)
}

// farPair is At for a z that climbs. It sums Hankel's series once for both waves, since ψ is half the incoming
// wave, plus half of ξ to the right, or less half of ξ to the left.
func farPair(l int, z, inverse, phase complex128) (w Pair) {
	const k, negligible = Cylindrical, 19 // From that Im z on, ξ adds nothing to ψ.
	p0, q0, p1, q1 := hankelSeries(inverse)
	root := cx.Sqrt(cx.I(inverse))
	out, in, share := phase*root, cx.Scale(0.5, cmplx.Conj(phase)*root), 0.0
	if imag(z) < negligible {
		share = math.Copysign(math.Exp(-2*imag(z))/2, real(z))
	}
	below, xi := out*(p1+cx.I(q1)), -cx.I(out*(p0+cx.I(q0)))
	psiBelow, psi := cx.Scale(share, below)-cx.I(in*(p1-cx.I(q1))), cx.Scale(share, xi)+in*(p0-cx.I(q0))
	below, xi, w.Xi.Exponent = k.climb(below, xi, -imag(z), 0, l, inverse)
	psiBelow, psi, w.Psi.Exponent = k.climb(psiBelow, psi, imag(z), 0, l, inverse)
	w.Xi.F, w.Xi.D = xi, k.slope(below, xi, l, z, inverse)
	w.Psi.F, w.Psi.D = psi, k.slope(psiBelow, psi, l, z, inverse)
	return w
}
