package model_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"qcmt/model"
)

const sellmeier = visible + `[[layer]]
thickness = "1000 nm"
epsilon = 1
oscillators = [
  { plasma = "15.1230515373499 eV", resonance = "18.1252052868021 eV", damping = "0 eV" },
  { plasma = "6.81247677891186 eV", resonance = "10.6660964165951 eV", damping = "0 eV" },
  { plasma = "0.118689371301211 eV", resonance = "0.125285146432036 eV", damping = "0 eV" },
]`

// powersAt holds that R, T and A are as wanted, exactly and by QCMT, with no warning.
func powersAt(t *testing.T, s model.Scene, omega float64, want [3]float64, digits float64) {
	t.Helper()
	q := must(s.Efficiencies(t.Context(), []float64{omega}))(t)
	if warns(q.Notices) || !roundTrips(s) {
		t.Fatalf("%v in\n%s", q.Notices, s.Marshal())
	}
	for k, name := range s.Geometry.Efficiencies {
		near(t, "exact "+name, complex(q.Exact[k][0], 0), complex(want[k], 0), digits)
		near(t, "QCMT's "+name, complex(q.QCMT[k][0], 0), complex(want[k], 0), 2*s.Tolerance+digits)
	}
}

// The reflectances at 633 nm come from transfer matrices in high precision.
func TestJobsWithRealSubstratesAndGlass(t *testing.T) {
	for file, r := range map[string]float64{
		visible + "substrate = '3.87+0.02i'\nlayer = [{ thickness = '75 nm', index = 2 }]": 0.0035096127647,
		visible + "substrate = 'gold'\nlayer = [{ thickness = '100 nm', index = 1.45 }]":   0.82001538463,
		sellmeier: 0.11764312439,
	} {
		powersAt(t, parse(t, file), nanometres(633), [3]float64{r, 1 - r, 0}, 1e-10)
	}
}

func TestThePlasmonDipAgainstAngle(t *testing.T) {
	s := parse(t, `window = ["600 nm", "660 nm"]
ambient = 1.517
substrate = 1
polarization = "TM"
layer = [{ thickness = "5 nm", index = "3.719+4.362i" }, { thickness = "30 nm", index = "0.13+3.162i" }]`)
	at := func(angle float64) model.Scene { return must(s.WithNumber("angle", angle))(t) }
	powersAt(t, at(45.48), nanometres(633), [3]float64{0.00104, 0, 1 - 0.00104}, 5e-6)
	for _, angle := range []float64{45.46, 45.5} {
		if r := must(at(angle).ExactEfficiencies(t.Context(), []float64{nanometres(633)}))(t).Exact[0][0]; r < 0.00104 {
			t.Errorf("R is only %g at %g°", r, angle)
		}
	}
}

func TestABareInterfaceIsFresnels(t *testing.T) {
	const ambient = 1.33
	omega := nanometres(633)
	for _, substrate := range []string{"1", "1.33", "1.5", "3.87+0.02i", "0.2+3i", "gold", "Si-Green", "MgF2-Dodge",
		"SiO2-Malitson"} {
		for _, angle := range []float64{0, 45, 70} {
			for _, polarization := range []string{"TE", "TM"} {
				s := parse(t, fmt.Sprintf("%ssubstrate = %q\nambient = %g\nangle = %g\npolarization = %q", visible,
					substrate, ambient, angle, polarization))
				n, sine := s.Optics()[0].Index(omega), complex(ambient*math.Sin(angle*math.Pi/180), 0)
				front, back := cmplx.Sqrt(ambient*ambient-sine*sine), cmplx.Sqrt(n*n-sine*sine)
				if polarization == "TM" {
					front, back = front/(ambient*ambient), back/(n*n)
				}
				r := math.Pow(cmplx.Abs((front-back)/(front+back)), 2)
				powersAt(t, s, omega, [3]float64{r, 1 - r, 0}, 1e-12)
				if solution := solve(t, s); warns(notices(t, solution)) || len(solution.Modes()) > 0 {
					t.Errorf("%d modes and %v in\n%s", len(solution.Modes()), notices(t, solution), s.Marshal())
				}
			}
		}
	}
}

