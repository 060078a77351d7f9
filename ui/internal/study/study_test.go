package study_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/internal/scenetest"
	"qcmt/model"
	"qcmt/physics"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/study"
)

func open(tb testing.TB, name string, sets ...string) model.Scene {
	tb.Helper()
	s, err := model.Open(name, sets...)
	return must(s, err)(tb)
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

func solve(tb testing.TB, s model.Scene) *study.Solution {
	tb.Helper()
	return must(study.Solve(tb.Context(), s, study.Lineage{}))(tb)
}

func notices(tb testing.TB, s *study.Solution) []model.Notice {
	tb.Helper()
	return must(s.Notices(tb.Context()))(tb)
}

func near(tb testing.TB, what string, got, want complex128, tolerance float64) {
	tb.Helper()
	if !(cmplx.Abs(got-want) <= tolerance) {
		tb.Errorf("%s = %.12g, want %.12g ± %.2g", what, got, want, tolerance)
	}
}

func slabPole(m, index, thickness float64) complex128 {
	return complex(m*math.Pi, math.Log((index-1)/(index+1))) / complex(index*thickness, 0)
}

func TestSlabTracksFollowTheClosedForm(t *testing.T) {
	for _, steps := range []int{3, 40} {
		s := open(t, "slab")
		knob := must(control.KnobOf(s, "index"))(t)
		sweep := &study.Sweep{KnobRange: must(study.NewKnobRange(s, knob, 12, 1.8, steps))(t)}
		for !sweep.Done() {
			must(0, sweep.Advance(t.Context(), func(*study.Solution) error { return nil }))(t)
		}
		for _, stop := range sweep.Stops {
			if want := int(2 * stop.Value / math.Pi); len(stop.Poles) != want {
				t.Errorf("n = %g: %d poles, want %d", stop.Value, len(stop.Poles), want)
			}
			for _, pole := range stop.Poles {
				near(t, "pole", pole.Omega, slabPole(float64(pole.Track), stop.Value, 1), 1e-11)
			}
		}
	}
}

func TestCoupledModesAvoidCrossing(t *testing.T) {
	for name, gap := range map[string]float64{"coupled-cavities": 0.5, "polariton": 0.8} {
		s := open(t, name)
		knob := must(control.KnobOf(s, "layer.2.thickness"))(t)
		sweep := &study.Sweep{KnobRange: must(study.NewKnobRange(s, knob, 0.46, 0.56, 11))(t)}
		var first []study.ID
		for !sweep.Done() {
			must(0, sweep.Advance(t.Context(), func(s *study.Solution) error {
				low, high := s.Window[0], s.Window[len(s.Window)-1]
				if first == nil {
					first = []study.ID{low.ID, high.ID}
				}
				if low.ID != first[0] || high.ID != first[1] || real(high.Omega-low.Omega) < gap {
					t.Errorf("%s: tracks %d at %v and %d at %v", name, low.ID, low.Omega, high.ID, high.Omega)
				}
				return nil
			}))(t)
		}
	}
}

func TestDraggingASlabPoleGivesTheClosedForm(t *testing.T) {
	s := solve(t, open(t, "slab"))
	for _, c := range [][3]float64{{1, 4, 1.5}, {2, 30, 0.2}, {3, 1.3, 6}} {
		placed := must(s.Place(t.Context(), s.Window[int(c[0])-1], study.Movable{},
			slabPole(c[0], c[1], c[2])))(t).Scene
		near(t, "index", placed.Layers[0].Constant, complex(c[1], 0), 1e-8*c[1])
		near(t, "thickness", complex(placed.Size(), 0), complex(c[2], 0), 1e-8*c[2])
	}
	// A metal's damping bounds how narrow its plasmon can be.
	metal := solve(t, open(t, "drude-sphere"))
	if _, err := metal.Place(t.Context(), metal.Window[0], study.Movable{}, 1-1e-4i); err == nil ||
		!strings.Contains(err.Error(), "out of reach") {
		t.Errorf("an impossible place gave %v", err)
	}
}

func TestSwitchesTakeOutExactlyTheirTerm(t *testing.T) {
	s := solve(t, open(t, "sphere"))
	whole, m := must(s.Curves(t.Context(), []float64{1.3}))(t), s.Window[2]
	term := m.Term(s.Scene.Element, 1.3)
	// Each mode with Re ω > 0 has a mirror image at −ω*, with the residue −Res*.
	var mirrored complex128
	for _, kept := range s.Expansion.Modes {
		if real(kept.Omega) > 0 {
			mirrored -= cmplx.Conj(kept.Residue(s.Scene.Element)) / (1.3 + cmplx.Conj(kept.Omega))
		}
	}
	for name, c := range map[string]struct {
		study.Switches
		split display.Split
		want  complex128
	}{
		"mode":            {study.Switches{}.Toggled(m.ID), display.AllModes, whole.Total[0] - term},
		"only":            {study.Switches{Only: true}.Toggled(m.ID), display.AllModes, whole.Background[0] + term},
		"only, by window": {study.Switches{Only: true}.Toggled(m.ID), display.WindowModes, whole.Rest[0] + term},
		"Born":            {study.Switches{NoBorn: true}, display.AllModes, whole.Total[0] - whole.Born[0]},
		"static":          {study.Switches{NoStatic: true}, display.WindowModes, whole.Total[0] - whole.Static[0]},
		"negative":        {study.Switches{NoNegative: true}, display.AllModes, whole.Total[0] - mirrored},
	} {
		got := s.Switched(t.Context(), whole, c.Switches, c.split)
		near(t, name, got.Total[0], c.want, 1e-9)
		near(t, name+": sum of the paper's parts", got.Resonant[0]+got.Background[0], got.Total[0], 1e-9)
		near(t, name+": sum of the window's parts", got.Local[0]+got.Rest[0], got.Total[0], 1e-9)
	}
}

func TestSwitchesActOnTheField(t *testing.T) {
	s := solve(t, open(t, "sphere"))
	positions := []float64{0.3, 0.6, 0.9}
	field := func(w study.Switches) []complex128 { return must(s.Driven(t.Context(), 1.3, positions, w))(t).QCMT }
	whole, m := field(study.Switches{}), s.Window[0]
	// Without the body there is only the incident field.
	incident := solve(t, open(t, "sphere", "index=1")).Body.ExactField(1.3, 0, positions)
	noBorn, noStatic, noMode := field(study.Switches{NoBorn: true}), field(study.Switches{NoStatic: true}),
		field(study.Switches{}.Toggled(m.ID))
	alone := field(study.Switches{Only: true, NoBorn: true, NoStatic: true}.Toggled(m.ID))
	for i := range positions {
		near(t, "what b takes out", whole[i]-noBorn[i], incident[i].Along, 1e-12)
		// The static field of a dipole is uniform inside the sphere.
		near(t, "what z takes out", whole[i]-noStatic[i], whole[0]-noStatic[0], 1e-12)
		near(t, "a mode's part", whole[i]-noMode[i], alone[i], 1e-12)
	}
	if cmplx.Abs(whole[0]-noStatic[0]) < 0.1 || cmplx.Abs(alone[0]) < 0.01 {
		t.Error("a switch took nothing out")
	}
}

func TestOnlyOneModeInAPulse(t *testing.T) {
	for _, name := range []string{"slab", "sphere"} {
		s := solve(t, open(t, name))
		r := must(s.Respond(t.Context(), model.Pulse{}, study.Switches{Only: true}))(t)
		// The background is over once the pulse has passed.
		for i := r.Before(7 * r.Width); i < len(r.Times); i++ {
			near(t, name+": the background's wave", r.QCMT[i], 0, 2e-3)
		}
	}
}

func TestTheCrowdGetsNoColours(t *testing.T) {
	s := solve(t, open(t, "polariton"))
	coloured := slices.DeleteFunc(slices.Clone(s.Window), func(m study.Mode) bool { return m.Colour == study.NoColour })
	if len(s.Window) < 30 || len(coloured) > 3 || coloured[0].Number != 1 ||
		coloured[len(coloured)-1].Number != len(s.Window) {
		t.Errorf("%d of %d modes have colours", len(coloured), len(s.Window))
	}
}

// poisoned is a body whose exact solution is nonsense.
type poisoned struct{ physics.Scatterer }

func (poisoned) Exact(complex128) physics.Matrix { return physics.Matrix{{7}} }

func (poisoned) ExactField(_ complex128, _ int, positions []float64) []physics.Field {
	return slices.Repeat([]physics.Field{{Along: 7}}, len(positions))
}

func TestQCMTNeverReadsTheExactSolution(t *testing.T) {
	sound, sick := solve(t, open(t, "slab")), solve(t, open(t, "slab"))
	sick.Body = poisoned{sick.Body}
	curves := func(s *study.Solution) []complex128 {
		return slices.Concat(
			must(s.Overview(t.Context()))(t).Total,
			must(s.Respond(t.Context(), model.Pulse{}, study.Switches{}))(t).QCMT,
			must(s.Driven(t.Context(), 1, []float64{0.2, 0.7}, study.Switches{}))(t).QCMT)
	}
	if !slices.Equal(curves(sick), curves(sound)) {
		t.Error("a poisoned exact solution changed QCMT's curves")
	}
	if told := fmt.Sprint(notices(t, sick)); !strings.Contains(told, "warning: QCMT has not converged") ||
		!strings.Contains(told, "(error about 8)") {
		t.Errorf("the gap is not reported: %s", told)
	}
}

func TestEverydayFieldsAndPulsesAreRight(t *testing.T) {
	for seed := range 30 {
		everyday, file := scenetest.Everyday(seed)
		s := solve(t, everyday)
		field := must(s.Driven(t.Context(), everyday.Frequencies(5)[2], s.Positions(161), study.Switches{}))(t)
		pulse := must(s.Respond(t.Context(), model.Pulse{}, study.Switches{}))(t)
		if told := slices.Concat(field.Notices, pulse.Notices); field.Miss() > 0.01 || pulse.Errors.QCMT > 1e-3 ||
			len(study.Warnings(told)) > 0 {
			t.Errorf("seed %d: the field errs by %.2g and the pulse by %.2g; %v\n%s", seed, field.Miss(),
				pulse.Errors.QCMT, told, file)
		}
	}
}

func TestAScanKeepsEachModelsErrorApart(t *testing.T) {
	s, _ := model.Open("sphere")
	knob, _ := control.KnobOf(s, "index")
	values, _ := study.NewKnobRange(s, knob, 4, 4.5, 2)
	scan := &study.Scan{KnobRange: values, Omega: 1.1}
	for !scan.Done() {
		if err := scan.Advance(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	solution, _ := model.Solve(t.Context(), s)
	c, _ := solution.Overview(t.Context())
	at, _ := solution.Curves(t.Context(), []float64{1.1})
	got, want := scan.Readings[1], [4]complex128{at.Exact[0], at.Total[0], at.CMT1[0], at.CMT2[0]}
	first, second := sample.Distance(c.CMT1, c.Exact), sample.Distance(c.CMT2, c.Exact)
	if math.Abs(first-second) < 0.01 || math.Abs(got.Errors.CMT1-first) > 1e-9 ||
		math.Abs(got.Errors.CMT2-second) > 1e-9 || got.Errors.QCMT > 1e-3 || sample.Distance(got.S[:len(want)],
		want[:]) > 1e-9 {
		t.Errorf("got %+v; want errors of %g and %g, and S = %v", got, first, second, want)
	}
}
