package physics

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/internal/progress"
)

// series decides how many modes to keep, from the sum's own tail.
type series struct {
	*Expansion
	ctx      context.Context
	finders  []*finder // by family
	density  float64   // modes for each unit of cut-off
	arc      float64   // how many broad modes a sphere has besides
	limit    float64   // the cut-off at which there are about MaxModes
	floor    float64   // the least cut-off, whatever the tolerance
	searched float64   // the cut-off so far
	// impatient stops the search at the first count that fails, since another body can be tried.
	impatient bool
	probes    []probe
	terms     []term // ascending in rank
	poles     int    // how many the finders have found
}

// term is a mode and what it adds to S at each probe, element by element.
type term struct {
	Mode
	values []complex128
}

// rung is the ratio between the cut-offs that are tried. Four make an octave.
var rung = math.Pow(2, 0.25)

const (
	// Options.Relative asks for no more than relativeModes.
	relativeModes = 3000
	fewestModes   = 32
	// The least cut-off lies this factor beyond the materials' poles and zeros.
	pastFeature = 1.5
	// Interpolation may add this share of the tolerance.
	interpolationShare = 1e-3
)

func newSeries(ctx context.Context, e *Expansion) *series {
	s := &series{Expansion: e, ctx: ctx}
	var features []complex128
	tolerance := e.options.Tolerance
	if e.options.Modes > 0 && e.detuning == 0 {
		tolerance = 0 // A sum of so many modes is as good as they make it.
	}
	for _, family := range e.body.Families() {
		f := newFinder(ctx, family, tolerance, e.detuning > 0 && e.detuning < coarseDetuning)
		if len(f.Spans) == 0 {
			s.finders, e.landscapes = append(s.finders, nil), append(e.landscapes, nil)
			continue
		}
		f.search.OnFound = s.countPole
		s.finders, e.landscapes = append(s.finders, f), append(e.landscapes, f.landscape)
		s.density, s.arc, e.Gathering = s.density+f.density, 2*f.Spans[0].Offset, f.Singular
		features = append(features, f.features...)
	}
	s.limit = s.fullCutoff()
	s.floor = max(2*e.options.High, fewestModes/s.density)
	for _, point := range features {
		s.floor = max(s.floor, pastFeature*cx.Abs(point))
	}
	features = slices.DeleteFunc(features, s.onCut) // The tail is as smooth there as anywhere.
	for _, omega := range probeFrequencies(e.options.Low, e.options.High, features) {
		s.probes = append(s.probes, e.newProbe(omega))
	}
	return s
}

// progressStep is how many poles or modes are counted at a time.
const progressStep = 32

func (s *series) countPole() {
	s.poles++
	if s.poles%progressStep == 0 {
		progress.Count(s.ctx, "poles", s.poles, 0)
	}
}

// fullCutoff is the cut-off at which there are about MaxModes. Crowds end, so it may lie beyond MaxModes/density.
func (s *series) fullCutoff() float64 {
	const spare, iterations = 20, 8
	room := MaxModes - spare - s.arc
	cutoff := room / s.density
	for range iterations {
		count := 0.0
		for _, l := range s.landscapes {
			if l != nil {
				count += l.countBelow(cutoff)
			}
		}
		cutoff *= room / count
	}
	return cutoff
}

func (s *series) stopped() bool {
	return s.ctx.Err() != nil || s.impatient && (!s.Verified || s.merged)
}

// keepUntilConverged climbs the ladder of cut-offs to the first that meets the
// tolerance. The search runs ahead, to where the tail's power law puts that rung.
func (s *series) keepUntilConverged(warm *Expansion) {
	onset := s.onset()
	cutoff := min(onset, s.limit)
	if warm != nil && len(warm.landscapes) == len(s.finders) && len(warm.Modes) > 0 {
		s.startFrom(warm, cutoff)
	}
	inspected, room := false, true
	for ahead := cutoff; ; cutoff = min(cutoff*rung, s.limit) {
		if cutoff > s.searched {
			s.extend(min(max(ahead, cutoff), s.limit))
		}
		if s.stopped() {
			return
		}
		best, rungs := s.assess(cutoff)
		if rungs == 0 && !inspected {
			var some bool
			inspected = true
			some, room = s.admitIntruders(cutoff)
			if some {
				best, rungs = s.assess(cutoff)
			}
		}
		if rungs == 0 || cutoff >= s.limit {
			s.keep(min(s.countBelow(cutoff), MaxModes), cutoff, best)
			s.Converged = s.Converged && room && cutoff >= min(onset, 2*s.options.High)
			return
		}
		ahead = cutoff * math.Pow(rung, rungs) * (1 + 1e-9)
	}
}

