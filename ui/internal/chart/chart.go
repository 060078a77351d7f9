package chart

import (
	"image"
	"slices"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// Spot is a place to click: a mode's marker or row, or a curve's entry in a legend.
type Spot struct {
	Area  image.Rectangle
	Mode  int
	Curve string
}

// Drawn says where things went.
type Drawn struct {
	Panels  []Placed
	Spots   []Spot
	Omitted int // the panels that had no room, but for the extra ones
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
		if at.In(s.Area) && (s.Mode != 0 || s.Curve != "") && (!found || distance(s) <= distance(best)) {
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
		p := &painter{g, d.Panels[i], &d.Spots}
		p.draw(focus.ID == p.ID)
		d.Panels[i] = p.Placed
	}
	for p := range f.Panels() {
		if p.Spare < figure.Extra && !slices.ContainsFunc(d.Panels, func(placed Placed) bool {
			return placed.Panel == p
		}) {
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
	case p.Map != nil && p.Map.Square:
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
	if p.Glyphs == screen.Braille {
		p.braille()
	}
	for _, s := range p.Series {
		switch {
		case s.Hidden:
		case s.Stroke == figure.Bars:
			p.bars(s)
		case s.Stroke == figure.Marks:
			p.marks(s)
		case p.Glyphs != screen.Braille:
			p.coarse(s)
		}
	}
	p.offScale()
	p.markers()
}

var samples = [...]string{figure.Solid: "─", figure.Dashed: "╌", figure.Dotted: "·", figure.Marks: "•",
	figure.Bars: "█"}

// heading writes the title and the legend on the top border. A legend that is too long runs on beneath.
func (p *painter) heading(focused bool) {
	box := p.Placed.Box
	x, y, end := box.Min.X+1, box.Min.Y, box.Max.X-1
	style := screen.Style{Strong: true}
	if focused {
		style.Ink = figure.Accent
	}
	x = p.Write(x, y, end, " "+p.Cut(p.Title, end-x-2)+" ", style)
	if p.Map != nil {
		p.colourBar(x, end)
	}
	for _, s := range p.Series {
		if s.Name == "" {
			continue
		}
		entry, style := " "+samples[s.Stroke]+s.Name+" ", screen.In(s.Ink)
		if s.Hidden {
			entry, style = " ("+s.Name+") ", screen.In(figure.Faint)
		}
		if x+p.Look.Width(entry)-1 > end {
			if y > box.Min.Y || p.Area.Dy() < 4 {
				return
			}
			x, y = box.Min.X+1, y+1
			p.Area.Min.Y++
		}
		next := p.Write(x, y, end, entry, style)
		*p.spots = append(*p.spots, Spot{image.Rect(x+1, y, next, y+1), s.Mode, s.Name})
		x = next - 1
	}
}

// gutter is the width of the y axis' labels.
const gutter = 6

// axes draws the ticks and shrinks the Area to the plot.
func (p *painter) axes() {
	left, dim, faint := p.Area.Min.X, screen.In(figure.Dim), screen.In(figure.Faint)
	p.Area.Min.X += gutter + 1
	if p.hasAxis {
		p.Area.Max.Y--
		p.xAxis(left, p.Area.Dy() > 8)
	}
	line := p.Area.Min.X - 1
	for y := p.Area.Min.Y; y < p.Area.Max.Y; y++ {
		p.Put(line, y, '│', faint)
	}
	for _, tick := range p.Y.Ticks(min(p.Area.Dy()/2+1, 7)) {
		if y := p.row(tick.Value); p.Glyph(line, y) == '│' && len(tick.Label) <= gutter+1 {
			p.Put(line, y, '┤', faint)
			p.Write(max(line-len(tick.Label), left), y, line+1, tick.Label, dim)
		}
	}
}

func (p *painter) xAxis(left int, ruled bool) {
	labels, faint := p.Area.Max.Y, screen.In(figure.Faint)
	if ruled {
		p.Area.Max.Y--
		p.Put(p.Area.Min.X-1, labels-1, '└', faint)
		for x := p.Area.Min.X; x < p.Area.Max.X; x++ {
			p.Put(x, labels-1, '─', faint)
		}
	}
	ticks, longest := p.X.Ticks(p.Area.Dx()/6+1), 0
	for _, tick := range ticks {
		longest = max(longest, len(tick.Label))
	}
	ticks = p.X.Ticks(min(p.Area.Dx()/(max(longest, 3)+3)+1, 13))
	free := p.Write(left, labels, left+gutter, p.X.Short, screen.Style{Strong: true}) + 1
	for _, tick := range ticks {
		column := p.column(tick.Value)
		if start := min(column-(len(tick.Label)-1)/2, p.Area.Max.X-len(tick.Label)); start >= free {
			free = p.Write(start, labels, p.Area.Max.X, tick.Label, screen.In(figure.Dim)) + 1
			if ruled {
				p.Put(column, labels-1, '┬', faint)
			}
		}
	}
}

// step returns which of n steps a fraction falls in. The bias keeps a flat line
// at a round value from flickering between two steps.
func step(fraction float64, n int) int {
	return int(min(max(fraction*float64(n)+0.01, 0), float64(n-1)))
}

func (p *painter) column(x float64) int { return p.Area.Min.X + step(p.X.Fraction(x), p.Area.Dx()) }
func (p *painter) row(y float64) int    { return p.Area.Min.Y + step(1-p.Y.Fraction(y), p.Area.Dy()) }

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
			p.Put(p.Area.Min.X-1, p.row(rule.At), '▸', style)
			p.Put(p.Area.Max.X, p.row(rule.At), '◂', style)
		default:
			for x := p.Area.Min.X; x < p.Area.Max.X; x++ {
				p.Put(x, p.row(rule.At), '┈', style)
			}
		}
	}
}
