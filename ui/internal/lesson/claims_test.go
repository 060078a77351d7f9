package lesson_test

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"qcmt/ui/internal/lesson"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

// tried is a step of a built-in lesson, after some edits.
type tried struct {
	*testing.T
	*view.Frame
}

func try(t *testing.T, name string, step int, sets ...string) tried {
	t.Helper()
	l, err := lesson.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	state := l.Steps[step-1].State
	state.Facts = strings.Fields("q omega gamma lifetime cmt_error qcmt_error cmt1_error cmt2_error cmt1_power " +
		"background splitting window_modes gap term_max least_power most_absorbed cmt3_error")
	state.Panels = nil
	for _, set := range sets {
		key, value, _ := strings.Cut(set, "=")
		state.Scene, err = state.Scene.With(key, value)
		if err != nil {
			t.Fatal(err)
		}
	}
	frame, err := new(view.Builder).Draw(t.Context(), state)
	if err != nil {
		t.Fatal(err)
	}
	return tried{t, frame}
}

func (s tried) fact(name string) float64 {
	s.Helper()
	x, err := strconv.ParseFloat(strings.Fields(s.Facts[name])[0], 64)
	if err != nil {
		s.Fatalf("{%s}: %v", name, err)
	}
	return x
}

// claims checks what the lessons and docs/teaching.md say in words.
func claims(t *testing.T, all map[string]bool) {
	t.Helper()
	for claim, holds := range all {
		if !holds {
			t.Errorf("it is not so that %s", claim)
		}
	}
}

func within(x, want, share float64) bool { return math.Abs(x-want) <= share*math.Abs(want) }

func TestClaimsAboutModes(t *testing.T) {
	first, sharp := try(t, "modes", 4), try(t, "modes", 7, "index=9", "radius=0.5")
	claims(t, map[string]bool{
		"there is one pole":                  first.fact("window_modes") == 1,
		"a higher index raises the pole":     try(t, "modes", 4, "index=5").fact("gamma") < first.fact("gamma"),
		"the lifetime is 1 over twice that":  within(first.fact("lifetime"), 0.5/first.fact("gamma"), 0.03),
		"there is a next mode":               try(t, "modes", 6).fact("window_modes") > 1,
		"Q = 100 is in reach, in the window": sharp.fact("q") > 100,
	})
}

func TestClaimsAboutTheBackground(t *testing.T) {
	whole := try(t, "background", 4)
	modes := whole.Solution.Expansion.Modes
	claims(t, map[string]bool{
		"the background is -82/80": within(try(t, "background", 1).fact("background"), -82.0/80, 0.01),
		"for n = 2 it is -5/3": within(try(t, "background", 5, "index=2").fact("background"), -5.0/3,
			0.01),
		"five modes fill the window":         whole.fact("window_modes") == 5,
		"they are not enough":                try(t, "background", 3).fact("qcmt_error") > 0.1,
		"all the modes are":                  whole.fact("qcmt_error") < 3e-4,
		"a pole lies on the imaginary axis":  real(whole.Solution.Expansion.Modes[0].Omega) == 0,
		"the mirror poles matter":            try(t, "forgotten-terms", 5).fact("qcmt_error") > 0.1,
		"each pole has its mirror image -ω*": modes[1].Omega == -cmplx.Conj(modes[2].Omega),
	})
}

func TestClaimsAboutCMT(t *testing.T) {
	fails := try(t, "cmt-fails", 2)
	flat := true
	for _, series := range fails.Figure.Panel("cmt2").Series {
		for _, y := range series.Y {
			flat = flat && (series.Name == "QCMT" || within(y, 1, 1e-9))
		}
	}
	l1, l2, l4 := try(t, "cmt-works", 1), try(t, "cmt-works", 2), try(t, "cmt-works", 3)
	verdict := func(step int, order string) string {
		s := try(t, "cmt-works", step, "order="+order)
		return s.Solution.Verdict(s.Picked).Words
	}
	high, low := try(t, "cmt-works", 5), try(t, "cmt-works", 5, "order=4")
	resonances := l1.fact("window_modes") + l2.fact("window_modes") + l4.fact("window_modes")
	good, worse := high.Solution.Verdict(high.Picked), low.Solution.Verdict(low.Picked)
	claims(t, map[string]bool{
		"exact and CMT₂ have |S|² = 1":     flat,
		"CMT₁ gives out more than came in": fails.fact("cmt1_power") > 2,
		"CMT₂ is wrong and QCMT right":     fails.fact("cmt2_error") > 1 && fails.fact("qcmt_error") < 3e-4,
		"each window holds one resonance":  resonances == 3,
		"Q rises over fifty times":         l4.fact("q") > 50*l2.fact("q"),
		"the error falls nearly as fast": within(l2.fact("cmt_error")*l2.fact("q"),
			l4.fact("cmt_error")*l4.fact("q"), 0.4),
		"CMT first holds at l = 3":       verdict(4, "2") != "CMT holds" && verdict(4, "3") == "CMT holds",
		"the laws hold closely at l = 6": good.Energy < 1e-3 && good.Reversal < 1e-3,
		"two of them worsen": worse.Energy > good.Energy && worse.Reversal > good.Reversal &&
			worse.Reciprocity < 1e-12,
	})
}

