package stack

import "qcmt/internal/cx"

// A skin field's P is a sum of polynomials in u, the depth as a share of its reach. Shape n has a
// derivative of order n + 2 that is 1 at the face, where all others up to order
// skinOrders + 1 vanish, as they all do at u = 1.
const (
	// skinOrders is how many powers of 1/ω_m are taken out. The reflection falls as ω⁻⁴ at worst, and the field at the
	// face needs two more.
	skinOrders = 6
	skinFlat   = skinOrders + 2
	skinDegree = skinOrders + 1 + skinFlat
	// Below a phase thickness of skinThin, skinMoments terms of the wave's Taylor series reach rounding.
	skinThin, skinMoments = 6, 40
)

// skinTerms holds a number for each shape.
type skinTerms [skinOrders]complex128

func (a skinTerms) scaled(factor complex128) skinTerms { return skinTerms(laurent(a).scaled(factor)) }

func (a *skinTerms) dot(b *skinTerms) (sum complex128) {
	for n := range a {
		sum += a[n] * b[n]
	}
	return sum
}

type polynomial [skinDegree + 1]float64

func (p polynomial) at(u float64) (value float64) {
	for i := skinDegree; i >= 0; i-- {
		value = value*u + p[i]
	}
	return value
}

func (p polynomial) derivative() (slope polynomial) {
	for i := range skinDegree {
		slope[i] = float64(i+1) * p[i+1]
	}
	return slope
}

type skinShape struct {
	slope       polynomial
	front, back [skinDegree + 2]float64 // the derivatives at u = 0 and 1
	moments     [skinMoments]float64    // ∫P uⁿ du
}

var skinShapes = func() (shapes [skinOrders]skinShape) {
	for n := range shapes {
		p, shape := hermite(n+2), &shapes[n]
		shape.slope = p.derivative()
		for power := range shape.moments {
			for i, coefficient := range p {
				shape.moments[power] += coefficient / float64(i+power+1)
			}
		}
		for order := range p {
			shape.front[order] = p[0]
			if order >= skinFlat {
				shape.back[order] = p.at(1)
			}
			p = p.derivative()
		}
	}
	return shapes
}()

// hermite returns (1 − u)ᵛ times the first terms of uⁿ/n!(1 − u)ᵛ, where v is skinFlat.
func hermite(n int) (p polynomial) {
	p[n] = 1
	for i := 2; i <= n; i++ {
		p[n] /= float64(i)
	}
	for i := n + 1; i <= skinOrders+1; i++ {
		p[i] = p[i-1] * float64(skinFlat+i-n-1) / float64(i-n)
	}
	for range skinFlat {
		for i := skinDegree; i > 0; i-- {
			p[i] -= p[i-1]
		}
	}
	return p
}

// skinSlopes returns dP/du of each shape.
func skinSlopes(u float64) (slopes skinTerms) {
	for n := range slopes {
		slopes[n] = complex(skinShapes[n].slope.at(u), 0)
	}
	return slopes
}

// skinIntegrals returns ∫P H ds of each shape, to a depth d. With θ = kd, by parts,
//
//	∫P H du = Σ (−1)ⁱ [P⁽²ⁱ⁺¹⁾H − P⁽²ⁱ⁾H′]/θ²ⁱ⁺².
func skinIntegrals(w *wave, d float64) (integrals skinTerms) {
	theta2, slope0, slope1 := cx.Scale(d*d, w.k2), cx.Scale(d, w.b*w.e0), cx.Scale(d, w.b*w.e1)
	if cx.Abs(theta2) < skinThin*skinThin {
		term, next := w.h0, slope0
		for power := range skinMoments {
			for n := range integrals {
				integrals[n] += cx.Scale(skinShapes[n].moments[power], term)
			}
			term, next = next, cx.Scale(-1/float64((power+1)*(power+2)), theta2*term)
		}
		return integrals.scaled(complex(d, 0))
	}
	step := -cx.Inv(theta2)
	for i, factor := 0, cx.Scale(-d, step); i <= skinDegree; i, factor = i+2, factor*step {
		for n := range integrals {
			p := &skinShapes[n]
			integrals[n] += factor * (cx.Scale(p.back[i+1], w.h1) - cx.Scale(p.back[i],
				slope1) - cx.Scale(p.front[i+1], w.h0) + cx.Scale(p.front[i], slope0))
		}
	}
	return integrals
}
