package physics_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"qcmt/model"
	"qcmt/physics"
)

func scatterer(tb testing.TB, s model.Scene) physics.Scatterer {
	tb.Helper()
	body, err := s.Scatterer()
	if err != nil {
		tb.Fatal(err)
	}
	return body
}

func findZeros(tb testing.TB, s model.Scene) physics.Zeros {
	tb.Helper()
	low, high := s.Range()
	z, err := physics.FindZeros(tb.Context(), scatterer(tb, s), s.Element, low, high)
	if err != nil {
		tb.Fatal(err)
	}
	return z
}

func sameList(tb testing.TB, what string, got, want []complex128, tolerance float64) {
	tb.Helper()
	if len(got) != len(want) {
		tb.Fatalf("%s: got %v, want %v", what, got, want)
	}
	for i := range got {
		near(tb, fmt.Sprint(what, " ", i+1), got[i], want[i], tolerance)
	}
}

func TestZerosAndCMTPolesHaveTheReferenceValues(t *testing.T) {
	sameList(t, "lossy sphere's zero", findZeros(t, open(t, "sphere", "k=0.1")).Omegas, []complex128{
		0.9448267756 + 0.0226399954i, 1.0161751713 + 0.5012394665i, 1.7052739709 + 0.0285029555i,
		2.4203125643 + 0.0051430005i, 3.1248541566 - 0.0139582068i, 3.8263251360 - 0.0313030853i}, 1e-9)
	sameList(t, "film's zero", findZeros(t, open(t, "slab", "index=3", "substrate=1.5", "element=S11")).Omegas,
		[]complex128{1.0471975512 - 0.0675775180i}, 1e-9)
	sameList(t, "critical coupling",
		findZeros(t, open(t, "sphere", "polarization=TE", "k=0.1133343261", "window=0.5,0.9")).Omegas,
		[]complex128{0.6752534157}, 1e-9)
	s := solve(t, open(t, "sphere"))
	cmt := physics.NewCMT(s.Traits, s.Window())
	sameList(t, "CMT₂'s pole", cmt.SecondPoles(), []complex128{
		0.9464807308 - 0.0007097990i, 1.0996642688 - 0.5835880678i, 1.6692741968 - 0.0466693359i,
		2.3986501659 - 0.0529869847i, 3.1073812368 - 0.0512604183i, 3.8087838430 - 0.0483242681i}, 1e-9)
	sameList(t, "CMT₁'s zero", cmt.FirstZeros(s.Element), []complex128{
		0.9641826339 - 0.0920574066i, 1.3386608835 + 0.8578257346i, 1.5670473627 - 0.0530854366i,
		2.3328443474 + 0.0228621508i, 3.0593403164 + 0.0279425009i, 3.7681588981 + 0.0200513306i}, 1e-9)
}

func TestZerosMirrorThePolesOfOneLosslessChannel(t *testing.T) {
	for _, scene := range [][]string{
		{"sphere"}, {"sphere", "window=0,40", "order=7"}, {"core-shell", "phase=surface"}, {"fano"},
		{"whispering-gallery"}, {"sphere", "order=40", "window=9,14"},
		{"slab", "ambient=2", "substrate=1", "angle=60", "element=S11"},
	} {
		s := solve(t, open(t, scene[0], scene[1:]...))
		low, high := s.Range()
		var want []complex128
		for _, m := range s.Window() {
			if math.Abs(imag(m.Omega)) <= high-low {
				want = append(want, cmplx.Conj(m.Omega))
			}
		}
		got := findZeros(t, s.Scene)
		if !got.Verified || len(want) == 0 {
			t.Errorf("%v: verified %v, with %d poles", scene, got.Verified, len(want))
		}
		sameList(t, fmt.Sprint(scene, " zero"), got.Omegas, want, 1e-11*high)
		for i, z := range got.Omegas {
			about(t, fmt.Sprint(scene, " Im ω"), imag(z), imag(want[i]), 1e-5)
		}
	}
}

