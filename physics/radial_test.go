package physics_test

import (
	"cmp"
	"math/cmplx"
	"slices"
	"testing"

	"qcmt/internal/sample"
	"qcmt/physics"
)

// A core has no outer face, so a thin one need not be resolved. The TE dipole has no arc, yet is a sphere.
func TestACoreIsNoFaceInAnyOrder(t *testing.T) {
	const file = `window = [0.1, 3]
layer = [{radius = 0.02, index = 2}, {radius = 1, index = 1.5}]`
	dipole := solve(t, parse(t, file, "polarization=TE", "order=1"))
	quadrupole := solve(t, parse(t, file, "polarization=TE", "order=2"))
	about(t, "the dipole's modes", float64(len(dipole.Modes())), float64(len(quadrupole.Modes())), 0.2)
	below(t, "its error", dipole.qcmtError(50), physics.DefaultTolerance)
}

// withCut gives a sphere the stand-in pole that a cylinder has on its branch cut. It has a residue, but no
// term in QCMT's sum, so S stays as it is.
type withCut struct {
	physics.Body
	physics.Splittable
	physics.Family
}

const cutPole = 0.4 - 0.9i

type cutWave struct{ physics.Wavefunction }

func (cutWave) Couplings() (k, d physics.Vector) { return physics.Vector{1}, physics.Vector{1} }
func (cutWave) Continuum() bool                  { return true }
func (cutWave) Shift() float64                   { return 0 }

type cutDrive struct{ physics.Drive }

func (d cutDrive) Couplings(w physics.Wavefunction, at physics.Contrast) (k, dm physics.Vector) {
	if _, ok := w.(cutWave); ok {
		return k, dm
	}
	return d.Drive.Couplings(w, at)
}

func (b withCut) Drive(omega complex128) physics.Drive { return cutDrive{b.Body.Drive(omega)} }
func (b withCut) Families() []physics.Family           { return []physics.Family{b} }

func (b withCut) Shape() physics.Shape {
	shape := b.Family.Shape()
	shape.Cut, shape.Misfit, shape.Mirror = []complex128{cutPole}, 1e-6, false
	return shape
}

func (b withCut) LogDenominator(omega complex128) complex128 {
	return b.Family.LogDenominator(omega) + cmplx.Log(omega-cutPole)
}

func (b withCut) Wavefunction(pole complex128) physics.Wavefunction {
	if cmplx.Abs(pole-cutPole) < 1e-9 {
		return cutWave{}
	}
	return b.Family.Wavefunction(pole)
}

func TestARadialBodyMayHaveABranchCut(t *testing.T) {
	s := solve(t, open(t, "sphere", "phase=center"))
	e := expand(t, withCut{s.body, s.body.(physics.Splittable), s.body.Families()[0]}, s.Options())
	if !e.Converged || e.Estimate < 4e-6 || len(e.Window()) != len(s.Window()) || !e.HasSplit(physics.Element{}) ||
		!slices.ContainsFunc(e.Modes, func(m physics.Mode) bool { return m.Continuum() }) {
		t.Fatalf("converged %v to %g, with %d window modes", e.Converged, e.Estimate, len(e.Window()))
	}
	omegas := sample.Span(5, 0.5, 2)
	got, _ := e.Spectrum(t.Context(), physics.Element{}, omegas)
	want, _ := s.Spectrum(t.Context(), physics.Element{}, omegas)
	for i := range omegas {
		near(t, "the resonant part, which leaves out the continuum", got.Resonant[i], want.Resonant[i], 1e-6)
	}
}

func (s solved) sharpest() *physics.Mode {
	return slices.MaxFunc(s.Window(), func(a, b *physics.Mode) int { return cmp.Compare(a.Q(), b.Q()) })
}

// A narrow pole lies at −(γ_rad + γ_abs), and its zero at γ_rad − γ_abs. A little loss leaves γ_rad as it is.
func TestANarrowZeroCrossesTheAxisAtCriticalCoupling(t *testing.T) {
	radiated := -imag(solve(t, open(t, "whispering-gallery", "window=22,24")).sharpest().Omega)
	for index, overcoupled := range map[string]bool{"2+1e-14i": true, "2+1e-13i": false} {
		s := solve(t, open(t, "whispering-gallery", "window=22,24", "index="+index))
		z, err := physics.FindZeros(t.Context(), s.body, physics.Element{}, 22, 24)
		if err != nil || len(z.Omegas) != 1 || imag(z.Omegas[0]) > 0 != overcoupled {
			t.Fatalf("index %s has the zeros %v: %v", index, z.Omegas, err)
		}
		absorbed := -imag(s.sharpest().Omega) - radiated
		about(t, "Im ω of the zero", imag(z.Omegas[0]), radiated-absorbed, 1e-6)
	}
}

// On a resonance of Q = 3e13 the exact field itself changes by a hundredth with the last digit of ω.
func TestRoundingBoundsTheFieldOnANarrowPole(t *testing.T) {
	s := solve(t, open(t, "whispering-gallery"))
	omega, positions := real(s.sharpest().Omega), []float64{0.93}
	exact := func(omega float64) complex128 { return s.body.ExactField(complex(omega, 0), 0, positions)[0].Along }
	field, err := s.Field(t.Context(), complex(omega, 0), 0, positions)
	if err != nil {
		t.Fatal(err)
	}
	rounding := s.FieldRounding(omega)
	below(t, "the field's error", cmplx.Abs(field[0]/exact(omega)-1), rounding)
	about(t, "what a part in 10¹⁵ changes", cmplx.Abs(exact(omega*(1+1e-15))/exact(omega)-1), rounding, 0.5)
	below(t, "the rounding off the pole", s.FieldRounding(omega+1e-6), 1e-7)
}

func TestARoundBodyCarriesItsFieldOutside(t *testing.T) {
	scenes := append(wires(t), open(t, "sphere", "phase=surface"), open(t, "core-shell", "polarization=TE", "order=30"),
		open(t, "ring", "layer.1.index=2", "layer.2.index=1"), open(t, "sphere", "index=1"))
	for _, s := range scenes {
		body := scatterer(t, s)
		to := body.Traits().To
		positions := []float64{to / 2, to, to + 0.1, to + 1, to + 7}
		for _, omega := range []complex128{1.3, 0.7 + 0.05i, -0.4 + 0.05i, -1} {
			exact, field := body.ExactField(omega, 0, positions), make([]complex128, len(positions))
			field[0], field[1] = exact[0].Along, exact[1].Along
			body.(physics.Surrounded).Continue(omega, 0, physics.Grid{Positions: positions}, field)
			for i, want := range exact {
				near(t, nameOf(s)+": the field", field[i], want.Along, 1e-11*cmplx.Abs(want.Along))
			}
		}
	}
}
