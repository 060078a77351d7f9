package model

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/parallel"
	"qcmt/internal/scene"
	"qcmt/physics"
)

// MaxPoints is the most frequencies that a command may ask for.
const MaxPoints = 100_000

// Curves is the scene's element of S at ascending frequencies. Where the sum is
// out of reach, only Exact, Local and the CMTs are given; without a basis, only Exact.
type Curves struct {
	Omega []float64
	Exact []complex128
	physics.Spectrum
	CMT1, CMT2 []complex128
	Errors     Errors
	// Split is the one to draw: AllModes or WindowModes.
	Split scene.Split

	resolvedError float64 // QCMT's, but for the samples at which rounding hides a narrow pole
}

// Errors holds each model's largest distance from the exact curve.
type Errors struct{ QCMT, CMT1, CMT2 float64 }

// Parts returns the resonances and the background of the Split.
func (c *Curves) Parts() (resonances, background []complex128) {
	if c.Split == scene.WindowModes {
		return c.Local, c.Rest
	}
	return c.Resonant, c.Background
}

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

// Overview returns the curves at the Samples. They are computed once.
func (s *Solution) Overview(ctx context.Context) (*Curves, error) {
	if c := s.overview.Load(); c != nil {
		return c, nil
	}
	c, err := s.Curves(ctx, s.Samples())
	if err == nil {
		s.overview.Store(c)
	}
	return c, err
}

// Curves evaluates every model, with every term.
func (s *Solution) Curves(ctx context.Context, omegas []float64) (*Curves, error) {
	c, e, el := &Curves{Omega: omegas}, s.Expansion, s.Scene.Element
	parallel.Do(
		func() {
			if e.Usable() {
				c.Spectrum, _ = e.Spectrum(ctx, el, omegas) // It fails only as ctx does.
			} else if s.hasWindow() {
				c.Local = e.Sum(el, omegas, e.Window())
			}
		},
		func() { c.Exact = s.Exact(ctx, omegas) },
		func() { c.CMT1, c.CMT2 = s.conventional(ctx, omegas, Switches{}) },
	)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	c.measure()
	c.resolvedError = distance(c.Total, c.Exact, unresolved(omegas, e.Window(), s.Scene.Tolerance))
	c.Split = c.choose(s.Scene.Split)
	return c, nil
}

// hasWindow reports whether the window's modes are known, even if the others are not.
func (s *Solution) hasWindow() bool {
	e := s.Expansion
	return e.Usable() || e.Basis == physics.Complete && !e.Crowded
}

func (s *Solution) conventional(ctx context.Context, omegas []float64, w Switches) (first, second []complex128) {
	if !s.hasWindow() {
		return nil, nil
	}
	cmt, el := s.cmt(w), s.Scene.Element
	return tabulate(ctx, omegas, func(omega float64) complex128 { return cmt.First(el, complex(omega, 0)) }),
		tabulate(ctx, omegas, func(omega float64) complex128 { return cmt.Second(el, complex(omega, 0)) })
}

func (c *Curves) measure() {
	c.Errors = Errors{distance(c.Total, c.Exact, nil), distance(c.CMT1, c.Exact, nil), distance(c.CMT2, c.Exact, nil)}
}

// largestBackground is the size beyond which the paper's background would dwarf S in a plot.
const largestBackground = 3

// choose returns the split that comes nearest to the one asked for.
func (c *Curves) choose(asked scene.Split) scene.Split {
	dwarfs := func(z complex128) bool { return !(cmplx.Abs(z) <= largestBackground) }
	switch {
	case c.Total == nil || c.Windowed:
		return scene.WindowModes
	case asked != scene.Automatic:
		return asked
	case slices.ContainsFunc(c.Background, dwarfs):
		return scene.WindowModes
	}
	return scene.AllModes
}

// unresolved marks the samples at which rounding hides a narrow pole.
func unresolved(omegas []float64, modes []*physics.Mode, tolerance float64) []bool {
	marks := make([]bool, len(omegas))
	for _, m := range modes {
		centre, reach := real(m.Omega), m.Unresolved(tolerance)
		for i := sort.SearchFloat64s(omegas, centre-reach); i < len(omegas) && omegas[i] < centre+reach; i++ {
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
