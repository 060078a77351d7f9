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

func (s State) size() float64 { return s.sizeIn(1) }

func (s State) sizeIn(impedance float64) float64 { return cx.Size(s.U) + impedance*cx.Size(s.V) }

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

// Join merges the solutions that start from the two ends of a body, which at a pole are multiples of each
// other. It overwrites and returns forward, scaled to unit size at the interface where they meet.
//
// Each is accurate only while it grows. What they differ by falls to the medium beyond that interface,
// whose impedance Z is its usual |U/V|. Their Wronskian is the same everywhere, so the misfit is least where
// (|U| + Z|V|)(|U′| + Z|V′|)/Z is largest. Where ε is huge, one of U and V is nothing but rounding.
func Join(forward, backward []State, impedanceBeyond func(face int) float64) []State {
	meet, impedance, best := 0, 1.0, math.Inf(-1)
	for i, f := range forward {
		z, b := impedanceBeyond(i), backward[i]
		if size := math.Log(f.sizeIn(z)*b.sizeIn(z)/z) + f.Exponent + b.Exponent; size > best {
			meet, impedance, best = i, z, size
		}
	}
	f, b := forward[meet], backward[meet]
	unit := complex(1/f.size(), 0)
	fV, bV := cx.Scale(impedance, f.V), cx.Scale(impedance, b.V)
	match := cx.Scale(1/(cx.Abs2(b.U)+cx.Abs2(bV)), unit*(f.U*cmplx.Conj(b.U)+fV*cmplx.Conj(bV)))
	for i := range forward {
		if i <= meet {
			forward[i] = forward[i].Times(unit, -f.Exponent)
		} else {
			forward[i] = backward[i].Times(match, -b.Exponent)
		}
	}
	return forward
}
