package dense

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
)

func random(rows, columns int) Matrix {
	r := rand.New(rand.NewPCG(uint64(rows), uint64(columns)))
	return From(rows, columns, func(int, int) complex128 { return complex(r.NormFloat64(), r.NormFloat64()) })
}

// similar returns a full matrix with the given eigenvalues.
func similar(values ...complex128) Matrix {
	n := len(values)
	u := random(n, n)
	return From(n, n, func(i, j int) complex128 { return u.At(i, j) * values[j] }).Times(Inverse(u))
}

func same(t *testing.T, what string, got, want []complex128, within float64) {
	t.Helper()
	if gap := cmplxs.Distance(got, want, 2); !(gap <= within) {
		t.Errorf("%s is off by %.2g", what, gap)
	}
}

func TestProducts(t *testing.T) {
	a, b := random(4, 7), random(7, 5)
	want := From(4, 5, func(i, j int) (sum complex128) {
		for k := range 7 {
			sum += a.At(i, k) * b.At(k, j)
		}
		return sum
	})
	same(t, "AB", a.Times(b).Data, want.Data, 1e-13)
	same(t, "Ax", a.Apply(b.Transpose().Row(2)), want.Transpose().Row(2), 1e-13)
	same(t, "Aᵀx", b.Combine(a.Row(1)), want.Row(1), 1e-13)
}

func TestLUSolves(t *testing.T) {
	for _, n := range []int{1, 2, 5, 40} {
		a, x := random(n, n), random(n, 3)
		if n > 1 {
			a.Data[0] = 0 // That needs a pivot.
		}
		f := Factor(a.Clone())
		same(t, "A⁻¹AX", f.Solve(a.Times(x)).Data, x.Data, 1e-11)
		same(t, "A⁻¹Ax", f.SolveVector(a.Apply(x.Data[:n])), x.Data[:n], 1e-11)
	}
}

func TestLogDetOutlastsOverflow(t *testing.T) {
	values, want := random(1, 30).Data, 0i
	for i := range values {
		values[i] *= 1e40
		want += cmplx.Log(values[i])
	}
	same(t, "the determinant's ratio", []complex128{cmplx.Exp(Factor(similar(values...)).LogDet() - want)},
		[]complex128{1}, 1e-10)
}

func TestSingularMatrixGivesItsNullVector(t *testing.T) {
	x := Factor(Matrix{2, 2, []complex128{1, 2i, 2, 4i}}).SolveVector([]complex128{1, 1})
	same(t, "the ratio", []complex128{x[0] / x[1]}, []complex128{-2i}, 1e-12)
}

func TestLeastSingularFindsADependence(t *testing.T) {
	columns := random(5, 12)
	copy(columns.Row(1), columns.Combine([]complex128{1, 0, 2i, 0, 0}))
	x := LeastSingular(columns)
	cmplxs.Scale(1/x[0], x)
	same(t, "the vector", x, []complex128{1, -1, 2i, 0, 0}, 1e-12)
}

func TestEigen(t *testing.T) {
	const n = 12
	graded, unity, chosen := similar(1, 2, 3i, -4), make([]complex128, n), random(1, 60).Data
	for i := range graded.Data {
		graded.Data[i] *= complex(math.Pow(1e4, float64(i/4-i%4)), 0)
	}
	cycle := New(n, n) // Wilkinson's shift stalls on it.
	for i := range n {
		cycle.Row(i)[(i+1)%n], unity[i] = 1, cmplx.Rect(1, 2*math.Pi*float64(i)/n)
	}
	for name, c := range map[string]struct {
		a    Matrix
		want []complex128
	}{
		"one entry":  {Matrix{1, 1, []complex128{2i}}, []complex128{2i}},
		"zeros":      {New(3, 3), []complex128{0, 0, 0}},
		"full":       {similar(chosen...), chosen},
		"degenerate": {similar(1i, 1i, 0, 0, 0, 2), []complex128{1i, 1i, 0, 0, 0, 2}},
		"graded":     {graded, []complex128{1, 2, 3i, -4}},
		"cycle":      {cycle, unity},
	} {
		values, vectors, err := Eigen(t.Context(), c.a.Clone())
		if err != nil {
			t.Fatal(name, err)
		}
		left := slices.Clone(c.want)
		for m, value := range values {
			i := cmplxs.NearestIdx(left, value)
			same(t, name+": a value", values[m:m+1], left[i:i+1], 1e-10)
			left = slices.Delete(left, i, i+1)
			same(t, name+": Ax − λx", c.a.Apply(vectors.Row(m)),
				cmplxs.ScaleTo(make([]complex128, len(values)), value, vectors.Row(m)), 1e-10)
		}
		if size := Norm(Inverse(vectors).Data); name != "graded" && !(size < 1e4) {
			t.Errorf("%s: the vectors are not independent; their inverse has size %.2g", name, size)
		}
	}
}

func TestEigenStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Eigen(ctx, random(5, 5)); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ended: %v", err)
	}
	if _, _, err := Eigen(t.Context(), Matrix{1, 1, []complex128{cmplx.NaN()}}); err == nil {
		t.Error("NaN has an eigenvalue")
	}
}

func BenchmarkEigen(b *testing.B) {
	for _, n := range []int{50, 150} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			a := random(n, n)
			for b.Loop() {
				_, vectors, _ := Eigen(b.Context(), a.Clone())
				Inverse(vectors)
			}
		})
	}
}
