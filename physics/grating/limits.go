package grating

import (
	"fmt"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/material"
)

// Within these limits the first level takes seconds at most. Its time grows as the cube of each.
const (
	mostOpenOrders = 31  // on one side, at the top of the window
	mostAnomalies  = 24  // in the window
	mostAcross     = 150 // functions of x in the fine model
	mostThrough    = 200 // functions of z
)

// checkWindow refuses a window in which the grating is too large, or a material has no meaning.
func (b *body) checkWindow(w window) error {
	for _, m := range append(slices.Clip(b.materials), b.sides[1].Material) {
		if err := m.CheckWindow(w.low, w.high); err != nil {
			return err
		}
	}
	const roundedGain = 1e-5 // A passive fit whose terms are rounded may amplify by this share of ε.
	for _, omega := range w.chebyshev(materialSamples) {
		if eps := b.sides[1].At(complex(omega, 0)); imag(eps) < -roundedGain*cx.Abs(eps) {
			return fmt.Errorf("substrate: its ε = %.4g amplifies without end; give it k ≥ 0, "+
				"or put the gain in a layer", eps)
		}
	}
	for _, side := range b.sides {
		if open := math.Floor(2*side.fastest(w)/b.lattice) + 1; open > mostOpenOrders {
			return fmt.Errorf("about %.3g diffraction orders are open; allowed: up to %d. "+
				"Shorten the pitch, or lower the window", open, mostOpenOrders)
		}
	}
	if n := len(b.anomalies(w)); n > mostAnomalies {
		return fmt.Errorf("the window crosses %d Rayleigh anomalies; allowed: up to %d. "+
			"Narrow it, or shorten the pitch", n, mostAnomalies)
	}
	switch cuts := b.divide(w, levels[0]); {
	case cuts.across() > mostAcross:
		return fmt.Errorf("the ridges need %d functions across a pitch; allowed: up to %d. Shorten the pitch, "+
			"lower the window, or let the layers share their edges", cuts.across(), mostAcross)
	case cuts.through() > mostThrough:
		return fmt.Errorf("the layers need %d functions through their depth; allowed: up to %d. "+
			"Use thinner or fewer layers, or lower the window", cuts.through(), mostThrough)
	}
	return nil
}

// materialSamples is at how many frequencies a material is looked at, to size a discretisation.
const materialSamples = 9

// wavenumber returns about the largest |n|ω of a material in a window.
func wavenumber(m material.Material, w window) (k float64) {
	for _, omega := range w.chebyshev(materialSamples) {
		k = max(k, omega*math.Sqrt(cx.Abs(m.At(complex(omega, 0)))))
	}
	return k
}

// CornerContrast returns the ratio of the permittivities at a ridge's edge, if it is a metal's to a dielectric's in TM.
// Of several it returns that nearest to −1, at which the field at a corner is most singular. It is 0 if there is none.
func CornerContrast(c Config) float64 { return newBody(c).cornerContrast(window{c.Low, c.High}) }

func (b *body) cornerContrast(w window) (worst float64) {
	for _, l := range b.layers {
		for _, omega := range w.chebyshev(materialSamples) {
			ratio := b.materials[l.ridge].At(complex(omega, 0)) / b.materials[l.groove].At(complex(omega, 0))
			if size := max(cx.Abs(ratio), 1/cx.Abs(ratio)); b.tm && real(ratio) < 0 && (worst == 0 || size < -worst) {
				worst = -size
			}
		}
	}
	return worst
}
