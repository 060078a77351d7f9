package round

import (
	"math"

	"qcmt/physics"
)

// In TM there is a static mode for each interface: the field of a potential
// V(r) that solves Laplace's equation in every layer. Their term is
//
//	−2iω q(Δε(ω))ᵀ C⁻¹ q(Δε(0)),
//
// where q holds their overlaps with the incident wave, and C those with each other.

func (d *drive) Static(at physics.Contrast) physics.Matrix {
	var sum complex128
	for j, potential := range d.potentials(at) {
		sum += d.charge(j, physics.AtDrive) * potential
	}
	return physics.Matrix{{-2i * d.omega * sum}}
}

// staticEpsilon is ε(0). A Drude layer's is infinite; the limit is reached to
// rounding with a huge multiple of its conductivity.
func (sh *shell) staticEpsilon() complex128 {
	const huge = 1e40
	eps, conductivity := sh.material.Static()
	return eps + complex(huge*conductivity, 0)
}

// charge is q_j = (Δε_j − Δε_{j+1}) √Λ φ(r_j)/ω.
func (d *drive) charge(j int, at physics.Contrast) complex128 {
	jump := d.contrast(j, at, d.shells[j].staticEpsilon())
	if j+1 < len(d.shells) {
		jump -= d.contrast(j+1, at, d.shells[j+1].staticEpsilon())
	}
	return complex(math.Sqrt(d.lambda), 0) * (jump * d.layers[j].outer.u / d.omega)
}

// capacitance returns the tridiagonal C = ∫ε(0)∇V_i·∇V_j, where V_j
// is 1 on interface j and 0 on the others. beside[j] joins j − 1 and j.
func (s *Body) capacitance() (diagonal, beside []complex128) {
	l, q := float64(s.order), float64(s.falling())
	diagonal, beside = make([]complex128, len(s.shells)), make([]complex128, len(s.shells))
	for j := range s.shells {
		a, b := s.shells[j].inner, s.shells[j].outer
		power := math.Pow(a/b, l)
		t := power * power * s.girth(a) / s.girth(b)
		weight := complex(1/(1-t), 0) * s.shells[j].staticEpsilon()
		diagonal[j] += complex(s.girth(b)*(l+q*t), 0) * weight
		if j > 0 {
			diagonal[j-1] += complex(s.girth(a)*(q+l*t), 0) * weight
			beside[j] = complex(-(l+q)*s.girth(a)*power, 0) * weight
		}
	}
	diagonal[len(diagonal)-1] += complex(q*s.girth(s.radius()), 0)
	return diagonal, beside
}

// potentials returns C⁻¹q, by elimination down the diagonal; nothing for TE.
func (d *drive) potentials(at physics.Contrast) []complex128 {
	if !d.tm || len(d.shells) == 0 {
		return nil
	}
	diagonal, beside := d.capacitance()
	v := make([]complex128, len(diagonal))
	for j := range v {
		v[j] = d.charge(j, at)
		if j > 0 {
			factor := beside[j] / diagonal[j-1]
			diagonal[j] -= factor * beside[j]
			v[j] -= factor * v[j-1]
		}
	}
	for j := len(v) - 1; j >= 0; j-- {
		if j+1 < len(v) {
			v[j] -= beside[j+1] * v[j+1]
		}
		v[j] /= diagonal[j]
	}
	return v
}

// potentialAt interpolates between the interfaces with the rising and the falling power of r.
func (s *Body) potentialAt(potentials []complex128, r float64) complex128 {
	l, q := float64(s.order), float64(s.falling())
	for j, outer := range potentials {
		a, b := s.shells[j].inner, s.shells[j].outer
		if r > b && j+1 < len(potentials) {
			continue
		}
		rising := math.Pow(r/b, l)
		if j == 0 {
			return complex(rising, 0) * outer
		}
		falling, risingAtA, fallingAtB := math.Pow(a/r, q), math.Pow(a/b, l), math.Pow(a/b, q)
		sum := complex(rising-risingAtA*falling, 0)*outer + complex(falling-fallingAtB*rising, 0)*potentials[j-1]
		return complex(1/(1-risingAtA*fallingAtB), 0) * sum
	}
	return 0
}