// assess returns the best sum at a cut-off, and about how many rungs are still to climb.
func (s *series) assess(cutoff float64) (best verdict, rungs float64) {
	const power, octave = 6, 4 // A tapered sum's error falls about as that power of the cut-off.
	best, count := s.judgePlain(cutoff), float64(s.countBelow(cutoff))
	if !best.populous {
		return best, octave
	}
	for _, w := range tapers {
		if !w.spares(s.options.High, cutoff) {
			continue
		}
		if v := s.judgeTapered(cutoff, w); v.estimate < best.estimate {
			best = v
		}
	}
	excess := best.estimate / max(s.options.Tolerance-s.bodyError(), s.options.Tolerance/2, best.rounding,
		s.misfitError())
	if count < relativeModes {
		relative, _ := s.relativeNeeds(best)
		excess = max(excess, relative)
	}
	if excess <= 1 {
		return best, 0
	}
	return best, min(max(math.Ceil(math.Log(excess)/(power*math.Log(rung))), 1), octave)
}

func (s *series) startFrom(warm *Expansion, least float64) {
	const spare, furthest = 1.05, 16
	cutoff := min(max(least, spare*warm.cutoff), furthest*least, s.limit)
	for family, f := range s.finders {
		if f == nil || warm.landscapes[family] == nil {
			continue
		}
		var poles []complex128
		for i := range warm.Modes {
			if warm.Modes[i].Family == family {
				poles = append(poles, warm.Modes[i].Omega)
			}
		}
		f.startFrom(poles, warm.landscapes[family], cutoff)
	}
	s.extend(cutoff)
}

// keepCount keeps the first n modes, or one more rather than part a mirror pair.
func (s *series) keepCount(n int) {
	const growth, pastLimit, pastWindow = 1.3, 1.1, 1.5
	last := pastLimit * s.limit
	for cutoff := float64(n+2) / s.density; len(s.terms) <= n && s.searched < last && !s.stopped(); cutoff *= growth {
		s.extend(min(cutoff, last))
	}
	n = min(n, len(s.terms))
	if n == 0 {
		return
	}
	cutoff := s.terms[n-1].rank * (1 + sameRank)
	plain := s.judgePlain(cutoff)
	s.keep(min(s.countBelow(cutoff), n+1), cutoff, plain)
	if s.Converged && cutoff >= s.floor {
		s.weighIntruders(cutoff, plain)
	}
	s.Converged = s.Converged && cutoff >= pastWindow*s.options.High
}

// weighIntruders adds to the Estimate what any intruders would add to a sum that is already kept.
func (s *series) weighIntruders(cutoff float64, kept verdict) {
	some, room := s.admitIntruders(cutoff)
	if some {
		for k, sum := range s.judgePlain(cutoff).sums {
			s.Estimate = max(s.Estimate, cx.Abs(sum-kept.sums[k]))
		}
	}
	s.Converged = room && s.Estimate <= s.options.Tolerance
}

// sameRank is the relative difference within which a mirror pair ranks.
const sameRank = 1e-13

