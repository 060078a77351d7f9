package grating_test

import (
	"encoding/json"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"qcmt/model"
	"qcmt/physics"
)

type pair [2]float64

func (p pair) complex() complex128 { return complex(p[0], p[1]) }

type reference struct {
	Box      [4]float64
	Accuracy struct{ Pole float64 }
	Rayleigh []float64
	Poles    []struct {
		Omega   pair
		Residue struct{ S11, S21 pair }
	}
	Spectrum []struct {
		Omega, Diffracted float64
		S11, S21          pair
	}
}

var s11, s21 = physics.Element{}, physics.Element{Out: 1}

func solve(t testing.TB, name string, sets ...string) *model.Solution {
	t.Helper()
	scene, err := model.Open(name, sets...)
	if !strings.HasSuffix(name, ".toml") && strings.Contains(name, "=") {
		scene, err = model.Parse([]byte(name), sets...)
	}
	if err != nil {
		t.Fatal(err)
	}
	s, err := model.Solve(t.Context(), scene)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(t *testing.T, what string, got, want complex128, within float64) {
	t.Helper()
	if gap := cmplx.Abs(got - want); !(gap <= within) {
		t.Errorf("%s is %.7g, want %.7g: off by %.2g", what, got, want, gap)
	}
}

func TestReferenceScenes(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.json")
	if len(files) != 11 {
		t.Fatalf("found %d reference files, want 11", len(files))
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			var want reference
			data, err := os.ReadFile(file)
			if err != nil || json.Unmarshal(data, &want) != nil {
				t.Fatal("it cannot be read: ", err)
			}
			s := solve(t, strings.TrimSuffix(file, "json")+"toml")
			e := s.Expansion
			t.Logf("level %d, %d modes, estimate %.2g", e.Level, len(e.Modes), e.Estimate)
			if !e.Converged {
				t.Errorf("verified %v, estimate %.2g", e.Verified, e.Estimate)
			}
			checkPoles(t, s, want)
			checkSpectrum(t, s, want)
		})
	}
}

func checkPoles(t *testing.T, s *model.Solution, want reference) {
	inBox := slices.DeleteFunc(s.Modes(), func(m *physics.Mode) bool { return imag(m.Omega) < want.Box[2] })
	if len(inBox) != len(want.Poles) {
		t.Fatalf("%d poles in the box, want %d", len(inBox), len(want.Poles))
	}
	for i, pole := range want.Poles {
		m, omega := inBox[i], pole.Omega.complex()
		near(t, "a pole", m.Omega, omega, 2e-4+want.Accuracy.Pole)
		if bound := -imag(omega) < 1e-10; m.Bound() != bound {
			t.Errorf("the pole at %v is bound: %v", m.Omega, m.Bound())
		}
		near(t, "a residue of S11", m.Residue(s11), pole.Residue.S11.complex(), 1e-8-5e-3*imag(omega))
		near(t, "a residue of S21", m.Residue(s21), pole.Residue.S21.complex(), 1e-8-5e-3*imag(omega))
	}
	var anomalies []float64
	for _, a := range s.Anomalies() {
		anomalies = append(anomalies, a.Omega)
	}
	if anomalies = slices.Compact(anomalies); len(anomalies) != len(want.Rayleigh) {
		t.Fatalf("the anomalies are %v, want %v", anomalies, want.Rayleigh)
	}
	for i, omega := range want.Rayleigh {
		near(t, "an anomaly", complex(anomalies[i], 0), complex(omega, 0), 1e-11)
	}
}

func checkSpectrum(t *testing.T, s *model.Solution, want reference) {
	const within = 3e-3
	var omegas []float64
	for _, row := range want.Spectrum {
		omegas = append(omegas, row.Omega)
	}
	q, err := s.Scene.Efficiencies(t.Context(), omegas)
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range want.Spectrum {
		omega := complex(row.Omega, 0)
		for name, c := range map[string]struct {
			s      physics.Matrix
			shares model.Shares
		}{"exact ": {s.Body.Exact(omega), q.Exact}, "QCMT's ": {s.Expansion.Scatter(omega), q.QCMT}} {
			near(t, name+"S11", s11.Of(c.s), row.S11.complex(), within)
			near(t, name+"S21", s21.Of(c.s), row.S21.complex(), within)
			zeroth := physics.Vector{s11.Of(c.s), s21.Of(c.s)}.Norm()
			near(t, name+"diffracted power", complex(c.shares[0][i]+c.shares[1][i]-zeroth*zeroth, 0),
				complex(row.Diffracted, 0), 1e-3)
		}
	}
}
