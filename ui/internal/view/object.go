package view

import (
	"math"
	"slices"

	"qcmt/model"
	"qcmt/ui/internal/figure"
)

// Object describes a scene's body. Layers of one material share an ink, and the picked one stands out.
func Object(s model.Scene, picked int) figure.Body {
	b := figure.Body{Places: s.Sequence(), Round: s.Geometry.Radial, Angle: s.Angle * math.Pi / 180}
	b.Picked, b.Kinds = max(slices.Index(b.Places, picked), 0), len(s.Layers)
	b.Substrate = s.Substrate.Index != 0 && (s.Substrate.Index != s.Ambient.Index || !s.Substrate.Clear())
	inks, size := []figure.Ink{figure.Background, figure.Dim, figure.Static, figure.QCMT}, s.Size()
	var seen []complex128
	_, high := s.Range()
	for i, edge := range s.Edges()[1:] {
		layer := s.Layers[b.Places[i]]
		epsilon := layer.Material().At(complex(high, 0))
		if !slices.Contains(seen, epsilon) {
			seen = append(seen, epsilon)
		}
		ink, resonant := inks[slices.Index(seen, epsilon)%len(inks)], layer.Oscillators != nil
		if layer.Measured() { // Every fit has oscillators, but only a metal should look like one.
			resonant = real(epsilon) < imag(epsilon)
		}
		if resonant {
			ink = figure.Other
		}
		if b.Places[i] == picked && (len(s.Layers) > 1 || !resonant) {
			ink = figure.Accent
		}
		b.Faces, b.Inks = append(b.Faces, edge/size), append(b.Inks, ink)
	}
	return b
}
