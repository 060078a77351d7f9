package view

import (
	"math"
	"math/cmplx"
	"slices"

	"qcmt/model"
	"qcmt/ui/internal/figure"
)

// wavelength is the ambient's, in the middle of the window.
func wavelength(s model.Scene) float64 {
	low, high := s.Range()
	return 4 * math.Pi / ((low + high) * s.Ambient.Index)
}

// Room returns the size of a body that would fill its picture. It is the one before for as long as that suits. Else it
// is a fixed share of the wavelength, doubled or halved as often as it takes to see this body.
func Room(s model.Scene, before float64) float64 {
	const ofWavelength, leeway = 0.6, 2.5
	room, size, least := ofWavelength*wavelength(s), s.Size(), 0.3
	if len(s.Layers) > 1 { // They are to be told apart.
		least = 0.5
	}
	switch {
	case size < before && size > least/leeway*before:
		return before
	case size > room:
		return room * math.Exp2(math.Ceil(math.Log2(size/room)))
	case size > 0 && size < least*room:
		return room / math.Exp2(math.Ceil(math.Log2(least*room/size)))
	}
	return room
}

// Object describes a scene's body, in a picture that has room for some size. The picked layer stands out.
func Object(s model.Scene, picked int, room float64) figure.Body {
	b := figure.Body{Places: s.Sequence(), Round: s.Geometry.Radial, Angle: s.Angle * math.Pi / 180}
	b.Picked, b.Kinds, b.Wavelength = max(slices.Index(b.Places, picked), 0), len(s.Layers), wavelength(s)/room
	if s.Substrate.Index != 0 && (s.Substrate.Index != s.Ambient.Index || !s.Substrate.Clear()) {
		index := complex(s.Substrate.Index, s.Substrate.K)
		b.Substrate = matter(index*index, false)
	}
	low, high := s.Range()
	inks := make([]figure.Ink, len(s.Layers))
	for i, layer := range s.Layers {
		inks[i] = matter(layer.Material().At(complex((low+high)/2, 0)), i == picked)
	}
	for i, edge := range s.Edges()[1:] {
		b.Faces, b.Inks = append(b.Faces, edge/room), append(b.Inks, inks[b.Places[i]])
	}
	for i := 0; s.Pitch() > 0 && i < len(b.Places); i++ {
		r, ink := s.Ridge(b.Places[i]), figure.Plain
		if eps := r.Groove.Material().At(complex((low+high)/2, 0)); eps != complex(s.Ambient.Index*s.Ambient.Index, 0) {
			ink = matter(eps, false)
		}
		b.Pitch, b.Ridges = s.Pitch()/room, append(b.Ridges, figure.Ridge{Fill: r.Fill, Offset: r.Offset, Groove: ink})
	}
	return b
}

// matter returns the ink for a permittivity: a metal's, or a shade that deepens with the index.
func matter(epsilon complex128, picked bool) figure.Ink {
	const densest = 10 // the index that has the full shade
	switch {
	case real(epsilon) >= imag(epsilon):
		return figure.Glass(math.Log(real(cmplx.Sqrt(epsilon)))/math.Log(densest), picked)
	case picked:
		return figure.Other
	}
	return figure.Other | figure.Filled
}
