package aaa

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/physics/internal/dense"
)

// Shared is several rational functions with one denominator, in barycentric form: Σ w f/(z − x) over Σ w/(z − x).
// It keeps its digits only near the samples.
type Shared struct {
	points, weights []complex128
	values          [][]complex128 // at each point, of every function
	watched         []int
}

// FitShared fits functions that have the same poles, given all their values at each of some points. The watched ones
// decide the denominator, whose degree is the least that meets them to within accuracy, or else the best.
func FitShared(points []complex128, values [][]complex128, watched []int, accuracy float64) (best Shared) {
	// With more support the few equations left would not settle the weights. The functions may be only two distinct
	// ones.
	most, least := min(len(watched), 2)*len(points)/(min(len(watched), 2)+1), math.Inf(1)
	var support []int
	for next := 0; len(support) < most && least > accuracy; {
		support = append(support, next)
		s := Shared{watched: watched}
		loewner := dense.Matrix{Rows: len(support), Columns: (len(points) - len(support)) * len(watched)}
		for _, k := range support {
			s.points, s.values = append(s.points, points[k]), append(s.values, values[k])
			for i, z := range points {
				if slices.Contains(support, i) {
					continue
				}
				over := cx.Inv(z - points[k])
				for _, f := range watched {
					loewner.Data = append(loewner.Data, (values[i][f]-values[k][f])*over)
				}
			}
		}
		s.weights = dense.LeastSingular(loewner)
		worst := -1.0
		for i, z := range points {
			if miss := s.Miss(z, values[i]); !(miss <= worst) && !slices.Contains(support, i) {
				next, worst = i, miss
			}
		}
		if worst < least || best.points == nil {
			best, least = s, worst
		}
	}
	return best
}

// Degree is that of the denominator, or −1 before any fit.
func (s *Shared) Degree() int { return len(s.points) - 1 }

// At returns a function that gives each one's value at z.
func (s *Shared) At(z complex128) func(f int) complex128 {
	if k := slices.Index(s.points, z); k >= 0 {
		return func(f int) complex128 { return s.values[k][f] }
	}
	terms, sum := make([]complex128, len(s.points)), 0i
	for k, x := range s.points {
		terms[k] = s.weights[k] * cx.Inv(z-x)
		sum += terms[k]
	}
	over := cx.Inv(sum)
	return func(f int) (value complex128) {
		for k, term := range terms {
			value += term * s.values[k][f]
		}
		return value * over
	}
}

// Miss returns the largest distance of a watched function from its true value at z.
func (s *Shared) Miss(z complex128, values []complex128) (worst float64) {
	at := s.At(z)
	for _, f := range s.watched {
		worst = max(worst, cx.Abs(at(f)-values[f]))
	}
	return worst
}

// Poles returns the zeros of the denominator.
func (s *Shared) Poles() []complex128 { return s.roots(s.weights) }

// Zeros returns those of one function.
func (s *Shared) Zeros(f int) []complex128 {
	weights := slices.Clone(s.weights)
	for k := range weights {
		weights[k] *= s.values[k][f]
	}
	return s.roots(weights)
}

// roots solves Σ w/(z − x) = 0. Times z − x₀ the sum is Σw + Σ w_k(x_k − x₀)/(z − x_k), whose zeros are the
// eigenvalues of a diagonal matrix less one of rank 1.
func (s *Shared) roots(weights []complex128) []complex128 {
	n, sum := s.Degree(), cmplxs.Sum(weights)
	if n < 1 {
		return nil
	}
	a := dense.From(n, n, func(_, k int) complex128 { return -weights[k+1] * (s.points[k+1] - s.points[0]) / sum })
	for k := range n {
		a.Row(k)[k] += s.points[k+1]
	}
	roots, _, _ := dense.Eigen(context.Background(), a) // If it fails there are none to give.
	return roots
}
