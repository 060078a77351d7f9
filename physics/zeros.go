package physics

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/numerator"
	"qcmt/physics/internal/roots"
	"qcmt/physics/material"
)

// Zeros are the complex frequencies at which an element of S vanishes.
type Zeros struct {
	// Omegas ascends in Re ω. A double zero is listed twice.
	Omegas []complex128
	// Verified says that the argument principle counts as many as were found.
	Verified bool
	// Vanishes says that the element is zero at every frequency, so none is listed.
	Vanishes bool
	// Crowded says that zeros pile up without end at a material's pole. Those in a small square about it are left out.
	Crowded bool
	// TooMany says that there are more than MaxModes, so none is listed.
	TooMany bool
}

// factored is a body that gives an element's numerator, which keeps its digits where S itself does not.
type factored interface {
	Numerator(Element) numerator.Numerator
}

// FindZeros returns the zeros of an element with Re ω > 0 from low to high, and
// |Im ω| ≤ high − low, but for any that a pole cancels to ten digits.
// It fails only on a bad element or window, or when ctx ends.
func FindZeros(ctx context.Context, body Scatterer, el Element, low, high float64) (Zeros, error) {
	if !(low >= 0 && high > low) || math.IsInf(high, 0) || !el.within(body.Traits().Channels) {
		return Zeros{}, errors.New("zeros need a window with 0 ≤ low < high, and an element among the body's channels")
	}
	n := numeratorOf(body, el)
	z := Zeros{Omegas: slices.Clone(n.Roots), Verified: true, Vanishes: n.Vanishes}
	if n.Log != nil {
		z = searchZeros(ctx, newZeroFamily(body, n.Log, high), n.Sheet, low, high)
	}
	if err := ctx.Err(); err != nil {
		return Zeros{}, err
	}
	z.Omegas = slices.DeleteFunc(z.Omegas, func(omega complex128) bool {
		return !InZeroRegion(omega, low, high) || cancelled(body, el, omega)
	})
	slices.SortFunc(z.Omegas, compare)
	sharpen(body, z.Omegas)
	return z, nil
}

func (e Element) within(channels int) bool {
	return min(e.Out, e.In) >= 0 && max(e.Out, e.In) < channels
}

// InZeroRegion reports whether a point lies where FindZeros looks.
func InZeroRegion(z complex128, low, high float64) bool {
	// A zero on the window's edge is in, and one on the imaginary axis is out, however it is rounded.
	const onEdge, onAxis = 1e-14, 1e-10
	slack := onEdge * high
	return real(z) >= low-slack && real(z) <= high+slack && math.Abs(imag(z)) <= high-low+slack &&
		(low > 0 || real(z) > onAxis*high)
}

// numeratorOf falls back on S times the denominators.
func numeratorOf(body Scatterer, el Element) numerator.Numerator {
	if body, ok := body.(factored); ok {
		return body.Numerator(el)
	}
	const uneven = 0.9211 + 0.3894i // No body of round sizes has a zero here.
	if el.Of(body.Exact(uneven)) == 0 && el.Of(body.Exact(overshoot)) == 0 {
		return numerator.Numerator{Vanishes: true}
	}
	if body.Traits().Basis == Transparent {
		return numerator.Numerator{}
	}
	families := body.Families()
	return numerator.Numerator{Log: func(omega complex128) complex128 {
		log := cx.Log(el.Of(body.Exact(omega)))
		for _, family := range families {
			log += family.LogDenominator(omega)
		}
		return log
	}}
}

// zeroFamily passes a numerator off as a denominator, so that the pole finder seeks its roots.
type zeroFamily struct {
	Family
	shape Shape
	log   func(omega complex128) complex128
}

func (f zeroFamily) Shape() Shape                               { return f.shape }
func (f zeroFamily) LogDenominator(omega complex128) complex128 { return f.log(omega) }

// newZeroFamily has the spans of all the body's families, since the numerator has as many
// roots as they together. A bare interface gets one a radian thick at the given frequency.
func newZeroFamily(body Body, log func(complex128) complex128, frequency float64) zeroFamily {
	f := zeroFamily{log: log}
	for _, family := range body.Families() {
		shape := family.Shape()
		f.shape.Spans, f.shape.Cut = append(f.shape.Spans, shape.Spans...), shape.Cut
	}
	if len(f.shape.Spans) == 0 {
		f.shape.Spans = []Span{{Thickness: 1 / frequency, Material: material.Index(1)}}
	}
	return f
}

