package model_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"qcmt/model"
)

func open(tb testing.TB, name string, sets ...string) model.Scene {
	tb.Helper()
	s, err := model.Open(name, sets...)
	return must(s, err)(tb)
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

func solve(tb testing.TB, s model.Scene) *model.Solution {
	tb.Helper()
	return must(model.Solve(tb.Context(), s))(tb)
}

func notices(tb testing.TB, s *model.Solution) []model.Notice {
	tb.Helper()
	return must(s.Notices(tb.Context()))(tb)
}

func near(tb testing.TB, what string, got, want complex128, tolerance float64) {
	tb.Helper()
	if !(cmplx.Abs(got-want) <= tolerance) {
		tb.Errorf("%s = %.12g, want %.12g ± %.2g", what, got, want, tolerance)
	}
}

func parse(tb testing.TB, file string, sets ...string) model.Scene {
	tb.Helper()
	s, err := model.Parse([]byte(file), sets...)
	return must(s, err)(tb)
}

func tells(tb testing.TB, told []model.Notice, phrases ...string) {
	tb.Helper()
	says(tb, fmt.Errorf("%v", told), phrases...)
}

// says holds that an error has each phrase.
func says(tb testing.TB, said error, phrases ...string) {
	tb.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(fmt.Sprint(said), phrase) {
			tb.Errorf("%v lacks %q", said, phrase)
		}
	}
}

func nanometres(wavelength float64) float64 { return 2 * math.Pi / (wavelength / 1e3) }
