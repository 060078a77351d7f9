package model

import (
	"math/cmplx"
	"reflect"
	"slices"

	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/model/internal/measured"
	"qcmt/model/units"
	"qcmt/physics"
)

// Scene is a scattering problem. It comes from Open or Parse, and the methods that edit it return a copy.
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
	Layers       []Layer // as written: see Sequence. A bare interface has none.

	data    dataFile
	opening opening
	extras  extras
	// readings says how any doubtful numbers of the file, or of the last edit, were read.
	readings []string
}

// opening holds the keys that only say how the explorer shows a scene.
type opening struct {
	note                    string // a line on what to look for
	view                    display.View
	quantity                display.Quantity
	split                   display.Split
	zeros                   bool
	cursor                  units.Quantity    // zero if not given
	pulseCenter, pulseWidth units.Quantity    // the same
	pick                    string            // a parameter's key
	sweep                   [2]units.Quantity // that parameter's range; zero if not given
}

// Layer is a film, the core or a shell.
type Layer struct {
	Size        units.Quantity // the thickness, or the outer radius
	Name        string         // of the material or the table that the numbers came from
	Constant    complex128     // the index, or ε(∞) if ByEpsilon
	ByEpsilon   bool
	Oscillators []Oscillator
	Gyration    float64
	Gyrotropic  bool // a gyration was given, if only 0
	// This layer and the Period − 1 after it occur Repeat times in all. For either, 0 stands for 1.
	Repeat, Period int

	source  measurement
	columns string // what a table's columns hold, if it does not say
	extras  extras
}

// epsilon returns the layer's permittivity at infinite frequency.
func (l Layer) epsilon() complex128 {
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
	s.Layers, s.readings = append([]Layer(nil), s.Layers...), nil
	for i := range s.Layers {
		s.Layers[i].Oscillators = slices.Clone(s.Layers[i].Oscillators)
	}
	return s
}

// Equal reports whether two scenes are the same in every part, their tables' contents included.
func (s Scene) Equal(other Scene) bool {
	return reflect.DeepEqual(s.comparable(), other.comparable())
}

// comparable returns the scene with nothing of its tables but what identifies them.
func (s Scene) comparable() Scene {
	s = s.clone()
	if s.data.spectrum != nil {
		s.data.spectrum = &measured.Spectrum{ID: s.data.spectrum.ID}
	}
	_ = s.eachMatter(func(l *Layer) error { // It cannot fail.
		if l.source.table != nil {
			l.source.table = &measured.Table{ID: l.source.table.ID}
		}
		return nil
	})
	return s
}

// HasUnits reports whether lengths and frequencies carry units.
func (s Scene) HasUnits() bool { return s.LengthUnit() != units.Plain }

// LengthUnit returns the unit in which to give lengths: the first layer's, or else one that suits the window.
func (s Scene) LengthUnit() units.Unit {
	if len(s.Layers) > 0 {
		return s.Layers[0].Size.Unit
	}
	unit := s.frequencyUnit()
	if unit == units.Plain || unit.IsLength() {
		return unit
	}
	return units.Nanometre
}

// frequencyUnit returns the window's. One end may be a plain 0.
func (s Scene) frequencyUnit() units.Unit { return max(s.Window[0].Unit, s.Window[1].Unit) }

// Range returns the window's lowest and highest ω.
func (s Scene) Range() (low, high float64) {
	a, b := s.Window[0].Omega(), s.Window[1].Omega()
	return min(a, b), max(a, b)
}

// Frequencies returns n ≥ 2 even steps across the window, both ends included.
func (s Scene) Frequencies(n int) []float64 {
	low, high := s.Range()
	return sample.Span(max(n, 2), low, high)
}

// Edges returns the positions of the faces of the layers in the Sequence, from 0 outward.
func (s Scene) Edges() []float64 {
	edges := []float64{0}
	for _, layer := range s.physical() {
		edges = append(edges, s.Geometry.origin(edges[len(edges)-1])+layer.Size.Length())
	}
	return edges
}

// Size returns the outer radius, or the whole thickness.
func (s Scene) Size() (size float64) {
	for _, layer := range s.physical() {
		size = s.Geometry.origin(size) + layer.Size.Length()
	}
	return size
}

// Channels returns how many channels the scene has.
func (s Scene) Channels() int { return s.Geometry.rules.channels(s) }

// echoLeads reports whether the phase is taken at the body's centre, so that the echo from its surface precedes t = 0.
func (s Scene) echoLeads() bool { return s.Geometry.Has("phase") && !s.SurfacePhase }
