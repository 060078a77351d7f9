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

// Shape tells the pole finder where to look.
type Shape struct {
	Spans []Span
	// Mirror says that the poles come in pairs ω, −ω*.
	Mirror bool
	// Cut lists the poles of a rational function that stands in for a branch cut.
	// The family has one more pole for each.
	Cut []complex128
	// Outlier, if not 0, is about where a lone strong pole lies, which the tail of the others does not foretell.
	Outlier complex128
	// Misfit is the largest error of that rational function in the window, as a reflection coefficient.
	Misfit float64
	// Radial says that the first span is a core, with no inner face, and that the others are shells around it.
	Radial bool
	// Twins says that parts of the body may be alike and all but uncoupled, as the faces of an opaque film are.
	// Their poles then lie closer than double precision resolves, unless the body is detuned.
	Twins bool
}

// Span is a layer that a wave crosses with wavenumber ω√ε.
type Span struct {
	Thickness float64
	Material  material.Material
	// Contrast is the size of the layer's ΔB at high frequency.
	Contrast float64
	// Standing waves in the layer have a phase thickness near (m + Offset)π, m ≥ 1.
	Offset float64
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
