package physics

import (
	"context"
	"math"
	"slices"
	"sync"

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

// sums is Scatter's sum at several frequencies. Once ctx ends it gives zeros.
func (l *line) sums(term func(Drive, Contrast) Matrix, xs []float64) []complex128 {
	sums := make([]complex128, len(xs))
	if l.ctx.Err() != nil {
		return sums
	}
	var missing []int
	var drives []Drive
	var omegas []complex128
	for i, x := range xs {
		omega := l.at(x)
		drive := l.drive(omega)
		sums[i] = l.element.Of(term(drive, AtPole))
		if s, known := l.memo.get(l.Modes, omega); known {
			sums[i] += l.element.Of(s)
		} else {
			missing, drives, omegas = append(missing, i), append(drives, drive), append(omegas, omega)
		}
	}
	for k, s := range l.radiated(drives, omegas) {
		sums[missing[k]] += l.element.Of(s)
		if l.ctx.Err() == nil {
			l.memo.put(l.Modes, omegas[k], s)
		}
	}
	return sums
}

// radiated adds up the modes' terms at several frequencies, block by block of modes.
func (l *line) radiated(drives []Drive, omegas []complex128) []Matrix {
	const mostShares = 8 // Their number does not depend on the machine, so neither does the rounding.
	n := len(omegas)
	blocks := slices.Collect(slices.Chunk(l.Modes, modesInBlock))
	shares := min(1+len(l.Modes)/(4*modesInBlock), mostShares)
	parts := make([]Matrix, shares*n)
	parallel.For(shares, 1+termsWorthACore*shares/(1+len(l.Modes)*n), func(share int) {
		for b := share; b < len(blocks); b += shares {
			for i := 0; i < n && l.ctx.Err() == nil; i++ {
				l.radiateAll(&parts[share*n+i], blocks[b], drives[i], omegas[i])
			}
		}
	})
	for i := n; i < len(parts); i++ {
		parts[i%n] = l.sum(parts[i%n], parts[i])
	}
	return parts[:n]
}

// sumMemo remembers the sums of one list of modes. A sum gives every element of S, and all curves across the
// window are interpolated from the same nodes. A nil one remembers nothing.
type sumMemo struct {
	modes []Mode
	lock  sync.Mutex
	sums  map[complex128]Matrix
}

func (m *sumMemo) holds(modes []Mode) bool {
	return m != nil && len(modes) > 0 && len(modes) == len(m.modes) && &modes[0] == &m.modes[0]
}

func (m *sumMemo) get(modes []Mode, omega complex128) (s Matrix, known bool) {
	if m.holds(modes) {
		m.lock.Lock()
		defer m.lock.Unlock()
		s, known = m.sums[omega]
	}
	return s, known
}

func (m *sumMemo) put(modes []Mode, omega complex128, s Matrix) {
	const most = 4096
	if m.holds(modes) {
		m.lock.Lock()
		defer m.lock.Unlock()
		if len(m.sums) < most {
			m.sums[omega] = s
		}
	}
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
