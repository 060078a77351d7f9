package physics

import (
	"context"
	"math"

	"qcmt/internal/cx"
)

// Path is a body that changes smoothly as t runs from 0 to 1.
type Path func(t float64) (Body, error)

// Followed is where a pole ended up. A Lost one ran off to infinity, or met another.
type Followed struct {
	Pole
	Lost bool
}

const (
	shortestStep = 1.0 / 4096
	mostSteps    = 200
	// A guess must land within this share of the way to any other pole.
	landing = 0.1
	// In one step two poles may close this share of their gap.
	closingShare = 0.6
)

// Follow carries poles of the body at t = 0 to the body at t = 1, in steps so
// short that none can be taken for its neighbour.
func Follow(ctx context.Context, path Path, poles []Pole) []Followed {
	now := make([]Followed, len(poles))
	for i, pole := range poles {
		now[i].Pole = pole
	}
	t, step := 0.0, 1.0
	for count := 0; t < 1; count++ {
		if count == mostSteps || ctx.Err() != nil {
			return moved(nil, now, nil, 0)
		}
		const nudge = 1e-6
		velocities := make([]complex128, len(now))
		for i, nudged := range moved(landscapes(path, t+nudge), now, velocities, 0) {
			velocities[i], now[i].Lost = (nudged.Omega-now[i].Omega)/nudge, nudged.Lost
		}
		step = min(max(min(2*step, passingTime(now, velocities)), shortestStep), 1-t)
		next := moved(landscapes(path, t+step), now, velocities, step)
		for step > shortestStep && lostCount(next) > lostCount(now) {
			step /= 2
			next = moved(landscapes(path, t+step), now, velocities, step)
		}
		now, t = next, t+step
	}
	return now
}

func landscapes(path Path, t float64) []*landscape {
	body, err := path(t)
	if err != nil || body.Traits().Basis != Complete {
		return nil
	}
	var all []*landscape
	for _, family := range body.Families() {
		all = append(all, newLandscape(family, DefaultTolerance))
	}
	return all
}

// moved polishes each pole from where its velocity takes it. It is lost if
// that is not much nearer to the answer than to any other pole.
func moved(families []*landscape, poles []Followed, velocities []complex128, step float64) []Followed {
	next := make([]Followed, len(poles))
	for i, p := range poles {
		next[i] = Followed{p.Pole, true}
		if p.Lost || p.Family >= len(families) || len(families[p.Family].Spans) == 0 {
			continue
		}
		l, guess := families[p.Family], p.Omega+complex(step, 0)*velocities[i]
		room := l.spacingAt(guess)
		distance := cx.Abs(guess - p.Omega)
		for j, other := range poles {
			if j != i && !other.Lost && other.Family == p.Family {
				room = min(room, cx.Abs(other.Omega+complex(step, 0)*velocities[j]-guess))
			}
		}
		if distance > 2*l.spacingAt(p.Omega) {
			continue
		}
		if omega, ok := l.Polish(guess); ok && cx.Abs(omega-guess) < landing*room {
			next[i] = Followed{Pole{omega, p.Family}, false}
		}
	}
	return next
}

// passingTime is the step in which some two poles could close most of their gap.
func passingTime(poles []Followed, velocities []complex128) float64 {
	least := math.Inf(1)
	for i, a := range poles {
		for j, b := range poles[:i] {
			if closing := cx.Abs2(velocities[i] - velocities[j]); closing > 0 && !a.Lost && !b.Lost &&
				a.Family == b.Family {
				least = min(least, cx.Abs2(a.Omega-b.Omega)/closing)
			}
		}
	}
	return closingShare * math.Sqrt(least)
}

func lostCount(poles []Followed) (count int) {
	for _, p := range poles {
		if p.Lost {
			count++
		}
	}
	return count
}
