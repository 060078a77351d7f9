package chart

import (
	"image"
	"slices"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// Spot is a place to click: a zero's marker, a mode's marker or row, or a curve's entry in a legend.
type Spot struct {
	Area       image.Rectangle
	Mode, Zero int
	Curve      string
}

// Drawn says where things went.
type Drawn struct {
	Panels  []Placed
	Spots   []Spot
	Omitted int // the panels that had no room, but for the extra ones
}

// Shown returns a figure without the panels that were not drawn.
func (d Drawn) Shown(f figure.Figure) figure.Figure {
	absent := func(p *figure.Panel) bool { return !d.has(p.ID) }
	var rows [][]*figure.Panel
	for _, row := range f.Rows {
		if kept := slices.DeleteFunc(slices.Clone(row), absent); len(kept) > 0 {
			rows = append(rows, kept)
		}
	}
	if rows != nil {
		f.Rows = rows
	}
	return f
}

func (d Drawn) has(id string) bool {
	return slices.ContainsFunc(d.Panels, func(p Placed) bool { return p.ID == id })
}

// PanelAt returns the panel whose box holds a cell.
func (d Drawn) PanelAt(at image.Point) (Placed, bool) {
	for _, p := range slices.Backward(d.Panels) {
		if at.In(p.Box) {
			return p, true
		}
	}
	return Placed{}, false
}

// SpotAt prefers the spot whose middle is nearest, since poles crowd.
func (d Drawn) SpotAt(at image.Point) (best Spot, found bool) {
	distance := func(s Spot) int {
		twice := s.Area.Min.X + s.Area.Max.X - 1 - 2*at.X
		return max(twice, -twice)
	}
	for _, s := range d.Spots {
		if at.In(s.Area) && (s.Mode != 0 || s.Zero != 0 || s.Curve != "") && (!found || distance(s) <= distance(best)) {
			best, found = s, true
		}
	}
	return best, found
}

// painter draws one panel.
type painter struct {
	*screen.Grid
	Placed
	spots    *[]Spot
	pictured bool // pixels will cover it
}

// Draw draws a figure's panels, frames included, in an area of at least 20×5.
func Draw(g *screen.Grid, area image.Rectangle, f figure.Figure, focus Focus) Drawn {
	if len(f.Rows) == 0 {
		g.Box(area)
		return Drawn{}
	}
	d := Drawn{Panels: place(arrange(f, area.Size(), focus), area)}
	for _, p := range d.Panels {
		g.Box(p.Box)
	}
	for i := range d.Panels {
		p := &painter{g, d.Panels[i], &d.Spots, g.Glyphs == screen.Pixels}
		p.draw(focus.ID == p.ID)
		d.Panels[i] = p.Placed
	}
	for p := range f.Panels() {
		if p.Spare < figure.Extra && !d.has(p.ID) {
			d.Omitted++
		}
	}
	return d
}

func (p *painter) draw(focused bool) {
	p.Area = p.Placed.Box.Inset(1)
	p.heading(focused)
	switch {
	case p.Placed.Empty != "":
		lines := p.Wrap(p.Area.Dx()-4, figure.Say(figure.Dim, p.Placed.Empty))
		p.WriteLines(image.Rect(p.Area.Min.X+2, p.Area.Min.Y+max(p.Area.Dy()-len(lines), 0)/2, p.Area.Max.X,
			p.Area.Max.Y), lines)
		p.Area = image.Rectangle{}
	case p.Table != nil:
		p.table()
	case p.Area.Dx() < 12 || p.Area.Dy() < 2:
		p.Area = image.Rectangle{}
	case p.Square:
		p.square()
	default:
		p.axes()
		p.plot()
	}
}

func (p *painter) plot() {
	if p.Map != nil {
		p.heatmap()
	}
	p.rules()
	switch p.Glyphs {
	case screen.Blocks, screen.Pixels:
		p.mosaic(quadrants)
	case screen.Braille:
		p.mosaic(braille)
	default:
		p.each(p.coarse, figure.Solid, figure.Dashed, figure.Dotted)
	}
	p.each(p.bars, figure.Bars)
	p.offScale()
	p.each(p.region, figure.Region)
	p.each(p.band, figure.Band)
	p.markers()
}

// each draws the series that have one of some strokes.
func (p *painter) each(draw func(figure.Series), strokes ...figure.Stroke) {
	for _, s := range p.Series {
		if !s.Hidden && !s.Fine && slices.Contains(strokes, s.Stroke) {
			draw(s)
		}
	}
}

// step returns which of n steps a fraction falls in. The bias keeps a flat line
// at a round value from flickering between two steps.
func step(fraction float64, n int) int {
	return int(min(max(fraction*float64(n)+0.01, 0), float64(n-1)))
}

func (p *painter) column(x float64) int { return p.Area.Min.X + step(p.X.Fraction(x), p.Area.Dx()) }

// Row returns the row in which a value is drawn.
func (p Placed) Row(y float64) int { return p.Area.Min.Y + step(1-p.Y.Fraction(y), p.Area.Dy()) }

// overshoot is how far past the end of an axis a value may lie and still count as on it.
const overshoot = 0.01

func onScale(fraction float64) bool { return fraction >= -overshoot && fraction <= 1+overshoot }

func (p *painter) rules() {
	for _, rule := range p.Rules {
		style := screen.In(rule.Ink)
		switch {
		case !rule.Horizontal && onScale(p.X.Fraction(rule.At)):
			for y := p.Area.Min.Y; y < p.Area.Max.Y; y++ {
				p.Put(p.column(rule.At), y, '┊', style)
			}
		case !rule.Horizontal || !onScale(p.Y.Fraction(rule.At)):
		case p.Map != nil:
			style.Strong = true
			p.Put(p.Area.Min.X-1, p.Row(rule.At), '▸', style)
			p.Put(p.Area.Max.X, p.Row(rule.At), '◂', style)
		default:
			for x := p.Area.Min.X; x < p.Area.Max.X; x++ {
				p.Put(x, p.Row(rule.At), '┈', style)
			}
		}
	}
}
