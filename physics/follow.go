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
	locate := func(t float64, around []roots.Track) roots.Locator {
		l := roots.Locator{Families: map[int]roots.Family{}}
		body, err := path(t)
		if err != nil || body.Traits().Basis != Complete {
			return l
		}
		if source, ok := body.(Polishing); ok {
			spacing := func(z complex128) float64 { return windowMargin * cx.Abs(z) }
			return roots.Locator{Families: map[int]roots.Family{0: {Reach: source.Polisher(), Spacing: spacing}},
				Rough: true}
		}
		if _, ok := body.(Source); ok {
			warm, _ = Expand(ctx, body, draftAround(around, warm)) // If it fails, the poles are lost.
			return matching(warm)
		}
		for i, family := range body.Families() {
			if s := survey(family, DefaultTolerance); len(s.Spans) > 0 {
				l.Families[i] = roots.Family{Reach: s.Polish, Spacing: s.Spacing}
			}
		}
		return l
	}
	tracks, followed := make([]roots.Track, len(poles)), make([]Followed, len(poles))
	for i, pole := range poles {
		tracks[i] = roots.Track{At: pole.Omega, Family: pole.Family}
	}
	for i, track := range roots.Follow(ctx, tracks, locate) {
		followed[i] = Followed{Pole{track.At, track.Family}, track.Lost}
	}
	return followed
}

// Successors returns, for some modes of a similar body, those of this one that look most like them, or nil. It is far
// quicker than Follow, but ok is false unless the modes are [Resembling].
func (e *Expansion) Successors(before []*Mode) (successors []*Mode, ok bool) {
	// A mode may move by reach of its frequency. Moving so far, or becoming a stand-in, counts against a likeness.
	const reach, leastLikeness, forMoving, forStandIn = 0.3, 0.55, 0.6, 0.15
	type pair struct {
		from  int
		to    *Mode
		score float64
	}
	var pairs []pair
	for i, old := range before {
		wave, ok := old.wave.(Resembling)
		if !ok {
			return nil, false
		}
		for m := range e.All {
			moved := cx.Abs(m.Omega-old.Omega) / (reach * cx.Abs(old.Omega))
			if moved > 1 {
				continue
			}
			p := pair{i, m, wave.Likeness(m.wave)}
			if p.score < leastLikeness {
				continue
			}
			if p.score -= forMoving * moved; m.standIn {
				p.score -= forStandIn
			}
			pairs = append(pairs, p)
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.score, a.score) })
	successors = make([]*Mode, len(before))
	for _, p := range pairs {
		if successors[p.from] == nil && !slices.Contains(successors, p.to) {
			successors[p.from] = p.to
		}
	}
	return successors, true
}

// windowMargin is how far a draft's window reaches beyond the poles that are followed, as a share of their size.
const windowMargin = 0.1

func draftAround(poles []roots.Track, warm *Expansion) Options {
	o := Options{Low: math.Inf(1), WindowFirst: true, Warm: warm}
	for _, p := range poles {
		if margin := windowMargin * cx.Abs(p.At); !p.Lost {
			o.Low, o.High = max(min(o.Low, real(p.At)-margin), 0), max(o.High, real(p.At)+margin)
		}
	}
	return o
}

// matching leads each guess to the nearest of its family's resonances in an expansion, which may be nil.
func matching(e *Expansion) roots.Locator {
	l, byFamily := roots.Locator{Families: map[int]roots.Family{}, Rough: true}, map[int][]complex128{}
	for i := 0; e != nil && i < len(e.window); i++ {
		byFamily[e.window[i].Family] = append(byFamily[e.window[i].Family], e.window[i].Omega)
	}
	for family, poles := range byFamily {
		l.Families[family] = roots.Family{
			Reach:   func(guess complex128) (complex128, bool) { return roots.Nearest(poles, guess), true },
			Spacing: func(z complex128) float64 { return min(roots.Spacing(poles, z), 2*windowMargin*cx.Abs(z)) },
		}
	}
	return l
}
