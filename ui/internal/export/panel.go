package export

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"qcmt/ui/internal/figure"
)

// The room for a y axis, and for the last tick's label, is the same in every panel, so that they line up.
const (
	gutter   vg.Length = 62
	overhang vg.Length = 16
)

func drawPanel(c draw.Canvas, p *figure.Panel, withAxis bool) {
	head := c
	if p.Table == nil {
		head.Min.X += gutter
	}
	c.Max.Y -= heading(head, p)
	switch {
	case p.Empty != "":
		flow(draw.Crop(c, gutter, 0, 0, 0), 12, figure.Say(figure.Dim, p.Empty))
	case p.Table != nil:
		drawTable(c, p.Table)
	default:
		if p.Square && p.Map == nil {
			const axisHeight = 36
			own := *p
			own.X, own.Y = figure.Equal(p.X, p.Y, float64((c.Size().X-gutter-overhang)/(c.Size().Y-axisHeight)))
			p = &own
		}
		chart := plot.New()
		chart.BackgroundColor = nil
		setAxis(&chart.X, p.X, int(c.Size().X/55), withAxis)
		setAxis(&chart.Y, p.Y, min(int(c.Size().Y/30)+1, 7), true)
		chart.Add(plotter{p})
		c.Min.X += max(gutter-(chart.DataCanvas(c).Min.X-c.Min.X), 0)
		c.Max.X -= max(overhang-(c.Max.X-chart.DataCanvas(c).Max.X), 0)
		if size := chart.DataCanvas(c).Size(); p.Square {
			aspect := vg.Length(p.X.Span() / p.Y.Span())
			c = draw.Crop(c, 0, min(size.Y*aspect-size.X, 0), max(size.Y-size.X/aspect, 0), 0)
		}
		chart.Draw(c)
	}
}

// scale adapts a figure's axis to gonum's.
type scale struct {
	figure.Axis
	most     int
	labelled bool
}

func (s scale) Normalize(_, _, x float64) float64 { return s.Fraction(x) }

func (s scale) Ticks(_, _ float64) (ticks []plot.Tick) {
	for _, tick := range s.Axis.Ticks(s.most) {
		if !s.labelled {
			tick.Label = ""
		}
		ticks = append(ticks, plot.Tick{Value: tick.Value, Label: tick.Label})
	}
	return ticks
}

func setAxis(axis *plot.Axis, a figure.Axis, most int, labelled bool) {
	s := scale{a, most, labelled}
	axis.Min, axis.Max, axis.Scale, axis.Tick.Marker, axis.Padding = a.Min, a.Max, s, s, 0
	axis.Tick.Length, axis.Tick.Label.Font = 5, lettering(11, figure.Plain, false).Font
	axis.Label.TextStyle.Font = lettering(12, figure.Plain, false).Font
	if labelled {
		axis.Label.Text = spelled.Replace(a.Label)
	}
}

// heading writes the title and the legend above a panel, clear of the data, and returns their height.
func heading(c draw.Canvas, p *figure.Panel) vg.Length {
	const leading = 17
	at := vg.Point{X: c.Min.X, Y: c.Max.Y - leading}
	write := func(s string, style draw.TextStyle) {
		c.FillText(style, at, spelled.Replace(s))
		at.X += 1.15*style.Width(spelled.Replace(s)) + 8 // An SVG viewer's font may be wider.
	}
	write(p.Title, lettering(12, figure.Plain, true))
	style := lettering(12, figure.Plain, false)
	if p.Map != nil {
		const steps, step = 26, 2
		inks, low, high := p.Map.Key(steps)
		write(low, style)
		at.X -= 5
		for _, ink := range inks {
			swatch := vg.Rectangle{Min: at.Add(vg.Point{Y: 2}), Max: at.Add(vg.Point{X: step + 1, Y: 12})}
			fill(c, swatch, ink.Colour(false))
			at.X += step
		}
		at.X += 4
		write(high, style)
	}
	for _, m := range p.Legend {
		c.DrawGlyphNoClip(glyphOf(m), at.Add(vg.Point{X: 5, Y: 7}))
		at.X += 14
		write(m.Label, style)
	}
	for _, s := range p.Series {
		if s.Name == "" || s.Hidden {
			continue
		}
		plotted := len(s.Y) > 0 && s.Stroke != figure.Region
		if low, high := figure.Extent(s.Y); plotted && (p.Y.Fraction(low) > 1.01 || p.Y.Fraction(high) < -0.01) {
			s.Name += " (off scale)"
		} else if plotted && (p.Y.Fraction(high) > 1.01 || p.Y.Fraction(low) < -0.01) {
			s.Name += " (clipped)"
		}
		if at.X+24+style.Width(s.Name) > c.Max.X {
			at = vg.Point{X: c.Min.X, Y: at.Y - leading}
		}
		stroke(c, s, []vg.Point{at.Add(vg.Point{X: 2, Y: 7}), at.Add(vg.Point{X: 20, Y: 7})})
		at.X += 25
		write(s.Name, style)
	}
	return c.Max.Y - at.Y + 3
}

func drawTable(c draw.Canvas, t *figure.Table) {
	const size, leading = 11, 15
	rows, _ := t.Around(max(int(c.Size().Y/leading)-1, 1))
	x := c.Min.X
	for k, column := range t.Columns {
		var width vg.Length
		for _, row := range rows {
			width = max(width, lettering(size, row.Ink, true).Width(row.Cells[k]))
		}
		for i, row := range rows {
			style, at := lettering(size, row.Ink, row.Picked), vg.Point{X: x, Y: c.Max.Y - vg.Length(i+1)*leading}
			if !column.Left {
				style.XAlign, at.X = draw.XRight, x+width
			}
			c.FillText(style, at, row.Cells[k])
		}
		x += width + 14
	}
}
