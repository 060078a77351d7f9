package figure

import (
	"math"
	"sort"
)

// Body is a scatterer seen from the side, with the wave coming from the left.
// Its lengths are shares of the room that the picture has for a body: its radius, or its whole thickness.
type Body struct {
	// Faces holds each layer's far face: along a stack, or outward from a centre.
	Faces []float64
	Inks  []Ink
	// Places says which of so many Kinds each layer is, since a group may repeat.
	Places []int
	Kinds  int
	// Picked is the first layer of the kind that is being edited.
	Picked int
	Round  bool
	// Wavelength is the incoming wave's, and Angle its ray's, from the normal, in radians.
	Wavelength, Angle float64
	// Substrate is the ink of what lies behind, or Plain if that is the ambient.
	Substrate Ink
	// Pitch, if not zero, is the period along the faces, and Ridges says how each layer is patterned.
	Pitch  float64
	Ridges []Ridge
}

// Ridge is the part of each pitch that a layer's own ink fills, and its centre, in pitches. Groove is the ink of the
// rest.
type Ridge struct {
	Fill, Offset float64
	Groove       Ink
}

// Sketch is a Body laid out on square pixels.
type Sketch struct {
	Body
	width, height float64
	// Unit is the room for the body, in pixels.
	Unit float64
	// origin is a flat body's front face, or a round one's centre.
	origin float64
}

// Sketch lays the body out. It is to scale, but the picked layer shows even if it is thinner than a pixel.
func (b Body) Sketch(width, height float64) Sketch {
	s := Sketch{Body: b, width: width, height: height}
	if b.Round {
		s.Unit = min(height/2, 0.36*width)
		s.origin = math.Floor(width - s.Unit)
	} else {
		s.origin = math.Round(0.34 * width)
		s.Unit = 0.6 * width
	}
	// A grating shrinks until a pitch and a half show. It does so in steps, so that a change of the pitch is seen as
	// one.
	if excess := 1.5 * b.Pitch * s.Unit / height; excess > 1 {
		s.Unit /= math.Exp2(math.Ceil(2*math.Log2(excess)) / 2)
	}
	return s
}

// depth is a place's distance from the origin.
func (s *Sketch) depth(x, y float64) float64 {
	if across, up := x-s.origin, y-s.height/2; s.Round {
		return math.Sqrt(across*across + up*up)
	}
	return x - s.origin
}

// extent is the body's radius or thickness, in pixels.
func (s *Sketch) extent() float64 {
	if len(s.Faces) == 0 {
		return 0
	}
	return max(s.Faces[len(s.Faces)-1]*s.Unit, 0.75)
}

// LayerAt returns the layer at a place, measured from the top left corner.
func (s *Sketch) LayerAt(x, y float64) (layer int, inside bool) {
	depth, extent := s.depth(x, y), s.extent()
	if depth < 0 || depth >= extent {
		return 0, false
	}
	inner := 0.0
	if s.Picked > 0 {
		inner = s.Faces[s.Picked-1]
	}
	if middle := (inner + s.Faces[s.Picked]) / 2 * s.Unit; math.Abs(depth-min(max(middle, 0.5), extent-0.5)) <= 0.5 {
		return s.Picked, true
	}
	return min(sort.SearchFloat64s(s.Faces, depth/s.Unit), len(s.Faces)-1), true
}

// InkAt returns the body's ink at a place, or Plain for none.
func (s *Sketch) InkAt(x, y float64) Ink {
	if layer, inside := s.LayerAt(x, y); inside {
		if s.inGroove(layer, y) {
			return s.Ridges[layer].Groove
		}
		return s.Inks[layer]
	}
	if !s.Round && x >= s.origin {
		return s.Substrate
	}
	return Plain
}

// inGroove reports whether a place lies between a layer's ridges. A pitch that is too short to draw is drawn longer.
func (s *Sketch) inGroove(layer int, y float64) bool {
	const shortest = 2
	if s.Pitch == 0 {
		return false
	}
	r := s.Ridges[layer]
	return math.Abs(math.Remainder((y-s.height/2)/max(s.Pitch*s.Unit, shortest)-r.Offset, 1)) > r.Fill/2
}

// Wave returns the incoming wave as a line that ends on the body, in pixels from the top left corner. It has the true
// wavelength, and is straight where that is too short to draw.
func (s *Sketch) Wave() (xs, ys []float64) {
	const shortest, samples = 3.5, 96
	end := s.origin - 0.3 // It stops just short, and leaves the face its own cell.
	if s.Round {
		end -= s.extent()
	}
	sin, cos := math.Sincos(s.Angle)
	wavelength, length := s.Wavelength*s.Unit, min(end/cos, 0.45*s.height/math.Abs(sin))
	amplitude := min(s.height/7, wavelength/4)
	if wavelength < shortest {
		amplitude = 0
	}
	for i := 0.0; i <= samples && length > 0; i++ {
		back := length * i / samples
		aside := amplitude * math.Sin(2*math.Pi*back/wavelength)
		xs, ys = append(xs, min(end-back*cos+aside*sin, end)), append(ys, s.height/2-back*sin-aside*cos)
	}
	return xs, ys
}
