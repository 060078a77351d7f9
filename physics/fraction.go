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
	return addFractions(make([]complex128, len(xs)), fractions, xs, height)
}

// addFractions adds to sums the fractions at ω = x + i·height.
func addFractions(sums []complex128, fractions []fraction, xs []float64, height float64) []complex128 {
	const least = 1e-140 // whose square keeps its digits
	sums = sums[:len(xs)]
	for _, f := range fractions {
		centre, gap := real(f.pole), height-imag(f.pole)
		if math.Abs(gap) < least || cx.Size(f.pole) > 1/least {
			for i, x := range xs {
				sums[i] += f.residue * cx.Inv(complex(x-centre, gap))
			}
			continue
		}
		// residue/(d + i·gap) = (residue·d − i·gap·residue)/(d² + gap²)
		across := cx.Scale(-gap, cx.I(f.residue))
		for i, x := range xs {
			d := x - centre
			sums[i] += cx.Scale(1/(d*d+gap*gap), cx.Scale(d, f.residue)+across)
		}
	}
	return sums
}

// sumFractions sums at ascending frequencies, interpolating the part that is smooth.
func (e *Expansion) sumFractions(fractions []fraction, omegas []float64) []complex128 {
	if len(omegas) == 0 {
		return nil
	}
	var near []fraction
	far := make([]fraction, 0, len(fractions))
	for _, f := range fractions {
		if f.sharp(omegas, 0) {
			near = append(near, f)
		} else {
			far = append(far, f)
		}
	}
	if len(far) == 0 {
		return sumAt(near, omegas, 0)
	}
	smooth := chebyshev.Tabulate(func(xs []float64) []complex128 { return sumAt(far, xs, 0) }, omegas, e.precision)
	return addFractions(smooth, near, omegas, 0)
}
