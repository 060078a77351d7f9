package physics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/roots"
)

// Path is a body that changes smoothly as t runs from 0 to 1.
type Path func(t float64) (Body, error)

// Followed is where a pole ended up. A Lost one ran off to infinity, or met another.
type Followed struct {
	Pole
	Lost bool
}

// Follow carries poles of the body at t = 0 to the body at t = 1, in steps so short that none can be taken for its
// neighbour. A Source's are matched with the resonances of its drafts, and end as accurate as those are.
func Follow(ctx context.Context, path Path, poles []Pole) []Followed {
	var warm *Expansion
	return follow(ctx, path, poles, func(body Body, around []Followed) (l locator) {
		if _, ok := body.(Source); ok {
			warm, _ = Expand(ctx, body, draftAround(around, warm))
			return matching(warm)
		}
		if body.Traits().Basis != Complete {
			return l
		}
		for i, family := range body.Families() {
			if s := survey(family, DefaultTolerance); len(s.Spans) > 0 {
				l.families = append(l.families, familyLocator{i, s.Polish, s.Spacing})
			}
		}
		return l
	})
}

// locator finds one body's poles from guesses.
type locator struct {
	families []familyLocator
	rough    bool // they may differ a little from those that it found for the same body before
}

type familyLocator struct {
	family  int
	reach   func(guess complex128) (complex128, bool)
	spacing func(omega complex128) float64
}

// windowMargin is how far a draft's window reaches beyond the poles that are followed, as a share of their size.
const windowMargin = 0.1

func draftAround(poles []Followed, warm *Expansion) Options {
	o := Options{Low: math.Inf(1), WindowFirst: true, Warm: warm}
	for _, p := range poles {
		if margin := windowMargin * cx.Abs(p.Omega); !p.Lost {
			o.Low, o.High = max(min(o.Low, real(p.Omega)-margin), 0), max(o.High, real(p.Omega)+margin)
		}
	}
	return o
}

// matching leads each guess to the nearest of its family's resonances in an expansion, which may be nil.
func matching(e *Expansion) locator {
	l, byFamily := locator{rough: true}, map[int][]complex128{}
	for i := 0; e != nil && i < len(e.window); i++ {
		byFamily[e.window[i].Family] = append(byFamily[e.window[i].Family], e.window[i].Omega)
	}
	for family, poles := range byFamily {
		l.families = append(l.families, familyLocator{family,
			func(guess complex128) (complex128, bool) { return nearest(poles, guess), true },
			func(z complex128) float64 { return min(roots.Spacing(poles, z), 2*windowMargin*cx.Abs(z)) }})
	}
	return l
}

func nearest(points []complex128, z complex128) complex128 {
	return slices.MinFunc(points, func(a, b complex128) int { return cmp.Compare(cx.Abs(a-z), cx.Abs(b-z)) })
}

// follow predicts each pole's place from its velocity, and halves the step while that loses any.
func follow(ctx context.Context, path Path, poles []Pole, locate func(Body, []Followed) locator) []Followed {
	const shortestStep, mostSteps, nudge = 1.0 / 4096, 200, 1e-6
	now := make([]Followed, len(poles))
	for i, pole := range poles {
		now[i].Pole = pole
	}
	t, step := 0.0, 1.0
	for count := 0; t < 1; count++ {
		velocities, around := make([]complex128, len(now)), slices.Clone(now)
		if count == mostSteps || ctx.Err() != nil {
			return locator{}.moved(now, velocities, 0)
		}
		at := func(t float64) locator {
			if body, err := path(t); err == nil {
				return locate(body, around)
			}
			return locator{}
		}
		beside := at(t + nudge)
		if beside.rough {
			now = at(t).moved(now, velocities, 0)
		}
		for i, nudged := range beside.moved(now, velocities, 0) {
			velocities[i], now[i].Lost = (nudged.Omega-now[i].Omega)/nudge, nudged.Lost
		}
		step = min(max(min(2*step, passingTime(now, velocities)), shortestStep), 1-t)
		next := at(t+step).moved(now, velocities, step)
		for step > shortestStep && lostCount(next) > lostCount(now) {
			step /= 2
			next = at(t+step).moved(now, velocities, step)
		}
		now, t = next, t+step
	}
	return now
}

// moved seeks each pole from where its velocity takes it. It is lost if
// that is not much nearer to the answer than to any other pole.
func (l locator) moved(poles []Followed, velocities []complex128, step float64) []Followed {
	const landing = 0.1 // A guess must land within this share of the way to any other pole.
	next := make([]Followed, len(poles))
	for i, p := range poles {
		next[i] = Followed{p.Pole, true}
		found := slices.IndexFunc(l.families, func(f familyLocator) bool { return f.family == p.Family })
		if p.Lost || found < 0 {
			continue
		}
		f, guess := l.families[found], p.Omega+complex(step, 0)*velocities[i]
		room := f.spacing(guess)
		for j, other := range poles {
			if j != i && !other.Lost && other.Family == p.Family {
				room = min(room, cx.Abs(other.Omega+complex(step, 0)*velocities[j]-guess))
			}
		}
		if cx.Abs(guess-p.Omega) > 2*f.spacing(p.Omega) {
			continue
		}
		if omega, ok := f.reach(guess); ok && cx.Abs(omega-guess) < landing*room {
			next[i] = Followed{Pole{omega, p.Family}, false}
		}
	}
	return next
}

// passingTime is the step in which some two poles could close most of their gap.
func passingTime(poles []Followed, velocities []complex128) float64 {
	const closingShare = 0.6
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
