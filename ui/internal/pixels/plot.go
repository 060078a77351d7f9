package pixels

import (
	"image"
	"math"
	"slices"

	"golang.org/x/image/font"

	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
)

// plot draws one panel's data.
type plot struct {
	*canvas
	chart.Placed
	cell image.Point
	// pen is half a line's width. A line is a sixth of a cell high.
	pen float64
}

func drawPanel(panel chart.Placed, s Scenery) *image.Paletted {
	p := plot{newCanvas(s.inPixels(panel.Area), s.Look, s.Page), panel, s.Cell, float64(s.Cell.Y) / 12}
	if s.Look.Bold {
		p.pen *= 1.5
	}
	if size := p.Rect.Size(); p.Map != nil {
		p.fill(p.Rect, func(at image.Point) figure.Ink { return p.Map.InkAt(at, size) })
	}
	layers := p.Layered()
	for _, series := range layers {
		if series.Stroke.IsFilled() || series.Stroke == figure.Band {
			p.area(series)
		}
	}
	p.guides()
	for _, series := range layers {
		p.series(series)
	}
	p.markers()
	return p.Paletted
}

// at pulls far-off points in, since clipping them would lose every digit.
func (p plot) at(x, y float64) point {
	limit := func(fraction float64) float64 { return min(max(fraction, -10), 10) }
	return point{limit(p.X.Fraction(x)) * float64(p.Rect.Dx()), limit(1-p.Y.Fraction(y)) * float64(p.Rect.Dy())}
}

// guides draws the ticks, the zero line and the rules.
func (p plot) guides() {
	const hair = 0.5
	width, height, tick := float64(p.Rect.Dx()), float64(p.Rect.Dy()), float64(p.cell.X)/2
	for _, t := range p.XTicks {
		x := p.at(t.Value, p.Y.Min).x
		p.segment(point{x, height - tick}, point{x, height}, hair)
	}
	if y := p.at(p.X.Min, 0).y; p.Map == nil && !p.Y.Log && !p.Square {
		p.segment(point{0, y}, point{width, y}, hair)
	}
	p.ink(figure.Faint)
	for _, rule := range p.Rules {
		at := p.at(rule.At, rule.At)
		ends := []point{{at.x, 0}, {at.x, height}}
		if rule.Horizontal {
			ends = []point{{0, at.y}, {width, at.y}}
		}
		p.stroke(ends, p.pen/2, figure.Dashed)
		p.ink(rule.Ink)
	}
}

// points returns each unbroken stretch of a series.
func (p plot) points(s figure.Series) (runs [][]point) {
	for xs, ys := range s.Runs() {
		run := make([]point, len(xs))
		for i := range run {
			run[i] = p.at(xs[i], ys[i])
		}
		runs = append(runs, run)
	}
	return runs
}

// area fills each column from a series' base to its curve.
func (p plot) area(s figure.Series) {
	base := (1 - s.Base(p.Y)) * float64(p.Rect.Dy())
	for _, run := range p.points(s) {
		for i := 1; i < len(run); i++ {
			a, b := run[i-1], run[i]
			first, end := int(math.Ceil(min(a.x, b.x)-0.5)), int(math.Ceil(max(a.x, b.x)-0.5))
			for x := max(first, 0); x < min(end, p.Rect.Dx()); x++ {
				y := a.y + (b.y-a.y)*(float64(x)+0.5-a.x)/(b.x-a.x)
				if s.Stroke == figure.Band {
					y, base = 0, float64(p.Rect.Dy())
				}
				p.column(x, int(math.Round(min(y, base))), int(math.Round(max(y, base))))
			}
		}
	}
	p.ink(s.Ink | figure.Filled)
}

// series draws a line, or an area's edge, which shows where another area covers it or a peak is under a pixel wide.
func (p plot) series(s figure.Series) {
	const edge, thinLine, barWidth = 0.35, 0.65, 0.3
	pen := p.pen
	switch {
	case s.Stroke.IsFilled():
		pen *= edge
	case s.Heavy:
		pen /= thinLine
	case s.Ink == figure.Faint || s.Stroke != figure.Solid:
		pen *= thinLine
	}
	own := func(image.Point) figure.Ink { return s.Ink }
	for _, run := range p.points(s) {
		switch s.Stroke {
		case figure.Band:
		case figure.Strip:
			from, to := int(run[0].x), int(run[len(run)-1].x)
			p.fill(image.Rect(min(from, to), p.Rect.Dy()-p.cell.Y/4, max(from, to)+1, p.Rect.Dy()), own)
		case figure.Bars:
			half := barWidth / p.X.Span() * float64(p.Rect.Dx())
			p.fill(image.Rect(int(run[0].x-half), int(run[0].y), int(run[0].x+half)+1, p.Rect.Dy()), own)
		case figure.Points:
			for _, at := range run {
				p.segment(at, at, float64(p.cell.Y)/10*s.PointSize())
			}
		default:
			p.stroke(run, pen, s.Stroke)
		}
	}
	p.ink(s.Ink)
}

