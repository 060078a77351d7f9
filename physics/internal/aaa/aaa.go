// Package aaa fits a rational function to values on the real axis, by the AAA algorithm of
// Nakatsukasa, Sète and Trefethen (SIAM J. Sci. Comput. 40, A1494).
//
// AAA gives only the poles. Its barycentric form loses as many digits far from the
// samples as it has gained near them, so the residues come from a linear fit.
package aaa

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"

	"qcmt/internal/cx"
	"qcmt/physics/internal/aberth"
	"qcmt/physics/internal/linear"
)

// Rational is Constant + Σ Residues/(z − Poles).
type Rational struct {
	Constant        complex128
	Poles, Residues []complex128
}

// At returns the function's value.
func (r *Rational) At(z complex128) complex128 {
	sum := r.Constant
	for k, pole := range r.Poles {
		sum += r.Residues[k] * cx.Inv(z-pole)
	}
	return sum
}

// Slope returns the function's derivative.
func (r *Rational) Slope(z complex128) (sum complex128) {
	for k, pole := range r.Poles {
		over := cx.Inv(z - pole)
		sum -= r.Residues[k] * over * over
	}
	return sum
}

// Fraction returns the function as a ratio of two polynomials.
func (r *Rational) Fraction(z complex128) (numerator, denominator complex128) {
	numerator, denominator = r.Constant, 1
	for k, pole := range r.Poles {
		numerator, denominator = numerator*(z-pole)+r.Residues[k]*denominator, denominator*(z-pole)
	}
	return numerator, denominator
}

// Fit returns the function of least degree that meets the values at distinct
// points xs to within accuracy, or else the closest of up to mostDegree.
func Fit(xs []float64, values []complex128, accuracy float64, mostDegree int) Rational {
	b := barycentric{xs: xs, values: values}
	best, least := b, math.Inf(1)
	for next := len(xs) / 2; len(b.support) <= min(mostDegree, len(xs)/2-1) && least > accuracy; {
		b.support = append(b.support, next)
		if !b.weigh() {
			break
		}
		var miss float64
		next, miss = b.worst()
		if miss < least {
			best, least = b, miss
		}
	}
	return withPoles(xs, values, best.poles())
}

// Within returns a function that meets the values as well as r does, or to within accuracy, and has no pole further
// than a radius from a centre. Poles spread round that circle take the place of those beyond it. If none does, it
// returns r.
func (r Rational) Within(centre, radius float64, xs []float64, values []complex128, accuracy float64) Rational {
	const mostAdded, step = 20, 2
	miss := func(f *Rational) (largest float64) {
		for i, x := range xs {
			largest = max(largest, cx.Abs(f.At(complex(x, 0))-values[i]))
		}
		return largest
	}
	near := slices.DeleteFunc(slices.Clone(r.Poles), func(p complex128) bool {
		return cx.Abs(p-complex(centre, 0)) > radius
	})
	accuracy = max(accuracy, 2*miss(&r))
	for added := step; len(near) < len(r.Poles) && added <= mostAdded; added += step {
		poles := slices.Clone(near)
		for k := range added {
			const offAxis = 0.43 // of a step round the circle
			angle := 2 * math.Pi * (float64(k) + offAxis) / float64(added)
			poles = append(poles, complex(centre, 0)+cmplx.Rect(radius, angle))
		}
		if f := withPoles(xs, values, poles); miss(&f) <= accuracy {
			return f
		}
	}
	return r
}

// barycentric is Σ w f/(z − x) over Σ w/(z − x), summed over some of the samples.
type barycentric struct {
	xs      []float64
	values  []complex128
	support []int
	weights []complex128
}

// weigh takes the least singular vector of the Loewner matrix (f_i − f_k)/(x_i − x_k).
func (b *barycentric) weigh() bool {
	loewner, scales := embedded(len(b.xs), len(b.support), func(i, column int) complex128 {
		if slices.Contains(b.support, i) {
			return 0
		}
		k := b.support[column]
		return cx.Scale(1/(b.xs[i]-b.xs[k]), b.values[i]-b.values[k])
	})
	var svd mat.SVD
	if !svd.Factorize(loewner, mat.SVDThinV) {
		return false
	}
	var v mat.Dense
	svd.VTo(&v)
	b.weights = cmplxs.MulTo(scales, scales, linear.Unembed(v.ColView(2*len(b.support)-1)))
	return true
}

// worst returns the sample that is missed most, and by how much.
func (b *barycentric) worst() (sample int, largest float64) {
	largest = -1
	for i, x := range b.xs {
		if slices.Contains(b.support, i) {
			continue
		}
		var numerator, denominator complex128
		for column, k := range b.support {
			term := cx.Scale(1/(x-b.xs[k]), b.weights[column])
			numerator, denominator = numerator+term*b.values[k], denominator+term
		}
		if miss := cx.Abs(numerator/denominator - b.values[i]); miss > largest {
			sample, largest = i, miss
		}
	}
	return sample, largest
}

// poles returns the roots of the denominator.
func (b *barycentric) poles() []complex128 {
	var poles []complex128
	for i := 1; i < len(b.support); i++ {
		x, gap := b.xs[b.support[i]], math.Inf(1)
		for _, k := range b.support[:i] {
			gap = min(gap, math.Abs(x-b.xs[k]))
		}
		poles = append(poles, aberth.Guess(i, complex(x, 0), gap))
	}
	aberth.Refine(poles, func(z complex128) complex128 {
		var value, slope, clearing complex128
		for column, k := range b.support {
			over := cx.Inv(z - complex(b.xs[k], 0))
			term := b.weights[column] * over
			value, slope, clearing = value+term, slope-term*over, clearing+over
		}
		return slope/value + clearing
	})
	return poles
}

// withPoles fits the constant and the residues by least squares.
func withPoles(xs []float64, values, poles []complex128) Rational {
	cauchy, scales := embedded(len(xs), len(poles)+1, func(i, column int) complex128 {
		if column == 0 {
			return 1
		}
		return cx.Inv(complex(xs[i], 0) - poles[column-1])
	})
	x := cmplxs.MulTo(scales, scales, linear.Solve(cauchy, values))
	return Rational{x[0], poles, x[1:]}
}

// embedded returns a matrix's real form with each column scaled to unit length, and the factors that did that.
func embedded(rows, columns int, entry func(row, column int) complex128) (a *mat.Dense, scales []complex128) {
	entries := make([]complex128, rows*columns)
	for j := range columns {
		length := 0.0
		for i := range rows {
			entries[j*rows+i] = entry(i, j)
			length += cx.Abs2(entries[j*rows+i])
		}
		scales = append(scales, complex(1/math.Sqrt(cmp.Or(length, 1)), 0))
	}
	return linear.Embed(rows, columns, func(i, j int) complex128 { return scales[j] * entries[j*rows+i] }), scales
}
