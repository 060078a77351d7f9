// Package layered finds the poles of a body made of layers, in order of rank, and counts them.
//
// Far from the origin such poles are standing waves. Those across the whole body form a row, and those inside one
// layer form a crowd at each pole of its ε. docs/solver.md defines these words, and describes the method.
package layered

import (
	"math"

	"qcmt/internal/cx"
	"qcmt/physics/material"
)

// Shape is physics.Shape, which explains its fields.
type Shape struct {
	Spans          []Span
	Mirror, Radial bool
	Cut            []complex128
	Outlier        complex128
	Misfit         float64
}

// Span is physics.Span.
type Span struct {
	Thickness        float64
	Material         material.Material
	Contrast, Offset float64
}

// arc is the number of broad poles outside the row. An offset takes that many poles from each half of the row,
// and they lie on an arc below the origin. In a radial body their number is about the angular order.
func (s *Shape) arc() float64 { return 2 * max(s.Spans[0].Offset, 0) }

// nearPole writes the squared phase thickness as (kd)² ≈ residue/(ω − pole) + rest.
func (s *Span) nearPole(pole complex128) (residue, rest complex128) {
	squared := func(omega complex128) complex128 {
		return complex(s.Thickness*s.Thickness, 0) * (omega * omega * s.Material.At(omega))
	}
	const ofDamping, ofSize = 1e-4, 1e-6
	step := complex(max(ofDamping*math.Abs(imag(pole)), ofSize*cx.Abs(pole)), 0)
	right, left := squared(pole+step), squared(pole-step)
	return step * (right - left) / 2, (right + left) / 2
}

// alike reports whether two spans with the same pole of ε have the same standing waves, but for any detuning.
func (s *Span) alike(other *Span) bool {
	const slack = 1e-5 // ten times the largest detuning
	return s.Offset == other.Offset && math.Abs(s.Thickness-other.Thickness) < slack*s.Thickness
}
