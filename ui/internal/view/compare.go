package view

import (
	"math"
	"slices"

	"qcmt/internal/text"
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
	poles := d.poleMap()
	poles.Spare = figure.Extra
	d.row(poles)
	var panels []*figure.Panel
	all := []figure.Series{exact}
	for _, m := range []struct {
		id, name string
		ink      figure.Ink
		values   []complex128
		miss     float64
	}{
		{"qcmt", "QCMT", figure.QCMT, c.Total, c.Errors.QCMT},
		{"cmt1", "CMT₁", figure.CMT1, c.CMT1, c.Errors.CMT1},
		{"cmt2", "CMT₂", figure.CMT2, c.CMT2, c.Errors.CMT2},
	} {
		curve := d.curve(m.name, m.ink, figure.Dashed, xs, m.values)
		if m.id == "qcmt" || d.mostlyAgree(m.values, c.Exact) {
			curve.Stroke = figure.Marks // A line would hide the exact one.
		}
		p := d.spectrumPanel(m.id, d.quantityName(), exact, curve)
		if m.values != nil {
			p.Title += ", S off by " + errorText(m.miss)
		}
		panels, all = append(panels, p), append(all, curve)
		d.row(p)
	}
	low, high := figure.Extent(exact.Y)
	scale := d.scale(12*max(-low, high, 0.01), all)
	for i, p := range panels {
		p.Y, p.Spare = scale, i/2
	}
	if c.CMT1 != nil {
		d.markGain(panels[1], c, xs)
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

// mostlyAgree reports whether two curves would be drawn on top of each other.
func (d *drawing) mostlyAgree(a, b []complex128) bool {
	apart := 0
	for i := range a {
		if math.Abs(d.measure(a[i])-d.measure(b[i])) > 0.15 {
			apart++
		}
	}
	return apart < len(a)/10
}

// markGain rules the top of a panel where CMT₁ gives out more power than came in.
func (d *drawing) markGain(p *figure.Panel, c *study.Curves, xs []float64) {
	out := d.Solution.PowerOut(d.ctx, c.Omega, d.State.Switches)
	const noticeable = 1.005
	if most := slices.Max(out); most > noticeable {
		p.Series = append(p.Series, figure.Series{
			Name: "out > in, ×" + text.Number(most, 3), Ink: figure.Warning, X: xs,
			Y: each(out, func(power float64) float64 {
				if power > noticeable {
					return p.Y.At(0.99)
				}
				return math.NaN()
			}),
		})
	}
}
