package physics

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
	"qcmt/internal/sample"
)

// CMT is conventional coupled mode theory: constant couplings, fixed by energy
// conservation, between a few modes and a direct path C.
type CMT struct {
	traits Traits
	modes  []cmtMode
	path   DirectPath // nil if C is the bare background
}

type cmtMode struct {
	omega    complex128
	absorbed float64
	radiated float64
	k, kConj Vector
	d        Vector // K†C, the coupling in
}

// NewCMT models the given modes against the bare background. It leaves out any that does not decay.
func NewCMT(traits Traits, modes []*Mode) *CMT {
	c := &CMT{traits: traits}
	for _, m := range modes {
		radiated, absorbed := m.Rates()
		if imag(m.Omega) >= 0 || radiated <= 0 {
			continue
		}
		k := c.coupling(m).scaled(complex(math.Sqrt(2*radiated), 0))
		model := cmtMode{omega: m.Omega, absorbed: absorbed, radiated: radiated, k: k, kConj: k.conj()}
		c.modes = append(c.modes, model)
	}
	return c.through(traits.Direct)
}

// CMT is NewCMT, but takes the body's DirectPath if it has one, and then only the modes which that Guides.
func (e *Expansion) CMT(modes []*Mode) *CMT {
	path, ok := e.given.(DirectPath)
	if !ok {
		return NewCMT(e.Traits, modes)
	}
	c := &CMT{traits: Traits{Channels: e.Channels, OneWay: e.OneWay}, path: path}
	for _, m := range modes {
		if path.Guides(m.wave) {
			c.traits.Direct = path.Direct(complex(real(m.Omega), 0))
			c.modes = append(c.modes, NewCMT(c.traits, []*Mode{m}).modes...)
		}
	}
	return c
}

// InDirectPath reports whether the body's DirectPath already holds a mode's resonance, so that CMT leaves the mode out.
func (e *Expansion) InDirectPath(m *Mode) bool {
	path, ok := e.given.(DirectPath)
	return ok && !path.Guides(m.wave)
}

// through returns the model with a constant direct path.
func (c *CMT) through(direct Matrix) *CMT {
	fixed := &CMT{traits: c.traits, modes: slices.Clone(c.modes)}
	fixed.traits.Direct = direct
	for i := range fixed.modes {
		m := &fixed.modes[i]
		m.d = Vector{}
		for out := range c.traits.Channels {
			m.d = m.d.plus(direct[out].scaled(m.kConj[out]))
		}
	}
	return fixed
}

// at returns the model with its direct path held as it is at one frequency.
func (c *CMT) at(omega complex128) *CMT {
	if c.path == nil {
		return c
	}
	return c.through(c.path.Direct(omega))
}

// coupling returns the unit vector nearest the mode's true couplings v (out)
// and w (in) that obeys time reversal: v + e^(iφ) C w*, with φ making the two add up.
func (c *CMT) coupling(m *Mode) Vector {
	// Only directions matter, so the delays are measured from their mean, which cannot overflow.
	mean := (c.traits.Delay[0] + c.traits.Delay[c.traits.Channels-1]) / 2
	direction := func(v Vector) Vector {
		for i := range c.traits.Channels {
			v[i] *= cmplx.Exp(complex(0, mean-c.traits.Delay[i]) * m.Omega)
		}
		if unit, ok := v.direction(); ok {
			return unit
		}
		return Vector{1}
	}
	v, reversed := direction(m.K), c.traits.Direct.times(direction(m.D).conj())
	k := v.plus(reversed.scaled(cmplx.Rect(1, cmplx.Phase(reversed.conj().dot(v)))))
	return k.scaled(complex(1/k.Norm(), 0))
}

// phase moves an element from the planes where the background is constant back to the ports.
func (c *CMT) phase(e Element, omega complex128) complex128 {
	if delay := c.traits.Delay[e.Out] + c.traits.Delay[e.In]; delay != 0 {
		return cx.Exp(cx.Scale(delay, cx.I(omega)))
	}
	return 1
}

// First is Eq. 6, the solution of Eq. 1 and Eq. 2: CMT₁ = (1 + i K (Ω − ω)⁻¹ K†) C. Its
// poles are the true ones, but where modes overlap it does not conserve energy.
func (c *CMT) First(e Element, omega complex128) complex128 {
	if !c.traits.enters(e.In) {
		return 0
	}
	c = c.at(omega)
	s := c.traits.Direct[e.Out][e.In]
	for i := range c.modes {
		m := &c.modes[i]
		s += cx.I(m.k[e.Out] * m.d[e.In] * cx.Inv(m.omega-omega))
	}
	return s * c.phase(e, omega)
}

// nearCentre is the least detuning in CMT₂, as a share of the radiative half-width.
const nearCentre = 1e-7

// Second returns CMT₂ = (1 + iM/2)(1 − iM/2)⁻¹ C, M = K (Ω′ − iγ_abs − ω)⁻¹ K†.
// It conserves energy, but its poles are not the true ones.
func (c *CMT) Second(e Element, omega complex128) complex128 {
	if !c.traits.enters(e.In) {
		return 0
	}
	c = c.at(omega)
	n := c.traits.Channels
	if n == 1 {
		system := complex(1, 0)
		for i := range c.modes {
			system += cx.Scale(cx.Abs2(c.modes[i].k[0]), c.modes[i].halfResponse(omega))
		}
		return (cx.Scale(2, cx.Inv(system)) - 1) * c.traits.Direct[0][0] * c.phase(e, omega)
	}
	var system Matrix
	var column Vector
	for i := range n {
		system[i][i], column[i] = 1, c.traits.Direct[i][e.In]
	}
	for i := range c.modes {
		m := &c.modes[i]
		system.addOuter(n, m.halfResponse(omega), &m.k, &m.kConj)
	}
	system.solve(n, &column)
	return (2*column[e.Out] - c.traits.Direct[e.Out][e.In]) * c.phase(e, omega)
}

// halfResponse is −i/2(ω′ − iγ_abs − ω), the mode's factor in −iM/2.
func (m *cmtMode) halfResponse(omega complex128) complex128 {
	detuning := m.centre() - omega
	// M has a pole at a lossless mode's centre, though S has none.
	if least := nearCentre * m.radiated; cx.Size(detuning) < least {
		detuning = complex(least, 0)
	}
	return cx.Scale(-0.5, cx.I(cx.Inv(detuning)))
}

// Spectra evaluates First and Second at real frequencies, on all cores. Once ctx ends, the values mean nothing.
func (c *CMT) Spectra(ctx context.Context, el Element, omegas []float64) (first, second []complex128) {
	return sample.Tabulate(ctx, omegas, func(omega float64) complex128 { return c.First(el, complex(omega, 0)) }),
		sample.Tabulate(ctx, omegas, func(omega float64) complex128 { return c.Second(el, complex(omega, 0)) })
}
