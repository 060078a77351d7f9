package physics

import (
	"context"
	"errors"
	"math"
	"slices"

	"qcmt/physics/internal/cx"
)

// MaxModes is the most modes that an Expansion keeps.
const MaxModes = 5000

// Options say where, and how closely, an Expansion must hold.
type Options struct {
	Low, High float64 // the window of real frequencies
	Tolerance float64 // the error in S to aim for; 1e-4 if zero
	Modes     int     // if not zero, keep this many whatever the error
	// Warm is the expansion of a similar body. It saves time and changes no result.
	Warm *Expansion
}

// Expansion is a body's modes up to a cut-off. It is not changed once made.
type Expansion struct {
	Traits
	// Modes holds every pole up to the cut-off, slowest in space first.
	Modes []Mode
	// Gathering lists the materials' poles, where infinitely many modes gather.
	Gathering []complex128
	// Verified says that the argument principle counts as many poles as were found.
	Verified bool
	// Estimate is the error in S, judged from the tail of the series alone.
	Estimate float64
	// Converged says that the series has reached its tail, and the Estimate is within
	// the tolerance. On rare bodies a mode that matters still lies beyond the cut-off.
	Converged bool
	// Unreachable says that more than MaxModes lie below the top of the window.
	Unreachable bool

	body       Body
	options    Options
	cutoff     float64
	landscapes []*landscape // by family; nil for one without poles
}

// Usable reports whether the modes give a scattering matrix at all.
func (e *Expansion) Usable() bool {
	return !e.Unreachable && (e.Basis == Complete || e.Basis == Transparent)
}

// Expand finds a body's modes: as many as the tolerance needs, or MaxModes.
// It fails only on bad Options or when ctx ends; read Verified and Converged.
func Expand(ctx context.Context, body Body, o Options) (*Expansion, error) {
	if o.Tolerance == 0 {
		o.Tolerance = 1e-4
	}
	if !(o.Low >= 0 && o.High > o.Low && o.Tolerance > 0) || math.IsInf(o.High, 0) || o.Modes < 0 || o.Modes > MaxModes {
		return nil, errors.New("an expansion needs a window with 0 ≤ Low < High, a positive tolerance and at most 5000 modes")
	}
	warm := o.Warm
	o.Warm = nil
	e := &Expansion{Traits: body.Traits(), body: body, options: o, Verified: true}
	if e.Basis != Complete {
		e.Converged = e.Basis == Transparent
		return e, nil
	}
	s := newSeries(ctx, e)
	switch {
	case o.Modes > 0:
		s.keepCount(o.Modes)
	case s.limit < 1.1*o.High:
		e.Unreachable = true
	default:
		s.keepUntilConverged(warm)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return e, nil
}

// Window returns the modes with Re ω > 0 inside the window, from left to right.
func (e *Expansion) Window() []*Mode {
	var inside []*Mode
	for i := range e.Modes {
		if re := real(e.Modes[i].Omega); re > 0 && re >= e.options.Low && re <= e.options.High {
			inside = append(inside, &e.Modes[i])
		}
	}
	slices.SortStableFunc(inside, func(a, b *Mode) int { return compare(a.Omega, b.Omega) })
	return inside
}

func compare(a, b complex128) int {
	switch {
	case a == b:
		return 0
	case real(a) < real(b) || real(a) == real(b) && imag(a) < imag(b):
		return -1
	}
	return 1
}

// Collision returns a frequency at which two poles all but merge: an exceptional
// point, near which their terms are huge and cancel.
func (e *Expansion) Collision() (complex128, bool) {
	for i := range e.Modes {
		a := &e.Modes[i]
		if a.rank > 4*e.options.High {
			break
		}
		reach := 0.1 * min(math.Abs(imag(a.Omega)), e.landscapes[a.Family].spacingAt(a.Omega))
		for j := range i {
			if b := &e.Modes[j]; a.Family == b.Family && cx.Abs2(a.Omega-b.Omega) < reach*reach && cancel(a, b) {
				return (a.Omega + b.Omega) / 2, true
			}
		}
	}
	return 0, false
}

// cancel reports whether two modes' residues are nearly opposite.
func cancel(a, b *Mode) bool {
	sum := 0.0
	for out := range MaxChannels {
		sum = math.Hypot(sum, a.D.scaled(a.K[out]).plus(b.D.scaled(b.K[out])).Norm())
	}
	return sum < 0.2*a.K.Norm()*a.D.Norm()
}
