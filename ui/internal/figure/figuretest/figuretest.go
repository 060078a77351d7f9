// Package figuretest has a figure whose ink is known, by which every renderer is tested.
package figuretest

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"qcmt/ui/internal/figure"
)

// Curves returns a panel on the unit square. A silhouette stands 0.3 high on the left and 0.7 on the right, and a line
// rises from 0.8 to 0.95 above it.
func Curves() *figure.Panel {
	return &figure.Panel{ID: "curves", X: figure.Axis{Max: 1}, Y: figure.Axis{Max: 1}, Series: []figure.Series{
		{X: []float64{0, 0.5, 0.5, 1}, Y: []float64{0.3, 0.3, 0.7, 0.7}, Ink: figure.Exact, Stroke: figure.Silhouette},
		{X: floats.Span(make([]float64, 101), 0, 1), Y: floats.Span(make([]float64, 101), 0.8, 0.95), Ink: figure.QCMT},
	}}
}

// Terms returns a panel with one area, which lies below zero on the left and above it on the right.
func Terms() *figure.Panel {
	return &figure.Panel{ID: "terms", X: figure.Axis{Max: 1}, Y: figure.Axis{Min: -1, Max: 1}, Series: []figure.Series{
		{X: []float64{0, 0.5, 0.5, 1}, Y: []float64{-0.6, -0.6, 0.6, 0.6}, Ink: figure.FirstMode, Stroke: figure.Area},
	}}
}

// Measured returns a panel with three points, of which the middle one lies high.
func Measured() *figure.Panel {
	return &figure.Panel{ID: "measured", X: figure.Axis{Max: 1}, Y: figure.Axis{Max: 1}, Series: []figure.Series{
		{X: []float64{0.21, 0.51, 0.81}, Y: []float64{0.23, 0.83, 0.23}, Ink: figure.CMT1, Stroke: figure.Points},
	}}
}

// Map returns a panel whose colour map is at its top only in the upper right quarter.
func Map() *figure.Panel {
	return &figure.Panel{ID: "map", X: figure.Axis{Max: 1}, Y: figure.Axis{Max: 1},
		Map: &figure.Heatmap{Values: [][]float64{{0, 0}, {0, 1}}, Scale: figure.Axis{Max: 1}}}
}

const (
	silhouette, term = figure.Exact | figure.Filled, figure.FirstMode | figure.Filled
	low, high        = figure.FirstLevel, figure.FirstLevel + figure.Levels - 1
)

var probes = map[string][]struct {
	x, y  float64
	ink   figure.Ink
	inked bool
}{
	"curves": {
		{0.25, 0.1, silhouette, true}, {0.25, 0.5, silhouette, false}, {0.75, 0.55, silhouette, true},
		{0.75, 0.85, silhouette, false}, {0.1, 0.815, figure.QCMT, true}, {0.9, 0.935, figure.QCMT, true},
		{0.1, 0.935, figure.QCMT, false}, {0.1, 0.185, figure.QCMT, false},
	},
	"terms": {
		{0.25, -0.3, term, true}, {0.25, 0.3, term, false}, {0.25, -0.85, term, false},
		{0.75, 0.3, term, true}, {0.75, -0.3, term, false}, {0.75, 0.85, term, false},
	},
	"measured": {
		{0.21, 0.23, figure.CMT1, true}, {0.51, 0.83, figure.CMT1, true}, {0.81, 0.23, figure.CMT1, true},
		{0.36, 0.53, figure.CMT1, false}, {0.51, 0.23, figure.CMT1, false}, {0.51, 0.17, figure.CMT1, false},
	},
	"map": {{0.75, 0.75, high, true}, {0.75, 0.25, low, true}, {0.25, 0.75, low, true}},
}

// All returns the panels.
func All() []*figure.Panel { return []*figure.Panel{Curves(), Terms(), Map(), Measured()} }

// Check asks a picture of one of the panels whether it has an ink at places given by their values.
func Check(t *testing.T, what string, p *figure.Panel, has func(x, y float64, ink figure.Ink) bool) {
	t.Helper()
	for _, probe := range probes[p.ID] {
		if has(probe.x, probe.y, probe.ink) != probe.inked {
			t.Errorf("%s, %s: at (%g, %g), ink %d should be there: %v", what, p.ID, probe.x, probe.y, probe.ink,
				probe.inked)
		}
	}
}