func (s *series) keep(n int, cutoff float64, v verdict) {
	s.cutoff, s.Modes, s.taper, s.Tapered = cutoff, make([]Mode, n), v.taper, v.taper != nil
	for i := range s.Modes {
		s.Modes[i] = s.terms[i].Mode
		s.Modes[i].weight = v.taper.weight(s.Modes[i].rank, cutoff)
	}
	s.Estimate = max(v.estimate, v.rounding, s.unresolvedError(cutoff), s.crowdError(cutoff)) + s.bodyError()
	s.keepProbed(v)
	_, share := s.relativeNeeds(v)
	s.relativePrecision = max(share/100, roundingShare)
	const finestEstimate = 1e-10
	s.precision = interpolationShare * min(s.options.Tolerance, max(s.Estimate, finestEstimate))
	if s.Tapered {
		s.precision = interpolationShare * s.options.Tolerance
		s.Estimate = max(s.Estimate, s.precision)
	}
	s.Converged = v.populous && s.Estimate <= s.options.Tolerance
}

func (s *series) countBelow(cutoff float64) int {
	return sort.Search(len(s.terms), func(i int) bool { return s.terms[i].rank > cutoff })
}

// extend finds the modes up to a higher cut-off.
func (s *series) extend(cutoff float64) { s.extendBy((*finder).upTo, cutoff) }

func (s *series) extendBy(search func(f *finder, cutoff float64) ([]complex128, bool), cutoff float64) {
	s.sortTerms() // A boost may have changed their ranks.
	var fresh []rankedPole
	s.Verified = true
	for family, f := range s.finders {
		if f == nil {
			continue
		}
		poles, verified := search(f, cutoff)
		s.Verified = s.Verified && verified
		fresh = slices.Grow(fresh, len(poles))
		for _, omega := range poles {
			p := rankedPole{Pole{omega, family}, f.rank(omega)}
			if p.rank <= cutoff && !s.has(p) {
				fresh = append(fresh, p)
			}
		}
	}
	if s.stopped() {
		return
	}
	slices.SortFunc(fresh, rankedPole.compare) // They are lighter to move than terms.
	before := len(s.terms)
	s.terms, s.searched = s.appendTerms(s.terms, fresh), cutoff
	s.Verified = s.Verified && len(s.terms) == before+len(fresh)
	s.sortTerms()
	s.merged = s.detuning < coarseDetuning && s.mergingError() > max(s.options.Tolerance/4, 10*coarseDetuning)
}

// rankedPole is a pole that has no mode yet.
type rankedPole struct {
	Pole
	rank float64
}

func (p rankedPole) compare(q rankedPole) int {
	if p.rank != q.rank {
		return cmp.Compare(p.rank, q.rank)
	}
	return compare(q.Omega, p.Omega)
}

func (s *series) sortTerms() {
	sort.Slice(s.terms, func(i, j int) bool {
		a, b := &s.terms[i], &s.terms[j]
		return rankedPole{a.Pole, a.rank}.compare(rankedPole{b.Pole, b.rank}) < 0
	})
}

// has reports whether a pole is among the terms.
func (s *series) has(p rankedPole) bool {
	for i := s.countBelow(p.rank) - 1; i >= 0 && s.terms[i].rank == p.rank; i-- {
		if s.terms[i].found == p.Pole {
			return true
		}
	}
	return false
}

// appendTerms makes the modes of fresh poles. It leaves out any that cannot be normalised, as at an exceptional point.
func (s *series) appendTerms(terms []term, fresh []rankedPole) []term {
	size, before := s.readings(), len(terms)
	values := make([]complex128, size*len(fresh))
	terms = append(terms, make([]term, len(fresh))...)
	const modesWorthACore = 48
	parallel.For(len(fresh), modesWorthACore, func(i int) {
		if s.ctx.Err() != nil {
			return
		}
		t, p := &terms[before+i], fresh[i]
		t.Mode, t.values = newMode(s.finders[p.Family].family, p.Pole, p.rank), values[i*size:(i+1)*size]
		s.measure(t)
		if i%progressStep == 0 {
			progress.Count(s.ctx, "modes", before+i, len(terms))
		}
	})
	progress.Count(s.ctx, "modes", len(terms), len(terms))
	sound := slices.DeleteFunc(terms[before:], func(t term) bool {
		return t.values == nil || size > 0 && !cx.Finite(t.values[0]) || imag(t.Omega) == 0
	})
	return terms[:before+len(sound)]
}
