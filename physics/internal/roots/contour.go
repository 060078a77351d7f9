package roots

import (
	"math"
	"slices"
	"sort"

	"qcmt/internal/cx"
)

// Box is a rectangle, given by its lower left and upper right corners.
type Box struct{ Min, Max complex128 }

// Square returns the box that reaches half from centre in each direction.
func Square(centre complex128, half float64) Box {
	return Box{centre - complex(half, half), centre + complex(half, half)}
}

// Contains reports whether z lies in the box.
func (b Box) Contains(z complex128) bool {
	return real(z) >= real(b.Min) && real(z) < real(b.Max) && imag(z) >= imag(b.Min) && imag(z) < imag(b.Max)
}

// Meets reports whether two boxes share a point.
func (b Box) Meets(c Box) bool {
	return real(c.Min) <= real(b.Max) && real(c.Max) >= real(b.Min) && imag(c.Min) <= imag(b.Max) &&
		imag(c.Max) >= imag(b.Min)
}

// Union returns the least box that holds both.
func (b Box) Union(c Box) Box {
	return Box{
		complex(min(real(b.Min), real(c.Min)), min(imag(b.Min), imag(c.Min))),
		complex(max(real(b.Max), real(c.Max)), max(imag(b.Max), imag(c.Max))),
	}
}

func (b Box) centre() complex128 { return cx.Scale(0.5, b.Min+b.Max) }

// sample is log f and its derivative at a point.
type sample struct {
	z, log, slope complex128
	clearance     float64
}

// edge is a line of samples, rightward or upward, along which log is continuous.
type edge []sample

// cell is a box with its traced boundary.
type cell struct {
	Box
	bottom, top, left, right edge
}

const (
	rounding   = 1e-15 // a few units in the last place
	finest     = 10 * rounding
	difference = 1e-6 // the step of a derivative, over the distance in which f changes
	// unevenCut is 2√5 − 4, near a half but no simple fraction.
	unevenCut   = 0.4721
	deepestStep = 70
)

func (s *Search) sampleAt(z complex128) sample {
	clearance := s.Clearance(z)
	scale := min(s.spacing, clearance)
	h := max(difference*scale, math.Sqrt(rounding*cx.Size(z)*scale))
	log, beside := s.Log(z), z+complex(h, 0)
	return sample{z, log, cx.Scale(1/real(beside-z), wrapped(s.Log(beside)-log)), clearance}
}

// wrapped brings a difference of logarithms to the principal branch.
func wrapped(d complex128) complex128 {
	return complex(real(d), imag(d)-2*math.Pi*math.RoundToEven(imag(d)/(2*math.Pi)))
}

// extend continues an edge to the sample end. A step is taken only if f′/f
// barely changes along it and predicts the change in log f, modulus and phase
// alike, so no turn of the phase goes unseen. Far from the zeros, where f is
// close to an exponential, one step may span many turns.
func (s *Search) extend(e edge, end sample, depth int) (edge, bool) {
	start := e[len(e)-1]
	step := end.z - start.z
	predicted := cx.Scale(0.5, (start.slope+end.slope)*step)
	miss := wrapped(end.log - start.log - predicted)
	bend := (end.slope - start.slope) * step
	if cx.Abs(bend) < s.maxBend && cx.Abs(miss) < s.maxBend/6 && cx.Abs(step) < max(start.clearance, end.clearance) {
		end.log = start.log + predicted + miss
		return append(e, end), true
	}
	if depth > deepestStep || s.spent() || !cx.Finite(miss) || cx.Size(step) < finest*cx.Size(end.z) {
		return e, false
	}
	// An uneven division cannot keep in step with evenly spaced zeros.
	e, ok := s.extend(e, s.sampleAt(start.z+cx.Scale(unevenCut, step)), depth+1)
	if !ok {
		return e, false
	}
	return s.extend(e, end, depth+1)
}

