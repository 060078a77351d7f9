package model_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/text"
	"qcmt/model"
)

var tableScenes = flag.Int("tables", 8, "how many random scenes of tables to compare with transfer matrices")

const hc = 1239.8419843320026 // eV·nm

// rowsOf is a table: n + ik by wavelength in nm, rounded as it is written.
type rowsOf map[float64]complex128

func tabulated(wavelengths []float64, digits int, index func(nm float64) complex128) rowsOf {
	rows := rowsOf{}
	for _, nm := range wavelengths {
		z := index(nm)
		rows[nm] = complex(text.Round(real(z), digits), text.Round(max(imag(z), 0), digits))
	}
	return rows
}

func (r rowsOf) write(t testing.TB, name string) {
	var file strings.Builder
	file.WriteString("Wavelength (nm),n,k\n")
	for _, nm := range slices.Sorted(maps.Keys(r)) {
		fmt.Fprintf(&file, "%g,%g,%g\n", nm, real(r[nm]), imag(r[nm]))
	}
	write(t, name, file.String())
}

func wavelengthsFrom(first, last, step float64) (all []float64) {
	for i := 0.0; first+i*step <= last*(1+1e-9); i++ {
		all = append(all, text.Round(first+i*step, 10))
	}
	return all
}

// transferred returns R and T of films between air and a substrate, by Airy's sums from the back to the front.
// The last index is the substrate's.
func transferred(nm, angle float64, isTM bool, indices []complex128, thicknesses []float64) (r, t float64) {
	sine := complex(math.Sin(angle*math.Pi/180), 0)
	normal := func(n complex128) complex128 {
		square := n*n - sine*sine
		return cmplx.Sqrt(complex(real(square), math.Abs(imag(square))))
	}
	admittance := func(n complex128) complex128 {
		if isTM {
			return normal(n) / (n * n)
		}
		return normal(n)
	}
	indices = append([]complex128{1}, indices...)
	reflected, passed := 0i, 1+0i
	for j := len(indices) - 2; j >= 0; j-- {
		before, behind := admittance(indices[j]), admittance(indices[j+1])
		face, across := (before-behind)/(before+behind), 1+0i
		if j > 0 {
			across = cmplx.Exp(complex(0, 2*math.Pi*thicknesses[j-1]/nm) * normal(indices[j]))
		}
		passed *= across * (1 + face) / (1 + face*reflected)
		reflected = across * across * (face + reflected) / (1 + face*reflected)
	}
	return math.Pow(cmplx.Abs(reflected), 2),
		math.Pow(cmplx.Abs(passed), 2) * real(admittance(indices[len(indices)-1])) / real(admittance(1))
}

func fitNoticeOf(told []model.Notice) model.Notice {
	if i := slices.IndexFunc(told, func(n model.Notice) bool { return n.Kind == model.FitError }); i >= 0 {
		return told[i]
	}
	return model.Notice{}
}

// butForFits leaves out the fits' effect, which says nothing of QCMT.
func butForFits(told []model.Notice) []model.Notice {
	return slices.DeleteFunc(slices.Clone(told), func(n model.Notice) bool { return n.Kind == model.FitError })
}

// semiconductor has an absorption edge near 1100 nm, like silicon's, which no few oscillators match.
func semiconductor(nm float64) complex128 {
	e := hc / nm
	above := max(e-1.1, 0)
	return cmplx.Sqrt(1+130/complex(12.2-e*e, 0)) + complex(0.002*math.Sin(5*e), 0.024*above*above)
}

func xRayMirror(nm float64) complex128 {
	ratio := nm / (hc / 8000)
	return complex(1-4.8e-5*ratio*ratio, 5e-6*math.Pow(ratio, 3.6))
}

// anyMaterial draws a glass, a semiconductor, a dye, a metal or an aerogel, with or without noise.
func anyMaterial(r *rand.Rand) func(nm float64) complex128 {
	size, noise := 0.5+r.Float64(), []float64{0, 0, 1e-4, 1e-3, 0.01}[r.IntN(5)]
	clean := []func(nm float64) complex128{
		func(nm float64) complex128 { return complex(1+size+8e3/(nm*nm)-1e-8*nm*nm, 0) },
		func(nm float64) complex128 { return semiconductor(nm * (1 + size/3)) },
		func(nm float64) complex128 {
			x := (nm - 600*size) / 30
			return complex(1.6+0.1*x/(1+x*x), 0.1*math.Exp(-x*x))
		},
		func(nm float64) complex128 {
			e := hc / nm
			return cmplx.Sqrt(complex(6, 5/(1+math.Exp((2.4-e)/0.1))) - complex(70*size, 0)/complex(e*e, 0.07*e))
		},
		func(nm float64) complex128 { return complex(1+0.02*size*(1+1e4/(nm*nm)), 1e-6) },
	}[r.IntN(5)]
	return func(nm float64) complex128 {
		z := clean(nm) - 1
		return 1 + complex(real(z)*(1+noise*r.NormFloat64()), imag(z)*(1+noise*r.NormFloat64()))
	}
}

