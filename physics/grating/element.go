package grating

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"

	"qcmt/internal/cx"
)

// element is the polynomials up to some degree on −1 ≤ t ≤ 1. The first two are the hats (1 ∓ t)/2. The others are
// bubbles, which vanish at both ends. They are combined so that their stiffness matrix is 1 and their mass matrix is
// diagonal: a bubble then meets no other, and only the hats.
type element struct {
	// values and slopes hold the Legendre coefficients of each function, and of its derivative.
	values, slopes [][]float64
	// These are ∫vu, ∫v′u′ and ∫v′u.
	mass, stiffness, drift [][]float64
}

var elements sync.Map // by degree

func elementOf(degree int) *element {
	if e, known := elements.Load(degree); known {
		return e.(*element)
	}
	e := &element{values: append([][]float64{make([]float64, degree+1), make([]float64, degree+1)}, bubbles(degree)...)}
	copy(e.values[0], []float64{0.5, -0.5})
	copy(e.values[1], []float64{0.5, 0.5})
	for _, c := range e.values {
		e.slopes = append(e.slopes, derivative(c))
	}
	e.mass, e.stiffness, e.drift = gram(e.values, e.values), gram(e.slopes, e.slopes), gram(e.slopes, e.values)
	elements.Store(degree, e)
	return e
}

// bubbles starts from (P_k − P_(k−2))/√(4k − 2), which have unit stiffness, and rotates them. The degree is 2 or more.
func bubbles(degree int) [][]float64 {
	n := degree - 1
	plain, mass := make([][]float64, n), mat.NewSymDense(n, nil)
	for i := range plain {
		plain[i] = make([]float64, degree+1)
		plain[i][i+2] = 1 / math.Sqrt(float64(4*i+6))
		plain[i][i] = -plain[i][i+2]
	}
	for i, row := range gram(plain, plain) {
		for j, entry := range row {
			mass.SetSym(i, j, entry)
		}
	}
	var eigen mat.EigenSym
	var rotation mat.Dense
	eigen.Factorize(mass, true) // It cannot fail on this banded, positive matrix.
	eigen.VectorsTo(&rotation)
	rotated := make([][]float64, n)
	for i := range rotated {
		rotated[i] = make([]float64, degree+1)
		for j, c := range plain {
			for k := range c {
				rotated[i][k] += rotation.At(j, i) * c[k]
			}
		}
	}
	return rotated
}

// derivative uses P′_k = (2k − 1)P_(k−1) + (2k − 5)P_(k−3) + ….
func derivative(c []float64) []float64 {
	d := make([]float64, len(c))
	for k := range d {
		for j := k + 1; j < len(c); j += 2 {
			d[k] += float64(2*k+1) * c[j]
		}
	}
	return d
}

// gram returns the integrals of the products of two lists of Legendre series.
func gram(left, right [][]float64) [][]float64 {
	g := make([][]float64, len(left))
	for i, v := range left {
		g[i] = make([]float64, len(right))
		for j, u := range right {
			for k := range v {
				g[i][j] += v[k] * u[k] / (float64(k) + 0.5)
			}
		}
	}
	return g
}

// legendre returns P_0(t) to P_degree(t).
func legendre(degree int, t float64) []complex128 {
	p, before, now := make([]complex128, degree+1), 0.0, 1.0
	for k := range p {
		p[k] = complex(now, 0)
		before, now = now, (float64(2*k+1)*t*now-float64(k)*before)/float64(k+1)
	}
	return p
}

// waveMoments returns ∫P_k(t)e^(iqt) dt = 2iᵏ j_k(q), for k up to a degree of 1 or more. The recurrence of the
// spherical
// Bessel functions is stable upward while k is well below |q|; otherwise their ratios are found downward.
func waveMoments(degree int, q complex128) []complex128 {
	j := make([]complex128, degree+1)
	if cx.Size(q) < 1e-100 {
		j[0] = 2
		return j
	}
	forward, over := cx.Exp(cx.I(q)), cx.Inv(q)
	backward := cx.Exp(-cx.I(q))
	if j[0] = (forward - backward) * over * -0.5i; cx.Size(q) < 1e-2 {
		j[0] = 1 - q*q/6*(1-q*q/20*(1-q*q/42))
	}
	j[1] = (j[0] - (forward+backward)/2) * over
	if cx.Abs(q) > 1.5*float64(degree) {
		for k := 2; k <= degree; k++ {
			j[k] = cx.Scale(float64(2*k-1), j[k-1]*over) - j[k-2]
		}
	} else {
		const runUp = 16
		first, ratio := j[1], 0i
		for k := max(degree, int(cx.Abs(q))) + runUp; k > 0; k-- {
			if ratio = q * cx.Inv(complex(float64(2*k+1), 0)-q*ratio); k <= degree {
				j[k] = ratio
			}
		}
		if j[1] *= j[0]; cx.Size(q) > 1 && cx.Size(first) > cx.Size(j[0]) { // j₀ may be near a zero.
			j[1] = first
		}
		for k := 2; k <= degree; k++ {
			j[k] *= j[k-1]
		}
	}
	for k, power := 0, complex(2, 0); k <= degree; k, power = k+1, cx.I(power) {
		j[k] *= power
	}
	return j
}

// series sums Legendre coefficients against the values or the moments of the polynomials.
func series(coefficients []float64, of []complex128) (sum complex128) {
	for k, c := range coefficients {
		sum += cx.Scale(c, of[k])
	}
	return sum
}
