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
}

var (
	quadrantGlyphs = []rune(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█")
	quadrants      = mosaic{
		size: image.Pt(2, 2), bits: [][2]uint8{{1, 2}, {4, 8}},
		glyph: func(bits uint8) rune { return quadrantGlyphs[bits] },
	}
	braille = mosaic{
		size: image.Pt(2, 4), bits: [][2]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}},
		glyph: func(bits uint8) rune { return '⠀' + rune(bits) },
	}
)

// dots is what a cell holds: those of one ink only, so that a curve keeps its colour.
type dots struct {
	bits uint8
	ink  figure.Ink
}

// mosaic draws the lines. Where two share a cell, the later one has it.
func (p *painter) mosaic(m mosaic, layers []figure.Series) {
	width := p.Area.Dx()
	cells, size := make([]dots, width*p.Area.Dy()), image.Pt(m.size.X*width, m.size.Y*p.Area.Dy())
	for _, s := range layers {
		dot := func(x, y int) {
			cell := &cells[y/m.size.Y*width+x/m.size.X]
			if cell.ink != s.Ink && !p.NoColour {
				*cell = dots{ink: s.Ink}
			}
			cell.bits |= m.bits[y%m.size.Y][x%m.size.X]
		}
		switch thick := s.Heavy || p.Bold && s.Ink != figure.Faint; s.Stroke {
		case figure.Dotted:
			p.dotted(s)
		case figure.Solid, figure.Dashed:
			p.trace(s, size, func(at image.Point) {
				dot(at.X, at.Y)
				if thick {
					dot(at.X^1, at.Y)
				}
			})
		}
	}
	for i, cell := range cells {
		if at := image.Pt(i%width, i/width); cell.bits != 0 {
			var hidden uint8 // Braille's dots hide little.
			if m.size == quadrants.size {
				hidden = cell.bits
			}
			p.Put(p.Area.Min.X+at.X, p.Area.Min.Y+at.Y, m.glyph(cell.bits),
				screen.Style{Ink: cell.ink, Fill: p.fills.behind(at, hidden)})
		}
	}
}