// The powers are compared at the tables' own rows. For more scenes: go test ./model -run TablesOwnRows -tables 300 -v
func TestNoPowerStraysFromTheTablesOwnRowsInSilence(t *testing.T) {
	t.Chdir(t.TempDir())
	var warned int
	var largestSilent float64
	for seed := range *tableScenes {
		r := rand.New(rand.NewPCG(uint64(seed), 21))
		pick := func(among ...float64) float64 { return among[r.IntN(len(among))] }
		wavelengths, low, angle := wavelengthsFrom(350, 1200, pick(2, 5, 10, 25, 50)), pick(400, 500, 600),
			pick(0, 0, 30, 60, 85)
		high, sizes := low+pick(100, 200, 400), []float64{20, 80, 300, 1000, 3000, 12e3, 1e5, 1e6}
		material := func() func(float64) complex128 { return anyMaterial(r) }
		if seed%8 == 7 {
			wavelengths, low, high, angle = wavelengthsFrom(0.1, 0.25, 0.005), 0.12, 0.2, pick(89, 89.4, 89.7)
			sizes = []float64{2, 10, 50, 200}
			material = func() func(float64) complex128 {
				density := complex(0.1+r.Float64(), 0)
				return func(nm float64) complex128 { return 1 + density*(xRayMirror(nm)-1) }
			}
		}
		isTM, tables := r.IntN(2) == 0, make([]rowsOf, 2+r.IntN(2))
		file := fmt.Sprintf("window = ['%g nm', '%g nm']\nangle = %g\npolarization = '%s'\n", low, high, angle,
			map[bool]string{false: "TE", true: "TM"}[isTM])
		var thicknesses []float64
		for i := range tables {
			tables[i] = tabulated(wavelengths, int(pick(4, 5, 7))+6*int(angle/89), material())
			tables[i].write(t, fmt.Sprint(i, ".csv"))
		}
		file += fmt.Sprintf("substrate = './%d.csv'\n", len(tables)-1)
		for i := range len(tables) - 1 {
			thicknesses = append(thicknesses, pick(sizes...))
			file += fmt.Sprintf("[[layer]]\nthickness = '%g nm'\nmaterial = './%d.csv'\n", thicknesses[i], i)
		}
		rows := slices.DeleteFunc(slices.Clone(wavelengths), func(nm float64) bool { return nm < low || nm > high })
		slices.Reverse(rows)
		omegas := make([]float64, len(rows))
		for i, nm := range rows {
			omegas[i] = nanometres(nm)
		}
		q, miss := must(parse(t, file).ExactEfficiencies(t.Context(), omegas))(t), 0.0
		for i, nm := range rows {
			var indices []complex128
			for _, table := range tables {
				indices = append(indices, table[nm])
			}
			r, t := transferred(nm, angle, isTM, indices, thicknesses)
			miss = max(miss, math.Abs(q.Exact[0][i]-r), math.Abs(q.Exact[1][i]-t), math.Abs(q.Exact[2][i]-(1-r-t)))
		}
		told := fitNoticeOf(q.Notices)
		if stated := 0.02 * told.Effect.Severity; !(math.Abs(stated-miss) <= 0.01*miss || told.Text == "" &&
			miss <= 0.001) ||
			miss > 0.0201 && !told.Warning {
			t.Errorf("seed %d: a power is off by %.3g, and it says %q\n%s", seed, miss, told, file)
		}
		if told.Warning {
			warned++
		} else {
			largestSilent = max(largestSilent, miss)
		}
	}
	t.Logf("%d of %d scenes have a warning; the others are within %.2g", warned, *tableScenes, largestSilent)
}

func reflectance(t *testing.T, s model.Scene, at string) (float64, []model.Notice) {
	t.Helper()
	q := must(s.Efficiencies(t.Context(), []float64{must(s.ParseFrequency(at))(t)}))(t)
	near(t, "QCMT's R", complex(q.QCMT[0][0], 0), complex(q.Exact[0][0], 0), 1e-3)
	return q.Exact[0][0], q.Notices
}

