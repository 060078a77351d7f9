package model_test

import (
	"encoding/csv"
	"math/cmplx"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/physics"
	"qcmt/ui/cli"
)

const toyFile = "pitch = 1\n[[layer]]\nthickness = 1\nindex = 2\n"

// qcmt runs a command line in this process, which knows the toy.
func qcmt(t *testing.T, line string) string {
	t.Helper()
	args, out, problems := os.Args, os.Stdout, os.Stderr
	os.Args = append([]string{"qcmt"}, strings.Fields(line)...)
	os.Stdout, os.Stderr = must(os.Create("stdout"))(t), must(os.Create("stderr"))(t)
	status := cli.Main()
	_, _ = os.Stdout.Close(), os.Stderr.Close()
	os.Args, os.Stdout, os.Stderr = args, out, problems
	stdout, stderr := string(must(os.ReadFile("stdout"))(t)), string(must(os.ReadFile("stderr"))(t))
	if status != 0 || strings.Contains(stderr, "warning") || notANumber.MatchString(stdout+stderr) {
		t.Errorf("qcmt %s: status %d\n%s%s", line, status, stderr, stdout)
	}
	return stdout
}

var notANumber = regexp.MustCompile(`\b(NaN|Inf)\b`)

// columns runs a command, and returns its numbers by their column's name. An empty cell is 0.
func columns(t *testing.T, line string) map[string][]float64 {
	t.Helper()
	stdout := qcmt(t, line+" --format csv")
	rows, all := must(csv.NewReader(strings.NewReader(stdout)).ReadAll())(t), map[string][]float64{}
	if len(rows) < 2 {
		t.Fatalf("qcmt %s lists nothing", line)
	}
	for _, row := range rows[1:] {
		for k, cell := range row {
			x, _ := strconv.ParseFloat(cell, 64)
			all[rows[0][k]] = append(all[rows[0][k]], x)
		}
	}
	return all
}

func withToyFile(t *testing.T, cost model.Cost) {
	model.AddToy(t, cost)
	t.Chdir(t.TempDir())
	t.Setenv("LANG", "C.UTF-8")
	write(t, "toy.toml", toyFile)
}

// At a tilt of 0 the middle mode is a bound state.
var toyVariants = []string{"", " --set tilt=0", " --set pitch=400nm --set filler=SiO2-Malitson --set k=0.01" +
	" --set window=650nm,1800nm"}

func TestAToyGeometryPassesThroughEveryCommand(t *testing.T) {
	withToyFile(t, model.Cost{})
	for i, sets := range toyVariants {
		at := []string{"2.1", "2.1", "1200nm"}[i]
		for line, agreeing := range map[string][2]string{
			"spectrum toy.toml":                               {"exact_re", "qcmt_re"},
			"efficiency toy.toml":                             {"t_exact", "t_qcmt"},
			"pulse toy.toml":                                  {"exact_im", "qcmt_im"},
			"scan toy.toml tilt 0 1 --steps 3 --at " + at:     {"exact_re", "qcmt_re"},
			"scan toy.toml filler 1 1.5 --steps 3 --at " + at: {"r_exact", "r_qcmt"},
		} {
			got := columns(t, line+sets)
			if !slices.ContainsFunc(got[agreeing[0]], func(x float64) bool { return x > 0.01 || x < -0.01 }) {
				t.Errorf("%s%s: %s is nothing", line, sets, agreeing[0])
			}
			for row, exact := range got[agreeing[0]] {
				near(t, line+sets, complex(got[agreeing[1]][row], 0), complex(exact, 0), 2e-3)
			}
		}
		for line, rows := range map[string]int{
			"modes toy.toml": 3, "validity toy.toml": 3, "sweep toy.toml n 2 3 --steps 4": 12,
			"modes toy.toml --all": 0, "modes toy.toml --model cmt2": 0, "zeros toy.toml": 0,
			"zeros toy.toml --model qcmt": 0, "zeros toy.toml --model cmt1": 0, "converge toy.toml": 0,
			"field toy.toml --mode 2": 0, "field toy.toml --at " + at: 0,
		} {
			got := columns(t, line+sets)
			if rows > 0 && len(got["omega_re"]) != rows || slices.Max(append(got["track"], 0)) > 3 {
				t.Errorf("%s%s does not list the three modes: %v", line, sets, got)
			}
		}
	}
}

func TestAToyGeometryPassesThroughEveryView(t *testing.T) {
	withToyFile(t, model.Slow)
	for _, sets := range toyVariants {
		for _, view := range append(slices.Clone(display.ViewNames), "decompose --quantity efficiency") {
			line := "plot toy.toml --set pick=tilt --view " + view + sets
			if stdout := qcmt(t, line); !strings.Contains(stdout, "Toy") || strings.Count(stdout, "\n") < 10 {
				t.Errorf("qcmt %s:\n%s", line, stdout)
			}
		}
	}
	qcmt(t, "plot toy.toml --set filler=glass -o toy.svg")
	if file := string(must(os.ReadFile("toy.svg"))(t)); !strings.Contains(file, "tilt 0.5") ||
		!strings.Contains(file, "pitch 1") {
		t.Error("the caption lacks the toy's own numbers")
	}
}

