package series

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/internal/progress"
	"qcmt/physics/internal/layered"
	"qcmt/physics/internal/roots"
)

// Term is a mode in the series.
type Term struct {
	Mode
	ranked
	Weight   float64
	InWindow bool

	omega    complex128   // the mode's own frequency, whose width may have more digits than the search gave
	readings []complex128 // what it adds to each element of S at each probe
}

// ranked is a pole as the search gave it.
type ranked struct {
	found Pole
	Rank  float64
}

func (a ranked) compare(b ranked) int {
	if a.Rank != b.Rank {
		return cmp.Compare(a.Rank, b.Rank)
	}
	return cmp.Or(roots.Compare(b.found.Omega, a.found.Omega), a.found.Family-b.found.Family)
}

func (m *Term) addTo(sums []complex128, weight float64) {
	for k := 0; weight != 0 && k < len(m.readings); k++ {
		sums[k] += cx.Scale(weight, m.readings[k])
	}
}

// terms is the series as far as it has been searched.
type terms struct {
	*Problem
	change
	ctx      context.Context
	body     Body
	finders  layered.Finders
	probes   probes
	floor    float64 // the least cut-off, whatever the tolerance
	limit    float64 // the cut-off at which there are about MaxModes
	searched float64 // the cut-off so far
	all      []Term  // by rank
	verified bool    // the argument principle counts as many
	merged   bool    // two poles are so close that rounding spoils their sum
}

// progressStep is how many poles or modes are counted at a time.
const progressStep = 32

func newTerms(ctx context.Context, p *Problem, body Body, c change) *terms {
	t := &terms{Problem: p, change: c, ctx: ctx, body: body, verified: true}
	tolerance, poles := p.Tolerance, 0
	if p.Modes > 0 && c.detuning == 0 {
		tolerance = 0 // A sum of so many modes is as good as they make it.
	}
	for _, survey := range body.Surveys(tolerance) {
		survey.Fine = c.detuning > 0 && c.detuning < coarseDetuning
		t.finders = append(t.finders, layered.NewFinder(ctx, survey, func() {
			if poles++; poles%progressStep == 0 {
				progress.Count(ctx, "poles", poles, 0)
			}
		}))
		if c.trial {
			t.finders[len(t.finders)-1].StopAtTwins()
		}
	}
	t.floor, t.limit = t.finders.LeastCutoff(p.High), t.finders.CutoffFor(MaxModes)
	t.probes = newProbes(p, body, t.finders)
	return t
}

func (t *terms) stopped() bool { return t.ctx.Err() != nil || t.trial && (!t.verified || t.merged) }

func (t *terms) dispersive() bool { return len(t.finders[0].Singular) > 0 }

// below returns the terms that rank no higher than a cut-off.
func (t *terms) below(cutoff float64) []Term {
	return t.all[:sort.Search(len(t.all), func(i int) bool { return t.all[i].Rank > cutoff })]
}

// search returns a family's poles up to a cut-off, and whether their number is confirmed.
type search func(f *layered.Finder, cutoff float64) ([]complex128, bool)

// extend finds the modes up to a higher cut-off.
func (t *terms) extend(cutoff float64) { t.extendBy((*layered.Finder).UpTo, cutoff) }

func (t *terms) extendBy(search search, cutoff float64) {
	fresh, counted := t.find(search, cutoff, t.lacks)
	if t.verified = counted; t.stopped() {
		return
	}
	before := len(t.all)
	t.all, t.searched = t.appendTerms(t.all, fresh), cutoff
	t.verified = counted && len(t.all) == before+len(fresh)
	t.sort()
	t.merged = t.trial && t.detuning < coarseDetuning && mergingError(t.all) > max(t.Tolerance/4, 10*coarseDetuning)
}

func (t *terms) sort() {
	sort.Slice(t.all, func(i, j int) bool { return t.all[i].compare(t.all[j].ranked) < 0 })
}

// lacks reports whether a pole has no term yet.
func (t *terms) lacks(p ranked) bool {
	for i := len(t.below(p.Rank)) - 1; i >= 0 && t.all[i].Rank == p.Rank; i-- {
		if t.all[i].found == p.found {
			return false
		}
	}
	return true
}

// find returns the wanted poles up to a cut-off, by rank.
func (t *terms) find(search search, cutoff float64, wanted func(ranked) bool) (fresh []ranked, counted bool) {
	counted = true
	for _, f := range t.finders {
		poles, verified := search(f, cutoff)
		counted, fresh = counted && verified, slices.Grow(fresh, len(poles))
		for _, omega := range poles {
			if p := (ranked{Pole{omega, f.Family}, f.Rank(omega)}); p.Rank <= cutoff && wanted(p) {
				fresh = append(fresh, p)
			}
		}
	}
	slices.SortFunc(fresh, ranked.compare)
	return fresh, counted
}

// appendTerms makes the modes of fresh poles. It leaves out any that cannot be normalised, as at an exceptional point.
func (t *terms) appendTerms(all []Term, fresh []ranked) []Term {
	const modesWorthACore = 48
	size, before := len(t.probes.prompt), len(all)
	readings := make([]complex128, size*len(fresh))
	all = append(all, make([]Term, len(fresh))...)
	parallel.For(len(fresh), modesWorthACore, func(i int) {
		if t.ctx.Err() != nil {
			return
		}
		m := &all[before+i]
		m.ranked, m.readings = fresh[i], readings[i*size:(i+1)*size]
		m.Mode = t.body.Mode(m.found, m.readings)
		m.omega = m.Fraction().Pole
		if i%progressStep == 0 {
			progress.Count(t.ctx, "modes", before+i, len(all))
		}
	})
	progress.Count(t.ctx, "modes", len(all), len(all))
	sound := slices.DeleteFunc(all[before:], func(m Term) bool {
		return imag(m.omega) == 0 || size > 0 && !cx.Finite(m.readings[0])
	})
	return all[:before+len(sound)]
}

// admitHidden follows further each crowd that hides a strong mode, until that ranks where even a taper
// leaves it whole. It reports whether it did, and whether all had room.
func (t *terms) admitHidden(cutoff float64) (some, room bool) {
	if some, room = t.finders.BoostHidden(t.Low, t.High, cutoff, strong.flat*cutoff, MaxModes); !some {
		return false, room
	}
	for _, f := range t.finders {
		for i := range t.all {
			if m := &t.all[i]; m.found.Family == f.Family {
				m.Rank = f.Rank(m.found.Omega)
			}
		}
	}
	t.sort()
	t.limit = t.finders.CutoffFor(MaxModes)
	t.extend(min(t.searched, t.limit))
	return true, room
}