func TestOffsetsCountsAndComplexCellsGiveOneFilm(t *testing.T) {
	t.Chdir(t.TempDir())
	solid := func(nm float64) complex128 { return film.index(nanometres(nm)) }
	want, _ := transferred(550, 0, false, []complex128{solid(550), 1}, []float64{60})
	less, counted, cells := "A solid\n wave(um) eps_1-1 eps_2 Re(n)-1 Im(n)\n", " 45 3.30\n", "Wavelength (nm)\tIndex\n"
	for _, nm := range wavelengthsFrom(300, 1400, 25) {
		z := solid(nm)
		less += fmt.Sprintln(nm/1e3, real(z*z)-1, imag(z*z), real(z)-1, imag(z))
		counted += fmt.Sprintln(nm/1e3, real(z), imag(z))
		cells += fmt.Sprintf("%g\t%g-%gj\n", nm, real(z), imag(z))
	}
	for table, columns := range map[string]string{less: "", counted: "um n k", cells: ""} {
		write(t, "solid.txt", table)
		got, told := reflectance(t, parse(t, "window = ['400 nm', '1000 nm']\n[[layer]]\nthickness = '60 nm'\n"+
			"material = 'solid.txt'\ncolumns = '"+columns+"'"), "550nm")
		if math.Abs(got-want) > 1e-3 || warns(told) {
			t.Errorf("%.30q: R = %g, want %g; it says %v", table, got, want, told)
		}
	}
}

func TestAnXRayMirror(t *testing.T) {
	t.Chdir(t.TempDir())
	indices, decrements := "Energy (eV),n,k\n", "Energy(keV), Delta, Beta\n"
	for eV := 6000.0; eV <= 10_000; eV += 100 {
		z := xRayMirror(hc / eV)
		indices += fmt.Sprintf("%g,%.11f,%.6e\n", eV, real(z), imag(z))
		decrements += fmt.Sprintf("%g %.6e %.6e\n", eV/1e3, 1-real(z), imag(z))
	}
	want, _ := transferred(hc/8000, 89.7, false, []complex128{xRayMirror(hc / 8000)}, nil)
	for _, table := range []string{indices, decrements} {
		write(t, "mirror.txt", table)
		s := parse(t, "window = ['7.2 keV', '8800 eV']\nangle = 89.7\nsubstrate = 'mirror.txt'")
		if got, told := reflectance(t, s, "8keV"); math.Abs(got-want) > 2e-3 || warns(told) || want > 0.9 {
			t.Errorf("R = %g, want %g; it says %v", got, want, told)
		}
		if got, _ := reflectance(t, must(s.With("substrate.k", "5e-6"))(t), "8keV"); math.Abs(got-want) > 2e-3 {
			t.Errorf("as a constant, R = %g, want %g", got, want)
		}
	}
}

func TestAThickLayerGetsACloserFitOrAWarning(t *testing.T) {
	t.Chdir(t.TempDir())
	wavelengths := wavelengthsFrom(500, 1050, 10)
	const file = "window = ['600 nm', '950 nm']\nsubstrate = '1.5'\n" +
		"[[layer]]\nthickness = '100 nm'\nmaterial = 'wafer.csv'"
	fine := tabulated(wavelengths, 8, semiconductor)
	fine.write(t, "wafer.csv")
	thin := parse(t, file)
	thick := must(thin.With("thickness", "30 um"))(t)
	q := must(thick.ExactEfficiencies(t.Context(), []float64{nanometres(860), nanometres(840)}))(t)
	for i, nm := range []float64{860, 840} {
		want, _ := transferred(nm, 0, false, []complex128{fine[nm], 1.5}, []float64{30e3})
		near(t, "R", complex(q.Exact[0][i], 0), complex(want, 0), 0.01)
	}
	if a, b := thin.Optics()[0], thick.Optics()[0]; b.RMS > a.RMS/2 || warns(thick.Notices()) {
		t.Errorf("it errs by %g when thin and %g when thick, and says %v", a.RMS, b.RMS, thick.Notices())
	}
	if !must(thick.With("thickness", "100 nm"))(t).Equal(thin) || !roundTrips(thick) {
		t.Error("the fit depends on the way to the scene")
	}
	tabulated(wavelengths, 3, semiconductor).write(t, "wafer.csv")
	tells(t, parse(t, file, "thickness=30um").Notices(), "warning: The fit to wafer.csv changes R by up to 0.")
}

