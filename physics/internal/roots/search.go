package roots

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
)

// Search gathers the zeros of one function.
type Search struct {
	Function
	// Hints are tried, once, if the count exceeds the zeros that are known.
	Hints []complex128
	// Strays lists the zeros that only a hint or the count led to.
	Strays []complex128
	// OnFound, if not nil, is called for each new zero that stands alone.
	OnFound func()
	// StopAtTwins ends an attempt at the first cell whose zeros cannot be parted.
	StopAtTwins bool

	ctx     context.Context
	budget  int     // evaluations left
	spacing float64 // between zeros, away from the singular points
	stuck   bool    // at such a cell
	maxBend float64 // the most that f′/f may change in a step of a contour, times its length
	found   set
	holes   []hole
	traced  map[Box]hole
	settled []disc // in which every zero is known

	// These only save allocations.
	inside     []root
	whole, rim cell
}

// hole is a box that is left out, with the count and the sum, from its centre, of what lies in it.
type hole struct {
	Box
	winding int
	moment  complex128
}

// NewSearch starts a search among zeros that lie about spacing apart.
func NewSearch(ctx context.Context, f Function, spacing float64) *Search {
	s := &Search{Function: f, ctx: ctx, spacing: spacing, traced: map[Box]hole{}}
	s.Log = func(z complex128) complex128 {
		s.budget--
		return f.Log(z)
	}
	return s
}

// Allow sets how many more evaluations of the function the search may make.
func (s *Search) Allow(evaluations int) { s.budget = evaluations }

func (s *Search) spent() bool { return s.budget <= 0 || s.ctx.Err() != nil }

// Try polishes a guess and keeps the zero that it leads to.
func (s *Search) Try(guess complex128) (complex128, bool) {
	if s.spent() {
		return 0, false
	}
	r, ok := s.polish(guess, math.Inf(1), nil)
	if ok {
		s.keep(r)
	}
	return r.at, ok
}

// TryApart is Try for guesses that lie close together, and so miss alike: each is first moved as far as the search
// took the one before. Each zero is divided out for the guesses after it, so that no two lead to the same.
// It calls reached with the index of each guess that leads to one.
func (s *Search) TryApart(guesses []complex128, reached func(i int, zero complex128)) {
	earlier := make([]root, 0, len(guesses))
	var miss complex128
	for i := 0; i < len(guesses) && !s.spent(); i++ {
		r, ok := s.polish(guesses[i]+miss, math.Inf(1), earlier)
		miss = r.at + complex(inside*r.radius, 0) - guesses[i] // An equal guess then starts beside that zero.
		if ok {
			s.keep(r)
			earlier = append(earlier, r)
			reached(i, r.at)
		}
	}
}

// keep adds a zero and its mirror image, and reports whether it stands alone and is new.
func (s *Search) keep(r root) bool {
	if s.Repeats && s.keepCluster(r) {
		return false
	}
	if s.Mirror && math.Abs(real(r.at)) < r.radius/2 {
		r.at = complex(0, imag(r.at))
	}
	if s.found.has(Square(r.at, r.radius)) {
		return false
	}
	s.add(r)
	if s.Mirror && real(r.at) != 0 {
		s.add(root{-cmplx.Conj(r.at), r.radius})
	}
	return true
}

func (s *Search) add(r root) {
	s.found.add(r)
	if s.OnFound != nil {
		s.OnFound()
	}
}

// within returns the known zeros in a box, leaving out those in its holes. The next call overwrites them.
func (s *Search) within(b Box) []root {
	candidates := s.found.around(b)
	s.inside = slices.Grow(s.inside[:0], len(candidates))
	for _, r := range candidates {
		if b.Contains(r.at) && !s.inHole(r.at) {
			s.inside = append(s.inside, r)
		}
	}
	return s.inside
}

func (s *Search) inHole(z complex128) bool {
	for i := range s.holes {
		if s.holes[i].Contains(z) {
			return true
		}
	}
	return false
}

// Complete finds the zeros in region that are still unknown, and returns all
// that lie there. Each singular point must be inside one of the disjoint holes.
// verified is true if they are as many as the argument principle counts.
func (s *Search) Complete(region Box, holes []Box) (zeros []complex128, verified bool) {
	// A zero on a contour, or a miscounted cell, fails one attempt. The next
	// moves every contour a little and traces it more finely.
	for attempt := 0; attempt < attempts && !verified && !s.spent(); attempt++ {
		verified = s.attempt(region, holes, float64(attempt))
	}
	inside := s.within(region)
	zeros = make([]complex128, len(inside))
	for i, r := range inside {
		zeros[i] = r.at
	}
	s.holes = nil
	return zeros, verified
}

const (
	attempts = 3
	// The count's contours bend by at most firstBend. Those that only look for zeros may be coarser.
	firstBend, searchBend = 0.8, 2.5
	// These are uneven, so that round sizes put no zero on a contour twice.
	regionShift, holeShift, firstCut, cutShift = 0.0013, 0.0171, 0.5371, 0.0213
	mostDeflated, deepestCell                  = 8, 120
)

