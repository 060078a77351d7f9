package physics_test

import (
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/scenetest"
	"qcmt/model"
	"qcmt/physics"
)

var randomScenes = flag.Int("scenes", 300, "how many random scenes to solve")

// warned reports whether the user is told, for each element of S that misses by more than three tolerances.
func warned(t *testing.T, s solved, omegas []float64) bool {
	for n := range s.Expansion.Channels * s.Expansion.Channels {
		shown := s.Scene
		shown.Element = physics.Element{Out: n % s.Expansion.Channels, In: n / s.Expansion.Channels}
		miss := s.worst(len(omegas), func(omega complex128) float64 {
			return cmplx.Abs(shown.Element.Of(s.Scatter(omega)) - shown.Element.Of(s.body.Exact(omega)))
		})
		solution, err := model.Solve(t.Context(), shown)
		if err != nil {
			t.Fatal(err)
		}
		told, err := solution.Notices(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if !(miss <= 3*s.Tolerance) && !slices.ContainsFunc(told, func(n model.Notice) bool { return n.Warning }) {
			return false
		}
	}
	return true
}

func TestRandomScenesAreRightOrSaySo(t *testing.T) {
	const points = 25
	unconverged, worst := 0, 0.0
	for seed := range *randomScenes {
		random, kind := scenetest.Random(seed)
		s := solve(t, random)
		miss := s.qcmtError(points)
		if s.Verified && s.Converged && miss <= 3*s.Tolerance {
			continue
		}
		unconverged, worst = unconverged+1, max(worst, miss)
		t.Logf("seed %d (%s): error %.2g with %d modes; verified %v, estimate %.2g", seed, kind, miss, len(s.Modes()),
			s.Verified, s.Estimate)
		if !warned(t, s, s.frequencies(points)) {
			t.Errorf("seed %d is wrong in silence", seed)
		}
	}
	t.Logf("%d of %d did not converge; the worst error is %.2g", unconverged, *randomScenes, worst)
	below(t, "share of scenes that did not converge", float64(unconverged)/float64(*randomScenes), 0.01)
}

// Here a mode that matters lies almost on another layer's pole of ε, and so ranks far beyond its fellows.
func TestATailThatMisleadsIsCaught(t *testing.T) {
	random, _ := scenetest.Random(1443)
	s := solve(t, random)
	if !s.Converged {
		t.Errorf("it has not converged; the estimate is %g", s.Estimate)
	}
	below(t, "error", s.qcmtError(100), 3*s.Tolerance)
	for _, modes := range []int{60, 120, 240, 480, 960} {
		random.Modes = modes
		s = solve(t, random)
		if s.Converged {
			below(t, fmt.Sprint("error of a plain sum of ", modes, " that is called converged"), s.qcmtError(100),
				3*s.Tolerance)
		}
	}
}

// power returns (S†S)_ab.
func power(s physics.Matrix, a, b int) (sum complex128) {
	for out := range s {
		sum += cmplx.Conj(s[out][a]) * s[out][b]
	}
	return sum
}

func TestConservationLaws(t *testing.T) {
	for seed := range 100 {
		random, kind := scenetest.Random(seed)
		s := solve(t, random)
		lossless := !strings.Contains(kind, "lossy") && !strings.Contains(kind, "dispersive")
		check := func(m physics.Matrix, slack float64) {
			for a := range s.Expansion.Channels {
				below(t, kind+": power out", real(power(m, a, a)), 1+slack)
				for b := range a + 1 {
					if identity := complex(float64(1-min(a-b, 1)), 0); lossless {
						near(t, kind+": S†S", power(m, a, b), identity, slack)
					}
					if s.Expansion.Channels < 4 {
						near(t, kind+": S − Sᵀ", m[a][b], m[b][a], slack)
					}
				}
			}
		}
		for _, omega := range s.frequencies(7) {
			check(s.body.Exact(complex(omega, 0)), 1e-11)
			check(s.Scatter(complex(omega, 0)), 6*s.Tolerance*math.Sqrt(float64(s.Expansion.Channels)))
		}
	}
}

func samePoles(t *testing.T, what string, got, want solved) {
	t.Helper()
	if len(got.Modes()) != len(want.Modes()) {
		t.Errorf("%s: %d modes, want %d", what, len(got.Modes()), len(want.Modes()))
		return
	}
	for _, m := range want.Modes() {
		same := func(n physics.Mode) bool { return cmplx.Abs(m.Omega-n.Omega) <= 1e-9*cmplx.Abs(m.Omega) }
		if !slices.ContainsFunc(got.Modes(), same) {
			t.Errorf("%s: no pole at %v", what, m.Omega)
		}
	}
}

func TestSplittingALayerChangesNothing(t *testing.T) {
	for seed := range 40 {
		whole, kind := scenetest.Random(seed)
		split := whole
		split.Layers = slices.Insert(slices.Clone(whole.Layers), 0, whole.Layers[0])
		split.Layers[0].Size.Value *= 0.25
		if !whole.Geometry.Radial {
			split.Layers[1].Size.Value *= 0.75
		}
		a, b := solve(t, split), solve(t, whole)
		samePoles(t, kind, a, b)
		below(t, kind+": change in S", a.worst(5, func(omega complex128) float64 {
			return max(distance(a.Scatter(omega), b.Scatter(omega)), distance(a.body.Exact(omega), b.body.Exact(omega)))
		}), 1e-9)
	}
}

func TestWarmStartFindsTheSamePoles(t *testing.T) {
	for seed := range 60 {
		before, kind := scenetest.Random(seed)
		index, err := before.Number("layer.1.index")
		if err != nil {
			t.Fatal(err)
		}
		after, err := before.WithNumber(index.Key, index.Value.Value+0.05)
		if err != nil {
			t.Fatal(err)
		}
		samePoles(t, kind, solveFrom(t, after, solve(t, before).Expansion), solve(t, after))
	}
}
