package physics

import (
	"math"

	"qcmt/internal/cx"
	"qcmt/physics/internal/chebyshev"
)

// fraction is residue/(ω − pole).
type fraction struct{ pole, residue complex128 }

func (m *Mode) fraction(el Element) fraction { return fraction{m.Omega, m.Residue(el)} }

// nearby is the distance from a run of frequencies, over its length, within which a pole spoils interpolation.
const nearby = 0.35

const largestSharp = 1e3

// distance returns how far a point is from the run of frequencies x + i·height, over the run's length.
func distance(z complex128, xs []float64, height float64) float64 {
	low, high := xs[0], xs[len(xs)-1]
	return cx.Abs(z-complex(min(max(real(z), low), high), height)) / (high - low)
}

// sharp reports whether a fraction must be summed point by point. Taking out one far larger than S would only lose
// digits.
func (f fraction) sharp(xs []float64, height float64) bool {
	return distance(f.pole, xs, height) < nearby && cx.Abs(f.residue) < largestSharp*math.Abs(imag(f.pole))
}

func sumAt(fractions []fraction, xs []float64, height float64) []complex128 {
	sums := make([]complex128, len(xs))
	for _, f := range fractions {
		for i, x := range xs {
			sums[i] += f.residue * cx.Inv(complex(x, height)-f.pole)
		}
	}
	return sums
}

// sumFractions sums at ascending frequencies, interpolating the part that is smooth.
func (e *Expansion) sumFractions(fractions []fraction, omegas []float64) []complex128 {
	if len(omegas) == 0 {
		return nil
	}
	var near, far []fraction
	for _, f := range fractions {
		if f.sharp(omegas, 0) {
			near = append(near, f)
		} else {
			far = append(far, f)
		}
	}
	sums := sumAt(near, omegas, 0)
	if far == nil {
		return sums
	}
	return added(sums, chebyshev.Tabulate(func(xs []float64) []complex128 {
		return sumAt(far, xs, 0)
	}, omegas, e.precision))
}
