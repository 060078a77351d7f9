package view

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/display"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

func (d *drawing) compare() error {
	c, err := d.spectrum()
	if err != nil {
		return err
	}
	xs := d.ruler.xs(c.Omega)
	exact, qcmt := d.modelCurve(display.Exact, xs, c.Exact), d.modelCurve(display.QCMT, xs, c.Total)
	panel := func(which display.Model, miss float64, beneath ...figure.Series) *figure.Panel {
		own := d.modelCurve(which, xs, c.Of(which))
		p := d.spectrumPanel(display.ModelNames[which], d.quantityName(), append(beneath, own)...)
		if len(own.Y) > 0 {
			p.Title += ", off by " + errorText(miss)
		}
		p.Y = d.scaleBeside(exact, own)
		if chosen := d.State.Model; which != chosen && (chosen != display.Exact || which == display.QCMT) {
			p.Spare = figure.Extra
		}
		return p
	}
	one := panel(display.CMT1, c.Errors.CMT1, qcmt, exact)
	d.row(d.comparedMap())
	d.row(panel(display.QCMT, c.Errors.QCMT, exact))
	d.row(one)
	d.row(panel(display.CMT2, c.Errors.CMT2, qcmt, exact))
	if c.CMT1 != nil {
		d.markGain(one, c, xs)
		d.explainInversion(c)
	}

	at, err := d.atFocus()
	if at == nil {
		return err
	}
	d.readCurve("CMT₁", figure.CMT1, at.CMT1)
	d.readCurve("CMT₂", figure.CMT2, at.CMT2)
	d.modelEquations(at)
	return nil
}

// comparedMap has the conventional models' roots beside the true ones.
func (d *drawing) comparedMap() *figure.Panel {
	var markers, legend []figure.Marker
	if d.State.Model != display.QCMT { // Its own are the true ones.
		markers, legend = d.modelMarkers(d.State.Model)
	}
	p := d.poleMap(markers...)
	p.Title, p.Legend, p.Spare = p.Y.Label, append(p.Legend, legend...), 1
	if d.Zeros == nil {
		p.Legend = slices.Insert(p.Legend, 0, trueRoots[0])
	}
	return p
}

// explainInversion says why CMT has peaks where the body has dips, or the reverse.
func (d *drawing) explainInversion(c *study.Curves) {
	const opposite = 0.6
	bare, usual := cmplx.Abs(d.scene.Element.Of(d.Solution.Expansion.Direct)), median(each(c.Exact, cmplx.Abs))
	if math.Abs(bare-usual) > opposite && len(d.Solution.Window) > 0 {
		d.note(fmt.Sprintf("CMT is upside down: off resonance its |S| is the bare %.1f, not %.1f.", bare, usual))
	}
}

// markGain shades a panel where CMT₁ gives out more power than came in.
func (d *drawing) markGain(p *figure.Panel, c *study.Curves, xs []float64) {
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
	p.Series = append(p.Series, figure.Series{Name: "out > in", Ink: figure.CMT1, Stroke: figure.Region, X: xs,
		Y: gain})
}
