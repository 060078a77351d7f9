package physics

import (
	"context"
	"iter"
	"math"
	"slices"

	"qcmt/physics/internal/drude"
)

// The bodies' static terms do not cover the double pole that an undamped Drude term
// has at ω = 0. The modes therefore see a resonance far below the window in its
// place, and those that gather there carry the static response.

// bindable is a body that can be given such a resonance.
type bindable interface {
	Bound(resonance float64) Body
}

// A bound term changes by (resonance/ω)². The two crowds cancel, so a low resonance costs digits:
// that change starts at bindingShare of the tolerance, and falls only if a sharp mode needs it to.
const bindingShare, leastBinding = 0.01, 1e-15

func expandBinding(ctx context.Context, body Body, o Options) *Expansion {
	free := false
	for span := range spansOf(body) {
		free = free || slices.ContainsFunc(span.Material.Oscillators, drude.Free)
	}
	bound, ok := body.(bindable)
	if !free || !ok {
		return expandPartingTwins(ctx, body, o)
	}
	attempt := func(change float64) (e *Expansion, miss float64) {
		e = expandPartingTwins(ctx, bound.Bound(o.Low*math.Sqrt(change)), o)
		miss = change * e.sharpness()
		e.Estimate += miss
		e.Converged = e.Converged && e.Estimate <= o.Tolerance
		return e, miss
	}
	change := bindingShare * min(o.Tolerance, DefaultTolerance)
	first, miss := attempt(change)
	if miss == change || first.Estimate <= o.Tolerance || first.Estimate-miss > o.Tolerance {
		return first
	}
	second, _ := attempt(max(change*change/miss, leastBinding))
	if !second.Verified || second.Estimate > first.Estimate {
		return first
	}
	return second
}

// sharpness is the most that S changes for a relative change in a window mode's frequency, and at least 1.
func (e *Expansion) sharpness() float64 {
	largest := 1.0
	for _, m := range e.window {
		largest = max(largest, 2*m.Q()*min(m.Peak(), lonePeak))
	}
	return largest
}

// checkWindow returns an error if a layer's ε is infinite in the window.
func checkWindow(body Body, o Options) error {
	for span := range spansOf(body) {
		if err := span.Material.CheckWindow(o.Low, o.High); err != nil {
			return err
		}
	}
	return nil
}

func spansOf(body Body) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for _, family := range body.Families() {
			for _, span := range family.Shape().Spans {
				if !yield(span) {
					return
				}
			}
		}
	}
}
