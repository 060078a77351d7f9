package chart

import (
	"image"
	"math"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

const pointGlyph = '+'

// points marks, in every three columns, the highest and the lowest of a series' points, or one between them if they
// are close. So no peak is lost, and a curve that passes through the points still shows.
func (p *painter) points(s figure.Series) {
	const columns = 3
	groups := make([][]int, p.Area.Dx()/columns+1)
	for i, x := range s.X {
		if onScale(p.X.Fraction(x)) && onScale(p.Y.Fraction(s.Y[i])) {
			k := (p.column(x) - p.Area.Min.X) / columns
			groups[k] = append(groups[k], i)
		}
	}
	cell := func(i int) image.Point { return image.Pt(p.column(s.X[i]), p.Row(s.Y[i])) }
	for _, group := range groups {
		if len(group) == 0 {
			continue
		}
		low, high := group[0], group[0]
		for _, i := range group {
			if s.Y[i] < s.Y[low] {
				low = i
			} else if s.Y[i] > s.Y[high] {
				high = i
			}
		}
		if math.Abs(p.Y.Fraction(s.Y[high])-p.Y.Fraction(s.Y[low]))*float64(p.Area.Dy()) < 1.5 {
			low, high = group[len(group)/2], group[len(group)/2]
		}
		for _, at := range []image.Point{cell(low), cell(high)} {
			p.over(at.X, at.Y, pointGlyph, screen.Style{Ink: s.Ink, Strong: true})
		}
	}
}
