package chart

import (
	"image"
	"slices"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// heading writes the title and the legend on the top border: as many whole entries as fit.
func (p *painter) heading(focused bool) {
	box := p.Placed.Box
	x, y, end := box.Min.X+1, box.Min.Y, box.Max.X-1
	x = p.Write(x, y, end, " ", screen.Style{})
	entries, whole := p.Heading(), true
	keyed := slices.IndexFunc(entries, func(e figure.Entry) bool { return e.Keyed })
	if keyed < 0 {
		keyed = len(entries)
	}
	for i := 0; i < keyed && whole; i++ {
		if focused && entries[i].Series == nil {
			entries[i].Ink = figure.Accent
		}
		x, whole = p.entry(x, end-1, entries[i], i == 0)
	}
	x = p.Write(x, y, end, " ", screen.Style{})
	if p.Map != nil {
		x = p.colourBar(x, end)
	}
	for _, m := range p.Legend {
		if x+p.Look.Width(m.Label)+2 <= end {
			p.Put(x, y, shapes[m.Shape], screen.In(m.Ink))
			x = p.Write(x+1, y, end, m.Label+" ", screen.Style{Ink: m.Ink, Strong: true})
		}
	}
	for _, e := range entries[keyed:] {
		if x+p.Look.Width(e.Text)+2 <= end {
			x, _ = p.entry(x, end, e, false)
			x = p.Write(x, y, end, " ", screen.Style{})
		}
	}
	if start := end - p.Look.Width(p.Aside) - 2; p.Aside != "" && start >= x {
		p.Write(start, y, end, " "+p.Aside+" ", screen.In(figure.Dim))
	}
}

// entry writes a piece of a heading if it fits, and returns the column after it. Only the first may be cut.
func (p *painter) entry(x, end int, e figure.Entry, first bool) (next int, whole bool) {
	start, y, style := x, p.Placed.Box.Min.Y, screen.Style{Ink: e.Ink, Strong: e.Strong}
	glyph, sample := p.sample(e)
	room := end - x
	if glyph != 0 {
		room--
	}
	if p.Look.Width(e.Text) > room {
		if !first {
			return p.Write(x, y, end, "…", screen.Style{}), false
		}
		return p.Write(x, y, end, p.CutAtWord(e.Text, end-x), style), false
	}
	if glyph != 0 {
		p.Put(x, y, glyph, sample)
		x++
	}
	x = p.Write(x, y, end, e.Text, style)
	if s := e.Series; s != nil {
		*p.spots = append(*p.spots, Spot{Area: image.Rect(start, y, x, y+1), Mode: s.Mode, Curve: s.Name})
	}
	return x, true
}

// sample returns the cell that stands for a series in a heading, or 0 if its colour or its label says enough.
func (p *painter) sample(e figure.Entry) (rune, screen.Style) {
	switch s := e.Series; {
	case s == nil:
	case s.Hidden:
		return '×', screen.In(figure.Faint)
	case s.Stroke == figure.Strip:
		return p.stripGlyph(), screen.In(s.Ink)
	case s.Stroke == figure.Points:
		return pointGlyph, screen.Style{Ink: s.Ink, Strong: true}
	case p.NoColour:
		return p.plainSample(*s), screen.Style{}
	case !e.Keyed:
	case s.Stroke.IsFilled():
		return ' ', screen.Style{Fill: s.Ink | figure.Filled}
	case s.Stroke == figure.Dotted:
		return '·', screen.In(s.Ink)
	default:
		return '━', screen.In(s.Ink)
	}
	return 0, screen.Style{}
}

// gutter is the width of the y axis' labels.
const gutter = 5

// axes shrinks the Area to the plot, widens the y axis to suit its rows, and draws the ticks.
func (p *painter) axes() {
	left, faint := p.Area.Min.X, screen.In(figure.Faint)
	p.Area.Min.X += gutter + 1
	if p.axisRow > 0 {
		p.Area.Max.Y = p.axisRow
		p.xAxis(left)
	}
	line, own := p.Area.Min.X-1, *p.Panel
	edged := p.HasBlocks() && !p.Y.Log && (p.Has(figure.Area) || p.Has(figure.Bars))
	own.Y, p.YTicks = p.Y.OnRows(p.Area.Dy(), edged)
	if p.Map != nil {
		own.Map = p.Map.Across(p.Y, own.Y)
	}
	p.Panel = &own
	for y := p.Area.Min.Y; y < p.Area.Max.Y; y++ {
		p.Put(line, y, '│', faint)
	}
	for _, tick := range p.YTicks {
		row, mark := p.Row(tick.Value), '┤'
		if edged { // The label stands on the edge that it names.
			row, mark = p.Area.Max.Y-1-step(p.Y.Fraction(tick.Value), p.Area.Dy()), '▁'
		}
		p.Put(line, row, mark, faint)
		if len(tick.Label) <= gutter+2 { // A long one takes the axis' cell, and then the frame's.
			start := max(line-len(tick.Label), min(left, line+1-len(tick.Label)))
			p.Write(start, row, line+1, tick.Label, screen.In(figure.Dim))
		}
	}
}

// xAxis takes the most ticks whose labels all find room.
func (p *painter) xAxis(left int) {
	const mostTicks, leastApart = 11, 6
	free := p.Write(left, p.axisRow, left+gutter+1, p.X.Short+" ", screen.Style{Strong: true})
	var starts []int
	for most := min(p.Area.Dx()/leastApart+1, mostTicks); most >= 2 && starts == nil; most-- {
		p.XTicks = p.X.Ticks(most)
		starts = p.labelStarts(free)
	}
	if starts == nil { // Only the two ends are left to try.
		p.XTicks = slices.Delete(p.XTicks, min(1, len(p.XTicks)), max(len(p.XTicks)-1, min(1, len(p.XTicks))))
		starts = p.labelStarts(free)
	}
	for i, start := range starts {
		p.Put(start-1, p.axisRow, ' ', screen.Style{})
		p.Write(start, p.axisRow, p.Area.Max.X, p.XTicks[i].Label+" ", screen.Style{})
	}
}

// labelStarts returns nil if two labels would touch.
func (p *painter) labelStarts(free int) (starts []int) {
	for _, tick := range p.XTicks {
		start := min(p.column(tick.Value)-(len(tick.Label)-1)/2, p.Area.Max.X-len(tick.Label))
		if starts == nil {
			start = max(start, free)
		}
		if start < free {
			return nil
		}
		starts, free = append(starts, start), start+len(tick.Label)+2
	}
	return starts
}
