package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	firstCaution  = 0.01 // Marquardt's μ
	bolder        = 5    // divides μ after a success
	warier        = 6    // multiplies it after a failure
	mostFailures  = 7    // in a row
	diagonalShare = 1e-3
	longestMove   = 2    // in ln r or ln γ
	nudge         = 1e-9 // tells whether a parameter is at its bound
)

// span is the space that a solution's free coefficients reach, at the samples and the active guards.
type span struct {
	columns matrix
	factor  matrix // Cholesky's, of their products
}

func (p problem) span(s *solution) (span, bool) {
	var columns matrix
	for i, shape := range s.shapes {
		if !s.held[i] {
			columns = append(columns, p.column(shape.at, s.active))
		}
	}
	factor := columns.gram()
	for i := range factor {
		sampled := columns[i][:len(p.target)]
		factor[i][i] += p.ridge()*floats.Dot(sampled, sampled) + dualRidge*factor[i][i]
	}
	return span{columns, factor}, factor.cholesky()
}

// gramOutside gives the products of the vectors' parts outside the span.
func (s span) gramOutside(vectors matrix) matrix {
	gram, inside := vectors.gram(), make(matrix, len(vectors))
	for i, v := range vectors {
		inside[i] = s.factor.forward(s.columns.times(v))
		for j := range i + 1 {
			gram[i][j] -= floats.Dot(inside[i], inside[j])
		}
	}
	return gram
}

// linearize gives the Gauss–Newton equations in each pole's ln r and ln γ, with the coefficients projected out.
func (p problem) linearize(s *solution) (curvature matrix, descent []float64, ok bool) {
	reach, ok := p.span(s)
	if !ok {
		return nil, nil, false
	}
	jacobian, descent := newMatrix(2*len(s.poles), len(s.residual)), make([]float64, 2*len(s.poles))
	for i, shape := range s.shapes {
		if shape.kind == background {
			continue
		}
		for k, derivative := range [...]func(float64) complex128{shape.byResonance, shape.byDamping} {
			column := p.column(derivative, s.active)
			floats.AddScaled(jacobian[2*shape.term+k], s.x[i], column)
			descent[2*shape.term+k] -= p.ridge() * s.x[i] * s.x[i] * floats.Dot(s.columns[i], column[:len(p.target)])
		}
	}
	floats.Add(descent, jacobian.times(s.residual))
	return reach.gramOutside(jacobian), descent, true
}

// movable tells which parameters are not pressing on a bound.
func (b *band) movable(poles []pole, descent []float64) []bool {
	free := make([]bool, 0, len(descent))
	for i, p := range poles {
		r := b.confine(pole{p.r * (1 + math.Copysign(nudge, descent[2*i])), p.gamma}).r
		gamma := b.confine(pole{p.r, p.gamma * (1 + math.Copysign(nudge, descent[2*i+1]))}).gamma
		free = append(free, r != p.r, gamma != p.gamma)
	}
	return free
}

// stepped gives the poles after one damped step, or nil.
func (b *band) stepped(s *solution, curvature matrix, descent []float64, caution float64) []pole {
	damped := newMatrix(len(descent), len(descent))
	for i := range damped {
		copy(damped[i], curvature[i])
		damped[i][i] += caution * (s.cost + diagonalShare*curvature[i][i])
	}
	step := damped.solveAmong(descent, b.movable(s.poles, descent))
	if step == nil || floats.HasNaN(step) {
		return nil
	}
	factor := func(move float64) float64 { return math.Exp(min(max(move, -longestMove), longestMove)) }
	poles := slices.Clone(s.poles)
	for i, p := range poles {
		poles[i] = b.confine(pole{p.r * factor(step[2*i]), p.gamma * factor(step[2*i+1])})
	}
	return poles
}

// move improves the poles by Levenberg–Marquardt, until two steps in a row gain less than a share of the cost.
func (p problem) move(s *solution, iterations int, leastGain float64) *solution {
	caution, slow := firstCaution, 0
	for ; iterations > 0 && slow < 2 && !s.failed() && !p.stopped(); iterations-- {
		curvature, descent, ok := p.linearize(s)
		if !ok {
			break
		}
		next := s
		for failures := 0; next.cost >= s.cost; failures++ {
			if failures == mostFailures {
				return s
			}
			poles := p.stepped(s, curvature, descent, caution)
			if poles != nil {
				next = p.solve(poles, s.extra, softGuard)
			}
			caution *= warier
		}
		caution /= warier * bolder
		slow++
		if next.cost < (1-leastGain)*s.cost {
			slow = 0
		}
		s = next
	}
	return s
}
