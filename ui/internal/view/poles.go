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
		marker.Shape, marker.Label = figure.Pole, strconv.Itoa(m.Label)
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

// The scale of depths covers at least leastDepths, with room above and below the poles.
const leastDepths, roomAbove, roomBelow = 100, 3, 1.5

// depthAxis covers the labelled markers. It is logarithmic, so that a narrow pole and a very narrow one differ.
func (d *drawing) depthAxis(markers []figure.Marker) figure.Axis {
	low, high := d.scene.Range()
	a := figure.Axis{Label: d.ruler.Linear().Labelled("Im "), Fitted: true, Least: math.Inf(1), Most: math.Inf(-1)}
	nearest := math.Inf(1)
	for _, m := range markers {
		if m.Label != "" && figure.Finite(m.Y) {
			a.Least, a.Most, nearest = min(a.Least, m.Y), max(a.Most, m.Y), min(nearest, math.Abs(m.Y))
		}
	}
	if a.Least > a.Most {
		a.Least = -d.ruler.Linear().X(high-low) / 10
		a.Most = a.Least
	}
	if a.Most < 0 {
		a.Log, a.Min = true, roomBelow*a.Least
		a.Max = max(a.Most/roomAbove, a.Min/leastDepths)
		return a
	}
	// Some lie on or above the real axis, so the scale is linear close to it.
	a.Knee = figure.KneeFor(max(nearest, max(a.Most, -a.Least)/leastDepths, 1e-300))
	a.Min, a.Max = min(roomBelow*a.Least, -a.Knee), max(roomBelow*a.Most, a.Knee)
	return a
}

// poleMap is the window's poles, on the spectrum's own axis.
func (d *drawing) poleMap(more ...figure.Marker) *figure.Panel {
	p := d.spectrumPanel("poles", "Poles, "+d.ruler.Linear().Labelled("Im ")+": sharper ↑")
	p.Role, p.Height, p.Markers = figure.PoleMap, 0.65, slices.Concat(more, d.poleMarkers(d.ruler))
	p.Y = d.depthAxis(p.Markers)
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

const leftTheWindow = "The picked mode has left the window; - zooms out, and ] picks another."

// withoutMode is a panel's excuse for having no mode to show.
func (d *drawing) withoutMode() string {
	switch {
	case d.Picked.ID != 0:
		return ""
	case d.Solution.Outside(d.State.Mode):
		return leftTheWindow
	case d.Solution.Expansion.Crowded:
		return "The window holds too many modes to list."
	case d.Solution.Expansion.Basis != physics.Complete:
		return "There are no modes."
	}
	return "No mode lies in the window."
}

// withoutModes is the same for a panel that shows them all.
func (d *drawing) withoutModes() string {
	if len(d.Solution.Window) > 0 {
		return ""
	}
	return d.withoutMode()
}
