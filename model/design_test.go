package model_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"qcmt/model"
	"qcmt/physics"
)

func windowModes(tb testing.TB, s model.Scene) []*physics.Mode {
	return must(model.Solver{WindowFirst: s.Geometry.Name != "grating"}.Solve(tb.Context(), s))(tb).Modes()
}

// afresh saves a scene, reads it back, and returns its mode nearest to a frequency.
func afresh(tb testing.TB, s model.Scene, omega complex128) *physics.Mode {
	return slices.MinFunc(windowModes(tb, parse(tb, string(s.Marshal()))), func(a, b *physics.Mode) int {
		return int(math.Copysign(1, cmplx.Abs(a.Omega-omega)-cmplx.Abs(b.Omega-omega)))
	})
}

func TestJoinedKeysMoveTogether(t *testing.T) {
	s := parse(t, nitrideCavity)
	moved := must(s.WithNumber("layer.1.thickness + layer.5.thickness+layer.3.thickness", 97.05))(t)
	for layer, want := range []float64{97.05, 268.4, 190, 268.4, 97.05} {
		near(t, "thickness", complex(moved.Layers[layer].Size.Value, 0), complex(want, 0), 1e-12)
	}
	// The core grows past the old shell.
	shell := open(t, "core-shell")
	grown := must(shell.WithNumber("layer.1.radius+layer.2.radius", 10*shell.Layers[0].Size.Value))(t)
	near(t, "size", complex(grown.Size(), 0), complex(10*shell.Size(), 0), 1e-9)
	for key, fault := range map[string]string{
		"layer.1.thickness+layer.1.n": "different kinds", "layer.1.n+layer.1.index": "twice", "angle+": "lacks a key",
		"layer.1.repeat+angle": "different kinds", "layer.1.n+layer.9.n": "no layer 9",
	} {
		_, err := s.Number(key)
		says(t, err, fault)
	}
}

// The cavity starts at 1541 nm, with Q = 5800.
func TestACavityIsTunedWithItsMaterialsUnchanged(t *testing.T) {
	s := parse(t, nitrideCavity)
	target := model.Target{Root: windowModes(t, s)[0].Pole, At: nanometres(1550)}
	tuned := must(s.Design(t.Context(), []string{"layer.3.thickness"}, target))(t)
	near(t, "Re ω", complex(real(afresh(t, tuned.Scene, tuned.Root).Omega), 0), complex(target.At, 0), 1e-9)
	if back := must(tuned.Scene.WithNumber("layer.3.thickness", 380))(t); !tuned.Reached || !back.Equal(s) {
		t.Errorf("more than the spacer changed:\n%s", tuned.Scene.Marshal())
	}
	// Each pair of layers in both mirrors multiplies Q by (1.996/1.444)² = 1.91, so 13 pairs give 21,000.
	target.Q = 2e4
	deeper := must(s.Design(t.Context(), []string{"layer.3.thickness", "layer.1.repeat+layer.4.repeat"}, target))(t)
	m := afresh(t, deeper.Scene, deeper.Root)
	near(t, "the pole", m.Omega, deeper.Root, 1e-9)
	near(t, "Re ω", complex(real(m.Omega), 0), complex(target.At, 0), 1e-9)
	if deeper.Reached || deeper.Scene.Layers[0].Repeat != 13 || deeper.Scene.Layers[3].Repeat != 13 {
		t.Errorf("%s\n%s", deeper.Summary, deeper.Scene.Marshal())
	}
	tells(t, []model.Notice{{Text: deeper.Summary}}, "out of reach", "1550 nm", "% high", "whole number")
}

func TestADesignedSceneSolvedAfreshHasItsPoleThere(t *testing.T) {
	for _, c := range []struct {
		scene        string
		vary         []string
		at, q, error float64 // the first two as factors
	}{
		{"sphere", []string{"n", "radius"}, 1.2, 3, 1e-7},
		{"slab", []string{"thickness"}, 3, 0, 1e-7}, // It leaves the window.
		{"gold-sphere", []string{"ambient"}, 0.95, 0, 1e-7},
		{"whispering-gallery", []string{"n", "radius"}, 1.01, 0.1, 1e-4},
		{"bragg-cavity", []string{"layer.1.n", "layer.2.n", "angle"}, 0, 1.3, 1e-7},
	} {
		s := open(t, c.scene)
		m := slices.MaxFunc(windowModes(t, s), func(a, b *physics.Mode) int {
			return int(math.Copysign(1, a.Q()-b.Q()))
		})
		target := model.Target{Root: m.Pole, At: c.at * real(m.Omega), Q: c.q * m.Q()}
		a := must(s.Design(t.Context(), c.vary, target))(t)
		m = afresh(t, a.Scene, a.Root)
		if !a.Reached || c.at > 0 && math.Abs(real(m.Omega)/target.At-1) > c.error/10 ||
			c.q > 0 && math.Abs(m.Q()/target.Q-1) > 10*c.error {
			t.Errorf("%s: wanted %+v, got %v. %s", c.scene, target, m.Omega, a.Summary)
		}
	}
}

func TestADesignedCoatingIsAQuarterWaveOfTheMeanIndex(t *testing.T) {
	s := parse(t, "substrate = 3.5\nwindow = ['400 nm', '900 nm']\nlayer = [{ thickness = '100 nm', index = 1.5 }]")
	zeros, _, _ := s.Zeros(t.Context())
	target := model.Target{Root: physics.Pole{Omega: zeros.Omegas[0]}, Zero: true, At: nanometres(700)}
	a := must(s.Design(t.Context(), []string{"thickness", "n"}, target))(t)
	near(t, "thickness", complex(a.Numbers[0].Value.Value, 0), complex(700/(4*math.Sqrt(3.5)), 0), 1e-6)
	near(t, "index", a.Scene.Layers[0].Constant, complex(math.Sqrt(3.5), 0), 1e-8)
	// The thickness alone leaves ((3.5 − 1.5²)/(3.5 + 1.5²))² = 0.047.
	a = must(s.Design(t.Context(), []string{"thickness"}, target))(t)
	near(t, "thickness", complex(a.Numbers[0].Value.Value, 0), 700/(4*1.5), 1e-6)
	tells(t, []model.Notice{{Text: a.Summary}}, "out of reach", "|S11|² = 0.047", "one number")
}
