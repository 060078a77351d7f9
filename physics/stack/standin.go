package stack

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"
	"sync/atomic"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/aaa"
	"qcmt/physics/internal/shoot"
	"qcmt/physics/material"
)

// A dispersive substrate's admittance has branch cuts, so the poles alone are not
// complete. The modes therefore see a rational function that matches it over the
// window, and each cut turns into a row of poles.

// standIn fits a cover's reflection, or the bare substrate's, ρ = (Y_a − Y_s)/(Y_a + Y_s), which is
// bounded where Y_s is not, as a function of ω/unit.
type standIn struct {
	aaa.Rational
	unit    float64
	ambient complex128 // Y_a
	misfit  float64    // the largest error of ρ in the window
}

// The accuracy does not depend on an expansion's tolerance, so that its poles do not either.
const (
	fitAccuracy = 1e-10
	mostDegree  = 48
	// Samples close in on a branch point down to this share of the window's top.
	nearestSample = 1e-7
	evenSamples   = 48
	samplesOctave = 2
	checkDensity  = 3 // of the samples at which the misfit is measured, over those fitted
)

// sampled returns frequencies in a window that crowd at its ends, and at each pole and zero of some materials near it.
func sampled(low, high float64, density int, materials ...material.Material) (omegas []float64) {
	for i, n := 0, evenSamples*density; i <= n; i++ {
		omegas = append(omegas, low+(high-low)*(1-math.Cos(math.Pi*float64(i)/float64(n)))/2)
	}
	var points []complex128
	for _, m := range materials {
		points = slices.Concat(points, m.Poles(), m.Zeros())
		if slices.ContainsFunc(m.Oscillators, func(o material.Oscillator) bool { return o.Resonance == 0 }) {
			points = append(points, 0)
		}
	}
	const resolved = 8.0 / evenSamples // The even samples resolve what lies beyond this share of the window.
	ratio, reach := math.Exp2(1/float64(samplesOctave*density)), resolved*(high-low)
	for _, point := range points {
		centre := min(max(real(point), low), high)
		distance := cx.Abs(point - complex(centre, 0))
		if distance > reach {
			continue
		}
		omegas = append(omegas, centre)
		for step := max(distance/4, nearestSample*high) / float64(density); step < reach; step *= ratio {
			omegas = append(omegas, max(centre-step, low), min(centre+step, high))
		}
	}
	slices.Sort(omegas)
	const sameSample = nearestSample / 100
	return slices.CompactFunc(slices.DeleteFunc(omegas, func(omega float64) bool { return omega == 0 }),
		func(a, b float64) bool { return math.Abs(a-b) < sameSample*high })
}

// newStandIn fits on first use, since the exact solution has no need of it.
func (s *scalar) newStandIn() func() *standIn {
	return sync.OnceValue(func() *standIn {
		return s.fit(func(omega complex128) complex128 {
			r, _ := s.fresnel(s.outletAt(omega))
			return r
		}, []material.Material{s.normal(s.behind)}, math.Inf(1))
	})
}

// fit returns the stand-in for the reflection of some materials. The sum must go past its poles, so they
// are kept within a reach of the window, in units of its top.
func (s *scalar) fit(reflection func(complex128) complex128, materials []material.Material, reach float64) *standIn {
	// A sample that stands for ω = 0 keeps the static terms, and S(0), true.
	const static = 1e-30
	xs, values := []float64{0}, []complex128{reflection(complex(static*s.high, 0))}
	for _, omega := range sampled(s.low, s.high, 1, materials...) {
		xs, values = append(xs, omega/s.high), append(values, reflection(complex(omega, 0)))
	}
	if known := latestFit.Load(); known != nil && known.reach == reach && known.unit == s.high &&
		known.ambient == s.ambient.y && slices.Equal(known.xs, xs) && slices.Equal(known.values, values) {
		return known.standIn
	}
	rational := aaa.Fit(xs, values, fitAccuracy, mostDegree).Within(0.5, reach, xs, values, fitAccuracy)
	fit := &standIn{Rational: rational, unit: s.high, ambient: s.ambient.y}
	for _, omega := range sampled(s.low, s.high, checkDensity, materials...) {
		fit.misfit = max(fit.misfit, cx.Abs(fit.at(complex(omega, 0))-reflection(complex(omega, 0))))
	}
	latestFit.Store(&madeFit{fit, xs, values, reach})
	return fit
}

// madeFit is a stand-in with all that decided it.
type madeFit struct {
	*standIn
	xs     []float64
	values []complex128
	reach  float64
}

// latestFit serves again while only the layers change, as at each step on which a pole is followed.
var latestFit atomic.Pointer[madeFit]

func (fit *standIn) at(omega complex128) complex128 { return fit.At(cx.Scale(1/fit.unit, omega)) }

// leaving returns (E, H) of the wave that leaves a mode through the stand-in, with H taken outward. Neither has a pole.
func (fit *standIn) leaving(omega complex128) shoot.State {
	numerator, denominator := fit.Fraction(cx.Scale(1/fit.unit, omega))
	return shoot.State{U: denominator + numerator, V: fit.ambient * (denominator - numerator)}.Tamed()
}

// farLeaving is the same at high frequency, up to a factor.
func (fit *standIn) farLeaving() (e, h laurent) {
	reflection := laurent{fit.Constant}
	for k, pole := range fit.Poles {
		term := laurent{1: cx.Scale(fit.unit, fit.Residues[k])}
		reflection = reflection.plus(term.over(laurent{1, cx.Scale(-fit.unit, pole)}))
	}
	return reflection.plus(laurent{1}), reflection.plus(laurent{-1}).scaled(-fit.ambient)
}

