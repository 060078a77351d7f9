// Package chebyshev tabulates a smooth, costly function at many points from
// its values at a few Chebyshev nodes.
package chebyshev

import (
	"math"
	"sort"

	"qcmt/internal/cx"
)

const minDegree, maxDegree = 12, 48

// cosines[k] is cos(πk/maxDegree). Each degree divides maxDegree, so that
// doubling it reuses every node.
var cosines = func() (table [2 * maxDegree]float64) {
	for k := range table {
		table[k] = math.Cos(math.Pi * float64(k) / maxDegree)
	}
	return table
}()

// Func evaluates a function at a batch of points.
type Func func(xs []float64) []complex128

// Tabulate returns f at the ascending points xs, to within precision, or that
// fraction of f's variation if it varies by less than 1. It halves the range
// where f is not smooth enough, down to calling f on the points themselves.
func Tabulate(f Func, xs []float64, precision float64) []complex128 {
	values := make([]complex128, len(xs))
	if len(xs) > 0 {
		fill(values, f, xs, xs[0], xs[len(xs)-1], precision)
	}
	return values
}

// fill halves the range itself, and not the points, so that other points with the same ends lead to the same nodes.
func fill(values []complex128, f Func, xs []float64, from, to, precision float64) {
	if len(xs) == 0 {
		return
	}
	if len(xs) <= maxDegree || xs[0] == xs[len(xs)-1] {
		copy(values, f(xs))
		return
	}
	if first, last := xs[0], xs[len(xs)-1]; last-first < (to-from)/2 {
		from, to = first, last
	}
	centre, half := (from+to)/2, (to-from)/2
	series, ok := fit(f, centre, half, precision)
	if !ok {
		split := min(max(sort.SearchFloat64s(xs, centre), 1), len(xs)-1)
		fill(values[:split], f, xs[:split], from, max(centre, xs[split-1]), precision)
		fill(values[split:], f, xs[split:], min(centre, xs[split]), to, precision)
		return
	}
	for i := 0; i < len(xs); i += 2 {
		j := min(i+1, len(xs)-1)
		values[i], values[j] = clenshaw(series, (xs[i]-centre)/half, (xs[j]-centre)/half)
	}
}

// fit doubles the degree until the last coefficients are negligible.
func fit(f Func, centre, half, precision float64) (series []complex128, ok bool) {
	var samples [maxDegree + 1]complex128
	for degree := minDegree; degree <= maxDegree; degree *= 2 {
		stride := maxDegree / degree
		first, step := stride, 2*stride
		if degree == minDegree {
			first, step = 0, stride
		}
		var nodes []float64
		for k := first; k <= maxDegree; k += step {
			nodes = append(nodes, centre+half*cosines[k])
		}
		for i, value := range f(nodes) {
			samples[first+i*step] = value
		}
		series = coefficients(&samples, degree)
		variation := 0.0
		for _, c := range series[1:] {
			variation = max(variation, cx.Size(c))
		}
		rounding := 1e-13 * max(1, variation, cx.Size(series[0]))
		negligible := precision*min(1, variation) + rounding
		for len(series) > 1 && cx.Size(series[len(series)-1]) < negligible/4 {
			series = series[:len(series)-1]
		}
		if len(series) <= degree-2 {
			return series, true
		}
	}
	return nil, false
}

// coefficients is the discrete cosine transform of the samples.
func coefficients(samples *[maxDegree + 1]complex128, degree int) []complex128 {
	series := make([]complex128, degree+1)
	for n := range series {
		sum := cx.Scale(0.5, samples[0]+cx.Scale(cosines[n%2*maxDegree], samples[maxDegree]))
		for k := maxDegree / degree; k < maxDegree; k += maxDegree / degree {
			sum += cx.Scale(cosines[n*k%len(cosines)], samples[k])
		}
		series[n] = cx.Scale(2/float64(degree), sum)
	}
	series[0] /= 2
	series[degree] /= 2
	return series
}

// clenshaw sums the series at two points, whose recurrences overlap in the processor.
func clenshaw(series []complex128, s, t float64) (atS, atT complex128) {
	var s1, s2, t1, t2 complex128
	for n := len(series) - 1; n > 0; n-- {
		s1, s2 = cx.Scale(2*s, s1)+(series[n]-s2), s1
		t1, t2 = cx.Scale(2*t, t1)+(series[n]-t2), t1
	}
	return cx.Scale(s, s1) + series[0] - s2, cx.Scale(t, t1) + series[0] - t2
}
