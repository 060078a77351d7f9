package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	plainRidge = 1e-10 // relative rise in the diagonal of the normal equations
	usualRidge = 1e-7  // larger for skewed terms, to curb terms that cancel each other
	dualRidge  = 1e-13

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
		return p.skewedRidge
	}
	return min(plainRidge, p.skewedRidge)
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
