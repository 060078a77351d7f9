package physics_test

import (
	"testing"

	"qcmt/internal/floor"
	"qcmt/internal/sample"
	"qcmt/physics"
	"qcmt/physics/cylinder"
	"qcmt/physics/material"
	"qcmt/physics/sphere"
)

// BenchmarkFloor is a bare sum of 200 Lorentzians at 1000 frequencies, against which to read the others.
func BenchmarkFloor(b *testing.B) { floor.Time(b, floor.Sum) }

// BenchmarkPoles finds, counts and normalises the sphere's modes up to Re ω = 10.
func BenchmarkPoles(b *testing.B) {
	s := solve(b, open(b, "sphere", "window=0,10", "modes=28"))
	if len(s.Window()) != 14 || !s.Verified {
		b.Fatalf("%d poles, verified %v", len(s.Window()), s.Verified)
	}
	floor.Time(b, func() {
		if _, err := physics.Expand(b.Context(), s.body, s.Options()); err != nil {
			b.Fatal(err)
		}
	})
}

// BenchmarkExactEfficiency sums all orders at 1000 frequencies, on one core.
func BenchmarkExactEfficiency(b *testing.B) {
	omegas := sample.Span(1000, 0.1, 4)
	run := func(layers ...sphere.Layer) func(*testing.B) {
		return func(b *testing.B) {
			b.ReportAllocs()
			floor.Time(b, func() {
				for _, omega := range omegas {
					if _, err := sphere.ExactEfficiency(sphere.Config{Layers: layers, Ambient: 1}, omega); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
	metal := material.Material{Epsilon: 1, Oscillators: []material.Oscillator{{Plasma: 5, Damping: 0.1}}}
	b.Run("n=4.5", run(sphere.Layer{Radius: 1, Material: material.Index(4.5)}))
	b.Run("absorbing", run(sphere.Layer{Radius: 1, Material: material.Index(4.5 + 0.1i)}))
	b.Run("metal", run(sphere.Layer{Radius: 1, Material: metal}))
	b.Run("coated", run(sphere.Layer{Radius: 0.8, Material: material.Index(1.5)},
		sphere.Layer{Radius: 1, Material: metal}))
	wire := func(layers ...cylinder.Layer) func(*testing.B) {
		config := cylinder.Config{Layers: layers, Ambient: 1}
		return func(b *testing.B) {
			floor.Time(b, func() {
				for _, omega := range omegas {
					if _, err := cylinder.ExactEfficiency(config, omega); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
	b.Run("rod", wire(cylinder.Layer{Radius: 1, Material: material.Index(4.5)}))
	b.Run("coated-wire", wire(cylinder.Layer{Radius: 0.8, Material: material.Index(1.5)},
		cylinder.Layer{Radius: 1, Material: metal}))
}
