package round

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/meromorphic"
	"qcmt/physics/internal/roots"
	"qcmt/physics/material"
)

// StandIn is a rational function of x = ωR in place of a cylinder's y = xξ′/ξ, which has a branch cut:
//
//	ŷ = ix − ½ + Σ Residue/(x − Pole).
//
// The outside acts on a mode only through v = yu at the surface. With ŷ there is no cut, and the modes are complete.
type StandIn struct {
	Fractions []meromorphic.Fraction
	Misfit    float64 // the largest |ŷ − y| in the window
	// Exposure bounds the square of the scattered wave at the surface, away from resonances, over that of a
	// large body. The misfit acts on that wave alone.
	Exposure float64
}

// wave returns the stand-in for ξ, which is Π = Π(x − Pole) with the slope ŷΠ, and also ŷ′Π², whose exponent is
// twice theirs. All are polynomials, and are built without a division, since a mode may lie on a Pole.
func (f *StandIn) wave(x complex128) (xi bessel.Value, bend complex128) {
	const largest = 1e60
	product, slope, bend := complex(1, 0), cx.I(x)-0.5, complex(0, 1)
	for _, term := range f.Fractions {
		gap, added := x-term.Pole, term.Residue*product
		product, slope, bend = product*gap, slope*gap+added, bend*(gap*gap)-added*product
		if size := cx.Size(slope) + cx.Size(product); size > largest || size < 1/largest {
			product, slope, bend = cx.Scale(1/size, product), cx.Scale(1/size, slope), cx.Scale(1/(size*size), bend)
			xi.Exponent += math.Log(size)
		}
	}
	xi.F, xi.D = product, slope
	return xi, bend
}

// Surface returns the x = ωR of unit frequency at the last true interface, or 0 if there is none.
func (s *Body) Surface() float64 {
	if len(s.shells) == 0 {
		return 0
	}
	return s.radius()
}

// Materials yields the layers' materials, relative to the ambient.
func (s *Body) Materials(yield func(*material.Material) bool) {
	for j := range s.shells {
		if !yield(&s.shells[j].material) {
			return
		}
	}
}

// WithStandIn returns the body whose modes take a stand-in. Its exact solution is unchanged.
func (s *Body) WithStandIn(f *StandIn) *Body {
	changed := *s
	changed.standIn = f
	return &changed
}

// cut returns the stand-in's poles as frequencies.
func (s *Body) cut() []complex128 {
	poles := make([]complex128, len(s.standIn.Fractions))
	for i, f := range s.standIn.Fractions {
		poles[i] = cx.Scale(1/s.radius(), f.Pole)
	}
	return poles
}

// approximate is a mode of the body with a stand-in.
type approximate struct {
	mode
	listed, summed complex128
	// exact is the true body's mode, if that differs enough to be worth making.
	exact     *mode
	continuum bool
}

var (
	_ physics.Approximate = (*approximate)(nil)
	_ physics.Polished    = (*approximate)(nil)
)

func modeOf(w physics.Wavefunction) *mode {
	if m, ok := w.(*mode); ok {
		return m
	}
	return &w.(*approximate).mode
}

// approximateMode has R ŷ′u²/ω in its norm, in place of the integral outside.
func (s *Body) approximateMode(pole complex128) *approximate {
	m := &approximate{mode: mode{Body: s, omega: pole}, listed: pole, summed: pole}
	xi, bend := s.standIn.wave(cx.Scale(s.radius(), pole))
	m.join(xi)
	multiple, inside := m.multipleOf(xi).value, m.inside()
	norm := inside + cx.Scale(s.radius(), bend*multiple*multiple*cx.Inv(pole))
	trueNorm := (inside + m.outside()) * cx.Inv(norm)
	m.normalise(norm)
	if m.continuum = !m.findTruePole(trueNorm); m.continuum {
		// There is no true outgoing wave to match. The overlap with ψ gives the amplitude that the residue has.
		psi := s.kind.At(s.order, cx.Scale(s.radius(), pole)).Psi
		m.outgoing = amplitude{cx.I(psi.D*m.surface().U - psi.F*m.surface().V), psi.Exponent}
	}
	return m
}

// findTruePole takes a Newton step with the true y, δω = (v − yu)u/ωN, and reports whether that leads to a pole
// close by. The scale is the distance to the cut, since the stand-in fails only near that.
func (m *approximate) findTruePole(trueNorm complex128) bool {
	const (
		closeBy   = 0.05 // of that distance
		firstStep = 1e-9 // of |ω|: so short a step needs no other
		narrow    = 1e-4 // the Im ω/Re ω below which the Misfit could spoil the width
	)
	clearance, at := math.Abs(real(m.omega)), m.surface()
	if clearance == 0 {
		return false
	}
	xi := m.leaving(m.omega)
	step := (at.V - at.U*xi.D*cx.Inv(xi.F)) * at.U * cx.Inv(m.omega*trueNorm)
	if xi.F == 0 { // The mode lies on a zero of ξ, which is the same in the stand-in.
		step = 0
	}
	m.outgoing = m.multipleOf(xi)
	length := cx.Abs(step)
	if !(length < closeBy*clearance) {
		return false
	}
	if length < firstStep*cx.Abs(m.omega) {
		m.listed += step
		m.outgoing.value *= cx.Inv(cx.Sqrt(trueNorm))
		if math.Abs(imag(m.omega)) < narrow*clearance {
			m.summed = m.listed
		}
		return true
	}
	const reach, furthest = 1000, 3 // in steps: what the search takes for the poles' spacing, and how far it may go
	search := roots.Function{
		Log:     func(omega complex128) complex128 { return m.logWronskian(omega, m.leaving(omega), omega) },
		Spacing: func(complex128) float64 { return min(reach*length, clearance) },
	}
	pole, found := search.Polish(m.omega + step)
	if !found || cx.Abs(pole-m.omega) > furthest*length {
		return false
	}
	m.listed, m.exact = pole, m.trueMode(pole)
	// A mode's sign is free, and the couplings must have that of the one which is summed.
	if real(cmplx.Conj(m.exact.outgoing.value)*m.outgoing.value) < 0 {
		m.exact.outgoing.value *= -1
	}
	return true
}

// nearest is the mode that is nearest to the true one.
func (m *approximate) nearest() *mode {
	if m.exact != nil {
		return m.exact
	}
	return &m.mode
}

func (m *approximate) Couplings() (k, d physics.Vector)     { return m.nearest().Couplings() }
func (m *approximate) Losses() (radiated, absorbed float64) { return m.nearest().Losses() }
func (m *approximate) Poles() (listed, summed complex128)   { return m.listed, m.summed }
func (m *approximate) Continuum() bool                      { return m.continuum }

// Shift is the same Newton step for the Misfit. A broad pole may lie further off, but S feels only the real axis.
func (m *approximate) Shift() float64 {
	return min(cx.Abs(m.listed-m.summed), m.standIn.Misfit*cx.Abs2(m.surface().U)/cx.Abs(m.omega))
}
