// Package dense is the complex linear algebra that gonum lacks: products, the LU factorisation and all eigenvectors.
// Its matrices have up to a few hundred rows, so nothing is blocked for the cache.
package dense

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
)

// Matrix is stored by rows. Copies share their entries.
type Matrix struct {
	Rows, Columns int
	Data          []complex128
}

// New returns a matrix of zeros.
func New(rows, columns int) Matrix { return Matrix{rows, columns, make([]complex128, rows*columns)} }

// From returns the matrix with the given entries.
func From(rows, columns int, entry func(i, j int) complex128) Matrix {
	a := New(rows, columns)
	for i := range rows {
		for j := range columns {
			a.Data[i*columns+j] = entry(i, j)
		}
	}
	return a
}

// Identity returns the unit matrix.
func Identity(n int) Matrix {
	a := New(n, n)
	for i := range n {
		a.Data[i*n+i] = 1
	}
	return a
}

// Row returns a row, which shares its entries with the matrix.
func (a Matrix) Row(i int) []complex128 { return a.Data[i*a.Columns : (i+1)*a.Columns] }

// At returns an entry.
func (a Matrix) At(i, j int) complex128 { return a.Data[i*a.Columns+j] }

// Clone returns a copy with entries of its own.
func (a Matrix) Clone() Matrix { return Matrix{a.Rows, a.Columns, slices.Clone(a.Data)} }

// Transpose returns Aᵀ.
func (a Matrix) Transpose() Matrix {
	return From(a.Columns, a.Rows, func(i, j int) complex128 { return a.At(j, i) })
}

// Conj returns the matrix of conjugate entries.
func (a Matrix) Conj() Matrix {
	c := a.Clone()
	for i, z := range c.Data {
		c.Data[i] = complex(real(z), -imag(z))
	}
	return c
}

// Add adds factor·B to A.
func (a Matrix) Add(factor complex128, b Matrix) { AddScaled(a.Data, factor, b.Data) }

// Times returns AB.
func (a Matrix) Times(b Matrix) Matrix {
	c := New(a.Rows, b.Columns)
	c.AddProduct(1, a, b)
	return c
}

// AddProduct adds factor·BC to A.
func (a Matrix) AddProduct(factor float64, b, c Matrix) {
	for i := range a.Rows {
		addRows(a.Row(i), factor, b.Row(i), c.Data, c.Columns)
	}
}

// Apply returns Ax.
func (a Matrix) Apply(x []complex128) []complex128 {
	y := make([]complex128, a.Rows)
	for i := range y {
		y[i] = Dot(a.Row(i), x)
	}
	return y
}

// Combine returns Aᵀx: the sum of the rows, each with its weight.
func (a Matrix) Combine(weights []complex128) []complex128 {
	y := make([]complex128, a.Columns)
	addRows(y, 1, weights, a.Data, a.Columns)
	return y
}

// addRows adds factor·Σ weights[k]·(row k) to y. The rows start stride apart. This is the inner loop of all the
// package, and it takes three rows at a time so that y is stored a third as often.
func addRows(y []complex128, factor float64, weights, rows []complex128, stride int) {
	k := 0
	for ; k+3 <= len(weights); k += 3 {
		a, b, c := cx.Scale(factor, weights[k]), cx.Scale(factor, weights[k+1]), cx.Scale(factor, weights[k+2])
		p, q, r := rows[k*stride:][:len(y)], rows[(k+1)*stride:][:len(y)], rows[(k+2)*stride:][:len(y)]
		for j := range y {
			y[j] += a*p[j] + b*q[j] + c*r[j]
		}
	}
	for ; k < len(weights); k++ {
		AddScaled(y, cx.Scale(factor, weights[k]), rows[k*stride:])
	}
}

// AddScaled adds factor·x to y. x may be the longer.
func AddScaled(y []complex128, factor complex128, x []complex128) {
	if factor != 0 {
		cmplxs.AddScaled(y, factor, x[:len(y)])
	}
}

// Dot returns the unconjugated product xᵀy. y may be the longer.
func Dot(x, y []complex128) (sum complex128) {
	y = y[:len(x)]
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

// Norm returns the length of x.
func Norm(x []complex128) float64 { return math.Sqrt(real(cmplxs.Dot(x, x))) }
