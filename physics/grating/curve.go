package grating

import (
	"context"
	"math"
	"slices"
	"sort"
	"sync"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/internal/progress"
	"qcmt/physics"
	"qcmt/physics/internal/aaa"
)

// A solve of the Fourier modal method is costly, so its curve is interpolated: by a rational function on each strip.

func newFourier(b *body, highest int) *fourier {
	f := &fourier{of: b, highest: highest}
	f.folded = b.sine == 0 && !slices.ContainsFunc(b.layers, func(l layer) bool { return l.offset != 0 })
	f.curve = &curve{fourier: f, window: b.window}
	f.finer = sync.OnceValue(func() *fourier { return newFourier(b, 2*highest) })
	return f
}

func (f *fourier) Terms() int { return 2*f.highest + 1 }

// fewestOrders is the least highest order of a rough picture.
const fewestOrders = 10

func (s scatterer) Finer() physics.Scatterer { return scatterer{s.body, s.finer()} }

func (s scatterer) Coarser() physics.Scatterer {
	return scatterer{s.body, newFourier(s.body, max(s.highest/2, fewestOrders))}
}

// amplitudes returns the orders of both outer faces, for a load on each. amplitude gives their places.
func (f *fourier) amplitudes(omega complex128) (all []complex128) {
	// Near ω = 0 rounding would swamp the zeroth order's eigenvalue. The amplitudes go there as 1/ω.
	if least := min(1e-7*f.of.lattice, 1e-5*f.of.window.high); cx.Abs(omega) < least/2 {
		return scaled(complex(least, 0)/omega, asRow(f.amplitudes(complex(least, 0)))).Data
	}
	for _, faces := range f.respond(omega) {
		all = slices.Concat(all, f.unfolded(faces.Row(0)), f.unfolded(faces.Row(faces.Rows-1)))
	}
	return all
}

func (f *fourier) amplitude(in int, o physics.Order) int {
	return (2*in+o.Side)*f.Terms() + f.highest + o.M
}

// Exact interpolates at a real frequency in the window, to about 10⁻⁷, and solves at any other.
func (f *fourier) Exact(omega complex128) physics.Matrix {
	if x := real(omega); imag(omega) == 0 && x >= f.curve.low && x <= f.curve.high {
		return f.scattering(omega, f.curve.at(f.curve.pieces(context.Background()), omega))
	}
	all := f.amplitudes(omega)
	return f.scattering(omega, func(i int) complex128 { return all[i] })
}

func (f *fourier) scattering(omega complex128, amplitude func(int) complex128) physics.Matrix {
	var green [2][2]complex128
	for out := range 2 {
		for in := range 2 {
			green[out][in] = amplitude(f.amplitude(in, physics.Order{Side: out}))
		}
	}
	return f.of.scattering(omega, green)
}

// each visits the amplitudes at ascending frequencies x + i·height, unless ctx ends.
func (f *fourier) each(ctx context.Context, xs []float64, height float64, visit func(int, func(int) complex128)) {
	// A few frequencies are solved one by one. The window's curve holds to some height above it, as a share of its
	// width.
	const few, highest = 8, 0.011
	if len(xs) <= few {
		for i := 0; i < len(xs) && ctx.Err() == nil; i++ {
			all := f.amplitudes(complex(xs[i], height))
			visit(i, func(k int) complex128 { return all[k] })
		}
		return
	}
	c, asked := f.curve, window{xs[0], xs[len(xs)-1]}
	if asked.low < c.low || asked.high > c.high || height > highest*c.width() {
		c = &curve{fourier: f, window: asked, height: height}
	}
	if pieces := c.pieces(ctx); pieces != nil {
		for i, x := range xs {
			visit(i, c.at(pieces, complex(x, height)))
		}
	}
}

func (f *fourier) ExactCurve(ctx context.Context, xs []float64, height float64) []physics.Matrix {
	s := make([]physics.Matrix, len(xs))
	f.each(ctx, xs, height, func(i int, amplitude func(int) complex128) {
		s[i] = f.scattering(complex(xs[i], height), amplitude)
	})
	return s
}

