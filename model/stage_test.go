package model_test

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/model"
	"qcmt/physics"
)

// exactOn is the exact field along the interfaces, in the order of a stage's grid.
func exactOn(s *model.Solution, stage *model.Stage, omega float64) (along []complex128) {
	var fields []physics.Field
	if stage.Lateral != nil {
		fields = s.Body.(physics.ExactMapper).ExactMap(complex(omega, 0), s.Scene.Element.In, stage.Grid)
	} else {
		fields = s.Body.ExactField(complex(omega, 0), s.Scene.Element.In, stage.Positions)
	}
	for _, f := range fields {
		along = append(along, f.Along)
	}
	return along
}

func TestThePlayedFieldIsTheExactOne(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name string
		sets []string
	}{
		{"slab", nil}, {"slab", []string{"angle=40", "polarization=TM", "substrate=1.5", "element=S22"}},
		{"coupled-cavities", nil}, {"sphere", nil}, {"fano", nil}, {"drude-sphere", nil}, {"rod", nil},
		{"grating", nil}, {"bound-state", []string{"angle=5"}},
	} {
		s := solve(t, open(t, c.name, c.sets...))
		low, high := s.Scene.Range()
		stage := must(s.Stage(t.Context(), low, high, s.Scene.Size()))(t)
		if len(stage.Notices) > 0 || stage.Positions[len(stage.Positions)-1] < 1.9*s.Scene.Size() {
			t.Errorf("%s: the stage ends at %g, with %v", c.name, stage.Positions[len(stage.Positions)-1],
				stage.Notices)
		}
		for _, omega := range []float64{(low + high) / 2, real(s.Modes()[0].Omega)} {
			exact, played := exactOn(s, stage, omega), stage.Driven(model.Omission{})(complex(omega, 0)).Field
			if miss := cmplxs.Distance(played, exact, math.Inf(1)) / cmplxs.Norm(exact, math.Inf(1)); !(miss < 0.03) {
				t.Errorf("%s %v at %g: the played field is off by %.2g of its peak", c.name, c.sets, omega, miss)
			}
		}
	}
}

func TestAModeThatIsOffLeavesThePlayedField(t *testing.T) {
	s := solve(t, open(t, "bragg-cavity", "window=6.2,6.37"))
	stage, mode := must(s.Stage(t.Context(), 6.2, 6.37, 1))(t), s.Modes()[0]
	peak := func(without model.Omission) float64 {
		return cmplxs.Norm(stage.Driven(without)(complex(real(mode.Omega), 0)).Field, math.Inf(1))
	}
	if on, off := peak(model.Omission{}), peak(model.Omission{Modes: []*physics.Mode{mode}}); on < 5*off {
		t.Errorf("on resonance the field's peak is %g, and without the mode %g", on, off)
	}
}

// In front of a slab, out = ρ in(t) − (1 − ρ²) Σ ρ^(2k−1) in(t − 2nLk), with ρ = (1 − n)/(1 + n).
func TestAPulseEchoesInASlab(t *testing.T) {
	t.Parallel()
	const n, rho, centre, width = 4.0, -3.0 / 5, 5.0, 1.0
	s := solve(t, open(t, "slab", "index=4", "window=1,9"))
	response := must(s.Respond(t.Context(), model.Pulse{Center: centre, Width: width, Until: 40}))(t)
	stage := must(s.Stage(t.Context(), 1, 9, 3))(t)
	wave := must(stage.Pulsed(t.Context(), response.Transform, model.Omission{}))(t)
	in := func(time float64) complex128 { return cmplx.Exp(complex(-time*time/(2*width*width), -centre*time)) }
	x := stage.Positions[0]
	unit := wave(x).Incoming[0]
	for time := -3.0; time < 30; time++ {
		want := rho * in(time+x)
		for k := 1.0; k < 6; k++ {
			want -= complex((1-rho*rho)*math.Pow(rho, 2*k-1), 0) * in(time+x-2*n*k)
		}
		now := wave(time)
		near(t, "the incoming wave", now.Incoming[0]/unit, in(time-x), 1e-3)
		near(t, "the echoes", (now.Field[0]-now.Incoming[0])/unit, want, 0.01)
	}
}