func TestAGeometrysOwnKeysNeedOnlyTheirRows(t *testing.T) {
	withToyFile(t, model.Cost{})
	write(t, "film.csv", film.table(40))
	s := parse(t, toyFile, "polarization=across")
	if s.Geometry.Name != "toy" || s.Tolerance != 1e-3 || s.Get("window") != "1,4" || s.Wave() != "TM (E across them)" {
		t.Errorf("the entry's defaults are not taken:\n%s", s.Marshal())
	}
	for _, set := range [][2]string{
		{"tilt", "0.25"}, {"thickness", "250nm"}, {"window", "500,700"}, {"filler", "film.csv"},
	} {
		if s = must(s.With(set[0], set[1]))(t); !roundTrips(s) {
			t.Errorf("after %v it is not saved whole:\n%s", set, s.Marshal())
		}
	}
	if s.Get("pitch") != "250 nm" || len(s.Files()) != 1 || !s.Optics()[1].Fitted {
		t.Errorf("the pitch has not taken the unit, or the filler is not fitted:\n%s", s.Marshal())
	}
	var rows []string
	for _, p := range s.Parameters(0) {
		rows = append(rows, p.Label+" "+p.Text)
	}
	if !strings.Contains(strings.Join(rows, ", "), "thickness 250 nm, pitch 250 nm, tilt 0.25, filler film.csv") {
		t.Errorf("parameters: %q", rows)
	}
	if !slices.Contains(model.Keys(), model.Key{Name: "tilt", Kind: model.NumberKind, Numeric: true}) {
		t.Error("completion does not know the tilt")
	}

	for file, want := range map[string][]string{
		toyFile + "tilt = 2":                                    {"line 5", "layer 1: tilt", "0 to 1"},
		"[[layer]]\nradius = 1\nindex = 2\ntilt = 0":            {"line 4", "only a toy has one"},
		"geometry = 'toy'\n[[layer]]\nthickness = 1\nindex = 2": {"pitch", "above 0"},
		"pitch = '1 um'\n[[layer]]\nthickness = 1\nindex = 2":   {"line 1", "cannot be mixed"},
		toyFile + "filler = 'gold'":                             {"line 5", "needs real sizes"},
	} {
		_, err := model.Parse([]byte(file))
		says(t, err, want...)
	}

	film := open(t, "film")
	pitched := must(film.With("pitch", "300nm"))(t)
	back := must(must(pitched.With("tilt", "1"))(t).With("geometry", "stack"))(t)
	if pitched.Geometry.Name != "toy" || pitched.Substrate != film.Substrate ||
		strings.Contains(string(back.Marshal()), "tilt") {
		t.Errorf("a pitch gives\n%s\nand without it\n%s", pitched.Marshal(), back.Marshal())
	}
}

func TestAPathBlendsAGeometrysOwnKeys(t *testing.T) {
	model.AddToy(t, model.Cost{})
	from, to := parse(t, toyFile, "tilt=0.2"), parse(t, toyFile, "tilt=0.8", "pitch=3", "filler=1.5")
	path, smooth := from.Path(to)
	if !smooth {
		t.Fatal("there is no path")
	}
	got := must(path(0.5))(t).(physics.Scatterer)
	want := must(parse(t, toyFile, "tilt=0.5", "pitch=2", "filler=1.25").Scatterer())(t)
	near(t, "S11 halfway", got.Exact(2.49)[0][0], want.Exact(2.49)[0][0], 1e-12)

	before, after := solve(t, from), solve(t, to)
	for i, heir := range after.Follow(t.Context(), before, before.Modes()) {
		if heir != after.Modes()[i] || cmplx.Abs(heir.Omega-before.Modes()[i].Omega) == 0 {
			t.Errorf("mode %d became %v", i+1, heir)
		}
	}
}

func TestASlowBodyIsSampledMoreCoarsely(t *testing.T) {
	model.AddToy(t, model.Slow)
	s := parse(t, toyFile)
	quick := open(t, "bragg-cavity").Cost()
	got := []int{s.Cost().Points(385), s.Cost().Solves(97), quick.Points(385), quick.Solves(97)}
	if !slices.Equal(got, []int{97, 49, 385, 97}) {
		t.Errorf("sample counts %v", got)
	}
	draft := must(model.Solver{WindowFirst: true}.Solve(t.Context(), s))(t)
	if n := len(must(draft.Overview(t.Context()))(t).Omega); n > 300 || !draft.Provisional() ||
		warns(notices(t, draft)) {
		t.Errorf("a draft has %d samples, and says %v", n, notices(t, draft))
	}
}
