package sphere

import (
	"qcmt/internal/cx"
	"qcmt/physics/internal/riccati"
)

// Mie's series in plain numbers, which serve unless the sphere is minute, or large and opaque.
// Lengths are in units of 1/ω, so that a layer's wavenumber is its relative index n.

// surface is u and u′/p of one order at an interface, for each polarization, up to a factor.
type surface struct{ uTE, vTE, uTM, vTM complex128 }

// Tables of up to fewOrders need no allocation.
const fewOrders = 24

// table returns n elements, those of room if it has as many.
func table[T float64 | complex128 | surface](room []T, n int) []T {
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
			leaveCore(states, index, scale*c.Layers[j].Radius)
		} else {
			crossShell(states, index, scale*c.Layers[j-1].Radius, scale*c.Layers[j].Radius)
		}
	}
	q, ok = sumOrders(states, x)
	if lossless {
		q.Absorption = 0
	}
	q.Extinction = q.Scattering + q.Absorption
	return q, ok
}

// slope is f_l′ = f_{l−1} − l f_l/z.
func slope(f []complex128, l int, overZ complex128) complex128 {
	return f[l-1] - cx.Scale(float64(l), overZ)*f[l]
}

// leaveCore fills in the states of u = ψ(nr) at a radius.
func leaveCore(states []surface, index complex128, radius float64) {
	var room [fewOrders]complex128
	psi, overIndex := table(room[:], len(states)), cx.Inv(index)
	riccati.Regular(psi, cx.Scale(radius, index))
	overZ := cx.Scale(1/radius, overIndex)
	for l := 1; l < len(states); l++ {
		at, d := &states[l], slope(psi, l, overZ)
		at.uTE, at.vTE, at.uTM, at.vTM = psi[l], index*d, psi[l], overIndex*d
	}
}

// crossShell carries the states from one radius to another, as medium.cross does.
func crossShell(states []surface, index complex128, inner, outer float64) {
	var room [4 * fewOrders]complex128
	n, overIndex := len(states), cx.Inv(index)
	all := table(room[:], 4*n)
	psiIn, xiIn, psiOut, xiOut := all[:n], all[n:2*n], all[2*n:3*n], all[3*n:]
	riccati.Both(psiIn, xiIn, cx.Scale(inner, index))
	riccati.Both(psiOut, xiOut, cx.Scale(outer, index))
	overIn, overOut := cx.Scale(1/inner, overIndex), cx.Scale(1/outer, overIndex)
	for l := 1; l < n; l++ {
		dPsiIn, dXiIn := slope(psiIn, l, overIn), slope(xiIn, l, overIn)
		dPsiOut, dXiOut := slope(psiOut, l, overOut), slope(xiOut, l, overOut)
		// u = aψ + bξ, but for a factor i.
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
//	Q_sca = Σ 2(2l+1)|a|²/x²,  Q_abs = Σ 2(2l+1) Im(u v*)/|vξ − uξ′|²x².
func sumOrders(states []surface, x float64) (q Efficiency, ok bool) {
	const spare, largest = 2, 1e250
	var room [2 * (fewOrders + spare)]float64
	n, overX := len(states)+spare, 1/x
	all := table(room[:], 2*n)
	psi, chi := all[:n], all[n:]
	riccati.Real(psi, chi, x)
	extremes := 0.0 // the sum of the denominators and their inverses
	for l := 1; l < len(states); l++ {
		order := float64(l)
		dPsi, dChi := psi[l-1]-order*overX*psi[l], chi[l-1]-order*overX*chi[l]
		add := func(u, v complex128) {
			numerator := cx.Scale(psi[l], v) - cx.Scale(dPsi, u)
			denominator := cx.Abs2(numerator + cx.I(cx.Scale(chi[l], v)-cx.Scale(dChi, u)))
			weight := (2*order + 1) / denominator
			q.Scattering += weight * cx.Abs2(numerator)
			q.Absorption += weight * (imag(u)*real(v) - real(u)*imag(v))
			extremes += denominator + weight
		}
		add(states[l].uTE, states[l].vTE)
		add(states[l].uTM, states[l].vTM)
	}
	q.Scattering, q.Absorption = 2*overX*overX*q.Scattering, 2*overX*overX*q.Absorption
	return q, extremes < largest && cx.Finite(complex(q.Scattering, q.Absorption))
}
