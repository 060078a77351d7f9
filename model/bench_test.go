package model_test

import (
	"fmt"
	"strings"
	"testing"

	"qcmt/internal/floor"
	"qcmt/model"
)

// coldSolve times all the poles, QCMT, its split, both CMTs and the exact curve.
func coldSolve(s model.Scene, points int) func(*testing.B) {
	return func(b *testing.B) {
		b.ReportAllocs()
		var solution *model.Solution
		floor.Time(b, func() {
			solution = solve(b, s)
			if _, err := solution.Curves(b.Context(), s.Frequencies(points)); err != nil {
				b.Fatal(err)
			}
		})
		b.ReportMetric(float64(len(solution.Expansion.Modes)), "modes")
	}
}

// stack is alternating layers, of the same whole thickness however many they are.
func stack(b *testing.B, layers int) model.Scene {
	pair := fmt.Sprintf("[[layer]]\nthickness = %g\nindex = 2.5\n[[layer]]\nthickness = %g\nindex = 1.4\n",
		1.1/float64(layers), 2/float64(layers))
	return must(model.Parse([]byte("window = [0.1, 3]\nmodes = 400\n" + strings.Repeat(pair, layers/2))))(b)
}

func BenchmarkExact(b *testing.B) {
	exact := func(s model.Scene) func(*testing.B) {
		return func(b *testing.B) {
			solution, omegas := solve(b, s), s.Frequencies(1000)
			floor.Time(b, func() { solution.Exact(b.Context(), omegas) })
		}
	}
	b.Run("sphere", exact(open(b, "sphere")))
	b.Run("10-layers", exact(stack(b, 10)))
}

func BenchmarkColdSolve(b *testing.B) {
	for _, name := range []string{"sphere", "slab"} {
		b.Run(name, coldSolve(open(b, name), 1000))
	}
}

func BenchmarkScaling(b *testing.B) {
	for _, points := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint("points=", points), coldSolve(open(b, "sphere"), points))
	}
	for _, modes := range []int{200, 2000, 20_000} {
		b.Run(fmt.Sprint("modes=", modes), coldSolve(open(b, "sphere", fmt.Sprint("modes=", modes)), 1000))
	}
	for _, layers := range []int{6, 60} {
		b.Run(fmt.Sprint("layers=", layers), coldSolve(stack(b, layers), 1000))
	}
}

// BenchmarkEditOfATable is a keystroke's share in the model, which must not include a fit.
func BenchmarkEditOfATable(b *testing.B) {
	b.Chdir(b.TempDir())
	write(b, "film.csv", film.table(1))
	s := parse(b, filmOf("'film.csv'"))
	for b.Loop() {
		must(s.WithNumber("thickness", 90))(b)
	}
}

// libraryMirror is ten quarter-wave pairs for 600 nm.
const libraryMirror = `window = ["400 nm", "800 nm"]
substrate = "BK7-Schott"
layer = [
  { thickness = "70 nm", material = "TiO2-Sarkar", repeat = 10, period = 2 },
  { thickness = "103 nm", material = "SiO2-Malitson" },
]`

// BenchmarkLibraryMirror times what is shown first, the window's poles and the exact curve, and then all of it.
func BenchmarkLibraryMirror(b *testing.B) {
	const points = 1000
	s := parse(b, libraryMirror)
	b.Run("window", func(b *testing.B) {
		var first *model.Solution
		floor.Time(b, func() {
			first = must(model.Solver{WindowFirst: true}.Solve(b.Context(), s))(b)
			must(first.Curves(b.Context(), s.Frequencies(points)))(b)
		})
		if !first.Expansion.WindowVerified {
			b.Fatal("the window's count is not verified")
		}
		b.ReportMetric(float64(len(first.Modes())), "modes")
	})
	b.Run("all", func(b *testing.B) {
		if told := notices(b, solve(b, s)); warns(told) {
			b.Fatal(told)
		}
		coldSolve(s, points)(b)
	})
}
