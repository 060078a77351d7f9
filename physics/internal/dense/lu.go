package dense

import (
	"math"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
)

// rounding is the relative spacing of doubles.
const rounding = 0x1p-52

// LU is the factorisation PA = LU, by Gaussian elimination with partial pivoting.
type LU struct {
	factors Matrix // L below the diagonal and U above it, with the inverses of the pivots between
	swaps   []int  // step k exchanged rows k and swaps[k]
}

// Factor overwrites a square matrix with its factors. A pivot of exactly zero is replaced by one of the size of
// rounding, so that a solve with a singular matrix returns a large null vector, as inverse iteration needs.
func Factor(a Matrix) LU {
	n := a.Rows
	f, column, size := LU{a, make([]int, n)}, make([]complex128, n), 0.0
	// Crout's order: each step completes one column of L and one row of U.
	for k := range n {
		for i := range k {
			column[i] = a.Data[i*n+k]
		}
		pivot, largest := k, 0.0
		for i := k; i < n; i++ {
			a.Data[i*n+k] -= Dot(column[:k], a.Data[i*n:])
			if s := cx.Size(a.Data[i*n+k]); s > largest {
				pivot, largest = i, s
			}
		}
		row := a.Row(k)
		if f.swaps[k], size = pivot, max(size, largest); pivot != k {
			for j, z := range a.Row(pivot) {
				row[j], a.Data[pivot*n+j] = z, row[j]
			}
		}
		if largest == 0 {
			row[k] = complex(rounding*max(size, rounding), 0)
		}
		row[k] = cx.Inv(row[k])
		for i := k + 1; i < n; i++ {
			a.Data[i*n+k] *= row[k]
		}
		addRows(row[k+1:], -1, row[:k], a.Data[k+1:], n)
	}
	return f
}

// Solve overwrites B with A⁻¹B, and returns it.
func (f LU) Solve(b Matrix) Matrix {
	for k, pivot := range f.swaps {
		for j := 0; pivot != k && j < b.Columns; j++ {
			b.Row(k)[j], b.Row(pivot)[j] = b.Row(pivot)[j], b.Row(k)[j]
		}
	}
	for i := range b.Rows {
		addRows(b.Row(i), -1, f.factors.Row(i)[:i], b.Data, b.Columns)
	}
	for i := b.Rows - 1; i >= 0; i-- {
		addRows(b.Row(i), -1, f.factors.Row(i)[i+1:], b.Data[(i+1)*b.Columns:], b.Columns)
		cmplxs.Scale(f.factors.At(i, i), b.Row(i))
	}
	return b
}

// SolveVector overwrites x with A⁻¹x, and returns it.
func (f LU) SolveVector(x []complex128) []complex128 {
	for k, pivot := range f.swaps {
		x[k], x[pivot] = x[pivot], x[k]
	}
	for i := range x {
		x[i] -= Dot(x[:i], f.factors.Row(i))
	}
	for i := len(x) - 1; i >= 0; i-- {
		row := f.factors.Row(i)
		x[i] = (x[i] - Dot(x[i+1:], row[i+1:])) * row[i]
	}
	return x
}

// LogDet returns the logarithm of the determinant, on any branch.
func (f LU) LogDet() (log complex128) {
	const safe = 1e100 // A product is begun afresh before it can overflow.
	inverse := complex(1, 0)
	for k, pivot := range f.swaps {
		if inverse *= f.factors.At(k, k); pivot != k {
			log += math.Pi * 1i
		}
		if size := cx.Size(inverse); size > safe || size < 1/safe {
			log, inverse = log-cx.Log(inverse), 1
		}
	}
	return log - cx.Log(inverse)
}

// Inverse returns A⁻¹.
func Inverse(a Matrix) Matrix { return Factor(a.Clone()).Solve(Identity(a.Rows)) }

// LeastSingular returns a unit vector x that makes |Ax| about as small as it can be. It is given the columns of A,
// as the rows of a matrix that it overwrites. It factors A = QR by Gram-Schmidt, and iterates with (R†R)⁻¹.
func LeastSingular(columns Matrix) []complex128 {
	const iterations = 4
	n, floor := columns.Rows, rounding*max(Norm(columns.Data), rounding)
	r := New(n, n)
	for i := range n {
		q := columns.Row(i)
		length := max(Norm(q), floor)
		r.Row(i)[i] = complex(length, 0)
		cmplxs.ScaleReal(1/length, q)
		for j := i + 1; j < n; j++ {
			r.Row(i)[j] = cmplxs.Dot(q, columns.Row(j))
			AddScaled(columns.Row(j), -r.At(i, j), q)
		}
	}
	x, conj := make([]complex128, n), r.Conj()
	x[n-1] = 1
	for range iterations {
		for i := range n {
			x[i] /= conj.At(i, i)
			AddScaled(x[i+1:], -x[i], conj.Row(i)[i+1:])
		}
		for i := n - 1; i >= 0; i-- {
			x[i] = (x[i] - Dot(x[i+1:], r.Row(i)[i+1:])) / r.At(i, i)
		}
		cmplxs.ScaleReal(1/Norm(x), x)
	}
	return x
}
