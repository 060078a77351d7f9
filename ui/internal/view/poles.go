package view

import (
	"cmp"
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

// poleMarkers returns the window modes, the picked one on top, the materials' poles and the continuum.
func (d *drawing) poleMarkers(ruler Ruler) []figure.Marker {
	var below, above, top []figure.Marker
	at := ruler.markAt
	for _, m := range d.Solution.Window {
		marker := at(m.Omega, figure.WeakPole, Ink(m))
		marker.Mode = int(m.ID)
		if m.Bound() {
			marker.Shape, marker.Ink = figure.Bound, figure.Plain
			if m.ID == d.Picked.ID {
				marker.Ink, marker.Label = figure.Accent, strconv.Itoa(m.Label)
			}
			above = append(above, marker)
			continue
		}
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
		} else if m.ID == d.Picked.ID && !d.zeroIsPicked() {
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
	for m := range d.Solution.Expansion.All {
		if real(m.Omega) > 0 && m.Continuum() {
			markers = slices.Insert(markers, 0, at(m.Omega, figure.Continuum, figure.Dim))
		}
	}
	return append(markers, top...)
}

func (d *drawing) zeroIsPicked() bool {
	_, picked := d.Zeros.Find(d.State.Zero)
	return picked
}

const (
	// The scale of depths covers at least a ratio of leastDepths, with room above and below the poles.
	leastDepths, roomAbove, roomBelow = 5, 1.3, 1.15
	// widestKnee is the ratio of the greatest depth to that at which a scale across the real axis turns linear.
	widestKnee = 100
	// evenDepths is the ratio of depths up to which a scale that crosses the real axis is linear.
	evenDepths = 4
)

// depths is the range of Im ω that a map must cover, and the least size of a pole's.
type depths struct {
	least, most, nearest float64
	zeros, bound         bool // some are among them
}

// depthsOf takes the labelled markers, the zeros and the models' poles.
func (d *drawing) depthsOf(markers []figure.Marker) depths {
	r := depths{least: math.Inf(1), most: math.Inf(-1), nearest: math.Inf(1)}
	for _, m := range markers {
		if m.Shape == figure.Bound {
			r.bound = true
			continue
		}
		if (m.Label != "" || m.Shape >= figure.ModelPole) && figure.Finite(m.Y) {
			r.least, r.most, r.zeros = min(r.least, m.Y), max(r.most, m.Y), r.zeros || m.Shape >= figure.Zero
		}
		if m.Label != "" && figure.Finite(m.Y) {
			r.nearest = min(r.nearest, math.Abs(m.Y))
		}
	}
	if math.IsInf(r.nearest, 0) {
		low, high := d.scene.Range()
		r.nearest = d.ruler.Linear().X(high-low) / 10
		r.least, r.most = min(r.least, -r.nearest), max(r.most, -r.nearest)
	}
	return r
}

func (r depths) deepest() float64 { return max(r.most, -r.least) }

// knee is where a scale that crosses the real axis turns logarithmic, or 0 if it need not.
// It is the decade above a share of the nearest pole's depth.
func (r depths) knee(share float64) float64 {
	if r.deepest() <= evenDepths*r.nearest {
		return 0
	}
	return figure.KneeFor(max(share*r.nearest, r.deepest()/widestKnee, 1e-300))
}

// depthAxis is logarithmic where it can be, so that a narrow pole and a very narrow one differ.
func (d *drawing) depthAxis(markers []figure.Marker) figure.Axis {
	r := d.depthsOf(markers)
	a := figure.Axis{Label: d.ruler.Linear().Labelled("Im "), Fitted: true, Least: r.least, Most: r.most}
	if r.most < 0 && !r.zeros {
		a.Log, a.Min, a.Max = true, roomBelow*r.least, r.most/roomAbove
		if r.bound { // They lie along the top.
			a.Max /= leastDepths
		}
		// Most of what is lacking goes above, since a pole can rise much farther than it can sink.
		lacking := max(leastDepths*a.Max/a.Min, 1)
		a.Min, a.Max = a.Min*math.Pow(lacking, 0.3), a.Max/math.Pow(lacking, 0.7)
		return a
	}
	const room, kneeShare = 1.1, 0.15
	a.Knee, a.Zeroed = r.knee(kneeShare), true
	margin := cmp.Or(a.Knee, r.deepest()/4)
	a.Min, a.Max = min(room*r.least, -margin), max(room*r.most, margin)
	return a
}

var trueRoots = []figure.Marker{{Shape: figure.Pole, Label: "pole"}, {Shape: figure.Zero, Label: "zero"}}

// poleMap is the window's poles and zeros, on the spectrum's own axis.
func (d *drawing) poleMap(more ...figure.Marker) *figure.Panel {
	p := d.spectrumPanel("poles", figure.Titled("Poles: the higher, the sharper"))
	p.Aside = d.ruler.Linear().Labelled("Im ")
	p.Role, p.Height, p.Markers = figure.PoleMap, 0.6, slices.Concat(more, d.poleMarkers(d.ruler))
	if d.Zeros != nil {
		zeros, picked := d.zeroMarkers()
		p.Markers = slices.Concat(more, zeros, d.poleMarkers(d.ruler), picked)
		p.Title, p.Aside, p.Height, p.Legend = figure.Titled(p.Aside), "", 1.2, slices.Clone(trueRoots)
	}
	for _, a := range d.Solution.Anomalies() {
		p.Markers = append(p.Markers, figure.Marker{X: d.ruler.X(a.Omega), Shape: figure.Anomaly})
	}
	setDepths(p, d.depthAxis(p.Markers))
	if d.Solution.Expansion.Level > 0 { // Its stand-ins for far poles would only crowd the edges.
		p.Markers = slices.DeleteFunc(p.Markers, func(m figure.Marker) bool {
			return m.Shape == figure.Continuum && (m.Y < p.Y.Min || m.Y > p.Y.Max)
		})
	}
	explainRare(p)
	if len(d.Solution.Window) == 0 && p.Legend == nil && len(more) == 0 {
		p.Empty = d.withoutMode()
	}
	return p
}

var rareShapes = []figure.Marker{
	{Shape: figure.Bound, Label: "bound"}, {Shape: figure.Anomaly, Label: "anomaly"},
	{Shape: figure.Continuum, Ink: figure.Dim, Label: "continuum"}, {Shape: figure.Gathering, Label: "pole of ε"},
}

// explainRare adds the unusual shapes on a map to its legend.
func explainRare(p *figure.Panel) {
	for _, rare := range rareShapes {
		shown := func(m figure.Marker) bool { return m.Shape == rare.Shape && m.X >= p.X.Min && m.X <= p.X.Max }
		if slices.ContainsFunc(p.Markers, shown) {
			p.Legend = append(p.Legend, rare)
		}
	}
}

// setDepths gives a map its y axis, with the real axis ruled if it shows. If it does not, what lies on it is drawn
// along the top.
func setDepths(p *figure.Panel, y figure.Axis) {
	p.Y, p.Rules = y, slices.DeleteFunc(p.Rules, func(r figure.Rule) bool { return r.Horizontal })
	for i, m := range p.Markers {
		if m.Shape == figure.Bound || m.Shape == figure.Anomaly {
			p.Markers[i].Y = min(y.Max, 0)
		}
	}
	if y.Max > 0 {
		p.Rules = append(p.Rules, figure.Rule{Horizontal: true, Ink: figure.Dim})
	}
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
