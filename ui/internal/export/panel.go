package export

import (
	"image"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"qcmt/ui/internal/figure"
)

// The room for a y axis, and for the last tick's label, is the same in every panel, so that they line up.
func (w Weight) gutter() vg.Length   { return 62 * w.letters }
func (w Weight) overhang() vg.Length { return 16 * w.letters }

func (w Weight) axisHeight() vg.Length { return 33 * w.letters }

func (w Weight) panel(c draw.Canvas, p *figure.Panel, withAxis bool) {
	head := c
	if p.Table == nil {
		head.Min.X += w.gutter()
	}
	c.Max.Y -= w.heading(head, p)
	switch _, isWave := p.Map.(*figure.Wave); {
	case isWave:
		c = draw.Crop(c, w.gutter(), -w.overhang(), 6, 0)
		const perPoint = 1.3
		drawMap(c, p.Map, image.Pt(int(perPoint*c.Size().X), max(int(perPoint*c.Size().Y), 1)))
	case p.Empty != "":
		flow(draw.Crop(c, w.gutter(), 0, 0, 0), 12*w.letters, figure.Say(figure.Dim, p.Empty))
	case p.Table != nil:
		w.table(c, p.Table)
	default:
		w.plot(c, p, withAxis)
	}
}

func (w Weight) plot(c draw.Canvas, p *figure.Panel, withAxis bool) {
	if p.Square && p.Map == nil {
		own, room := *p, c.Size().Sub(vg.Point{X: w.gutter() + w.overhang(), Y: w.axisHeight()})
		own.X, own.Y = figure.Equal(p.X, p.Y, float64(room.X/room.Y))
		p = &own
	}
	chart := plot.New()
	chart.BackgroundColor = nil
	w.setAxis(&chart.X, p.X, int(c.Size().X/(55*w.letters)), withAxis)
	w.setAxis(&chart.Y, p.Y, min(int(c.Size().Y/(30*w.letters))+1, 7), true)
	chart.Add(plotter{p, w})
	c.Min.X += max(w.gutter()-(chart.DataCanvas(c).Min.X-c.Min.X), 0)
	c.Max.X -= max(w.overhang()-(c.Max.X-chart.DataCanvas(c).Max.X), 0)
	if size := chart.DataCanvas(c).Size(); p.Square {
		aspect := vg.Length(p.X.Span() / p.Y.Span())
		c = draw.Crop(c, 0, min(size.Y*aspect-size.X, 0), max(size.Y-size.X/aspect, 0), 0)
	}
	chart.Draw(c)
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

func (w Weight) setAxis(axis *plot.Axis, a figure.Axis, most int, labelled bool) {
	s := scale{a, most, labelled}
	axis.Min, axis.Max, axis.Scale, axis.Tick.Marker, axis.Padding = a.Min, a.Max, s, s, 0
	axis.Tick.Length, axis.Tick.Label.Font = 5, lettering(11*w.letters, figure.Plain, false).Font
	axis.Label.TextStyle.Font = lettering(12*w.letters, figure.Plain, false).Font
	axis.Width, axis.Tick.Width = w.lines/2, w.lines/2
	if labelled {
		axis.Label.Text = spelled.Replace(a.Label)
	}
}

// heading writes the title and the legend above a panel, clear of the data, and returns their height.
func (w Weight) heading(c draw.Canvas, p *figure.Panel) vg.Length {
	leading, size := 17*w.letters, 12*w.letters
	at, middle := vg.Point{X: c.Min.X, Y: c.Max.Y - leading}, 7*w.letters
	write := func(span figure.Span) {
		style, words := lettering(size, span.Ink, span.Strong), spelled.Replace(span.Text)
		c.FillText(style, at, words)
		at.X += style.Width(words)
	}
	apart := func() { at.X += min(0.12*(at.X-c.Min.X), 3*size) } // An SVG viewer's font may be wider.
	for _, e := range p.Heading() {
		s := e.Series
		if e.Keyed && s.Hidden {
			continue
		}
		if s != nil && isClipped(*s, p.Y) {
			e.Text += " (clipped)"
		}
		if at.X+lettering(size, e.Ink, true).Width(e.Text)+3*size > c.Max.X {
			at = vg.Point{X: c.Min.X, Y: at.Y - leading}
		}
		if e.Keyed {
			apart()
			w.sample(c, *s, at.Add(vg.Point{X: size / 2, Y: middle}))
			at.X += 2.5 * size
		}
		write(e.Span)
	}
	if p.Map != nil {
		const steps = 26
		inks, low, high := p.Map.Key(steps)
		write(figure.Span{Text: "   " + low})
		apart()
		for _, ink := range inks {
			corner := at.Add(vg.Point{Y: 2})
			fill(c, vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: size / 4, Y: size - 2})}, ink.Colour(false))
			at.X += size / 6
		}
		write(figure.Span{Text: " " + high})
	}
	for _, m := range p.Legend {
		apart()
		c.DrawGlyphNoClip(w.glyphOf(m), at.Add(vg.Point{X: size, Y: middle}))
		at.X += 1.7 * size
		write(figure.Span{Text: m.Label, Ink: m.Ink})
	}
	return c.Max.Y - at.Y + 3
}

// isClipped reports whether a curve leaves an axis, as it may one that is held still.
func isClipped(s figure.Series, y figure.Axis) bool {
	const overshoot = 0.02
	low, high := figure.Extent(s.Y)
	return len(s.Y) > 0 && s.Stroke != figure.Strip && (y.Fraction(high) > 1+overshoot || y.Fraction(low) < -overshoot)
}

// sample draws a short piece of a series, from a point.
func (w Weight) sample(c draw.Canvas, s figure.Series, from vg.Point) {
	if s.Stroke == figure.Points {
		w.dot(c, s, from.Add(vg.Point{X: 10 * w.letters}))
		return
	}
	style := w.lineStyle(s)
	if s.Stroke.IsFilled() {
		style.Color, style.Width = (s.Ink | figure.Filled).Colour(false), 9*w.letters
	}
	c.StrokeLines(style, []vg.Point{from, from.Add(vg.Point{X: 20 * w.letters})})
}

func (w Weight) table(c draw.Canvas, t *figure.Table) {
	size, leading := 11*w.letters, 15*w.letters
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