func (f *fourier) ExactPowers(ctx context.Context, channel int, omegas []float64) []physics.Powers {
	powers, orders, reach := make([]physics.Powers, len(omegas)), f.of.Orders(), f.highest
	if lossless(f.of.sides[1].Material) && len(omegas) > 0 { // Only open orders carry power.
		w := window{0, omegas[len(omegas)-1]}
		k := max(f.of.sides[0].fastest(w), f.of.sides[1].fastest(w)) + math.Abs(f.of.sine)*w.high
		reach = int(min(k/f.of.lattice, float64(reach)))
	}
	f.each(ctx, omegas, 0, func(i int, amplitude func(int) complex128) {
		var green outgoing
		for side := range green {
			for m := -reach; m <= reach; m++ {
				green[side] = append(green[side], amplitude(f.amplitude(channel, physics.Order{M: m, Side: side})))
			}
		}
		powers[i] = f.of.powers(omegas[i], channel, green, orders)
	})
	return powers
}

// Lines returns the narrow poles of the window's curve.
func (f *fourier) Lines(ctx context.Context) (poles []complex128) {
	for _, p := range f.curve.pieces(ctx) {
		poles = append(poles, p.lines()...)
	}
	return poles
}

// curve is the amplitudes along a line of frequencies x + i·height.
type curve struct {
	*fourier
	window
	height float64

	mutex sync.Mutex
	known []*piece
}

// piece is a part of a curve between two neighbouring anomalies ω₁ and ω₂, which may lie beyond its ends.
// Both square roots are rational in its variable t = √(ω − ω₁)/(√(ω₂ − ω₁) + √(ω₂ − ω)), so S is meromorphic there.
type piece struct {
	window
	branches [2]complex128
	fit      aaa.Shared
}

func (p *piece) variable(omega complex128) complex128 {
	return cx.Sqrt(omega-p.branches[0]) / (cx.Sqrt(p.branches[1]-p.branches[0]) + cx.Sqrt(p.branches[1]-omega))
}

// frequency is the inverse of variable. It reports false for a value that belongs to another sheet.
func (p *piece) frequency(t complex128) (complex128, bool) {
	sine := 2 * t / (1 + t*t)
	omega := p.branches[0] + (p.branches[1]-p.branches[0])*sine*sine
	return omega, cx.Abs(p.variable(omega)-t) < 1e-6
}

// unfitted returns a piece for each strip of a window.
func (b *body) unfitted(w window) (pieces []*piece) {
	const far = 3 // Where there is no anomaly, any point far away serves.
	beyond := window{w.low - far*w.width(), w.high + far*w.width()}
	anomalies := b.anomalies(window{max(beyond.low, 0), beyond.high})
	for _, strip := range b.strips(w) {
		p := &piece{window: strip, branches: [2]complex128{complex(beyond.low, 0), complex(beyond.high, 0)}}
		for _, a := range slices.Backward(anomalies) {
			if real(a.omega) > strip.middle() {
				p.branches[1] = a.omega
			} else if real(a.omega) > real(p.branches[0]) {
				p.branches[0] = a.omega
			}
		}
		pieces = append(pieces, p)
	}
	return pieces
}

// spread returns n frequencies at Chebyshev points of the variable, as it would be without loss.
func (p *piece) spread(n int) []float64 {
	from, width := real(p.branches[0]), real(p.branches[1]-p.branches[0])
	angle := func(x float64) float64 { return math.Asin(math.Sqrt(min(max((x-from)/width, 0), 1))) }
	xs := window{angle(p.low), angle(p.high)}.chebyshev(n)
	for i, phase := range xs {
		xs[i] = from + width*math.Sin(phase)*math.Sin(phase)
	}
	return xs
}

// lines returns the fit's poles that are too narrow for evenly spread samples.
func (p *piece) lines() (poles []complex128) {
	const narrow = 0.01
	for _, t := range p.fit.Poles() {
		omega, ok := p.frequency(t)
		if ok && real(omega) > p.low && real(omega) < p.high && math.Abs(imag(omega)) < narrow*p.width() {
			poles = append(poles, omega)
		}
	}
	return poles
}

