package view

import (
	"math"
	"slices"
	"strconv"

	"qcmt/physics"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// Ink returns a mode's colour.
func Ink(m study.Mode) figure.Ink {
	if m.Colour == study.NoColour {
		return figure.Dim
	}
	return figure.FirstMode + figure.Ink(m.Colour)
}

// prominent reports whether a mode has a colour, or is picked.
func (d *drawing) prominent(m study.Mode) bool {
	return m.Colour != study.NoColour || m.ID == d.Picked.ID
}

// prominentModes lists them from left to right.
func (d *drawing) prominentModes() (modes []study.Mode) {
	for _, m := range d.Solution.Window {
		if d.prominent(m) {
			modes = append(modes, m)
		}
	}
	return modes
}

// poleMarkers returns the window modes, the picked one on top, and the materials' poles.
func (d *drawing) poleMarkers(ruler Ruler) []figure.Marker {
	var below, above, top []figure.Marker
	at := func(omega complex128, shape figure.Shape, ink figure.Ink) figure.Marker {
		return figure.Marker{X: ruler.X(real(omega)), Y: imag(ruler.Pole(omega)), Shape: shape, Ink: ink}
	}
	for _, m := range d.Solution.Window {
		marker := at(m.Omega, figure.WeakPole, Ink(m))
		marker.Mode = int(m.ID)
		if !d.prominent(m) {
			below = append(below, marker)
			continue
		}
		for _, omega := range m.Trail {
			below = append(below, at(omega, figure.Trail, Ink(m)))
		}
		marker.Shape, marker.Label = figure.Pole, strconv.Itoa(m.Number)
		if !d.State.Switches.On(m.ID) {
			marker.Shape = figure.OffPole
		} else if m.ID == d.Picked.ID {
			marker.Shape = figure.PickedPole
		}
		if m.ID == d.Picked.ID {
			top = append(top, marker)
		} else {
			above = append(above, marker)
		}
	}
	markers := slices.Concat(below, above)
	for _, point := range d.Solution.Expansion.Gathering {
		markers = append(markers, at(point, figure.Gathering, figure.Plain))
	}
	return append(markers, top...)
}

// depthAxis covers the labelled markers, but not a few that lie far below the rest.
func (d *drawing) depthAxis(markers []figure.Marker, withZero bool) figure.Axis {
	low, high := d.scene.Range()
	width := d.ruler.Linear().X(high - low)
	shallowest, deepest, top := math.Inf(1), 0.0, 0.0
	for _, m := range markers {
		if m.Label != "" {
			shallowest, deepest, top = min(shallowest, math.Abs(m.Y)), max(deepest, -m.Y), max(top, m.Y)
		}
	}
	reach := max(width/4, 2*shallowest)
	if deepest == 0 && top == 0 {
		deepest = width / 10
	}
	deepest, top = min(deepest, reach), 1.15*min(top, reach)
	if !withZero && top == 0 && shallowest > deepest/2 && shallowest <= deepest {
		return figure.Fit(d.ruler.Linear().Labelled("Im "), -1.05*deepest, -0.95*shallowest)
	}
	return figure.Fit(d.ruler.Linear().Labelled("Im "), -1.15*deepest, top)
}

// poleMap is the window's poles, on the spectrum's own axis.
func (d *drawing) poleMap(more ...figure.Marker) *figure.Panel {
	p := d.spectrumPanel("poles", "Poles, "+d.ruler.Linear().Labelled("Im "))
	p.Role, p.Height, p.Markers = figure.PoleMap, 0.7, slices.Concat(more, d.poleMarkers(d.ruler))
	p.Y = d.depthAxis(p.Markers, true)
	if p.Y.Max > 0 {
		p.Rules = append(p.Rules, figure.Rule{Horizontal: true, Ink: figure.Faint})
	}
	for _, m := range p.Markers {
		if fraction := p.X.Fraction(m.X); m.Shape == figure.Gathering && fraction >= 0 && fraction <= 1 {
			p.Title += "; ✱ pole of ε"
			break
		}
	}
	return p
}

// withoutSum is a panel's excuse for having no sum of modes to show.
func (d *drawing) withoutSum() string {
	switch e := d.Solution.Expansion; {
	case e.Deferred:
		return "The sum is under way."
	case e.Unreachable:
		return "The sum is out of reach."
	}
	return "There are no modes."
}

// withoutMode is a panel's excuse for having no mode to show.
func (d *drawing) withoutMode() string {
	switch {
	case d.Picked.ID != 0:
		return ""
	case d.Solution.Expansion.Crowded:
		return "The window holds too many modes to list."
	case d.Solution.Expansion.Basis != physics.Complete:
		return "There are no modes."
	}
	return "No mode lies in the window."
}
