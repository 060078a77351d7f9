package grating_test

import (
	"flag"
	"math/rand/v2"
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
		if words := warningOf(t, s); words != "" {
			t.Logf("%d warned: %s", seed, words)
			continue
		}
		xs, height := physics.Blurred(scene.Range())
		var sum, exact, finer [4][]complex128 // by element
		for i := 31; i < len(xs); i += 67 {
			body, omega := s.Body.(physics.Truncated), complex(xs[i], height)
			a, b, c := s.Expansion.Scatter(omega), body.ExactCurve(t.Context(), xs, height)[i],
				body.Finer().Exact(omega)
			for k := range sum {
				sum[k], exact[k] = append(sum[k], a[k/2][k%2]), append(exact[k], b[k/2][k%2])
				finer[k] = append(finer[k], c[k/2][k%2])
			}
		}
		t.Logf("%d right: level %d, %d modes, QCMT %.1e", seed, s.Expansion.Level, len(s.Expansion.Modes),
			sample.Distance(sum[0], finer[0]))
		for k := range sum {
			ofSum, ofExact := sample.Distance(sum[k], finer[k]), sample.Distance(exact[k], finer[k])
			if limit := 3 * scene.Tolerance; ofSum <= limit+ofExact && ofExact <= limit {
				continue
			}
			// A warning is about the element that is shown.
			scene.Element = physics.Element{Out: k / 2, In: k % 2}
			if shown, err := model.Solve(t.Context(), scene); err != nil || warningOf(t, shown) == "" {
				t.Errorf("%d is wrong without a warning in %v: QCMT by %.2g, the exact curve by %.2g\n%s", seed,
					scene.Element, ofSum, ofExact, file)
			}
		}
	}
}

// warningOf returns the first warning that is not about a fit, or "".
func warningOf(t *testing.T, s *model.Solution) string {
	notices, _ := s.Notices(t.Context())
	for _, n := range notices {
		if n.Warning && n.Kind != model.FitError {
			return n.Text
		}
	}
	return ""
}
