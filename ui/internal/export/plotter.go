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
type plotter struct{ *figure.Panel }

func (p plotter) Plot(c draw.Canvas, _ *plot.Plot) {
	// Far-off points are pulled in, since clipping them would lose every digit.
	at := func(x, y float64) vg.Point {
		return vg.Point{X: c.X(p.X.Fraction(x)), Y: c.Y(min(max(p.Y.Fraction(y), -1e3), 1e3))}
	}
	frame := draw.Crop(c, -1, 1, -1, 1)
	if p.Map != nil {
		drawMap(c, p.Map)
	}
	for _, rule := range p.Rules {
		ends := []vg.Point{at(rule.At, p.Y.Min), at(rule.At, p.Y.Max)}
		if rule.Horizontal {
			ends = []vg.Point{at(p.X.Min, rule.At), at(p.X.Max, rule.At)}
		}
		style := draw.LineStyle{Color: rule.Ink.Colour(p.Map != nil), Width: 0.8, Dashes: []vg.Length{3, 3}}
		c.StrokeLines(style, frame.ClipLinesXY(ends)...)
	}
	for _, s := range figure.Layered(p.Series) {
		var run []vg.Point
		for i := 0; i <= len(s.X) && !s.Hidden; i++ {
			switch {
			case s.Stroke == figure.Region && (i == len(s.X) || !figure.Finite(s.Y[i])):
				if run != nil {
					box := c.Rectangle
					box.Min.X, box.Max.X = run[0].X, run[len(run)-1].X
					fill(c, box, (s.Ink | figure.Shaded).Colour(false))
				}
				run = nil
			case i == len(s.X) || !figure.Finite(s.X[i]+s.Y[i]):
				stroke(c, s, frame.ClipLinesXY(run)...)
				run = nil
			case s.Stroke == figure.Bars:
				bar := []vg.Point{at(s.X[i]-0.35, 0), at(s.X[i]+0.35, 0), at(s.X[i]+0.35, s.Y[i]),
					at(s.X[i]-0.35, s.Y[i])}
				c.FillPolygon(s.Ink.Colour(false), c.ClipPolygonXY(bar))
			default:
				run = append(run, at(s.X[i], s.Y[i]))
			}
		}
	}
	var taken []vg.Rectangle
	for _, m := range p.Markers {
		if point := at(m.X, m.Y); point.X >= frame.Min.X && point.X <= frame.Max.X && figure.Finite(m.Y) {
			taken = mark(frame, m, point, p.Map != nil, taken)
		}
	}
}

func stroke(c draw.Canvas, s figure.Series, runs ...[]vg.Point) {
	const line, band, region = 1.6, 6, 10
	dashes := map[figure.Stroke][]vg.Length{figure.Dashed: {6, 3}, figure.Dotted: {1.6, 2.4}}[s.Stroke]
	style := draw.LineStyle{Color: s.Ink.Colour(false), Width: line, Dashes: dashes}
	if s.Heavy {
		style.Width *= 1.6
	}
	switch s.Stroke {
	case figure.Band:
		style.Color, style.Width = (s.Ink | figure.Banded).Colour(false), band
	case figure.Region: // This is its sample in a legend.
		style.Color, style.Width = (s.Ink | figure.Shaded).Colour(false), region
	}
	c.StrokeLines(style, runs...)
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
		c.StrokeLines(draw.LineStyle{Color: style.Color, Width: 1.4}, run)
	}
}

func glyphOf(m figure.Marker) draw.GlyphStyle {
	glyph, round := glyphs[m.Shape]
	if !round {
		glyph = draw.GlyphStyle{Radius: 4, Shape: outline(m.Shape)}
	}
	glyph.Color = m.Ink.Colour(false)
	return glyph
}

// mark draws a marker, and its label if that is clear of the others. One that is off scale is a triangle at the edge.
func mark(c draw.Canvas, m figure.Marker, point vg.Point, onMap bool, taken []vg.Rectangle) []vg.Rectangle {
	glyph := glyphOf(m)
	if edge := min(max(point.Y, c.Min.Y), c.Max.Y); edge != point.Y {
		point.Y, glyph.Shape = edge, draw.TriangleGlyph{}
	}
	if m.Shape != figure.NoShape {
		if onMap && m.Shape != figure.Trail { // A patch of the page sets it off.
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: color.White, Radius: 7, Shape: draw.CircleGlyph{}}, point)
		}
		c.DrawGlyphNoClip(glyph, point)
	}
	style := lettering(12, m.Ink, true)
	size := vg.Point{X: style.Width(m.Label), Y: 13}
	if m.Shape == figure.NoShape { // It names a peak or a dip, which it should not cover.
		point.Y += vg.Length(math.Copysign(8, m.Y))
	}
	corner := vg.Point{X: point.X + 7, Y: min(max(point.Y-7, c.Min.Y), c.Max.Y-size.Y)}
	if corner.X+size.X > c.Max.X {
		corner.X = point.X - 7 - size.X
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

func drawMap(c draw.Canvas, m figure.Map) {
	size, colours := m.Pixels(), map[figure.Ink]color.Color{figure.Plain: color.Transparent}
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