// standIns yields the stack's, each with its side: 0 is the front, and 1 the back.
func (s *scalar) standIns(yield func(side int, fit *standIn) bool) {
	if (s.frontStandIn == nil || yield(0, s.frontStandIn)) && s.standIn != nil {
		yield(1, s.standIn())
	}
}

// modalExit returns (E, H) of the wave that leaves a mode at the back.
func (s *scalar) modalExit(omega complex128) shoot.State {
	if s.standIn == nil {
		return s.exit
	}
	return s.standIn().leaving(omega)
}

// cut returns the stand-ins' poles, near each of which the stack has one, and their misfit.
func (s *scalar) cut() (poles []complex128, misfit float64) {
	if len(s.films) == 0 {
		return nil, 0
	}
	for _, fit := range s.standIns {
		for _, pole := range fit.Poles {
			poles = append(poles, cx.Scale(fit.unit, pole))
		}
		misfit += fit.misfit
	}
	return poles, misfit
}

// Tangent gives a dispersive substrate a stand-in with the true ρ and ρ′ at ω, on the sheet that its own is nearer to.
func (s *scalar) Tangent(omega complex128) (physics.Family, bool) {
	if !s.behind.Dispersive() {
		return s, false
	}
	m, fit, ya := s.substrateAt(omega), s.standIn(), s.ambient.y
	if at := fit.leaving(omega); cx.Abs2(at.V+m.y*at.U) < cx.Abs2(at.V-m.y*at.U) {
		m = m.reversed()
	}
	logSlope := cx.Scale(0.5, cx.Inv(m.q*m.q)) // of Y by ε: Y is q for TE, and ε/q for TM.
	if s.obliqueTM {
		logSlope = cx.Inv(m.permittivity) - logSlope
	}
	value, slope := (ya-m.y)/(ya+m.y), -2*ya*m.y*logSlope*s.behind.Slope(omega)/((ya+m.y)*(ya+m.y))
	// In units of the window's top, ρ + ρ′(1 − 1/(1 + δ)) = ρ + ρ′δ + ...
	slope = cx.Scale(fit.unit, slope)
	tangent, local := *fit, *s
	tangent.Rational = aaa.Rational{Constant: value + slope, Residues: []complex128{-slope},
		Poles: []complex128{cx.Scale(1/fit.unit, omega) - 1}}
	local.standIn = func() *standIn { return &tangent }
	return &local, true
}

func (f circularFamily) Tangent(omega complex128) (physics.Family, bool) {
	local, fitted := f.Family.(*scalar).Tangent(omega)
	return circularFamily{local, f.hand}, fitted
}

// over returns the stack with a stand-in that also covers another window.
func (s *scalar) over(low, high float64) *scalar {
	if s.standIn == nil || low >= s.low && high <= s.high {
		return s
	}
	wider := *s
	wider.setSubstrate(s.behind, min(low, s.low), max(high, s.high))
	return &wider
}

// arriving returns the mode's amplitude A towards one end, as if a gap of
// ambient lay before it. A change of ρ changes Y_s E(L)² by −2Y_a A² δρ.
func (m *mode) arriving(side int) complex128 {
	if side == 0 {
		return (m.faces[0].e - m.faces[0].h/m.ambient.y) / 2
	}
	back := m.faces[len(m.films)]
	return (back.e + back.h/m.standIn().ambient) / 2
}

// substrateNorm is the stand-ins' part of the norm, iY_s′E(L)².
func (m *mode) substrateNorm() (sum complex128) {
	for side, fit := range m.standIns {
		a := m.arriving(side)
		sum += complex(0, -2/fit.unit) * fit.ambient * fit.Slope(cx.Scale(1/fit.unit, m.omega)) * a * a
	}
	return sum
}

// Shift is the most that the stand-ins' misfit moves a narrow pole.
func (m *mode) Shift() (shift float64) {
	for side, fit := range m.standIns {
		shift += 2 * fit.misfit * cx.Abs(fit.ambient) * cx.Abs2(m.arriving(side))
	}
	return shift
}

// Continuum takes one Newton step towards a root with the true ends. A true mode hardly moves.
func (m *mode) Continuum() bool {
	const ofWidth, ofSize = 0.05, 1e-6
	step := 0.0
	for side, fit := range m.standIns {
		step += m.mismatchAt(side, fit)
	}
	return step != 0 &&
		!(step/cx.Abs(1-m.substrateNorm()) < max(ofWidth*math.Abs(imag(m.omega)), ofSize*cmplx.Abs(m.omega)))
}

// mismatchAt is |(Y E − H)E| at one end, with its true admittance; a substrate's is taken on the nearer sheet.
func (m *mode) mismatchAt(side int, fit *standIn) float64 {
	if c := m.covers[side]; c.scalar != nil {
		return 2 * cx.Abs(fit.ambient) * cx.Abs2(m.arriving(side)) * cx.Abs(c.at(m.omega).inner-fit.at(m.omega))
	}
	back, y := m.faces[len(m.films)], m.substrateAt(m.omega).y
	gap := min(cx.Abs(y*back.e-back.h), cx.Abs(y*back.e+back.h))
	// Where Y_s is large, the step in 1/Y_s is the better guide.
	return gap * max(cx.Abs(back.e), cx.Abs(back.h/y))
}

func (m *circularMode) Continuum() bool { return m.Wavefunction.(*mode).Continuum() }

func (m *circularMode) Shift() float64 { return m.Wavefunction.(*mode).Shift() }
