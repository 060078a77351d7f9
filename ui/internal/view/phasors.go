package view

import (
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// crowded is the share of the panel's height within which two labels would cover each other.
const crowded = 0.2

func (d *drawing) phasors() error {
	c, err := d.spectrum()
	if err != nil {
		return err
	}
	at, err := d.readFocus()
	if err != nil {
		return err
	}
	which := d.model()
	p := &figure.Panel{ID: "phasors", Square: true, Height: 3}
	p.Title = figure.Titled(which.String() + " at " + d.ruler.Format(at.Omega[0], Digits(d.scene)))
	spectrum := d.against("total", which, c)
	spectrum.Rules, spectrum.Spare = []figure.Rule{{At: d.ruler.X(at.Omega[0]), Ink: figure.Accent}}, 1
	d.row(p)
	d.row(spectrum)
	if c.Of(which) == nil {
		p.Empty = d.withoutSum()
		return nil
	}
	named := d.namedModes()
	p.X, p.Y = d.phasorAxes(c.Exact, d.Solution.Phasors(which, c, named))
	disc := circle("|S| ≤ 1", figure.Exact, 0, 1) // A passive body's S lies on it.
	disc.Stroke = figure.Area
	p.Series = []figure.Series{disc}
	if which != display.QCMT {
		d.readCurve(which.String(), modelInks[which], at.Of(which))
	}
	p.Markers = []figure.Marker{pointAt(0, figure.WeakPole, figure.Plain, "0")}
	if cmplx.Abs(at.Exact[0]) < crowded*p.Y.Span() {
		p.Markers[0].Label = ""
	}
	d.addArrows(p, which, d.Solution.Phasors(which, at, named))
	p.Markers = append(p.Markers, pointAt(at.Exact[0], figure.OffPole, figure.Plain, "exact"))
	d.hint(", and . move the cursor, and the arrows swing; V changes the model.")
	if which == display.QCMT {
		d.splitEquation(at)
	} else {
		d.modelEquations(at)
	}
	return nil
}

// namedModes lists those that have an arrow of their own. The picked one is last, so that it ends on S.
func (d *drawing) namedModes() []study.Mode {
	modes := slices.DeleteFunc(d.prominentModes(), func(m study.Mode) bool { return !d.State.Switches.On(m.ID) })
	if i := slices.IndexFunc(modes, func(m study.Mode) bool { return m.ID == d.Picked.ID }); i >= 0 {
		modes = append(slices.Delete(modes, i, i+1), d.Picked)
	}
	return modes
}

// phasorAxes covers the arrows at every frequency, so that they hold still as the cursor moves.
func (d *drawing) phasorAxes(exact []complex128, terms []study.Phasor) (x, y figure.Axis) {
	const room = 0.05
	joints, reached := make([]complex128, len(exact)), append([]complex128{0}, exact...)
	for _, term := range terms {
		cmplxs.Add(joints, term.Values)
		reached = append(reached, joints...)
	}
	trace := locus("", figure.Plain, reached)
	left, right := figure.Extent(trace.X)
	bottom, top := figure.Extent(trace.Y)
	margin := room * max(right-left, top-bottom)
	return figure.Fit("Re "+d.element(), left-margin, right+margin).Tight(),
		figure.Fit("Im "+d.element(), bottom-margin, top+margin).Tight()
}

func (d *drawing) addArrows(p *figure.Panel, which display.Model, terms []study.Phasor) {
	const shortest = 0.07 // of the panel's height, for an arrow that has a head and a label
	var tail complex128
	for i, term := range terms {
		name, ink, step := "others", figure.Resonant, term.Values[0]
		switch m := term.Mode; {
		case m.ID != 0:
			name, ink = strconv.Itoa(m.Label), Ink(m)
			if m.ID == d.Picked.ID {
				p.Series = slices.Insert(p.Series, 0, swing(m, tail, step, d.focusFrequency()))
			}
		case i == 0 && which == display.QCMT:
			name, ink = splitWords[d.Split].background, figure.Background
		case i == 0:
			name, ink = "direct", figure.Background
		case which == display.CMT2:
			name = "modes"
		}
		s := arrow(ink, tail, tail+step, shortest*p.Y.Span())
		s.Mode, tail = int(term.Mode.ID), tail+step
		if cmplx.Abs(step) > shortest*p.Y.Span() {
			head := pointAt(tail-step/2, figure.NoShape, ink, name)
			head.Mode = s.Mode
			if s.Mode == 0 { // A word would cover the arrows.
				s.Name = name
			} else {
				p.Markers = append(p.Markers, head)
			}
		}
		p.Series = append(p.Series, s)
	}
}

// swing is the circle on which a mode's arrow ends. Res/(ω − ω_m) has the diameter Res/iγ.
func swing(m study.Mode, tail, step complex128, omega float64) figure.Series {
	radius := step * (complex(omega, 0) - m.Omega) / complex(0, -2*imag(m.Omega))
	return circle("", Ink(m)|figure.Filled, tail+radius, cmplx.Abs(radius))
}

// arrow is a shaft, and then two barbs.
func arrow(ink figure.Ink, tail, tip complex128, longestBarb float64) figure.Series {
	const spread = 0.5 // radians
	length, back := min(longestBarb, cmplx.Abs(tip-tail)/3), cmplx.Phase(tail-tip)
	s := locus("", ink, []complex128{
		tail, tip, tip + cmplx.Rect(length, back+spread), tip, tip + cmplx.Rect(length, back-spread),
	})
	s.Heavy = true
	return s
}

func circle(name string, ink figure.Ink, centre complex128, radius float64) figure.Series {
	const points = 97
	var rim []complex128
	for _, angle := range sample.Span(points, 0, 2*math.Pi) {
		rim = append(rim, centre+cmplx.Rect(radius, angle))
	}
	return locus(name, ink, rim)
}

func locus(name string, ink figure.Ink, values []complex128) figure.Series {
	return figure.Series{
		Name: name, Ink: ink,
		X: each(values, func(z complex128) float64 { return real(z) }),
		Y: each(values, func(z complex128) float64 { return imag(z) }),
	}
}

func pointAt(z complex128, shape figure.Shape, ink figure.Ink, label string) figure.Marker {
	return figure.Marker{X: real(z), Y: imag(z), Shape: shape, Ink: ink, Label: label}
}
