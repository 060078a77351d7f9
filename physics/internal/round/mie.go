package round

import (
	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
)

// Mie's series in plain numbers, which serve unless the body is minute, or large and opaque.
// Lengths are in units of 1/ω, so that a layer's wavenumber is its relative index n. Place i of a table holds
// the order i of a sphere, and i − 1 of a cylinder, and place 0 serves only for the slopes.

// surface is u and u′/p of one order at an interface, for each polarization, up to a factor.
type surface struct{ uTE, vTE, uTM, vTM complex128 }

// Tables of up to fewOrders need no allocation.
const fewOrders = 24

// table returns n elements, those of room if it has as many.
func table[T float64 | complex128 | surface | crossing](room []T, n int) []T {
	if n > len(room) {
		return make([]T, n)
	}
	return room[:n]
}

// Within faintContrast of the ambient a layer may count as none, which scaledEfficiency decides.
const faintContrast = 1e-6

// plainEfficiency sums the series, and reports whether its numbers stayed within range.
func plainEfficiency(c *Config, omega float64) (q Efficiency, ok bool) {
	scale := omega * c.Ambient
	x := scale * c.Layers[len(c.Layers)-1].Radius
	var room [fewOrders]surface
	states, lossless := table(room[:], seriesOrders(x)+1), true
	for j := range c.Layers {
		eps := cx.Scale(1/(c.Ambient*c.Ambient), c.Layers[j].Material.At(complex(omega, 0)))
		if j == len(c.Layers)-1 && cx.Size(eps-1) < faintContrast {
			return q, false
		}
		lossless = lossless && imag(eps) == 0
		if index := wavenumber(eps, 1); j == 0 {
			leaveCore(c.Kind, states, index, scale*c.Layers[j].Radius)
		} else {
			crossShell(c.Kind, states, index, scale*c.Layers[j-1].Radius, scale*c.Layers[j].Radius)
		}
	}
	q, ok = sumOrders(c, states, x)
	if lossless {
		q.Absorption = 0
	}
	q.Extinction = q.Scattering + q.Absorption
	return q, ok
}

// slope is f′ at a place in a table, given its order over z: f_l′ = f_{l−1} − l f_l/z.
func slope(f []complex128, place int, orderOverZ complex128) complex128 {
	return f[place-1] - orderOverZ*f[place]
}

// leaveCore fills in the states of u = ψ(nr) at a radius.
func leaveCore(kind bessel.Kind, states []surface, index complex128, radius float64) {
	var room [fewOrders]complex128
	psi, overIndex := table(room[:], len(states)), cx.Inv(index)
	kind.Regular(psi, cx.Scale(radius, index))
	overZ := cx.Scale(1/radius, overIndex)
	for l := 1; l < len(states); l++ {
		at, d := &states[l], slope(psi, l, cx.Scale(float64(l+kind.Lowest()-1), overZ))
		at.uTE, at.vTE, at.uTM, at.vTM = psi[l], index*d, psi[l], overIndex*d
	}
}

// crossShell carries the states from one radius to another, as medium.cross does.
func crossShell(kind bessel.Kind, states []surface, index complex128, inner, outer float64) {
	var room [4 * fewOrders]complex128
	n, overIndex := len(states), cx.Inv(index)
	all := table(room[:], 4*n)
	psiIn, xiIn, psiOut, xiOut := all[:n], all[n:2*n], all[2*n:3*n], all[3*n:]
	kind.Both(psiIn, xiIn, cx.Scale(inner, index))
	kind.Both(psiOut, xiOut, cx.Scale(outer, index))
	overIn, overOut := cx.Scale(1/inner, overIndex), cx.Scale(1/outer, overIndex)
	for l := 1; l < n; l++ {
		order := float64(l + kind.Lowest() - 1)
		in, out := cx.Scale(order, overIn), cx.Scale(order, overOut)
		dPsiIn, dXiIn := slope(psiIn, l, in), slope(xiIn, l, in)
		dPsiOut, dXiOut := slope(psiOut, l, out), slope(xiOut, l, out)
		// u = aψ + bξ, but for a factor.
		carry := func(u, du complex128) (complex128, complex128) {
			a, b := du*xiIn[l]-u*dXiIn, u*dPsiIn-du*psiIn[l]
			return a*psiOut[l] + b*xiOut[l], a*dPsiOut + b*dXiOut
		}
		at := &states[l]
		uTE, dTE := carry(at.uTE, overIndex*at.vTE)
		uTM, dTM := carry(at.uTM, index*at.vTM)
		at.uTE, at.vTE, at.uTM, at.vTM = uTE, index*dTE, uTM, overIndex*dTM
	}
}

// sumOrders adds up the Mie coefficients a = (vψ − uψ′)/(vξ − uξ′), where ξ = ψ + iχ:
//
//	Q_sca ∝ Σ weight·|a|²,  Q_abs ∝ Σ weight·Im(u v*)/|vξ − uξ′|².
func sumOrders(c *Config, states []surface, x float64) (q Efficiency, ok bool) {
	const spare, largest = 2, 1e250
	var room [2 * (fewOrders + spare)]float64
	n, overX := len(states)+spare, 1/x
	all := table(room[:], 2*n)
	psi, chi := all[:n], all[n:]
	c.Kind.Real(psi, chi, x)
	te, tm, unit := true, true, overX*overX
	if c.Kind == bessel.Cylindrical {
		te, tm, unit = c.Polarization == physics.TE, c.Polarization == physics.TM, overX
	}
	extremes := 0.0 // the sum of the denominators and their inverses
	for l := 1; l < len(states); l++ {
		order := l + c.Kind.Lowest() - 1
		orderOverX, whole := float64(order)*overX, weight(c.Kind, order)
		dPsi, dChi := psi[l-1]-orderOverX*psi[l], chi[l-1]-orderOverX*chi[l]
		add := func(u, v complex128) {
			numerator := cx.Scale(psi[l], v) - cx.Scale(dPsi, u)
			denominator := cx.Abs2(numerator + cx.I(cx.Scale(chi[l], v)-cx.Scale(dChi, u)))
			share := whole / denominator
			q.Scattering += share * cx.Abs2(numerator)
			q.Absorption += share * (imag(u)*real(v) - real(u)*imag(v))
			extremes += denominator + share
		}
		if te {
			add(states[l].uTE, states[l].vTE)
		}
		if tm {
			add(states[l].uTM, states[l].vTM)
		}
	}
	q.Scattering, q.Absorption = unit*q.Scattering, unit*q.Absorption
	return q, extremes < largest && cx.Finite(complex(q.Scattering, q.Absorption))
}
