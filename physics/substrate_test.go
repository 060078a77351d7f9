package physics_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"qcmt/physics"
	"qcmt/physics/material"
	"qcmt/physics/sphere"
	"qcmt/physics/stack"
)

func coat(name string, nanometres float64) stack.Layer {
	return stack.Layer{Thickness: nanometres / 1000, Material: matter[name]}
}

func coats(layers ...stack.Layer) stack.Config { return stack.Config{Layers: layers} }

func lit(c stack.Config, ambient, angle float64, polarization physics.Polarization) stack.Config {
	c.Ambient, c.Angle, c.Polarization = ambient, angle, polarization
	return c
}

func squared(z complex128) float64 { return real(z * cmplx.Conj(z)) }

// The figures come from transfer matrices in high precision.
func TestCoatingsOnSiliconAndGoldAndASellmeierPlate(t *testing.T) {
	oxide := stack.Layer{Thickness: 0.1, Material: material.Index(1.45)}
	for _, job := range []struct {
		specimen
		reflected float64
	}{
		{coated(t, coats(coat("nitride", 75)), "silicon"), 0.0035096127647},
		{coated(t, coats(oxide), "gold"), 0.82001538463},
		{coated(t, coats(coat("Sellmeier", 1000)), "air"), 0.11764312439},
	} {
		e := job.expand(t, 1e-7)
		if !e.Converged || !e.Lossless() || e.Channels != 2 {
			t.Errorf("on %s: converged %v, lossless %v, %d channels", job.name, e.Converged, e.Lossless(), e.Channels)
		}
		for limit, s := range map[float64]physics.Matrix{1e-9: job.body.Exact(red), 2e-7: e.Scatter(red)} {
			below(t, "error of R on "+job.name, math.Abs(squared(s[0][0])-job.reflected), limit)
			below(t, "error of T on "+job.name, math.Abs(squared(s[1][0])+job.reflected-1), limit)
		}
	}
}

// substrateCases are the kinds of stack whose substrate needs care.
func substrateCases(t *testing.T) map[string]specimen {
	const te, tm = physics.TE, physics.TM
	two, nitride := coats(coat("TiO2-Sarkar", 60), coat("gold", 20)), coats(coat("nitride", 200))
	return map[string]specimen{
		"no layers":             coated(t, lit(coats(), 1, 60, tm), "glass"),
		"bare gold":             coated(t, lit(coats(), 1, 45, tm), "gold"),
		"bare silicon":          coated(t, lit(coats(), 1, 70, te), "silicon"),
		"oblique TE":            coated(t, lit(nitride, 1, 50, te), "Si-Green"),
		"oblique TM":            coated(t, lit(nitride, 1, 50, tm), "Si-Green"),
		"a conductor above, TE": coated(t, lit(two, 1, 30, te), "Si-Green"),
		"a conductor above, TM": coated(t, lit(two, 1, 30, tm), "Si-Green"),
		"a conductor on metal":  coated(t, lit(two, 1, 30, tm), "Al-McPeak"),
		"Otto's plasmon":        coated(t, lit(coats(coat("air", 400)), 1.5, 44, tm), "Ag-McPeak"),
		"its own material":      coated(t, lit(coats(coat("glass", 90), coat("Si-Green", 50)), 1, 30, tm), "Si-Green"),
		"its own constant":      coated(t, coats(coat("glass", 90), coat("metal", 30)), "metal"),
		"only its own material": coated(t, coats(coat("gold", 30)), "gold"),
		"beyond critical":       coated(t, lit(nitride, 1.8, 60, te), "Sellmeier"),
		"across critical, TE":   coated(t, lit(nitride, 1.8, 54.2, te), "Sellmeier"),
		"across critical, TM":   coated(t, lit(nitride, 1.8, 54.2, tm), "Sellmeier"),
		"an undamped cavity":    coated(t, coats(coat("plasma", 50), coat("glass", 150)), "plasma"),
	}
}

