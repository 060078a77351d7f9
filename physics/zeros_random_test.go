package physics_test

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/scenetest"
	"qcmt/model"
	"qcmt/physics"
	"qcmt/physics/material"
	"qcmt/physics/stack"
)

// isZero reports whether f is tiny at a point, or, where it is steep, far larger a part in 10⁹ away.
func isZero(f func(complex128) complex128, z complex128) bool {
	const tiny, beside, drop = 1e-6, 1e-9, 1e-2
	size := cmplx.Abs(f(z))
	if math.IsNaN(size) { // The formula divides by 0 at the point itself.
		size = cmplx.Abs(f(z * (1 + 1e-14)))
	}
	return size < tiny || size < drop*cmplx.Abs(f(z*(1+beside)))
}

// anyElement makes a scene show each of its body's elements in turn, as the seed rises.
func anyElement(tb testing.TB, s model.Scene, seed int) model.Scene {
	n := scatterer(tb, s).Traits().Channels
	turn := seed / 7
	s.Element = physics.Element{Out: turn % n, In: turn / n % n}
	return s
}

func TestZerosOfRandomScenesAreVerified(t *testing.T) {
	for name, generate := range map[string]func(int) (model.Scene, string){
		"random": scenetest.Random, "everyday": scenetest.Everyday,
	} {
		unverified, count := 0, 0
		for seed := range *randomScenes {
			s, kind := generate(seed)
			s = anyElement(t, s, seed)
			body, zeros := scatterer(t, s), findZeros(t, s)
			count += len(zeros.Omegas)
			if !zeros.Verified {
				unverified++
				t.Logf("%s seed %d, %v: not verified\n%s", name, seed, s.Element, kind)
			}
			exact := func(omega complex128) complex128 { return s.Element.Of(body.Exact(omega)) }
			for _, z := range zeros.Omegas {
				const resolved = 1e-12 // A narrower mode's pole and zero cannot be told apart in S.
				if math.Abs(imag(z)) > resolved*real(z) && !isZero(exact, z) {
					t.Errorf("%s seed %d, %v: |S| = %.2g at %v", name, seed, s.Element, cmplx.Abs(exact(z)), z)
				}
			}
		}
		t.Logf("%s: %d zeros; %d of %d scenes are not verified", name, count, unverified, *randomScenes)
		below(t, name+": share of scenes not verified", float64(unverified)/float64(*randomScenes), 0.005)
	}
}

// foreign is a body that gives only what a Scatterer must.
type foreign struct{ physics.Scatterer }

func TestANumeratorHasEveryZeroOfS(t *testing.T) {
	compared := 0
	for seed := range 100 {
		s, _ := scenetest.Random(seed)
		s = anyElement(t, s, seed)
		low, high := s.Range()
		low = 0.6*high + 0.4*low
		body := scatterer(t, s)
		got, err1 := physics.FindZeros(t.Context(), body, s.Element, low, high)
		want, err2 := physics.FindZeros(t.Context(), foreign{body}, s.Element, low, high)
		if err1 != nil || err2 != nil {
			t.Fatal(err1, err2)
		}
		if want.Verified {
			compared++
			sameList(t, fmt.Sprint("seed ", seed, ": zero"), got.Omegas, want.Omegas, 1e-7*high)
		}
	}
	below(t, "scenes left out", float64(100-compared), 10)
}

