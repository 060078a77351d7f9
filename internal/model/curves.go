package model

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"qcmt/internal/parallel"
	"qcmt/internal/scene"
	"qcmt/physics"
)

// MaxPoints is the most frequencies that a command may ask for.
const MaxPoints = 100_000

// Curves is the scene's element of S at ascending frequencies. Where QCMT has
// no basis, all but Exact are nil.
type Curves struct {
	Omega []float64
	Exact []complex128
	physics.Spectrum
	CMT1, CMT2 []complex128
	Errors     Errors
	Notices    []Notice
}

// Errors holds each model's largest distance from the exact curve.
type Errors struct{ QCMT, CMT1, CMT2 float64 }

// Even returns n ≥ 2 even steps across a scene's window, both ends included.
func Even(s scene.Scene, n int) []float64 {
	low, high := s.Range()
	return Span(n, low, high)
}

// Span returns n ≥ 2 even steps, both ends included exactly.
func Span(n int, from, to float64) []float64 {
	steps := floats.Span(make([]float64, n), from, to)
	steps[n-1] = to
	return steps
}

// Refined adds to even steps some points around each pole that is too narrow for them.
func Refined(even []float64, modes []*physics.Mode) []float64 {
	low, high := even[0], even[len(even)-1]
	step, omegas := even[1]-low, slices.Clone(even)
	half := min(max(1500/(len(modes)+1), 2), 10)
	for _, m := range modes {
		width := math.Abs(imag(m.Omega))
		if width > 3*step || strength(m) < 1e-4 {
			continue
		}
		// Even steps in the angle go evenly round the resonance's circle.
		for i := 1 - half; i < half; i++ {
			if omega := real(m.Omega) + width*math.Tan(math.Pi/2*float64(i)/float64(half)); omega > low && omega < high {
				omegas = append(omegas, omega)
			}
		}
	}
	slices.Sort(omegas)
	return slices.Compact(omegas)
}

// Samples returns frequencies that show every resonance in the window at its full depth.
func (s *Solution) Samples() []float64 {
	return Refined(Even(s.Scene, min(max(600, 8*len(s.Window)), 4000)), s.Expansion.Window())
}

// Exact returns the exact curve.
func (s *Solution) Exact(ctx context.Context, omegas []float64) []complex128 {
	return tabulate(ctx, omegas, func(omega float64) complex128 { return s.Scene.Element.Of(s.exactAt(omega)) })
}

func tabulate(ctx context.Context, omegas []float64, f func(omega float64) complex128) []complex128 {
	values := make([]complex128, len(omegas))
	const batch = 64
	parallel.For((len(omegas)+batch-1)/batch, 4, func(k int) {
		if ctx.Err() == nil {
			for i := k * batch; i < min((k+1)*batch, len(omegas)); i++ {
				values[i] = f(omegas[i])
			}
		}
	})
	return values
}

// Curves evaluates every model. A mode that is off takes its term out of the
// resonant part and the total, and leaves the background as it was.
func (s *Solution) Curves(ctx context.Context, omegas []float64, w Switches) (*Curves, error) {
	c, el := &Curves{Omega: omegas}, s.Scene.Element
	if !s.Expansion.Usable() {
		c.Exact = s.Exact(ctx, omegas)
		return c, ctx.Err()
	}
	var err error
	cmt := s.cmt(w)
	parallel.Do(
		func() { c.Spectrum, err = s.Expansion.Spectrum(ctx, el, omegas) },
		func() { c.Exact = s.Exact(ctx, omegas) },
		func() {
			c.CMT1 = tabulate(ctx, omegas, func(omega float64) complex128 { return cmt.First(el, complex(omega, 0)) })
			c.CMT2 = tabulate(ctx, omegas, func(omega float64) complex128 { return cmt.Second(el, complex(omega, 0)) })
		},
	)
	if err != nil || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	blurred := blurred(omegas, s.Expansion.Window(), s.Scene.Tolerance)
	c.Notices = s.surprise(distance(c.Total, c.Exact, blurred))
	s.apply(w, c)
	c.Errors = Errors{distance(c.Total, c.Exact, blurred), distance(c.CMT1, c.Exact, blurred), distance(c.CMT2, c.Exact, blurred)}
	return c, nil
}

func (s *Solution) apply(w Switches, c *Curves) {
	remove := func(part []complex128, from ...[]complex128) {
		for _, sum := range from {
			cmplxs.Sub(sum, part)
		}
	}
	if len(w.Listed) > 0 || w.Only || w.NoNegative {
		remove(s.Expansion.Terms(s.Scene.Element, c.Omega, s.isOff(w)), c.Total, c.Resonant, c.PoleExpansion)
	}
	if w.NoBorn {
		remove(c.Born, c.Total, c.Background, c.Born)
	}
	if w.NoStatic {
		remove(c.Static, c.Total, c.Background, c.Static)
	}
}

// blurred marks the samples so near a narrow pole that rounding its position
// changes S by more than the tolerance. No two methods can agree there.
func blurred(omegas []float64, modes []*physics.Mode, tolerance float64) []bool {
	marks := make([]bool, len(omegas))
	for _, m := range modes {
		reach := math.Sqrt(m.K.Norm() * m.D.Norm() * 2e-14 * real(m.Omega) / tolerance)
		if reach < math.Abs(imag(m.Omega)) || m.Q() < 100 {
			continue
		}
		for i := sort.SearchFloat64s(omegas, real(m.Omega)-reach); i < len(omegas) && omegas[i] <= real(m.Omega)+reach; i++ {
			marks[i] = true
		}
	}
	return marks
}

// distance returns the largest |a − b|, but for the samples to skip.
func distance(a, b []complex128, skip []bool) float64 {
	worst := 0.0
	for i := range a {
		if d := a[i] - b[i]; skip == nil || !skip[i] {
			worst = max(worst, real(d)*real(d)+imag(d)*imag(d))
		}
	}
	return math.Sqrt(worst)
}

// PowerOut returns the power that CMT₁ sends into all channels, for unit power in.
func (s *Solution) PowerOut(ctx context.Context, omegas []float64, w Switches) []float64 {
	cmt, power := s.cmt(w), make([]float64, len(omegas))
	for out := range s.Expansion.Channels {
		el := physics.Element{Out: out, In: s.Scene.Element.In}
		addPower(power, tabulate(ctx, omegas, func(omega float64) complex128 { return cmt.First(el, complex(omega, 0)) }))
	}
	return power
}

func addPower(sum []float64, amplitudes []complex128) {
	for i, z := range amplitudes {
		sum[i] += real(z)*real(z) + imag(z)*imag(z)
	}
}
