package export

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"qcmt/ui/internal/figure"
)

// plotter draws a panel's contents inside gonum's axes.
type plotter struct {
	*figure.Panel
	Weight
}

// at pulls far-off points in, since clipping them would lose every digit.
func (p plotter) at(c draw.Canvas, x, y float64) vg.Point {
	return vg.Point{X: c.X(p.X.Fraction(x)), Y: c.Y(min(max(p.Y.Fraction(y), -1e3), 1e3))}
}

// points returns each unbroken stretch of a series.
func (p plotter) points(c draw.Canvas, s figure.Series) (runs [][]vg.Point) {
	for xs, ys := range s.Runs() {
		run := make([]vg.Point, len(xs))
		for i := range run {
			run[i] = p.at(c, xs[i], ys[i])
		}
		runs = append(runs, run)
	}
	return runs
}

func (p plotter) Plot(c draw.Canvas, _ *plot.Plot) {
	frame, layers := draw.Crop(c, -1, 1, -1, 1), p.Layered()
	if p.Map != nil {
		drawMap(c, p.Map, p.Map.Pixels())
	}
	for _, s := range layers {
		p.area(c, s)
	}
	for _, rule := range p.Rules {
		ends := []vg.Point{p.at(c, rule.At, p.Y.Min), p.at(c, rule.At, p.Y.Max)}
		if rule.Horizontal {
			ends = []vg.Point{p.at(c, p.X.Min, rule.At), p.at(c, p.X.Max, rule.At)}
		}
		style := draw.LineStyle{Color: rule.Ink.Colour(p.Map != nil), Width: 0.8 * p.lines, Dashes: []vg.Length{3, 3}}
		c.StrokeLines(style, frame.ClipLinesXY(ends)...)
	}
	for _, s := range layers {
		if s.Stroke.IsLine() || s.Stroke.IsFilled() {
			c.StrokeLines(p.lineStyle(s), frame.ClipLinesXY(p.points(c, s)...)...)
		}
	}
	var taken []vg.Rectangle
	for _, m := range p.Markers {
		if point := p.at(c, m.X, m.Y); point.X >= frame.Min.X && point.X <= frame.Max.X && figure.Finite(m.Y) {
			taken = p.mark(frame, m, point, taken)
		}
	}
}

// area fills whatever of a series is no line.
func (p plotter) area(c draw.Canvas, s figure.Series) {
	const barWidth = 0.35
	for _, run := range p.points(c, s) {
		first, last, ink := run[0], run[len(run)-1], s.Ink
		switch {
		case s.Stroke.IsFilled():
			base := c.Y(s.Base(p.Y))
			run, ink = append(run, vg.Point{X: last.X, Y: base}, vg.Point{X: first.X, Y: base}), ink|figure.Filled
		case s.Stroke == figure.Band:
			run, ink = corners(first.X, last.X, c.Min.Y, c.Max.Y), ink|figure.Filled
		case s.Stroke == figure.Strip:
			run = corners(first.X, last.X, c.Min.Y, c.Min.Y+p.lineStyle(s).Width)
		case s.Stroke == figure.Bars:
			half := c.Size().X * vg.Length(barWidth/p.X.Span())
			run = corners(first.X-half, first.X+half, c.Min.Y, first.Y)
		case s.Stroke == figure.Points:
			for _, at := range run {
				if c.Contains(at) {
					p.dot(c, s, at)
				}
			}
			continue
		default:
			return
		}
		c.FillPolygon(ink.Colour(false), c.ClipPolygonXY(run))
	}
}

// dot marks one of a series of Points. An octagon looks round at this size, and is less to write than arcs are.
func (w Weight) dot(c draw.Canvas, s figure.Series, at vg.Point) {
	const radius, sides = 1.4, 8
	var outline []vg.Point
	for k := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / sides)
		outline = append(outline,
			at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius*vg.Length(s.PointSize())*w.lines)))
	}
	c.FillPolygon(s.Ink.Colour(false), outline)
}

func corners(left, right, bottom, top vg.Length) []vg.Point {
	return []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}}
}

// lineStyle is a line's, or that of an area's edge, which shows where another area covers it.
func (w Weight) lineStyle(s figure.Series) draw.LineStyle {
	const line, heavy, edge, strip = 1.8, 2.8, 0.6, 3
	style := draw.LineStyle{Color: s.Ink.Colour(false), Width: line * w.lines}
	switch {
	case s.Stroke.IsFilled():
		style.Width = edge * w.lines
	case s.Stroke == figure.Strip:
		style.Width = strip * w.letters
	case s.Stroke == figure.Dashed:
		style.Dashes = []vg.Length{6 * w.lines, 3 * w.lines}
	case s.Stroke == figure.Dotted:
		style.Dashes = []vg.Length{1.6 * w.lines, 2.4 * w.lines}
	case s.Heavy:
		style.Width = heavy * w.lines
	}
	return style
}

