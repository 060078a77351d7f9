package round

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/material"
)

var testMaterials = []material.Material{
	material.Index(4.5), material.Index(1.5), material.Index(1.01), material.Index(0.2), material.Index(30),
	material.Index(1.5 + 1e-6i), material.Index(4 + 0.1i), material.Index(0.05 + 4i), material.Index(100 + 100i),
	material.Index(2 - 0.01i), {Epsilon: -3},
	{Epsilon: 1, Oscillators: []material.Oscillator{{Plasma: 5, Damping: 0.1}}},
	{Epsilon: 2, Oscillators: []material.Oscillator{{Plasma: 1, Resonance: 2, Damping: 0.01}}},
}

// agree compares ExactEfficiency with the scaled sum, and reports whether it took the plain one.
func agree(t *testing.T, c Config, omega, tolerance float64) bool {
	t.Helper()
	got, err := ExactEfficiency(&c, omega)
	if err != nil {
		t.Fatal(err)
	}
	want := build(c).scaledEfficiency(omega)
	// The flux is the imaginary part of a product that may be nearly real. Both sums round it, most in shells.
	x := omega * c.Ambient * c.Layers[len(c.Layers)-1].Radius
	rounding := min(x, 1) * (1e-14 + 1e-12*float64(len(c.Layers)-1))
	if !(math.Abs(got.Scattering-want.Scattering) <= tolerance*want.Scattering) ||
		!(math.Abs(got.Absorption-want.Absorption) <= tolerance*math.Abs(want.Absorption)+rounding) ||
		got.Extinction != got.Scattering+got.Absorption {
		t.Errorf("%+v at ω = %v: got %v, want %v", c, omega, got, want)
	}
	_, plain := plainEfficiency(&c, omega)
	return plain
}

func TestPlainSumAgreesWithScaledSum(t *testing.T) {
	random, plain := rand.New(rand.NewPCG(1, 2)), 0
	const trials = 3000
	for trial := range trials {
		c, radius := Config{Ambient: []float64{1, 1.33}[trial%2], Order: 1}, 0.0
		c.Kind, c.Polarization = bessel.Kind(random.IntN(2)), physics.Polarization(random.IntN(2))
		for range 1 + random.IntN(4) {
			radius += []float64{0.001, 0.1, 0.5, 1}[random.IntN(4)]
			c.Layers = append(c.Layers, Layer{radius, testMaterials[random.IntN(len(testMaterials))]})
		}
		omega := []float64{1e-30, 1e-12, 1e-6, 0.001, 0.1, 0.5, 1, 2, 4, 10, 30, 200}[random.IntN(12)]
		if agree(t, c, omega, 1e-8) {
			plain++
		}
	}
	if plain < trials/2 || plain == trials {
		t.Errorf("%d of %d sums were plain; want most, but not all", plain, trials)
	}
}

func TestPlainSumHoldsAtZerosOfPsi(t *testing.T) {
	const zeroOfPsi1, zeroOfPsi2 = 4.493409457909064, 5.763459196894550
	for _, zero := range []float64{math.Pi / 2, math.Pi, 2 * math.Pi, zeroOfPsi1, zeroOfPsi2} {
		solid := Config{Kind: bessel.Spherical, Order: 1, Ambient: 1, Layers: []Layer{{1, material.Index(2)}}}
		coated := Config{Kind: bessel.Spherical, Order: 1, Ambient: 1, Layers: []Layer{{0.5, material.Index(4)},
			{1, material.Index(2)}}}
		for _, omega := range []float64{zero, zero / 2} {
			if !agree(t, solid, omega, 1e-13) || !agree(t, coated, omega, 1e-13) {
				t.Errorf("ω = %v: the sum was not plain", omega)
			}
		}
	}
}

func TestAnUndampedMetalHasAValueAtItsPlasmaFrequency(t *testing.T) {
	metal := material.Material{Epsilon: 1, Oscillators: []material.Oscillator{{Plasma: 2}}}
	for _, kind := range []bessel.Kind{bessel.Cylindrical, bessel.Spherical} {
		for _, layers := range [][]Layer{{{1, metal}}, {{0.5, material.Index(2)}, {1, metal}}} {
			c := Config{Kind: kind, Layers: layers, Ambient: 1, Order: 1, Polarization: physics.TM}
			at, _ := ExactEfficiency(&c, 2)
			beside, _ := ExactEfficiency(&c, 2+1e-9)
			miss := cmplx.Abs(build(c).Exact(2)[0][0] - build(c).Exact(2 + 1e-9)[0][0])
			if !(miss < 1e-6 && math.Abs(at.Extinction-beside.Extinction) < 1e-6) {
				t.Errorf("%+v: S jumps by %g, and Q_ext is %g beside %g", c, miss, at.Extinction, beside.Extinction)
			}
		}
	}
}
