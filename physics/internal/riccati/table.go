package riccati

import (
	"math"

	"qcmt/internal/cx"
)

// These tables hold orders 0, 1, ... as plain numbers. They are far quicker than Orders,
// but they may overflow, which the caller must notice. All need Im z ≥ 0.

// Regular fills psi with a multiple of ψ_l(z).
func Regular(psi []complex128, z complex128) {
	inverse, last := cx.Inv(z), len(psi)-1
	at, above := complex(1, 0), complex(0, 0)
	start := startOrder(last, z)
	for n, odd := start, float64(2*start+1); n > 0; n, odd = n-1, odd-2 {
		at, above = cx.Scale(odd, inverse)*at-above, at
		if n <= len(psi) {
			psi[n-1] = at
		}
	}
}

// Both fills psi and xi with ψ_l(z) and ξ_l(z).
func Both(psi, xi []complex128, z complex128) {
	inverse := cx.Inv(z)
	below := cx.Exp(cx.I(z))
	at := -cx.I(below)
	for l := range xi {
		xi[l] = at
		below, at = at, cx.Scale(float64(2*l+1), inverse)*at-below
	}
	Regular(psi, z)
	factor := cx.I(cx.Inv(psi[1]*xi[0] - psi[0]*xi[1])) // by the Wronskian
	for l := range psi {
		psi[l] *= factor
	}
}

// Real fills psi and chi with the real and imaginary parts of ξ_l(x). The table must reach so far beyond x that
// ψ/χ is negligible at its end, since each ψ_l is off by that multiple of χ_l.
func Real(psi, chi []float64, x float64) {
	inverse, last := 1/x, len(chi)-1
	sin, cos := math.Sincos(x)
	chiBelow, chiAt, psiAbove, psiAt := sin, -cos, 0.0, 1.0
	for l := range chi {
		chi[l], psi[last-l] = chiAt, psiAt
		chiBelow, chiAt = chiAt, float64(2*l+1)*inverse*chiAt-chiBelow
		psiAbove, psiAt = psiAt, float64(2*(last-l)+1)*inverse*psiAt-psiAbove
	}
	factor := 1 / (psi[1]*chi[0] - psi[0]*chi[1]) // by the Wronskian
	for l := range psi {
		psi[l] *= factor
	}
}