// stroke gathers a line in short pieces, so that a steep one covers few pixels, and dashes can be left out.
func (p plot) stroke(run []point, pen float64, style figure.Stroke) {
	dash, period := 1.0, 1.0
	switch cell := float64(p.cell.Y); style {
	case figure.Dashed:
		dash, period = 0.5*cell, 0.9*cell
	case figure.Dotted:
		dash, period = 0.1*cell, 0.4*cell
	}
	piece, travelled := float64(p.cell.Y)/10, 0.0
	if dash == period {
		piece = float64(p.cell.Y)
	}
	for i, last := 1, 0; i < len(run); i++ {
		a, b := run[last], run[i]
		length := math.Hypot(b.x-a.x, b.y-a.y)
		if length < 1 && i+1 < len(run) {
			continue
		}
		pieces := math.Ceil(length/piece + 1e-9)
		part := func(k float64) point { return point{a.x + (b.x-a.x)*k/pieces, a.y + (b.y-a.y)*k/pieces} }
		for k := 0.0; k < pieces; k++ {
			if math.Mod(travelled, period) < dash {
				p.segment(part(k), part(k+1), pen)
			}
			travelled += length / pieces
		}
		last = i
	}
}

func (p plot) markers() {
	face, height := lettering(p.cell), float64(p.Rect.Dy())
	var places []point
	for _, m := range p.Markers {
		at := p.at(m.X, m.Y)
		at.y = min(max(at.y, 0), height) // What is off the scale shows as half a mark on the edge.
		places = append(places, at)
		if figure.Finite(at.x + at.y) {
			if p.Map != nil && m.Shape != figure.Trail && m.Shape != figure.NoShape { // A patch sets it off.
				p.segment(at, at, float64(p.cell.Y)/2)
				p.ink(figure.Page)
			}
			p.mark(m.Shape, at)
			p.ink(m.Ink)
		}
	}
	var taken []image.Rectangle
	for i, m := range slices.Backward(p.Markers) {
		if at := places[i]; m.Label != "" && face != nil && at.x >= 0 && at.x <= float64(p.Rect.Dx()) &&
			figure.Finite(at.y) {
			taken = p.label(face, m, at, taken)
		}
	}
}

func (p plot) mark(shape figure.Shape, at point) {
	radius := float64(p.cell.Y) / 3
	switch shape {
	case figure.NoShape:
	case figure.PickedPole:
		p.ring(at, 1.5*radius, p.pen/1.5)
		p.segment(at, at, radius)
	case figure.Pole:
		p.segment(at, at, radius)
	case figure.OffPole, figure.GhostPole:
		p.ring(at, radius, p.pen/2)
	case figure.WeakPole, figure.Trail:
		p.segment(at, at, radius/2.5)
	default:
		for _, line := range shape.Outline() {
			var run []point
			for _, z := range line {
				run = append(run, point{at.x + radius*real(z), at.y - radius*imag(z)})
			}
			p.stroke(run, p.pen/1.5, figure.Solid)
		}
	}
}

// label writes a marker's words where they are clear of the others, since text beneath a picture is hidden.
func (p plot) label(face font.Face, m figure.Marker, at point, taken []image.Rectangle) []image.Rectangle {
	for _, words := range []string{m.Label, m.Short} {
		size, gap := image.Pt(font.MeasureString(face, words).Ceil(), p.cell.Y), p.cell.Y*2/3
		for _, offset := range []image.Point{{gap, -size.Y / 2}, {-gap - size.X, -size.Y / 2}, {-size.X / 2, gap},
			{-size.X / 2, -gap - size.Y}} {
			box := image.Rectangle{Max: size}.Add(offset).Add(image.Pt(int(at.x), int(at.y)))
			box = box.Add(image.Pt(0, max(-box.Min.Y, 0)+min(p.Rect.Max.Y-box.Max.Y, 0)))
			if words != "" && box.In(p.Rect) && !slices.ContainsFunc(taken, box.Overlaps) {
				if p.Map != nil {
					p.fill(box, func(image.Point) figure.Ink { return figure.Page })
				}
				p.write(face, box, words)
				p.ink(m.Ink)
				return append(taken, box)
			}
		}
	}
	return taken
}

func drawObject(o chart.Object, s Scenery) *image.Paletted {
	p := plot{canvas: newCanvas(s.inPixels(o.Area), s.Look, s.Page), cell: s.Cell}
	sketch := o.Sketch(float64(p.Rect.Dx()), float64(p.Rect.Dy()))
	p.fill(p.Rect, func(at image.Point) figure.Ink { return sketch.InkAt(float64(at.X)+0.5, float64(at.Y)+0.5) })
	var wave []point
	xs, ys := sketch.Wave()
	for i := range xs {
		wave = append(wave, point{xs[i], ys[i]})
	}
	p.stroke(wave, float64(s.Cell.Y)/12, figure.Solid)
	p.ink(figure.Warning)
	return p.Paletted
}
