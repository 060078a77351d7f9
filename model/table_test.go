package model_test

import (
	"fmt"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qcmt/model"
	"qcmt/model/units"
)

// known is a material with one Lorentz term and one Drude term, in eV.
type known struct{ epsilon, plasma, resonance, damping, carriers, collisions float64 }

var film = known{2.5, 1.2, 2.1, 0.25, 2, 0.15}

func (m known) index(omega float64) complex128 {
	e := units.ElectronVolt.FromOmega(omega).Value
	return cmplx.Sqrt(complex(m.epsilon, 0) +
		complex(m.plasma*m.plasma, 0)/complex(m.resonance*m.resonance-e*e, -m.damping*e) -
		complex(m.carriers*m.carriers, 0)/complex(e*e, m.collisions*e))
}

// table has rows from 320 to 1280 nm, a step apart.
func (m known) table(step float64) string {
	file := "wavelength (nm),n,k\n"
	for wavelength := 320.0; wavelength <= 1280; wavelength += step {
		index := m.index(nanometres(wavelength))
		file += fmt.Sprintf("%g,%.9f,%.9f\n", wavelength, real(index), imag(index))
	}
	return file
}

func write(tb testing.TB, path, content string) {
	tb.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		tb.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		tb.Fatal(err)
	}
}

func filmOf(material string) string {
	return visible + "[[layer]]\nthickness = '100 nm'\nmaterial = " + material + "\n"
}

// withTable works in a new folder that has the table film.csv, and returns a film of it.
func withTable(t *testing.T) model.Scene {
	t.Chdir(t.TempDir())
	write(t, "film.csv", film.table(1))
	return parse(t, filmOf("'film.csv'"))
}

func TestATableOfKnownOscillatorsComesBackToThem(t *testing.T) {
	s := withTable(t)
	layer := s.Layers[0]
	if len(layer.Oscillators) != 2 {
		t.Fatalf("the terms are %+v", layer.Oscillators)
	}
	drude, lorentz := layer.Oscillators[0], layer.Oscillators[1]
	for want, got := range map[float64]float64{
		film.epsilon: real(layer.Material().Epsilon), film.plasma: lorentz.Plasma.Value,
		film.resonance: lorentz.Resonance.Value,
		film.damping:   lorentz.Damping.Value, film.carriers: drude.Plasma.Value, film.collisions: drude.Damping.Value,
	} {
		near(t, "a coefficient", complex(got, 0), complex(want, 0), 1e-3*want)
	}
	o := s.Optics()[0]
	if !o.Fitted || o.Name != "film.csv" || len(o.Data) != 401 || o.Terms != 2 || o.Largest > 1e-3 {
		t.Errorf("%s has %d rows and %d terms, and errs by %g", o.Name, len(o.Data), o.Terms, o.Largest)
	}
	for _, row := range o.Data {
		near(t, "a row", row.Index, film.index(row.Omega), 1e-8)
		near(t, "the fit", o.Index(row.Omega), row.Index, 1.01*o.Largest*cmplx.Abs(row.Index))
	}
}

func TestAFitDependsOnTheWindowAlone(t *testing.T) {
	s := withTable(t)
	wandered := s
	for _, window := range []string{"330,1200", "600,601", "1.1eV,3eV", "400nm,800nm"} {
		wandered = must(wandered.With("window", window))(t)
	}
	if !wandered.Equal(s) {
		t.Error("the fit depends on earlier windows")
	}
	if err := os.Remove("film.csv"); err != nil {
		t.Fatal(err)
	}
	nudged := must(must(s.With("window", "410,790"))(t).With("thickness", "90"))(t)
	if fmt.Sprint(nudged.Layers[0].Oscillators) != fmt.Sprint(s.Layers[0].Oscillators) {
		t.Error("a small change of the window changes the fit")
	}
	must(s.With("window", "320,1280"))(t)
	for _, window := range []string{"319.9,800", "400,1281", "0,2eV"} {
		_, err := s.With("window", window)
		says(t, err, "film.csv", "320 to 1280 nm", "never extrapolated")
	}
	s.Window[1].Value = 1000
	_, err := model.Solve(t.Context(), s)
	says(t, err, "not fitted")
}

