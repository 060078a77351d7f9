package view

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"qcmt/internal/cx"
	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

var subscripts = strings.NewReplacer("0", "₀", "1", "₁", "2", "₂", "3", "₃", "4", "₄", "5", "₅", "6", "₆", "7", "₇",
	"8", "₈", "9", "₉")

// quantity is what is plotted of an element of S. Where a view has no
// efficiencies, a stack shows |S|², and a sphere, whose |S|² may be just 1, Re S.
func (d *drawing) quantity() display.Quantity {
	switch {
	case d.State.Quantity != display.Efficiency:
		return d.State.Quantity
	case d.scene.Geometry.HasMultipoles():
		return display.Real
	}
	return display.Power
}

func (d *drawing) measure(z complex128) float64 {
	switch d.quantity() {
	case display.Imaginary:
		return imag(z)
	case display.Power:
		return cx.Abs2(z)
	case display.Phase:
		return cmplx.Phase(z)
	default:
		return real(z)
	}
}

func (d *drawing) element() string { return subscripts.Replace(d.scene.Get("element")) }

func (d *drawing) quantityName() string {
	return fmt.Sprintf([...]string{"Re %s", "Im %s", "|%s|²", "arg %s"}[d.quantity()], d.element())
}

// wave says what the scene's element of S is.
func wave(s model.Scene) string {
	const ports = 2 // Beyond them, the channels are of the other polarization.
	name := "reflection"
	switch el := s.Element; {
	case s.Geometry.Words().Scattered != "":
		return s.Geometry.Words().Scattered
	case el.In%ports != el.Out%ports:
		name = "transmission"
	case el.In%ports == 1:
		name = "back reflection"
	}
	if s.Element.In/ports != s.Element.Out/ports {
		return "turned " + name
	}
	return name
}

// describeQuantity says in plain words what the curves are.
func (d *drawing) describeQuantity() {
	part := [...]string{"real part", "imaginary part", "share of power", "phase"}[d.quantity()]
	d.Plotted = Plotted{d.quantityName(), wave(d.scene), part}
}

