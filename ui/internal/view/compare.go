package view

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/display"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

func (d *drawing) compare() error {
	c, err := d.spectrum()
	if err != nil {
		return err
	}
	if d.onRequest("poles") || d.Zeros != nil {
		d.row(d.comparedMap(c))
	}
	var panels []*figure.Panel
	var curves []figure.Series
	for which := display.QCMT; which <= display.CMT3; which++ {
		id := display.ModelNames[which]
		if !d.compares(which) && !d.onRequest(id) {
			continue
		}
		p := d.against(id, which, c)
		if which == display.QCMT && d.Zeros != nil && d.State.Model == display.Exact { // Its roots are the true ones.
			p.Spare = 2
		}
		if which == display.CMT3 && d.State.Model == display.Exact {
			p.Spare = figure.Extra
		}
		panels, curves = append(panels, p), append(curves, p.Series...)
		d.explain(which, p, c)
	}
	for _, p := range panels {
		p.Y = d.scale(curves...)
		d.row(p)
	}

	if path := d.scene.Geometry.Words().DirectPath; path != "" {
		d.note("CMT₁ and CMT₂ take " + path + " as their direct path.")
	}
	at, err := d.atFocus()
	if at == nil {
		return err
	}
	for which := display.CMT1; which <= display.CMT3; which++ {
		d.readCurve(which.String(), modelInks[which], at.Of(which))
	}
	d.modelEquations(at)
	return nil
}

// compares reports whether a model has a panel without being asked for.
func (d *drawing) compares(which display.Model) bool {
	return d.State.Model == which || d.State.Panels == nil && d.State.Model == display.Exact
}

// explain says what a model's panel does not show by itself.
func (d *drawing) explain(which display.Model, p *figure.Panel, c *study.Curves) {
	const wrong, hiddenShare = 0.1, 0.1
	values := c.Of(which)
	if values == nil {
		return
	}
	switch which {
	case display.CMT1:
		d.markGain(p, c)
		d.explainInversion(c)
	case display.CMT3:
		p.Aside = "fitted to QCMT"
		if d.State.Model == which {
			d.note("CMT₃'s direct path is fitted to QCMT: it describes, where QCMT predicts.")
		}
	}
	if miss := cmplxs.Distance(values, c.Exact, math.Inf(1)); d.quantity() == display.Power && miss > wrong &&
		d.miss(values, c.Exact) < hiddenShare*miss {
		d.note(which.String() + " has the right |S|² but the wrong phase: complex S is off by " + errorText(miss) + ".")
	}
}

// comparedMap has the conventional models' roots beside the true ones.
func (d *drawing) comparedMap(c *study.Curves) *figure.Panel {
	var markers, legend []figure.Marker
	if d.State.Model != display.QCMT { // Its own are the true ones.
		markers, legend = d.modelMarkers(d.State.Model, c)
	}
	p := d.poleMap(markers...)
	p.Title, p.Legend, p.Spare = figure.Titled(p.Y.Label), append(p.Legend, legend...), 1
	if d.Zeros == nil {
		p.Legend = slices.Insert(p.Legend, 0, trueRoots[0])
	}
	return p
}

// explainInversion says why CMT₁ has peaks where the body has dips, or the reverse: off resonance it is the bare
// background, as if there were no body.
func (d *drawing) explainInversion(c *study.Curves) {
	const opposite = 0.6
	el, middle := d.scene.Element, complex(c.Omega[len(c.Omega)/2], 0)
	bare, usual := cmplx.Abs(d.Solution.Expansion.CMT(nil).First(el, middle)), median(each(c.Exact, cmplx.Abs))
	if math.Abs(bare-usual) < opposite || d.scene.Geometry.Words().DirectPath != "" || len(d.Solution.Window) == 0 {
		return
	}
	mistake := "it takes a mirror for empty space."
	if reflected := (el.In+el.Out)%2 == 0; reflected != (usual > bare) {
		mistake = "its direct path reflects too much."
	}
	d.Figure.Notes = append(d.Figure.Notes, figure.Line{{Text: "CMT₁ is upside down: " + mistake, Ink: figure.Dim},
		{Text: " V: the textbook's CMT₃", Ink: figure.Accent}})
}

// markGain marks where CMT₁ gives out more power than came in.
func (d *drawing) markGain(p *figure.Panel, c *study.Curves) {
	const noticeable = 1.005
	out := d.Solution.PowerOut(d.ctx, c.Omega, d.State.Switches)
	if slices.Max(out) <= noticeable {
		return
	}
	gain := each(out, func(power float64) float64 {
		if power > noticeable {
			return 0
		}
		return math.NaN()
	})
	p.Series = append(p.Series, figure.Series{Name: "out > in", Ink: figure.Warning, Stroke: figure.Strip,
		X: d.ruler.xs(c.Omega), Y: gain})
}