func TestCMTsPolesAndZerosAreThoseOfItsCurves(t *testing.T) {
	scenes := []model.Scene{open(t, "slab", "window=0.05,70"), open(t, "slab", "window=0.05,30", "element=S21"),
		open(t, "faraday", "element=S14"), open(t, "faraday", "element=S13"), open(t, "faraday", "element=S11"),
		open(t, "polariton"), open(t, "gold-sphere")}
	for seed := range *randomScenes / 3 {
		s, _ := scenetest.Random(seed)
		scenes = append(scenes, anyElement(t, s, seed))
	}
	for i, scene := range scenes {
		s := solve(t, scene)
		cmt, el := physics.NewCMT(s.Traits, s.Window()), s.Element
		check := func(what string, points []complex128, f func(complex128) complex128) {
			for _, z := range points {
				if math.Abs(imag(z)) > 1e-12*cmplx.Abs(z) && !isZero(f, z) {
					t.Errorf("scene %d, %v: %s is %.2g at %v", i, el, what, cmplx.Abs(f(z)), z)
				}
			}
		}
		// The ports' phase, which has no zeros, would overflow far from the axis.
		traits := s.Traits
		bare := func(f func(physics.Element, complex128) complex128) func(complex128) complex128 {
			return func(z complex128) complex128 {
				if delay := traits.Delay[el.Out] + traits.Delay[el.In]; math.Abs(imag(z))*delay < 600 {
					return f(el, z) * cmplx.Exp(complex(0, -delay)*z)
				}
				return 0
			}
		}
		check("CMT₁", cmt.FirstZeros(el), bare(cmt.First))
		check("CMT₂", cmt.SecondZeros(el), bare(cmt.Second))
		poles, trace := cmt.SecondPoles(), 0i
		for _, m := range s.Window() {
			if radiated, _ := m.Rates(); imag(m.Omega) < 0 && radiated > 0 {
				trace += m.Omega
			}
		}
		near(t, fmt.Sprint("scene ", i, ": sum of CMT₂'s poles"), cmplxs.Sum(poles), trace, 1e-12*cmplx.Abs(trace))
		// A mode that hardly radiates keeps its pole, with a residue that rounding hides.
		poles = slices.DeleteFunc(poles, func(pole complex128) bool {
			return slices.ContainsFunc(s.Window(), func(m *physics.Mode) bool {
				return cmplx.Abs(m.Omega-pole) < 1e-9*cmplx.Abs(pole)
			})
		})
		check("1/CMT₂", poles, func(z complex128) complex128 {
			largest := 0.0
			for channel := range traits.Channels * traits.Channels {
				each := physics.Element{Out: channel % traits.Channels, In: channel / traits.Channels}
				largest = max(largest, cmplx.Abs(cmt.Second(each, z)))
			}
			return complex(1/largest, 0)
		})
	}
}

// scanForZeros starts Newton's method on the exact element from a grid, and returns the zeros that it reaches.
func scanForZeros(f func(complex128) complex128, low, high float64) (zeros []complex128) {
	const across, steps, nudge = 6, 30, 1e-7
	for i := range across * across {
		z := complex(low, low-high) + complex(high-low, 0)*complex((float64(i%across)+0.5)/across,
			2*(float64(i/across)+0.5)/across)
		for range steps {
			step := nudge * z * f(z) / (f(z*(1+nudge)) - f(z))
			z -= step
			if cmplx.Abs(step) < 1e-12*high && physics.InZeroRegion(z, low, high) && cmplx.Abs(f(z)) < 1e-9 {
				zeros = append(zeros, z)
				break
			}
		}
	}
	return zeros
}

func TestZerosOnRealSubstrates(t *testing.T) {
	unverified, count, scanned := 0, 0, 0
	for seed := range 2 * *matterBodies {
		s := drawSpecimen(t, seed)
		switch names := slices.Sorted(maps.Keys(matter)); seed % 10 {
		case 1:
			s = coated(t, stack.Config{Angle: 50, Polarization: physics.TM}, names[seed/10%len(names)])
		case 2:
			s = coated(t, stack.Config{Layers: []stack.Layer{{Thickness: 0.1, Material: material.Index(1.5)},
				{Thickness: 0.3, Material: material.Index(2), Gyration: 0.4}}}, names[seed/10%len(names)])
		}
		el := physics.Element{Out: seed / 10 % s.body.Traits().Channels}
		zeros, err := physics.FindZeros(t.Context(), s.body, el, visibleLow, visibleHigh)
		if err != nil {
			t.Fatal(err)
		}
		if count += len(zeros.Omegas); !zeros.Verified {
			unverified++
			t.Logf("seed %d, %s, %v: not verified", seed, s.name, el)
			continue
		}
		exact := func(omega complex128) complex128 { return el.Of(s.body.Exact(omega)) }
		for _, z := range zeros.Omegas {
			if !isZero(exact, z) {
				t.Errorf("seed %d, %s, %v: |S| = %.2g at %v", seed, s.name, el, cmplx.Abs(exact(z)), z)
			}
		}
		for _, z := range scanForZeros(exact, visibleLow, visibleHigh) {
			scanned++
			listed := func(other complex128) bool { return cmplx.Abs(other-z) < 1e-8 }
			if !zeros.Crowded && !slices.ContainsFunc(zeros.Omegas, listed) {
				t.Errorf("seed %d, %s, %v: the zero at %v is missing", seed, s.name, el, z)
			}
		}
	}
	t.Logf("%d zeros; %d of %d bodies are not verified; the scans reached a zero %d times", count, unverified,
		2**matterBodies, scanned)
	below(t, "share not verified", float64(unverified)/float64(2**matterBodies), 0.005)
}
