package chart

import (
	"image"
	"slices"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// heading writes the title on the top border, and as much of the legend as fits, the last curves first.
func (p *painter) heading(focused bool) {
	box := p.Placed.Box
	x, y, end := box.Min.X+1, box.Min.Y, box.Max.X-1
	style := screen.Style{Strong: true}
	if focused {
		style.Ink = figure.Accent
	}
	x = p.Write(x, y, end, " "+p.Cut(p.Title, end-x-2)+" ", style)
	if p.Map != nil {
		x = p.colourBar(x, end)
	}
	for _, m := range p.Legend {
		if x+p.Look.Width(m.Label)+2 <= end {
			p.Put(x, y, glyphOf(m), screen.In(m.Ink))
			x = p.Write(x+1, y, end, m.Label+" ", screen.Style{Ink: m.Ink, Strong: true})
		}
	}
	entries := slices.DeleteFunc(slices.Clone(p.Series), func(s figure.Series) bool {
		return s.Name == "" || s.Fine && !p.pictured
	})
	room := end - x
	first := len(entries)
	for first > 0 && room >= p.Look.Width(entries[first-1].Name)+2 {
		first--
		room -= p.Look.Width(entries[first].Name) + 2
	}
	for _, s := range entries[first:] {
		glyph, sample := p.sample(s)
		if s.Hidden {
			glyph, sample, s.Ink = '×', screen.In(figure.Faint), figure.Faint
		}
		p.Put(x, y, glyph, sample)
		next := p.Write(x+1, y, end, s.Name+" ", screen.Style{Ink: s.Ink, Strong: s.Ink != figure.Faint})
		*p.spots = append(*p.spots, Spot{Area: image.Rect(x, y, next, y+1), Mode: s.Mode, Curve: s.Name})
		x = next
	}
}

var samples = [...]rune{
	figure.Solid: '━', figure.Dashed: '╌', figure.Dotted: '·', figure.Band: '•', figure.Region: '░', figure.Bars: '█',
}

// sample returns the cell that stands for a series in the legend.
func (p *painter) sample(s figure.Series) (rune, screen.Style) {
	switch {
	case s.Stroke == figure.Band && !p.NoColour:
		return ' ', screen.Style{Fill: s.Ink | figure.Banded}
	case s.Stroke == figure.Region && !p.NoColour:
		return ' ', screen.Style{Fill: s.Ink | figure.Shaded}
	}
	return samples[s.Stroke], screen.In(s.Ink)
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
	own.Y, p.YTicks = p.Y.OnRows(p.Area.Dy())
	if p.Map != nil {
		own.Map = p.Map.Across(p.Y, own.Y)
	}
	p.Panel = &own
	for y := p.Area.Min.Y; y < p.Area.Max.Y; y++ {
		p.Put(line, y, '│', faint)
	}
	for _, tick := range p.YTicks {
		p.Put(line, p.Row(tick.Value), '┤', faint)
		if len(tick.Label) <= gutter+2 { // A long one takes the axis' cell, and then the frame's.
			start := max(line-len(tick.Label), min(left, line+1-len(tick.Label)))
			p.Write(start, p.Row(tick.Value), line+1, tick.Label, screen.In(figure.Dim))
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
