package grating

import (
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/dense"
)

// Direct is the direct path of Fan and Joannopoulos (Phys. Rev. B 65, 235112): the stack in which each layer is
// averaged. E_y and E_z see the mean of ε, and E_x, which crosses the ridges' walls, sees its harmonic mean.
func (b *body) Direct(omega complex128) physics.Matrix {
	if omega == 0 {
		omega = complex(1e-14*b.window.high, 0)
	}
	// The transfer matrix of (u, a ∂z u), from the first face to the last. Each layer's is taken over its growth
	// e^(qh).
	m, shrunk := [2][2]complex128{{1, 0}, {0, 1}}, complex(1, 0)
	for _, l := range b.layers {
		ridge, groove := b.materials[l.ridge].At(omega), b.materials[l.groove].At(omega)
		mean := cx.Scale(l.fill, ridge) + cx.Scale(1-l.fill, groove)
		a, square := complex(1, 0), complex(b.sine*b.sine, 0)-mean
		if b.tm {
			a = cx.Scale(l.fill, cx.Inv(ridge)) + cx.Scale(1-l.fill, cx.Inv(groove))
			square *= cx.Inv(mean * a)
		}
		square *= omega * omega
		decay, cosh, sinh := hyperbolic(square, l.thickness)
		for j := range 2 {
			m[0][j], m[1][j] = cosh*m[0][j]+sinh/a*m[1][j], a*square*sinh*m[0][j]+cosh*m[1][j]
		}
		shrunk *= decay
	}
	front, back := -1i*omega*b.sides[0].admittance(omega), -1i*omega*b.sides[1].admittance(omega)
	fromFront, fromBack := m[0][0]+front*m[0][1], m[1][1]+back*m[0][1]
	over := cx.Inv(m[1][0] + front*m[1][1] + back*fromFront)
	c := b.scattering(omega, [2][2]complex128{{fromBack * over, shrunk * over}, {shrunk * over, fromFront * over}})
	if b.inputs() < b.channels && c[1][0] != 0 { // CMT needs a whole matrix, though no wave comes from behind.
		c[0][1], c[1][1] = c[1][0], -cmplx.Conj(c[0][0])*c[1][0]/cmplx.Conj(c[1][0])
	}
	return c
}

// hyperbolic returns e^(−qh), and cosh(qh) and sinh(qh)/q times that, which cannot overflow. It is given q².
func hyperbolic(square complex128, h float64) (decay, cosh, sinh complex128) {
	qh := cx.Scale(h, cx.Sqrt(square))
	decay = cx.Exp(-qh)
	if sinh = (1 - decay*decay) * cx.Inv(2*qh); cx.Size(qh) < 1e-3 {
		sinh = decay * (1 + qh*qh/6)
	}
	return decay, (1 + decay*decay) / 2, cx.Scale(h, sinh)
}

// Guides reports whether a mode has less than half of ⟨|u|²⟩ in order 0. The others are the slab's Fabry-Perot modes,
// which the direct path already holds.
func (b *body) Guides(w physics.Wavefunction) bool {
	m := w.(*mode)
	mesh, u := m.level.mesh, m.field()
	zeroth := mesh.newField()
	for row := range zeroth.Rows {
		cmplxs.AddConst(dense.Dot(mesh.order(0), mesh.asField(u).Row(row)), zeroth.Row(row)[:len(mesh.pieces)])
	}
	return 2*real(cmplxs.Dot(zeroth.Data, mesh.weighted(zeroth.Data))) < real(cmplxs.Dot(u, mesh.weighted(u)))
}
