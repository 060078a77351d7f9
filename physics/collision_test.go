package physics_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"qcmt/model"
)

// The plasma frequency at which the preset has a double pole, and that pole.
const exceptionalPlasma, doublePole = 0.213604577175, 0.349706791151 - 0.012896812527i

func nearException(t *testing.T, offset float64, sets ...string) model.Scene {
	return open(t, "exceptional-point",
		append(sets, fmt.Sprintf("layer.1.oscillator.1.plasma=%.17g", exceptionalPlasma+offset))...)
}

func TestTheTotalStaysRightAtAnExceptionalPoint(t *testing.T) {
	offsets := []float64{0}
	for power := 5.0; power <= 14; power += 0.5 {
		offsets = append(offsets, math.Pow(10, -power), -math.Pow(10, -power))
	}
	for _, offset := range offsets {
		s := solve(t, nearException(t, offset))
		below(t, fmt.Sprint("error at an offset of ", offset), s.qcmtError(41), s.Tolerance)
		where, collides := s.Collision()
		if !collides || !s.Verified {
			t.Errorf("offset %g: collides %v, verified %v", offset, collides, s.Verified)
		}
		below(t, fmt.Sprint("estimate at an offset of ", offset), s.Estimate, 3*s.Tolerance)
		if math.Abs(offset) < 1e-9 {
			near(t, "double pole", where, doublePole, 1e-9)
		}
	}
}

func TestAnExceptionalPointIsExplained(t *testing.T) {
	solution, err := model.Solve(t.Context(), nearException(t, 0))
	if err != nil {
		t.Fatal(err)
	}
	notices, err := solution.Notices(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"their terms are huge and cancel", "0.3497067912 - 0.01289681253i"} {
		if told := fmt.Sprint(notices); !strings.Contains(told, want) || strings.Contains(told, "warning") {
			t.Errorf("the notices are %s; want %q and no warning", told, want)
		}
	}
}
