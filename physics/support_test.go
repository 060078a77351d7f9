package physics_test

import (
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/floats"

	"qcmt/model"
	"qcmt/physics"
)

// solved is a scene with its body and its modes.
type solved struct {
	model.Scene
	*physics.Expansion
	body physics.Scatterer
}

func open(tb testing.TB, name string, sets ...string) model.Scene {
	tb.Helper()
	s, err := model.Open(name, sets...)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func parse(tb testing.TB, file string, sets ...string) model.Scene {
	tb.Helper()
	s, err := model.Parse([]byte(file), sets...)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func solveFrom(tb testing.TB, s model.Scene, warm *physics.Expansion) solved {
	tb.Helper()
	body, err := s.Scatterer()
	if err != nil {
		tb.Fatal(err)
	}
	options := s.Options()
	options.Warm = warm
	e, err := physics.Expand(tb.Context(), body, options)
	if err != nil {
		tb.Fatal(err)
	}
	return solved{s, e, body}
}

func solve(tb testing.TB, s model.Scene) solved {
	tb.Helper()
	return solveFrom(tb, s, nil)
}

// Modes and Window hide the scene's fields of the same names.
func (s solved) Modes() []physics.Mode   { return s.Expansion.Modes }
func (s solved) Window() []*physics.Mode { return s.Expansion.Window() }

func (s solved) frequencies(n int) []float64 {
	low, high := s.Range()
	return floats.Span(make([]float64, n), max(low, 1e-6*high), high)
}

// worst returns the largest gap between two functions of frequency across the window.
func (s solved) worst(n int, gap func(omega complex128) float64) (worst float64) {
	for _, omega := range s.frequencies(n) {
		worst = max(worst, gap(complex(omega, 0)))
	}
	return worst
}

// qcmtError compares every element of S with the exact one.
func (s solved) qcmtError(n int) float64 {
	return s.worst(n, func(omega complex128) float64 { return distance(s.Scatter(omega), s.body.Exact(omega)) })
}

func distance(a, b physics.Matrix) (worst float64) {
	for out := range a {
		for in := range a {
			worst = max(worst, cmplx.Abs(a[out][in]-b[out][in]))
		}
	}
	return worst
}

// below also fails on NaN.
func below(tb testing.TB, what string, got, limit float64) {
	tb.Helper()
	if !(got <= limit) {
		tb.Errorf("%s = %.3g, want at most %.3g", what, got, limit)
	}
}

func near(tb testing.TB, what string, got, want complex128, tolerance float64) {
	tb.Helper()
	if !(cmplx.Abs(got-want) <= tolerance) {
		tb.Errorf("%s = %.12g, want %.12g ± %.2g", what, got, want, tolerance)
	}
}

// about checks a figure to a relative tolerance.
func about(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	near(tb, what, complex(got, 0), complex(want, 0), tolerance*max(want, -want))
}