// Mie's series with each row's index as a constant is the measure.
func TestAFitsEffectOnASphere(t *testing.T) {
	t.Chdir(t.TempDir())
	r := rand.New(rand.NewPCG(1, 1))
	rows := tabulated(wavelengthsFrom(400, 800, 5), 6, func(nm float64) complex128 {
		return semiconductor(nm) * complex(1+0.01*r.NormFloat64(), 0)
	})
	rows.write(t, "noisy.csv")
	s := parse(t, "window = ['500 nm', '700 nm']\n[[layer]]\nradius = '80 nm'\nmaterial = 'noisy.csv'")
	loudest := 0.0
	for _, nm := range wavelengthsFrom(500, 700, 20) {
		at := []float64{nanometres(nm)}
		q := must(s.ExactEfficiencies(t.Context(), at))(t)
		own := must(must(s.With("index", text.FormatComplex(rows[nm])))(t).ExactShares(t.Context(), at))(t)
		change, told := math.Abs(q.Exact[0][0]/own[0][0]-1), fitNoticeOf(q.Notices)
		if 0.03*told.Effect.Severity < 0.99*change || change > 0.03 && !told.Warning {
			t.Errorf("at %g nm Q_ext is off by %.2g of itself, and it says %q", nm, change, told)
		}
		loudest = max(loudest, change)
	}
	if loudest < 0.03 {
		t.Errorf("the largest change is %g, so no warning was put to the test", loudest)
	}
}

// A slab's poles are (mπ − i ln((n+1)/(n−1)))/nd, so that an index which is off by a share moves them by as much.
func TestAFitsEffectOnPoles(t *testing.T) {
	t.Chdir(t.TempDir())
	tabulated(wavelengthsFrom(400, 800, 1), 6, func(nm float64) complex128 {
		return complex(3*(1+0.01*math.Copysign(1, math.Sin(nm*math.Pi/2+1))), 0)
	}).write(t, "jagged.csv")
	s := parse(t, "window = ['500 nm', '700 nm']\n[[layer]]\nthickness = '300 nm'\nmaterial = 'jagged.csv'")
	solution, want := solve(t, s), 0.0
	data := s.Optics()[0]
	for _, m := range solution.Modes() {
		i, _ := slices.BinarySearchFunc(data.Data, real(m.Omega), func(s model.Sample, omega float64) int {
			return cmp.Compare(s.Omega, omega)
		})
		want = max(want, cmplx.Abs(data.Data[i].Index/data.Index(real(m.Omega))-1))
	}
	told := fitNoticeOf(solution.FitOnModes())
	if got := 0.005 * told.Effect.Severity; math.Abs(got-want) > 0.2*want || !told.Warning {
		t.Errorf("the poles move by %.2g, and it says %q", want, told)
	}
}

func TestTheLibrarysErrorIsCarriedThrough(t *testing.T) {
	const file = "window = ['700 nm', '950 nm']\n[[layer]]\nthickness = '20 nm'\nmaterial = 'Si-Green'"
	if told := parse(t, file).Notices(); warns(told) {
		t.Errorf("a thin film: %v", told)
	}
	tells(t, parse(t, file, "thickness=12um").Notices(), "warning: The fit to Si-Green may change R by up to 0.")
	tells(t, model.MaterialNotices(), "BK7-Schott", "relative to air")
}

func TestTooFewRowsAreTold(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "sparse.csv", "nm,n,k\n400,1.4,1.9\n600,0.25,3\n800,0.15,4.9\n")
	tells(t, parse(t, filmOf("'sparse.csv'")).Notices(), "sparse.csv has 3 rows from 400 to 800 nm, too few for")
	if told := fmt.Sprint(withTable(t).Notices()); strings.Contains(told, "too few") {
		t.Error(told)
	}
}

// BenchmarkFitEffect is what the fits add to a keystroke: the edit, which chooses a table's fit, and the notices.
func BenchmarkFitEffect(b *testing.B) {
	b.Chdir(b.TempDir())
	tabulated(wavelengthsFrom(350, 1200, 10), 5, semiconductor).write(b, "film.csv")
	for _, material := range []string{"Au-Johnson", "film.csv"} {
		s := parse(b, filmOf("'"+material+"'"))
		b.Run(material, func(b *testing.B) {
			for b.Loop() {
				must(s.With("thickness", "90 nm"))(b).Notices()
			}
		})
	}
}
