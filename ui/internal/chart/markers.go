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
	figure.Zero: '◇', figure.PickedZero: '◈', figure.ModelZero: '◆', figure.Bound: '□', figure.Anomaly: '┼',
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
func (p *painter) offScale(layers []figure.Series) {
	for _, s := range layers {
		if !s.Stroke.IsLine() && !s.Stroke.IsFilled() || s.Ink == figure.Faint || p.Square {
			continue
		}
		if low, high := figure.Extent(s.Y); p.arrow(low) == 0 && p.arrow(high) == 0 {
			continue
		}
		for start, end := 0, 0; start < len(s.X); start = end {
			glyph := p.arrow(s.Y[start])
			for end < len(s.X) && p.arrow(s.Y[end]) == glyph {
				end++
			}
			if middle := (start + end) / 2; glyph != 0 && onScale(p.X.Fraction(s.X[middle])) {
				p.over(p.column(s.X[middle]), p.Row(s.Y[middle]), glyph, screen.In(s.Ink))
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
		cells[i] = p.cellOf(m)
		glyph := shapes[m.Shape]
		if arrow := p.arrow(m.Y); arrow != 0 && glyph != 0 {
			glyph = arrow
			if m.Shape == figure.Trail || m.Shape == figure.Continuum {
				continue
			}
		}
		if glyph != 0 {
			p.over(cells[i].X, cells[i].Y, glyph, screen.Style{Ink: m.Ink, Strong: m.Label != "" || p.Map != nil})
			taken[cells[i]] = taken[cells[i]] || m.Label != "" || m.Shape == figure.Gathering ||
				m.Shape == figure.ModelPole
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

// cellOf is where a marker goes. A model's pole that a true one would hide steps aside, towards its own side of it.
func (p *painter) cellOf(m figure.Marker) image.Point {
	cell := image.Pt(p.column(m.X), p.Row(m.Y))
	if m.Shape != figure.ModelPole {
		return cell
	}
	for _, other := range p.Markers {
		if other.Mode != 0 && cell == image.Pt(p.column(other.X), p.Row(other.Y)) {
			side := int(math.Copysign(1, p.X.Fraction(m.X)-p.X.Fraction(other.X)))
			cell.X = min(max(cell.X+side, p.Area.Min.X), p.Area.Max.X-1)
			break
		}
	}
	return cell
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
				screen.Style{Ink: m.Ink, Strong: true, Fill: p.fills.behind(area.Min.Sub(p.Area.Min), 0)})
			for x := area.Min.X - 1; x <= area.Max.X; x++ {
				taken[image.Pt(x, area.Min.Y)] = true
			}
			return true
		}
	}
	return false
}
