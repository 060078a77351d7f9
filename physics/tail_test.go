package physics_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"qcmt/physics"
)

func TestTenDigitsFromAFewHundredModes(t *testing.T) {
	for name, most := range map[string]float64{"sphere": 400, "slab": 400, "gold-sphere": 900} {
		s := solve(t, open(t, name, "tolerance=1e-10"))
		if !s.Converged || !s.Tapered {
			t.Errorf("%s: converged %v, tapered %v", name, s.Converged, s.Tapered)
		}
		below(t, name+": modes", float64(len(s.Modes())), most)
		below(t, name+": error", s.qcmtError(300), 1e-10)
		below(t, name+": error of the interpolated curve", s.check(t).Error, 1e-10)
	}
}

func (s solved) check(t *testing.T) physics.Deviation {
	t.Helper()
	d, err := s.Check(t.Context(), s.body)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestAGivenCountIsThePlainSum(t *testing.T) {
	s := solve(t, open(t, "sphere", "modes=256"))
	errorOf := func(f physics.Formula) float64 {
		return s.worst(61, func(omega complex128) float64 {
			return cmplx.Abs(s.PartialSums(f, s.Element, omega, []int{len(s.Modes())})[0] - s.body.Exact(omega)[0][0])
		})
	}
	about(t, "error", s.qcmtError(61), 9e-6, 0.1)
	about(t, "error of the plain formula", errorOf(physics.Simplified), s.qcmtError(61), 1e-6)
	below(t, "error of the tapered formula", errorOf(physics.Tapered), 2e-11)
}

func TestCheckMeasuresWhatTheEstimateJudges(t *testing.T) {
	for _, name := range []string{"sphere", "slab", "faraday", "gold-sphere", "kretschmann", "polariton"} {
		for _, modes := range []string{"auto", "20", "300"} {
			s := solve(t, open(t, name, "modes="+modes))
			d := s.check(t)
			at := complex(d.Omega, 0)
			gap := cmplx.Abs(d.Element.Of(s.Scatter(at)) - d.Element.Of(s.body.Exact(at)))
			below(t, name+": misstatement of the error there", math.Abs(gap-d.Error), 1e-3*s.Tolerance)
			below(t, name+": error at other frequencies", s.qcmtError(37), 1.1*d.Error)
			below(t, name+": error over its estimate, with modes "+modes, min(d.Error, 1)/s.Estimate, 10)
		}
	}
	narrow := solve(t, open(t, "whispering-gallery")).check(t)
	if narrow.Error > 1e-4 || narrow.Rounding < 1e-3 {
		t.Errorf("at a pole with Q = 3e13: %+v", narrow)
	}
}

const (
	visible = "window = ['500 nm', '900 nm']\n"
	gold    = "{thickness = '50 nm', material = 'gold'}"
	dye     = "{thickness = '100 nm', index = 1.5, oscillators = [{plasma = '1 eV', resonance = '2 eV', " +
		"damping = '0.1 eV'}]}"
	pairOf = "{thickness = '70 nm', index = 2.4}, {thickness = '110 nm', index = 1.45}, "
)

func films(layers ...string) string { return visible + "layer = [" + strings.Join(layers, ", ") + "]" }

func TestSilentFaces(t *testing.T) {
	for name, c := range map[string]struct{ file, sets string }{
		"Kretschmann":             {films(gold), "ambient=1.517 substrate=1 angle=44 polarization=TM"},
		"Kretschmann, nearly":     {films(gold), "ambient=1.517 substrate=1.0001 angle=44 polarization=TM"},
		"gold from the glass":     {films(gold), "ambient=1.5 substrate=1"},
		"Tamm state":              {films(strings.Repeat(pairOf, 3) + gold), "ambient=1.5 substrate=1"},
		"dye on glass":            {films(dye), "substrate=1.5"},
		"dye on glass, nearly":    {films(dye), "substrate=1.5001"},
		"gold at 45°":             {films(gold), "substrate=1.5 angle=45 polarization=TM"},
		"gold at 44.9°":           {films(gold), "substrate=1.5 angle=44.9 polarization=TM"},
		"free silver at 45°":      {films(gold), "material=silver angle=45 polarization=TM"},
		"dye at Brewster's angle": {films(dye), "polarization=TM " + degrees(math.Atan(1.5))},
	} {
		s := solve(t, parse(t, c.file, strings.Fields(c.sets)...))
		if !s.Converged || len(s.Modes()) > 1500 {
			t.Errorf("%s: converged %v with %d modes", name, s.Converged, len(s.Modes()))
		}
		below(t, name+": error", s.qcmtError(25), 3*s.Tolerance)
		below(t, name+": error of the field", s.fieldError(t, 0.1, 0.9), 0.01)
	}
}

func TestTwinPolesAreCountedAndAreNoCollision(t *testing.T) {
	const opaque, cavity = "{thickness = '400 nm', material = 'silver'}", "{thickness = '200 nm', index = 1.5}"
	for i, file := range []string{films(opaque), films(cavity, opaque, cavity),
		films(gold, cavity, opaque, cavity, gold)} {
		s := solve(t, parse(t, file))
		if _, collides := s.Collision(); collides || !s.Verified || !s.Converged {
			t.Errorf("stack %d: collision %v, verified %v, converged %v", i, collides, s.Verified, s.Converged)
		}
		below(t, fmt.Sprint("error of stack ", i), s.qcmtError(25), 3*s.Tolerance)
	}
}

// poisoned is a body whose exact solution is nonsense.
type poisoned struct{ physics.Scatterer }

func (poisoned) Exact(complex128) physics.Matrix { return physics.Matrix{{7}} }

// miscounted is a body whose denominator has a pole, so that the argument principle counts one zero too few.
type miscounted struct{ physics.Body }

type miscountedFamily struct{ physics.Family }

func (b miscounted) Families() []physics.Family {
	return []physics.Family{miscountedFamily{b.Body.Families()[0]}}
}

func (f miscountedFamily) LogDenominator(omega complex128) complex128 {
	return f.Family.LogDenominator(omega) - cmplx.Log(omega-(1+0.3i))
}

func TestTheExactSolutionIsOnlyAYardstick(t *testing.T) {
	s := solve(t, open(t, "sphere"))
	e, err := physics.Expand(t.Context(), poisoned{s.body}, s.Options())
	if err != nil || len(e.Modes) != len(s.Modes()) || e.Scatter(1.3) != s.Scatter(1.3) {
		t.Fatalf("a poisoned exact solution changed the expansion: %v", err)
	}
	if d, err := e.Check(t.Context(), poisoned{s.body}); err != nil || d.Error < 6 {
		t.Errorf("Check gives %+v, %v", d, err)
	}
}

func TestACountThatDisagreesIsNotVerified(t *testing.T) {
	s := solve(t, open(t, "slab"))
	for _, o := range []physics.Options{s.Options(), {High: 2, Modes: 6}} {
		e, err := physics.Expand(t.Context(), miscounted{s.body}, o)
		if err != nil || e.Verified || e.WindowVerified || e.Converged {
			t.Errorf("with %d modes: verified %v, in the window %v, converged %v; %v", o.Modes, e.Verified,
				e.WindowVerified, e.Converged, err)
		}
	}
}

func TestTheWindowComesBeforeALongSum(t *testing.T) {
	s := solve(t, open(t, "slab", "thickness=400", "window=0.9,1"))
	options := s.Options()
	options.WindowFirst = true
	first, err := physics.Expand(t.Context(), s.body, options)
	if err != nil || !first.Deferred || first.Usable() || !first.Verified || len(first.Window()) != len(s.Window()) ||
		len(s.Window()) != 114 {
		t.Fatalf("deferred %v, with %d poles of %d; %v", first.Deferred, len(first.Window()), len(s.Window()), err)
	}
	for i, m := range first.Window() {
		near(t, "pole", m.Omega, s.Window()[i].Omega, 1e-13)
	}
}
