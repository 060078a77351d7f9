package dense

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
)

// Eigen returns a square matrix's eigenvalues, and its right eigenvectors as rows, so that A·vectors.Row(m) is
// values[m]·vectors.Row(m). It overwrites the matrix. It fails if ctx ends, or if an entry is not finite.
//
// The method is the usual one (Golub and Van Loan, Matrix Computations, chapter 7): balance, reduce to Hessenberg form,
// reach the Schur form T = Q†AQ by shifted QR steps, and find the eigenvectors of T by back substitution.
func Eigen(ctx context.Context, a Matrix) (values []complex128, vectors Matrix, err error) {
	if !cx.Finite(cmplxs.Sum(a.Data)) {
		return nil, Matrix{}, errors.New("the matrix has an entry that is not finite")
	}
	scales := balance(a)
	s := schur{t: a, q: Identity(a.Rows)}
	s.reduce()
	if err := s.triangulate(ctx); err != nil {
		return nil, Matrix{}, err
	}
	values, vectors = s.eigenvectors()
	for m := range values {
		cmplxs.Mul(vectors.Row(m), scales)
		cmplxs.ScaleReal(1/Norm(vectors.Row(m)), vectors.Row(m))
	}
	return values, vectors, nil
}

// balance replaces A by D⁻¹AD, so that each row is about as large as its column, and returns the diagonal of D.
// That holds powers of 2, which round nothing. Counting the diagonal entry keeps a nearly triangular matrix from being
// scaled without end, which would spoil its eigenvectors.
func balance(a Matrix) (scales []complex128) {
	const worthwhile = 0.9
	n := a.Rows
	for range n {
		scales = append(scales, 1)
	}
	for changed := true; changed; {
		changed = false
		for i := range n {
			row, column := 0.0, 0.0
			for j := range n {
				row, column = row+cx.Abs2(a.At(i, j)), column+cx.Abs2(a.At(j, i))
			}
			f := math.Exp2(math.Round(math.Log2(row/column) / 4))
			if !(row/(f*f)+column*f*f < worthwhile*(row+column)) {
				continue
			}
			changed, scales[i] = true, cx.Scale(f, scales[i])
			cmplxs.ScaleReal(1/f, a.Row(i))
			for j := range n {
				a.Data[j*n+i] = cx.Scale(f, a.At(j, i))
			}
		}
	}
	return scales
}

// schur holds T = Q†AQ as T is made triangular. The rows of q are the columns of Q.
type schur struct{ t, q Matrix }

// reduce clears T below its subdiagonal, one column at a time, by Householder reflections 1 − vv†.
func (s schur) reduce() {
	n := s.t.Rows
	for k := 1; k < n-1; k++ {
		v := make([]complex128, n-k)
		for i := range v {
			v[i] = s.t.At(k+i, k-1)
		}
		if Norm(v[1:]) == 0 {
			continue
		}
		v[0] += cmplx.Rect(Norm(v), cmplx.Phase(v[0]))
		cmplxs.ScaleReal(math.Sqrt2/Norm(v), v)
		conj := Matrix{1, len(v), v}.Conj().Data
		s.t.reflectRows(k, k-1, v, conj)
		s.q.reflectRows(k, 0, conj, v)
		for i := range n {
			row := s.t.Row(i)[k:]
			AddScaled(row, -Dot(row, v), conj)
			if i > k {
				s.t.Row(i)[k-1] = 0
			}
		}
	}
}

// reflectRows multiplies the block of A from a row and a column on by 1 − uvᵀ.
func (a Matrix) reflectRows(row, column int, u, v []complex128) {
	sum := make([]complex128, a.Columns-column)
	addRows(sum, -1, v, a.Data[row*a.Columns+column:], a.Columns)
	for i := range u {
		AddScaled(a.Row(row + i)[column:], u[i], sum)
	}
}

