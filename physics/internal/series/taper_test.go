package series

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
)

// moment is ∫f(x) x^−q dx over the part of the cut-off that a taper weights.
func moment(w *Taper, q int, f func(x float64) float64) float64 {
	return quad.Fixed(func(x float64) float64 { return f(x) * math.Pow(x, float64(-q)) }, w.flat, 1, 100, nil, 0)
}

// The weighted modes must make up for all beyond the cut-off: ∫ w x^−q dx = ∫ x^−q dx to infinity, for q = 4, 6, ...
// That is one linear condition for each coefficient. To make a new taper, give it zeros and copy what this prints.
func TestTheTapersCoefficientsSolveTheirMoments(t *testing.T) {
	for _, w := range tapers {
		n := len(w.bumps)
		conditions, wanted := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		share := func(x float64) float64 { return (x - w.flat) / (1 - w.flat) }
		for row := range n {
			q := 4 + 2*row
			whole := math.Pow(w.flat, float64(1-q)) / float64(q-1)
			if got := moment(w, q, func(x float64) float64 { return w.Weight(x, 1) }); math.Abs(got/whole-1) > 1e-11 {
				t.Errorf("the taper from %g has the moment %.13g for q = %d, want %.13g", w.flat, got, q, whole)
			}
			step := func(x float64) float64 { return 1 - mathext.RegIncBeta(float64(w.p), float64(w.p), share(x)) }
			wanted.SetVec(row, whole-moment(w, q, step))
			for k := range n {
				conditions.Set(row, k, moment(w, q, func(x float64) float64 {
					u := share(x)
					return math.Pow(4*u*(1-u), float64(w.p)) * math.Pow(2*u-1, float64(k))
				}))
			}
		}
		var solution mat.VecDense
		if err := solution.SolveVec(conditions, wanted); err != nil {
			t.Fatal(err)
		}
		for k, c := range w.bumps {
			if math.Abs(c-solution.AtVec(k)) > 1e-10 {
				t.Errorf("the taper from %g has c_%d = %.12g, want %.12g", w.flat, k, c, solution.AtVec(k))
			}
		}
	}
}
