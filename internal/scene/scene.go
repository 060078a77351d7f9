// Package scene is the parameters of a scattering problem: their file format,
// their limits, and the edits that the explorer makes.
package scene

import (
	"math/cmplx"
	"reflect"
	"slices"

	"qcmt/internal/units"
	"qcmt/physics"
)

// Geometry is the kind of body.
type Geometry int

// The geometries.
const (
	Sphere Geometry = iota
	Stack
)

// Scene is a scattering problem. Methods that edit it return a copy.
type Scene struct {
	Title        string
	Geometry     Geometry
	Polarization physics.Polarization
	Order        int
	Angle        float64
	Ambient      Medium
	Substrate    Medium // zero if it is the ambient
	Window       [2]units.Quantity
	Element      physics.Element
	SurfacePhase bool
	Modes        int // 0 is "auto"
	Tolerance    float64
	Split        Split
	Layers       []Layer
	Opening      Opening
}

// Opening says how the explorer first shows a scene.
type Opening struct {
	Note     string // a line on what to look for
	View     View
	Quantity Quantity
	Pick     string            // a parameter's key
	Sweep    [2]units.Quantity // that parameter's range; zero if not given
}

// Medium is a lossless half-space, with its material's name if it was given by one.
type Medium struct {
	Index float64
	Name  string
}

// Layer is a film, the core or a shell.
type Layer struct {
	Size        units.Quantity // the thickness, or the outer radius
	Name        string         // of the material that the numbers came from
	Constant    complex128     // the index, or ε(∞) if ByEpsilon
	ByEpsilon   bool
	Oscillators []Oscillator
	Gyration    float64
	Gyrotropic  bool // a gyration was given, if only 0
}

// Oscillator is a Drude or Lorentz term.
type Oscillator struct{ Plasma, Resonance, Damping units.Quantity }

// Epsilon returns the layer's permittivity at infinite frequency.
func (l Layer) Epsilon() complex128 {
	if l.ByEpsilon {
		return l.Constant
	}
	return l.Constant * l.Constant
}

// Index returns the layer's index at infinite frequency.
func (l Layer) Index() complex128 {
	if l.ByEpsilon {
		return cmplx.Sqrt(l.Constant)
	}
	return l.Constant
}

func (s Scene) clone() Scene {
	s.Layers = slices.Clone(s.Layers)
	for i := range s.Layers {
		s.Layers[i].Oscillators = slices.Clone(s.Layers[i].Oscillators)
	}
	return s
}

// Equal reports whether two scenes are the same in every part.
func (s Scene) Equal(other Scene) bool { return reflect.DeepEqual(s, other) }

// HasUnits reports whether lengths and frequencies carry units.
func (s Scene) HasUnits() bool { return s.Layers[0].Size.Unit != units.Plain }

// Range returns the window's lowest and highest ω.
func (s Scene) Range() (low, high float64) {
	a, b := s.Window[0].Omega(), s.Window[1].Omega()
	return min(a, b), max(a, b)
}

// Edges returns the positions of the layers' faces, from 0 outward.
func (s Scene) Edges() []float64 {
	edges := []float64{0}
	for i, layer := range s.Layers {
		edge := layer.Size.Length()
		if s.Geometry == Stack {
			edge += edges[i]
		}
		edges = append(edges, edge)
	}
	return edges
}

// Size returns the outer radius, or the whole thickness.
func (s Scene) Size() float64 { return s.Edges()[len(s.Layers)] }

// behind returns the index of a stack's substrate.
func (s Scene) behind() float64 {
	if s.Substrate.Index == 0 {
		return s.Ambient.Index
	}
	return s.Substrate.Index
}

// SizeKey returns "radius" or "thickness".
func (s Scene) SizeKey() string {
	if s.Geometry == Sphere {
		return "radius"
	}
	return "thickness"
}

// Gyrotropic reports whether the scene resolves both polarizations, in four channels.
func (s Scene) Gyrotropic() bool {
	crossed := max(s.Element.Out, s.Element.In) > 1
	return slices.ContainsFunc(s.Layers, func(l Layer) bool { return l.Gyration != 0 || l.Gyrotropic && crossed })
}
