// Package linear solves complex linear systems, which gonum does not.
package linear

import "gonum.org/v1/gonum/mat"

// LeastSquares solves a square complex system that is singular to rounding. It
// embeds it in a real one, with a small penalty on the solution's length.
func LeastSquares(entry func(row, column int) complex128, b []complex128) []complex128 {
	n := len(b)
	a, rhs := mat.NewDense(4*n, 2*n, nil), mat.NewVecDense(4*n, nil)
	for i := range n {
		for j := range n {
			z := entry(i, j)
			a.Set(i, j, real(z))
			a.Set(i, n+j, -imag(z))
			a.Set(n+i, j, imag(z))
			a.Set(n+i, n+j, real(z))
		}
		rhs.SetVec(i, real(b[i]))
		rhs.SetVec(n+i, imag(b[i]))
	}
	penalty := 1e-12 * mat.Norm(a, 1)
	for i := range 2 * n {
		a.Set(2*n+i, i, penalty)
	}
	var solution mat.VecDense
	_ = solution.SolveVec(a, rhs) // It reports poor conditioning, which is expected, and still solves.
	x := make([]complex128, n)
	for i := range x {
		x[i] = complex(solution.AtVec(i), solution.AtVec(n+i))
	}
	return x
}
