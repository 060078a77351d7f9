// Package shoot carries a solution of a second-order equation across layers
// without overflow, and joins two such solutions into a mode.
package shoot

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
)

// State is the two quantities that are continuous at an interface, both to be
// multiplied by e^Exponent.
type State struct {
	U, V     complex128
	Exponent float64
}

func (s State) size() float64 { return cx.Size(s.U) + cx.Size(s.V) }

// Wild reports whether the size is very large or very small.
func (s State) Wild() bool {
	size := cx.Abs2(s.U) + cx.Abs2(s.V)
	return size > 1e80 || size < 1e-80
}

// Tamed moves a Wild size into the exponent.
func (s State) Tamed() State {
	if size := s.size(); s.Wild() && size > 0 {
		return State{cx.Scale(1/size, s.U), cx.Scale(1/size, s.V), s.Exponent + math.Log(size)}
	}
	return s
}

// Times returns the state multiplied by factor·e^exponent, with a zero Exponent.
func (s State) Times(factor complex128, exponent float64) State {
	if total := s.Exponent + exponent; total != 0 {
		factor = cx.Scale(math.Exp(total), factor)
	}
	return State{U: factor * s.U, V: factor * s.V}
}

// Join merges the solutions that start from the two ends of a body, which at a
// pole are multiples of each other. Each is accurate only while it grows, so
// they meet at the interface where their product is largest. Join overwrites
// and returns forward, scaled to unit size there.
//
// What the two then differ by falls to the layer beyond that interface, so it is made least as that layer
// measures it: |U|² + |impedance·V|². Where ε is huge, one of U and V is nothing but rounding.
func Join(forward, backward []State, impedanceBeyond func(face int) float64) []State {
	meet, best := 0, math.Inf(-1)
	for i, f := range forward {
		if size := math.Log(f.size()*backward[i].size()) + f.Exponent + backward[i].Exponent; size > best {
			meet, best = i, size
		}
	}
	f, b := forward[meet], backward[meet]
	unit := complex(1/f.size(), 0)
	var match complex128
	if meet < len(forward)-1 {
		impedance := impedanceBeyond(meet)
		fV, bV := cx.Scale(impedance, f.V), cx.Scale(impedance, b.V)
		match = cx.Scale(1/(cx.Abs2(b.U)+cx.Abs2(bV)), unit*(f.U*cmplx.Conj(b.U)+fV*cmplx.Conj(bV)))
	}
	for i := range forward {
		if i <= meet {
			forward[i] = forward[i].Times(unit, -f.Exponent)
		} else {
			forward[i] = backward[i].Times(match, -b.Exponent)
		}
	}
	return forward
}
