package chart

import (
	"image"
	"math"

	"qcmt/ui/internal/figure"
)

// trace visits the pixels of a series on a raster, in order. It joins every
// sample to the next, so each column runs from its least value to its greatest.
// turn marks the pixels at which the curve turns back.
func (p *painter) trace(s figure.Series, size image.Point, visit func(pixel image.Point, turn bool)) {
	var fromX, fromY float64
	var last image.Point
	joined, heading := false, 0
	for i := range s.X {
		x, y := p.X.Fraction(s.X[i]), 1-p.Y.Fraction(s.Y[i])
		if !figure.Finite(x+y) || s.Tails != nil && s.Tails[i] {
			joined = false
			continue
		}
		if !joined {
			fromX, fromY, last = x, y, image.Pt(-1, -1)
		}
		if x0, y0, x1, y1, seen := clip(fromX, fromY, x, y); seen {
			from, to := image.Pt(step(x0, size.X), step(y0, size.Y)), image.Pt(step(x1, size.X), step(y1, size.Y))
			run := to.Sub(from)
			if run.Y*heading < 0 {
				visit(from, true)
			}
			if run.Y != 0 {
				heading = run.Y
			}
			n := max(run.X, -run.X, run.Y, -run.Y, 1)
			for k := 0; k <= n; k++ {
				along := func(length int) int { return int(math.Round(float64(length*k) / float64(n))) }
				if pixel := from.Add(image.Pt(along(run.X), along(run.Y))); pixel != last {
					visit(pixel, false)
					last = pixel
				}
			}
		}
		fromX, fromY, joined = x, y, true
	}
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
