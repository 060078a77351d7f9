package view

import (
	"math"
	"slices"

	"qcmt/model"
	"qcmt/ui/internal/figure"
)

// Object describes a scene's body. Layers of one material share an ink, and the picked one stands out.
func Object(s model.Scene, picked int) figure.Body {
	b := figure.Body{Picked: picked, Round: s.Geometry.Radial, Angle: s.Angle * math.Pi / 180}
	b.Substrate = s.Substrate.Index != 0 && s.Substrate.Index != s.Ambient.Index
	inks, size := []figure.Ink{figure.Background, figure.Dim, figure.Static, figure.QCMT}, s.Size()
	var seen []complex128
	for i, edge := range s.Edges()[1:] {
		layer := s.Layers[i]
		if !slices.Contains(seen, layer.Epsilon()) {
			seen = append(seen, layer.Epsilon())
		}
		ink := inks[slices.Index(seen, layer.Epsilon())%len(inks)]
		if layer.Oscillators != nil {
			ink = figure.Other
		}
		if i == picked && (len(s.Layers) > 1 || layer.Oscillators == nil) {
			ink = figure.Accent
		}
		b.Faces, b.Inks = append(b.Faces, edge/size), append(b.Inks, ink)
	}
	return b
}