func TestSubstratesMeetAiry(t *testing.T) {
	for name, s := range substrateCases(t) {
		below(t, name+": the exact solution's error", s.miss(s.body.Exact), 1e-12)
		for _, tolerance := range []float64{1e-4, 1e-6} {
			e := s.expand(t, tolerance)
			measured, err := e.Check(t.Context(), s.body)
			if err != nil {
				t.Fatal(name, err)
			}
			t.Logf("%s: %d modes, %d in the window, error %.2g, estimate %.2g", name, len(e.Modes), len(e.Window()),
				measured.Error, e.Estimate)
			if !e.Verified || !e.Converged && !(strings.HasPrefix(name, "across") && tolerance < 1e-4) {
				t.Errorf("%s: verified %v, with an estimate of %.2g", name, e.Verified, e.Estimate)
			}
			below(t, name+": error", max(s.miss(e.Scatter), measured.Error), 2*max(tolerance, e.Estimate))
		}
	}
}

// At the critical frequency the admittance has a branch point, which no rational function follows to the end.
func TestTheEstimateCoversTheCriticalFrequency(t *testing.T) {
	sine := real(cmplx.Sqrt(permittivity(matter["Sellmeier"], red))) / 1.8
	for _, polarization := range []physics.Polarization{physics.TE, physics.TM} {
		s := coated(t, lit(coats(coat("nitride", 200)), 1.8, math.Asin(sine)*180/math.Pi, polarization), "Sellmeier")
		e := s.expand(t, 1e-8)
		worst := 0.0
		for offset := 1e-11; offset < 1; offset *= 3 {
			for _, omega := range []float64{red - offset, red + offset} {
				r, _ := s.reference(omega)
				worst = max(worst, cmplx.Abs(e.Scatter(complex(omega, 0))[0][0]-r))
			}
		}
		t.Logf("error %.2g, estimate %.2g, %d modes, verified %v", worst, e.Estimate, len(e.Modes), e.Verified)
		below(t, "error over the estimate", worst/e.Estimate, 3)
		below(t, "error", worst, 1e-4)
	}
}

func TestTheWindowHoldsOnlyTrueResonances(t *testing.T) {
	c := lit(coats(coat("nitride", 600)), 1, 30, physics.TM)
	for _, substrate := range []string{"Si-Green", "Au-Johnson", "GaAs-Papatryfonos", "gold", "silicon"} {
		behind := matter[substrate]
		c.Behind = &behind
		e, standIns := coated(t, c, substrate).expand(t, 1e-4), 0
		for _, m := range e.Window() {
			root := m.Omega
			for range 20 {
				const step = 1e-6
				here, _ := airy(c, root+step, 0)
				there, _ := airy(c, root+2*step, 0)
				root += step - step*there/(here-there) // the secant method on 1/r
			}
			near(t, "on "+substrate+", the nearest pole of Airy's r", root, m.Omega, -0.1*imag(m.Omega))
		}
		for m := range e.All {
			if m.Continuum() && real(m.Omega) > visibleLow && real(m.Omega) < visibleHigh {
				standIns++
			}
		}
		// The layer's round trip 2qdω grows by 2.9 times 2π across the window.
		if n := len(e.Window()); n < 2 || n > 4 || (standIns > 0) != matter[substrate].Dispersive() {
			t.Errorf("on %s: %d window modes, and %d poles of the continuum", substrate, n, standIns)
		}
	}
}

