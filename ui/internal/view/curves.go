package view

import (
	"fmt"
	"math"
	"math/cmplx"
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
	case d.efficiencyStyle().allOrders:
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
	c, err := d.curves.get(d.Solution, fmt.Sprint(d.State.Switches, split), func() (*study.Curves, error) {
		return d.Solution.Switched(d.ctx, whole, d.State.Switches, split), d.ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	d.split, d.Split, d.Held = c.Split, c.Split, d.Held || c.Split != own
	d.Data = func() *report.Table { return report.Spectrum(d.scene, &c.Curves) }
	d.measured(c.Errors, c.Total != nil, c.CMT1 != nil)
	return c, nil
}

func (d *drawing) measured(e model.Errors, qcmt, conventional bool) {
	if !qcmt && !conventional {
		return
	}
	d.Errors = figure.Line{{Text: "error", Ink: figure.Dim}}
	if qcmt {
		d.Errors = append(d.Errors, figure.Span{Text: "  QCMT " + errorText(e.QCMT), Ink: figure.QCMT})
	}
	if conventional {
		d.Errors = append(d.Errors, figure.Span{Text: "  CMT₁ " + errorText(e.CMT1), Ink: figure.CMT1},
			figure.Span{Text: "  CMT₂ " + errorText(e.CMT2), Ink: figure.CMT2})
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
	at := d.Solution.Switched(d.ctx, whole, d.State.Switches, d.Split)
	d.readCurve("exact", figure.Exact, at.Exact)
	d.readCurve("QCMT", figure.QCMT, at.Total)
	return at, nil
}

// ModelTitles holds the models' names as they are shown.
var ModelTitles = []string{"exact", "QCMT", "CMT₁", "CMT₂"}

var modelInks = []figure.Ink{figure.Exact, figure.QCMT, figure.CMT1, figure.CMT2}

// modelCurve is curve in a model's own name and style.
func (d *drawing) modelCurve(which display.Model, xs []float64, values []complex128) figure.Series {
	stroke := figure.Solid
	if which == display.QCMT {
		stroke = figure.Band
	}
	return d.curve(ModelTitles[which], modelInks[which], stroke, xs, values)
}

// against returns a model's spectrum with the exact one.
func (d *drawing) against(which display.Model, c *study.Curves) *figure.Panel {
	xs := d.ruler.xs(c.Omega)
	exact, own := d.modelCurve(display.Exact, xs, c.Exact), d.modelCurve(max(which, display.QCMT), xs, c.Of(which))
	p := d.spectrumPanel("total", d.quantityName(), exact, own)
	p.Y = d.scaleBeside(exact, own)
	return p
}

// scaleBeside covers the exact curve, and a model's as far as it is of the same size.
func (d *drawing) scaleBeside(exact, own figure.Series) figure.Axis {
	const reach, least = 2.5, 0.01 // times the exact curve; of that
	low, high := figure.Extent(exact.Y)
	return d.scale(reach*max(-low, high, least), []figure.Series{exact, own})
}

// curve returns the plotted quantity of some values. A phase is broken where it wraps.
func (d *drawing) curve(
	name string, ink figure.Ink, stroke figure.Stroke, xs []float64, values []complex128,
) figure.Series {
	s := figure.Series{Name: name, Ink: ink, Stroke: stroke, X: xs[:len(values)], Y: each(values, d.measure),
		Main: name == "exact"}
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
func (d *drawing) spectrumPanel(id, title string, series ...figure.Series) *figure.Panel {
	p := &figure.Panel{ID: id, Title: title, Role: figure.Spectrum, X: d.ruler.axis(d.scene)}
	for _, s := range series {
		if len(s.Y) > 0 {
			p.Series = append(p.Series, s)
		}
	}
	if d.State.Cursor > 0 {
		p.Rules = []figure.Rule{{At: d.ruler.X(d.State.Cursor), Ink: figure.Accent}}
	}
	return p
}

// scale fits an axis to the series that must show, as far as a reach. One that may
// show is covered only if it is of the same size: a background may be huge, and cancel.
func (d *drawing) scale(reach float64, must []figure.Series, may ...figure.Series) figure.Axis {
	if d.quantity() == display.Phase {
		return figure.Axis{Label: d.quantityName() + " (rad)", Min: -math.Pi, Max: math.Pi}
	}
	var lists [][]float64
	for _, s := range must {
		lists = append(lists, s.Y)
	}
	low, high := figure.Extent(lists...)
	low, high = min(max(low, -reach), reach), min(max(high, -reach), reach)
	const sameSize = 2
	size := max(-low, high)
	for _, s := range may {
		if a, b := figure.Extent(s.Y); len(s.Y) > 0 && (max(-a, b) <= sameSize*size || size == 0) {
			low, high = min(low, a), max(high, b)
		}
	}
	if d.quantity() == display.Power {
		low = 0
	}
	return figure.Fit(d.quantityName(), low, high)
}

// fitted returns an axis that covers the series and zero.
func fitted(label string, series ...figure.Series) figure.Axis {
	low, high := 0.0, 0.0
	for _, s := range series {
		a, b := figure.Extent(s.Y)
		low, high = min(low, a), max(high, b)
	}
	return figure.Fit(label, low, high)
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
