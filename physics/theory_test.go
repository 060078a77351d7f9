package physics_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"qcmt/physics"
)

func TestSlabPolesFollowTheClosedForm(t *testing.T) {
	for _, n := range []complex128{9, 1.05, 0.4, 3 + 0.2i} {
		s := solve(t, open(t, "slab", fmt.Sprint("index=", n), "modes=40"))
		seen := map[float64]bool{}
		for _, m := range s.Modes() {
			order := (m.Omega*n - 1i*cmplx.Log((n-1)/(n+1))) / math.Pi
			near(t, "mode number", order, complex(math.Round(real(order)), 0), 1e-11)
			seen[math.Round(real(order))] = true
		}
		if len(seen) < 40 || !s.Verified {
			t.Errorf("n = %v: %d distinct modes, verified %v", n, len(seen), s.Verified)
		}
	}
}

func TestErrorFallsAsTheCubeOfTheModeCount(t *testing.T) {
	for _, name := range []string{"slab", "sphere"} {
		errorWith := func(modes int) float64 {
			return solve(t, open(t, name, "window=0,3", fmt.Sprint("modes=", modes))).qcmtError(200)
		}
		about(t, name+": order of convergence", math.Log(errorWith(115)/errorWith(460))/math.Log(4), 3, 0.03)
	}
}

func TestPoleExpansionFallsOnlyAsTheModeCount(t *testing.T) {
	errorWith := func(phase string, modes int) float64 {
		s := solve(t, open(t, "sphere", "window=0,3", "phase="+phase, fmt.Sprint("modes=", modes)))
		return s.worst(100, func(omega complex128) float64 {
			return cmplx.Abs(s.PartialSums(physics.PoleSum, s.Element, omega,
				[]int{len(s.Modes())})[0] - s.body.Exact(omega)[0][0])
		})
	}
	about(t, "error with 115 modes", errorWith("surface", 115), 2.3e-2, 0.05)
	about(t, "error with 230 modes", errorWith("surface", 230), 1.1e-2, 0.05)
	// With the phase at the centre H ≠ 0, and more modes do not help.
	about(t, "error at the centre", errorWith("center", 460), errorWith("center", 115), 0.05)
}

// The exact residue is a contour integral; the other comes from overlaps at the pole.
func TestResiduesFromOverlapsEqualTheExactOnes(t *testing.T) {
	for _, name := range []string{"slab", "sphere", "core-shell", "nanoshell", "kretschmann", "faraday"} {
		s := solve(t, open(t, name))
		for _, m := range s.Window() {
			radius := math.Abs(imag(m.Omega))
			for _, other := range s.Modes() {
				if other.Omega != m.Omega {
					radius = min(radius, cmplx.Abs(other.Omega-m.Omega))
				}
			}
			var exact complex128
			for i := range 32 {
				step := cmplx.Rect(radius/4, 2*math.Pi*float64(i)/32)
				exact += s.Element.Of(s.body.Exact(m.Omega+step)) * step / 32
			}
			k, d := s.Couplings(m, m.Omega)
			near(t, name+": i K D", 1i*k[s.Element.Out]*d[s.Element.In], exact, 1e-7*cmplx.Abs(exact))
			near(t, name+": residue", m.Residue(s.Element), exact, 1e-7*cmplx.Abs(exact))
		}
	}
}

func TestInterpolatedSpectrumEqualsTheDirectSum(t *testing.T) {
	for _, name := range []string{"sphere", "slab", "bragg-cavity", "whispering-gallery", "gold-sphere", "polariton",
		"kretschmann", "faraday"} {
		s := solve(t, open(t, name))
		omegas := s.frequencies(400)
		spectrum, err := s.Spectrum(t.Context(), s.Element, omegas)
		if err != nil {
			t.Fatal(err)
		}
		for i, x := range omegas {
			var local, pole complex128
			for _, m := range s.Window() {
				local += m.Term(s.Element, complex(x, 0))
			}
			pole = s.PartialSums(physics.PoleSum, s.Element, complex(x, 0), []int{len(s.Modes())})[0]
			near(t, name+": total", spectrum.Total[i], s.Element.Of(s.Scatter(complex(x, 0))), 0.01*s.Tolerance)
			near(t, name+": local", spectrum.Local[i], local, 0.01*s.Tolerance+1e-12*cmplx.Abs(local))
			near(t, name+": pole expansion", spectrum.PoleExpansion[i], pole, 0.01*s.Tolerance+1e-12*cmplx.Abs(pole))
		}
	}
}

