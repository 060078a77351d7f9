package chart

import (
	"image"
	"math"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

var shapes = [...]rune{
	figure.Pole: '●', figure.PickedPole: '◉', figure.OffPole: '○', figure.WeakPole: '•',
	figure.GhostPole: '◌', figure.Trail: '∙', figure.Gathering: '✱', figure.Continuum: '≀', figure.ModelPole: '✕',
	figure.Zero: '◇', figure.PickedZero: '◈', figure.ModelZero: '◆',
}

func glyphOf(m figure.Marker) rune {
	if m.Shape != figure.Arrowhead {
		return shapes[m.Shape]
	}
	arrows := []rune("→↗↑↖←↙↓↘")
	return arrows[(int(math.Round(m.Angle/(2*math.Pi)*float64(len(arrows))))+len(arrows))%len(arrows)]
}

// arrow returns the glyph that points to a value beyond the y axis, or 0.
func (p *painter) arrow(y float64) rune {
	switch fraction := p.Y.Fraction(y); {
	case fraction > 1+overshoot:
		return '▲'
	case fraction < -overshoot:
		return '▼'
	}
	return 0
}

// offScale marks the middle of each stretch in which a curve leaves the panel.
func (p *painter) offScale() {
	for _, s := range p.Series {
		if low, high := figure.Extent(s.Y); !isLine(s) && s.Stroke != figure.Band || s.Hidden ||
			s.Ink == figure.Faint ||
			p.arrow(low) == 0 && p.arrow(high) == 0 {
			continue
		}
		for start, end := 0, 0; start < len(s.X); start = end {
			glyph := p.arrow(s.Y[start])
			for end < len(s.X) && p.arrow(s.Y[end]) == glyph {
				end++
			}
			if middle := (start + end) / 2; glyph != 0 && onScale(p.X.Fraction(s.X[middle])) {
				p.Put(p.column(s.X[middle]), p.Row(s.Y[middle]), glyph, screen.In(s.Ink))
			}
		}
	}
}

// markers draws the glyphs, later ones on top, and then the labels that find room.
func (p *painter) markers() {
	taken := map[image.Point]bool{}
	cells := make([]image.Point, len(p.Markers))
	shown := func(m figure.Marker) bool { return onScale(p.X.Fraction(m.X)) && figure.Finite(m.Y) }
	for i, m := range p.Markers {
		if !shown(m) {
			continue
		}
		cells[i] = image.Pt(p.column(m.X), p.Row(m.Y))
		glyph := glyphOf(m)
		if arrow := p.arrow(m.Y); arrow != 0 && glyph != 0 {
			glyph = arrow
			if m.Shape == figure.Trail {
				continue
			}
		}
		if glyph != 0 {
			style := screen.Style{Ink: m.Ink, Strong: m.Label != "" || p.Map != nil}
			style.Reverse = p.isChip(m) && !p.NoColour
			if !style.Reverse && p.Map == nil {
				style.Fill = p.StyleAt(cells[i].X, cells[i].Y).Fill
			}
			if isPicked(m) && glyph == shapes[m.Shape] {
				p.pointAt(m)
			}
			p.Put(cells[i].X, cells[i].Y, glyph, style)
			taken[cells[i]] = taken[cells[i]] || m.Label != "" || m.Shape == figure.Gathering
		}
		if m.Mode != 0 || m.Zero != 0 {
			*p.spots = append(*p.spots, Spot{Area: image.Rect(-1, 0, 2, 1).Add(cells[i]), Mode: m.Mode, Zero: m.Zero})
		}
	}
	for i := len(p.Markers) - 1; i >= 0; i-- {
		if m := p.Markers[i]; shown(m) && m.Label != "" && !p.label(m, cells[i], taken) && m.Short != "" {
			m.Label = m.Short
			p.label(m, cells[i], taken)
		}
	}
}

// isChip reports whether a marker and its label are drawn as a block of colour, which the back row can see.
// On a map they would be lost among its colours.
func (p *painter) isChip(m figure.Marker) bool {
	return p.Map == nil && (m.Label != "" && m.Shape == figure.Pole || isPicked(m) || m.Shape >= figure.ModelPole)
}

func isPicked(m figure.Marker) bool {
	return m.Shape == figure.PickedPole || m.Shape == figure.PickedZero
}

// pointAt shows the half of its row in which the picked pole lies, beside it and on the y axis.
func (p *painter) pointAt(m figure.Marker) {
	if p.Glyphs > screen.Braille || p.Narrow || p.Map != nil {
		return
	}
	fine := step(1-p.Y.Fraction(m.Y), 2*p.Area.Dy())
	y, glyph := p.Row(m.Y), []rune("▀▄")[fine%2]
	for _, x := range []int{p.Area.Min.X - 1, p.column(m.X) - 1} {
		p.Put(x, y, glyph, screen.In(m.Ink))
	}
}

func (p *painter) label(m figure.Marker, at image.Point, taken map[image.Point]bool) (written bool) {
	width := p.Look.Width(m.Label)
	offsets := []image.Point{{1, 0}, {-width, 0}, {-width / 2, 1}, {-width / 2, -1}}
	if m.Shape == figure.NoShape { // It names a peak or a dip, which it should not cover.
		offsets = append([]image.Point{{-width / 2, -int(math.Copysign(1, m.Y))}}, offsets...)
	}
	for _, offset := range offsets {
		area := image.Rect(0, 0, width, 1).Add(at.Add(offset))
		free := area.In(p.Area)
		for x := area.Min.X; x < area.Max.X; x++ {
			free = free && !taken[image.Pt(x, area.Min.Y)]
		}
		if free {
			p.Write(area.Min.X, area.Min.Y, area.Max.X, m.Label,
				screen.Style{Ink: m.Ink, Strong: true, Reverse: p.isChip(m)})
			for x := area.Min.X - 1; x <= area.Max.X; x++ {
				taken[image.Pt(x, area.Min.Y)] = true
			}
			return true
		}
	}
	return false
}
