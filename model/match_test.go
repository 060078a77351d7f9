package model_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qcmt/internal/sample"
	"qcmt/model"
)

// airy returns R and T of films, each an index and a thickness in nm, between air and glass, by Airy's sum.
func airy(nm float64, films ...[2]float64) (r, t float64) {
	const glass = 1.5
	var echo, through complex128 = 0, 1
	behind := glass
	for i := len(films); i >= 0; i-- {
		film := [2]float64{1, 0}
		if i > 0 {
			film = films[i-1]
		}
		fresnel, phase := complex((film[0]-behind)/(film[0]+behind), 0), cmplx.Rect(1, 2*math.Pi*film[0]*film[1]/nm)
		through *= (1 + fresnel) / (1 + fresnel*echo) * phase
		echo, behind = (fresnel+echo)/(1+fresnel*echo)*phase*phase, film[0]
	}
	return math.Pow(cmplx.Abs(echo), 2), glass * math.Pow(cmplx.Abs(through), 2)
}

// dataFile writes a header, and a row for each wavelength, and returns the assignment that names the file.
func dataFile(tb testing.TB, header string, wavelengths []float64, row func(i int, nm float64) string) string {
	rows := []string{header}
	for i, nm := range wavelengths {
		rows = append(rows, row(i, nm))
	}
	path := filepath.Join(tb.TempDir(), "run.csv")
	if err := os.WriteFile(path, []byte(strings.Join(rows, "\n")), 0o600); err != nil {
		tb.Fatal(err)
	}
	return "data=" + path
}

func filmData(tb testing.TB, random *rand.Rand, points int, noise float64, films ...[2]float64) string {
	return dataFile(tb, "nm,R", sample.Span(points, 400, 900), func(_ int, nm float64) string {
		r, _ := airy(nm, films...)
		return fmt.Sprintf("%g,%g", nm, r+noise*random.NormFloat64())
	})
}

func onGlass(films ...[2]float64) string {
	file := "substrate = 1.5\n"
	for _, film := range films {
		file += fmt.Sprintf("[[layer]]\nindex = %g\nthickness = '%g nm'\n", film[0], film[1])
	}
	return file
}

func match(tb testing.TB, s model.Scene, vary ...string) *model.Adjustment {
	tb.Helper()
	return must(s.Match(tb.Context(), vary, nil))(tb)
}

// scores collects how many standard errors the results lie from the truth.
type scores []float64

func (z *scores) add(t *testing.T, a *model.Adjustment, truths ...float64) {
	t.Helper()
	for i, truth := range truths {
		*z = append(*z, (a.Numbers[i].Value.Value-truth)/a.Errors[i])
		if !(math.Abs((*z)[len(*z)-1]) < 4.5) || !a.Reached {
			t.Errorf("%v ± %g, want %g. %s", a.Numbers[i], a.Errors[i], truth, a.Summary)
		}
	}
}

// check holds the share within one error to 68%, and the rms to 1, within three of their own standard deviations.
func (z scores) check(t *testing.T, trials int) {
	t.Helper()
	var within, square float64
	for _, score := range z {
		if square += score * score / float64(len(z)); math.Abs(score) < 1 {
			within += 1 / float64(len(z))
		}
	}
	t.Logf("%.0f%% lie within one error, and the rms is %.2f", 100*within, math.Sqrt(square))
	if n := float64(trials); math.Abs(within-0.683) > 3*0.465/math.Sqrt(n) ||
		math.Abs(math.Sqrt(square)-1) > 3/math.Sqrt(2*n) {
		t.Error("that is not what a standard error means")
	}
}

func TestFilmsComeBackWithinTheirErrorsFromAFactorOfTwoOff(t *testing.T) {
	const trials = 60
	random := rand.New(rand.NewPCG(1, 2))
	var z scores
	for i := range trials {
		n, d := 1.7+0.1*float64(random.IntN(18)), 10*math.Round(8*math.Pow(40, random.Float64()))
		start := [2]float64{n * (0.93 + 0.14*random.Float64()), d * []float64{0.5, 2}[i%2]}
		s := parse(t, onGlass(start), filmData(t, random, 200, 0.004, [2]float64{n, d}))
		z.add(t, match(t, s, "thickness", "n"), d, n)
	}
	z.check(t, trials)
}

