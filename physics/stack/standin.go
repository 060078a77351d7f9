package stack

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"qcmt/internal/cx"
	"qcmt/physics/internal/aaa"
	"qcmt/physics/internal/shoot"
	"qcmt/physics/material"
)

// A dispersive substrate's admittance has branch cuts, so the poles alone are not
// complete. The modes therefore see a rational function that matches it over the
// window, and each cut turns into a row of poles.

// standIn fits the bare substrate's reflection ρ = (Y_a − Y_s)/(Y_a + Y_s), which is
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

// sampled returns frequencies in a window that crowd at its ends, and at each pole and zero of a material near it.
func sampled(m material.Material, low, high float64, density int) (omegas []float64) {
	for i, n := 0, evenSamples*density; i <= n; i++ {
		omegas = append(omegas, low+(high-low)*(1-math.Cos(math.Pi*float64(i)/float64(n)))/2)
	}
	points := append(m.Poles(), m.Zeros()...)
	if slices.ContainsFunc(m.Oscillators, func(o material.Oscillator) bool { return o.Resonance == 0 }) {
		points = append(points, 0)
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
		reflection := func(omega float64) complex128 {
			r, _ := s.fresnel(s.outletAt(complex(omega, 0)))
			return r
		}
		// A sample that stands for ω = 0 keeps the static terms, and S(0), true.
		const static = 1e-30
		xs, values := []float64{0}, []complex128{reflection(static * s.high)}
		for _, omega := range sampled(s.normal(s.behind), s.low, s.high, 1) {
			xs, values = append(xs, omega/s.high), append(values, reflection(omega))
		}
		fit := &standIn{Rational: aaa.Fit(xs, values, fitAccuracy, mostDegree), unit: s.high, ambient: s.ambient.y}
		for _, omega := range sampled(s.normal(s.behind), s.low, s.high, checkDensity) {
			fit.misfit = max(fit.misfit, cx.Abs(fit.At(complex(omega/s.high, 0))-reflection(omega)))
		}
		return fit
	})
}

// modalExit returns (E, H) of the wave that leaves a mode into the substrate. Neither has a pole.
func (s *scalar) modalExit(omega complex128) shoot.State {
	if s.standIn == nil {
		return s.exit
	}
	fit := s.standIn()
	numerator, denominator := fit.Fraction(cx.Scale(1/fit.unit, omega))
	return shoot.State{U: denominator + numerator, V: fit.ambient * (denominator - numerator)}.Tamed()
}

// farExit is the same at high frequency, up to a factor.
func (s *scalar) farExit() (e, h laurent) {
	if s.standIn == nil {
		return laurent{s.exit.U}, laurent{s.exit.V}
	}
	fit := s.standIn()
	reflection := laurent{fit.Constant}
	for k, pole := range fit.Poles {
		term := laurent{1: cx.Scale(fit.unit, fit.Residues[k])}
		reflection = reflection.plus(term.over(laurent{1, cx.Scale(-fit.unit, pole)}))
	}
	return reflection.plus(laurent{1}), reflection.plus(laurent{-1}).scaled(-fit.ambient)
}

// cut returns the stand-in's poles, near each of which the stack has one, and its misfit.
func (s *scalar) cut() (poles []complex128, misfit float64) {
	if s.standIn == nil || len(s.films) == 0 {
		return nil, 0
	}
	for _, pole := range s.standIn().Poles {
		poles = append(poles, cx.Scale(s.standIn().unit, pole))
	}
	return poles, s.standIn().misfit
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

// arriving returns the mode's amplitude A towards the substrate, as if a gap of
// ambient lay before it. A change of ρ changes Y_s E(L)² by −2Y_a A² δρ.
func (m *mode) arriving() complex128 {
	back := m.faces[len(m.films)]
	return (back.e + back.h/m.standIn().ambient) / 2
}

// substrateNorm is the substrate's part of the norm, iY_s′E(L)².
func (m *mode) substrateNorm() complex128 {
	if m.standIn == nil {
		return 0
	}
	fit, a := m.standIn(), m.arriving()
	return complex(0, -2/fit.unit) * fit.ambient * fit.Slope(cx.Scale(1/fit.unit, m.omega)) * a * a
}

// Shift is the most that the stand-in's misfit moves a narrow pole.
func (m *mode) Shift() float64 {
	if m.standIn == nil {
		return 0
	}
	return 2 * m.standIn().misfit * cx.Abs(m.standIn().ambient) * cx.Abs2(m.arriving())
}

// Continuum takes one Newton step towards a root with the true Y_s, on the nearer
// sheet: (Y_s E − H)E over the films' part of the norm. A true mode hardly moves.
func (m *mode) Continuum() bool {
	if m.standIn == nil {
		return false
	}
	const ofWidth, ofSize = 0.05, 1e-6
	back, y := m.faces[len(m.films)], m.substrateAt(m.omega).y
	gap := min(cx.Abs(y*back.e-back.h), cx.Abs(y*back.e+back.h))
	// Where Y_s is large, the step in 1/Y_s is the better guide.
	step := gap * max(cx.Abs(back.e), cx.Abs(back.h/y)) / cx.Abs(1-m.substrateNorm())
	return !(step < max(ofWidth*math.Abs(imag(m.omega)), ofSize*cmplx.Abs(m.omega)))
}

func (m *circularMode) Continuum() bool { return m.Wavefunction.(*mode).Continuum() }

func (m *circularMode) Shift() float64 { return m.Wavefunction.(*mode).Shift() }
