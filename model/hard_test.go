package model_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"qcmt/internal/scenetest"
	"qcmt/model"
	"qcmt/physics"
)

const (
	copper = `epsilon = 1, oscillators = [{ plasma = "7.4 eV", damping = "0.009 eV" }]`
	xBand  = `window = ["8 GHz", "12 GHz"]` + "\n"
	board  = `{ thickness = "1.6 mm", epsilon = "4.4+0.088i" }`
	water  = `{ thickness = "3.17 mm", epsilon = "78+10i" }`

	titaniumOnSilicon = `window = ["1200 nm", "1400 nm"]
layer = [{ thickness = "7 nm", material = "Ti-Johnson" }, { thickness = "10 um", material = "Si-Green" }]`
	fluorideMirror = `window = ["450 nm", "700 nm"]
substrate = "BK7-Schott"
layer = [{ thickness = "70 nm", material = "MgF2-Dodge", repeat = 6, period = 2 },
  { thickness = "100 nm", material = "BK7-Schott" }]`
	nitrideCavity = `substrate = "SiO2-Malitson"
window = ["1500 nm", "1600 nm"]
layer = [{ thickness = "194.1 nm", material = "Si3N4-Luke", repeat = 11, period = 2 },
  { thickness = "268.4 nm", material = "SiO2-Malitson" }, { thickness = "380 nm", material = "Si3N4-Luke" },
  { thickness = "268.4 nm", material = "SiO2-Malitson", repeat = 11, period = 2 },
  { thickness = "194.1 nm", material = "Si3N4-Luke" }]`
)

func foil(thickness string) string { return fmt.Sprintf("{ thickness = %q, %s }", thickness, copper) }

func inXBand(layers ...string) string { return xBand + "layer = [" + strings.Join(layers, ", ") + "]" }

// holdsEverywhere compares every element of S with transfer matrices.
func holdsEverywhere(t *testing.T, s *model.Solution) {
	t.Helper()
	if miss := must(s.Expansion.Check(t.Context(), s.Body))(t); miss.Error > s.Scene.Tolerance ||
		!s.Expansion.Converged ||
		warns(butForFits(notices(t, s))) {
		t.Errorf("%+v with %d modes; %v\n%s", miss, len(s.Expansion.Modes), notices(t, s), s.Scene.Marshal())
	}
}

// The figures are from transfer matrices in high precision.
func TestADielectricOnCopperIsRightForMicrowaves(t *testing.T) {
	for file, want := range map[string]string{inXBand(board, foil("35 um")): "0.98796",
		inXBand(water, foil("1 um")): "0.7436"} {
		s := parse(t, file)
		q := must(s.Efficiencies(t.Context(), s.Frequencies(3)))(t)
		printed(t, "QCMT's R", q.QCMT[0][2], want, 0)
		if warns(q.Notices) {
			t.Error(q.Notices)
		}
	}
}

func TestLayersThatNoSumResolvesJoinTheBackground(t *testing.T) {
	for _, s := range []model.Scene{
		parse(t, inXBand(water, foil("1 um"))), parse(t, inXBand(foil("3 nm"), water), "angle=50", "polarization=TM"),
		parse(t, inXBand(foil("2 nm"), water, board, foil("1 mm"))), parse(t, inXBand(water, foil("10 nm"), board),
			"substrate=2"),
		parse(t, inXBand(water, foil("10 nm")), "layer.1.gyration=3"), parse(t, titaniumOnSilicon),
	} {
		solution := solve(t, s)
		holdsEverywhere(t, solution)
		tells(t, notices(t, solution), "counts it as background")
		// The window's modes are the whole body's, whether or not there is a sum.
		alone := must(model.Solver{WindowOnly: true}.Solve(t.Context(), s))(t).Modes()
		if len(alone) != len(solution.Modes()) {
			t.Fatalf("%d modes, and %d without the sum", len(solution.Modes()), len(alone))
		}
		for i, m := range solution.Modes() {
			near(t, "pole", m.Omega, alone[i].Omega, 1e-12*cmplx.Abs(m.Omega))
			isAPole(t, solution, m, 1e-5)
		}
	}
}

func TestACoveredStacksFieldIsRightInItsCore(t *testing.T) {
	s := solve(t, parse(t, inXBand(foil("3 nm"), water, foil("1 um"))))
	f := must(s.Field(t.Context(), s.Scene.Frequencies(3)[1], []float64{0.001, 500, 1500, 3000, 3170.5}))(t)
	if f.First != 1 || f.End != 4 || f.Miss() > 0.01 {
		t.Errorf("the field is given from %d to %d, and errs by %g", f.First, f.End, f.Miss())
	}
}

// isAPole holds that the exact S, very near a mode's pole, is that mode's term.
func isAPole(t *testing.T, s *model.Solution, m *physics.Mode, distance float64) {
	t.Helper()
	step, el := complex(distance*math.Abs(imag(m.Omega)), 0), physics.Element{}
	residue := step * (el.Of(s.Body.Exact(m.Omega+step)) - el.Of(s.Body.Exact(m.Omega-step))) / 2
	near(t, "residue", m.Residue(el), residue, 1e-4*cmplx.Abs(residue))
}

