package physics_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"qcmt/internal/sample"
	"qcmt/internal/scenetest"
	"qcmt/model"
	"qcmt/physics"
)

// coatedWire has a core that absorbs, in a shell with two terms, one of which conducts.
const coatedWire = `geometry = "cylinder"
window = [0.2, 2.5]
ambient = 1.2
[[layer]]
radius = 0.5
epsilon = 6
oscillators = [{plasma = 1, resonance = 1.5, damping = 0.2}]
[[layer]]
radius = 0.8
epsilon = 3
oscillators = [{plasma = 2, resonance = 0, damping = 0.1}, {plasma = 1, resonance = 2, damping = 0.3}]`

// wires returns that wire and the rod in each kind of wave.
func wires(t *testing.T, sets ...string) (scenes []model.Scene) {
	for _, wave := range [][]string{
		{"polarization=along", "order=0"}, {"polarization=along", "order=2"}, {"polarization=across", "order=0"},
		{"polarization=across", "order=1"},
	} {
		wave = append(wave, sets...)
		scenes = append(scenes, open(t, "rod", wave...), parse(t, coatedWire, wave...))
	}
	return scenes
}

func nameOf(s model.Scene) string { return fmt.Sprint(len(s.Layers), " layers, ", s.Wave()) }

// The ring is that of Meep's tutorial. The values are from Bessel series.
func TestTheRingsPoles(t *testing.T) {
	for order, want := range map[int]complex128{
		3: 0.1181916937 - 7.649413e-4i, 4: 0.1474310329 - 2.143413e-4i, 5: 0.1757793737 - 5.378129e-5i,
	} {
		got := solve(t, open(t, "ring", fmt.Sprint("order=", order))).sharpest().Omega / (2 * math.Pi)
		near(t, fmt.Sprint("ω/2π at order ", order), got, want, 1e-10)
	}
}

func TestAWhisperingGalleryOfOrder1000KeepsItsWidth(t *testing.T) {
	body := scatterer(t, open(t, "rod", "index=1.45", "order=1000"))
	e := expand(t, body, physics.Options{Low: 701, High: 702, WindowFirst: true})
	if len(e.Window()) != 1 || !e.WindowVerified {
		t.Fatalf("%d modes, verified %v", len(e.Window()), e.WindowVerified)
	}
	about(t, "Re ω", real(e.Window()[0].Omega), 701.561007954678, 1e-14)
	about(t, "Im ω", imag(e.Window()[0].Omega), -5.53296547549e-157, 1e-9)
}

// At order 0, H lies along the axis: a₀ = (n J₀(nx) J₁(x) − J₁(nx) J₀(x))/(n J₀(nx) H₁(x) − J₁(nx) H₀(x)).
func TestTMAtOrderZeroIsTEAtOrderOne(t *testing.T) {
	const n = 4.5
	tm := solve(t, open(t, "rod", "polarization=TM"))
	for _, x := range tm.frequencies(9) {
		j := n*math.J0(n*x)*math.J1(x) - math.J1(n*x)*math.J0(x)
		y := n*math.J0(n*x)*math.Y1(x) - math.J1(n*x)*math.Y0(x)
		want := 1 - 2*complex(j, 0)/complex(j, y)
		near(t, "exact S", tm.body.Exact(complex(x, 0))[0][0], want, 1e-13)
		near(t, "QCMT", tm.Scatter(complex(x, 0))[0][0], want, tm.Tolerance)
	}
	tm = solve(t, parse(t, coatedWire, "polarization=TM", "order=0"))
	te := solve(t, parse(t, coatedWire, "polarization=TE", "order=1"))
	samePoles(t, "coated", tm, te)
	near(t, "coated S", tm.body.Exact(1)[0][0], te.body.Exact(1)[0][0], 1e-14)
}

func TestThePolesAloneMissACylindersS(t *testing.T) {
	for _, scene := range wires(t) {
		s := solve(t, scene)
		below(t, nameOf(scene)+": error", s.qcmtError(30), s.Tolerance)
		s.Expansion = s.WithoutContinuum()
		if miss := s.qcmtError(30); !(miss > 100*s.Tolerance) {
			t.Errorf("%s: the poles alone miss only %.2g", nameOf(scene), miss)
		}
		spectrum, _ := s.Spectrum(t.Context(), s.Element, []float64{1})
		if spectrum.PoleExpansion != nil || s.PartialSums(physics.PoleSum, s.Element, 1, s.Counts()) != nil {
			t.Errorf("%s has a pole expansion", nameOf(scene))
		}
	}
}

