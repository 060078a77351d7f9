package model_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/scenetest"
	"qcmt/model"
	"qcmt/model/internal/measured"
	"qcmt/model/units"
)

const skewed = visible + `[[layer]]
thickness = "50 nm"
epsilon = 2
oscillators = [
  { plasma = "3 eV", resonance = "2 eV", damping = "1 eV" },
  { strength = -0.05, skew = "0.1 eV", resonance = "2.5 eV", damping = "0.5 eV" },
]`

func TestSkewedTerms(t *testing.T) {
	s := parse(t, skewed)
	const e = 2.2
	omega := units.Quantity{Value: e, Unit: units.ElectronVolt}.Omega()
	want := 2 + 9/complex(4-e*e, -e) + complex(-0.05*6.25, -0.1*e)/complex(6.25-e*e, -0.5*e)
	near(t, "ε", s.Layers[0].Material().At(complex(omega, 0)), want, 1e-12)
	if !roundTrips(s) || s.Notices() != nil {
		t.Errorf("%v in\n%s", s.Notices(), s.Marshal())
	}
	for _, set := range []string{"oscillator.2.strength=-2", "oscillator.2.skew=-0.1eV", "oscillator.2.skew=4eV"} {
		tells(t, parse(t, skewed, set).Notices(), "not passive")
	}
	if stepped := must(s.WithNumber("oscillator.1.skew", 0.1))(t); stepped.Get("oscillator.1.skew") != "0.1 eV" {
		t.Errorf("the skew is %s", stepped.Get("oscillator.1.skew"))
	}
	_, err := s.With("oscillator.1.damping", "0")
	says(t, err, "oscillator 1 damping", "2 eV", "lies in the window")
	_, err = s.With("oscillator.2.resonance", "0")
	says(t, err, "needs a resonance")
	drude := parse(t, skewed, "oscillator.1.resonance=0", "oscillator.1.skew=0.5eV")
	want += complex(9, -0.5*e)/complex(-e*e, -e) - 9/complex(4-e*e, -e)
	near(t, "ε with a skewed Drude term", drude.Layers[0].Material().At(complex(omega, 0)), want, 1e-12)
	if !roundTrips(drude) {
		t.Errorf("it is saved as\n%s", drude.Marshal())
	}
	_, err = drude.With("oscillator.1.damping", "0")
	says(t, err, "skew", "a resonance or a damping")
}

// The error that Check measures is the yardstick for the Estimate, which comes from the series alone.
func TestHiddenPolesDoNotMisleadTheEstimate(t *testing.T) {
	const beyondCritical = "window = ['300 nm', '800 nm']\nambient = 1.5\nsubstrate = 1\nangle = 80\n" +
		"polarization = 'TM'\n[[layer]]\nthickness = '100 nm'\n"
	for name, c := range map[string]struct {
		file      string
		converges bool
	}{
		"a stand-in that matches the film far out": {"window = ['400 nm', '1000 nm']\nsubstrate = 'Cu-McPeak'\n" +
			"angle = 20\npolarization = 'TE'\nlayer = [{ thickness = '50 nm', material = 'Ag-Johnson' }]", true},
		"a skewed Drude term": {beyondCritical + "material = 'Ti-Johnson'", true},
		"a strong crowd far below the window": {beyondCritical + "epsilon = 1.1\n" +
			"oscillators = [{ plasma = '10.8 eV', resonance = '0.0156 eV', damping = '2 eV' }]", false},
	} {
		s := solve(t, parse(t, c.file))
		e, miss := s.Expansion, directError(s)
		if e.Converged != c.converges || !(miss < 3*e.Estimate) {
			t.Errorf("%s: converged is %v, with an estimate of %.2g for an error of %.2g", name, e.Converged,
				e.Estimate, miss)
		}
	}
}

func TestEveryLibraryFitIsPassive(t *testing.T) {
	if len(measured.Library()) != 31 {
		t.Errorf("the library has %d materials", len(measured.Library()))
	}
	for _, m := range measured.Library() {
		for _, fit := range m.Fits {
			s := parse(t, filmOf("'"+strings.ToUpper(m.Name)+"'"), fmt.Sprintf("window=%gnm,%gnm", fit.From, fit.To))
			material := s.Layers[0].Material()
			if o := s.Optics()[0]; o.Name != m.Name || o.RMS != fit.RMS || len(fit.Misses) == 0 {
				t.Errorf("%s over %s gets the fit %+v", m.Name, fit.Band, o)
			}
			var omegas []float64
			for power := -6.0; power < 7; power += 0.005 {
				omegas = append(omegas, math.Pow(10, power))
			}
			for _, o := range material.Oscillators {
				for widths := -5.0; widths < 5 && o.Damping > 0; widths += 0.05 {
					omegas = append(omegas, math.Abs(o.Resonance+widths*o.Damping))
				}
			}
			gain := func(omega float64) bool { return imag(material.At(complex(omega, 0))) < 0 }
			if i := slices.IndexFunc(omegas, gain); i >= 0 {
				t.Errorf("%s over %s has gain at ω = %g", m.Name, fit.Band, omegas[i])
			}
		}
	}
}

// The values are from the papers that Materials names.
func TestTheLibraryGivesPublishedIndices(t *testing.T) {
	for _, c := range []struct {
		name       string
		wavelength float64
		want       complex128
	}{
		{"Au-Johnson", 659.5, 0.14 + 3.697i}, {"Ag-Johnson", 548.6, 0.06 + 3.586i}, {"Si-Green", 600, 3.94 + 0.019934i},
		{"SiO2-Malitson", 587.56, 1.458464}, {"BK7-Schott", 587.56, 1.5168},
	} {
		o := parse(t, filmOf("'"+c.name+"'")).Optics()[0]
		near(t, c.name, o.Index(nanometres(c.wavelength)), c.want, (o.Largest+1e-6)*cmplx.Abs(c.want))
	}
}

func TestTheWindowChoosesALibraryFit(t *testing.T) {
	s := parse(t, filmOf("'Au-Johnson'"))
	terms := func(window string) int { return must(s.With("window", window))(t).Optics()[0].Terms }
	if infrared, all := terms("1300,1600"), terms("200,1900"); infrared != 1 || all <= terms("400,800") {
		t.Errorf("it takes %d terms in the infrared, and %d for all", infrared, all)
	}
	for _, m := range model.Materials() {
		opened := parse(t, "[[layer]]\nradius = '50 nm'\nmaterial = '"+m.Name+"'")
		if m.Fitted && (!roundTrips(opened) || warns(butForFits(opened.Notices()))) {
			t.Errorf("%v in\n%s", opened.Notices(), opened.Marshal())
		}
		for _, kin := range m.Kin {
			must(model.FitMaterial(kin, model.FitOptions{}))(t)
		}
	}
	tells(t, parse(t, filmOf("'silicon'")).Notices(), "Si-Green covers it")
	silica := parse(t, filmOf("'SiO2-Malitson'"))
	if k := imag(silica.Optics()[0].Index(nanometres(500))); k != 0 {
		t.Errorf("silica has k = %g", k)
	}
}

func TestMeasuredScenesAreRightWithoutAWarning(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*everydayScenes/2; seed++ {
		scene, file := scenetest.Measured(seed)
		s := solve(t, scene)
		told, miss := withinRange(scene, notices(t, s)), directError(s)
		if !(miss <= 3*scene.Tolerance) || warns(butForFits(told)) || !roundTrips(scene) {
			t.Errorf("seed %d: error %.2g with %d modes; %v\n%s", seed, miss, len(s.Expansion.Modes), told, file)
		}
	}
}