func TestOnlyTheSecondCMTConservesEnergy(t *testing.T) {
	s := solve(t, open(t, "sphere", "window=0,4"))
	model := physics.NewCMT(s.Traits, s.Window())
	if len(s.Window()) != 6 {
		t.Fatalf("%d window modes, want the paper's six", len(s.Window()))
	}
	s.Scene = open(t, "sphere", "window=0,3")
	exact := func(omega complex128) complex128 { return s.body.Exact(omega)[0][0] }
	first := func(omega complex128) complex128 { return model.First(s.Element, omega) }
	second := func(omega complex128) complex128 { return model.Second(s.Element, omega) }
	about(t, "max |CMT₁|", s.worst(6000, func(w complex128) float64 { return cmplx.Abs(first(w)) }), 3.08, 0.003)
	about(t, "error of CMT₁", s.worst(6000, func(w complex128) float64 {
		return cmplx.Abs(first(w) - exact(w))
	}), 2.80, 0.003)
	about(t, "error of CMT₂", s.worst(6000, func(w complex128) float64 {
		return cmplx.Abs(second(w) - exact(w))
	}), 2.00, 0.003)

	for _, name := range []string{"sphere", "slab", "coating", "coupled-cavities", "faraday"} {
		s := solve(t, open(t, name))
		model := physics.NewCMT(s.Traits, s.Window())
		below(t, name+": CMT₂'s loss or gain", s.worst(200, func(omega complex128) float64 {
			sum := -1.0
			for out := range s.Expansion.Channels {
				sum += math.Pow(cmplx.Abs(model.Second(physics.Element{Out: out}, omega)), 2)
			}
			return math.Abs(sum)
		}), 1e-10)
	}
}

func TestCMTImprovesAsQRises(t *testing.T) {
	last := physics.Validity{Reciprocity: 1, Energy: 1, Reversal: 1}
	for _, row := range []struct{ order, q, born, drift, miss float64 }{
		{1, 21, 1.9e-1, 7.1e-2, 2.3e-1},
		{2, 131, 2.2e-2, 1.5e-2, 4.6e-2},
		{3, 937, 2.9e-3, 2.6e-3, 8.0e-3},
		{4, 7.3e3, 3.8e-4, 4.0e-4, 1.2e-3},
		{6, 5.2e5, 5.9e-6, 7.5e-6, 2.4e-5},
	} {
		s := solve(t, open(t, "sphere", "polarization=TE", fmt.Sprint("order=", row.order)))
		var first *physics.Mode
		for _, m := range s.Window() {
			if first == nil && m.Q() > 5 {
				first = m
			}
		}
		v := s.Validity(first, s.Element)
		miss, _ := s.CMTError(first, s.Element, s.body)
		const twoDigits = 0.04
		about(t, "Q", first.Q(), row.q, twoDigits)
		about(t, "Born", v.Born, row.born, twoDigits)
		about(t, "drift", v.Drift, row.drift, twoDigits)
		about(t, "CMT's error", miss, row.miss, twoDigits)
		below(t, "defect of K = D", v.Reciprocity, 1e-12)
		below(t, "defect of K†K = 2γ", v.Energy, last.Energy/2)
		below(t, "defect of S_bg D* = −D", v.Reversal, last.Reversal/2)
		last = v
	}
}

func TestCMTSplitsLossIntoRadiatedAndAbsorbed(t *testing.T) {
	for _, s := range []solved{
		solve(t, open(t, "sphere", "polarization=TE", "order=4", "index=4.5+0.0003i", "window=1,2")),
		solve(t, open(t, "drude-sphere", "radius=0.05", "damping=0.0005", "window=1,1.3")),
	} {
		m := s.Window()[0]
		radiated, absorbed := m.Rates()
		if min(radiated, absorbed) < 0.1*(radiated+absorbed) {
			t.Errorf("rates %g and %g should be comparable", radiated, absorbed)
		}
		miss, _ := s.CMTError(m, s.Element, s.body)
		below(t, "single-mode CMT's error", miss, 0.01)
		// With one mode, CMT₂ has the same pole as CMT₁, and absorbs as much as the body does.
		model := physics.NewCMT(s.Traits, []*physics.Mode{m})
		for _, widths := range []float64{-2, 0, 1} {
			omega := complex(real(m.Omega)+widths*imag(m.Omega), 0)
			near(t, "single-mode CMT₂", model.Second(s.Element, omega), s.body.Exact(omega)[0][0], 0.01)
		}
	}
}

func TestAmplitudeFormulas(t *testing.T) {
	errorOf := func(s solved, f physics.Formula) float64 {
		return s.worst(9, func(omega complex128) float64 {
			sums := s.PartialSums(f, s.Element, omega, []int{len(s.Modes())})
			return cmplx.Abs(sums[0] - s.Element.Of(s.body.Exact(omega)))
		})
	}
	plain, lorentz := solve(t, open(t, "slab")), solve(t, open(t, "testdata/dispersive-lorentz-slab.toml", "modes=100"))
	oblique := solve(t, open(t, "testdata/dispersive-drude-oblique.toml"))
	for _, f := range []physics.Formula{physics.Simplified, physics.Green, physics.Overlap, physics.Yan} {
		below(t, fmt.Sprint("plain slab, formula ", f), errorOf(plain, f), 3e-4)
		below(t, fmt.Sprint("Lorentz slab, formula ", f), errorOf(lorentz, f), 1e-3)
	}
	for _, f := range []physics.Formula{physics.Green, physics.Yan} {
		if miss := errorOf(oblique, f); miss < 5*errorOf(oblique, physics.Simplified) {
			t.Errorf("formula %d should stall for oblique TM, but errs by only %g", f, miss)
		}
	}
}
