package chart

import (
	"image"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// mosaic is a way to divide a cell into dots.
type mosaic struct {
	size  image.Point
	bits  [][2]uint8 // of each dot, by row and column
	glyph func(bits uint8) rune
	// A dashed line has dash dots in each period, and a dotted one 1 in dotted.
	dash, period, dotted int
}

var (
	quadrantGlyphs = []rune(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█")
	quadrants      = mosaic{
		size: image.Pt(2, 2), bits: [][2]uint8{{1, 2}, {4, 8}}, dash: 4, period: 6, dotted: 3,
		glyph: func(bits uint8) rune { return quadrantGlyphs[bits] },
	}
	braille = mosaic{
		size: image.Pt(2, 4), bits: [][2]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}},
		dash: 6, period: 8, dotted: 3,
		glyph: func(bits uint8) rune { return '⠀' + rune(bits) },
	}
)

// dots is what a cell holds: those of one series only, so that a curve keeps its colour.
type dots struct {
	bits   uint8
	series int
}

// mosaic draws the lines. Where two share a cell, the later one has it. A band's own line shows only where no other
// does.
func (p *painter) mosaic(m mosaic) {
	width := p.Area.Dx()
	cells, size := make([]dots, width*p.Area.Dy()), image.Pt(m.size.X*width, m.size.Y*p.Area.Dy())
	draw := func(index int) {
		s, count, column := p.Series[index], 0, -1
		dot := func(x, y int) {
			cell := &cells[y/m.size.Y*width+x/m.size.X]
			if cell.series != index {
				*cell = dots{series: index}
			}
			cell.bits |= m.bits[y%m.size.Y][x%m.size.X]
		}
		p.trace(s, size, func(at image.Point, turn bool) {
			count++
			gap := s.Stroke == figure.Dashed && count%m.period >= m.dash ||
				s.Stroke == figure.Dotted && count%m.dotted > 0
			steep := at.X == column // A narrow dip must be whole.
			column = at.X
			if gap && !turn && !steep {
				return
			}
			dot(at.X, at.Y)
			if s.Heavy || p.Bold && s.Ink != figure.Faint {
				dot(at.X^1, at.Y)
			}
		})
	}
	for _, band := range []bool{true, false} {
		for i, s := range p.Series {
			if isLine(s) && !band || s.Stroke == figure.Band && band && !s.Hidden && !p.NoColour {
				draw(i)
			}
		}
	}
	for i, cell := range cells {
		if cell.bits != 0 {
			p.Put(p.Area.Min.X+i%width, p.Area.Min.Y+i/width, m.glyph(cell.bits), screen.In(p.Series[cell.series].Ink))
		}
	}
}

func isLine(s figure.Series) bool { return s.Stroke <= figure.Dotted && !s.Hidden && !s.Fine }

// band tints the cells that a series crosses. Without colours it is dots along the curve.
func (p *painter) band(s figure.Series) {
	if p.NoColour {
		p.marks(s)
		return
	}
	size := image.Pt(quadrants.size.X*p.Area.Dx(), quadrants.size.Y*p.Area.Dy())
	p.trace(s, size, func(at image.Point, _ bool) {
		p.Tint(p.Area.Min.X+at.X/quadrants.size.X, p.Area.Min.Y+at.Y/quadrants.size.Y, s.Ink|figure.Banded)
	})
}

// region shades the columns in which a series is finite.
func (p *painter) region(s figure.Series) {
	shaded := make([]bool, p.Area.Dx())
	for i, x := range s.X {
		if figure.Finite(s.Y[i]) && onScale(p.X.Fraction(x)) {
			shaded[p.column(x)-p.Area.Min.X] = true
		}
	}
	for i, in := range shaded {
		for x, y := p.Area.Min.X+i, p.Area.Min.Y; in && y < p.Area.Max.Y; y++ {
			if !p.NoColour {
				p.Tint(x, y, s.Ink|figure.Shaded)
			} else if p.Glyph(x, y) == ' ' {
				p.Put(x, y, '░', screen.In(figure.Faint))
			}
		}
	}
}