func TestAListedPoleIsTheTrueBodys(t *testing.T) {
	onGold := solve(t, parse(t, `window = ["1200 nm", "1400 nm"]
angle = 65
ambient = 1.52
substrate = "gold"
layer = [{ thickness = "0.6 nm", index = 1.46 }, { thickness = "905.5 nm", index = "2.7+1.4i" },
  { thickness = "27.1 nm", material = "Ti-Johnson" }]`))
	holdsEverywhere(t, onGold)
	near(t, "pole on gold", onGold.Modes()[0].Omega, 4.9119-3.4664i, 0.02) // The fit to titanium sets the later digits.
	isAPole(t, onGold, onGold.Modes()[0], 1e-7)

	tm := solve(t, open(t, "film", "substrate=gold", "angle=70", "polarization=TM"))
	bound := solve(t, open(t, "drude-sphere", "damping=0"))
	twins := solve(t, parse(t, `window = [1, 9]
layer = [{ thickness = 1, index = 3 }, { thickness = 9, epsilon = -9 }, { thickness = 1, index = 3 }]`))
	for _, s := range []*model.Solution{tm, bound} {
		isAPole(t, s, s.Modes()[0], 1e-6)
	}
	// Each of the twins is a slab on a half-space, which rings where r r′ e^(6iω) = 1.
	echo := 0.5 * (3 - 3i) / (3 + 3i)
	for _, m := range twins.Modes() {
		near(t, "round trip", echo*cmplx.Exp(6i*m.Omega), 1, 3e-8)
	}
	if !twins.Expansion.Detuned() || len(twins.Modes()) < 14 {
		t.Errorf("%d twins", len(twins.Modes()))
	}

	threshold := solve(t, open(t, "slab", "index=3-0.0661168070686085i", "window=10,11"))
	near(t, "Im ω at the threshold", complex(imag(threshold.Modes()[0].Omega), 0), 0, 1e-14)
	if told := notices(t, threshold); warns(told) {
		t.Error(told)
	}
}

func TestGlassesWithAlmostTheSameResonanceShareACrowd(t *testing.T) {
	s := solve(t, parse(t, `window = ["450 nm", "700 nm"]
[[layer]]
thickness = "70 nm"
epsilon = 1.416
oscillators = [{ plasma = "8.48 eV", resonance = "12.398 eV", damping = 0 }]
repeat = 6
period = 2
[[layer]]
thickness = "100 nm"
epsilon = 1.103
oscillators = [{ plasma = "13.36 eV", resonance = "12.389 eV", damping = 0 }]`))
	holdsEverywhere(t, s)
	if n := len(s.Expansion.Modes); n > 1000 {
		t.Errorf("it takes %d modes", n)
	}
}

func TestTheWindowAloneNeedsNoSum(t *testing.T) {
	for file, want := range map[string]int{fluorideMirror: 2, nitrideCavity: 1} {
		s := must(model.Solver{WindowOnly: true}.Solve(t.Context(), parse(t, file)))(t)
		if len(s.Modes()) != want || len(s.Expansion.Modes) > 0 || warns(s.ModeNotices()) {
			t.Errorf("%d modes in the window, and %d in a sum; %v", len(s.Modes()), len(s.Expansion.Modes),
				s.ModeNotices())
		}
	}
}

func BenchmarkHardSums(b *testing.B) {
	for name, file := range map[string]string{"fluoride-mirror": fluorideMirror, "nitride-cavity": nitrideCavity} {
		b.Run(name, coldSolve(parse(b, file), 401))
	}
}

func TestHardScenesAreRightOrWarn(t *testing.T) {
	for kind, draw := range scenetest.Hard {
		right, scenes := 0, *everydayScenes/60
		for seed := *firstSeed; seed < *firstSeed+scenes; seed++ {
			scene, file := draw(seed)
			s := solve(t, scene)
			told, miss := withinRange(scene, butForFits(notices(t, s))), directError(s)
			switch {
			case miss <= 3*scene.Tolerance:
				right++
			case !warns(told):
				t.Errorf("%s %d errs by %.2g in silence\n%s", kind, seed, miss, file)
			case s.Expansion.Usable() && miss > 0.15:
				t.Errorf("%s %d gives a useless curve\n%s", kind, seed, file)
			}
		}
		t.Logf("%s: %d of %d are right", kind, right, scenes)
		if kind != "thick" && right < scenes*9/10 { // A thick body may need more than the limit of modes.
			t.Errorf("%s: too few are right", kind)
		}
	}
}

func TestAUselessSumGivesNoCurve(t *testing.T) {
	s := solve(t, parse(t, inXBand(foil("1.5 mm"))))
	tells(t, notices(t, s), "sum has failed", "a thinner body")
	c, q := must(s.Overview(t.Context()))(t), must(s.Scene.Efficiencies(t.Context(), s.Scene.Frequencies(3)))(t)
	if c.Total != nil || c.Exact == nil || q.QCMT[0] != nil || q.Exact[0] == nil || !warns(q.Notices) {
		t.Errorf("QCMT gives R = %v; %v", q.QCMT[0], q.Notices)
	}
	holdsEverywhere(t, solve(t, parse(t, inXBand(foil("3 um")))))
}

func TestFollowingTheAdviceHelps(t *testing.T) {
	faint := parse(t, `window = ["300 nm", "1000 nm"]
substrate = 0.99998
angle = 60
layer = [{ thickness = "10 um", index = "0.99+0.002i" }, { thickness = "20 nm", index = 0.999 }]`)
	for _, c := range []struct {
		scene              model.Scene
		advice, key, value string
	}{
		{faint, "Tighten the tolerance", "tolerance", "1e-6"},
		{open(t, "slab", "modes=20"), "Raise modes", "modes", "200"},
	} {
		before, after := solve(t, c.scene), solve(t, must(c.scene.With(c.key, c.value))(t))
		tells(t, notices(t, before), c.advice)
		if was, is := directError(before), directError(after); is > was/3 {
			t.Errorf("%q takes the error from %.2g to %.2g", c.advice, was, is)
		}
	}
}