var glyphs = map[figure.Shape]draw.GlyphStyle{
	figure.Pole: {Radius: 4, Shape: draw.CircleGlyph{}}, figure.PickedPole: {Radius: 5, Shape: draw.CircleGlyph{}},
	figure.OffPole: {Radius: 4, Shape: draw.RingGlyph{}}, figure.WeakPole: {Radius: 2, Shape: draw.CircleGlyph{}},
	figure.GhostPole: {Radius: 3, Shape: draw.RingGlyph{}}, figure.Trail: {Radius: 1, Shape: draw.CircleGlyph{}},
}

// outline is the glyph of a shape that is not round.
type outline figure.Shape

func (o outline) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	for _, line := range figure.Shape(o).Outline() {
		var run []vg.Point
		for _, z := range line {
			run = append(run, at.Add(vg.Point{X: vg.Length(real(z)), Y: vg.Length(imag(z))}.Scale(style.Radius)))
		}
		c.StrokeLines(draw.LineStyle{Color: style.Color, Width: 0.35 * style.Radius}, run)
	}
}

func (w Weight) glyphOf(m figure.Marker) draw.GlyphStyle {
	glyph, round := glyphs[m.Shape]
	if !round {
		glyph = draw.GlyphStyle{Radius: 4, Shape: outline(m.Shape)}
	}
	glyph.Color, glyph.Radius = m.Ink.Colour(false), glyph.Radius*w.letters
	return glyph
}

// mark draws a marker, and its label if that is clear of the others. One that is off scale is a triangle at the edge.
func (p plotter) mark(c draw.Canvas, m figure.Marker, point vg.Point, taken []vg.Rectangle) []vg.Rectangle {
	glyph, onMap, gap := p.glyphOf(m), p.Map != nil, 7*p.letters
	if edge := min(max(point.Y, c.Min.Y), c.Max.Y); edge != point.Y {
		point.Y, glyph.Shape = edge, draw.TriangleGlyph{}
	}
	if m.Shape != figure.NoShape {
		if onMap && m.Shape != figure.Trail { // A patch of the page sets it off.
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: color.White, Radius: gap, Shape: draw.CircleGlyph{}}, point)
		}
		c.DrawGlyphNoClip(glyph, point)
	}
	style := lettering(12*p.letters, m.Ink, true)
	size := vg.Point{X: style.Width(m.Label), Y: 13 * p.letters}
	if m.Shape == figure.NoShape { // It names a peak or a dip, which it should not cover.
		point.Y += vg.Length(math.Copysign(8, m.Y))
	}
	corner := vg.Point{X: point.X + gap, Y: min(max(point.Y-gap, c.Min.Y), c.Max.Y-size.Y)}
	if corner.X+size.X > c.Max.X {
		corner.X = point.X - gap - size.X
	}
	for _, drop := range []vg.Length{0, size.Y} {
		box := vg.Rectangle{Min: corner.Sub(vg.Point{Y: drop}), Max: corner.Add(size).Sub(vg.Point{Y: drop})}
		meets := func(r vg.Rectangle) bool {
			return r.Min.X < box.Max.X && box.Min.X < r.Max.X && r.Min.Y < box.Max.Y && box.Min.Y < r.Max.Y
		}
		if m.Label != "" && !slices.ContainsFunc(taken, meets) {
			if onMap {
				fill(c, box, color.White)
			}
			c.FillText(style, box.Min, m.Label)
			return append(taken, box)
		}
	}
	return taken
}

func fill(c draw.Canvas, box vg.Rectangle, colour color.Color) {
	c.SetColor(colour)
	c.Fill(box.Path())
}

func drawMap(c draw.Canvas, m figure.Map, size image.Point) {
	colours := map[figure.Ink]color.Color{figure.Plain: color.Transparent}
	picture := image.NewNRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		for x := range size.X {
			ink := m.InkAt(image.Pt(x, y), size)
			if colours[ink] == nil {
				colours[ink] = color.NRGBAModel.Convert(ink.Colour(false))
			}
			picture.Set(x, y, colours[ink])
		}
	}
	c.DrawImage(c.Rectangle, picture)
}