// spectrum returns the curves across the window.
func (d *drawing) spectrum() (*study.Curves, error) {
	whole, err := d.Solution.Overview(d.ctx)
	if err != nil {
		return nil, err
	}
	asked := control.Split(d.scene)
	own := study.ChooseSplit(whole, asked)
	split := own
	if d.Steady && asked == display.Automatic {
		split = d.split
	}
	key := fmt.Sprint(d.State.Switches, split, d.wantsTextbook())
	c, err := d.curves.get(d.Solution, key, func() (*study.Curves, error) {
		return d.switched(whole, split), d.ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	d.split, d.Split, d.Held = c.Split, c.Split, d.Held || c.Split != own
	d.Data = func() *report.Table {
		return report.Spectrum(d.scene, &d.Solution.WithTextbook(context.Background(), *c, d.State.Switches).Curves)
	}
	d.measured(c.Errors)
	return c, nil
}

// wantsTextbook reports whether the frame shows CMT₃, or speaks of it.
func (d *drawing) wantsTextbook() bool {
	return d.State.View == display.Compare || d.State.Model == display.CMT3 || slices.Contains(d.State.Facts,
		"cmt3_error")
}

func (d *drawing) switched(whole *model.Curves, split display.Split) *study.Curves {
	c := d.Solution.Switched(d.ctx, whole, d.State.Switches, split)
	if d.wantsTextbook() {
		return d.Solution.WithTextbook(d.ctx, *c, d.State.Switches)
	}
	return c
}

// errorOf returns a model's error.
func errorOf(e model.Errors, which display.Model) float64 {
	return [...]float64{0, e.QCMT, e.CMT1, e.CMT2, e.CMT3}[which]
}

// measured reports each model's error. One that is 0 was not measured.
func (d *drawing) measured(e model.Errors) {
	d.Errors = nil
	for which := display.QCMT; which <= display.CMT3; which++ {
		if miss := errorOf(e, which); miss > 0 {
			d.Errors = append(d.Errors, figure.Span{Text: "  " + which.String() + " " + errorText(miss),
				Ink: modelInks[which]})
		}
	}
	if d.Errors != nil {
		d.Errors = append(figure.Say(figure.Dim, "error of complex S"), d.Errors...)
	}
}

func errorText(miss float64) string {
	if miss < 0.01 {
		return text.Number(miss, 1)
	}
	return text.Number(miss, 2)
}

// focusFrequency is the cursor's, or else the picked mode's, or else the middle of the window.
func (d *drawing) focusFrequency() float64 {
	if d.State.Cursor > 0 {
		return d.State.Cursor
	}
	if d.Picked.ID != 0 {
		return real(d.Picked.Omega)
	}
	low, high := d.scene.Range()
	return (low + high) / 2
}

// atFocus returns the curves at the focusFrequency, or nil if nothing shows them.
// It starts the readout with the exact and the QCMT value.
func (d *drawing) atFocus() (*study.Curves, error) {
	if d.State.Cursor == 0 && !d.State.Equation {
		return nil, nil
	}
	return d.readFocus()
}

func (d *drawing) readFocus() (*study.Curves, error) {
	whole, err := d.Solution.Curves(d.ctx, []float64{d.focusFrequency()})
	if err != nil {
		return nil, err
	}
	at := d.switched(whole, d.Split)
	d.readCurve("exact", figure.Exact, at.Exact)
	d.readCurve("QCMT", figure.QCMT, at.Total)
	return at, nil
}

var modelInks = []figure.Ink{figure.Exact, figure.QCMT, figure.CMT1, figure.CMT2, figure.CMT3}

// modelStyle returns a series with a model's name and look: the truth is a silhouette, and a model is a line.
func modelStyle(which display.Model) figure.Series {
	s := figure.Series{Name: which.String(), Ink: modelInks[which]}
	if which == display.Exact {
		s.Stroke, s.Main = figure.Silhouette, true
	}
	return s
}

// model is the one that a view shows beside the exact answer.
func (d *drawing) model() display.Model { return max(d.State.Model, display.QCMT) }

// overExact is the title of a panel that has a model's line over the silhouette.
func overExact(which display.Model, more ...string) figure.Line {
	return figure.Titled(append([]string{which.String(), " over ", display.Exact.String()}, more...)...)
}

// against returns a panel with a model's spectrum over the exact one, and its error in the plotted quantity.
func (d *drawing) against(id string, which display.Model, c *study.Curves) *figure.Panel {
	xs := d.ruler.xs(c.Omega)
	exact, own := d.curve(modelStyle(display.Exact), xs, c.Exact), d.curve(modelStyle(which), xs, c.Of(which))
	p := d.spectrumPanel(id, figure.Titled(exact.Name, " "+d.quantityName()), exact, own)
	if len(own.Y) > 0 {
		p.Title = overExact(which, ": "+d.quantityName()+" is off by "+small(d.miss(c.Of(which), c.Exact)))
	}
	p.Y = d.scale(exact, own)
	d.describeQuantity()
	return p
}

// miss is the largest error in the plotted quantity. Where S all but vanishes it has no phase to miss.
func (d *drawing) miss(values, exact []complex128) (worst float64) {
	const vanishing = 1e-3
	for i, z := range values {
		switch {
		case d.quantity() != display.Phase:
			worst = max(worst, math.Abs(d.measure(z)-d.measure(exact[i])))
		case cx.Abs(exact[i]) > vanishing:
			worst = max(worst, math.Abs(cmplx.Phase(z*cmplx.Conj(exact[i]))))
		}
	}
	return worst
}

// curve gives a series the plotted quantity of some values. A phase is broken where it wraps.
func (d *drawing) curve(s figure.Series, xs []float64, values []complex128) figure.Series {
	s.X, s.Y = xs[:len(values)], each(values, d.measure)
	if d.State.Quantity != display.Phase {
		return s
	}
	phases := s.Y
	s.X, s.Y = nil, nil
	for i, phase := range phases {
		if i > 0 && math.Abs(phase-phases[i-1]) > 1.5*math.Pi {
			s.X, s.Y = append(s.X, xs[i]), append(s.Y, math.NaN())
		}
		s.X, s.Y = append(s.X, xs[i]), append(s.Y, phase)
	}
	return s
}

// spectrumPanel returns a panel on the frequency axis, with the cursor.
func (d *drawing) spectrumPanel(id string, title figure.Line, series ...figure.Series) *figure.Panel {
	p := &figure.Panel{ID: id, Title: title, Role: figure.Spectrum, X: d.ruler.axis(d.scene)}
	for _, s := range series {
		if len(s.Y) > 0 {
			p.Series = append(p.Series, s)
		}
	}
	if d.State.Cursor > 0 {
		p.Rules = []figure.Rule{{At: d.ruler.X(d.State.Cursor), Ink: figure.Accent}}
	}
	for _, a := range d.Solution.Anomalies() {
		if rule := (figure.Rule{At: d.ruler.X(a.Omega), Ink: figure.Faint}); id != "map" && !slices.Contains(p.Rules,
			rule) {
			p.Rules = slices.Insert(p.Rules, 0, rule) // Up a sweep's map they move, and show by themselves.
		}
	}
	return p
}

// scale fits an axis to some series, whole.
func (d *drawing) scale(series ...figure.Series) figure.Axis {
	switch d.quantity() {
	case display.Phase:
		return figure.Axis{Label: d.quantityName() + " (rad)", Min: -math.Pi, Max: math.Pi}
	case display.Power:
		return fitted(d.quantityName(), series...)
	}
	low, high := extent(series...)
	return figure.Fit(d.quantityName(), low, high)
}

func extent(series ...figure.Series) (low, high float64) {
	var lists [][]float64
	for _, s := range series {
		lists = append(lists, s.Y)
	}
	return figure.Extent(lists...)
}

// fitted returns an axis that covers the series and zero.
func fitted(label string, series ...figure.Series) figure.Axis {
	low, high := extent(series...)
	return figure.Fit(label, min(low, 0), max(high, 0))
}

// read adds a value to the cursor's readout.
func (d *drawing) read(name string, ink figure.Ink, value float64) {
	if d.State.Cursor == 0 {
		return
	}
	if d.Readout == nil {
		d.Readout = figure.Line{{Text: d.ruler.Format(d.State.Cursor, Digits(d.scene)) + "  ", Ink: figure.Accent,
			Strong: true}}
	}
	d.Readout = append(d.Readout, figure.Span{Text: name + " " + brief(value) + "  ", Ink: ink})
}

// readCurve reads out a curve that was evaluated at the cursor alone.
func (d *drawing) readCurve(name string, ink figure.Ink, values []complex128) {
	if len(values) > 0 {
		d.read(name, ink, d.measure(values[0]))
	}
}
