package model_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
	"testing"

	"qcmt/model"

	"qcmt/model/units"
	"qcmt/physics"
)

// layered makes a sphere from triples of size parameter, n and k, to be evaluated at ω = 1.
func layered(t *testing.T, triples string) model.Scene {
	file := "window = [0.99, 1]\n"
	for layer := range slices.Chunk(strings.Fields(triples), 3) {
		file += fmt.Sprintf("[[layer]]\nradius = %s\nindex = \"%s+%si\"\n", layer[0], layer[1], layer[2])
	}
	return must(model.Parse([]byte(file)))(t)
}

// printed checks a value to half a unit of a figure's last digit, and a slack.
func printed(t *testing.T, what string, got float64, figure string, slack float64) {
	t.Helper()
	want := must(strconv.ParseFloat(figure, 64))(t)
	mantissa, _, _ := strings.Cut(figure, "e")
	digits := len(strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "0"))
	unit := math.Pow(10, math.Floor(math.Log10(want))+1-float64(digits))
	near(t, what, complex(got, 0), complex(want, 0), unit/2+slack)
}

func TestPublishedEfficiencies(t *testing.T) {
	for _, c := range []struct{ source, layers, extinction, scattering string }{
		{"Wiscombe, MIEV0 case 5", "0.099 0.75 0", "7.417859e-06", "7.417859e-06"},
		{"Wiscombe, MIEV0 case 7", "10 0.75 0", "2.232265", "2.232265"},
		{"Wiscombe, MIEV0 case 9", "1 1.33 1e-05", "0.09395198", "0.0939233"},
		{"Wiscombe, MIEV0 case 10", "100 1.33 1e-05", "2.101321", "2.096594"},
		{"Wiscombe, MIEV0 case 12", "0.055 1.5 1", "0.101491", "1.131687e-05"},
		{"Wiscombe, MIEV0 case 14", "1 1.5 1", "2.336321", "0.6634538"},
		{"Wiscombe, MIEV0 case 16", "10000 1.5 1", "2.004368", "1.236574"},
		{"Wiscombe, MIEV0 case 17", "1 10 10", "2.532993", "2.049405"},
		{"scattnlay test01", "0.4642 1.8 1.7 0.7114 0.8 0.7 0.7393 1.2 0.09 0.9168 2.8 0.2 1 1.5 0.4", "1.41154",
			"0.417695"},
		{"scattnlay test01", "2.3208 1.8 1.7 3.5569 0.8 0.7 3.6963 1.2 0.09 4.584 2.8 0.2 5 1.5 0.4", "2.68039",
			"1.5729"},
		{"scattnlay test02", "1.096357589225 1.33 0 1.1 1.59 0.66", "0.148768", "0.13069"},
		{"scattnlay test02", "9.069867329044 1.33 0 9.1 1.59 0.66", "2.6794", "2.48863"},
		{"Bohren and Huffman, appendix B", "0.358141562509236 1.59 0.66 13.1213853164934 1.409 0.1747", "2.32803",
			"1.14341"},
		{"miepython", "1.9729 1.41 0.008", "1.154503", "1.090391"},
		{"miepython, past the Rayleigh limit", "0.0499 10 10", "0.006327", ""},
		{"scattnlay, a small core", "1 1.33 0 200 1.34 0", "2.09607", "2.09607"},
	} {
		s := layered(t, c.layers)
		q := must(s.Efficiencies(t.Context(), s.Frequencies(2)))(t)
		for k, figure := range []string{c.extinction, c.scattering} {
			if figure == "" {
				continue
			}
			printed(t, c.source+", exact", q.Exact[k][1], figure, 0)
			if q.QCMT[k] != nil {
				printed(t, c.source+", QCMT", q.QCMT[k][1], figure, 1e-3*q.Exact[0][1])
			}
		}
		if large := s.Size() > 50; large != (q.QCMT[0] == nil) ||
			large != strings.Contains(fmt.Sprint(q.Notices), "only the exact") {
			t.Errorf("%s: QCMT gives %v, with notices %v", c.source, q.QCMT[0], q.Notices)
		}
	}
}

func TestSmallSphereFollowsRayleigh(t *testing.T) {
	q := must(layered(t, "0.001 1.5 0").ExactEfficiencies(t.Context(), []float64{1}))(t)
	want := 8.0 / 3 * 1e-12 * (1.25 / 4.25) * (1.25 / 4.25)
	near(t, "Q_ext", complex(q.Exact[0][0], 0), complex(want, 0), 1e-6*want)
}

func TestASphereOfTheAmbientScattersNothing(t *testing.T) {
	s := open(t, "sphere", "index=1")
	q := must(s.Efficiencies(t.Context(), s.Frequencies(3)))(t)
	if all := slices.Concat(append(q.Exact[:], q.QCMT[:]...)...); len(all) != 18 || slices.Max(all) != 0 ||
		slices.Min(all) != 0 {
		t.Errorf("efficiencies %v", all)
	}
}

