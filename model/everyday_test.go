package model_test

import (
	"flag"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/scenetest"
	"qcmt/model"
)

var (
	everydayScenes = flag.Int("scenes", 120, "how many everyday scenes to solve")
	firstSeed      = flag.Int("seed", 0, "the seed of the first")
)

func warns(told []model.Notice) bool {
	return slices.ContainsFunc(told, func(n model.Notice) bool { return n.Warning })
}

// directError compares the scene's element with the exact one, without the interpolation that the warnings rely on.
func directError(s *model.Solution) (worst float64) {
	if !s.Expansion.Usable() {
		return math.Inf(1)
	}
	for _, omega := range s.Scene.Frequencies(23) {
		at := complex(omega, 0)
		worst = max(worst, cmplx.Abs(s.Scene.Element.Of(s.Expansion.Scatter(at))-s.Scene.Element.Of(s.Body.Exact(at))))
	}
	return worst
}

// withinRange leaves out the warnings about a material's range, which say nothing of the sum.
func withinRange(s model.Scene, told []model.Notice) []model.Notice {
	return slices.DeleteFunc(told, func(n model.Notice) bool { return slices.Contains(s.Notices(), n) })
}

func TestEverydayScenesAreRightWithoutAWarning(t *testing.T) {
	troubled := 0
	// These have merged poles at 45°, twins deep in a crowd, twins behind silent faces, a late row,
	// and thin outer layers.
	seeds := []int{2768, 6570, 3629, 1528, 6691, 5752, 532, 2795, 7459, 9745, 9951}
	for i := range *everydayScenes {
		seeds = append(seeds, *firstSeed+i)
	}
	for _, seed := range seeds {
		everyday, file := scenetest.Everyday(seed)
		s := solve(t, everyday)
		told, miss, e := withinRange(everyday, notices(t, s)), directError(s), s.Expansion
		right := miss <= 3*everyday.Tolerance
		if !right || warns(told) {
			troubled++
			t.Logf("seed %d: error %.2g with %d modes; %v\n%s", seed, miss, len(e.Modes), told, file)
		}
		if !right && !warns(told) {
			t.Errorf("seed %d is wrong in silence", seed)
		}
		if !e.Usable() {
			continue
		}
		if all := must(e.Check(t.Context(), s.Body))(t).Error; e.Converged && all > max(10*e.Estimate, 1e-13) {
			t.Errorf("seed %d: the estimate is %.2g, but the error %.2g\n%s", seed, e.Estimate, all, file)
		}
	}
	t.Logf("%d of %d are wrong or carry a warning", troubled, *everydayScenes)
	if troubled > *everydayScenes/1000 {
		t.Error("that is more than one in a thousand")
	}
}

func TestEverydayEfficienciesAreGoodToOnePercent(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*everydayScenes/4; seed++ {
		s, file := scenetest.Everyday(seed)
		q := must(s.Efficiencies(t.Context(), s.Frequencies(101)))(t)
		if warns(q.Notices) {
			t.Errorf("seed %d: %v\n%s", seed, q.Notices, file)
			continue
		}
		for k, exact := range q.Exact {
			for i, want := range exact {
				// Less than a part in 10⁹ of the power may pass through a film, or be absorbed in it.
				if miss := math.Abs(q.QCMT[k][i] - want); miss > 0.01*math.Abs(want) &&
					(want > 1e-9 || q.Notices == nil) {
					t.Errorf("seed %d: efficiency %d is %g, want %g; %v\n%s", seed, k, q.QCMT[k][i], want, q.Notices,
						file)
					break
				}
			}
		}
	}
}

func TestTheBackgroundDoesNotDependOnTheTolerance(t *testing.T) {
	scenes := []model.Scene{
		open(t, "sphere", "index=2-0.3i"), open(t, "sphere", "index=0.2+3i"), open(t, "slab", "index=0.13+3.2i"),
		open(t, "slab", "index=3-0.2i"), open(t, "sphere", "index=1.05"), open(t, "core-shell"), open(t, "nanoshell"),
	}
	for seed := *firstSeed; seed < *firstSeed+*everydayScenes/6; seed++ {
		everyday, _ := scenetest.Everyday(2*seed + 1)
		random, _ := scenetest.Random(seed)
		scenes = append(scenes, everyday, random)
	}
	for _, s := range scenes {
		background := func(tolerance string) []complex128 {
			return must(solve(t, must(s.With("tolerance", tolerance))(t)).Curves(t.Context(),
				s.Frequencies(9)))(t).Background
		}
		coarse, fine := background("1e-4"), background("1e-6")
		for i := range coarse {
			if !(cmplx.Abs(coarse[i]-fine[i]) < 0.01) {
				t.Errorf("the background moves from %.4g to %.4g in %s", coarse[i], fine[i],
					strings.ReplaceAll(string(s.Marshal()), "\n", "; "))
				break
			}
		}
	}
}
