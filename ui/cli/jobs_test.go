package cli

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
)

// row is a command's numbers by column. One that does not exist is missing.
type row map[string]*float64

// job runs a command on a scene of the test data.
func job(t *testing.T, verb, name, flags string) (rows []row, stderr string) {
	t.Helper()
	stdout, stderr, status := command(t, verb+" testdata/"+name+".toml --format json "+flags)
	if err := json.Unmarshal([]byte(stdout), &rows); status != 0 || err != nil || len(rows) == 0 {
		t.Fatalf("%s %s: status %d, %d rows, %v, %s", verb, name, status, len(rows), err, stderr)
	}
	return rows, stderr
}

func (r row) holds(t *testing.T, column string, want, tolerance float64) {
	t.Helper()
	if got := r[column]; got == nil {
		t.Errorf("there is no %s", column)
	} else if !(math.Abs(*got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %.2g", column, *got, want, tolerance)
	}
}

func quiet(t *testing.T, stderr string) {
	t.Helper()
	if strings.Contains(stderr, "warning") {
		t.Error(stderr)
	}
}

// The right values are from transfer matrices and Mie theory in high precision.
func TestEverydayPowers(t *testing.T) {
	for _, c := range []struct {
		name, at string
		want     map[string]float64
	}{
		{"gold-from-glass", "633nm", map[string]float64{"r": 0.76817782308, "t": 0.067506670327}},
		{"kretschmann-gold", "633nm", map[string]float64{"r": 0.116723019}},
		{"gold-at-45", "633nm", map[string]float64{"r": 0.76396091624, "t": 0.085447099761}},
		{"small-silver", "5000nm", map[string]float64{"qabs": 9.612373e-6}},
		{"mirror-40-pairs", "980nm", map[string]float64{"r": 0.99999917231}},
		{"gold-multilayer", "592.6nm", map[string]float64{"r": 0.80409763495}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			rows, stderr := job(t, "efficiency", c.name, "--at "+c.at)
			quiet(t, stderr)
			for column, want := range c.want {
				rows[0].holds(t, column+"_exact", want, 1e-7*want)
				rows[0].holds(t, column+"_qcmt", want, min(3e-4, 0.01*want))
			}
		})
	}
}

func TestAnAngleScanFindsThePlasmonsDip(t *testing.T) {
	rows, stderr := job(t, "scan", "angle-scan", "angle 45 46 --steps 51 --at 633nm")
	quiet(t, stderr)
	dip := nearest(rows, "r_exact", 0)
	dip.holds(t, "value", 45.48, 0.005)
	dip.holds(t, "r_exact", 0.00104, 5e-6)
	for _, r := range rows {
		r.holds(t, "qcmt_re", *r["exact_re"], 3e-4)
		r.holds(t, "r_qcmt", *r["r_exact"], 3e-4)
	}
}

func TestTheFieldAndThePulseInAKretschmannPrism(t *testing.T) {
	field, stderr := job(t, "field", "kretschmann-gold", "--at 633nm")
	pulse, more := job(t, "pulse", "kretschmann-gold", "")
	quiet(t, stderr+more)
	inside := 0
	for _, r := range append(field, pulse...) {
		if r["qcmt_re"] != nil {
			inside++
			r.holds(t, "qcmt_re", *r["exact_re"], 2e-3)
		}
	}
	if inside < len(pulse)+len(field)/2 {
		t.Errorf("only %d values are given", inside)
	}
}

