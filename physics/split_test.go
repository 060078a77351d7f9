package physics_test

import (
	"fmt"
	"math/cmplx"
	"testing"

	"qcmt/model"
	"qcmt/physics"
)

// atTwoTolerances returns the spectrum at one frequency, or in mid-window for 0.
func atTwoTolerances(t *testing.T, s model.Scene, omega float64) (spectra []physics.Spectrum) {
	t.Helper()
	if low, high := s.Range(); omega == 0 {
		omega = (low + high) / 2
	}
	for _, s.Tolerance = range []float64{1e-4, 1e-6} {
		spectrum, err := solve(t, s).Spectrum(t.Context(), s.Element, []float64{omega})
		if err != nil {
			t.Fatal(err)
		}
		near(t, "sum of the parts", spectrum.Resonant[0]+spectrum.Background[0], spectrum.Total[0], 1e-12)
		spectra = append(spectra, spectrum)
	}
	return spectra
}

func TestBackgroundsInTheLimitOfAllModes(t *testing.T) {
	const eps = 4.5 * 4.5
	const mismatch = (eps + 1) / (eps - 1)
	for i, c := range []struct {
		scene     model.Scene
		want      complex128
		tolerance float64
	}{
		{open(t, "slab", "k=0.5"), -1.02476 + 0.00279i, 1e-5},
		{open(t, "sphere", "index=1.5"), 0.1022 - 0.0329i, 3e-4},
		{open(t, "sphere", "index=2+0.5i"), -0.0044 + 0.0070i, 3e-4},
		{open(t, "sphere"), 0.31271 + 0.22783i, 1e-4},
		{open(t, "slab"), -82.0 / 80, 1e-12},
		{open(t, "slab", "element=S21"), 0, 0},
		{open(t, "slab", "element=S22", "substrate=3"), (9.0 + 81) / (9 - 81), 1e-12},
		{open(t, "slab", "angle=30"), (0.75 + 80.75) / (0.75 - 80.75), 1e-12},
		{open(t, "sphere", "phase=surface"), mismatch, 1e-12},
		{open(t, "sphere", "phase=surface", "polarization=TE"), -mismatch, 1e-12},
		{open(t, "sphere", "phase=surface", "order=2"), -mismatch, 1e-12},
		{open(t, "sphere", "phase=surface", "order=2", "polarization=TE", "ambient=1.5"), (eps + 2.25) / (eps - 2.25),
			1e-12},
	} {
		for _, spectrum := range atTwoTolerances(t, c.scene, 0) {
			near(t, fmt.Sprint("background ", i), spectrum.Background[0], c.want, c.tolerance)
		}
	}
}

// The plain sum of the terms nears the resonant part as 1/N, which two mode counts extrapolate away.
func TestTheResonantPartIsTheSumOfAllTerms(t *testing.T) {
	const trimmed = "window = [0.1, 2]\nlayer = [{thickness = 0.3, index = 1}, {thickness = 1, index = 3}]"
	for _, body := range []model.Scene{
		open(t, "slab"), open(t, "slab", "element=S21"),
		open(t, "slab", "element=S22", "substrate=2", "angle=40", "polarization=TM"),
		open(t, "faraday", "element=S31"), open(t, "sphere", "phase=surface"),
		open(t, "sphere", "phase=surface", "polarization=TE", "order=2"),
		parse(t, trimmed, "element=S22"),
	} {
		s := solve(t, body)
		omegas := s.frequencies(5)
		spectrum, err := s.Spectrum(t.Context(), s.Element, omegas)
		if err != nil {
			t.Fatal(err)
		}
		sum := func(modes int) []complex128 {
			body.Modes = modes
			return solve(t, body).Terms(s.Element, omegas, func(*physics.Mode) bool { return true })
		}
		coarse, fine := sum(1000), sum(2000)
		for i := range fine {
			near(t, s.Title+": resonant part", spectrum.Resonant[i], 2*fine[i]-coarse[i], 3e-3)
		}
	}
}

func TestAGoldFilmHasOnlyTheWindowsSplit(t *testing.T) {
	film := parse(t, "window = ['400 nm', '800 nm']\nlayer = [{thickness = '30 nm', material = 'gold'}]")
	spectra := atTwoTolerances(t, film, 0)
	for _, s := range spectra {
		if !s.Windowed || s.Resonant[0] != s.Local[0] || s.Background[0] != s.Rest[0] || cmplx.Abs(s.Rest[0]) > 2.2 {
			t.Errorf("the split is %+v", s)
		}
	}
	near(t, "background", spectra[0].Background[0], spectra[1].Background[0], 1e-3)
}