func TestACavityComesBackWithinItsErrors(t *testing.T) {
	const trials = 16
	const mirrors = `substrate = 1.5
layer = [{ index = 2.3, thickness = "65 nm", repeat = 4, period = 2 }, { index = 1.45, thickness = "103 nm" },
  { index = 2.3, thickness = "%g nm" },
  { index = 1.45, thickness = "103 nm", repeat = 4, period = 2 }, { index = 2.3, thickness = "65 nm" }]`
	random := rand.New(rand.NewPCG(3, 4))
	high, low := [2]float64{2.3, 65}, [2]float64{1.45, 103}
	var z scores
	for i := range trials {
		spacer := float64(120 + i)
		// The noise grows with the signal, as the third column says.
		data := dataFile(t, "nm,T,error", sample.Span(250, 540, 660), func(_ int, nm float64) string {
			_, power := airy(nm, high, low, high, low, high, low, high, low, [2]float64{2.3, spacer},
				low, high, low, high, low, high, low, high)
			sigma := 0.002 + 0.03*power
			return fmt.Sprintf("%g,%g,%g", nm, power+sigma*random.NormFloat64(), sigma)
		})
		s := parse(t, fmt.Sprintf(mirrors, spacer*[]float64{0.5, 2}[i%2]), data)
		z.add(t, match(t, s, "layer.3.thickness"), spacer)
	}
	z.check(t, trials)
}

// ownData returns a file of a scene's own exact curve, times a scale, with noise.
func ownData(t *testing.T, random *rand.Rand, s model.Scene, heading string, share int, scale, noise float64) string {
	q := must(s.ExactEfficiencies(t.Context(), s.Frequencies(120)))(t)
	return dataFile(t, "nm,"+heading, q.Omega, func(i int, omega float64) string {
		return fmt.Sprintf("%g,%g", nanometres(omega), scale*(q.Exact[share][i]+noise*random.NormFloat64()))
	})
}

func TestASphereComesBackFromArbitraryUnits(t *testing.T) {
	const trials = 30
	random := rand.New(rand.NewPCG(5, 6))
	var z scores
	for i := range trials {
		radius := float64(60 + i)
		const file = "window = ['450 nm', '800 nm']\nlayer = [{ index = 3.5, radius = '%g nm' }]"
		data := ownData(t, random, parse(t, fmt.Sprintf(file, radius)), "Scattering (a.u.)", 1, 3700, 0.1)
		a := match(t, parse(t, fmt.Sprintf(file, radius*[]float64{0.5, 2}[i%2]), data), "radius", "n")
		z.add(t, a, radius, 3.5)
		misfit := must(solve(t, a.Scene).Misfit(t.Context()))(t)
		near(t, "scale", complex(misfit.Scale, 0), 3700, 370) // It trades with the index.
		near(t, "rms", complex(misfit.RMS, 0), 0.1, 0.03)
	}
	z.check(t, trials)
}

func TestTheOtherGeometriesAreMatchedAndDesigned(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, c := range []struct {
		file, heading, key string
		truth, start       float64
	}{
		{"geometry = 'cylinder'\nwindow = ['450 nm', '800 nm']\nlayer = [{ index = 3.5, radius = '%g nm' }]",
			"extinction", "radius", 100, 200},
		{"pitch = '400 nm'\nwindow = ['505 nm', '620 nm']\nlayer = [{ index = 2, fill = 0.5, thickness = '%g nm' }]",
			"R", "thickness", 300, 240},
	} {
		truth := parse(t, fmt.Sprintf(c.file, c.truth))
		s := must(truth.WithNumber(c.key, c.start))(t)
		s = must(s.With("data", strings.TrimPrefix(ownData(t, random, truth, c.heading, 0, 1, 0.01), "data=")))(t)
		new(scores).add(t, match(t, s, c.key), c.truth)

		pole := windowModes(t, truth)[0].Pole
		a := must(truth.Design(t.Context(), []string{c.key}, model.Target{Root: pole, At: 1.02 * real(pole.Omega)}))(t)
		near(t, c.heading+": Re ω", complex(real(afresh(t, a.Scene, a.Root).Omega)/real(pole.Omega), 0), 1.02, 2e-5)
	}
}