// triangulate takes QR steps on the last block whose subdiagonal has no negligible entry, until none is left.
func (s schur) triangulate(ctx context.Context) error {
	const mostSteps, stalled = 300, 10
	t, rotations := s.t, make([]rotation, s.t.Rows)
	floor := rounding * Norm(t.Data) / float64(t.Rows)
	for last, steps := t.Rows-1, 0; last > 0; {
		first := last
		for first > 0 && cx.Size(t.At(first, first-1)) >
			max(floor, rounding*(cx.Size(t.At(first, first))+cx.Size(t.At(first-1, first-1)))) {
			first--
		}
		if first > 0 {
			t.Row(first)[first-1] = 0
		}
		if first == last {
			last, steps = last-1, 0
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if steps++; steps > mostSteps {
			return errors.New("the QR iteration has not converged")
		}
		shift := s.wilkinson(last)
		if steps%stalled == 0 { // Any other shift breaks a cycle.
			shift += (0.6 + 0.4i) * t.At(last, last-1)
		}
		s.step(first, last, shift, rotations)
	}
	return nil
}

// wilkinson returns the eigenvalue of the trailing 2 × 2 block that is nearer to its last entry.
func (s schur) wilkinson(last int) complex128 {
	corner, product := s.t.At(last, last), s.t.At(last-1, last)*s.t.At(last, last-1)
	half := (s.t.At(last-1, last-1) - corner) / 2
	root := cx.Sqrt(half*half + product)
	if cx.Abs2(half+root) < cx.Abs2(half-root) {
		root = -root
	}
	if half+root == 0 {
		return corner
	}
	return corner - product/(half+root)
}

// step factors a block of T − shift as QR by plane rotations, and replaces it with RQ + shift.
func (s schur) step(first, last int, shift complex128, rotations []rotation) {
	t := s.t
	for k := first; k <= last; k++ {
		t.Row(k)[k] -= shift
	}
	for k := first; k < last; k++ {
		g := givens(t.At(k, k), t.At(k+1, k))
		g.turn(t.Row(k)[k:], t.Row(k + 1)[k:])
		t.Row(k + 1)[k], rotations[k] = 0, rotation{g.cos, cmplx.Conj(g.sin)}
		rotations[k].turn(s.q.Row(k), s.q.Row(k+1))
	}
	for k := first; k < last; k++ {
		g := rotations[k]
		for at, end := k, (k+2)*t.Columns; at < end; at += t.Columns {
			t.Data[at], t.Data[at+1] = g.of(t.Data[at], t.Data[at+1])
		}
	}
	for k := first; k <= last; k++ {
		t.Row(k)[k] += shift
	}
}

// rotation is the unitary matrix [[cos, sin], [−sin*, cos]].
type rotation struct {
	cos float64
	sin complex128
}

// givens returns the rotation that takes (a, b) to (r, 0).
func givens(a, b complex128) rotation {
	size := cx.Abs(a)
	if size == 0 {
		return rotation{0, 1}
	}
	length := cx.Abs(complex(size, cx.Abs(b)))
	return rotation{size / length, cx.Scale(1/size, a) * cx.Scale(1/length, cmplx.Conj(b))}
}

func (g rotation) of(a, b complex128) (complex128, complex128) {
	c, re, im := g.cos, real(g.sin), imag(g.sin)
	return complex(c*real(a)+re*real(b)-im*imag(b), c*imag(a)+re*imag(b)+im*real(b)),
		complex(c*real(b)-re*real(a)-im*imag(a), c*imag(b)-re*imag(a)+im*real(a))
}

func (g rotation) turn(x, y []complex128) {
	c, re, im := g.cos, real(g.sin), imag(g.sin)
	y = y[:len(x)]
	for i, a := range x {
		b := y[i]
		x[i] = complex(c*real(a)+re*real(b)-im*imag(b), c*imag(a)+re*imag(b)+im*real(b))
		y[i] = complex(c*real(b)-re*real(a)-im*imag(a), c*imag(b)-re*imag(a)+im*real(a))
	}
}

// eigenvectors solves (T − λ)x = 0 upward from each diagonal entry, and returns Qx. Where an eigenvalue repeats, the
// gap is taken to be the size of rounding, which leaves the vectors independent unless the matrix is defective.
func (s schur) eigenvectors() (values []complex128, vectors Matrix) {
	const large = 1e100
	n := s.t.Rows
	values, vectors = make([]complex128, n), New(n, n)
	least := max(rounding*Norm(s.t.Data), 1/large)
	for m := range n {
		x := make([]complex128, m+1)
		values[m], x[m] = s.t.At(m, m), 1
		for i := m - 1; i >= 0; i-- {
			gap := values[m] - values[i]
			if cx.Size(gap) < least {
				gap = complex(least, 0)
			}
			if x[i] = Dot(x[i+1:], s.t.Row(i)[i+1:]) * cx.Inv(gap); cx.Size(x[i]) > large {
				cmplxs.ScaleReal(1/cx.Size(x[i]), x)
			}
		}
		addRows(vectors.Row(m), 1, x, s.q.Data, n)
	}
	return values, vectors
}
