package cli

import (
	"math/cmplx"
	"strconv"
	"strings"
	"testing"
)

func TestZerosAndEachModelsOwn(t *testing.T) {
	for line, want := range map[string]complex128{
		"zeros sphere --set k=0.1":                                    0.9448267756 + 0.0226399954i,
		"zeros sphere --set k=0.1 --model qcmt --set tolerance=1e-10": 0.9448267756 + 0.0226399954i,
		"zeros sphere --model cmt1":                                   0.9641826339 - 0.0920574066i,
		"zeros sphere --model CMT2":                                   0.9464807308 + 0.0007097990i,
		"modes sphere --model cmt2":                                   0.9464807308 - 0.0007097990i,
	} {
		rows := records(t, line)
		re, _ := strconv.ParseFloat(rows[1][1], 64)
		im, _ := strconv.ParseFloat(rows[1][2], 64)
		if got := complex(re, im); len(rows) != 1+6 || !(cmplx.Abs(got-want) < 1e-9) {
			t.Errorf("%s: %d rows from %v, want 6 from %v", line, len(rows)-1, got, want)
		}
	}
}

func TestTheOtherModelsHaveTheTruePoles(t *testing.T) {
	want, _, _ := command(t, "modes slab")
	for _, name := range []string{"exact", "qcmt", "cmt1"} {
		if got, _, _ := command(t, "modes slab --model "+name); got != want || got == "" {
			t.Errorf("%s gives\n%s", name, got)
		}
	}
}

func TestZerosSayWhatIsLeftOut(t *testing.T) {
	for _, c := range []struct {
		line, told string
		status     int
	}{
		{"zeros slab --set index=1", "zero at every frequency", 0},
		{"zeros slab --set index=1 --model cmt1", "zero everywhere", 0},
		{"zeros faraday --set gyration=0 --set element=S14", "zero at every frequency", 0},
		{"zeros slab --set element=S21", "no zero in the window", 0},
		{"zeros gold-sphere", "pile up", 0},
		{"zeros slab --set window=0,20000", "more than 20000 zeros", 0},
		{"zeros sphere --model qcmt --set modes=2", "no zero near", 0},
		{"zeros slab --model cmt4", "allowed: exact, qcmt, cmt1, cmt2, cmt3", 2},
		{"modes slab --model cmt2 --all", "leave out --all", 2},
	} {
		if _, stderr, status := command(t, c.line); status != c.status || !strings.Contains(stderr, c.told) {
			t.Errorf("%s: status %d, %q", c.line, status, stderr)
		}
	}
}