func TestAThickSlideHasItsPolesWithoutTheSum(t *testing.T) {
	for _, flags := range []string{"", "--set modes=100"} {
		rows, stderr := job(t, "modes", "glass-slide", flags)
		if len(rows) != 15 || stderr != "" {
			t.Fatalf("%d poles; %s", len(rows), stderr)
		}
		for i, r := range rows {
			r.holds(t, "omega_re", float64(4732+i)*math.Pi/1500, 1e-12)
			r.holds(t, "omega_im", -math.Log(5)/1500, 1e-12)
		}
	}
	rows, _ := job(t, "spectrum", "glass-slide", "--points 3")
	if r := rows[1]; r["qcmt_re"] != nil || r["local_re"] == nil || r["cmt1_re"] == nil || r["cmt2_re"] == nil {
		t.Error("the spectrum should have the window's terms and both CMTs, but no QCMT")
	}
}

// nearest returns the row whose column is nearest to a value.
func nearest(rows []row, column string, value float64) (best row) {
	for _, r := range rows {
		if best == nil || math.Abs(*r[column]-value) < math.Abs(*best[column]-value) {
			best = r
		}
	}
	return best
}

func TestAMicrosphere(t *testing.T) {
	rows, stderr := job(t, "modes", "microsphere", "")
	quiet(t, stderr)
	first := nearest(rows, "wavelength_nm", 1552.518197)
	first.holds(t, "wavelength_nm", 1552.518197, 1e-6)
	first.holds(t, "q", 3.93e42, 0.005e42)
}

func TestATerahertzCavity(t *testing.T) {
	t.Parallel()
	rows, stderr := job(t, "modes", "terahertz-cavity", "--all")
	quiet(t, stderr)
	pole := nearest(rows, "omega_re", 0.0626994815)
	pole.holds(t, "omega_re", 0.0626994815, 1e-10)
	pole.holds(t, "omega_im", -7.341109e-5, 1e-11)
}

func TestAListOfPolesSaysNothingOfTheSum(t *testing.T) {
	for _, line := range []string{"modes slab", "zeros slab --model cmt1", "sweep slab index 9 9.1 --steps 2"} {
		want, _, _ := command(t, line)
		if got, stderr, _ := command(t, line+" --set modes=2"); got != want || stderr != "" {
			t.Errorf("%s: %s%s", line, got, stderr)
		}
	}
}

func TestAnExactScanIsTheWholeOneWithoutItsModels(t *testing.T) {
	for _, line := range []string{"scan coating angle 0 60 --at 1", "scan sphere radius 1 1.2 --at 2"} {
		whole, exact := records(t, line+" --steps 3"), records(t, line+" --steps 3 --exact-only")
		for i := 1; i < len(whole); i++ {
			for j, name := range whole[0] {
				want := whole[i][j]
				if strings.Contains(name, "cmt") {
					want = ""
				}
				if exact[i][j] != want {
					t.Errorf("%s: %s is %q, want %q", line, name, exact[i][j], want)
				}
			}
		}
	}
}

func TestEveryCommandWarnsAlike(t *testing.T) {
	lines := []string{"spectrum --points 2", "converge", "validity", "field --at 1", "pulse"}
	for _, view := range strings.Fields("decompose compare modes field pulse accuracy sweep") {
		lines = append(lines, "plot --view "+view)
	}
	for _, line := range lines {
		if _, stderr, _ := command(t, line+" slab --set modes=20"); !strings.Contains(stderr,
			"warning: QCMT has not converged with 21 modes (error about 0.009)") {
			t.Errorf("%s: %s", line, stderr)
		}
	}
	if _, stderr, _ := command(t, "efficiency slab --set modes=20"); !strings.Contains(stderr,
		"warning: QCMT's efficiencies have not converged") {
		t.Errorf("efficiency: %s", stderr)
	}
}

func TestASplitWithoutALimitIsNoted(t *testing.T) {
	rows, stderr := job(t, "spectrum", "gold-at-45", "--at 600nm")
	rows[0].holds(t, "background_re", *rows[0]["rest_re"], 0)
	rows[0].holds(t, "qcmt_im", *rows[0]["local_im"]+*rows[0]["rest_im"], 1e-12)
	if !strings.Contains(stderr, "note: All the modes' terms have no sum here") {
		t.Error(stderr)
	}
}
