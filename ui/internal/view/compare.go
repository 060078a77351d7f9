package view

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

func (d *drawing) compare() error {
	c, err := d.spectrum()
	if err != nil {
		return err
	}
	xs := d.ruler.xs(c.Omega)
	exact := d.curve("exact", figure.Exact, figure.Solid, xs, c.Exact)
	qcmt := d.curve("QCMT", figure.QCMT, figure.Band, xs, c.Total)
	first := d.curve("CMT₁", figure.CMT1, figure.Solid, xs, c.CMT1)
	second := d.curve("CMT₂", figure.CMT2, figure.Solid, xs, c.CMT2)
	const reach, least = 2.5, 0.01 // times the exact curve; of that
	low, high := figure.Extent(exact.Y)
	panel := func(id string, curve figure.Series, miss float64, beneath ...figure.Series) *figure.Panel {
		p := d.spectrumPanel(id, d.quantityName(), append(beneath, curve)...)
		if len(curve.Y) > 0 {
			p.Title += ", off by " + errorText(miss)
		}
		p.Y = d.scale(reach*max(-low, high, least), []figure.Series{exact, curve})
		return p
	}
	poles, own := d.poleMap(), panel("qcmt", qcmt, c.Errors.QCMT, exact)
	one, two := panel("cmt1", first, c.Errors.CMT1, qcmt, exact), panel("cmt2", second, c.Errors.CMT2, qcmt, exact)
	poles.Spare, own.Spare = 1, figure.Extra
	for _, p := range []*figure.Panel{poles, own, one, two} {
		d.row(p)
	}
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

// explainInversion says why CMT has peaks where the body has dips, or the reverse.
func (d *drawing) explainInversion(c *study.Curves) {
	const opposite = 0.6
	bare, usual := cmplx.Abs(d.scene.Element.Of(d.Solution.Expansion.Direct)), median(each(c.Exact, cmplx.Abs))
	if math.Abs(bare-usual) > opposite && len(d.Solution.Window) > 0 {
		d.note(fmt.Sprintf("CMT is upside down: off resonance it has the bare |S| = %.1f, not the body's %.1f.", bare,
			usual))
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