func TestASavedSceneMovesWithItsTables(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "job/data/film.csv", film.table(8))
	write(t, "job/scenes/gold", strings.Replace(film.table(16), "wavelength (nm),n,k\n", "", 1))
	s := parse(t, filmOf(`'job\data\film.csv'`), "substrate=job/scenes/gold", "substrate_columns=nm n k")
	write(t, "job/scenes/my.toml", string(s.MarshalFor("job/scenes/my.toml")))
	if !open(t, "job/scenes/my.toml").Equal(s) || !roundTrips(s) {
		t.Errorf("it is saved as\n%s", s.MarshalFor("job/scenes/my.toml"))
	}
	if err := os.Rename("job", "moved"); err != nil {
		t.Fatal(err)
	}
	moved := open(t, "moved/scenes/my.toml")
	files := moved.Files()
	if len(files) != 2 || !strings.HasSuffix(filepath.ToSlash(files[0]), "moved/data/film.csv") {
		t.Errorf("its files are %v", files)
	}
	omegas := s.Frequencies(2)
	near(t, "r", solve(t, moved).Exact(t.Context(), omegas)[0], solve(t, s).Exact(t.Context(), omegas)[0], 0)
}

func TestWhereATableIsLookedFor(t *testing.T) {
	want := withTable(t)
	folder := filepath.Dir(want.Files()[0])
	t.Setenv("HOME", folder)
	t.Setenv("USERPROFILE", folder)
	for _, typed := range []string{"'../film.csv'", `"..\film.csv"`, "'~/film.csv'", "'" + want.Files()[0] + "'"} {
		write(t, "sub/my.toml", filmOf(typed))
		if !open(t, "sub/my.toml").Equal(want) {
			t.Errorf("%s is another table", typed)
		}
	}
	write(t, "sub/my.toml", filmOf("'film.csv'"))
	_, err := model.Open("sub/my.toml")
	says(t, err, "line 4", "unknown material", "no file", filepath.Join("sub", "film.csv"))
	if !open(t, "sub/my.toml", "material=film.csv").Equal(want) {
		t.Error("--set does not take a table from the working folder")
	}
}

func TestAnEditedTableIsReadAnew(t *testing.T) {
	before := withTable(t)
	denser := film
	denser.epsilon = 3.5
	write(t, "film.csv", denser.table(1))
	after := parse(t, filmOf("'film.csv'"))
	near(t, "epsilon", after.Layers[0].Material().Epsilon, 3.5, 1e-2)
	if after.Equal(before) {
		t.Error("the scene is the same")
	}
}

func TestColumnsSayWhatATableHolds(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "bare.txt", "1 4 0\n2 4 0\n3 4 0\n4 4 0\n")
	_, err := model.Parse([]byte(filmOf("'bare.txt'")))
	says(t, err, "line 4", "columns")
	byKeys := must(parse(t, filmOf("'glass'")).With("columns", "eV eps1 eps2"))(t)
	tells(t, byKeys.Notices(), "columns are not used")
	s := parse(t, filmOf("'bare.txt'\ncolumns = 'eV eps1 eps2'"))
	near(t, "index", s.Optics()[0].Index(nanometres(500)), 2, 1e-9)
	if !must(byKeys.With("material", "bare.txt"))(t).Equal(s) || !roundTrips(s) ||
		!must(s.With("material", "glass"))(t).Equal(parse(t, filmOf("'glass'"))) {
		t.Errorf("the columns do not come and go with the table:\n%s", s.Marshal())
	}
	near(t, "index", must(s.With("columns", "eV n k"))(t).Optics()[0].Index(nanometres(500)), 4, 1e-9)
	_, err = model.Parse([]byte("layer = [{ thickness = 1, material = 'bare.txt', columns = 'eV n k' }]"))
	says(t, err, "real sizes")
}

func TestModesThatCrowdAtAFitsPoleAreTold(t *testing.T) {
	s := parse(t, filmOf("'Au-Johnson'"))
	tells(t, notices(t, solve(t, s)), "modes crowd at poles of the fit to Au-Johnson")
}

func TestEditingAMeasuredLayer(t *testing.T) {
	s := withTable(t)
	middle := film.index((nanometres(400) + nanometres(800)) / 2)
	for _, c := range []struct {
		key, value string
		want       complex128
	}{
		{"index", "2", 2}, {"n", "2", complex(2, imag(middle))}, {"k", "0.5", complex(real(middle), 0.5)},
		{"epsilon", "3.5", cmplx.Sqrt(middle*middle + 1)}, {"oscillator.1.damping", "0.15eV", middle},
	} {
		edited := must(s.With(c.key, c.value))(t)
		near(t, c.key, edited.Optics()[0].Index((nanometres(400)+nanometres(800))/2), c.want, 1e-3)
		if edited.Files() != nil || !roundTrips(edited) ||
			!parse(t, filmOf("'film.csv'"), c.key+"="+c.value).Equal(edited) {
			t.Errorf("%s gives\n%s", c.key, edited.Marshal())
		}
	}
	if !parse(t, filmOf("'glass'"), "index=2", "material=film.csv").Equal(s) {
		t.Error("the later flag does not win")
	}
	if !must(s.WithNumber("n", 2))(t).Equal(must(s.With("n", "2"))(t)) {
		t.Error("a stepped n is not a typed one")
	}
}
