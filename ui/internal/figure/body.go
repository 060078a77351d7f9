package figure

import (
	"image"
	"math"
	"sort"
)

// Body is a scatterer seen from the side, with the wave coming from the left.
type Body struct {
	// Faces holds each layer's far face, from just above 0 to 1: along a stack, or outward from a centre.
	Faces []float64
	Inks  []Ink
	// Places says which of so many Kinds each layer is, since a group may repeat.
	Places []int
	Kinds  int
	// Picked is the first layer of the kind that is being edited.
	Picked int
	Round  bool
	// Angle is the ray's, from the normal, in radians.
	Angle float64
	// Substrate says that a medium unlike the ambient lies behind.
	Substrate bool
}

// Sketch is a Body laid out on square pixels.
type Sketch struct {
	Body
	width, height float64
	// A flat body runs from front to back. A round one has them as its left and right.
	front, back float64
	pen         float64 // half the ray's width
}

// Sketch lays the body out. Its layers are to scale, but the picked one shows even if it is thinner than a pixel.
func (b Body) Sketch(size image.Point) Sketch {
	s := Sketch{Body: b, width: float64(size.X), height: float64(size.Y)}
	s.pen = max(0.5, s.height/70)
	s.front, s.back = math.Round(0.36*s.width), math.Round(0.86*s.width)
	switch {
	case b.Round:
		diameter := min(s.height, math.Floor(0.75*s.width))
		diameter -= math.Mod(s.height-diameter, 2) // Its top and bottom then lie between pixels.
		s.front = max(math.Round((s.width-diameter)*0.7), min(4, s.width-diameter))
		s.back = s.front + diameter
	case len(b.Faces) == 0:
		s.front = math.Round(0.55 * s.width)
		s.back = s.front
	case len(b.Faces) == 1:
		s.front, s.back = math.Round(0.45*s.width), math.Round(0.72*s.width)
	}
	return s
}

// LayerAt returns the layer at a place, measured from the top left corner.
func (s Sketch) LayerAt(x, y float64) (layer int, inside bool) {
	depth, extent := x-s.front, s.back-s.front
	if s.Round {
		extent /= 2
		depth = math.Hypot(x-s.front-extent, y-s.height/2)
	}
	if depth < 0 || depth > extent || len(s.Faces) == 0 {
		return 0, false
	}
	inner := 0.0
	if s.Picked > 0 {
		inner = s.Faces[s.Picked-1]
	}
	if middle := (inner + s.Faces[s.Picked]) / 2 * extent; math.Abs(depth-min(max(middle, 0.5), extent-0.5)) <= 0.5 {
		return s.Picked, true
	}
	return min(sort.SearchFloat64s(s.Faces, depth/extent), len(s.Faces)-1), true
}

// InkAt returns the ink at a place, or Plain for none.
func (s Sketch) InkAt(x, y float64) Ink {
	layer, inside := s.LayerAt(x, y)
	switch {
	case inside:
		return s.Inks[layer]
	case s.Substrate && x > s.back:
		return Faint
	case x < s.front && s.onRay(x, y):
		return Warning
	}
	return Plain
}

// onRay reports whether a place is on the arrow that ends at the body. An oblique one has its reflection too.
func (s Sketch) onRay(x, y float64) bool {
	middle := math.Floor(s.height/2) - 0.5
	back, up := s.front-1-x, middle-y
	sin, cos := math.Sincos(s.Angle)
	along, across := back*cos+up*sin, math.Abs(up*cos-back*sin)
	head := max(2.6, s.height/7)
	if along > 0 && (across <= s.pen || along < head && across <= along*0.85) {
		return true
	}
	return s.Angle > 0.1 && up < 0 && math.Abs(-up*cos-back*sin) <= s.pen
}
