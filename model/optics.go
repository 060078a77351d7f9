package model

import (
	"math"
	"math/cmplx"
	"slices"

	"qcmt/physics/material"
)

// Optics is a material's index against frequency.
type Optics struct {
	Name  string
	Layer int // the first of the Layers that is made of it; −1 for the substrate
	// Index returns n + ik as the scene is solved with it.
	Index func(omega float64) complex128
	// Data holds the rows of a user's table that lie in the window.
	Data []Sample
	// Fitted says that Index is a fit to measured constants, which errs by these shares of |n + ik|.
	Fitted       bool
	RMS, Largest float64
	Terms        int
}

// Sample is a measured index.
type Sample struct {
	Omega float64
	Index complex128
}

// Optics returns each distinct material of the body, in the order in which the light meets them in a stack.
func (s Scene) Optics() (all []Optics) {
	for i, l := range s.Layers {
		same := func(o Layer) bool {
			return o.Name == l.Name && o.Epsilon() == l.Epsilon() && slices.Equal(o.Oscillators, l.Oscillators)
		}
		if !slices.ContainsFunc(s.Layers[:i], same) {
			all = append(all, Optics{Name: l.kind(), Layer: i, Index: indexOf(l.Material()), Terms: len(l.Oscillators)})
		}
	}
	return all
}

func indexOf(m material.Material) func(omega float64) complex128 {
	return func(omega float64) complex128 {
		epsilon := m.At(complex(omega, 0))
		if imag(epsilon) == 0 && real(epsilon) < 0 { // −0 would take the root that grows
			return complex(0, math.Sqrt(-real(epsilon)))
		}
		return cmplx.Sqrt(epsilon)
	}
}

// Files returns the paths of the tables that the scene uses.
func (s Scene) Files() []string { return nil }

// MarshalFor is Marshal for a file at a path: tables are named from its folder.
func (s Scene) MarshalFor(_ string) []byte { return s.Marshal() }
