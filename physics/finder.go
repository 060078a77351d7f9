package physics

import (
	"context"
	"math"
	"slices"

	"qcmt/physics/internal/cx"
	"qcmt/physics/internal/roots"
)

// finder gathers one family's poles, up to a cut-off that may grow.
type finder struct {
	*landscape
	family   Family
	search   *roots.Search
	features []complex128
	seeded   float64 // the cut-off up to which guesses have been tried
}

func newFinder(ctx context.Context, family Family) *finder {
	l := newLandscape(family)
	return &finder{landscape: l, family: family, search: roots.NewSearch(ctx, l.Function, l.spacing), features: l.features()}
}

func (f *finder) allow(cutoff float64) {
	f.search.Allow(int(400*(f.density*cutoff+2*f.Spans[0].Offset)) + 40000)
}

// startFrom tries the poles of a slightly different body. Away from the
// materials' poles they scale as 1/transit.
func (f *finder) startFrom(poles []complex128, before *landscape, cutoff float64) {
	stretch := before.transit * cx.Inv(f.transit)
	if len(f.Spans) < 2 || len(f.Singular) > 0 || len(before.Spans) != len(f.Spans) || !(cx.Abs(stretch-1) < 0.2) {
		return // The asymptotic guesses are better.
	}
	f.allow(cutoff)
	for _, pole := range poles {
		if guess := pole * stretch; cx.Abs(guess) < 1.02*cutoff && (!f.Shape.Mirror || real(pole) >= 0) {
			f.search.Try(guess)
			f.seeded = max(f.seeded, cx.Abs(guess))
		}
	}
}

// upTo returns every pole that ranks below the cut-off, and whether the
// argument principle confirms their number.
func (f *finder) upTo(cutoff float64) (poles []complex128, verified bool) {
	f.allow(cutoff)
	holes := f.holes(cutoff, f.features)
	region := enclosing(1.0137*cutoff, holes)
	holes = slices.DeleteFunc(holes, func(h roots.Box) bool { return !region.Contains(h.Min) })
	if reach := real(region.Max); reach > f.seeded {
		f.seedRows(reach)
		f.seedCrowds(region, reach)
		f.seeded = reach
	}
	return f.search.Complete(region, holes)
}

// enclosing returns a square about 0, at least this large, whose sides miss the holes.
func enclosing(half float64, holes []roots.Box) roots.Box {
	for {
		inner, outer := roots.Square(0, 0.99*half), roots.Square(0, 1.01*half)
		crossed := func(h roots.Box) bool {
			apart := real(h.Min) > real(outer.Max) || real(h.Max) < real(outer.Min) || imag(h.Min) > imag(outer.Max) || imag(h.Max) < imag(outer.Min)
			within := inner.Contains(h.Min) && inner.Contains(h.Max)
			return !apart && !within
		}
		if !slices.ContainsFunc(holes, crossed) {
			return roots.Square(0, half)
		}
		half *= 1.03
	}
}

// row is a run of poles whose phase thickness is near (m + offset)π.
type row struct {
	omega  func(phase complex128) complex128
	phase  func(omega complex128) complex128
	offset float64
	drift  complex128 // of the last pole's phase from that rule
	steady bool       // whether the drift's real part carries over to the next pole
}

// walk tries the row's poles from the phase top down to bottom, since the rule is best far out.
func (f *finder) walk(r row, bottom, top float64) {
	for m := math.Floor(top/math.Pi - r.offset + 0.5); m >= 0 && (m+r.offset+1)*math.Pi > bottom; m-- {
		rule := complex((m+r.offset)*math.Pi, 0)
		pole, ok := f.search.Try(r.omega(rule + r.drift))
		if !ok {
			continue
		}
		switch drift := r.phase(pole) - rule; {
		case math.Abs(real(drift-r.drift)) > 2*math.Pi:
		case r.steady:
			r.drift = drift
		default:
			r.drift = complex(0, (imag(r.drift)+imag(drift))/2)
		}
	}
}

// seedRows tries the standing waves across the whole body.
func (f *finder) seedRows(reach float64) {
	size := cx.Abs(f.transit)
	if size*reach < 1 {
		return
	}
	for _, sign := range []complex128{1, -1} {
		transit := sign * f.transit
		over := cx.Inv(transit)
		f.walk(row{
			omega:  func(phase complex128) complex128 { return phase * over },
			phase:  func(omega complex128) complex128 { return omega * transit },
			offset: f.Spans[0].Offset, drift: 0.01 - 0.5i*sign, steady: len(f.Spans) == 1,
		}, f.seeded*size, reach*size)
		if f.Shape.Mirror && imag(f.transit) == 0 {
			return
		}
	}
}

// seedCrowds tries the standing waves that gather at each pole p of a layer's
// ε, where (kd)² ≈ residue/(ω − p) + rest.
func (f *finder) seedCrowds(region roots.Box, reach float64) {
	for j, span := range f.Spans {
		squared := func(omega complex128) complex128 {
			return cx.Scale(span.Thickness*span.Thickness, omega*omega*span.Material.At(omega))
		}
		for _, pole := range span.Material.Poles() {
			if !region.Contains(pole) || f.Shape.Mirror && real(pole) < 0 {
				continue
			}
			step := complex(1e-4*math.Abs(imag(pole)), 0)
			right, left := squared(pole+step), squared(pole-step)
			residue, rest := step*(right-left)/2, (right+left)/2
			scale := f.scales[j] * span.Thickness
			f.walk(row{
				omega:  func(phase complex128) complex128 { return pole + residue*cx.Inv(phase*phase-rest) },
				phase:  func(omega complex128) complex128 { return cx.Sqrt(residue*cx.Inv(omega-pole) + rest) },
				offset: span.Offset, drift: 0.01, steady: true,
			}, max(f.seeded*scale, 1.5*math.Pi), 1.3*reach*scale)
		}
	}
}
