package chart

import (
	"cmp"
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
	p.trace(s, p.Area.Size(), func(cell image.Point) {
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

// dotted puts a dot in each cell that a series crosses.
func (p *painter) dotted(s figure.Series) {
	dot := '·'
	if s.Heavy {
		dot = '•'
	}
	p.trace(s, p.Area.Size(), func(cell image.Point) {
		p.over(p.Area.Min.X+cell.X, p.Area.Min.Y+cell.Y, dot, screen.In(s.Ink))
	})
}

// strip marks the bottom of the columns in which a series is finite.
func (p *painter) strip(s figure.Series) {
	for xs := range s.Runs() {
		from, to := p.column(xs[0]), p.column(xs[len(xs)-1])
		for x := min(from, to); x <= max(from, to); x++ {
			p.over(x, p.Area.Max.Y-1, p.stripGlyph(), screen.In(s.Ink))
		}
	}
}

func (p *painter) stripGlyph() rune {
	if p.HasBlocks() {
		return '▂'
	}
	return '+'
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
				if glyph == '█' && !p.NoColour { // The block would leave gaps between the rows.
					p.Put(x, y, ' ', screen.Style{Fill: s.Ink})
				} else {
					p.Put(x, y, glyph, screen.In(s.Ink))
				}
			}
		}
		*p.spots = append(*p.spots, Spot{Area: bar, Mode: s.Mode})
	}
}

// The characters of lines that are drawn a whole cell at a time.
var (
	lightLine  = asciigraph.DefaultCharSet
	dashedLine = lineOf("╌╎╭╮╰╯╶╴")
	heavyLine  = lineOf("━┃┏┓┗┛╺╸")
)

func lineOf(glyphs string) asciigraph.CharSet {
	g, set := strings.Split(glyphs, ""), asciigraph.DefaultCharSet
	set.Horizontal, set.VerticalLine, set.ArcDownRight, set.ArcDownLeft = g[0], g[1], g[2], g[3]
	set.ArcUpRight, set.ArcUpLeft, set.StartCap, set.EndCap = g[4], g[5], g[6], g[7]
	return set
}

// isGraph reports whether a series is a function of x, and so can be drawn column by column.
func isGraph(s figure.Series) bool {
	return slices.IsSorted(s.X) || slices.IsSortedFunc(s.X, func(a, b float64) int { return cmp.Compare(b, a) })
}

// coarse draws a series a whole cell at a time.
func (p *painter) coarse(s figure.Series) {
	if s.Stroke == figure.Dotted || !isGraph(s) || p.Square {
		p.dotted(s)
		return
	}
	e, chars := p.envelope(s), lightLine
	if s.Heavy {
		chars = heavyLine
	} else if s.Stroke == figure.Dashed {
		chars = dashedLine
	}
	glyphs := e.graph(p.Area.Dy(), chars)
	for x := range e.top {
		// A resonance narrower than a column is a stroke from its top to its bottom.
		_, sharp := e.tip(x)
		sharp = sharp && e.bottom[x]-e.top[x] > 1
		for y, row := range glyphs {
			glyph := ' '
			if x < len(row) {
				glyph = row[x]
			}
			if glyph == ' ' && sharp && y >= e.top[x] && y <= e.bottom[x] {
				glyph = []rune(chars.VerticalLine)[0]
			}
			if glyph != ' ' {
				p.cross(p.Area.Min.Add(image.Pt(x, y)), glyph, s.Ink)
			}
		}
	}
}

// arms says which way each light glyph reaches: 1 up, 2 down, 4 left, 8 right.
var arms = []rune("   │ ╯╮┤ ╰╭├─┴┬┼")

// cross draws one cell of a line. Without colour it joins a line that is there, so that both stay whole.
func (p *painter) cross(at image.Point, glyph rune, ink figure.Ink) {
	if own, other := slices.Index(arms, glyph), slices.Index(arms, p.Glyph(at.X, at.Y)); p.NoColour &&
		min(own, other) > 0 {
		glyph = arms[own|other]
	}
	p.over(at.X, at.Y, glyph, screen.In(ink))
}

// graph has asciigraph join the columns. It is given whole numbers within its
// bounds, one for each column, so that it neither resamples nor adds rows.
func (e envelope) graph(rows int, chars asciigraph.CharSet) (glyphs [][]rune) {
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
	drawing := asciigraph.Plot(values, asciigraph.Height(rows-1), asciigraph.LowerBound(0),
		asciigraph.UpperBound(float64(rows-1)),
		asciigraph.SeriesChars(chars), asciigraph.YAxisValueFormatter(func(float64) string { return "" }))
	for line := range strings.SplitSeq(drawing, "\n") {
		row := []rune(line)
		glyphs = append(glyphs, row[slices.IndexFunc(row, func(r rune) bool { return r == '┤' || r == '┼' })+1:])
	}
	return glyphs
}
