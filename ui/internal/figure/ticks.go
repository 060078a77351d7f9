package figure

import (
	"iter"
	"math"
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
		if !a.linear() {
			x = text.Round(a.backward(x), 1)
		}
		ticks = append(ticks, Tick{x, label(x)})
	}
	return ticks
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
	if len(ticks) < 2 && a.Log && a.Min > 0 {
		ticks = nil // Within a decade or so, they are powers of two.
		for x := math.Exp2(math.Ceil(math.Log2(a.Min))); x <= a.Max; x *= 2 {
			ticks = append(ticks, Tick{x, label(x)})
		}
	}
	return ticks
}

// OnRows returns the axis widened so that its ticks fall on the middles of evenly spaced rows.
// It takes the arrangement that wastes least, with some favour for more ticks, and for ticks near the ends.
func (a Axis) OnRows(rows int) (Axis, []Tick) {
	const perTick, perReach, shiftCost, crowding, mostTicks = 0.06, 0.15, 0.08, 10, 5
	best, bestScore, bestTicks := a, 0.0, a.Ticks(2)
	if !a.sound() {
		return best, bestTicks
	}
	low, high := a.forward(a.Min), a.forward(a.Max)
	for step := range a.steps(a.Span() / float64(min(rows, 8))) {
		offsets := []float64{0, step / 2}
		if a.Zeroed {
			offsets = offsets[:1]
		} else if !a.linear() {
			offsets[1] = math.Floor(step / 2)
		}
		for _, offset := range offsets {
			for apart := min(rows-1, int(step/a.Span()*float64(rows))); apart >= 1; apart-- {
				cell := step / float64(apart)
				first, last := math.Floor((low-offset)/cell+0.5+margin), math.Floor((high-offset)/cell+0.5-margin)
				spare := rows - 1 - int(last-first)
				if spare < 0 {
					continue
				}
				if low != 0 {
					first -= float64(spare / 2)
				}
				wide := a
				wide.Min = a.backward(offset + (first-0.5)*cell)
				wide.Max = a.backward(offset + (first-0.5+float64(rows))*cell)
				ticks := wide.ticksAt(step, offset)
				score := a.Span()/wide.Span() + perTick*float64(min(len(ticks), mostTicks))
				score += perReach * min(float64(len(ticks)-1)*step/a.Span(), 1)
				if offset > 0 && a.linear() {
					score -= shiftCost
				}
				if apart == 1 { // A tick on every row is the last resort.
					score /= crowding
				}
				if len(ticks) >= 2 && score > bestScore && (offset == 0 || !a.linear() || isRound(offset)) {
					best, bestScore, bestTicks = wide, score, ticks
				}
				break
			}
		}
	}
	return best, bestTicks
}

func isRound(x float64) bool { return math.Abs(RoundUp(x)/x-1) < margin }