func TestClaimsAboutForgottenTerms(t *testing.T) {
	static := try(t, "forgotten-terms", 3).fact("qcmt_error")
	gapShows := func(step int) bool {
		curves := try(t, "forgotten-terms", step).Figure.Panel("total").Series
		return floats.Distance(curves[1].Y, curves[2].Y, math.Inf(1)) > 0.2
	}
	claims(t, map[string]bool{
		"each gap is in the plotted quantity": gapShows(2) && gapShows(3) && !gapShows(4) && gapShows(5),
		"the Born term matters":               try(t, "forgotten-terms", 2).fact("qcmt_error") > 1,
		"more modes do not help": static > 1 &&
			try(t, "forgotten-terms", 3, "modes=1000").fact("qcmt_error") == static,
		"TE needs no static term": try(t, "forgotten-terms", 4).fact("qcmt_error") < 3e-4,
	})
}

func TestClaimsAboutPlasmons(t *testing.T) {
	peak := func(s tried) string {
		markers := s.Figure.Panel("parts").Markers
		return markers[len(markers)-1].Label
	}
	gold, shell, rabi := try(t, "plasmons", 2), try(t, "plasmons", 3), try(t, "plasmons", 4)
	claims(t, map[string]bool{
		"a tiny sphere rings at ω_p/√3": within(try(t, "plasmons", 1, "radius=0.01").fact("omega"), 2/math.Sqrt(3),
			0.01),
		"the peak is the electric dipole": peak(gold) == "electric dipole",
		"it moves to the red":             try(t, "plasmons", 2, "radius=60nm").fact("omega") > gold.fact("omega"),
		"the shell has two plasmons":      shell.fact("window_modes") == 2,
		"they part as it thins": try(t, "plasmons", 3,
			"layer.1.radius=0.36").fact("splitting") > shell.fact("splitting"),
		"the polaritons are split":      rabi.fact("splitting") > 4*rabi.fact("gamma"),
		"they merge in a weak material": try(t, "plasmons", 4, "layer.2.plasma=0.15").fact("splitting") < 0.05,
	})
}

// bulge is how far Re S at the picked pole stands above its mean three half-widths to either side.
func (s tried) bulge() float64 {
	centre, reach := real(s.Picked.Omega), -3*imag(s.Picked.Omega)
	values := s.Solution.Exact(s.Context(), []float64{centre - reach, centre, centre + reach})
	return real(values[1] - (values[0]+values[2])/2)
}

func TestClaimsAboutFanoShapes(t *testing.T) {
	start, grown := try(t, "fano", 3), try(t, "fano", 3, "layer.1.radius=0.17")
	grown.Picked = slices.MaxFunc(grown.Solution.Window, func(a, b study.Mode) int { return cmp.Compare(a.Q(), b.Q()) })
	claims(t, map[string]bool{
		"the narrow mode makes a peak":        start.bulge() > 1,
		"across the broad one it makes a dip": grown.bulge() < -1,
	})
}

func TestClaimsAboutAbsorbers(t *testing.T) {
	dip := func(k string) float64 { return try(t, "absorber", 2, "k="+k).fact("least_power") }
	lossless := try(t, "absorber", 1)
	claims(t, map[string]bool{
		"the zero mirrors the pole": cmplx.Abs(lossless.Zeros.List[0].Omega-cmplx.Conj(lossless.Picked.Omega)) < 1e-9,
		"without loss all returns":  dip("0") == 1,
		"k = 0.1133 absorbs all":    dip("0.1133") < 1e-4,
		"more loss absorbs less":    dip("0.25") > 0.1,
	})
}

func TestClaimsAboutTheExceptionalPoint(t *testing.T) {
	step := func(plasma string) tried { return try(t, "exceptional-point", 1, "plasma="+plasma) }
	below, above, near, far := step("0.18"), step("0.25"), step("0.2146"), step("0.2176")
	claims(t, map[string]bool{
		"below it the poles share a frequency": below.fact("splitting") < below.fact("gap")/20,
		"above it they share a width":          within(above.fact("splitting"), above.fact("gap"), 0.03),
		"they differ by a square root":         within(far.fact("gap"), 2*near.fact("gap"), 0.06),
		"a residue goes as one over the gap":   within(near.fact("term_max"), 2*far.fact("term_max"), 0.15),
		"the total stays right":                step("0.2136").fact("qcmt_error") < 3e-4,
	})
}

func TestClaimsAboutTheTextbookModel(t *testing.T) {
	absorbed := func(k string) float64 { return try(t, "cmt", 4, "layer.8.k="+k).fact("most_absorbed") }
	radiated, lost := try(t, "cmt", 4, "layer.8.k=0.01").Picked.Rates()
	total := radiated + lost
	claims(t, map[string]bool{
		"it fits a good cavity":    try(t, "cmt", 3).fact("cmt3_error") < 1e-3,
		"it misses a poor one":     try(t, "cmt", 5).fact("cmt3_error") > 0.1,
		"no more than ½ is taken":  absorbed("0.001") < 0.45 && absorbed("0.0025") == 0.5,
		"A = 2γ_rad γ_abs over γ²": within(absorbed("0.01"), 2*radiated*lost/(total*total), 0.03),
	})
}
