package screen

import (
	"image"
	"slices"
	"unicode"

	"qcmt/ui/internal/figure"
)

type cell struct {
	glyph rune // 0 in the second half of a wide character
	style Style
}

// Grid is the screen. Whatever is drawn outside it is dropped.
type Grid struct {
	Look
	image.Rectangle

	cells   []cell
	accents map[int]string // the combining marks that follow a cell
	pasted  []string       // the escape codes of pasted text
}

// NewGrid returns a blank grid.
func NewGrid(size image.Point, look Look) *Grid {
	return &Grid{Look: look, Rectangle: image.Rectangle{Max: size},
		cells: slices.Repeat([]cell{{glyph: ' '}}, size.X*size.Y)}
}

// Glyph returns the character in a cell, or 0.
func (g *Grid) Glyph(x, y int) rune {
	if !image.Pt(x, y).In(g.Rectangle) {
		return 0
	}
	return g.cells[y*g.Max.X+x].glyph
}

// Put draws a character one cell wide.
func (g *Grid) Put(x, y int, glyph rune, style Style) {
	if !image.Pt(x, y).In(g.Rectangle) {
		return
	}
	i := y*g.Max.X + x
	// Half of a wide character cannot stay.
	if g.cells[i].glyph == 0 {
		g.cells[i-1].glyph = ' '
	} else if x+1 < g.Max.X && g.cells[i+1].glyph == 0 {
		g.cells[i+1].glyph = ' '
	}
	g.cells[i] = cell{glyph, style}
	if g.accents != nil {
		delete(g.accents, i)
	}
}

// StyleAt returns how a cell is drawn.
func (g *Grid) StyleAt(x, y int) Style {
	if !image.Pt(x, y).In(g.Rectangle) {
		return Style{}
	}
	return g.cells[y*g.Max.X+x].style
}

// PutHalves fills the upper and the lower half of a cell. Plain leaves one blank.
func (g *Grid) PutHalves(x, y int, upper, lower figure.Ink) {
	switch {
	case upper != figure.Plain:
		g.Put(x, y, '▀', Style{Ink: upper, Fill: lower})
	case lower != figure.Plain:
		g.Put(x, y, '▄', In(lower))
	}
}

// Write draws text that stops before column end, and returns the column after it.
func (g *Grid) Write(x, y, end int, s string, style Style) int {
	if y < 0 || y >= g.Max.Y || x < 0 {
		return x
	}
	start := x
	for _, r := range g.Spell(s) {
		switch width := runeWidth(r); {
		case x+width > min(end, g.Max.X):
			return x
		case width == 2:
			g.Put(x+1, y, ' ', style)
			g.Put(x, y, r, style)
			g.cells[y*g.Max.X+x+1].glyph = 0
			x += 2
		case width == 1:
			g.Put(x, y, r, style)
			x++
		case x > start && unicode.Is(unicode.Mn, r) && !unicode.Is(unicode.Variation_Selector, r):
			if g.accents == nil {
				g.accents = map[int]string{}
			}
			g.accents[y*g.Max.X+x-1] += string(r)
		}
	}
	return x
}

// WriteLine draws spans, like Write.
func (g *Grid) WriteLine(x, y, end int, line figure.Line) int {
	for _, span := range line {
		x = g.Write(x, y, end, span.Text, Style{Ink: span.Ink, Strong: span.Strong})
	}
	return x
}

// WriteLines draws as many lines as fit an area, from its top.
func (g *Grid) WriteLines(area image.Rectangle, lines []figure.Line) {
	for i, line := range lines[:min(len(lines), max(area.Dy(), 0))] {
		g.WriteLine(area.Min.X, area.Min.Y+i, area.Max.X, line)
	}
}

// Clear blanks an area.
func (g *Grid) Clear(area image.Rectangle) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			g.Put(x, y, ' ', Style{})
		}
	}
}

// Fade dims an area.
func (g *Grid) Fade(area image.Rectangle) {
	area = area.Intersect(g.Rectangle)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			g.cells[y*g.Max.X+x].style = In(figure.Faint)
		}
	}
}

// borders is indexed by the arms that a glyph has: 1 up, 2 down, 4 left, 8 right.
var borders = []rune("   │ ┘┐┤ └┌├─┴┬┼")

// Box draws a frame on an area's outermost cells. It joins the frames that it meets.
func (g *Grid) Box(area image.Rectangle) {
	left, right, top, bottom := area.Min.X, area.Max.X-1, area.Min.Y, area.Max.Y-1
	join := func(x, y, arms int) {
		g.Put(x, y, borders[arms|max(slices.Index(borders, g.Glyph(x, y)), 0)], In(figure.Faint))
	}
	for x := left + 1; x < right; x++ {
		join(x, top, 12)
		join(x, bottom, 12)
	}
	for y := top + 1; y < bottom; y++ {
		join(left, y, 3)
		join(right, y, 3)
	}
	join(left, top, 10)
	join(right, top, 6)
	join(left, bottom, 9)
	join(right, bottom, 5)
}
