package model_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/scenetest"
	"qcmt/model"
)

func TestCylindersAreRightWithoutAWarning(t *testing.T) {
	troubled := 0
	for seed := *firstSeed; seed < *firstSeed+*everydayScenes; seed++ {
		scene, file := scenetest.Cylinder(seed)
		s := solve(t, scene)
		told, miss, e := butForFits(withinRange(scene, notices(t, s))), directError(s), s.Expansion
		right := miss <= 3*scene.Tolerance
		if !right || warns(told) || !e.Converged {
			troubled++
			t.Logf("seed %d: error %.2g with %d modes; %v\n%s", seed, miss, len(e.Modes), told, file)
		}
		if !right && !warns(told) {
			t.Errorf("seed %d is wrong in silence", seed)
		}
	}
	t.Logf("%d of %d are wrong or carry a warning", troubled, *everydayScenes)
	if troubled > *everydayScenes/1000 {
		t.Error("that is more than one in a thousand")
	}
}

func TestCylindersEfficienciesAreGoodToOnePercent(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*everydayScenes/8; seed++ {
		s, file := scenetest.Cylinder(seed)
		q := must(s.Efficiencies(t.Context(), s.Frequencies(41)))(t)
		if warns(butForFits(withinRange(s, q.Notices))) {
			t.Errorf("seed %d: %v\n%s", seed, q.Notices, file)
			continue
		}
		for k, exact := range q.Exact {
			for i, want := range exact {
				if !(math.Abs(q.QCMT[k][i]-want) <= 0.01*math.Abs(want)) {
					t.Errorf("seed %d: efficiency %d is %g, want %g\n%s", seed, k, q.QCMT[k][i], want, file)
					break
				}
			}
		}
	}
}

// The values are from Bessel series, and agree with S. Prahl's mie_cylinder.c to 2e-8.
func TestAWiresEfficiencies(t *testing.T) {
	for _, c := range []struct {
		index, polarization    string
		x, extinct, scattering float64
	}{
		{"1.55", "along", 2 * math.Pi * 0.525 / 0.6328, 2.09716448, 2.09716448},
		{"1.55", "across", 2 * math.Pi * 0.525 / 0.6328, 1.92781942, 1.92781942},
		{"3.5+0.2i", "along", 2, 3.23691102, 2.33206868},
		{"3.5+0.2i", "across", 2, 2.40566122, 1.56339969},
	} {
		s := open(t, "rod", "index="+c.index, "polarization="+c.polarization, fmt.Sprint("window=1,", c.x))
		q := must(s.Efficiencies(t.Context(), []float64{c.x}))(t)
		for k, want := range []float64{c.extinct, c.scattering, c.extinct - c.scattering} {
			if !(math.Abs(q.Exact[k][0]-want) < 2e-8 && math.Abs(q.QCMT[k][0]-want) < 1e-3) {
				t.Errorf("%+v: efficiency %d is %.9g, and by QCMT %.9g", c, k, q.Exact[k][0], q.QCMT[k][0])
			}
		}
	}
}

// No order can take more than 4/x, with both of its senses. The metal absorbs half of what the narrow third gets.
func TestThreeOrdersOfTheSuperscattererResonateTogether(t *testing.T) {
	s := open(t, "superscatterer")
	omega := real(solve(t, s).Modes()[0].Omega)
	q, most := must(s.Efficiencies(t.Context(), []float64{omega}))(t), 4/(omega*s.Size())
	for i, least := range []float64{0.95, 0.95, 0.4} {
		m := q.Multipoles[i+1]
		if share := m.Extinction[0] / most; share < least || share > 1 {
			t.Errorf("order %d takes %.2f of the most that it can", m.Order, share)
		}
	}
}

func TestASphereTurnsIntoACylinderAndBack(t *testing.T) {
	if s := parse(t, "layer = [{radius = 1, index = 2}]"); s.Geometry.Name != "sphere" {
		t.Errorf("a radius alone makes a %s", s.Geometry.Name)
	}
	sphere := open(t, "core-shell", "order=3", "phase=surface")
	cylinder := must(sphere.With("geometry", "cylinder"))(t)
	if back := must(cylinder.With("geometry", "sphere"))(t); cylinder.Order != 3 || !cylinder.SurfacePhase ||
		!slices.Equal(back.Edges(), sphere.Edges()) {
		t.Errorf("the cylinder is\n%s", cylinder.Marshal())
	}
	if s := must(open(t, "rod").With("geometry", "sphere"))(t); s.Order != 1 {
		t.Errorf("the rod became a sphere of order %d", s.Order)
	}
}

func TestACylindersLettersComeWithTheirMeaning(t *testing.T) {
	for word, want := range map[string]string{"along": "TE (E along the axis)", "across": "TM (E across the axis)"} {
		s := open(t, "rod", "polarization="+word)
		saved := parse(t, string(s.Marshal()))
		if saved.Wave() != want+" m=0" || !strings.Contains(string(s.Marshal()), "E "+word+" the axis") {
			t.Errorf("%s is %s, and is saved as\n%s", word, saved.Wave(), s.Marshal())
		}
		if !slices.ContainsFunc(s.Parameters(0), func(p model.Parameter) bool {
			return p.Label+" "+p.Text == "E "+word+" the axis"
		}) {
			t.Errorf("the parameters are %v", s.Parameters(0))
		}
	}
}