func TestEachUnitAndFormGivesTheSameAnswer(t *testing.T) {
	wavelengths, random := sample.Span(150, 400, 900), rand.New(rand.NewPCG(9, 10))
	var power []float64
	for _, nm := range wavelengths {
		_, through := airy(nm, [2]float64{2.1, 430})
		power = append(power, through+0.003*random.NormFloat64())
	}
	const eVnm = 1239.8419843320026
	var first *model.Adjustment
	for _, form := range []struct {
		header, columns string
		row             func(nm, t float64) string
	}{
		{"nm,T", "", func(nm, t float64) string { return fmt.Sprintf("%g,%g", nm, t) }},
		{"Energy (eV)\t%T", "", func(nm, t float64) string { return fmt.Sprintf("%g\t%g", eVnm/nm, 100*t) }},
		{"# cm-1 Absorbance", "", func(nm, t float64) string { return fmt.Sprintf("%g  %g", 1e7/nm, -math.Log10(t)) }},
		{"Wellenlänge [µm];Transmission", "", func(nm, t float64) string {
			return strings.ReplaceAll(fmt.Sprintf("%.12f;%.10f%%\r", nm/1e3, 100*t), ".", ",")
		}},
		{"", "skip T% THz", func(nm, t float64) string { return fmt.Sprintf("7|%g|%g", 100*t, 299792.458/nm) }},
	} {
		data := dataFile(t, form.header, wavelengths, func(i int, nm float64) string { return form.row(nm, power[i]) })
		a := match(t, parse(t, onGlass([2]float64{2, 700}), data, "data_columns="+form.columns), "thickness", "n")
		if first == nil {
			first = a
			new(scores).add(t, a, 430, 2.1)
		}
		for i, n := range a.Numbers {
			near(t, form.header+": "+n.Key, complex(n.Value.Value, a.Errors[i]),
				complex(first.Numbers[i].Value.Value, first.Errors[i]), 1e-3*first.Errors[i])
		}
	}
}

func TestAMatchSaysWhatIsDoubtful(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	said := func(a *model.Adjustment) []model.Notice { return append(a.Notices, model.Notice{Text: a.Summary}) }
	data := filmData(t, random, 120, 0.002, [2]float64{2, 300})

	halves := match(t, parse(t, onGlass([2]float64{2, 100}, [2]float64{2, 180}), data), "layer.1.thickness",
		"layer.2.thickness")
	tells(t, said(halves), "cannot tell layer.1.thickness from layer.2.thickness")
	near(t, "their sum", complex(halves.Scene.Size(), 0), 0.3, 1e-3)
	if !math.IsNaN(halves.Errors[0]) {
		t.Errorf("a number that is not fixed has the error %g", halves.Errors[0])
	}
	joined := match(t, parse(t, onGlass([2]float64{2, 100}, [2]float64{2, 100}), data),
		"layer.1.thickness+layer.2.thickness")
	new(scores).add(t, joined, 150)
	if len(joined.Notices) > 0 {
		t.Errorf("a sound match has notices: %v", joined.Notices)
	}
	tells(t, said(match(t, parse(t, onGlass([2]float64{1.8, 300}), data), "thickness")), "fit is poor", "systematic")
	tells(t, said(match(t, parse(t, onGlass([2]float64{2, 300}, [2]float64{1.5, 50}), data), "layer.2.thickness")),
		"does not change with layer.2.thickness")

	// Over a narrow band, a film that is thicker by half a wave looks the same.
	narrow := dataFile(t, "nm,R", sample.Span(30, 632, 633), func(_ int, nm float64) string {
		r, _ := airy(nm, [2]float64{2, 200})
		return fmt.Sprintf("%g,%g", nm, r+0.003*random.NormFloat64())
	})
	tells(t, said(match(t, parse(t, onGlass([2]float64{2, 210}), narrow), "thickness")),
		"Another solution fits as well")

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := joined.Scene.Match(ended, []string{"angle"}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a match that was stopped gave %v", err)
	}
}