// A slab in vacuum reflects nothing at ω = mπ/nL.
func TestZerosInWindowsOfAnySize(t *testing.T) {
	const spacing = math.Pi / 9
	slab := scatterer(t, open(t, "slab"))
	for _, window := range [][2]float64{
		{0, 2}, {0, 1e-3}, {0, 400}, {1e-9, 1}, {spacing - 1e-10, spacing + 1e-10}, {spacing, 3 * spacing},
		{1e4, 1e4 + 1},
	} {
		var want []complex128
		for m := max(1, math.Ceil(window[0]/spacing)); m*spacing <= window[1]; m++ {
			want = append(want, complex(m*spacing, 0))
		}
		got, err := physics.FindZeros(t.Context(), slab, physics.Element{}, window[0], window[1])
		if err != nil || !got.Verified {
			t.Errorf("%v: verified %v, error %v", window, got.Verified, err)
		}
		sameList(t, fmt.Sprint(window, " zero"), got.Omegas, want, 1e-12*window[1])
	}
}

func stackOf(t *testing.T, head string, layers ...string) model.Scene {
	return parse(t, head+"\nlayer = [{"+strings.Join(layers, "}, {")+"}]")
}

func TestMultipleZerosAreListedAsOftenAsTheyCount(t *testing.T) {
	// Each half-wave plate is clear at ω = π, and there their two echoes cancel as well.
	plate := "thickness = 0.5, index = 2"
	twice := findZeros(t, stackOf(t, "window = [2, 4]", plate, "thickness = 0.5, index = 1", plate))
	sameList(t, "double zero", twice.Omegas, []complex128{math.Pi, math.Pi}, 1e-12)
	if !twice.Verified {
		t.Error("the count is not verified")
	}
}

func TestElementsWithoutZeros(t *testing.T) {
	const crossed = "window = [1, 9]\nelement = 'S14'"
	gyrating := func(g string) string { return "thickness = 0.5, index = 2, gyration = " + g }
	for name, c := range map[string]struct {
		scene    model.Scene
		vanishes bool
	}{
		"a transmission":   {open(t, "slab", "element=S21"), false},
		"a sphere of air":  {open(t, "sphere", "index=1"), false},
		"a slab of air":    {open(t, "slab", "index=1"), true},
		"Brewster's angle": {open(t, "slab", "index=1.7320508075688772", "angle=60", "polarization=TM"), true},
		"no gyration":      {stackOf(t, crossed, gyrating("0")), true},
		"undone gyration":  {stackOf(t, crossed, gyrating("0.1"), gyrating("-0.1")), true},
	} {
		if z := findZeros(t, c.scene); !z.Verified || z.Vanishes != c.vanishes || len(z.Omegas) > 0 {
			t.Errorf("%s: %+v", name, z)
		}
	}
}

func TestATransmissionVanishesWhereEpsilonDoes(t *testing.T) {
	const metal = "thickness = 0.2, epsilon = 1, oscillators = [{ plasma = 2, damping = 0.2 }]"
	z := findZeros(t, stackOf(t, "window = [1, 3]\nangle = 30\npolarization = 'TM'\nelement = 'S21'", metal))
	sameList(t, "zero", z.Omegas, []complex128{complex(math.Sqrt(4-0.01), -0.1)}, 1e-12)
}

// Far from the axis the plain films hide the crossed reflection to e^−200, but they have no part in its zeros.
func TestPlainFilmsInFrontDoNotMoveACrossedReflectionsZeros(t *testing.T) {
	const head, garnet = "window = [0.1, 20]\nelement = 'S13'", "thickness = 0.5, index = 2, gyration = 0.01"
	bare := findZeros(t, stackOf(t, head, garnet))
	covered := findZeros(t, stackOf(t, head, "thickness = 4, index = 1.5", garnet))
	if !covered.Verified || len(bare.Omegas) == 0 {
		t.Errorf("bare: %+v; covered: %+v", bare, covered)
	}
	sameList(t, "zero", covered.Omegas, bare.Omegas, 1e-9)
}

