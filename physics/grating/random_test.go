package grating_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"qcmt/internal/sample"
	"qcmt/internal/scenetest"
	"qcmt/model"
	"qcmt/physics"
)

var (
	gratings  = flag.Int("gratings", 4, "how many random gratings to try")
	firstSeed = flag.Int("seed", 0, "the seed of the first")
)

// TestRandomGratingsAreRightOrWarned holds both curves, in every element, against twice the Fourier orders.
func TestRandomGratingsAreRightOrWarned(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*gratings; seed++ {
		file := scenetest.Grating(rand.New(rand.NewPCG(uint64(seed), 22)))
		scene, err := model.Parse([]byte(file))
		if err != nil {
			t.Logf("%d refused: %v", seed, err)
			continue
		}
		s, err := model.Solve(t.Context(), scene)
		if err != nil {
			t.Errorf("%d fails: %v\n%s", seed, err, file)
			continue
		}
		notices, _ := s.Notices(t.Context())
		if i := slices.IndexFunc(notices, func(n model.Notice) bool {
			return n.Warning &&
				n.Kind != model.FitError
		}); i >= 0 {
			t.Logf("%d warned: %s", seed, notices[i].Text)
			continue
		}
		xs, height := physics.Blurred(scene.Range())
		var sum, exact, finer []complex128
		for i := 31; i < len(xs); i += 67 {
			body, omega := s.Body.(physics.Truncated), complex(xs[i], height)
			a, b, c := s.Expansion.Scatter(omega), body.ExactCurve(t.Context(), xs, height)[i],
				body.Finer().Exact(omega)
			for out := range 2 {
				sum, exact, finer = append(sum, a[out][:2]...), append(exact, b[out][:2]...),
					append(finer, c[out][:2]...)
			}
		}
		ofSum, ofExact := sample.Distance(sum, finer), sample.Distance(exact, finer)
		t.Logf("%d right: level %d, %d modes, QCMT %.1e, exact %.1e", seed, s.Expansion.Level, len(s.Expansion.Modes),
			ofSum, ofExact)
		if limit := 3 * scene.Tolerance; !(ofSum <= limit+ofExact && ofExact <= limit) {
			t.Errorf("%d is wrong without a warning: QCMT by %.2g, the exact curve by %.2g\n%s", seed, ofSum, ofExact,
				file)
		}
	}
}
