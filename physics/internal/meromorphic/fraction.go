// Package meromorphic evaluates a costly function at many points from its values at a few. The function must be
// smooth but for known simple poles: their terms are taken out, the rest is interpolated, and they are put back.
package meromorphic

import (
	"math"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/physics/internal/chebyshev"
)

// Fraction is residue/(ω − pole).
type Fraction struct{ Pole, Residue complex128 }

// nearby is the distance from a run of frequencies, over its length, within which a pole spoils interpolation.
const nearby = 0.35

// distance returns how far a point is from the run of frequencies x + i·height, over the run's length.
func distance(z complex128, xs []float64, height float64) float64 {
	low, high := xs[0], xs[len(xs)-1]
	return cx.Abs(z-complex(min(max(real(z), low), high), height)) / (high - low)
}

// Sharp reports whether a fraction must be summed point by point. Taking out one far larger than S would only lose
// digits.
func (f Fraction) Sharp(xs []float64, height float64) bool {
	const largestSharp = 1e3
	return distance(f.Pole, xs, height) < nearby && cx.Abs(f.Residue) < largestSharp*math.Abs(imag(f.Pole))
}

// SumAt sums fractions at each ω = x + i·height.
func SumAt(fractions []Fraction, xs []float64, height float64) []complex128 {
	return add(make([]complex128, len(xs)), fractions, xs, height)
}

// add adds to sums the fractions at ω = x + i·height.
func add(sums []complex128, fractions []Fraction, xs []float64, height float64) []complex128 {
	const least = 1e-140 // whose square keeps its digits
	sums = sums[:len(xs)]
	for _, f := range fractions {
		centre, gap := real(f.Pole), height-imag(f.Pole)
		if math.Abs(gap) < least || cx.Size(f.Pole) > 1/least {
			for i, x := range xs {
				sums[i] += f.Residue * cx.Inv(complex(x-centre, gap))
			}
			continue
		}
		// residue/(d + i·gap) = (residue·d − i·gap·residue)/(d² + gap²)
		across := cx.Scale(-gap, cx.I(f.Residue))
		for i, x := range xs {
			d := x - centre
			sums[i] += cx.Scale(1/(d*d+gap*gap), cx.Scale(d, f.Residue)+across)
		}
	}
	return sums
}

// Sum sums at ascending frequencies, interpolating the part that is smooth.
func Sum(fractions []Fraction, omegas []float64, precision float64) []complex128 {
	if len(omegas) == 0 {
		return nil
	}
	var near []Fraction
	far := make([]Fraction, 0, len(fractions))
	for _, f := range fractions {
		if f.Sharp(omegas, 0) {
			near = append(near, f)
		} else if f.Residue != 0 { // A bound state has no term, even at its own frequency.
			far = append(far, f)
		}
	}
	if len(far) == 0 {
		return SumAt(near, omegas, 0)
	}
	smooth := chebyshev.Tabulate(func(xs []float64) []complex128 { return SumAt(far, xs, 0) }, omegas, precision)
	return add(smooth, near, omegas, 0)
}

// Line is a function along the ascending frequencies x + i·Height.
type Line struct {
	Xs        []float64
	Height    float64
	Precision float64      // of the interpolation
	Known     []Fraction   // the function's Sharp terms
	Singular  []complex128 // its simple poles of unknown residue
}

// Tabulate interpolates f. The precision is a share of unit, the size of its values.
func (l Line) Tabulate(f chebyshev.Func, unit float64) []complex128 {
	const finest = 1e-11
	var cleared []complex128
	for _, pole := range l.Singular {
		// Multiplying by ω − pole costs the interpolation some digits, which must be there to spare.
		if d := distance(pole, l.Xs, l.Height); d < nearby && l.Precision*d > finest {
			cleared, l.Precision = append(cleared, pole), l.Precision*d
		}
	}
	clearing := func(x float64) complex128 {
		product := complex(1, 0)
		for _, pole := range cleared {
			product *= cx.Scale(1/(l.Xs[len(l.Xs)-1]-l.Xs[0]), complex(x, l.Height)-pole)
		}
		return product
	}
	values := chebyshev.Tabulate(func(xs []float64) []complex128 {
		values := f(xs)
		for i, known := range SumAt(l.Known, xs, l.Height) {
			if values[i] = cx.Scale(1/unit, values[i]-known); cleared != nil {
				values[i] *= clearing(xs[i])
			}
		}
		return values
	}, l.Xs, l.Precision)
	for i := 0; cleared != nil && i < len(values); i++ {
		values[i] *= cx.Inv(clearing(l.Xs[i]))
	}
	if unit != 1 {
		cmplxs.ScaleReal(unit, values)
	}
	return add(values, l.Known, l.Xs, l.Height)
}
