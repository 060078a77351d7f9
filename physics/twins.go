package physics

import (
	"context"
	"math"

	"qcmt/physics/internal/cx"
)

// detunable is a body with parts that may be alike and all but uncoupled, such
// as the faces of an opaque film. Their poles are then twins: closer together
// than double precision resolves.
type detunable interface {
	// Detuned returns the body with each part changed by up to a relative amount, each differently.
	Detuned(by float64) Body
}

// detunings are tried in turn until the count of poles is verified.
var detunings = []float64{0, 1e-9, 1e-7}

func expandPartingTwins(ctx context.Context, body Body, o Options) *Expansion {
	_, ok := body.(detunable)
	for i := 0; ok && i < len(detunings); i++ {
		if e := expand(ctx, body, o, detunings[i], true); e.Verified && e.WindowVerified || ctx.Err() != nil {
			return e
		}
	}
	return expand(ctx, body, o, 0, false)
}

// detuningError is about what detuning changes in S. The phase across the body
// changes by that share, and so does the frequency of each sharp resonance.
func (s *series) detuningError() float64 {
	const sharp = 10
	largest := max(1, math.Pi*s.density*s.options.High)
	for i := 0; i < len(s.Modes) && s.detuning > 0; i++ {
		if m := &s.Modes[i]; s.inWindow(m.Omega) && m.Q() > sharp {
			largest = max(largest, 2*m.Q()*m.K.Norm()*m.D.Norm()/math.Abs(imag(m.Omega)))
		}
	}
	return s.detuning * largest
}

// Collision returns a frequency at which two poles all but merge: an exceptional
// point, near which their terms are huge and cancel. Twins are close too, but
// their terms are of ordinary size.
func (e *Expansion) Collision() (complex128, bool) {
	var huge []*Mode
	for a := range e.All {
		if cx.Abs(a.Omega) > e.options.High || a.K.Norm()*a.D.Norm() < hugeTerm*math.Abs(imag(a.Omega)) {
			continue
		}
		reach := 0.1 * min(math.Abs(imag(a.Omega)), e.landscapes[a.Family].spacingAt(a.Omega))
		for _, b := range huge {
			if a.Family == b.Family && cx.Abs2(a.Omega-b.Omega) < reach*reach && cancel(a, b) {
				return (a.Omega + b.Omega) / 2, true
			}
		}
		huge = append(huge, a)
	}
	return 0, false
}

// hugeTerm is the least peak of a term in a collision.
const hugeTerm = 0.01

// cancel reports whether two modes' residues are nearly opposite.
func cancel(a, b *Mode) bool {
	sum := 0.0
	for out := range MaxChannels {
		sum = math.Hypot(sum, a.D.scaled(a.K[out]).plus(b.D.scaled(b.K[out])).Norm())
	}
	return sum < 0.2*a.K.Norm()*a.D.Norm()
}
