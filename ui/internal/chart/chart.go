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
	if len(d.Panels) == 0 {
		return f
	}
	return f.Only(d.has)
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
	spots *[]Spot
	// fills holds the areas, which lie behind all else. It is empty without them.
	fills bitmap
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
		p := &painter{Grid: g, Placed: d.Panels[i], spots: &d.Spots}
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
	p.Area.Min.Y += p.headroom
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
	layers := p.Layered()
	if !p.NoColour {
		p.areas(layers)
	}
	p.rules()
	for _, s := range layers {
		switch s.Stroke {
		case figure.Strip:
			p.strip(s)
		case figure.Bars:
			p.bars(s)
		}
	}
	switch {
	case p.NoColour:
		p.labelledLines(layers)
	case p.Glyphs <= screen.Pixels:
		p.mosaic(quadrants, layers)
	case p.Glyphs == screen.Braille:
		p.mosaic(braille, layers)
	default:
		for _, s := range layers {
			if s.Stroke.IsLine() {
				p.coarse(s)
			}
		}
	}
	for _, s := range layers {
		if s.Stroke == figure.Points {
			p.points(s)
		}
	}
	p.offScale(layers)
	p.markers()
}

// over draws a glyph in front of the areas.
func (p *painter) over(x, y int, glyph rune, style screen.Style) {
	style.Fill = p.fills.behind(image.Pt(x, y).Sub(p.Area.Min), 0)
	p.Put(x, y, glyph, style)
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
				p.over(p.column(rule.At), y, '┊', style)
			}
		case !rule.Horizontal || !onScale(p.Y.Fraction(rule.At)):
		case p.Map != nil:
			style.Strong = true
			p.Put(p.Area.Min.X-1, p.Row(rule.At), '▸', style)
			p.Put(p.Area.Max.X, p.Row(rule.At), '◂', style)
		default:
			for x := p.Area.Min.X; x < p.Area.Max.X; x++ {
				p.over(x, p.Row(rule.At), '┈', style)
			}
		}
	}
}
