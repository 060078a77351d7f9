// Package linear puts complex linear systems in the real form that gonum's solvers take.
package linear

import "gonum.org/v1/gonum/mat"

// Embed returns [[Re A, −Im A], [Im A, Re A]].
func Embed(rows, columns int, entry func(row, column int) complex128) *mat.Dense {
	a := mat.NewDense(2*rows, 2*columns, nil)
	for i := range rows {
		for j := range columns {
			z := entry(i, j)
			a.Set(i, j, real(z))
			a.Set(i, columns+j, -imag(z))
			a.Set(rows+i, j, imag(z))
			a.Set(rows+i, columns+j, real(z))
		}
	}
	return a
}

// Unembed returns the complex vector whose real form is v.
func Unembed(v mat.Vector) []complex128 {
	x := make([]complex128, v.Len()/2)
	for i := range x {
		x[i] = complex(v.AtVec(i), v.AtVec(len(x)+i))
	}
	return x
}

// Solve returns the least-squares solution of Ax = b, given A's real form. Any further rows of that aim at zero.
func Solve(a *mat.Dense, b []complex128) []complex128 {
	wanted := mat.NewVecDense(a.RawMatrix().Rows, nil)
	for i, z := range b {
		wanted.SetVec(i, real(z))
		wanted.SetVec(len(b)+i, imag(z))
	}
	var solution mat.VecDense
	_ = solution.SolveVec(a, wanted) // It reports poor conditioning, which is expected, and still solves.
	return Unembed(&solution)
}

// SolveSingular solves a square system that is singular to rounding, with a small penalty on the solution's length.
func SolveSingular(entry func(row, column int) complex128, b []complex128) []complex128 {
	n := len(b)
	a := Embed(n, n, entry).Grow(2*n, 0).(*mat.Dense)
	penalty := 1e-12 * mat.Norm(a, 1)
	for i := range 2 * n {
		a.Set(2*n+i, i, penalty)
	}
	return Solve(a, b)
}