func TestAllPartsAreSensibleOnASubstrate(t *testing.T) {
	omegas := floats.Span(make([]float64, 120), visibleLow, visibleHigh)
	for name, s := range substrateCases(t) {
		e := s.expand(t, 1e-4)
		cmt := physics.NewCMT(e.Traits, e.Window())
		for out := range e.Channels {
			el := physics.Element{Out: out}
			parts, err := e.Spectrum(t.Context(), el, omegas)
			if err != nil {
				t.Fatal(err)
			}
			for i, x := range omegas {
				omega := complex(x, 0)
				near(t, name+": the split's sum", parts.Resonant[i]+parts.Background[i],
					el.Of(s.body.Exact(omega)), 3e-4)
				near(t, name+": local + rest", parts.Local[i]+parts.Rest[i], parts.Total[i], 1e-6)
				below(t, name+": |CMT₁|", cmplx.Abs(cmt.First(el, omega)), 10)
				below(t, name+": |CMT₂|", cmplx.Abs(cmt.Second(el, omega)), 1+1e-9)
				below(t, name+": |pole expansion|", cmplx.Abs(parts.PoleExpansion[i]), math.MaxFloat64)
			}
			if back := (physics.Element{Out: out, In: 1}); e.OneWay {
				for _, value := range []complex128{back.Of(e.Scatter(red)), back.Of(s.body.Exact(red)),
					cmt.Second(back, red)} {
					near(t, name+": a wave from behind", value, 0, 0)
				}
			}
		}
	}
}

func TestCMTOnASubstrateConservesPowerAboutFresnelsBackground(t *testing.T) {
	const middle = (visibleLow + visibleHigh) / 2
	for _, substrate := range []string{"metal", "Si-Green"} {
		e := coated(t, coats(coat("nitride", 300)), substrate).expand(t, 1e-4)
		r, _ := coated(t, coats(coat("air", 300)), substrate).reference(middle)
		near(t, substrate+": CMT without modes",
			physics.NewCMT(e.Traits, nil).First(physics.Element{}, middle), r, 1e-12)
		cmt := physics.NewCMT(e.Traits, e.Window())
		for _, m := range e.Window() {
			omega := complex(real(m.Omega), 0)
			about(t, substrate+": CMT₂'s R + T",
				squared(cmt.Second(physics.Element{}, omega))+squared(cmt.Second(physics.Element{Out: 1}, omega)),
				1, 1e-6)
		}
	}
}

func TestFieldsAndPulsesOnASubstrate(t *testing.T) {
	pulse := physics.Pulse{Center: (visibleLow + visibleHigh) / 2, Width: 8 / (visibleHigh - visibleLow),
		From: -6, Until: 20}
	for name, s := range substrateCases(t) {
		e := s.expand(t, 1e-5)
		positions := []float64{e.From + 0.3*(e.To-e.From), e.From + 0.6*(e.To-e.From)}
		field, err := e.Field(t.Context(), red, 0, positions)
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range s.body.ExactField(red, 0, positions) {
			near(t, name+": the field", field[i], want.Along, 0.01)
		}
		transform, err := physics.NewTransform(e, pulse)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := e.Outgoing(t.Context(), transform, physics.Element{})
		worst := 0.0
		for i, want := range transform.Of(func(omega complex128) complex128 { return s.body.Exact(omega)[0][0] }) {
			worst = max(worst, cmplx.Abs(got[i]-want))
		}
		below(t, name+": the pulse's error", worst, 1e-4)
	}
}

func TestTheFieldAtABareInterfaceIsFresnels(t *testing.T) {
	const depth = 0.02
	n := cmplx.Sqrt(permittivity(matter["gold"], red))
	r, turn := (1-n)/(1+n), cmplx.Exp(1i*red*depth)
	fields := coated(t, coats(), "gold").body.ExactField(red, 0, []float64{-depth, 0, depth})
	for i, want := range []complex128{1/turn + r*turn, 1 + r, (1 + r) * cmplx.Exp(1i*red*depth*n)} {
		near(t, "the field", fields[i].Along, math.Sqrt2*want, 1e-13)
	}
}

func TestAGyrotropicFilmOnASubstrate(t *testing.T) {
	for _, substrate := range []string{"silicon", "Au-McPeak"} {
		behind := matter[substrate]
		c := stack.Config{Layers: []stack.Layer{{Thickness: 0.15, Material: material.Index(2.2), Gyration: 0.2}},
			Ambient: 1, Behind: &behind}
		e := coated(t, c, substrate).expand(t, 1e-6)
		rPlus, tPlus := airy(c, red, 1)
		rMinus, tMinus := airy(c, red, -1)
		for out, want := range []complex128{rPlus + rMinus, tPlus + tMinus,
			1i * (rMinus - rPlus), 1i * (tMinus - tPlus)} {
			near(t, fmt.Sprintf("on %s, S%d1", substrate, out+1), e.Scatter(red)[out][0], want/2, 1e-6)
		}
		if !e.Converged {
			t.Errorf("on %s it has not converged", substrate)
		}
	}
}

