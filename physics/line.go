package physics

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/parallel"
	"qcmt/internal/progress"
	"qcmt/physics/internal/meromorphic"
)

// line tabulates an element along a run of frequencies. All is smooth there but the nearby
// modes' terms, and the poles of ε, which K(ω) and the Born term share.
type line struct {
	*Expansion
	meromorphic.Line
	ctx     context.Context
	element Element
}

func (e *Expansion) newLine(ctx context.Context, el Element, xs []float64, height float64) *line {
	run := meromorphic.Line{Xs: xs, Height: height, Precision: e.series.Precision, Singular: e.Gathering}
	return &line{e, run, ctx, el}
}

func (l *line) at(x float64) complex128 {
	if least := nearZero * l.options.High; l.Height == 0 && math.Abs(x) < least {
		x = least
	}
	return complex(x, l.Height)
}

func (l *line) total() []complex128 { return l.withModes(l.direct, 1) }

// withModes tabulates a term of the drive plus those of all modes. Unit is the size of the result.
func (l *line) withModes(term func(Drive, Contrast) Matrix, unit float64) []complex128 {
	ringing, summed := l.Line, 0
	for i := range l.Modes {
		if m := &l.Modes[i]; m.fraction(l.element).Sharp(l.Xs, l.Height) {
			ringing.Known = append(ringing.Known, m.summed(l.element))
		}
	}
	return ringing.Tabulate(func(xs []float64) []complex128 {
		values := l.sums(term, xs)
		summed += len(xs)
		progress.Count(l.ctx, "frequencies", summed, 0)
		return values
	}, unit)
}

// modesInBlock are so few that their fields stay in the processor's cache from one frequency to the next.
const modesInBlock, termsWorthACore = 32, 1500

// sums is Scatter's sum at several frequencies, taken block by block of modes. Once ctx ends it gives zeros.
func (l *line) sums(term func(Drive, Contrast) Matrix, xs []float64) []complex128 {
	sums := make([]complex128, len(xs))
	if l.ctx.Err() != nil {
		return sums
	}
	drives := make([]Drive, len(xs))
	for i, x := range xs {
		drives[i] = l.drive(l.at(x))
		sums[i] = l.element.Of(term(drives[i], AtPole))
	}
	blocks := slices.Collect(slices.Chunk(l.Modes, modesInBlock))
	parts := make([]complex128, len(blocks)*len(xs))
	parallel.For(len(blocks), 1+termsWorthACore/(modesInBlock*len(xs)), func(b int) {
		for i := 0; i < len(xs) && l.ctx.Err() == nil; i++ {
			var s Matrix
			l.radiateAll(&s, blocks[b], drives[i], l.at(xs[i]))
			parts[b*len(xs)+i] = l.element.Of(s)
		}
	})
	for part := range slices.Chunk(parts, len(xs)) {
		cmplxs.Add(sums, part)
	}
	return sums
}

func (l *line) tabulate(f func(omega complex128) complex128) []complex128 {
	return l.Tabulate(func(xs []float64) []complex128 {
		values := make([]complex128, len(xs))
		for i := 0; i < len(xs) && l.ctx.Err() == nil; i++ {
			values[i] = f(l.at(xs[i]))
		}
		return values
	}, 1)
}
