package physics

import (
	"math"

	"qcmt/internal/cx"
)

// Collision returns a frequency at which two poles all but merge: an exceptional
// point, near which their terms are huge and cancel. Twins are close too, but
// their terms are of ordinary size.
func (e *Expansion) Collision() (complex128, bool) {
	const leastPeak, ofWidth = 0.01, 0.1 // of a term in a collision, and of the distance between the two
	var huge []*Mode
	for a := range e.All {
		if cx.Abs(a.Omega) > e.options.High || a.Peak() < leastPeak || a.standIn {
			continue
		}
		reach := ofWidth * min(math.Abs(imag(a.Omega)), e.spacing(a.Omega))
		for _, b := range huge {
			if a.Family == b.Family && cx.Abs2(a.Omega-b.Omega) < reach*reach && a.cancels(b) {
				return e.undetuned(Pole{(a.Omega + b.Omega) / 2, a.Family}), true
			}
		}
		huge = append(huge, a)
	}
	return 0, false
}

// spacing is about the distance between a layered body's poles near ω, and at most the window's top.
func (e *Expansion) spacing(omega complex128) float64 {
	least := e.options.High
	for _, s := range e.series.Surveys {
		least = min(least, s.Spacing(omega))
	}
	return least
}

// Detuned reports whether the sum is that of a slightly changed body, whose twin or colliding poles lie further
// apart. The window's poles are the true ones, but such a pair keeps the residues and terms of the changed body.
func (e *Expansion) Detuned() bool { return e.series.Detuning > 0 }

// undetuned returns the mean of the given body's two poles that collide near a point.
func (e *Expansion) undetuned(near Pole) complex128 {
	if e.Detuned() && !e.Covered {
		family := e.adapted(Adaptation{Binding: e.series.Binding}).Families()[near.Family]
		if mean, ok := survey(family, DefaultTolerance).MeanOfPair(near.Omega); ok {
			return mean
		}
	}
	return near.Omega
}

// cancels reports whether two modes' residues are nearly opposite.
func (m *Mode) cancels(other *Mode) bool {
	const share = 0.2
	sum := 0.0
	for out := range MaxChannels {
		sum = math.Hypot(sum, m.D.scaled(m.K[out]).plus(other.D.scaled(other.K[out])).Norm())
	}
	return sum < share*m.K.Norm()*m.D.Norm()
}