// Even a broad pole beside the cut, which the stand-in moves, is listed where S has it.
func TestACylindersListedPolesAreThoseOfS(t *testing.T) {
	for _, scene := range append(wires(t), open(t, "rod", "order=7", "window=0.1,9")) {
		s := solve(t, scene)
		for _, m := range s.Window() {
			step := complex(1e-3*min(-imag(m.Omega), real(m.Omega), s.clearance(m)), 0)
			residue := step * (s.body.Exact(m.Omega + step)[0][0] - s.body.Exact(m.Omega - step)[0][0]) / 2
			near(t, fmt.Sprint(nameOf(scene), ": residue at ", m.Omega), m.Residue(s.Element), residue,
				1e-5*cmplx.Abs(residue))
		}
	}
}

// clearance is the distance to the nearest other pole.
func (s solved) clearance(m *physics.Mode) float64 {
	least := math.Inf(1)
	for other := range s.All {
		if other != m {
			least = min(least, cmplx.Abs(other.Omega-m.Omega))
		}
	}
	return least
}

func TestACylindersAmplitudeFormulasAgree(t *testing.T) {
	for _, order := range []string{"order=0", "order=1"} {
		for _, polarization := range []string{"polarization=along", "polarization=across"} {
			s := solve(t, parse(t, coatedWire, order, polarization, "modes=1000"))
			for _, f := range []physics.Formula{physics.Simplified, physics.Green, physics.Yan} {
				near(t, fmt.Sprint(s.Wave(), ": formula ", f), s.PartialSums(f, s.Element, 1.1, []int{1000})[0],
					s.body.Exact(1.1)[0][0], 1e-4)
			}
			near(t, s.Wave()+": the overlap formula", s.PartialSums(physics.Overlap, s.Element, 1.1, []int{130})[0],
				s.body.Exact(1.1)[0][0], 0.02)
		}
	}
}

func TestHardCylindersConverge(t *testing.T) {
	const drude = "geometry = 'cylinder'\nwindow = [0.1, 3]\n" +
		"layer = [{radius = 1, epsilon = 1, oscillators = [{plasma = 3, resonance = 0, damping = %g}]}]"
	for name, scene := range map[string]model.Scene{
		"undamped, along":    parse(t, fmt.Sprintf(drude, 0.0), "polarization=along", "order=0"),
		"undamped, across":   parse(t, fmt.Sprintf(drude, 0.0), "polarization=across", "order=1"),
		"a metal from ω = 0": parse(t, fmt.Sprintf(drude, 0.1), "polarization=along", "order=0", "window=0,3"),
		"a rod from ω = 0":   open(t, "rod", "window=0,3"),
		"gain":               open(t, "rod", "index=3-0.1i", "order=1"),
		"a hole":             open(t, "rod", "index=1", "ambient=1.5", "polarization=across", "order=2"),
		"a fine tolerance":   open(t, "rod", "tolerance=1e-8"),
		"a thin wire":        open(t, "rod", "radius=1e-4", "tolerance=1e-11"),
		"order 200":          open(t, "rod", "index=1.5", "order=200", "window=180,200"),
	} {
		s := solve(t, scene)
		deviation, err := s.Check(t.Context(), s.body)
		if err != nil || !s.Converged {
			t.Errorf("%s: converged %v, with the estimate %.2g: %v", name, s.Converged, s.Estimate, err)
		}
		below(t, name+": error", deviation.Error, s.Tolerance)
	}
}

// The background is the mean of the limits of S at ±i∞, and one is the inverse of the other's conjugate.
func TestACylindersSplits(t *testing.T) {
	for _, scene := range wires(t, "phase=surface") {
		s := solve(t, scene)
		spectrum, _ := s.Spectrum(t.Context(), s.Element, []float64{1})
		above := 2*s.body.Exact(300i)[0][0] - s.body.Exact(150i)[0][0] // It nears its limit as 1/ω.
		near(t, nameOf(scene)+": background", spectrum.Background[0], (above+1/cmplx.Conj(above))/2, 5e-3)
	}
	for _, scene := range wires(t)[4:] {
		spectra := atTwoTolerances(t, scene, 0)
		if spectra[0].Windowed {
			t.Errorf("%s has no split at the centre", nameOf(scene))
		}
		near(t, nameOf(scene)+": background at the centre", spectra[0].Background[0], spectra[1].Background[0], 5e-3)
	}
}

func TestACylindersFieldComesFromItsModes(t *testing.T) {
	for _, scene := range wires(t, "modes=500") {
		below(t, nameOf(scene)+": the field's error", solve(t, scene).fieldError(t, 0.1, 0.9), 2e-3)
	}
}

