package physics_test

import (
	"flag"
	"fmt"
	"maps"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"qcmt/physics"
	"qcmt/physics/sphere"
	"qcmt/physics/stack"
)

var matterBodies = flag.Int("bodies", 40, "how many random bodies of real materials to solve")

// specimen is a body with an independent first column of S.
type specimen struct {
	name      string
	body      physics.Scatterer
	reference func(omega float64) (r, t complex128)
}

func oneOf[T int | float64 | string](random *rand.Rand, choices ...T) T {
	return choices[random.IntN(len(choices))]
}

func coated(tb testing.TB, c stack.Config, substrate string) specimen {
	tb.Helper()
	behind := matter[substrate]
	c.Behind, c.Low, c.High, c.Ambient = &behind, visibleLow, visibleHigh, max(c.Ambient, 1)
	body, err := stack.New(c)
	if err != nil {
		tb.Fatal(err)
	}
	return specimen{substrate, body, func(omega float64) (r, t complex128) { return airy(c, complex(omega, 0), 0) }}
}

// drawSpecimen gives three stacks for each sphere.
func drawSpecimen(tb testing.TB, seed int) specimen {
	random, names := rand.New(rand.NewPCG(uint64(seed), 1)), slices.Sorted(maps.Keys(matter))
	ambient, polarization := oneOf(random, 1, 1, 1, 1.33, 1.5), physics.Polarization(random.IntN(2))
	name := fmt.Sprintf("seed %d: %s in %g:", seed, [...]string{"TE", "TM"}[polarization], ambient)
	var layers []stack.Layer
	for range oneOf(random, 1, 1, 2, 3) {
		made, nanometres := oneOf(random, names...), oneOf(random, 10.0, 20, 30, 50, 75, 100, 200)
		layers = append(layers, stack.Layer{Thickness: nanometres / 1000, Material: matter[made]})
		name += fmt.Sprintf(" %s %g,", made, nanometres)
	}
	if seed%4 != 0 {
		angle := oneOf(random, 0, 0, 30, 45, 60, float64(random.IntN(86)))
		s := coated(tb, stack.Config{Layers: layers, Ambient: ambient, Angle: angle, Polarization: polarization},
			oneOf(random, names...))
		s.name = fmt.Sprintf("%s on %s at %g°", name, s.name, angle)
		return s
	}
	c, radius := sphere.Config{Ambient: ambient, Order: oneOf(random, 1, 1, 2, 3), Polarization: polarization}, 0.0
	for _, layer := range layers {
		radius += layer.Thickness
		c.Layers = append(c.Layers, sphere.Layer{Radius: radius, Material: layer.Material})
	}
	body, err := sphere.New(c)
	if err != nil {
		tb.Fatal(err)
	}
	return specimen{fmt.Sprintf("%s order %d", name, c.Order), body,
		func(omega float64) (r, t complex128) { return marchedS(c, omega), 0 }}
}

func (s specimen) expand(tb testing.TB, tolerance float64) *physics.Expansion {
	tb.Helper()
	e, err := physics.Expand(tb.Context(), s.body,
		physics.Options{Low: visibleLow, High: visibleHigh, Tolerance: tolerance})
	if err != nil {
		tb.Fatal(err)
	}
	return e
}

// miss returns how far a function is from the reference, in the first column of S.
func (s specimen) miss(scatter func(omega complex128) physics.Matrix) (worst float64) {
	const points = 23
	for _, omega := range floats.Span(make([]float64, points), visibleLow, visibleHigh) {
		r, t := s.reference(omega)
		got := scatter(complex(omega, 0))
		worst = max(worst, cmplx.Abs(got[0][0]-r), cmplx.Abs(got[1][0]-t))
	}
	return worst
}

func TestEverydayBodiesOfRealMaterials(t *testing.T) {
	for _, tolerance := range []float64{1e-4, 1e-6} {
		met, near, warned, none, modes := 0, 0, 0, 0, 0
		for seed := range *matterBodies {
			s := drawSpecimen(t, seed)
			below(t, s.name+": the exact solution's error", s.miss(s.body.Exact), 1e-7)
			e := s.expand(t, tolerance)
			if e.Basis == physics.Brewster || e.Basis == physics.Critical {
				none++
				continue
			}
			miss := s.miss(e.Scatter)
			modes += len(e.Modes)
			switch {
			case !e.Converged:
				warned++
				t.Logf("%s: error %.2g with %d modes; verified %v, estimate %.2g", s.name, miss, len(e.Modes),
					e.Verified, e.Estimate)
			case miss <= tolerance:
				met++
			default:
				near++
				below(t, s.name+": error without a warning", miss, 3*tolerance)
			}
		}
		t.Logf("tolerance %g: %d met it, %d more converged, %d warned, %d have no basis; %d modes on average",
			tolerance, met, near, warned, none, modes / *matterBodies)
		below(t, "share that warned", float64(warned)/float64(*matterBodies), 0.03)
	}
}

// The modes that stand for an undamped metal's static response see |ε| near 10⁹ in it. Their field at its
// faces is then rounding, and an error in them shows where their wavenumber meets the ambient's.
func TestModesKeepTheirDigitsWhereEpsilonIsHuge(t *testing.T) {
	const tolerance = 1e-7
	ball, err := sphere.New(sphere.Config{Ambient: 1.5, Order: 1, Polarization: physics.TM, Layers: []sphere.Layer{
		{Radius: 0.15, Material: matter["silicon"]}, {Radius: 0.35, Material: matter["plasma"]}}})
	if err != nil {
		t.Fatal(err)
	}
	films := lit(coats(coat("nitride", 100), coat("plasma", 200), coat("silicon", 100)), 1.5, 30, physics.TM)
	for _, s := range []specimen{{name: "sphere", body: ball}, coated(t, films, "glass")} {
		deviation, err := s.expand(t, tolerance).Check(t.Context(), s.body)
		if err != nil {
			t.Fatal(err)
		}
		below(t, s.name+": error", deviation.Error, tolerance)
	}
}