func (s *Search) attempt(region Box, holes []Box, number float64) bool {
	resized := func(b Box, factor float64) Box {
		reach := cx.Scale(factor/2, b.Max-b.Min)
		return Box{b.centre() - reach, b.centre() + reach}
	}
	s.maxBend, s.holes, s.stuck = firstBend/(1+number), nil, false
	whole := &s.whole
	ok := s.outline(resized(region, 1+regionShift*number), whole)
	for _, box := range holes {
		ok = s.addHole(resized(box, 1-holeShift*number)) && ok
	}
	if !ok {
		return false
	}
	if s.count(whole) > len(s.within(whole.Box)) {
		s.tryHints(whole.Box)
	}
	s.maxBend *= searchBend
	s.resolve(*whole, firstCut+cutShift*number, 0)
	return s.count(whole) == len(s.within(whole.Box))
}

// tryHints uses up the hints that lie in a box.
func (s *Search) tryHints(b Box) {
	s.Hints = slices.DeleteFunc(s.Hints, func(hint complex128) bool {
		if !b.Contains(hint) || s.inHole(hint) || s.spent() {
			return false
		}
		if r, ok := s.polish(hint, math.Inf(1), nil); ok {
			s.keepStray(r)
		}
		return true
	})
}

func (s *Search) keepStray(r root) {
	if s.keep(r) {
		s.Strays = append(s.Strays, r.at)
	}
}

// addHole traces a box, unless it or its mirror image has been traced.
func (s *Search) addHole(b Box) bool {
	if known, ok := s.traced[b]; ok {
		s.holes = append(s.holes, known)
		return true
	}
	ok := s.outline(b, &s.rim)
	h := hole{b, s.rim.winding(), s.rim.moment(b.centre())}
	s.holes = append(s.holes, h)
	if !ok {
		return false
	}
	if s.Mirror {
		image := Box{complex(-real(b.Max), imag(b.Min)), complex(-real(b.Min), imag(b.Max))}
		s.traced[image] = hole{image, h.winding, -cmplx.Conj(h.moment)}
	}
	s.traced[b] = h
	return true
}

func (s *Search) count(c *cell) int {
	count := c.winding()
	for i := range s.holes {
		if c.Contains(s.holes[i].centre()) {
			count -= s.holes[i].winding
		}
	}
	return count
}

// resolve looks for a cell's missing zeros, dividing it if they stay hidden.
func (s *Search) resolve(c cell, fraction float64, depth int) {
	if s.stuck {
		return
	}
	count, known := s.count(&c), s.within(c.Box)
	for before := -1; before < len(known) && len(known) < count && count <= mostDeflated; {
		before = len(known)
		s.tryCentroid(&c, count, known)
		known = s.within(c.Box)
	}
	if len(known) >= count || depth > deepestCell || s.spent() ||
		cx.Size(c.Max-c.Min) < s.resolution()*s.Spacing(c.centre()) {
		s.stuck = s.StopAtTwins && len(known) < count
		return
	}
	wide := real(c.Max-c.Min) >= imag(c.Max-c.Min)
	for _, upright := range [...]bool{wide, !wide} {
		position, ok := s.cutPosition(c.Box, upright, fraction)
		if !ok {
			continue
		}
		if lower, upper, ok := s.cut(c, upright, position); ok {
			s.resolve(upper, fraction, depth+1)
			s.resolve(lower, fraction, depth+1)
			return
		}
	}
	s.stuck = s.StopAtTwins
}

// tryCentroid starts the secant method at the mean of a cell's missing zeros,
// with the known ones divided out.
func (s *Search) tryCentroid(c *cell, count int, known []root) {
	origin := c.centre()
	sum := c.moment(origin)
	for i := range s.holes {
		if h := &s.holes[i]; c.Contains(h.centre()) {
			sum -= h.moment + cx.Scale(float64(h.winding), h.centre()-origin)
		}
	}
	for _, r := range known {
		sum -= r.at - origin
	}
	guess := origin + cx.Scale(1/float64(count-len(known)), sum)
	if !c.Contains(guess) {
		return
	}
	if r, ok := s.polish(guess, cx.Abs(c.Max-c.Min)/4, known); ok {
		s.keepStray(r)
	} else if s.Repeats && count-len(known) > 1 {
		s.settle(guess) // Rounding keeps the secant method from closing on a zero of high order.
	}
}

// cutPosition picks a line across a box that passes through no hole: the one
// at the given fraction, or else the nearest along a hole's side.
func (s *Search) cutPosition(b Box, upright bool, fraction float64) (position float64, ok bool) {
	span := func(b Box) (from, to float64) {
		if upright {
			return real(b.Min), real(b.Max)
		}
		return imag(b.Min), imag(b.Max)
	}
	from, to := span(b)
	wanted := from + fraction*(to-from)
	candidates := []float64{wanted}
	var blocked [][2]float64
	for i := range s.holes {
		if b.Contains(s.holes[i].centre()) {
			low, high := span(s.holes[i].Box)
			candidates, blocked = append(candidates, low, high), append(blocked, [2]float64{low, high})
		}
	}
	for _, p := range candidates {
		free := p > from && p < to && !slices.ContainsFunc(blocked, func(h [2]float64) bool {
			return p > h[0] && p < h[1]
		})
		if free && (!ok || math.Abs(p-wanted) < math.Abs(position-wanted)) {
			position, ok = p, true
		}
	}
	return position, ok
}
