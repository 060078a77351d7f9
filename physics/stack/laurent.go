package stack

import "qcmt/internal/cx"

// laurent is the first terms of a power series in t = 1/ω.
type laurent [skinOrders]complex128

func (a laurent) plus(b laurent) laurent {
	for i := range a {
		a[i] += b[i]
	}
	return a
}

func (a laurent) scaled(factor complex128) laurent {
	for i := range a {
		a[i] *= factor
	}
	return a
}

// shifted multiplies by tⁿ.
func (a laurent) shifted(n int) (product laurent) {
	copy(product[n:], a[:])
	return product
}

func (a laurent) times(b laurent) (product laurent) {
	for i := range a {
		for j := range len(a) - i {
			product[i+j] += a[i] * b[j]
		}
	}
	return product
}

func (a laurent) over(b laurent) (quotient laurent) {
	inverse := cx.Inv(b[0])
	for i := range a {
		quotient[i] = a[i] * inverse
		for j := 1; i+j < len(a); j++ {
			a[i+j] -= quotient[i] * b[j]
		}
	}
	return quotient
}

// farOut returns a film's ε̂ and μ̂ at high frequency.
func (s *scalar) farOut(f *film) (eps, mu laurent) {
	eps = laurent{f.material.Epsilon}
	for _, o := range f.material.Oscillators {
		term := laurent{1: complex(0, o.Skew), 2: complex(-o.Plasma*o.Plasma-o.Strength, 0)}
		eps = eps.plus(term.over(laurent{1, complex(0, o.Damping), complex(-o.Resonance*o.Resonance, 0)}))
	}
	normal := eps.plus(laurent{complex(-s.s2, 0)})
	if s.obliqueTM {
		return eps, normal.over(eps)
	}
	return normal, laurent{1}
}