// searchZeros finds a numerator's roots, and keeps those that lie on the sheet, if one is given.
func searchZeros(ctx context.Context, family zeroFamily, sheet func(complex128) complex128, low, high float64) Zeros {
	f := newFinder(ctx, family, DefaultTolerance, false)
	f.search.Repeats = true
	z := f.zerosIn(low, high)
	if sheet == nil {
		return z
	}
	const same = 1e-7 // Behind an opaque film the two sheets' roots agree, and are blurred as a double one is.
	onSheet, both := roots.Function{Log: sheet, Spacing: f.Spacing}, z.Omegas
	z.Omegas = nil
	for _, root := range both {
		zero, ok := onSheet.Polish(root)
		beside := func(other complex128) bool { return cx.Abs(other-zero) < same*cx.Abs(zero) }
		if ok && beside(root) && !slices.ContainsFunc(z.Omegas, beside) {
			z.Omegas = append(z.Omegas, zero)
		}
	}
	return z
}

// zerosIn returns the zeros in a box a little larger than FindZeros promises.
func (f *finder) zerosIn(low, high float64) Zeros {
	const ofSpacing, ofTop, ofBottom, nearAxis = 0.37, 0.013, 0.11, 1e-6 // uneven, so that no side falls on a zero
	margin := min(ofSpacing*f.spacing, ofTop*high)
	left, depth := low-margin, high-low+margin
	if low > nearAxis*high {
		left = max(left, (1-ofBottom)*low) // A conductor's crowd lies along the imaginary axis.
	}
	cutoff := f.zeroCutoff(high)
	count := f.countInStrip(low, high, cutoff)
	if count > MaxModes {
		return Zeros{TooMany: true}
	}
	holes := f.holes(cutoff, f.features)
	region := roots.Box{Min: complex(left, -depth), Max: complex(high+margin, depth)}
	asked := roots.Box{Min: complex(low, low-high), Max: complex(high, high-low)}
	crowded := slices.ContainsFunc(holes, func(h roots.Box) bool { return asked.Meets(h) && real(h.Min) > 0 })
	region = widened(region, holes)
	holes = slices.DeleteFunc(holes, func(h roots.Box) bool { return !region.Contains(h.Min) })
	f.allowFor(count + cx.Abs(region.Max-region.Min)/f.spacing + float64(len(holes))*f.countBelow(cutoff))
	f.seedCrowds(region, 0, cutoff)
	omegas, verified := f.search.Complete(region, holes)
	return Zeros{Omegas: omegas, Verified: verified, Crowded: crowded}
}

// zeroCutoff is the rank up to which a crowd is followed: as far as the poles always
// are, and then until the rest lies well off the real axis, if that takes few more.
func (l *landscape) zeroCutoff(high float64) float64 {
	const affordable = 200
	least, wanted := max(2*high, fewestModes/l.density), 0.0
	for _, pole := range l.Singular {
		least = max(least, pastFeature*cx.Abs(pole))
		if imag(pole) != 0 {
			wanted = max(wanted, l.rank(complex(real(pole), imag(pole)/2)))
		}
	}
	return max(least, min(wanted, affordable/l.density))
}

// cancelled reports whether a pole lies on a zero to ten digits, and far nearer than the
// real axis does. That is a mode which the light cannot reach, and S shows neither.
func cancelled(body Yardstick, el Element, zero complex128) bool {
	const near, far, offAxis, aboveRounding = 1e-10, 1e-9, 1e-7, 1e-6
	if math.Abs(imag(zero)) < offAxis*cx.Abs(zero) {
		return false
	}
	size := cx.Abs(el.Of(body.Exact(zero * (1 + near))))
	return size > aboveRounding && 2*size > cx.Abs(el.Of(body.Exact(zero*(1+far)))) && !math.IsInf(size, 0)
}

// sharpen restores the digits of Im ω for the zero of a narrow mode in one channel. It lies at γ_rad − γ_abs.
func sharpen(body Body, zeros []complex128) {
	if traits := body.Traits(); traits.Channels > 1 || traits.Basis != Complete {
		return
	}
	family := body.Families()[0]
	for i, zero := range zeros {
		if math.Abs(imag(zero)) >= narrow*real(zero) {
			continue
		}
		pole, ok := newLandscape(family, DefaultTolerance).Polish(cmplx.Conj(zero))
		if !ok || cx.Abs(pole-zero) > 2*narrow*real(zero) {
			continue
		}
		radiated, absorbed := family.Wavefunction(pole).Losses()
		if height := radiated - absorbed; math.Abs(height-imag(zero)) < rateAgreement*real(zero) {
			zeros[i] = complex(real(zero), height)
		}
	}
}