// The power that the field loses inside is that which S lacks, and a narrow mode's width splits likewise.
func TestACylinderAbsorbsWhatItsFieldLoses(t *testing.T) {
	const omega = 1.3
	for _, scene := range wires(t, "layer.1.epsilon_im=0.5") {
		s := solve(t, scene)
		field := func(xs []float64) []physics.Field { return s.body.ExactField(omega, 0, xs) }
		conjugate := func(xs []float64) (fields []physics.Field) {
			for i, f := range field(xs) { // The measure is r dr, where the helper's is a sphere's.
				r := complex(xs[i], 0)
				fields = append(fields, physics.Field{Along: cmplx.Conj(f.Along) / r, Across: cmplx.Conj(f.Across) / r})
			}
			return fields
		}
		loss := func(l model.Layer) complex128 { return complex(imag(l.Material().At(omega)), 0) }
		out := cmplx.Abs(s.body.Exact(omega)[0][0])
		about(t, nameOf(scene)+": absorbed", omega/2*real(s.integral(loss, field, conjugate)), 1-out*out, 1e-9)
	}
	lossless := solve(t, open(t, "rod", "order=6", "window=1.5,2.5")).sharpest()
	radiated, absorbed := solve(t, open(t, "rod", "order=6", "window=1.5,2.5", "index=4.5+1e-5i")).sharpest().Rates()
	about(t, "γ_rad with a little loss", radiated, -imag(lossless.Omega), 1e-3)
	about(t, "γ_abs", absorbed, real(lossless.Omega)*1e-5/4.5, 0.03)
}

func TestCMTOnARodImprovesAsQRises(t *testing.T) {
	for order, want := range map[int][2]float64{1: {8.6, 0.49}, 2: {51, 0.10}, 4: {2.6e3, 3.2e-3}, 6: {1.8e5, 6.5e-5}} {
		s := solve(t, open(t, "rod", fmt.Sprint("order=", order)))
		first := s.Window()[slices.IndexFunc(s.Window(), func(m *physics.Mode) bool { return m.Q() > 2 })]
		miss, _ := s.CMTError(first, s.Element, s.body)
		about(t, fmt.Sprint("Q at order ", order), first.Q(), want[0], 0.03)
		about(t, fmt.Sprint("CMT's error at order ", order), miss, want[1], 0.05)
	}
}

// The pulse is compared with a plain sum along the real axis, which passes the branch point at ω = 0 far off.
func TestACylindersPulse(t *testing.T) {
	p := physics.Pulse{Center: 1.5, Width: 4, From: -25, Until: 40}
	for _, scene := range wires(t, "window=0,3")[:4] {
		s := solve(t, scene)
		tr, out := transform(t, s, p)
		const steps = 6000
		omegas, step := sample.Span(steps+1, 1e-3, 3), (3-1e-3)/steps
		exact := sample.Tabulate(t.Context(), omegas, func(x float64) complex128 {
			return s.body.Exact(complex(x, 0))[0][0]
		})
		for i := 0; i < len(out); i += len(out) / 6 {
			var want complex128
			for k, x := range omegas {
				detuning := (x - p.Center) * p.Width
				want += exact[k] * cmplx.Exp(complex(-detuning*detuning/2, -x*tr.Times[i]))
			}
			near(t, nameOf(scene)+": outgoing wave", out[i], want*complex(step*p.Width/math.Sqrt(2*math.Pi), 0), 1e-4)
		}
	}
}

func TestACylindersZeros(t *testing.T) {
	for _, window := range []string{"window=0.1,3", "window=0,3"} {
		rod := solve(t, open(t, "rod", "order=2", window))
		var mirrored []complex128
		for _, m := range rod.Window() {
			mirrored = append(mirrored, cmplx.Conj(m.Omega))
		}
		sameList(t, "a clear rod's zero", findZeros(t, rod.Scene).Omegas, mirrored, 1e-10)
	}
	for seed := range *randomScenes / 3 {
		s, file := scenetest.Cylinder(seed)
		if seed%2 == 0 && !s.HasUnits() {
			s.Window[0].Value = 0
		}
		body, zeros := scatterer(t, s), findZeros(t, s)
		if !zeros.Verified {
			t.Errorf("seed %d is not verified\n%s", seed, file)
		}
		for _, z := range zeros.Omegas {
			exact := func(omega complex128) complex128 { return body.Exact(omega)[0][0] }
			if math.Abs(imag(z)) > 1e-12*real(z) && !isZero(exact, z) {
				t.Errorf("seed %d: |S| = %.2g at %v", seed, cmplx.Abs(exact(z)), z)
			}
		}
	}
}