func TestAMatchCountsAMirrorsLayers(t *testing.T) {
	high, low := [2]float64{2.3, 65}, [2]float64{1.45, 103}
	data := filmData(t, rand.New(rand.NewPCG(13, 14)), 120, 0.005, high, low, high, low, high, low, high, low, high,
		low)
	s := parse(t, onGlass([2]float64{2.3, 70}, low), "layer.1.period=2", "layer.1.repeat=3", data)
	a := match(t, s, "layer.1.thickness", "layer.1.repeat")
	new(scores).add(t, a, 65)
	near(t, "repeat", complex(a.Numbers[1].Value.Value, 0), 5, 0)
}

func TestDataAreNamedSavedAndReadLikeATable(t *testing.T) {
	path := strings.TrimPrefix(filmData(t, rand.New(rand.NewPCG(15, 16)), 51, 0, [2]float64{2, 300}), "data=")
	folder := filepath.Dir(path)
	write := func(name string, content []byte) string {
		must(0, os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o700))(t)
		must(0, os.WriteFile(filepath.Join(folder, name), content, 0o600))(t)
		return filepath.Join(folder, name)
	}
	s := open(t, write("film.toml", []byte("data = 'run.csv'\n"+onGlass([2]float64{2, 300}))))
	if d, _ := s.Data(); s.Get("window") != "400 nm,900 nm" || len(d.Omega) != 51 || len(s.Files()) != 1 ||
		s.Get("quantity") != "efficiency" {
		t.Errorf("%d points in\n%s", len(d.Omega), s.Marshal())
	}
	s = must(s.With("quantity", "re"))(t)
	saved := s.MarshalFor(write("out/saved.toml", nil))
	if !strings.Contains(string(saved), `data = "../run.csv"`) || !open(t, write("out/saved.toml", saved)).Equal(s) {
		t.Errorf("it is saved as\n%s", saved)
	}
	write("run.csv", []byte("nm,R\n400,0.1\n900,0.2\n"))
	if open(t, filepath.Join(folder, "out/saved.toml")).Equal(s) {
		t.Error("a changed file gives the same scene")
	}
	_, err := s.With("geometry", "sphere")
	says(t, err, "data", "a particle has none")
	_, err = model.Open("slab", "data="+path)
	says(t, err, "run.csv needs real sizes")
	_, err = s.With("data", "absent.csv")
	says(t, err, "there is no file")
	tells(t, must(s.With("window", "1um,2um"))(t).Notices(), "No point of run.csv", "400 to 900 nm")
}

func BenchmarkMatch(b *testing.B) {
	for _, points := range []int{1000, 100_000} {
		b.Run(fmt.Sprint(points), func(b *testing.B) {
			data := filmData(b, rand.New(rand.NewPCG(1, 2)), points, 0.003, [2]float64{2.1, 600})
			s := parse(b, onGlass([2]float64{2, 300}), data)
			for b.Loop() {
				near(b, "thickness", complex(match(b, s, "thickness", "n").Numbers[0].Value.Value, 0), 600, 1)
			}
		})
	}
}

func TestAHeldNumberThatIsSlightlyOffIsWarnedOf(t *testing.T) {
	data := filmData(t, rand.New(rand.NewPCG(1, 2)), 500, 0.0015, [2]float64{2.05, 230})
	tells(t, match(t, parse(t, onGlass([2]float64{2, 250}), data, "substrate=1.483"), "thickness", "n").Notices,
		"errors are too small")
	_, err := model.Open(strings.TrimPrefix(data, "data="))
	says(t, err, "is a table, not a scene")
}

func TestADesignWithNoSuchMaterialSaysSo(t *testing.T) {
	s := parse(t, onGlass([2]float64{2.05, 230}), "window=400nm,900nm")
	target := model.Target{Root: windowModes(t, s)[0].Pole, At: nanometres(633), Q: 50}
	tells(t, must(s.Design(t.Context(), []string{"thickness", "n"}, target))(t).Notices, "No clear optical material")
}
