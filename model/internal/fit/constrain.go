package fit

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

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
		if shape.r == 0 && !shape.isSkew() { // the background, or a Drude term's strength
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
		c.least[j] = weight * p.leastLoss
		for i, shape := range s.shapes {
			c.rows[j][i] = weight * loss(omega, shape.at(omega))
		}
	}
	return c
}

// dual is the small problem in the active constraints' shortfalls λ ≥ 0. With normal equations LLᵀx = b, and Z the
// active rows times L⁻ᵀ, they solve (ZZᵀ + 1)λ = least − ZL⁻¹b, and then Lᵀx = L⁻¹b + Zᵀλ.
type dual struct {
	active       []int
	z            matrix
	gram, factor matrix // ZZᵀ + 1, and the Cholesky factor of as much of it as is up to date
	gaps, lambda []float64
}

// add makes a constraint active, and drops those that it leaves slack. It reports false if the problem is singular.
func (d *dual) add(constraint int, z []float64, gap float64) bool {
	d.active, d.z = append(d.active, constraint), append(d.z, z)
	d.gaps, d.lambda = append(d.gaps, gap), append(d.lambda, 0)
	row := d.z.times(z)
	row[len(row)-1] += 1 + dualRidge*row[len(row)-1]
	d.gram = append(d.gram, row)
	for {
		for len(d.factor) < len(d.gram) {
			d.factor = append(d.factor, slices.Clone(d.gram[len(d.factor)]))
			if !d.factor.factorLast() {
				return false
			}
		}
		slack := advance(d.lambda, d.factor.backward(d.factor.forward(slices.Clone(d.gaps))))
		if slack < 0 {
			return true
		}
		d.drop(slack)
	}
}

func (d *dual) drop(k int) {
	d.active, d.z = slices.Delete(d.active, k, k+1), slices.Delete(d.z, k, k+1)
	d.gaps, d.lambda = slices.Delete(d.gaps, k, k+1), slices.Delete(d.lambda, k, k+1)
	d.gram, d.factor = slices.Delete(d.gram, k, k+1), d.factor[:k]
	for i := k; i < len(d.gram); i++ {
		d.gram[i] = slices.Delete(d.gram[i], k, k+1)
	}
}

// constrain solves the normal equations with the penalties, by adding the worst violation until none is left.
// It gives the shortfall at each active guard.
func (s *solution) constrain(normal matrix, right []float64, c constraints) (shortfalls []float64, ok bool) {
	if !normal.cholesky() {
		return nil, false
	}
	normal.forward(right)
	var d dual
	for round := 0; ; round++ {
		copy(s.x, right)
		for k, z := range d.z {
			floats.AddScaled(s.x, d.lambda[k], z)
		}
		normal.backward(s.x)
		worst := c.worst(s.x, d.active)
		if worst < 0 || round == mostRounds {
			break
		}
		z := normal.forward(slices.Clone(c.rows[worst]))
		if !d.add(worst, z, c.least[worst]-floats.Dot(z, right)) {
			return nil, false
		}
	}
	for k, j := range d.active {
		if j < len(c.bounded) {
			s.held[c.bounded[j]] = true
			continue
		}
		s.active, shortfalls = append(s.active, c.guards[j-len(c.bounded)]), append(shortfalls, d.lambda[k])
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