func TestPublishedPoles(t *testing.T) {
	const drude = `window = ["200 nm", "600 nm"]
[[layer]]
radius = "40 nm"
oscillators = [{ plasma = "1.3659e16 rad/s", damping = "3.14157e13 rad/s" }]`
	terahertz := complex(units.Quantity{Value: 1, Unit: units.Terahertz}.Omega(), 0)
	for _, c := range []struct {
		source    string
		scene     model.Scene
		pole      complex128
		tolerance float64
	}{
		{"scuff-em", open(t, "sphere", "index=2"), 1.1362178236179128 - 0.6306339565281168i, 1e-13},
		{"scuff-em", open(t, "sphere", "index=2", "polarization=TE", "order=2"),
			2.0714122747181447 - 0.1463612806376685i, 1e-13},
		{"MAN's QNMEig tutorial", must(model.Parse([]byte(drude)))(t), (919.80 - 149.53i) * terahertz, 1e-3},
	} {
		found := func(m *physics.Mode) bool { return cmplx.Abs(m.Omega-c.pole) <= c.tolerance*cmplx.Abs(c.pole) }
		if !slices.ContainsFunc(solve(t, c.scene).Modes(), found) {
			t.Errorf("%s: no pole at %v", c.source, c.pole)
		}
	}
}

// The figures are tmm's.
func TestFilmsOnWhichOthersFail(t *testing.T) {
	opaque := must(model.Parse([]byte(`substrate = 5
window = ["200 nm", "300 nm"]
layer = [{ thickness = "50 nm", index = "2+0.1i" }, { thickness = "100 um", index = "1+3i" },
  { thickness = "50 nm", index = 4 }]`)))(t)
	q := must(opaque.Efficiencies(t.Context(), opaque.Frequencies(2)))(t)
	printed(t, "R", q.Exact[0][1], "0.4795260412", 0)
	near(t, "QCMT's R", complex(q.QCMT[0][1], 0), 0.4795260412, 1e-4)
	if q.Exact[1][1] != 0 || warns(q.Notices) {
		t.Errorf("T = %g, with notices %v", q.Exact[1][1], q.Notices)
	}
	total := solve(t, open(t, "slab", "ambient=1.60331", "index=1", "substrate=1", "angle=50"))
	c := must(total.Curves(t.Context(), []float64{1}))(t)
	near(t, "exact r", c.Exact[0]/total.Body.Drive(1).Background()[0][0], 1, 1e-12)
	near(t, "r", c.Total[0], 0.3524885-0.9358161i, 1e-7)
}

func TestUnitsChangeNothing(t *testing.T) {
	const hbarC = 0.1973269804593 // eV·µm
	withUnits := must(model.Parse([]byte(`window = ["800 nm", "500 THz"]
[[layer]]
radius = "0.0001 mm"
epsilon = 2
oscillators = [{ plasma = "3 eV", resonance = "1e4 cm^-1", damping = "100 meV" }]`)))(t)
	plain := must(model.Parse(fmt.Appendf(nil, `window = [%g, %g]
layer = [{ radius = 0.1, epsilon = 2, oscillators = [{ plasma = %g, resonance = %g, damping = %g }] }]`,
		2*math.Pi/0.8, 2*math.Pi*500/299.792458, 3/hbarC, 2*math.Pi, 0.1/hbarC)))(t)
	a := must(solve(t, withUnits).Curves(t.Context(), withUnits.Frequencies(9)))(t)
	b := must(solve(t, plain).Curves(t.Context(), plain.Frequencies(9)))(t)
	for i := range a.Omega {
		near(t, "QCMT", a.Total[i], b.Total[i], 1e-9)
	}
}

func TestGoldIsTheReferenceScene(t *testing.T) {
	reference := solve(t, open(t, "../physics/testdata/dispersive-gold-sphere.toml"))
	low, high := reference.Scene.Range()
	gold := solve(t, open(t, "gold-sphere", fmt.Sprintf("window=%gum,%gum", 2*math.Pi/high, 2*math.Pi/low)))
	if len(gold.Modes()) != len(reference.Modes()) {
		t.Fatalf("%d window modes, want %d", len(gold.Modes()), len(reference.Modes()))
	}
	for i, m := range reference.Modes() {
		near(t, "pole", gold.Modes()[i].Omega, m.Omega, 1e-8*cmplx.Abs(m.Omega))
	}
}

// The values are those of the Lorentz-Drude tables of Rakić et al., Appl. Opt. 37, 5271 (1998), at 0.5, 2.5 and 8 eV.
func TestMetalsHaveTheirPublishedPermittivity(t *testing.T) {
	for name, values := range map[string][]complex128{
		"gold":      {-244.5593711 + 38.30979473i, -2.800102403 + 3.056873816i, 2.057997991 + 0.8978614065i},
		"silver":    {-267.8632738 + 28.7112552i, -7.444661677 + 0.7217309203i, 4.423121431 + 1.443493303i},
		"aluminium": {-593.3176821 + 155.8629362i, -33.70071322 + 8.731132254i, -2.506861505 + 0.2101524839i},
	} {
		metal := open(t, "gold-sphere", "material="+name).Layers[0].Material()
		for i, eV := range []float64{0.5, 2.5, 8} {
			omega := units.Quantity{Value: eV, Unit: units.ElectronVolt}.Omega()
			near(t, "ε of "+name, metal.At(complex(omega, 0)), values[i], 1e-9*cmplx.Abs(values[i]))
		}
	}
}
