package model_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcmt/model"
)

func TestNoticesSayWhatIsWrong(t *testing.T) {
	for want, s := range map[string]model.Scene{
		"has not converged with 10 modes": open(t, "sphere", "modes=10"),
		"limit of 20000 modes":            open(t, "sphere", "window=0,3000"),
		"holds over 5000 poles":           open(t, "sphere", "window=0,30000"),
		"Brewster": open(t, "slab", "index=2", "polarization=TM",
			fmt.Sprint("angle=", math.Atan(2)*180/math.Pi)),
		"critical angle":            open(t, "slab", "index=1", "ambient=2", "angle=30"),
		"S = S_bg":                  open(t, "sphere", "index=1"),
		"not causal":                open(t, "sphere", "index=3+0.3i"),
		"repeats alone":             open(t, "bragg-cavity", "layer.1.repeat=2"),
		"means gain":                open(t, "sphere", "index=1.41-0.008i"),
		"range in which gold holds": open(t, "gold-sphere", "window=150nm,800nm"),
		"exceptional point":         open(t, "drude-sphere", "radius=0.1", "damping=2.32293"),
	} {
		if got := fmt.Sprint(notices(t, solve(t, s))); !strings.Contains(got, want) {
			t.Errorf("notices %s lack %q", got, want)
		}
	}
}

func TestANarrowResonanceShowsItsFullDepth(t *testing.T) {
	s := solve(t, open(t, "whispering-gallery"))
	c := must(s.Overview(t.Context()))(t)
	for _, m := range s.Modes() {
		if i, found := slices.BinarySearch(c.Omega, real(m.Omega)); m.Q() > 1e4 &&
			(!found || cmplx.Abs(c.Exact[i]-c.Exact[i-12]) < 1.9) {
			t.Errorf("the mode with Q = %.2g is missed", m.Q())
		}
	}
	// The stated error is the whole one, and a note says that it is only rounding.
	gap := 0.0
	for i := range c.Omega {
		gap = max(gap, cmplx.Abs(c.Total[i]-c.Exact[i]))
	}
	near(t, "stated error", complex(c.Errors.QCMT, 0), complex(gap, 0), 1e-12)
	if told := notices(t, s); len(told) != 1 || told[0].Warning || !strings.Contains(told[0].Text, "is rounding") {
		t.Errorf("error %g, notices %v", c.Errors.QCMT, told)
	}
}
