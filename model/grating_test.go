package model_test

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcmt/model"
)

const ridges = "pitch = 1\nwindow = [2, 3]\n[[layer]]\nthickness = 0.5\nindex = 2\nfill = 0.5\n"

func TestAPitchMakesAStackAGrating(t *testing.T) {
	film := must(model.Open("film"))(t)
	g := must(must(film.With("pitch", "300nm"))(t).With("fill", "0.4"))(t)
	if g.Geometry.Name != "grating" || g.Tolerance != 1e-3 || g.Pitch() != 0.3 || g.Ridge(0).Fill != 0.4 ||
		g.Substrate != film.Substrate || !must(model.Parse(g.Marshal()))(t).Equal(g) {
		t.Errorf("it has become\n%s", g.Marshal())
	}
	if back := must(g.With("geometry", "stack"))(t); back.Tolerance != film.Tolerance || back.Pitch() != 0 {
		t.Errorf("back as a stack it is\n%s", back.Marshal())
	}
}

func TestGratingsBeyondTheLimitsAreRefused(t *testing.T) {
	for sets, want := range map[string]string{
		"pitch=100": "orders are open", "thickness=500": "through their depth",
		"index=300 thickness=0.01": "across a pitch",
		"fill=120%":                "1.2 is out of range", "period=500nm": "is its pitch",
		"pitch=0": "above 0", "repeat=65": "up to 64",
		"pitch=20 window=1,4.5": "anomalies",
	} {
		if _, err := model.Parse([]byte(ridges), strings.Fields(sets)...); err == nil || !strings.Contains(err.Error(),
			want) {
			t.Errorf("%s gives %v, want %q", sets, err, want)
		}
	}
}

func TestAGratingsPartsAddUp(t *testing.T) {
	for _, substrate := range []string{"1.5", "1.5+0.2i"} {
		s := parse(t, ridges, "window=4,7", "substrate="+substrate, "k=0.01")
		omegas := []float64{4, 5, 7}
		q, sums := must(s.ExactEfficiencies(t.Context(), omegas))(t), [2][3]float64{}
		var keys []string
		for _, part := range must(s.EfficiencyParts(t.Context(), omegas))(t) {
			for i, value := range part.Values {
				sums[part.Of][i] += value
			}
			keys = append(keys, part.Key)
		}
		for i := range omegas {
			if math.Abs(sums[0][i]-q.Exact[0][i])+math.Abs(sums[1][i]-q.Exact[1][i]) > 1e-12 || q.Exact[2][i] < 0.01 {
				t.Errorf("on %s the parts %v give %v, and the whole is %v", substrate, keys, sums, q.Exact)
			}
		}
		if !slices.Equal(keys[:3], []string{"order-1", "order0", "order1"}) {
			t.Error("the parts are ", keys)
		}
	}
}

func TestAGratingSaysHowFarItCanBeTrusted(t *testing.T) {
	for sets, want := range map[string]struct {
		words   string
		warning bool
	}{
		"polarization=TM epsilon=-2+0.3i":               {"corners resonate", true},
		"window=6,6.5":                                  {"Rayleigh anomaly", false},
		"index=3.5 modes=1 tolerance=1e-7":              {"QCMT has not converged", true},
		"angle=0.1 index=1.45 thickness=1 window=5,5.4": {"narrow line", false},
	} {
		s := must(model.Solve(t.Context(), parse(t, ridges, strings.Fields(sets)...)))(t)
		notices := must(s.Notices(t.Context()))(t)
		i := slices.IndexFunc(notices, func(n model.Notice) bool { return strings.Contains(n.Text, want.words) })
		warns := slices.ContainsFunc(notices, func(n model.Notice) bool { return n.Warning })
		if i < 0 || notices[i].Warning != want.warning || warns != want.warning {
			t.Errorf("%s: the notices are %v, want %+v", sets, notices, want)
		}
	}
}

func TestAGratingAtZeroFrequencyIsItsSubstrate(t *testing.T) {
	for _, polarization := range []string{"TE", "TM"} {
		s := must(model.Solve(t.Context(), parse(t, ridges, "window=0,2", "substrate=1.5",
			"polarization="+polarization)))(t)
		c := must(s.Curves(t.Context(), []float64{0, 1}))(t)
		if cmplx.Abs(c.Exact[0]+0.2) > 1e-4 || cmplx.Abs(c.Total[0]+0.2) > 1e-4 {
			t.Errorf("%s: S11(0) is %v and by QCMT %v, want −0.2", polarization, c.Exact[0], c.Total[0])
		}
	}
}

// A lossless grating that is the same from both sides reflects nothing once beside each line.
func TestAGratingsZerosLieBesideItsLines(t *testing.T) {
	s := must(model.Solve(t.Context(), must(model.Open("bound-state", "angle=1"))(t)))(t)
	zeros, notices := s.Zeros(t.Context())
	if len(zeros.Omegas) != 3 || len(notices) > 0 {
		t.Fatalf("the zeros are %v, with %v; want the slab's own, and one for each line", zeros, notices)
	}
	for _, zero := range zeros.Omegas {
		if math.Abs(imag(zero)) > 1e-9 || cmplx.Abs(s.Body.Exact(zero)[0][0]) > 1e-5 {
			t.Errorf("S11(%v) = %v", zero, s.Body.Exact(zero)[0][0])
		}
	}
}
