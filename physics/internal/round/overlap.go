package round

import (
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/shoot"
)

// point is u and ρu′ at a radius.
type point struct{ u, slope complex128 }

// wave is a solution within one layer. Its values at the two radii are all
// that its overlap integrals need.
type wave struct {
	eps, k2      complex128
	overOmegaEps complex128 // 1/(ωε)
	inner, outer point
}

func newWave(m medium, omega complex128, inner, outer shoot.State) wave {
	return wave{m.eps, m.k * m.k, cx.Inv(omega * m.eps), point{inner.U, inner.V * m.p}, point{outer.U, outer.V * m.p}}
}

func (w *wave) times(f complex128) {
	w.inner, w.outer = point{f * w.inner.u, f * w.inner.slope}, point{f * w.outer.u, f * w.outer.slope}
}

func (w *wave) conj() *wave {
	conj := func(p point) point { return point{cmplx.Conj(p.u), cmplx.Conj(p.slope)} }
	return &wave{cmplx.Conj(w.eps), cmplx.Conj(w.k2), cmplx.Conj(w.overOmegaEps), conj(w.inner), conj(w.outer)}
}

// boundary is ρr(u′v′/k² + (1 − Λ/(kr)²)uv), whose change across a layer is G.
func (s *Body) boundary(a, b point, k2 complex128, r float64) complex128 {
	if r == 0 {
		return 0
	}
	uv := a.u * b.u
	if s.kind == bessel.Cylindrical {
		return cx.Scale(r*r, uv) + (a.slope*b.slope-cx.Scale(s.lambda, uv))*cx.Inv(k2)
	}
	return cx.Scale(r, uv+(a.slope*b.slope-cx.Scale(s.lambda/(r*r), uv))*cx.Inv(k2))
}

func (s *Body) g(sh *shell, a, b *wave) complex128 {
	return s.boundary(a.outer, b.outer, b.k2, sh.outer) - s.boundary(a.inner, b.inner, b.k2, sh.inner)
}

// sameWavenumber is the relative gap in k² at which the two formulas err alike: the root of the rounding.
const sameWavenumber = 1e-8

// overlap is ∫e_a·e_b over a layer:
//
//	∫uv = [ρ(uv′ − u′v)]/(k_a² − k_b²), or where k_a² = k_b², G/2, less [uv′ + u′v]/4k² in a sphere;
//	∫e_a·e_b = ∫uv (TE), ([ρuv′] + k_b²∫uv)/(ω_a ε_a ω_b ε_b) (TM).
func (s *Body) overlap(sh *shell, a, b *wave) complex128 {
	uSlope := a.outer.u*b.outer.slope - a.inner.u*b.inner.slope
	slopeV := a.outer.slope*b.outer.u - a.inner.slope*b.inner.u
	var integral complex128
	if gap := a.k2 - b.k2; cx.Size(gap) > sameWavenumber*cx.Size(b.k2) {
		integral = (uSlope - slopeV) * cx.Inv(gap)
	} else {
		integral = cx.Scale(0.5, s.g(sh, a, b)-cx.Scale(float64(s.kind)/2, uSlope+slopeV)*cx.Inv(b.k2))
	}
	if s.tm {
		return (uSlope + b.k2*integral) * a.overOmegaEps * b.overOmegaEps
	}
	return integral
}