func TestFindZerosRefusesBadInput(t *testing.T) {
	body := scatterer(t, open(t, "sphere"))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, badElement := physics.FindZeros(t.Context(), body, physics.Element{Out: 1}, 0, 1)
	_, badWindow := physics.FindZeros(t.Context(), body, physics.Element{}, 1, 1)
	_, cancelled := physics.FindZeros(ended, body, physics.Element{}, 0, 1)
	if badElement == nil || badWindow == nil || !errors.Is(cancelled, context.Canceled) {
		t.Errorf("the errors are %v; %v; %v", badElement, badWindow, cancelled)
	}
}

func TestAZeroIsFollowedAcrossTheAxis(t *testing.T) {
	for _, sets := range [][]string{{"absorber", "k=0.25"}, {"sphere", "index=4.3"}, {"coating", "substrate=2"}} {
		before, after := open(t, sets[0]), open(t, sets[0], sets[1])
		path, smooth := before.Path(after)
		want := findZeros(t, after).Omegas
		got, ok := physics.FollowZero(t.Context(), path, before.Element, findZeros(t, before).Omegas[0])
		if !smooth || !ok {
			t.Fatalf("%v: smooth %v, followed %v", sets, smooth, ok)
		}
		near(t, fmt.Sprint(sets), got, want[0], 1e-10)
		if sets[0] == "absorber" && imag(got)*imag(findZeros(t, before).Omegas[0]) >= 0 {
			t.Errorf("the zero has not crossed the axis: %v", got)
		}
	}
}

// With all its poles and zeros, a rational function is known up to a factor.
func TestCMTIsTheProductOfItsPolesAndZeros(t *testing.T) {
	for _, scene := range [][]string{
		{"sphere", "k=0.1"}, {"slab"}, {"slab", "element=S21"}, {"slab", "window=0.05,50"}, {"coating"},
		{"faraday", "element=S14"}, {"faraday", "element=S13"}, {"faraday", "element=S21"},
	} {
		s := solve(t, open(t, scene[0], scene[1:]...))
		cmt, el := physics.NewCMT(s.Traits, s.Window()), s.Element
		var poles []complex128
		for _, m := range s.Window() {
			poles = append(poles, m.Omega)
		}
		check := func(name string, f func(physics.Element, complex128) complex128, zeros, poles []complex128) {
			factor := func(omega complex128) complex128 {
				log := cmplx.Log(f(el, omega)) - complex(0, s.Delay[el.Out]+s.Delay[el.In])*omega
				for _, z := range zeros {
					log -= cmplx.Log(omega - z)
				}
				for _, p := range poles {
					log += cmplx.Log(omega - p)
				}
				return log
			}
			for _, x := range s.frequencies(5) {
				near(t, fmt.Sprint(scene, name), cmplx.Exp(factor(complex(x, 0.01))-factor(1+1i)), 1, 1e-9)
			}
		}
		check(" CMT₁", cmt.First, cmt.FirstZeros(el), poles)
		check(" CMT₂", cmt.Second, cmt.SecondZeros(el), cmt.SecondPoles())
	}
}

func TestCMT2IsTheSumOfItsPolesTerms(t *testing.T) {
	s := solve(t, open(t, "sphere", "k=0.05"))
	cmt := physics.NewCMT(s.Traits, s.Window())
	poles, sum := cmt.SecondPoles(), complex(1, 0)
	for i, residue := range cmt.SecondResidues(s.Element, poles) {
		sum += residue / (2 - poles[i])
	}
	near(t, "CMT₂(2)", sum, cmt.Second(s.Element, 2), 1e-10)
}

func TestQCMTsZerosAreThoseOfItsSum(t *testing.T) {
	for _, modes := range []string{"modes=20", "modes=200"} {
		s := solve(t, open(t, "sphere", modes))
		exact := findZeros(t, s.Scene).Omegas
		zeros := s.ZerosNear(t.Context(), s.Element, exact)
		sameList(t, modes+": zero", zeros, exact, 10*s.qcmtError(100))
		for _, z := range zeros {
			below(t, modes+": |S|", cmplx.Abs(s.Element.Of(s.Scatter(z))), 1e-10)
		}
	}
}

func BenchmarkZeros(b *testing.B) {
	for _, name := range []string{"sphere", "slab", "bragg-cavity", "gold-sphere", "faraday"} {
		s := open(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				findZeros(b, s)
			}
		})
	}
}
