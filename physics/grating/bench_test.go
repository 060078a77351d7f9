package grating_test

import (
	"testing"

	"qcmt/internal/floor"
	"qcmt/model"
	"qcmt/physics"
)

func BenchmarkPresets(b *testing.B) {
	for _, name := range []string{"grating", "grating-filter", "grating-mirror", "bound-state"} {
		scene := solve(b, name).Scene
		for work, solver := range map[string]model.Solver{"draft": {WindowFirst: true}, "whole": {}} {
			b.Run(name+"/"+work, func(b *testing.B) {
				floor.Time(b, func() { _, _ = solver.Solve(b.Context(), scene) })
			})
		}
		b.Run(name+"/exact", func(b *testing.B) { // at 1000 frequencies, with 41 orders
			omegas := scene.Frequencies(1000)
			floor.Time(b, func() {
				body, _ := scene.Scatterer()
				body.(physics.Truncated).ExactCurve(b.Context(), omegas, 0)
			})
		})
	}
}
