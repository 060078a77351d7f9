package stack

import (
	"math"
	"slices"

	"qcmt/physics/internal/shoot"
)

// A mirror repeats two films, so what depends on a film alone is worked out once for it and its repeats.

// markRepeats marks each film with the first of its material and thickness, and returns the sets of alike films.
func markRepeats(films []film) (sets [][]int) {
	for j := range films {
		f := &films[j]
		i := slices.IndexFunc(sets, func(set []int) bool {
			first := &films[set[0]]
			const detuning = 1e-8
			return math.Abs(first.thickness-f.thickness) <= detuning*f.thickness &&
				first.material.Epsilon == f.material.Epsilon &&
				slices.Equal(first.material.Oscillators, f.material.Oscillators)
		})
		if i < 0 {
			i, sets = len(sets), append(sets, nil)
		}
		sets[i] = append(sets[i], j)
		f.original = sets[i][0]
	}
	return sets
}

// recent remembers, on one way through a stack at one frequency, the last even film and the last odd one.
type recent [2]visit

type visit struct {
	film    *film
	scratch medium
	passage passage
	known   bool // whether the passage is that film's
}

// enter returns the visit to film j, and its medium.
func (r *recent) enter(s *scalar, films []film, j int, omega complex128) (*visit, *medium) {
	v, f := &r[j&1], &films[j]
	if v.film == nil || v.film.original != f.original {
		v.film, v.known = f, false
		return v, s.in(f, omega, &v.scratch)
	}
	v.film, v.known = f, v.known && v.film.thickness == f.thickness
	if f.material.Dispersive() {
		return v, &v.scratch
	}
	return v, &f.constant
}

// cross carries a state over the film, forward if the direction is 1 and backward if it is −1.
func (v *visit) cross(at *shoot.State, m *medium, omega complex128, direction float64) {
	if !v.known {
		v.passage.set(m, omega, direction*v.film.thickness)
		v.known = true
	}
	v.passage.carry(at, m)
}