func TestTheModelAndThePhysicsAgreeOnTheChannels(t *testing.T) {
	for _, substrate := range []string{"1", "1+0.1i", "silver", "MgF2-Dodge", "BK7-Schott"} {
		for angle := 40.0; angle < 60; angle += 0.25 {
			s := parse(t, visible+"ambient = 1.9\n"+high, "substrate="+substrate, fmt.Sprint("angle=", angle))
			if want := must(s.Scatterer())(t).Traits().Channels; s.Channels() != want {
				t.Errorf("%s at %g° has %d channels, want %d", substrate, angle, s.Channels(), want)
			}
		}
	}
}

func TestABareInterfaceIsEditedLikeAnyScene(t *testing.T) {
	for _, s := range []model.Scene{parse(t, "geometry = 'stack'"), parse(t, "substrate = 'gold'"),
		must(open(t, "film").WithLayers(nil))(t), must(open(t, "slab").WithLayers([]model.Layer{}))(t)} {
		edited := must(must(s.With("substrate", "2+1i"))(t).WithNumber("angle", 30))(t)
		if !roundTrips(s) || !roundTrips(edited) || s.Size() != 0 || s.HasUnits() != edited.HasUnits() {
			t.Errorf("it is saved as\n%s", edited.Marshal())
		}
		_, err := s.With("index", "2")
		says(t, err, "bare interface")
		_, err = s.With("geometry", "sphere")
		says(t, err, "no layer")
	}
	s := must(must(open(t, "film").WithLayers(nil))(t).With("substrate", "si-green"))(t)
	if s.Title != "Bare interface on Si-Green" {
		t.Errorf("the title is %q", s.Title)
	}
}

func TestASubstrateIsEditedByItsParts(t *testing.T) {
	s := parse(t, visible+"substrate = 'Si-Green'\n"+high)
	n, k := must(s.Number("substrate"))(t).Value.Value, must(s.Number("substrate.k"))(t).Value.Value
	near(t, "silicon", complex(n, k), s.Optics()[1].Index((nanometres(400)+nanometres(800))/2), 1e-4)
	edited := must(s.WithNumber("substrate.k", 0.5))(t)
	if edited.Substrate != (model.Medium{Index: n, K: 0.5}) || !roundTrips(edited) ||
		!must(s.With("substrate.k", "0.5"))(t).Equal(edited) {
		t.Errorf("the substrate is %+v", edited.Substrate)
	}
	path, smooth := must(edited.With("substrate", "2"))(t).Path(must(edited.With("substrate", "4+1i"))(t))
	if !smooth {
		t.Fatal("there is no way from one constant to another")
	}
	halfway := must(path(0.5))(t).Traits().Direct[0][0]
	near(t, "r halfway", halfway, (1-(3+0.5i))/(1+(3+0.5i)), 1e-12)
	if _, smooth := s.Path(edited); smooth {
		t.Error("there is a smooth way from oscillators to none")
	}
}

func TestNoWaveComesFromASubstrateThatAbsorbs(t *testing.T) {
	clearGlass := parse(t, visible+"substrate = 1.5\nelement = 'S22'\n"+high)
	s := must(clearGlass.With("substrate", "gold"))(t)
	if s.Get("element") != "S11" || !slices.Equal(s.Choices("element"), []string{"S11", "S21"}) {
		t.Errorf("the element is %s, of %v", s.Get("element"), s.Choices("element"))
	}
	_, err := s.With("element", "S12")
	says(t, err, "no wave comes", "S11, S21")
}

func TestBadMediaAreRefused(t *testing.T) {
	for file, want := range map[string][]string{
		visible + "ambient = 'BK7-Schott'\n" + high:               {"line 2", "ambient = 1.519", "533.3 nm"},
		visible + "ambient = 'H2O-Hale'\n" + high:                 {"ambient = 1.33"},
		visible + "ambient = 'gold'\n" + high:                     {"no definite power"},
		visible + "substrate = '3-0.1i'\n" + high:                 {"line 2", "gain"},
		visible + "substrate = 'SiO2-Popova'\n" + high:            {"line 2", "7 to 50 µm"},
		visible + "substrate = 'Si-Gren'\n" + high:                {"line 2", `did you mean "Si-Green"`, "no file"},
		"substrate = 'gold'\nwindow = [1, 2]":                     {"line 1", "400 nm"},
		"substrate = '1+1i'\nlayer = [{ radius = 1, index = 2 }]": {"only a stack"},
	} {
		_, err := model.Parse([]byte(file))
		says(t, err, want...)
	}
}
