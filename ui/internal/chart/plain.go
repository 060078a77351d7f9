package chart

import (
	"image"
	"math"
	"slices"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// Without colour there are no areas. Every curve is a whole line, told apart by its weight or by a label beside it,
// and the exact one is dots.

// asLine returns a series as it is drawn without colour. A sum is heavier than its terms.
func (p *painter) asLine(s figure.Series) figure.Series {
	switch {
	case s.Stroke == figure.Area && p.Square, s.Ink&figure.Filled != 0:
		s.Stroke = figure.Dotted
	case s.Stroke == figure.Area:
		s.Stroke = figure.Solid
	case s.Stroke == figure.Solid && p.Has(figure.Area):
		s.Heavy = true
	}
	return s
}

// plainSample returns the glyph that stands for a series in a heading, or 0 if it has a label in the plot.
func (p *painter) plainSample(s figure.Series) rune {
	switch line := p.asLine(s); {
	case s.Stroke == figure.Silhouette:
		return '•'
	case s.Stroke == figure.Area && !p.Square:
		return 0
	case line.Stroke == figure.Dotted:
		return '·'
	case line.Heavy:
		return '━'
	case line.Stroke == figure.Dashed:
		return '╌'
	}
	return '─'
}

func (p *painter) labelledLines(layers []figure.Series) {
	var lines, truths []figure.Series
	for _, s := range layers {
		switch {
		case s.Stroke == figure.Silhouette:
			truths = append(truths, s)
			p.dotted(s)
		case s.Stroke == figure.Band:
			p.faces(s)
		case s.Stroke == figure.Area && s.Name == "" && !p.Square: // A nameless term would only be clutter.
		case s.Stroke == figure.Area || s.Stroke.IsLine():
			lines = append(lines, s)
		}
	}
	labelled := slices.Clone(lines)
	for i, s := range lines {
		lines[i] = p.asLine(s)
	}
	switch {
	case p.Glyphs == screen.Braille:
		p.mosaic(braille, lines)
	case p.Glyphs <= screen.Pixels && slices.ContainsFunc(lines, func(s figure.Series) bool {
		return p.Square ||
			!isGraph(s)
	}):
		p.mosaic(quadrants, lines)
	default:
		for _, s := range lines {
			p.coarse(s)
		}
	}
	for _, s := range truths {
		p.beads(s)
	}
	if !p.Square {
		p.nameLines(labelled)
	}
}

// faces rules both ends of each band.
func (p *painter) faces(s figure.Series) {
	for xs := range s.Runs() {
		for y := p.Area.Min.Y; y < p.Area.Max.Y; y++ {
			p.Put(p.column(xs[0]), y, '┊', screen.In(figure.Faint))
			p.Put(p.column(xs[len(xs)-1]), y, '┊', screen.In(figure.Faint))
		}
	}
}

// beads draws a dot every few columns, and at the tip of every sharp feature. They show on a line that agrees.
func (p *painter) beads(s figure.Series) {
	e, spacing, last := p.envelope(s), 4+p.Area.Dx()/80, -9
	for x := range e.top {
		row, sharp := e.tip(x)
		sharp = sharp && e.bottom[x]-e.top[x] > 1
		if !sharp {
			row = (e.top[x] + e.bottom[x]) / 2
		}
		if e.top[x] >= 0 && (sharp || x%spacing == 1 && x > last+1 && e.bottom[x]-e.top[x] <= 1) {
			p.Put(p.Area.Min.X+x, p.Area.Min.Y+row, '•', screen.Style{Strong: true})
			last = x
		}
	}
}

// nameLines labels each line that looks like another, where it is farthest from the rest.
func (p *painter) nameLines(lines []figure.Series) {
	spans := make([][]span, len(lines))
	for i, s := range lines {
		spans[i] = p.spans(s, p.Area.Dx())
	}
	for i, s := range lines {
		var alike [][]span
		for k, other := range lines {
			if k != i && (p.plainSample(other) == p.plainSample(s) || p.Glyphs == screen.Braille) {
				alike = append(alike, spans[k])
			}
		}
		if s.Name != "" && (alike != nil || s.Stroke == figure.Area) {
			p.name(s.Name, spans[i], alike)
		}
	}
}

// name writes a line's name in empty cells beside it if there are any nearby, and else on the line.
func (p *painter) name(name string, own []span, others [][]span) {
	base := figure.Series{Stroke: figure.Area}.Base(p.Y)
	outermost := func(s span) float64 {
		if s.high-base > base-s.low {
			return s.high
		}
		return s.low
	}
	var best image.Point
	bestScore, width := math.Inf(-1), p.Look.Width(name)
	for x, s := range own {
		if s.empty() || !onScale(outermost(s)) {
			continue
		}
		y := outermost(s)
		apart := math.Abs(y - base)
		for _, other := range others {
			if !other[x].empty() {
				apart = min(apart, math.Abs(y-outermost(other[x])))
			}
		}
		at := p.Area.Min.Add(image.Pt(x, step(1-y, p.Area.Dy())))
		for i, offset := range []image.Point{{1, 0}, {-width, 0}, {0, -1}, {0, 1}, {0, 0}} {
			const covering = 0.5 // what it costs to cover a line, as a share of the panel's height
			label, score := image.Rect(0, 0, width, 1).Add(at.Add(offset)), apart-1e-3*float64(i)
			if !p.blank(label) {
				score -= covering
			}
			if label.In(p.Area) && score > bestScore && (offset == image.Point{} || p.blank(label)) {
				best, bestScore = label.Min, score
			}
		}
	}
	if figure.Finite(bestScore) {
		p.Write(best.X, best.Y, p.Area.Max.X, name, screen.Style{Strong: true})
	}
}

func (p *painter) blank(cells image.Rectangle) bool {
	for x := cells.Min.X; x < cells.Max.X; x++ {
		if p.Glyph(x, cells.Min.Y) != ' ' {
			return false
		}
	}
	return true
}
