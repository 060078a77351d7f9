// Package sample chooses the points at which curves are evaluated, and compares curves.
package sample

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/internal/progress"
	"qcmt/physics"
)

// Span returns n ≥ 2 even steps, both ends included exactly.
func Span(n int, from, to float64) []float64 {
	steps := floats.Span(make([]float64, n), from, to)
	steps[n-1] = to
	return steps
}

const (
	refinements = 1500 // about how many points Refined adds on each side of the poles, in all
	narrowSteps = 3    // a pole is narrow if its half-width is below this many steps
	unseenPeak  = 1e-4 // a term below this does not show
)

// Refined adds to even steps some points around each pole that is too narrow for them.
func Refined(even []float64, modes []*physics.Mode) []float64 {
	low, high := even[0], even[len(even)-1]
	step, omegas := even[1]-low, slices.Clone(even)
	half := min(max(refinements/(len(modes)+1), 2), 10)
	for _, m := range modes {
		width := math.Abs(imag(m.Omega))
		if width > narrowSteps*step || m.Peak() < unseenPeak {
			continue
		}
		// Even steps in the angle go evenly round the resonance's circle.
		for i := 1 - half; i < half; i++ {
			omega := real(m.Omega) + width*math.Tan(math.Pi/2*float64(i)/float64(half))
			if omega > low && omega < high {
				omegas = append(omegas, omega)
			}
		}
	}
	slices.Sort(omegas)
	return slices.Compact(omegas)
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

// Conventional evaluates CMT₁ and CMT₂.
func Conventional(
	ctx context.Context, c *physics.CMT, el physics.Element, omegas []float64,
) (first, second []complex128) {
	return Tabulate(ctx, omegas, func(omega float64) complex128 { return c.First(el, complex(omega, 0)) }),
		Tabulate(ctx, omegas, func(omega float64) complex128 { return c.Second(el, complex(omega, 0)) })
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
