package physics

import (
	"context"
	"math"

	"qcmt/internal/cx"
)

// detunable is a body with parts that may be alike and all but uncoupled, such
// as the faces of an opaque film. Their poles are then twins: closer together
// than double precision resolves.
type detunable interface {
	// Detuned returns the body with each part changed by up to a relative amount, each differently.
	Detuned(by float64) Body
}

// detunings are tried in turn until the count of poles is verified.
var detunings = []float64{0, 1e-9, 1e-7, coarseDetuning}

// coarseDetuning parts poles so far that no keen search is needed, which noise could mislead.
const coarseDetuning = 1e-6

func expandPartingTwins(ctx context.Context, body Body, o Options) *Expansion {
	if _, ok := body.(detunable); !ok {
		return expand(ctx, body, o, 0, false)
	}
	merged := false
	for _, detuning := range detunings {
		if merged && detuning < coarseDetuning {
			continue
		}
		e := expand(ctx, body, o, detuning, true)
		merged = e.merged
		if e.Verified && e.WindowVerified && !merged || ctx.Err() != nil {
			return e
		}
	}
	return expand(ctx, body, o, 0, false)
}

// mergingError is what rounding leaves of huge terms that cancel: their size times ε over their relative distance.
// Near a double root the poles themselves are blurred, by their width over that distance.
func (s *series) mergingError() (largest float64) {
	const epsilon, neighbours, leastPeak = 1e-16, 3, 1e3
	for i := range s.terms {
		a := &s.terms[i]
		peak := a.Peak()
		if s.OneWay {
			// K = D/4, without its growth into the substrate.
			peak = a.D.Norm() * a.D.Norm() / (4 * math.Abs(imag(a.Omega)))
		}
		for j := i + 1; j < min(i+1+neighbours, len(s.terms)) && peak > leastPeak; j++ {
			if b := &s.terms[j]; a.Family == b.Family {
				gap, blur := cx.Abs(a.Omega-b.Omega), 1.0
				if cancel(&a.Mode, &b.Mode) {
					blur = max(blur, math.Abs(imag(a.Omega))/gap)
				}
				largest = max(largest, peak*epsilon*blur*cx.Abs(a.Omega)/gap)
			}
		}
	}
	return largest
}

// pairPeak bounds what a resonance does to a passive body's S, however large two terms that cancel are.
// A double pole turns S twice round a circle of diameter 2.
const pairPeak = 2.0 * lonePeak

// detuningError is about what detuning changes in S. The phase across the body
// changes by that share, and so does the frequency of each sharp resonance.
func (s *series) detuningError() float64 {
	const sharp = 10
	if s.detuning == 0 {
		return 0
	}
	largest := 0.0
	for spans, j := range s.allSpans {
		top := complex(s.options.High, 0)
		largest += 2 * s.options.High * spans[j].Thickness * math.Sqrt(cx.Abs(spans[j].Material.At(top)))
	}
	largest = max(largest, 1)
	highest := pairPeak
	if s.amplifies() {
		highest = math.Inf(1)
	}
	for i := range s.terms {
		if m := &s.terms[i]; s.inWindow(m.Omega) && m.Q() > sharp {
			largest = max(largest, 2*m.Q()*min(m.Peak(), highest))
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
		if cx.Abs(a.Omega) > e.options.High || a.Peak() < hugeTerm {
			continue
		}
		reach := collisionShare * min(math.Abs(imag(a.Omega)), e.landscapes[a.Family].spacingAt(a.Omega))
		for _, b := range huge {
			if a.Family == b.Family && cx.Abs2(a.Omega-b.Omega) < reach*reach && cancel(a, b) {
				return e.undetuned(Pole{(a.Omega + b.Omega) / 2, a.Family}), true
			}
		}
		huge = append(huge, a)
	}
	return 0, false
}

// Detuned reports whether the modes are those of a slightly changed body, whose twin or colliding poles lie further
// apart. That moves a colliding pair by about the square root of the change.
func (e *Expansion) Detuned() bool { return e.detuning > 0 }

// undetuned returns the mean of the given body's two poles that collide near a point.
func (e *Expansion) undetuned(near Pole) complex128 {
	if !e.Detuned() {
		return near.Omega
	}
	mean, ok := newLandscape(e.given.Families()[near.Family], DefaultTolerance).MeanOfPair(near.Omega)
	if !ok {
		return near.Omega
	}
	return mean
}

// hugeTerm is the least peak of a term in a collision.
const hugeTerm = 0.01

// Colliding poles lie within collisionShare of their width, and their residues cancel to within cancelShare.
const collisionShare, cancelShare = 0.1, 0.2

// cancel reports whether two modes' residues are nearly opposite.
func cancel(a, b *Mode) bool {
	sum := 0.0
	for out := range MaxChannels {
		sum = math.Hypot(sum, a.D.scaled(a.K[out]).plus(b.D.scaled(b.K[out])).Norm())
	}
	return sum < cancelShare*a.K.Norm()*a.D.Norm()
}
