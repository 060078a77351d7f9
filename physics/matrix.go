package physics

import (
	"math"

	"qcmt/internal/cx"
)

// MaxChannels is the most channels that a body has: two ports of two polarizations.
const MaxChannels = 4

// Vector holds a value for each channel. Entries past a body's channels are zero.
type Vector [MaxChannels]complex128

// Matrix is a scattering matrix, indexed [out][in].
type Matrix [MaxChannels]Vector

// Element names an entry of a Matrix: Element{1, 0} is S₂₁.
type Element struct{ Out, In int }

// Of returns the entry of m.
func (e Element) Of(m Matrix) complex128 { return m[e.Out][e.In] }

// Norm returns the vector's length.
func (v Vector) Norm() float64 {
	const tiny, huge = 1e-290, 1e290 // Between them a sum of squares keeps its digits.
	squares := 0.0
	for i := range v {
		squares += cx.Abs2(v[i])
	}
	if squares > tiny && squares < huge {
		return math.Sqrt(squares)
	}
	norm := 0.0
	for _, z := range v {
		norm = cx.Abs(complex(norm, cx.Abs(z)))
	}
	return norm
}

// direction returns the unit vector along v, if there is one.
func (v Vector) direction() (Vector, bool) {
	if norm := v.Norm(); norm > 1e-300 && !math.IsInf(norm, 0) {
		return v.scaled(complex(1/norm, 0)), true
	}
	return Vector{}, false
}

func (v Vector) scaled(factor complex128) Vector {
	for i := range v {
		v[i] *= factor
	}
	return v
}

func (v Vector) plus(w Vector) Vector {
	for i := range v {
		v[i] += w[i]
	}
	return v
}

func (v Vector) conj() Vector {
	for i, z := range v {
		v[i] = complex(real(z), -imag(z))
	}
	return v
}

// dot is the unconjugated product vᵀw.
func (v Vector) dot(w Vector) (sum complex128) {
	for i := range v {
		sum += v[i] * w[i]
	}
	return sum
}

func (m *Matrix) times(v Vector) (product Vector) {
	for i := range m {
		product[i] = m[i].dot(v)
	}
	return product
}

// addOuter adds factor·u vᵀ to the leading n×n block.
func (m *Matrix) addOuter(n int, factor complex128, u, v *Vector) {
	for i := range n {
		row := factor * u[i]
		for j := range n {
			m[i][j] += row * v[j]
		}
	}
}

// solve overwrites v with m⁻¹v on the leading n×n block, destroying m. gonum has
// no complex solver, and its real one would allocate at every frequency.
func (m *Matrix) solve(n int, v *Vector) {
	for column := range n {
		pivot := column
		for row := column + 1; row < n; row++ {
			if cx.Size(m[row][column]) > cx.Size(m[pivot][column]) {
				pivot = row
			}
		}
		if pivot != column {
			m[column], m[pivot], v[column], v[pivot] = m[pivot], m[column], v[pivot], v[column]
		}
		m[column][column] = cx.Inv(m[column][column])
		for row := column + 1; row < n; row++ {
			factor := m[row][column] * m[column][column]
			for j := column + 1; j < n; j++ {
				m[row][j] -= factor * m[column][j]
			}
			v[row] -= factor * v[column]
		}
	}
	for row := n - 1; row >= 0; row-- {
		for j := row + 1; j < n; j++ {
			v[row] -= m[row][j] * v[j]
		}
		v[row] *= m[row][row]
	}
}

// loss is 1 − Σ|S|² for unit input in a channel, or 0 if that is only rounding.
func (m *Matrix) loss(in int) float64 {
	const powerRounding = 1e-12
	power := 1.0
	for out := range m {
		power -= cx.Abs2(m[out][in])
	}
	if power < powerRounding {
		return 0
	}
	return power
}
