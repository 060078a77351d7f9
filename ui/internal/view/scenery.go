package view

import (
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"qcmt/model"
	"qcmt/ui/internal/figure"
)

// nearest returns the index of the nearest of some ascending positions, or −1 beyond their ends.
func nearest(positions []float64, x float64) int32 {
	i := sort.SearchFloat64s(positions, x)
	switch {
	case i == len(positions) || x < positions[0]:
		return -1
	case i > 0 && x-positions[i-1] < positions[i]-x:
		i--
	}
	return int32(i)
}

// grounds shades each layer's own material and its groove: the denser ones with 1, the others with 2, and what is like
// the ambient with 0.
func grounds(s model.Scene) (shades [][2]uint8) {
	low, high := s.Range()
	density := func(l model.Layer) float64 { return math.Log(cmplx.Abs(l.Material().At(complex((low+high)/2, 0)))) }
	ambient := 2 * math.Log(s.Ambient.Index)
	isAmbient := func(x float64) bool { return math.Abs(x-ambient) < 1e-9 }
	var pairs [][2]float64
	var solid []float64
	for _, i := range s.Sequence() {
		pair := [2]float64{density(s.Layers[i]), ambient}
		if ridge := s.Ridge(i); ridge.Fill < 1 {
			pair[1] = density(ridge.Groove)
		}
		pairs, solid = append(pairs, pair), append(solid, pair[:]...)
	}
	solid = slices.DeleteFunc(solid, isAmbient)
	mean := floats.Sum(solid) / float64(len(solid))
	shade := func(x float64) uint8 {
		switch {
		case isAmbient(x):
			return 0
		case x > mean-1e-9:
			return 1
		}
		return 2
	}
	for _, pair := range pairs {
		shades = append(shades, [2]uint8{shade(pair[0]), shade(pair[1])})
	}
	return shades
}

// groundOf returns the ground at a depth, and at a place along the faces.
func groundOf(s model.Scene) func(depth, lateral float64) uint8 {
	edges, shades, pitch := s.Edges(), grounds(s), s.Pitch()
	var ridges []model.Ridge
	for _, i := range s.Sequence() {
		ridges = append(ridges, s.Ridge(i))
	}
	return func(depth, lateral float64) uint8 {
		switch layer := sort.SearchFloat64s(edges, depth) - 1; {
		case layer >= len(shades) && s.Substrate.Index != 0 && s.Substrate.Index != s.Ambient.Index:
			return 2
		case layer < 0 || layer >= len(shades):
			return 0
		case pitch > 0 && math.Abs(math.Remainder(lateral/pitch-ridges[layer].Offset, 1)) > ridges[layer].Fill/2:
			return shades[layer][1]
		default:
			return shades[layer][0]
		}
	}
}

// roundScenery spreads a radial field round the body, as the standing wave cos(order·φ).
func roundScenery(s model.Scene, radii []float64, reach float64) *figure.Scenery {
	ground, order := groundOf(s), float64(s.Order)
	return &figure.Scenery{Width: 2 * reach, Height: 2 * reach, At: func(x, y float64) figure.Site {
		r := math.Hypot(x, y)
		return figure.Site{Sample: nearest(radii, max(r, radii[0])), Ground: ground(r, 0),
			Factor: float32(math.Cos(order * math.Atan2(y, x)))}
	}}
}

// periodicScenery has the light come from the left, as the sketch does.
func periodicScenery(s model.Scene, on *model.Stage) *figure.Scenery {
	first, last, ground := on.Positions[0], on.Positions[len(on.Positions)-1], groundOf(s)
	step := on.Lateral[1] - on.Lateral[0]
	return &figure.Scenery{Width: last - first, Height: -2 * on.Lateral[0], At: func(x, y float64) figure.Site {
		depth := x + (first+last)/2
		row, column := math.Floor((y-on.Lateral[0])/step), nearest(on.Positions, depth)
		if row < 0 || int(row) >= len(on.Lateral) || column < 0 {
			return figure.Site{Sample: -1}
		}
		return figure.Site{Sample: int32(int(row)*len(on.Positions)) + column, Factor: 1,
			Ground: ground(depth, y)}
	}}
}
