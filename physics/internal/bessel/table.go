package bessel

import (
	"math"

	"qcmt/internal/cx"
)

// These tables hold the orders from Lowest − 1 up, as plain numbers. They are far quicker than Orders,
// but they may overflow, which the caller must notice. All need Im z ≥ 0.

// step is the recurrence's coefficient 2n + Kind at a place in a table.
func (k Kind) step(place int) float64 { return float64(2*(place+k.Lowest()-1) + int(k)) }

// Regular fills psi with a multiple of ψ(z).
func (k Kind) Regular(psi []complex128, z complex128) {
	inverse := cx.Inv(z)
	start := startOrder(len(psi)+k.Lowest()-2, z) + 1 - k.Lowest()
	if imag(z) == 0 { // Each step waits for the last, and a real one takes less time.
		at, above := 1.0, 0.0
		for n, step := start, k.step(start); n > 0; n, step = n-1, step-2 {
			at, above = step*real(inverse)*at-above, at
			if n <= len(psi) {
				psi[n-1] = complex(at, 0)
			}
		}
		return
	}
	at, above := complex(1, 0), complex(0, 0)
	for n, step := start, k.step(start); n > 0; n, step = n-1, step-2 {
		at, above = cx.Scale(step, inverse)*at-above, at
		if n <= len(psi) {
			psi[n-1] = at
		}
	}
}

// Both fills psi and xi with ψ(z) and ξ(z).
func (k Kind) Both(psi, xi []complex128, z complex128) {
	inverse, decay := cx.Inv(z), 1.0
	if imag(z) != 0 {
		decay = math.Exp(-imag(z))
	}
	below, at := k.firstOutgoing(z, inverse)
	below, at = cx.Scale(decay, below), cx.Scale(decay, at)
	wronskian := 1i
	if k == Cylindrical {
		xi[0], wronskian = below, cx.I(inverse)
	}
	for n := 1 - k.Lowest(); n < len(xi); n++ {
		xi[n] = at
		below, at = at, cx.Scale(k.step(n), inverse)*at-below
	}
	k.Regular(psi, z)
	factor := wronskian * cx.Inv(psi[1]*xi[0]-psi[0]*xi[1])
	for n := range psi {
		psi[n] *= factor
	}
}

// Real fills psi and chi with the real and imaginary parts of ξ(x), and multiplies a cylindrical wave by √x, so that
// ψχ′ − ψ′χ = 1. The table must reach so far beyond x that ψ/χ is negligible at its end, since each ψ is off by
// that multiple of χ.
func (k Kind) Real(psi, chi []float64, x float64) {
	inverse, last := 1/x, len(chi)-1
	var chiBelow, chiAt float64
	if k == Cylindrical {
		scale := math.Sqrt(math.Pi / 2 * x)
		chiAt = -scale * math.Y1(x)
		chiBelow = k.step(0)*inverse*chiAt - scale*math.Y0(x)
	} else {
		sin, cos := math.Sincos(x)
		chiBelow, chiAt = sin, -cos
	}
	psiAbove, psiAt, up, down := 0.0, 1.0, k.step(0), k.step(last)
	for n := range chi {
		chi[n], psi[last-n] = chiAt, psiAt
		chiBelow, chiAt = chiAt, up*inverse*chiAt-chiBelow
		psiAbove, psiAt = psiAt, down*inverse*psiAt-psiAbove
		up, down = up+2, down-2
	}
	factor := 1 / (psi[1]*chi[0] - psi[0]*chi[1]) // by the Wronskian
	for n := range psi {
		psi[n] *= factor
	}
}
