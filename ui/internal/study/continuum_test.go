package study_test

import (
	"math/cmplx"
	"testing"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/study"
)

func TestOneKeyStepsThroughTheTermsOnTheAxis(t *testing.T) {
	const static, continuum = "the static term", "the continuum"
	for _, c := range []struct {
		scene model.Scene
		steps []string
	}{
		{open(t, "sphere"), []string{static, ""}},
		{open(t, "rod"), []string{continuum, ""}},
		{open(t, "rod", "polarization=across", "order=1"), []string{static, continuum, ""}},
	} {
		s, w := solve(t, c.scene), study.Switches{}
		for i, want := range c.steps {
			if w = s.NextOnAxis(w); s.Describe(w) != want {
				t.Errorf("%s, press %d: %q is off, want %q", c.scene.Wave(), i+1, s.Describe(w), want)
			}
		}
	}
}

func TestTheContinuumLeavesThePartThatHoldsIt(t *testing.T) {
	const omega = 1.3
	off := study.Switches{NoContinuum: true}
	for phase, rings := range map[string]bool{"surface": true, "center": false} {
		s := solve(t, open(t, "rod", "phase="+phase))
		whole := must(s.Curves(t.Context(), []float64{omega}))(t)
		var continuum complex128
		for i := range s.Expansion.Modes {
			if m := &s.Expansion.Modes[i]; m.Continuum() {
				k, _ := s.Expansion.Couplings(m, omega)
				continuum += complex(m.Weight(), 0) * k[0] * s.Expansion.Amplitude(m, omega, 0)
			}
		}
		got, background := s.Switched(t.Context(), whole, off, display.AllModes), whole.Background[0]
		if !rings {
			background -= continuum
		}
		near(t, phase+": total", got.Total[0], whole.Total[0]-continuum, 1e-9)
		near(t, phase+": background", got.Background[0], background, 1e-9)
		near(t, phase+": the window's terms", got.Local[0], whole.Local[0], 0)
		if study.ChooseSplit(whole, display.Automatic) != display.WindowModes {
			t.Error("the window's split is not the default")
		}
	}
}

func TestThePolesAloneMissTheFieldAndTheFirstEcho(t *testing.T) {
	s, off := solve(t, open(t, "rod")), study.Switches{NoContinuum: true}
	field := must(s.Driven(t.Context(), 1.3, []float64{0.5}, off))(t)
	if miss := cmplx.Abs(field.QCMT[0]/field.Exact[0] - 1); miss < 0.05 {
		t.Errorf("the field misses by only %.2g", miss)
	}
	r := must(s.Respond(t.Context(), model.Pulse{}, off))(t)
	if r.Errors.QCMT < 1 {
		t.Errorf("the echo misses by only %.2g", r.Errors.QCMT)
	}
	late := r.Before(25)
	near(t, "the late ringing", r.QCMT[late], r.Exact[late], 0.02*cmplx.Abs(r.Exact[late]))
}
