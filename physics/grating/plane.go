package grating

import (
	"context"
	"math"
	"slices"
	"sync"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/physics"
	"qcmt/physics/internal/aaa"
	"qcmt/physics/internal/roots"
)

// plane is one element of the exact S at complex frequencies. It is cut into patches, on each of which a rational
// function is fitted to samples round the edge.
type plane struct {
	*fourier
	element physics.Element
	strips  []*patch
}

// patch lies above and below a piece of the real axis. It is fitted when it is first needed, and cut up if that fails.
type patch struct {
	piece
	heights window
	depth   int // how often it has been cut
	once    sync.Once
	parts   []*patch
	doubted bool // It is too small to cut, and its fit is poor.
}

func (f *fourier) newPlane(el physics.Element, w window, depth float64) *plane {
	p := &plane{fourier: f, element: el}
	for _, strip := range f.of.unfitted(w) {
		p.strips = append(p.strips, &patch{piece: *strip, heights: window{-depth, depth}})
	}
	return p
}

func (p *plane) solved(omega complex128) complex128 {
	all := p.amplitudes(omega)
	return p.element.Of(p.scattering(omega, func(i int) complex128 { return all[i] }))
}

func (t *patch) holds(omega complex128) bool {
	return real(omega) >= t.low && real(omega) <= t.high && imag(omega) >= t.heights.low &&
		imag(omega) <= t.heights.high
}

// prepare fits a patch, and tries the fit at some points inside it.
func (p *plane) prepare(t *patch) {
	const perSide, deepest, accuracy, allowed, unseen = 9, 5, 1e-9, 1e-3, 1e-7
	t.once.Do(func() {
		xs, ys, middle := t.spread(perSide), t.heights.chebyshev(perSide), t.spread(2)
		var omegas []complex128
		for i := range perSide {
			omegas = append(omegas, complex(xs[i], t.heights.low), complex(xs[i], t.heights.high),
				complex(t.low+1e-6*t.width(), ys[i]), complex(t.high-1e-6*t.width(), ys[i]))
		}
		trials := []complex128{complex(middle[0], ys[3]), complex(middle[1], ys[5]), complex(xs[perSide/2], ys[1]),
			complex(xs[perSide/2], ys[perSide-2])}
		ts, values, least := make([]complex128, len(omegas)), make([][]complex128, len(omegas)), math.Inf(1)
		for i, omega := range omegas {
			ts[i], values[i] = t.variable(omega), []complex128{p.solved(omega)}
			least = min(least, cx.Abs(values[i][0]))
		}
		t.fit = aaa.FitShared(ts, values, []int{0}, accuracy*max(least, unseen))
		t.doubted = slices.ContainsFunc(trials, func(omega complex128) bool {
			want := p.solved(omega)
			return !(cx.Abs(t.fit.At(t.variable(omega))(0)-want) < allowed*max(cx.Abs(want), unseen))
		})
		if t.doubted && t.depth < deepest {
			t.cut()
		}
	})
}

// cut divides a patch across its longer side, a little off the middle, where the real axis may lie.
func (t *patch) cut() {
	const share = 0.47
	for range 2 {
		t.parts = append(t.parts, &patch{piece: piece{window: t.window, branches: t.branches}, heights: t.heights,
			depth: t.depth + 1})
	}
	first, second := &t.parts[0].window, &t.parts[1].window
	if t.heights.width() > t.width() {
		first, second = &t.parts[0].heights, &t.parts[1].heights
	}
	first.high = first.low + share*first.width()
	second.low = first.high
}

func (p *plane) at(omega complex128) complex128 {
	for patches := p.strips; ; {
		i := slices.IndexFunc(patches, func(t *patch) bool { return t.holds(omega) })
		if i < 0 {
			return p.solved(omega)
		}
		t := patches[i]
		if p.prepare(t); t.parts == nil {
			return t.fit.At(t.variable(omega))(0)
		}
		patches = t.parts
	}
}

// ExactPlane takes half the orders, but for the window's own curve next to the real axis, where the narrow lines are.
func (s scatterer) ExactPlane(ctx context.Context, el physics.Element, depth float64) func(complex128) complex128 {
	const beside, margin = 0.005, 1e-6
	c := s.curve
	p := newFourier(s.body, max(s.highest/2, fewestOrders)).newPlane(el,
		window{max(c.low-margin*c.width(), margin*c.high), c.high + margin*c.width()}, (1+margin)*depth)
	pieces := c.pieces(ctx)
	return func(omega complex128) complex128 {
		if x := real(omega); math.Abs(imag(omega)) < beside*c.width() && x >= c.low && x <= c.high && pieces != nil {
			return el.Of(s.fourier.scattering(omega, c.at(pieces, omega)))
		}
		return p.at(omega)
	}
}

// ExactZeros polishes those of a plane's fits, and looks beside each narrow line, which they may be too coarse to see.
func (s scatterer) ExactZeros(
	ctx context.Context, el physics.Element, low, high float64,
) (zeros []complex128, verified bool) {
	const margin, nearZero, moved = 0.01, 1e-3, 0.03 // shares of the window
	width := high - low
	p := newFourier(s.body, max(s.highest/2, fewestOrders)).newPlane(el,
		window{max(low-margin*width, nearZero*high), high + margin*width}, (1+margin)*width)
	var guesses []complex128
	verified = true
	for patches := p.strips; len(patches) > 0 && ctx.Err() == nil; {
		var next []*patch
		parallel.For(len(patches), 1, func(i int) { p.prepare(patches[i]) })
		for _, t := range patches {
			if next = append(next, t.parts...); t.parts == nil {
				guesses, verified = append(guesses, t.zeros()...), verified && !t.doubted
			}
		}
		patches = next
	}
	lines, tries := s.Lines(ctx), slices.Clone(guesses)
	for _, line := range lines {
		if len(guesses) == 0 || cx.Abs(roots.Nearest(guesses, line)-line) > moved*width {
			tries = append(tries, complex(real(line), -imag(line)/2))
		}
	}
	zeros = roots.Near(func(omega complex128) complex128 {
		if ctx.Err() != nil {
			return complex(math.NaN(), 0)
		}
		return (&plane{fourier: s.fourier, element: el}).solved(omega)
	}, lines, func(complex128) float64 { return width / 4 }, tries)
	lost := unmatched(guesses, slices.Clone(zeros), moved*width)
	return zeros, verified && !slices.ContainsFunc(lost, func(z complex128) bool {
		return physics.InZeroRegion(z, low, high)
	})
}

// zeros returns those of a patch's fit that lie in it, but for any that one of its poles cancels.
func (t *patch) zeros() (zeros []complex128) {
	const cancelled = 1e-7
	poles := t.fit.Poles()
	for _, z := range t.fit.Zeros(0) {
		if omega, ok := t.frequency(z); ok && t.holds(omega) &&
			(poles == nil || cx.Abs(roots.Nearest(poles, z)-z) > cancelled) {
			zeros = append(zeros, omega)
		}
	}
	return zeros
}
