package stack

import (
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics"
)

// Static is (iω/4)(Φ_i, ΔB(ω) ψ₀). The field ψ₀ is what the simplified amplitudes
// leave out in a dispersive stack: the other formulas have no such term.
func (d *drive) Static(at physics.Contrast) (static physics.Matrix) {
	if at != physics.AtPole {
		return static
	}
	for out := range d.channels {
		for in := range d.inputs {
			static[out][in] = 0.25i * d.omega * (d.conductionOverlap(out, in) + d.plasmaOverlap(out, in) +
				d.skinOverlap(out, in))
		}
	}
	return static
}

// integral is ∫E = [H]/b.
func (w *wave) integral() complex128 { return (w.h1 - w.h0) * cx.Inv(w.b) }

// conductionField is the uniform field of the Drude layers' current, E₀ = −∫σΦ_E / (Y_a + Y_s + ∫σ),
// and its magnetic field at the front, H₀(0) = −Y_a E₀.
func (d *drive) conductionField(in int) (e0, h0 complex128) {
	var current, conductance complex128
	for j := range d.films {
		if f := &d.films[j]; f.conductivity != 0 {
			current += complex(f.conductivity, 0) * d.layers[j].phi[in].integral()
			conductance += complex(f.conductivity*f.thickness, 0)
		}
	}
	if current == 0 {
		return 0, 0
	}
	entry, exit := d.modalEntry(0), d.modalExit(0)
	size := -current * exit.U / ((conductance*entry.U-entry.V)*exit.U + exit.V*entry.U)
	return size * entry.U, size * entry.V
}

// conductionOverlap also counts that current's magnetic field, H₀′ = −σ(E₀ + Φ_E), which it integrates by parts.
func (d *drive) conductionOverlap(out, in int) (sum complex128) {
	e0, front := d.conductionField(in)
	for j := range d.films {
		f, layer := &d.films[j], &d.layers[j]
		phi := &layer.phi[out]
		ee := e0 * phi.integral()
		back, byParts := front, complex128(0)
		if f.conductivity != 0 {
			phiPhi, _ := overlapsAtOneWavenumber(phi, &layer.phi[in], f.thickness)
			back -= cx.Scale(f.conductivity, cx.Scale(f.thickness, e0)+layer.phi[in].integral())
			byParts = cx.Scale(f.conductivity, ee+phiPhi)
		}
		sum += layer.contrast.of(ee, (phi.e1*back-phi.e0*front+byParts)*cx.Inv(phi.a))
		front = back
	}
	return sum
}

// plasmaTerm is the field that a root ω_z of ε adds to a film at oblique TM
// incidence: strength·(Φ_E − h), where h″ = g²h, g = ω_z s, and h = Φ_E on both faces.
type plasmaTerm struct {
	strength, g complex128
	overSum     complex128 // 1/(k_a² + g²)
}

func (d *drive) plasmaTerm(f *film, zero complex128) plasmaTerm {
	g2 := cx.Scale(d.s2, zero*zero)
	ka := d.omega * d.ambient.q
	overSum := cx.Inv(ka*ka + g2)
	strength := cx.Scale(-d.s2, d.omega*d.ambient.permittivity*cx.Inv(f.material.Slope(zero))*overSum)
	return plasmaTerm{strength, cx.Sqrt(g2), overSum}
}

// plasmaOverlap uses ∫Φh = [Φh′ − Φ′h]/(k_a² + g²).
func (d *drive) plasmaOverlap(out, in int) (sum complex128) {
	for j := range d.films {
		f, layer := &d.films[j], &d.layers[j]
		if len(f.zeros) == 0 {
			continue
		}
		u, v := &layer.phi[out], &layer.phi[in]
		phiPhi, _ := overlapsAtOneWavenumber(u, v, f.thickness)
		for _, zero := range f.zeros {
			term := d.plasmaTerm(f, zero)
			t := cx.Exp(cx.Scale(-f.thickness, term.g))
			scale := term.g * cx.Inv(1-t*t)
			coth, csch := scale*(1+t*t), scale*2*t
			bracket := u.e1*(coth*v.e1-csch*v.e0) - u.e0*(csch*v.e1-coth*v.e0) - u.a*(u.h1*v.e1-u.h0*v.e0)
			sum += layer.contrast.eps * term.strength * (phiPhi - bracket*term.overSum)
		}
	}
	return sum
}

// plasmaField sums the terms of film j at x, where the incident field is phi.
func (d *drive) plasmaField(j, in int, x float64, phi complex128) (sum complex128) {
	f, v := &d.films[j], &d.layers[j].phi[in]
	for _, zero := range f.zeros {
		term := d.plasmaTerm(f, zero)
		fromFront, fromBack := cmplx.Exp(complex(f.start-x, 0)*term.g),
			cmplx.Exp(complex(x-f.start-f.thickness, 0)*term.g)
		t := fromFront * fromBack
		h := (v.e0*(fromFront-t*fromBack) + v.e1*(fromBack-t*fromFront)) / (1 - t*t)
		sum += term.strength * (phi - h)
	}
	return sum
}
