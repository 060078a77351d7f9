package physics_test

import (
	"math/cmplx"
	"testing"

	"qcmt/internal/parallel"
	"qcmt/presets"
)

// picture returns an even grid over the window, and as far above and below the axis as depth.
func (s solved) picture(columns, rows int, depth float64) (omegas []complex128) {
	for _, x := range s.frequencies(columns) {
		for row := range rows {
			omegas = append(omegas, complex(x, depth*(2*float64(row)/float64(rows-1)-1)))
		}
	}
	return omegas
}

func TestPlaneIsTheQCMTSum(t *testing.T) {
	scenes := [][]string{{"sphere", "modes=6"}, {"slab", "modes=5", "window=0,2"}, {"sphere", "tolerance=1e-9"}}
	for _, name := range presets.SceneNames {
		scenes = append(scenes, []string{name})
	}
	for _, scene := range scenes {
		s := solve(t, open(t, scene[0], scene[1:]...))
		low, high := s.Range()
		for _, depth := range []float64{(high - low) / 20, high - low} {
			plane, omegas := s.Plane(s.Element, low, high, depth), s.picture(17, 9, 1.01*depth)
			parallel.For(len(omegas), 1, func(i int) {
				want := s.Element.Of(s.Scatter(omegas[i]))
				near(t, scene[0], plane(omegas[i]), want, 1e-3*cmplx.Abs(want))
			})
		}
	}
}

// BenchmarkPlane makes a picture of 3000 points.
func BenchmarkPlane(b *testing.B) {
	for _, name := range []string{"sphere", "slab", "bragg-cavity", "gold-sphere"} {
		s := solve(b, open(b, name))
		low, high := s.Range()
		depth := (high - low) / 4
		omegas := s.picture(100, 30, depth)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				plane := s.Plane(s.Element, low, high, depth)
				for _, omega := range omegas {
					plane(omega)
				}
			}
		})
	}
}
