package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	plainRidge  = 1e-10 // relative rise in the diagonal of the normal equations
	skewedRidge = 1e-7  // larger, to curb terms that cancel each other
	dualRidge   = 1e-13

	softGuard   = 30  // weight of a guard while poles move
	hardGuard   = 1e4 // and in the final solution
	boundWeight = 1e4 // of a bound on a coefficient, relative to its column
	mostRounds  = 60  // of adding the worst violation
)

// problem is the search for one kind of terms.
type problem struct {
	*band
	skewed bool
}

// solution holds the best coefficients for given poles.
type solution struct {
	poles    []pole
	shapes   []shape
	x        []float64 // one to a shape
	held     []bool    // whether x is at its bound of 0
	columns  matrix    // each shape's weighted samples
	residual []float64 // target − fit at the samples, then the weighted shortfall at each active guard
	active   []float64 // frequencies at which passivity binds
	extra    []float64 // guards beyond the usual ones, where gain was once found
	squares  float64   // of the residual at the samples
	cost     float64   // squares, with the penalties of the guards and the ridge; infinite if there is no solution
}

func (p problem) ridge() float64 {
	if p.skewed {
		return skewedRidge
	}
	return plainRidge
}

// column weighs a function of ω at the samples, and then at the given guards.
func (b *band) column(f func(float64) complex128, guards []float64) []float64 {
	column := make([]float64, len(b.weight), len(b.weight)+len(guards))
	for i, omega := range b.omega {
		value := f(omega)
		column[2*i], column[2*i+1] = b.weight[2*i]*real(value), b.weight[2*i+1]*imag(value)
	}
	for _, omega := range guards {
		column = append(column, softGuard*loss(omega, f(omega)))
	}
	return column
}

// solve finds the coefficients, in which the fit is linear. Skewed terms are kept passive at guards of that weight.
func (p problem) solve(poles []pole, extra []float64, weight float64) *solution {
	s := &solution{poles: poles, shapes: shapesOf(poles, p.skewed), extra: extra, cost: math.Inf(1)}
	s.x, s.held = make([]float64, len(s.shapes)), make([]bool, len(s.shapes))
	s.columns = make(matrix, len(s.shapes))
	for i, shape := range s.shapes {
		s.columns[i] = p.column(shape.at, nil)
	}
	normal, right := s.columns.gram(), s.columns.times(p.target)
	norms := make([]float64, len(normal))
	for i := range normal {
		norms[i] = math.Sqrt(normal[i][i])
		normal[i][i] *= 1 + p.ridge()
	}
	var shortfalls []float64
	var ok bool
	if p.skewed {
		shortfalls, ok = s.constrain(normal, right, p.constraints(s, norms, weight))
	} else {
		ok = normal.nonNegative(right, s.x)
		for i, x := range s.x {
			s.held[i] = x == 0
		}
	}
	if !ok {
		return s
	}
	s.residual = slices.Concat(p.target, shortfalls)
	sampled := s.residual[:len(p.target)]
	penalty := floats.Dot(shortfalls, shortfalls)
	for i, x := range s.x {
		floats.AddScaled(sampled, -x, s.columns[i])
		penalty += p.ridge() * x * x * norms[i] * norms[i]
	}
	s.squares = floats.Dot(sampled, sampled)
	if !math.IsNaN(s.squares + penalty) {
		s.cost = s.squares + penalty
	}
	return s
}

func (s *solution) failed() bool { return math.IsInf(s.cost, 1) }

// constraints are penalties max(0, least − rows·x)². The first hold coefficients at 0 or more; the rest are guards.
type constraints struct {
	rows    matrix
	least   []float64
	bounded []int
	guards  []float64
}

func (p problem) constraints(s *solution, norms []float64, weight float64) constraints {
	c := constraints{guards: append(p.guards(s.poles), s.extra...)}
	for i, shape := range s.shapes {
		if shape.r == 0 { // the background, or a Drude term
			c.bounded = append(c.bounded, i)
		}
	}
	c.rows = newMatrix(len(c.bounded)+len(c.guards), len(s.shapes))
	c.least = make([]float64, len(c.rows))
	for j, i := range c.bounded {
		c.rows[j][i] = boundWeight * norms[i]
	}
	for g, omega := range c.guards {
		j := len(c.bounded) + g
		c.least[j] = weight * leastLoss
		for i, shape := range s.shapes {
			c.rows[j][i] = weight * loss(omega, shape.at(omega))
		}
	}
	return c
}

// constrain solves the normal equations with the penalties, and gives the shortfall at each active guard.
// It adds the worst violation until none is left. With normal = LLᵀ and Z the active rows times L⁻ᵀ, the shortfalls
// λ ≥ 0 solve the small dual problem (ZZᵀ + 1)λ = least − ZL⁻¹·right, and Lᵀx = L⁻¹·right + Zᵀλ.
func (s *solution) constrain(normal matrix, right []float64, c constraints) (shortfalls []float64, ok bool) {
	if !normal.cholesky() {
		return nil, false
	}
	normal.forward(right)
	var active []int
	var z matrix
	var lambda []float64
	for round := 0; ; round++ {
		copy(s.x, right)
		for k := range z {
			floats.AddScaled(s.x, lambda[k], z[k])
		}
		normal.backward(s.x)
		worst := c.worst(s.x, active)
		if worst < 0 || round == mostRounds {
			break
		}
		active, lambda = append(active, worst), append(lambda, 0)
		z = append(z, normal.forward(slices.Clone(c.rows[worst])))
		dual, gaps := z.gram(), z.times(right)
		for k, j := range active {
			dual[k][k] += 1 + dualRidge*dual[k][k]
			gaps[k] = c.least[j] - gaps[k]
		}
		if !dual.nonNegative(gaps, lambda) {
			return nil, false
		}
		for k := len(active) - 1; k >= 0; k-- {
			if lambda[k] == 0 {
				active, lambda, z = slices.Delete(active, k, k+1), slices.Delete(lambda, k, k+1), slices.Delete(z, k, k+1)
			}
		}
	}
	for k, j := range active {
		if j < len(c.bounded) {
			s.held[c.bounded[j]] = true
			continue
		}
		s.active, shortfalls = append(s.active, c.guards[j-len(c.bounded)]), append(shortfalls, lambda[k])
	}
	for _, i := range c.bounded {
		s.x[i] = max(s.x[i], 0)
	}
	return shortfalls, true
}

// worst is the inactive constraint that x violates most, or −1.
func (c constraints) worst(x []float64, active []int) int {
	const tolerated = 0.1 // of the margin: neighbouring guards would otherwise take turns for no gain
	worst, most := -1, 0.0
	for j, row := range c.rows {
		violation := (1-tolerated)*c.least[j] - floats.Dot(row, x)
		if violation > most && !slices.Contains(active, j) {
			worst, most = j, violation
		}
	}
	return worst
}
