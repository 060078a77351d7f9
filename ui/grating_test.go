package ui

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

func (d *driver) markersOf(shape figure.Shape) []figure.Marker {
	return slices.DeleteFunc(slices.Clone(d.worker.Figure.Panel("poles").Markers),
		func(m figure.Marker) bool { return m.Shape != shape })
}

func TestABoundStateStaysPickedAsItsLineAppears(t *testing.T) {
	d := explore(t, "bound-state").keys("]").shows("bound state", "□")
	bound := d.markersOf(figure.Bound)
	if len(bound) != 1 || math.Abs(bound[0].X-5.227) > 1e-3 ||
		d.worker.Figure.Panel("poles").Y.Fraction(bound[0].Y) < 0.75 {
		t.Errorf("the bound states are drawn at %v", bound)
	}
	d.keys("right").shows("Q 49400").lacks("□")
}

func TestAnomaliesAreMarkedAndStandInsAreNotNumbered(t *testing.T) {
	d := explore(t, "bound-state", "window=5.9,6.6").shows("anomaly")
	near(t, "the mark", d.markersOf(figure.Anomaly)[0].X, 2*math.Pi, 1e-12)
	near(t, "the rule", d.worker.Figure.Panel("total").Rules[0].At, 2*math.Pi, 1e-12)
	if len(d.markersOf(figure.Continuum)) < 3 {
		t.Error("the cut has no row of stand-ins")
	}
	for s, i := d.worker.Frame.Solution, 0; i < len(s.Window); i++ {
		if m := s.Window[i]; !m.Weak && cmplx.Abs(s.Body.Exact(m.Omega)[0][0]) < 100 {
			t.Error("the exact S has no pole at the listed ", m.Omega)
		}
	}
}

func TestTheSketchHasRidges(t *testing.T) {
	scene, _ := model.Open("bound-state", "fill=0.25", "offset=0.5")
	sketch := view.Object(scene, 0, view.Room(scene, 0)).Sketch(200, 200)
	pitch := sketch.Pitch * sketch.Unit
	for at, ridge := range map[float64]bool{0: false, 0.36: false, 0.39: true, 0.61: true, 0.64: false, -0.5: true} {
		equal(t, "a ridge's ink", sketch.InkAt(70, 100+at*pitch) != figure.Plain, ridge)
	}
}

func TestAGratingsPoleAndZeroCanBeDragged(t *testing.T) {
	d := explore(t, "grating", "window=2.2,2.5", "zeros=true")
	frame := d.worker.Frame
	target := frame.Picked.Omega + 0.02 - 0.0002i
	placed, err := frame.Solution.Place(t.Context(), frame.Picked, study.Movable{}, target)
	if err != nil {
		t.Fatal(err)
	}
	moved, _ := model.Solve(t.Context(), placed.Scene)
	near(t, "the pole's miss", cmplx.Abs(moved.Modes()[len(moved.Modes())-1].Omega-target), 0, 1e-5)

	target = frame.Zeros.List[0].Omega + 0.001i
	if placed, err = frame.Solution.PlaceZero(t.Context(), frame.Zeros.List[0], study.Movable{},
		target-0.002i); err != nil {
		t.Fatal(err)
	}
	body, _ := placed.Scene.Scatterer()
	near(t, "S at the zero", cmplx.Abs(body.Exact(target - 0.002i)[0][0]), 0, 1e-3)
}

func TestCompareNamesAGratingsDirectPath(t *testing.T) {
	if d := explore(t, "grating-filter", "view=compare"); !strings.Contains(d.prose(), "the averaged slab") {
		t.Error(d.text())
	}
}
