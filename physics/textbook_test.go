package physics_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"qcmt/internal/scenetest"
	"qcmt/model"
	"qcmt/physics"
)

// textbookOf returns a scene's model of all its window's modes.
func textbookOf(t *testing.T, s model.Scene) (*model.Solution, *physics.Textbook) {
	t.Helper()
	solution, err := model.Solve(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return solution, solution.Expansion.Textbook(t.Context(), solution.Expansion.Window())
}

func presetTextbook(t *testing.T, name string, sets ...string) (*model.Solution, *physics.Textbook) {
	t.Helper()
	s, err := model.Open(name, sets...)
	if err != nil {
		t.Fatal(err)
	}
	return textbookOf(t, s)
}

func elementsOf(channels int) (all []physics.Element) {
	for i := range channels * channels {
		all = append(all, physics.Element{Out: i / channels, In: i % channels})
	}
	return all
}

func TestTheTextbookModelMeetsItsTable(t *testing.T) {
	const spare = 1.2
	for _, c := range []struct {
		name  string
		sets  []string
		worst float64
	}{
		{"bragg-cavity", []string{"window=6.2,6.37"}, 0.0006}, {"bragg-cavity", nil, 0.16},
		{"coupled-cavities", nil, 0.002}, {"fano", nil, 0.02}, {"polariton", nil, 0.05}, {"absorber", nil, 0.059},
		{"sphere", nil, 0.2}, {"slab", nil, 0.39}, {"gold-sphere", nil, 0.46},
	} {
		s, textbook := presetTextbook(t, c.name, c.sets...)
		worst := 0.0
		for _, x := range physics.Refined(s.Scene.Frequencies(401)[1:], s.Expansion.Window()) {
			for _, el := range elementsOf(textbook.Channels) {
				worst = max(worst, cmplx.Abs(textbook.At(el, complex(x, 0))-el.Of(s.Body.Exact(complex(x, 0)))))
			}
		}
		if worst > spare*c.worst || worst < c.worst/2 {
			t.Errorf("%s %v: the error is %.2g, want about %g", c.name, c.sets, worst, c.worst)
		}
	}
	_, filter := presetTextbook(t, "bragg-cavity", "window=6.2,6.37")
	if cmplx.Abs(filter.C[0][0]+1) > 0.01 || math.Abs(filter.Delay-0.392) > 1e-3 {
		t.Errorf("the filter's direct path is %v, after %g; want a mirror, after 0.392", filter.C[0][0], filter.Delay)
	}
}

func TestTheTextbookModelIsPassiveAndHasTheTruePoles(t *testing.T) {
	lossless, lossy := 0, 0
	for seed := range 40 {
		scene, _ := scenetest.Everyday(seed)
		s, textbook := textbookOf(t, scene)
		gain := func(r physics.Resonator) bool { return r.Absorbed < -1e-9*r.Radiated }
		if textbook == nil || slices.ContainsFunc(textbook.Modes, gain) {
			continue
		}
		if s.Expansion.Lossless() {
			lossless++
		} else {
			lossy++
		}
		for _, x := range s.Scene.Frequencies(23) {
			omega, power := complex(x, 0), 0.0
			for out := range textbook.Channels {
				el := physics.Element{Out: out}
				value, sum := textbook.At(el, omega), textbook.Direct(el, omega)
				for _, r := range textbook.Modes {
					sum += textbook.Term(r.Omega, el, omega)
				}
				if power += real(value * cmplx.Conj(value)); cmplx.Abs(value-sum) > 1e-8 {
					t.Fatalf("seed %d: the chain gives %v, and the sum of its poles' terms %v", seed, value, sum)
				}
			}
			if power > 1+1e-9 || s.Expansion.Lossless() && power < 1-1e-9 {
				t.Fatalf("seed %d: %g of the power comes out", seed, power)
			}
		}
		for _, r := range textbook.Modes {
			if !slices.ContainsFunc(s.Expansion.Window(), func(m *physics.Mode) bool { return m.Omega == r.Omega }) {
				t.Errorf("seed %d: %v is no true pole", seed, r.Omega)
			}
		}
	}
	if lossless < 5 || lossy < 5 {
		t.Errorf("only %d lossless and %d lossy bodies were tried", lossless, lossy)
	}
}

func TestTheTextbookModelIsUnitaryOnFourChannels(t *testing.T) {
	_, textbook := presetTextbook(t, "faraday")
	for _, pair := range elementsOf(4) {
		var product complex128
		for out := range 4 {
			product += cmplx.Conj(textbook.At(physics.Element{Out: out, In: pair.Out}, 1.3)) *
				textbook.At(physics.Element{Out: out, In: pair.In}, 1.3)
		}
		if pair.In == pair.Out {
			product--
		}
		if cmplx.Abs(product) > 1e-12 {
			t.Errorf("S†S − 1 has %v at %v", product, pair)
		}
	}
}

func TestTheTextbookModelsZerosMirrorItsPoles(t *testing.T) {
	_, textbook := presetTextbook(t, "sphere")
	for i, zero := range textbook.Zeros(physics.Element{}) {
		if want := cmplx.Conj(textbook.Modes[i].Omega); cmplx.Abs(zero-want) > 1e-9 {
			t.Errorf("zero %d is %v, want %v", i+1, zero, want)
		}
	}
}

func TestTheTextbookModelNeverReadsTheExactSolution(t *testing.T) {
	s, want := presetTextbook(t, "slab")
	low, high := s.Scene.Range()
	e, err := physics.Expand(t.Context(), poisoned{s.Body}, physics.Options{Low: low, High: high})
	if err != nil {
		t.Fatal(err)
	}
	if got := e.Textbook(t.Context(), e.Window()); cmplx.Abs(got.At(physics.Element{}, 1)-want.At(physics.Element{},
		1)) > 1e-5 {
		t.Errorf("the model is %+v, want %+v", got, want)
	}
}

func TestAFilmOnADispersiveSubstrateIsReciprocal(t *testing.T) {
	s, textbook := presetTextbook(t, "film", "substrate=BK7-Schott")
	for i, m := range s.Expansion.Window() {
		if got := s.Expansion.Validity(m, physics.Element{}); got.Reciprocity > 1e-9 {
			t.Errorf("mode %d misses K = D by %g", i+1, got.Reciprocity)
		}
	}
	if textbook.C[0][1] != 0 || textbook.Modes[0].D[1] != 0 {
		t.Error("no wave comes from behind, so that column should be empty")
	}
}
