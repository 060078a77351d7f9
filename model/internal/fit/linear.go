package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// matrix holds the rows of a small matrix. Of a symmetric or triangular one it holds the lower half.
// gonum has no non-negative least squares, nor a factor that grows and shrinks in place.
type matrix [][]float64

func newMatrix(rows, columns int) matrix {
	cells := make([]float64, rows*columns)
	m := make(matrix, rows)
	for i := range m {
		m[i] = cells[i*columns : (i+1)*columns]
	}
	return m
}

// gram is the symmetric matrix of the rows' products.
func (m matrix) gram() matrix {
	g := newMatrix(len(m), len(m))
	for i := range m {
		for j := range i + 1 {
			g[i][j] = floats.Dot(m[i], m[j])
		}
	}
	return g
}

func (m matrix) times(v []float64) []float64 {
	product := make([]float64, len(m))
	for i, row := range m {
		product[i] = floats.Dot(row, v)
	}
	return product
}

// cholesky overwrites a symmetric matrix with L, where m = LLᵀ, and reports whether it was positive definite.
func (m matrix) cholesky() bool {
	for i := range m {
		if !m[:i+1].factorLast() {
			return false
		}
	}
	return true
}

// factorLast is cholesky when all rows but the last are done.
func (m matrix) factorLast() bool {
	i := len(m) - 1
	row := m[:i].forward(m[i])
	row[i] = math.Sqrt(row[i] - floats.Dot(row[:i], row[:i]))
	return row[i] > 0
}

// forward overwrites v with L⁻¹v.
func (m matrix) forward(v []float64) []float64 {
	for i, row := range m {
		sum := v[i]
		for j, cell := range row[:i] {
			sum -= cell * v[j]
		}
		v[i] = sum / row[i]
	}
	return v
}

// backward overwrites v with L⁻ᵀv.
func (m matrix) backward(v []float64) []float64 {
	for i, row := range slices.Backward(m) {
		v[i] /= row[i]
		for j, cell := range row[:i] {
			v[j] -= cell * v[i]
		}
	}
	return v
}

// solveAmong solves the symmetric system mx = b for the chosen unknowns, the rest being 0. It gives nil if singular.
func (m matrix) solveAmong(b []float64, chosen []bool) []float64 {
	kept := make([]int, 0, len(b))
	for i := range b {
		if chosen[i] {
			kept = append(kept, i)
		}
	}
	part, right := newMatrix(len(kept), len(kept)), make([]float64, len(kept))
	for i, row := range kept {
		right[i] = b[row]
		for j, column := range kept[:i+1] {
			part[i][j] = m[row][column]
		}
	}
	if !part.cholesky() {
		return nil
	}
	part.backward(part.forward(right))
	x := make([]float64, len(b))
	for i, row := range kept {
		x[row] = right[i]
	}
	return x
}

// nonNegative minimizes xᵀmx/2 − bᵀx over x ≥ 0 by Lawson and Hanson's method, from a feasible x, which it
// overwrites. It reports false if m is singular.
func (m matrix) nonNegative(b, x []float64) bool {
	const roundsPerUnknown = 4 // a guard against cycling through rounding
	free := slices.Repeat([]bool{true}, len(b))
	for range roundsPerUnknown * len(b) {
		goal := m.solveAmong(b, free)
		if goal == nil {
			return false
		}
		blocked := advance(x, goal)
		if blocked >= 0 {
			free[blocked] = false
			continue
		}
		next := m.steepest(b, x, free)
		if next < 0 {
			break
		}
		free[next] = true
	}
	return true
}

// advance moves x ≥ 0 towards a goal, and gives the unknown that stopped it by reaching 0, or −1.
func advance(x, goal []float64) int {
	share, blocked := 1.0, -1
	for i := range x {
		if goal[i] < 0 && x[i] <= share*(x[i]-goal[i]) {
			share, blocked = x[i]/(x[i]-goal[i]), i
		}
	}
	for i := range x {
		x[i] = max(x[i]+share*(goal[i]-x[i]), 0)
	}
	if blocked >= 0 {
		x[blocked] = 0
	}
	return blocked
}

// steepest is the unknown held at 0 that most wants to grow, or −1.
func (m matrix) steepest(b, x []float64, free []bool) int {
	best, most := -1, 0.0
	for i, slope := range b {
		if free[i] {
			continue
		}
		for j := range x {
			slope -= m[max(i, j)][min(i, j)] * x[j]
		}
		slope /= math.Sqrt(m[i][i])
		if slope > most {
			best, most = i, slope
		}
	}
	return best
}