// at returns a function that gives each amplitude at a frequency. They are interpolated times ω, which is finite at 0.
func (c *curve) at(pieces []*piece, omega complex128) func(int) complex128 {
	p := pieces[sort.Search(len(pieces)-1, func(i int) bool { return pieces[i].high >= real(omega) })]
	value, over := p.fit.At(p.variable(omega)), cx.Inv(omega)
	return func(i int) complex128 { return value(i) * over }
}

// pieces fits the curve once. It returns nil if ctx ends first.
func (c *curve) pieces(ctx context.Context) []*piece {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.known != nil {
		return c.known
	}
	var pieces []*piece
	strips := c.of.unfitted(c.window)
	for i, strip := range strips {
		pieces = append(pieces, c.fitted(ctx, strip, 0)...)
		progress.Count(ctx, "strips between anomalies", i+1, len(strips))
	}
	if ctx.Err() == nil {
		c.known = pieces
	}
	return c.known
}

// fitted adds samples to a piece until its fit foretells new ones, and each narrow line has one of its own.
// If that takes too many, it halves the piece.
func (c *curve) fitted(ctx context.Context, p *piece, depth int) []*piece {
	const first, most, deepest, accuracy = 12, 44, 5, 1e-6
	var watched []int // the amplitudes that the fit must meet; the others have no further poles
	for in := range c.of.inputs() {
		for _, o := range c.of.Orders() {
			watched = append(watched, c.amplitude(in, o))
		}
	}
	var xs []float64
	var ts []complex128
	var values [][]complex128
	sample := func(more []float64) (miss float64) {
		news := make([][]complex128, len(more))
		parallel.For(len(more), 1, func(i int) {
			if omega := complex(more[i], c.height); ctx.Err() == nil {
				news[i] = scaled(omega, asRow(c.amplitudes(omega))).Data
			}
		})
		for i := 0; i < len(more) && ctx.Err() == nil; i++ {
			t := p.variable(complex(more[i], c.height))
			if p.fit.Degree() >= 0 {
				miss = max(miss, p.fit.Miss(t, news[i]))
			}
			xs, ts, values = append(xs, more[i]), append(ts, t), append(values, news[i])
		}
		return miss
	}
	p.fit = aaa.Shared{}
	sample(p.spread(first))
	for foretold := false; ctx.Err() == nil; {
		p.fit = aaa.FitShared(ts, values, watched, accuracy/300)
		var onLines []float64
		for _, pole := range p.lines() {
			reach := max(2*math.Abs(imag(pole)-c.height), 1e-9*p.high)
			if !slices.ContainsFunc(xs, func(x float64) bool { return math.Abs(x-real(pole)) < reach }) {
				onLines = append(onLines, real(pole))
			}
		}
		switch {
		case foretold && (onLines == nil || len(xs) > most) || len(xs) > most && depth == deepest:
			return []*piece{p}
		case len(xs) > most:
			cut := p.spread(1)[0]
			return append(c.fitted(ctx, &piece{window: window{p.low, cut}, branches: p.branches}, depth+1),
				c.fitted(ctx, &piece{window: window{cut, p.high}, branches: p.branches}, depth+1)...)
		case !foretold:
			foretold = sample(widestGaps(p.spread(3*most), xs, 2)) < accuracy
		}
		sample(onLines)
	}
	return nil
}

// widestGaps returns n of some ascending candidates, each the furthest in that list from any that has a sample near it.
func widestGaps(candidates, samples []float64, n int) (chosen []float64) {
	var taken []int
	for _, x := range samples {
		taken = append(taken, sort.SearchFloat64s(candidates, x))
	}
	for range n {
		best, room := 0, -1
		for i := range candidates {
			gap := len(candidates)
			for _, j := range taken {
				gap = min(gap, max(i-j, j-i))
			}
			if gap > room {
				best, room = i, gap
			}
		}
		taken, chosen = append(taken, best), append(chosen, candidates[best])
	}
	return chosen
}
