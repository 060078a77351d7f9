package material_test

import (
	"math"
	"math/cmplx"
	"testing"

	"qcmt/physics/material"
)

type terms = []material.Oscillator

var samples = map[string]struct {
	terms
	poles, zeros int
}{
	"skewed": {terms{{Resonance: 2, Damping: 1, Strength: -1, Skew: 2},
		{Plasma: 3, Resonance: 1, Damping: 0.5}}, 4, 4},
	"Sellmeier":      {terms{{Plasma: 3, Resonance: 5}, {Plasma: 0.1, Resonance: 0.1}}, 4, 4},
	"two Drude":      {terms{{Plasma: 3, Damping: 0.1}, {Strength: -1, Skew: 0.3, Damping: 2}}, 2, 3},
	"undamped Drude": {terms{{Plasma: 3, Damping: 0.1}, {Plasma: 2}}, 1, 3},
	"Debye":          {terms{{Skew: 3, Damping: 2}}, 1, 1},
	"a conductivity": {terms{{Strength: 6, Skew: 3, Damping: 2}}, 0, 1},
}

func within(t *testing.T, what string, got, want complex128, tolerance float64) {
	t.Helper()
	if !(cmplx.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestSlopeLossPolesAndZerosAgreeWithThePermittivity(t *testing.T) {
	const omega, step = 1.3 - 0.2i, 1e-5
	for name, sample := range samples {
		m := material.Material{Epsilon: 2, Oscillators: sample.terms}
		within(t, name+": slope", m.Slope(omega), (m.At(omega+step)-m.At(omega-step))/(2*step), 1e-7)
		within(t, name+": loss", complex(m.Dissipation(1.3), 0), complex(1.3*imag(m.At(1.3)), 0), 1e-13)
		if m.Check() != nil || len(m.Poles()) != sample.poles || len(m.Zeros()) != sample.zeros {
			t.Errorf("%s: %v, with poles %v and zeros %v", name, m.Check(), m.Poles(), m.Zeros())
		}
		for _, pole := range m.Poles() {
			within(t, name+": 1/ε at a pole", 1/m.At(pole+1e-12), 0, 1e-9)
		}
		for _, zero := range m.Zeros() {
			within(t, name+": ε at a zero", m.At(zero), 0, 1e-9)
		}
	}
}

func TestStaticIsTheLimitAtLowFrequency(t *testing.T) {
	const low = 1e-9
	for name, sample := range samples {
		m := material.Material{Epsilon: 2, Oscillators: sample.terms}
		switch eps, conductivity := m.Static(); {
		case name == "undamped Drude":
			if !math.IsInf(conductivity, 1) {
				t.Errorf("%s: the conductivity is %g", name, conductivity)
			}
		case conductivity == 0:
			within(t, name+": ε(0)", eps, m.At(low), 1e-7)
		default:
			within(t, name+": conductivity", complex(conductivity, 0), -1i*low*m.At(low), 1e-5)
		}
	}
}

func TestReducedJoinsAndDropsSkewedTerms(t *testing.T) {
	m := material.Material{Epsilon: 2, Oscillators: terms{
		{Plasma: 2, Resonance: 1, Damping: 1}, {Strength: -4, Resonance: 1, Damping: 1},
		{Skew: 1, Resonance: 3, Damping: 1}, {Strength: 2, Skew: 1, Resonance: 3, Damping: 1},
	}}
	if left := m.Reduced().Oscillators; len(left) != 1 {
		t.Errorf("Reduced leaves %v", left)
	}
	within(t, "ε", m.Reduced().At(2), 2+(2-4i)/(5-2i), 1e-15)
}