func TestAnExpansionBeyondTheSubstratesWindowFitsAgain(t *testing.T) {
	s := coated(t, coats(coat("nitride", 100)), "gold")
	e, err := physics.Expand(t.Context(), s.body, physics.Options{High: 2 * visibleHigh})
	if err != nil || !e.Converged {
		t.Fatal("it has not converged:", err)
	}
	for _, omega := range []float64{0.01, 1, 4, 25, 31} {
		r, _ := s.reference(omega)
		near(t, "S₁₁", e.Scatter(complex(omega, 0))[0][0], r, 2e-4)
	}
}

func TestWhatCannotBeExpandedIsRefused(t *testing.T) {
	expand := func(body physics.Scatterer, err error) func(low, high float64) error {
		return func(low, high float64) error {
			if err == nil {
				_, err = physics.Expand(t.Context(), body, physics.Options{Low: low, High: high})
			}
			return err
		}
	}
	film := func(name string) func(low, high float64) error {
		return expand(stack.New(stack.Config{Layers: []stack.Layer{coat(name, 50)}, Ambient: 1, Substrate: 1}))
	}
	on := func(m material.Material, low, high float64) error {
		return expand(stack.New(stack.Config{Ambient: 1, Behind: &m, Low: low, High: high}))(low, high)
	}
	ball := expand(sphere.New(sphere.Config{Layers: []sphere.Layer{{Radius: 1, Material: matter["Sellmeier"]}},
		Ambient: 1, Order: 1}))
	for want, err := range map[string]error{
		"undamped resonance at ω = 54.05":  film("Sellmeier")(40, 60),
		"undamped resonance at ω = 0.6349": ball(0, 5),
		"undamped Drude term":              film("plasma")(0, 5),
		"substrate: an undamped resonance": on(matter["Sellmeier"], 0, 5),
		"needs a window":                   on(matter["gold"], 0, 0),
		"amplifies":                        on(material.Index(2-0.1i), 1, 2),
		"damping ≥ 0":                      on(fitted(2, [][4]float64{{1, 0, 1, -1}}), 1, 2),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// mirror is ten quarter-wave pairs for 600 nm.
func mirror(tb testing.TB, substrate string) specimen {
	pairs := slices.Repeat([]stack.Layer{coat("TiO2-Sarkar", 70), coat("Sellmeier", 103)}, 10)
	return coated(tb, coats(pairs...), substrate)
}

// Where two materials' ε are equal, the mirror's inner faces vanish and its poles form tight clusters.
func TestAMirrorsClustersAreCountedTruly(t *testing.T) {
	if testing.Short() {
		t.Skip("it keeps 5000 modes")
	}
	pairs := slices.Repeat([]stack.Layer{coat("ITO-Minenkov", 80), coat("Sellmeier", 120)}, 10)
	s := coated(t, coats(pairs...), "glass")
	below(t, "error", s.miss(s.expand(t, 1e-4).Scatter), 1e-4)
}

func TestAMirrorOfRealMaterialsGivesItsWindowFirst(t *testing.T) {
	s := mirror(t, "glass")
	first, err := physics.Expand(t.Context(), s.body,
		physics.Options{Low: visibleLow, High: visibleHigh, WindowFirst: true})
	whole := s.expand(t, 1e-4)
	if err != nil || !first.Deferred || len(first.Window()) != len(whole.Window()) || !whole.Converged {
		t.Fatalf("deferred %v, with %d of %d window modes; converged %v; %v", first.Deferred, len(first.Window()),
			len(whole.Window()), whole.Converged, err)
	}
	below(t, "error", s.miss(whole.Scatter), 1e-4)
	below(t, "modes", float64(len(whole.Modes)), 4000)
}
