// Package sample chooses the points at which curves are evaluated, and compares curves.
package sample

import (
	"context"
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/internal/progress"
)

// Span returns n ≥ 2 even steps, both ends included exactly.
func Span(n int, from, to float64) []float64 {
	steps := floats.Span(make([]float64, n), from, to)
	steps[n-1] = to
	return steps
}

// Tabulate evaluates a function on all cores. Once ctx ends, the values mean nothing.
func Tabulate(ctx context.Context, omegas []float64, f func(omega float64) complex128) []complex128 {
	values := make([]complex128, len(omegas))
	const batch = 64
	var done atomic.Int64
	parallel.For((len(omegas)+batch-1)/batch, 4, func(k int) {
		if ctx.Err() == nil {
			end := min((k+1)*batch, len(omegas))
			for i := k * batch; i < end; i++ {
				values[i] = f(omegas[i])
			}
			progress.Count(ctx, "frequencies", int(done.Add(int64(end-k*batch))), len(omegas))
		}
	})
	return values
}

// Distance returns the largest |a − b| along a, which may be the shorter.
func Distance(a, b []complex128) float64 { return DistanceBut(a, b, nil) }

// DistanceBut is Distance without the samples to skip.
func DistanceBut(a, b []complex128, skip []bool) float64 {
	worst := 0.0
	for i := range a {
		if skip == nil || !skip[i] {
			worst = max(worst, cx.Abs2(a[i]-b[i]))
		}
	}
	return math.Sqrt(worst)
}

// AddPower adds |z|² of each amplitude to a sum.
func AddPower(sum []float64, amplitudes []complex128) {
	for i, z := range amplitudes {
		sum[i] += cx.Abs2(z)
	}
}
