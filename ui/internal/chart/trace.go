package chart

import (
	"image"
	"math"
	"slices"

	"qcmt/ui/internal/figure"
)

// trace visits the pixels of a series on a raster, in order. It joins every
// sample to the next, so each column runs from its least value to its greatest.
func (p *painter) trace(s figure.Series, size image.Point, visit func(pixel image.Point)) {
	across, up := p.X.Scaler(), p.Y.Scaler()
	for xs, ys := range s.Runs() {
		fromX, fromY, last := across(xs[0]), 1-up(ys[0]), image.Pt(-1, -1)
		for i := range xs {
			x, y := across(xs[i]), 1-up(ys[i])
			if x0, y0, x1, y1, seen := clip(fromX, fromY, x, y); seen {
				from, to := image.Pt(step(x0, size.X), step(y0, size.Y)), image.Pt(step(x1, size.X), step(y1, size.Y))
				run := to.Sub(from)
				n := max(run.X, -run.X, run.Y, -run.Y, 1)
				for k := 0; k <= n && (to != last || from != last); k++ {
					along := func(length int) int { return int(math.Round(float64(length*k) / float64(n))) }
					if pixel := from.Add(image.Pt(along(run.X), along(run.Y))); pixel != last {
						visit(pixel)
						last = pixel
					}
				}
			}
			fromX, fromY = x, y
		}
	}
}

// span is the least and the greatest height of a curve in one column, as fractions of the y axis.
type span struct{ low, high float64 }

func (s span) empty() bool { return s.low > s.high }

// spans returns a series' heights in each of so many columns, those between its samples included.
func (p *painter) spans(s figure.Series, columns int) []span {
	const farthest = 1e6
	spans := slices.Repeat([]span{{math.Inf(1), math.Inf(-1)}}, columns)
	reach := func(column int, y float64) {
		if column >= 0 && column < columns {
			spans[column] = span{min(spans[column].low, y), max(spans[column].high, y)}
		}
	}
	across, up := p.X.Scaler(), p.Y.Scaler()
	for xs, ys := range s.Runs() {
		var fromX, fromY float64
		for i := range xs {
			x, y := across(xs[i])*float64(columns), min(max(up(ys[i]), -farthest), farthest)
			if onScale(x / float64(columns)) {
				reach(min(max(int(x), 0), columns-1), y)
			}
			left, right := max(min(fromX, x), 0), min(max(fromX, x), float64(columns))
			for edge := int(left) + 1; i > 0 && float64(edge) <= right; edge++ {
				crossing := fromY + (y-fromY)*(float64(edge)-fromX)/(x-fromX)
				reach(edge-1, crossing)
				reach(edge, crossing)
			}
			fromX, fromY = x, y
		}
	}
	return spans
}

// clip cuts a segment to the unit square, and its overshoot.
func clip(x0, y0, x1, y1 float64) (_, _, _, _ float64, seen bool) {
	if onScale(x0) && onScale(y0) && onScale(x1) && onScale(y1) {
		return x0, y0, x1, y1, true
	}
	enter, leave := 0.0, 1.0
	for _, axis := range [2][2]float64{{x0, x1 - x0}, {y0, y1 - y0}} {
		start, run := axis[0], axis[1]
		if run == 0 && !onScale(start) {
			return 0, 0, 0, 0, false
		}
		if run != 0 {
			a, b := (-overshoot-start)/run, (1+overshoot-start)/run
			enter, leave = max(enter, min(a, b)), min(leave, max(a, b))
		}
	}
	return x0 + enter*(x1-x0), y0 + enter*(y1-y0), x0 + leave*(x1-x0), y0 + leave*(y1-y0), enter <= leave
}
