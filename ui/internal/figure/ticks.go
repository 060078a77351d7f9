package figure

import (
	"iter"
	"math"
	"slices"
	"strconv"

	"qcmt/internal/text"
)

// Tick is a labelled value.
type Tick struct {
	Value float64
	Label string
}

func (a Axis) linear() bool { return !a.Log && a.Knee == 0 }

func (a Axis) sound() bool { return a.Span() > 0 && Finite(a.Span()) }

// steps yields the round distances between ticks, in the units of forward, from a least one up.
func (a Axis) steps(least float64) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		step := math.Ceil(least)
		if a.linear() {
			step = RoundUp(least)
		}
		if a.Whole {
			step = max(step, 1)
		}
		for step <= max(a.Span()*(1+margin), 0) && yield(step) {
			if a.linear() {
				step = RoundUp(step * 1.5)
			} else {
				step++
			}
		}
	}
}

const margin = 1e-9 // for rounding, in steps

// ticksAt returns those at offset + i·step.
func (a Axis) ticksAt(step, offset float64) (ticks []Tick) {
	first, last := math.Ceil((a.forward(a.Min)-offset)/step-margin), math.Floor((a.forward(a.Max)-offset)/step+margin)
	for i := range int(last-first) + 1 {
		x := snap(first+float64(i)+offset/step, step)
		switch {
		case a.Log && (step == octave || step == 2*octave):
			x = text.Round(a.backward(x), 2)
		case !a.linear():
			x = text.Round(a.backward(x), 1)
		}
		ticks = append(ticks, Tick{x, label(x)})
	}
	return ticks
}

// octave is a doubling, in decades.
const octave = math.Ln2 / math.Ln10

// ladder is evenly spaced ticks, in the units of forward.
type ladder struct{ step, offset float64 }

// ladders yields the round ones whose step is at least some length.
func (a Axis) ladders(least float64) iter.Seq[ladder] {
	return func(yield func(ladder) bool) {
		var all []ladder
		if a.Log && a.Span() < 1.5 { // Doublings from a round number near the small end: 0.01, 0.02, 0.04.
			small := min(math.Abs(a.Min), math.Abs(a.Max))
			for _, start := range []float64{RoundUp(small / 2.5), RoundUp(small), 0.8 * RoundUp(small)} {
				offset := a.forward(math.Copysign(start, a.Max))
				all = append(all, ladder{octave, offset}, ladder{2 * octave, offset})
			}
		}
		if a.Log && least <= 0.5 { // 0.01, 0.03, 0.1
			all = append(all, ladder{0.5, 0})
		}
		for step := range a.steps(least) {
			all = append(all, ladder{step, 0})
			switch {
			case a.Zeroed && a.linear() && !a.Whole: // It cannot shift, and so has more steps to choose from.
				all = append(all, ladder{1.5 * step, 0}, ladder{0.8 * step, 0})
			case a.Zeroed:
			case !a.linear():
				all = append(all, ladder{step, math.Floor(step / 2)})
			case isRound(step / 2):
				all = append(all, ladder{step, step / 2})
			}
		}
		slices.Values(all)(yield)
	}
}

// label writes a number in its shorter form.
func label(x float64) string {
	long, size := text.Number(x, 14), math.Abs(x)
	if size == 0 || size >= 0.01 && size < 1e5 {
		return long
	}
	exponent := math.Floor(math.Log10(size) + margin)
	if short := text.Number(x/math.Pow(10, exponent), 14) + "e" + strconv.Itoa(int(exponent)); len(short) < len(long) {
		return short
	}
	return long
}

// Ticks returns evenly spaced round values: about most of them or fewer, but two if it can.
func (a Axis) Ticks(most int) (ticks []Tick) {
	if !a.sound() {
		return nil
	}
	most = max(most, 2)
	for step := range a.steps(a.Span() / float64(3*most)) {
		if fewer := a.ticksAt(step, 0); len(ticks) > most && len(fewer) >= 2 || ticks == nil {
			ticks = fewer
		}
	}
	for l := range a.ladders(a.Span() / float64(most)) { // Within a decade or so, they are doublings or halves of one.
		if len(ticks) < 2 && a.Log {
			ticks = a.ticksAt(l.step, l.offset)
		}
	}
	return ticks
}

// OnRows returns the axis widened so that its ticks fall on evenly spaced rows: on their middles, or if edged on their
// lower edges, with zero on one of those. It takes the arrangement that wastes least, with some favour for more ticks,
// and for ticks near the ends.
func (a Axis) OnRows(rows int, edged bool) (Axis, []Tick) {
	const perTick, perReach, shiftCost, crowding, mostTicks = 0.03, 0.08, 0.06, 10, 5
	best, bestScore, bestTicks := a, 0.0, a.Ticks(2)
	if !a.sound() {
		return best, bestTicks
	}
	if a.Fitted && a.linear() && !a.Zeroed { // The rows will round its ends.
		a = a.Tight()
	}
	below := 0.5 // the share of its row that lies below a tick
	if edged {
		below, a.Zeroed = 0, true
	}
	low, high := a.forward(a.Min), a.forward(a.Max)
	for l := range a.ladders(a.Span() / float64(min(rows, 8))) {
		for apart := min(rows-1, int(l.step/a.Span()*float64(rows)+margin)); apart >= 1; apart-- {
			cell := l.step / float64(apart)
			first, last := math.Floor((low-l.offset)/cell+below+margin), math.Floor((high-l.offset)/cell+below-margin)
			spare := rows - 1 - int(last-first)
			if spare < 0 {
				continue
			}
			if low != 0 {
				first -= float64(spare / 2)
			}
			wide := a
			wide.Min = a.backward(l.offset + (first-below)*cell)
			wide.Max = a.backward(l.offset + (first-below+float64(rows))*cell)
			// The top edge has no row above it for a label.
			ticks := slices.DeleteFunc(wide.ticksAt(l.step, l.offset), func(t Tick) bool {
				return wide.Fraction(t.Value)*float64(rows) > float64(rows)-0.25
			})
			score := a.Span()/wide.Span() + perTick*float64(min(len(ticks), mostTicks))
			score += perReach * min(float64(len(ticks)-1)*l.step/a.Span(), 1)
			if a.linear() && (l.offset > 0 || !isRound(l.step)) {
				score -= shiftCost
			}
			if apart == 1 { // A tick on every row is the last resort.
				score /= crowding
			}
			if len(ticks) >= 2 && score > bestScore {
				best, bestScore, bestTicks = wide, score, ticks
			}
			break
		}
	}
	return best, bestTicks
}

func isRound(x float64) bool { return math.Abs(RoundUp(x)/x-1) < margin }
