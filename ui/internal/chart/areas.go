package chart

import (
	"image"
	"math"
	"slices"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// A bitmap divides each cell into two columns of eight steps, as finely as block characters can.
const halves, eighths = 2, 8

// bitmap is inks on such a raster. The steps of each column run upward, and Plain is the page.
type bitmap struct {
	size image.Point // in cells
	inks []figure.Ink
}

func newBitmap(size image.Point) bitmap {
	return bitmap{size, make([]figure.Ink, halves*size.X*eighths*size.Y)}
}

func (b bitmap) column(x int) []figure.Ink { return b.inks[x*eighths*b.size.Y:][:eighths*b.size.Y] }

// tile is one cell's inks: its left and right half, each from the bottom up.
type tile [halves][eighths]figure.Ink

func (b bitmap) tile(at image.Point) tile {
	bottom := eighths * (b.size.Y - 1 - at.Y)
	return tile{
		[eighths]figure.Ink(b.column(halves * at.X)[bottom:]), [eighths]figure.Ink(b.column(halves*at.X + 1)[bottom:]),
	}
}

// tally counts how many steps of a tile have each ink.
type tally struct {
	inks   [halves * eighths]figure.Ink
	counts [halves * eighths]int
	kinds  int
}

func (t *tally) add(inks ...figure.Ink) {
	for _, ink := range inks {
		i := 0
		for i < t.kinds && t.inks[i] != ink {
			i++
		}
		t.inks[i], t.kinds = ink, max(t.kinds, i+1)
		t.counts[i]++
	}
}

// most returns the commonest ink, and its count. An area wins a tie with the page.
func (t *tally) most() (ink figure.Ink, count int) {
	for i := range t.kinds {
		if t.counts[i] > count || t.counts[i] == count && ink == figure.Plain {
			ink, count = t.inks[i], t.counts[i]
		}
	}
	return ink, count
}

// behind returns the ink that covers most of a cell, but for some of its quadrants.
func (b bitmap) behind(at image.Point, hidden uint8) figure.Ink {
	if !at.In(image.Rectangle{Max: b.size}) {
		return figure.Plain
	}
	var seen tally
	for side, half := range b.tile(at) {
		if hidden&quadrants.bits[0][side] == 0 {
			seen.add(half[eighths/2:]...)
		}
		if hidden&quadrants.bits[1][side] == 0 {
			seen.add(half[:eighths/2]...)
		}
	}
	ink, _ := seen.most()
	return ink
}

var lowerBlocks = []rune(" ▁▂▃▄▅▆▇")

// fit returns the block character and two inks that come nearest to a tile. A full cell is a space with a background,
// so that a screen copied as plain text still shows its lines and edges.
func (t *tile) fit() (rune, screen.Style) {
	if first := t[0][0]; t[1] == t[0] && slices.Equal(t[0][1:], t[0][:eighths-1]) {
		return ' ', screen.Style{Fill: first}
	}
	glyph, best := ' ', 0
	var front, back figure.Ink
	try := func(candidate rune, inked, rest *tally) {
		a, inFront := inked.most()
		b, inBack := rest.most()
		if inFront+inBack > best {
			glyph, best, front, back = candidate, inFront+inBack, a, b
		}
	}
	var lower tally
	for height := range eighths {
		var upper tally
		upper.add(t[0][height:]...)
		upper.add(t[1][height:]...)
		try(lowerBlocks[height], &lower, &upper)
		lower.add(t[0][height], t[1][height])
	}
	var left, right tally
	left.add(t[0][:]...)
	right.add(t[1][:]...)
	try('▌', &left, &right)
	switch {
	case glyph == ' ' || front == back:
		return ' ', screen.Style{Fill: back}
	case front == figure.Plain: // The page is never painted.
		return glyph, screen.Style{Ink: back, Reverse: true}
	}
	return glyph, screen.Style{Ink: front, Fill: back}
}

// paint draws the bitmap in an area of its size. Without block characters, each cell has one ink.
func (b bitmap) paint(g *screen.Grid, corner image.Point) {
	for y := range b.size.Y {
		for x := range b.size.X {
			t := b.tile(image.Pt(x, y))
			if t == (tile{}) {
				continue
			}
			if g.HasBlocks() {
				glyph, style := t.fit()
				g.Put(corner.X+x, corner.Y+y, glyph, style)
			} else {
				g.Put(corner.X+x, corner.Y+y, ' ', screen.Style{Fill: b.behind(image.Pt(x, y), 0)})
			}
		}
	}
}

// areas paints the filled series, each over those before it.
func (p *painter) areas(layers []figure.Series) {
	if !p.Has(figure.Area) && !p.Has(figure.Silhouette) && !p.Has(figure.Band) {
		return
	}
	p.fills = newBitmap(p.Area.Size())
	steps := float64(eighths * p.Area.Dy())
	level := func(fraction float64) int { return int(math.Round(min(max(fraction, 0), 1) * steps)) }
	for _, s := range layers {
		if !s.Stroke.IsFilled() && s.Stroke != figure.Band {
			continue
		}
		base, spans := s.Base(p.Y), p.spans(s, halves*p.Area.Dx())
		for x, span := range spans {
			if span.empty() {
				continue
			}
			from, to := min(span.low, base), max(span.high, base)
			switch s.Stroke {
			case figure.Silhouette:
				from, to = 0, edgeAt(spans, x)
			case figure.Band:
				from, to = 0, 1
			}
			for y, column := level(from), p.fills.column(x); y < level(to); y++ {
				column[y] = s.Ink | figure.Filled
			}
		}
	}
	p.fills.paint(p.Grid, p.Area.Min)
}

// edgeAt returns a silhouette's height in a column. It reaches a peak or a dip, however narrow.
func edgeAt(spans []span, x int) float64 {
	own := spans[x]
	if x == 0 || x+1 == len(spans) {
		return (own.low + own.high) / 2
	}
	peak, dip := own.high-max(spans[x-1].high, spans[x+1].high), min(spans[x-1].low, spans[x+1].low)-own.low
	switch {
	case peak > max(dip, 0):
		return own.high
	case dip > 0:
		return own.low
	}
	return (own.low + own.high) / 2
}
