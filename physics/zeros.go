package physics

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/layered"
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

// FindZeros returns the zeros of an element with Re ω > 0 from low to high, and
// |Im ω| ≤ high − low, but for any that a pole cancels to ten digits.
// It fails only on a bad element or window, an error of a Source, or when ctx ends.
func FindZeros(ctx context.Context, body Scatterer, el Element, low, high float64) (Zeros, error) {
	if !(low >= 0 && high > low) || math.IsInf(high, 0) || !el.within(body.Traits().Channels) {
		return Zeros{}, errors.New("zeros need a window with 0 ≤ low < high, and an element among the body's channels")
	}
	var n numerator
	var err error
	verified := true
	if truncated, ok := body.(Truncated); ok {
		n.Roots, verified = truncated.ExactZeros(ctx, el, low, high)
	} else {
		n, err = numeratorOf(ctx, body, el, Options{Low: low, High: high})
	}
	z := Zeros{Omegas: slices.Clone(n.Roots), Verified: verified, Vanishes: n.Vanishes}
	if n.Log != nil {
		found := layered.NewFinder(ctx, n.survey(n.Log, high), nil).Zeros(low, high, MaxModes, body.Traits().Branched)
		z = Zeros{Omegas: n.onSheet(found.Omegas, high), Verified: found.Verified, Crowded: found.Crowded,
			TooMany: found.TooMany}
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return Zeros{}, err
	}
	z.Omegas = slices.DeleteFunc(z.Omegas, func(omega complex128) bool {
		return !InZeroRegion(omega, low, high) || cancelled(body, el, omega)
	})
	slices.SortFunc(z.Omegas, roots.Compare)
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

// FollowZero carries a zero of an element from the body at t = 0 to the body at t = 1.
// It reports false if the zero ran off to infinity, or met another.
func FollowZero(ctx context.Context, path Path, el Element, zero complex128) (complex128, bool) {
	followed := roots.Follow(ctx, []roots.Track{{At: zero}}, func(t float64, around []roots.Track) (l roots.Locator) {
		body, err := path(t)
		scatterer, ok := body.(Scatterer)
		if err != nil || !ok || !el.within(body.Traits().Channels) {
			return l
		}
		n, _ := numeratorOf(ctx, scatterer, el, draftAround(around, nil)) // A failure leaves it empty.
		switch {
		case n.Sheet != nil:
			n.Log = n.Sheet
		case len(n.Roots) > 0:
			n.Log = func(omega complex128) complex128 { return cx.Log(omega - roots.Nearest(n.Roots, omega)) }
		case n.Log == nil:
			return l
		}
		s := n.survey(n.Log, cx.Abs(zero))
		return roots.Locator{Families: map[int]roots.Family{0: {Reach: s.Polish, Spacing: s.Spacing}}}
	})[0]
	return followed.At, !followed.Lost
}

// numerator is an element's Numerator, with what tells where its roots lie.
type numerator struct {
	Numerator
	shape Shape   // the spans of all the body's families, since it has as many roots as they together
	slack float64 // how far, relatively, a root of Log may lie from its own on the Sheet
}

// sameRoot allows for an opaque film, behind which the two sheets' roots agree, and are blurred as a double one is.
const sameRoot = 1e-7

// numeratorOf falls back on S times the denominators. A Source has none, so there
// the zeros of QCMT's sum over a window are counted, and lead to those of S.
func numeratorOf(ctx context.Context, body Scatterer, el Element, window Options) (numerator, error) {
	n, families := numerator{slack: sameRoot}, body.Families()
	for _, family := range families {
		shape := family.Shape()
		n.shape.Spans, n.shape.Cut = append(n.shape.Spans, shape.Spans...), shape.Cut
	}
	exact := func(omega complex128) complex128 { return el.Of(body.Exact(omega)) }
	_, source := body.(Source)
	switch factored, ok := body.(Factored); {
	case ok:
		n.Numerator = factored.Numerator(el)
	case exact(0.9211+0.3894i) == 0 && exact(1.0137) == 0: // No body of round sizes has a zero at these points.
		n.Vanishes = true
	case body.Traits().Basis == Transparent:
	case source:
		e, err := Expand(ctx, body, window)
		if err != nil {
			return n, err
		}
		for _, m := range e.window {
			if m.fraction(el).Residue != 0 {
				n.shape.Cut = append(n.shape.Cut, m.Omega)
			}
		}
		sum := func(omega complex128) complex128 { return el.Of(e.Scatter(omega)) }
		n.Log = roots.Cleared(sum, append(e.polesIn(el), e.Gathering...), nil)
		n.Sheet, n.slack = roots.Cleared(exact, n.shape.Cut, nil), windowMargin
	default:
		n.Log = func(omega complex128) complex128 {
			log := cx.Log(exact(omega))
			for _, family := range families {
				log += family.LogDenominator(omega)
			}
			return log
		}
	}
	return n, nil
}

// survey gives a body without layers one that is a radian thick at a frequency.
func (n numerator) survey(log func(complex128) complex128, frequency float64) *layered.Survey {
	if len(n.shape.Spans) == 0 {
		n.shape.Spans = []Span{{Thickness: 1 / frequency, Material: material.Index(1)}}
	}
	return n.shape.survey(log, DefaultTolerance)
}

// onSheet keeps those roots of Log that lie on the Sheet, if there is one.
func (n numerator) onSheet(candidates []complex128, frequency float64) (zeros []complex128) {
	if n.Sheet == nil {
		return candidates
	}
	sheet := roots.Function{Log: n.Sheet, Spacing: n.survey(n.Sheet, frequency).Spacing}
	for _, root := range candidates {
		zero, ok := sheet.Polish(root)
		same := func(other complex128) bool { return cx.Abs(other-zero) < sameRoot*cx.Abs(zero) }
		if ok && cx.Abs(root-zero) < n.slack*cx.Abs(zero) && !slices.ContainsFunc(zeros, same) {
			zeros = append(zeros, zero)
		}
	}
	return zeros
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
	if traits := body.Traits(); traits.Channels > 1 || traits.Basis != Complete || len(body.Families()) == 0 {
		return
	}
	family := body.Families()[0]
	for i, zero := range zeros {
		if math.Abs(imag(zero)) >= narrow*real(zero) {
			continue
		}
		pole, ok := survey(family, DefaultTolerance).Polish(cmplx.Conj(zero))
		if !ok || cx.Abs(pole-zero) > 2*narrow*real(zero) {
			continue
		}
		radiated, absorbed := family.Wavefunction(pole).Losses()
		if height := radiated - absorbed; math.Abs(height-imag(zero)) < rateAgreement*real(zero) {
			zeros[i] = complex(real(zero), height)
		}
	}
}

// ZerosNear returns, by Re ω, the zeros of an element of Scatter that lie near the guesses: at most one for each.
func (e *Expansion) ZerosNear(ctx context.Context, el Element, guesses []complex128) []complex128 {
	zeros := roots.Near(func(omega complex128) complex128 {
		if ctx.Err() != nil {
			return cmplx.NaN()
		}
		return el.Of(e.Scatter(omega))
	}, e.polesIn(el), e.spacing, guesses)
	if ctx.Err() != nil {
		return nil
	}
	return zeros
}

// polesIn returns the poles of an element of Scatter. One that several modes share is listed for each.
func (e *Expansion) polesIn(el Element) (poles []complex128) {
	for i := range e.Modes {
		if m := &e.Modes[i]; m.fraction(el).Residue != 0 {
			poles = append(poles, m.Omega-m.polish)
		}
	}
	return poles
}
