package chart

import (
	"image"
	"math"
	"slices"
	"strings"

	"github.com/guptarohit/asciigraph"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// envelope holds the highest and lowest row that a series reaches in each column, or −1.
type envelope struct{ top, bottom []int }

func (p *painter) envelope(s figure.Series) envelope {
	e := envelope{slices.Repeat([]int{-1}, p.Area.Dx()), slices.Repeat([]int{-1}, p.Area.Dx())}
	p.trace(s, p.Area.Size(), func(cell image.Point, _ bool) {
		if e.top[cell.X] < 0 || cell.Y < e.top[cell.X] {
			e.top[cell.X] = cell.Y
		}
		e.bottom[cell.X] = max(e.bottom[cell.X], cell.Y)
	})
	return e
}

// tip returns the row of a peak or a dip in a column, if it holds one.
func (e envelope) tip(x int) (row int, ok bool) {
	if x == 0 || x+1 == len(e.top) || min(e.top[x-1], e.top[x], e.top[x+1]) < 0 {
		return 0, false
	}
	if e.top[x] < e.top[x-1] && e.top[x] <= e.top[x+1] {
		return e.top[x], true
	}
	return e.bottom[x], e.bottom[x] > e.bottom[x-1] && e.bottom[x] >= e.bottom[x+1]
}

// marks draws a dot every few columns, and at the tip of every sharp feature, in a cell that the curve crosses.
func (p *painter) marks(s figure.Series) {
	e, spacing, last := p.envelope(s), 3+p.Area.Dx()/80, -9
	for x := range e.top {
		row, sharp := e.tip(x)
		sharp = sharp && e.bottom[x]-e.top[x] > 1
		if !sharp {
			row = (e.top[x] + e.bottom[x]) / 2
		}
		if e.top[x] >= 0 && (sharp || x%spacing == 1 && x > last+1) {
			p.Put(p.Area.Min.X+x, p.Area.Min.Y+row, '•', screen.Style{Ink: s.Ink, Strong: true})
			last = x
		}
	}
}

func (p *painter) bars(s figure.Series) {
	half := max(int(0.3*float64(p.Area.Dx())/(p.X.Max-p.X.Min)), 0)
	for i, at := range s.X {
		if !figure.Finite(s.Y[i]) {
			continue
		}
		eighths := int(min(p.Y.Fraction(s.Y[i]), 1)*float64(8*p.Area.Dy()) + 0.5)
		bar := image.Rect(p.column(at)-half, p.Area.Min.Y, p.column(at)+half+1, p.Area.Max.Y).Intersect(p.Area)
		for y := bar.Max.Y - 1; y >= bar.Min.Y && (eighths > 0 || y == bar.Max.Y-1); y, eighths = y-1, eighths-8 {
			glyph := []rune("_▁▂▃▄▅▆▇█")[min(max(eighths, 0), 8)]
			if p.Glyphs == screen.ASCII || p.Narrow {
				glyph = []rune("__..==###")[min(max(eighths, 0), 8)]
			}
			for x := bar.Min.X; x < bar.Max.X; x++ {
				p.Put(x, y, glyph, screen.In(s.Ink))
			}
		}
		*p.spots = append(*p.spots, Spot{Area: bar, Mode: s.Mode})
	}
}

// coarse draws a series a whole cell at a time.
func (p *painter) coarse(s figure.Series) {
	monotonic := slices.IsSorted(s.X) || slices.IsSortedFunc(s.X, func(a, b float64) int {
		return int(math.Copysign(1, b-a))
	})
	if s.Stroke == figure.Dotted || !monotonic {
		dot := '·'
		if s.Heavy {
			dot = '•'
		}
		p.trace(s, p.Area.Size(), func(cell image.Point, _ bool) {
			p.Put(p.Area.Min.X+cell.X, p.Area.Min.Y+cell.Y, dot, screen.In(s.Ink))
		})
		return
	}
	e, style := p.envelope(s), screen.In(s.Ink)
	across, down := '─', '│'
	if s.Stroke == figure.Dashed {
		across, down = '╌', '╎'
	}
	// A resonance narrower than a column is a stroke from its top to its bottom.
	for x := range e.top {
		if _, sharp := e.tip(x); sharp && e.bottom[x]-e.top[x] > 1 {
			for y := e.top[x]; y <= e.bottom[x]; y++ {
				p.Put(p.Area.Min.X+x, p.Area.Min.Y+y, down, style)
			}
		}
	}
	for y, row := range e.graph(p.Area.Dy(), across, down) {
		for x, glyph := range row {
			if glyph != ' ' && x < p.Area.Dx() {
				p.Put(p.Area.Min.X+x, p.Area.Min.Y+y, glyph, style)
			}
		}
	}
}

// graph has asciigraph join the columns. It is given whole numbers within its
// bounds, one for each column, so that it neither resamples nor adds rows.
func (e envelope) graph(rows int, across, down rune) (glyphs [][]rune) {
	if rows < 2 {
		return nil
	}
	// asciigraph draws, in column x, the step from value x to value x+1.
	values := make([]float64, len(e.top)+1)
	for x, top := range e.top {
		row, isTip := e.tip(x)
		if !isTip {
			row = (top + e.bottom[x]) / 2
			if next := min(x+1, len(e.top)-1); e.top[next] >= 0 {
				row = min(max((e.top[next]+e.bottom[next])/2, top), e.bottom[x])
			}
		}
		values[x+1] = float64(rows - 1 - row)
		if top < 0 {
			values[x+1] = math.NaN()
		}
	}
	values[0] = values[1]
	chars := asciigraph.DefaultCharSet
	chars.Horizontal, chars.VerticalLine = string(across), string(down)
	drawing := asciigraph.Plot(values, asciigraph.Height(rows-1), asciigraph.LowerBound(0),
		asciigraph.UpperBound(float64(rows-1)),
		asciigraph.SeriesChars(chars), asciigraph.YAxisValueFormatter(func(float64) string { return "" }))
	for line := range strings.SplitSeq(drawing, "\n") {
		row := []rune(line)
		glyphs = append(glyphs, row[slices.IndexFunc(row, func(r rune) bool { return r == '┤' || r == '┼' })+1:])
	}
	return glyphs
}
