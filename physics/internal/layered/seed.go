package layered

import (
	"iter"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/roots"
)

// Guesses from the rules for standing waves find nearly all poles. The argument principle leads to the rest.

// A row's first guess lies at a typical depth in phase, and off the lines of symmetry, where a search would stay.
const offAxis, typicalDepth = 0.01, 0.5i

// row is a run of poles whose phase thickness is near (m + offset)π.
type row struct {
	omega  func(phase complex128) complex128
	phase  func(omega complex128) complex128
	offset float64
	drift  complex128 // of the last pole's phase from that rule
	steady bool       // whether the drift's real part carries over to the next pole
}

// rules yields the phases (m + offset)π from top down to bottom, since the rule is best far out.
func (r *row) rules(bottom, top float64) iter.Seq[complex128] {
	return func(yield func(complex128) bool) {
		for m := math.Floor(top/math.Pi - r.offset + 0.5); m >= 0 && (m+r.offset+1)*math.Pi > bottom; m-- {
			if !yield(complex((m+r.offset)*math.Pi, 0)) {
				return
			}
		}
	}
}

// walk tries the row's poles between two phases.
func (f *Finder) walk(r row, bottom, top float64) {
	for rule := range r.rules(bottom, top) {
		pole, ok := f.search.Try(r.omega(rule + r.drift))
		if !ok {
			continue
		}
		switch drift := r.phase(pole) - rule; {
		case math.Abs(real(drift-r.drift)) > 2*math.Pi:
		case r.steady:
			r.drift = drift
		default:
			r.drift = complex(0, (imag(r.drift)+imag(drift))/2)
		}
	}
}

// walkBands is walk for a crowd in several alike layers, whose coupling splits each member into a band of
// as many poles. The coupling falls as 1/phase, so each pole's drift times the phase carries over to the next band.
func (f *Finder) walkBands(r row, layers int, bottom, top float64) {
	couplings, guesses := make([]complex128, layers), make([]complex128, layers)
	for rule := range r.rules(bottom, top) {
		for i, coupling := range couplings {
			drift := coupling / rule
			if coupling == 0 {
				drift = r.drift
			}
			guesses[i] = r.omega(rule + drift)
		}
		clear(couplings)
		f.search.TryApart(guesses, func(i int, pole complex128) {
			if drift := r.phase(pole) - rule; math.Abs(real(drift)) < math.Pi/2 {
				couplings[i] = drift * rule
			}
		})
	}
}

// seedCut tries the poles of a stand-in, once.
func (f *Finder) seedCut() {
	for i := 0; f.seeded == 0 && i < len(f.Cut); i++ {
		f.search.Try(f.Cut[i])
	}
}

// seedRows tries the standing waves across the whole body.
func (f *Finder) seedRows(from, reach float64) {
	size := cx.Abs(f.Transit)
	if size*reach < 1 {
		return
	}
	for _, sign := range []complex128{1, -1} {
		transit := sign * f.Transit
		over := 1 / transit
		f.walk(row{
			omega:  func(phase complex128) complex128 { return phase * over },
			phase:  func(omega complex128) complex128 { return omega * transit },
			offset: f.Spans[0].Offset, drift: offAxis - typicalDepth*sign, steady: len(f.Spans) == 1,
		}, from*size, reach*size)
		if f.Shape.Mirror && imag(f.Transit) == 0 {
			return
		}
	}
}

// seedCrowds tries the standing waves that gather at each pole of a layer's ε, between two ranks.
func (f *Finder) seedCrowds(region roots.Box, from, reach float64) {
	for _, pole := range f.Singular {
		if boost := f.boostAt(pole); region.Contains(pole) {
			f.seedCrowd(pole, boost*from, boost*reach)
		}
	}
}

func (f *Finder) seedCrowd(pole complex128, from, reach float64) {
	if f.Shape.Mirror && real(pole) < 0 {
		return
	}
	const firstMember, pastReach = 1.5 * math.Pi, 1.3
	for spans := f.spansAt(pole); len(spans) > 0; {
		span, before := &f.Spans[spans[0]], len(spans)
		residue, rest := span.nearPole(pole)
		scale := f.scales[spans[0]] * span.Thickness
		crowd := row{
			omega:  func(phase complex128) complex128 { return pole + residue/(phase*phase-rest) },
			phase:  func(omega complex128) complex128 { return cx.Sqrt(residue/(omega-pole) + rest) },
			offset: span.Offset, drift: offAxis, steady: true,
		}
		bottom, top := max(from*scale, firstMember), min(pastReach*reach*scale, f.deepest(span, pole))
		spans = slices.DeleteFunc(spans, func(j int) bool { return f.Spans[j].alike(span) })
		if layers := before - len(spans); layers > 1 {
			f.walkBands(crowd, layers, bottom, top)
		} else {
			f.walk(crowd, bottom, top)
		}
	}
}