// restart returns an edge of one sample, in the room of this one.
func (e edge) restart(from sample) edge {
	const usualSamples = 12
	return append(slices.Grow(e[:0], usualSamples), from)
}

func (s *Search) trace(from, to sample) (edge, bool) { return s.extend(edge(nil).restart(from), to, 0) }

// outline traces a box into a cell, whose edges it overwrites.
func (s *Search) outline(b Box, c *cell) bool {
	lowerLeft, upperRight := s.sampleAt(b.Min), s.sampleAt(b.Max)
	lowerRight, upperLeft := s.sampleAt(complex(real(b.Max), imag(b.Min))),
		s.sampleAt(complex(real(b.Min), imag(b.Max)))
	bottom, ok1 := s.extend(c.bottom.restart(lowerLeft), lowerRight, 0)
	top, ok2 := s.extend(c.top.restart(upperLeft), upperRight, 0)
	left, ok3 := s.extend(c.left.restart(lowerLeft), upperLeft, 0)
	right, ok4 := s.extend(c.right.restart(lowerRight), upperRight, 0)
	*c = cell{b, bottom, top, left, right}
	return ok1 && ok2 && ok3 && ok4
}

// cutEdge divides an edge at a sample that lies on it.
func (s *Search) cutEdge(e edge, at sample) (before, after edge, ok bool) {
	along := func(p sample) float64 { return real(p.z-e[0].z) + imag(p.z-e[0].z) }
	next := sort.Search(len(e)-1, func(i int) bool { return along(e[i]) > along(at) })
	before, ok1 := s.extend(slices.Clone(e[:next]), at, 0)
	after, ok2 := s.trace(at, e[next])
	shift := after[len(after)-1].log - e[next].log
	for _, p := range e[next+1:] {
		p.log += shift
		after = append(after, p)
	}
	return before, after, ok1 && ok2
}

// cut divides a cell along Re z = position if upright, else along Im z = position.
func (s *Search) cut(c cell, upright bool, position float64) (lower, upper cell, ok bool) {
	from, to, first, second := complex(real(c.Min), position), complex(real(c.Max), position), c.left, c.right
	if upright {
		from, to, first, second = complex(position, imag(c.Min)), complex(position, imag(c.Max)), c.bottom, c.top
	}
	start, end := s.sampleAt(from), s.sampleAt(to)
	line, ok1 := s.trace(start, end)
	firstLower, firstUpper, ok2 := s.cutEdge(first, start)
	secondLower, secondUpper, ok3 := s.cutEdge(second, end)
	lower = cell{Box{c.Min, to}, c.bottom, line, firstLower, secondLower}
	upper = cell{Box{from, c.Max}, line, c.top, firstUpper, secondUpper}
	if upright {
		lower = cell{lower.Box, firstLower, secondLower, c.left, line}
		upper = cell{upper.Box, firstUpper, secondUpper, line, c.right}
	}
	return lower, upper, ok1 && ok2 && ok3
}

// winding is the argument principle: ∮ f′/f dz / 2πi.
func (c *cell) winding() int {
	turn := func(e edge) float64 { return imag(e[len(e)-1].log - e[0].log) }
	return int(math.Round((turn(c.bottom) + turn(c.right) - turn(c.top) - turn(c.left)) / (2 * math.Pi)))
}

// moment estimates ∮ (z − origin) f′/f dz / 2πi, the sum of the zeros measured from origin.
func (c *cell) moment(origin complex128) complex128 {
	integral := func(e edge) (sum complex128) {
		for i := 1; i < len(e); i++ {
			a, b := &e[i-1], &e[i]
			step := b.z - a.z
			sum += (cx.Scale(0.5, a.z+b.z)-origin)*(b.log-a.log) + cx.Scale(1.0/12, step*step*(b.slope-a.slope))
		}
		return sum
	}
	return (integral(c.bottom) + integral(c.right) - integral(c.top) - integral(c.left)) / (2i * math.Pi)
}
