package roots

import (
	"context"
	"math"
	"slices"

	"qcmt/internal/cx"
)

// Track is a zero that is followed as its function changes. A Lost one ran off to infinity, or met another.
type Track struct {
	At     complex128
	Family int // Only the zeros of one family can be taken for each other.
	Lost   bool
}

// Family is one function's zeros: where a guess leads, and how far apart they lie.
type Family struct {
	Reach   func(guess complex128) (complex128, bool)
	Spacing func(z complex128) float64
}

// Locator is the families at one point of a path.
type Locator struct {
	Families map[int]Family
	Rough    bool // their zeros may differ a little from those that were found at the same point before
}

// Follow carries zeros from t = 0 to t = 1. It predicts each from its velocity, and halves the step
// while that loses any. Within a step, locate is told the same tracks to look around.
func Follow(ctx context.Context, now []Track, locate func(t float64, around []Track) Locator) []Track {
	const shortestStep, mostSteps, nudge = 1.0 / 4096, 200, 1e-6
	t, step := 0.0, 1.0
	for count := 0; t < 1; count++ {
		velocities, around := make([]complex128, len(now)), slices.Clone(now)
		if count == mostSteps || ctx.Err() != nil {
			return Locator{}.moved(now, velocities, 0)
		}
		beside := locate(t+nudge, around)
		if beside.Rough {
			now = locate(t, around).moved(now, velocities, 0)
		}
		for i, nudged := range beside.moved(now, velocities, 0) {
			velocities[i], now[i].Lost = (nudged.At-now[i].At)/nudge, nudged.Lost
		}
		step = min(max(min(2*step, passingTime(now, velocities)), shortestStep), 1-t)
		next := locate(t+step, around).moved(now, velocities, step)
		for step > shortestStep && !slices.EqualFunc(now, next, func(a, b Track) bool { return a.Lost == b.Lost }) {
			step /= 2
			next = locate(t+step, around).moved(now, velocities, step)
		}
		now, t = next, t+step
	}
	return now
}

// moved seeks each zero from where its velocity takes it. It is lost if
// that is not much nearer to the answer than to any other zero.
func (l Locator) moved(tracks []Track, velocities []complex128, step float64) []Track {
	const landing = 0.1 // A guess must land within this share of the way to any other zero.
	next := make([]Track, len(tracks))
	for i, p := range tracks {
		next[i] = Track{p.At, p.Family, true}
		f, exists := l.Families[p.Family]
		guess := p.At + complex(step, 0)*velocities[i]
		if p.Lost || !exists || cx.Abs(guess-p.At) > 2*f.Spacing(p.At) {
			continue
		}
		room := f.Spacing(guess)
		for j, other := range tracks {
			if j != i && !other.Lost && other.Family == p.Family {
				room = min(room, cx.Abs(other.At+complex(step, 0)*velocities[j]-guess))
			}
		}
		if z, ok := f.Reach(guess); ok && cx.Abs(z-guess) < landing*room {
			next[i] = Track{z, p.Family, false}
		}
	}
	return next
}

// passingTime is the step in which some two zeros could close most of their gap.
func passingTime(tracks []Track, velocities []complex128) float64 {
	const closingShare = 0.6
	least := math.Inf(1)
	for i, a := range tracks {
		for j, b := range tracks[:i] {
			if closing := cx.Abs2(velocities[i] - velocities[j]); closing > 0 && !a.Lost && !b.Lost &&
				a.Family == b.Family {
				least = min(least, cx.Abs2(a.At-b.At)/closing)
			}
		}
	}
	return closingShare * math.Sqrt(least)
}
