package physics

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"qcmt/internal/parallel"
	"qcmt/physics/internal/cx"
)

// series decides how many modes to keep, from the sum's own tail.
type series struct {
	*Expansion
	ctx      context.Context
	finders  []*finder // by family
	density  float64   // modes for each unit of cut-off
	limit    float64   // the cut-off at which there are about MaxModes
	searched float64   // the cut-off so far
	probes   []probe
	terms    []term // ascending in rank
}

// probe is a frequency at which the tail is measured.
type probe struct {
	omega  complex128
	drive  Drive
	direct Matrix
}

// term is a mode and what it adds to S at each probe, element by element.
type term struct {
	Mode
	found  Pole // as the search gave it
	values []complex128
}

// rung is the ratio between the cut-offs that are tried. Four make an octave.
var rung = math.Pow(2, 0.25)

func newSeries(ctx context.Context, e *Expansion) *series {
	s := &series{Expansion: e, ctx: ctx}
	low, high := e.options.Low, e.options.High
	const even = 10
	var omegas []float64
	for i := range even {
		// They crowd towards the top, where the tail is largest.
		omegas = append(omegas, low+(high-low)*math.Cos(math.Pi/2*float64(i)/(even-0.7)))
	}
	arc := 0.0
	for _, family := range e.body.Families() {
		f := newFinder(ctx, family)
		if len(f.Spans) == 0 {
			s.finders, e.landscapes = append(s.finders, nil), append(e.landscapes, nil)
			continue
		}
		s.finders, e.landscapes = append(s.finders, f), append(e.landscapes, f.landscape)
		s.density, arc, e.Gathering = s.density+f.density, 2*f.Spans[0].Offset, f.Singular
		for _, point := range f.features {
			if omega := min(max(real(point), low), high); real(point) > 0 && omega > 0 && !slices.Contains(omegas, omega) {
				omegas = append(omegas, omega)
			}
		}
	}
	s.limit = (MaxModes - 20 - arc) / s.density
	for _, omega := range omegas[:min(len(omegas), 4*even)] {
		drive := e.body.Drive(complex(omega, 0))
		s.probes = append(s.probes, probe{complex(omega, 0), drive, e.direct(drive, AtPole)})
	}
	return s
}

// keepUntilConverged climbs the ladder of cut-offs to the first that meets the
// tolerance. The search runs ahead, to where the N⁻³ law puts that rung.
func (s *series) keepUntilConverged(warm *Expansion) {
	onset := s.onset()
	cutoff := min(onset, s.limit)
	if warm != nil && len(warm.landscapes) == len(s.finders) {
		s.startFrom(warm, cutoff)
	}
	ahead := cutoff
	for s.ctx.Err() == nil {
		if cutoff > s.searched {
			s.extend(min(ahead, s.limit))
		}
		estimate, populous := s.estimate(cutoff)
		if converged := populous && estimate <= s.options.Tolerance; converged || cutoff >= s.limit {
			s.keep(min(s.countBelow(cutoff), MaxModes), cutoff)
			s.Estimate, s.Converged = estimate, converged && cutoff >= min(onset, 2*s.options.High)
			return
		}
		rungs := 4.0
		if populous {
			rungs = min(max(math.Ceil(math.Log(estimate/s.options.Tolerance)/(3*math.Log(rung))), 1), 8)
		}
		ahead, cutoff = cutoff*math.Pow(rung, rungs)*(1+1e-9), min(cutoff*rung, s.limit)
	}
}

func (s *series) startFrom(warm *Expansion, least float64) {
	cutoff := min(max(least, 1.05*warm.cutoff), 16*least, s.limit)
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
	for cutoff := float64(n+2) / s.density; len(s.terms) <= n && s.searched < 1.1*s.limit && s.ctx.Err() == nil; cutoff *= 1.3 {
		s.extend(min(cutoff, 1.1*s.limit))
	}
	if n = min(n, len(s.terms)); n == 0 {
		return
	}
	cutoff := s.terms[n-1].rank
	if n < len(s.terms) && s.terms[n].rank <= cutoff*(1+1e-13) {
		n++
	}
	s.keep(n, cutoff)
	estimate, populous := s.estimate(cutoff * (1 + 1e-13))
	s.Estimate, s.Converged = estimate, populous && estimate <= s.options.Tolerance && cutoff >= 1.5*s.options.High
}

func (s *series) keep(n int, cutoff float64) {
	s.cutoff, s.Modes = cutoff, make([]Mode, n)
	for i := range s.Modes {
		s.Modes[i] = s.terms[i].Mode
	}
}

func (s *series) countBelow(cutoff float64) int {
	return sort.Search(len(s.terms), func(i int) bool { return s.terms[i].rank > cutoff })
}

// extend finds the modes up to a higher cut-off.
func (s *series) extend(cutoff float64) {
	known := make(map[Pole]bool, len(s.terms))
	for i := range s.terms {
		known[s.terms[i].found] = true
	}
	var fresh []term
	s.Verified = true
	for family, f := range s.finders {
		if f == nil {
			continue
		}
		poles, verified := f.upTo(cutoff)
		s.Verified = s.Verified && verified
		for _, omega := range poles {
			if pole, rank := (Pole{omega, family}), f.rank(omega); rank <= cutoff && !known[pole] {
				fresh = append(fresh, term{Mode: Mode{rank: rank}, found: pole})
			}
		}
	}
	size := len(s.probes) * s.Channels * s.Channels
	values := make([]complex128, size*len(fresh))
	parallel.For(len(fresh), 48, func(i int) {
		if t := &fresh[i]; s.ctx.Err() == nil {
			t.Mode, t.values = newMode(s.finders[t.found.Family].family, t.found, t.rank), values[i*size:(i+1)*size]
			s.measure(t)
		}
	})
	// A mode that cannot be normalised, as at an exceptional point, counts as missing.
	sound := slices.DeleteFunc(fresh, func(t term) bool { return t.values == nil || !cx.Finite(t.values[0]) || imag(t.Omega) == 0 })
	s.Verified = s.Verified && len(sound) == len(fresh)
	s.terms, s.searched = append(s.terms, sound...), cutoff
	sort.Slice(s.terms, func(i, j int) bool {
		a, b := &s.terms[i], &s.terms[j]
		return cmp.Or(cmp.Compare(a.rank, b.rank), compare(b.Omega, a.Omega)) < 0
	})
}

func (s *series) measure(t *term) {
	values := t.values[:0]
	for _, p := range s.probes {
		k, d := p.drive.Couplings(t.wave, AtPole)
		response := t.response(p.omega)
		for out := range s.Channels {
			for in := range s.Channels {
				values = append(values, k[out]*response*d[in])
			}
		}
	}
}
