package stack

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics/internal/shoot"
	"qcmt/physics/material"
)

// behind returns the substrate's material.
func (c *Config) behind() material.Material {
	if c.Behind == nil {
		return material.Index(complex(c.Substrate, 0))
	}
	return c.Behind.Reduced()
}

// checkBehind refuses a substrate in which no wave decays, or whose admittance cannot be fitted.
func (c *Config) checkBehind() error {
	if c.Behind == nil {
		return nil
	}
	if err := c.Behind.Check(); err != nil {
		return err
	}
	m, omegas := c.behind(), []float64{1}
	if m.Dispersive() {
		if !(c.Low >= 0 && c.High > c.Low) || math.IsInf(c.High, 0) {
			return errors.New("a dispersive one needs a window with 0 ≤ Low < High")
		}
		if err := m.CheckWindow(c.Low, c.High); err != nil {
			return err
		}
		omegas = sampled(c.Low, c.High, 1, m)
	}
	// A passive fit whose terms are rounded to six digits may amplify by this share of ε.
	const roundedGain = 1e-5
	for _, omega := range omegas {
		if eps := m.At(complex(omega, 0)); imag(eps) < -roundedGain*cx.Abs(eps) {
			return fmt.Errorf("its ε = %.4g amplifies without end; give it k ≥ 0, or put the gain in a layer", eps)
		}
	}
	return nil
}

// setSubstrate takes a dispersive one at the middle of the window, for CMT's constant background.
func (s *scalar) setSubstrate(m material.Material, low, high float64) {
	s.behind, s.low, s.high = m, low, high
	s.substrate = s.substrateAt(complex((low+high)/2, 0))
	s.exit = s.exitInto(&s.substrate)
	s.oneWay = m.Dispersive() || imag(m.Epsilon) != 0 || real(m.Epsilon) < 0
	takesPower := real(s.substrate.y) > 0
	if m.Dispersive() {
		s.standIn = s.newStandIn()
		for _, omega := range sampled(low, high, 1, s.normal(m)) {
			takesPower = takesPower || real(s.substrateAt(complex(omega, 0)).y) > 0
		}
	}
	s.channels, s.inputs = 1, 1
	if takesPower {
		s.channels = 2
	}
	if !s.oneWay {
		s.inputs = s.channels
	}
}

// normal returns the material whose ε is q² = ε − s².
func (s *scalar) normal(m material.Material) material.Material {
	m.Epsilon -= complex(s.s2, 0)
	return m
}

// substrateAt takes the root q that decays into the substrate at a real ω.
// Elsewhere its cut lies where q² amplifies most, along the imaginary axis.
func (s *scalar) substrateAt(omega complex128) medium {
	m := s.medium(s.behind.At(omega))
	decay := imag(m.q)
	if real(omega) < 0 && s.behind.Dispersive() {
		decay = -decay
	}
	if real(m.q)+decay < 0 {
		return m.reversed()
	}
	return m
}

// exitInto returns (E, H) of the wave that leaves into a substrate.
func (s *scalar) exitInto(substrate *medium) shoot.State {
	if s.obliqueTM && substrate.q == 0 {
		return shoot.State{V: 1}
	}
	return shoot.State{U: 1, V: substrate.y}
}

// outlet is the substrate at one frequency.
type outlet struct {
	exit shoot.State
	// gauge is √Y_s √(Re Y_s/|Y_s|), so that |gauge·E|² is the power that enters.
	gauge complex128
}

// outletAt continues the conjugate of Y_s(ω) off the real axis as Y_s(ω*)*, so that S₂₁ is analytic.
func (s *scalar) outletAt(omega complex128) outlet {
	if !s.behind.Dispersive() {
		return s.outletInto(&s.substrate)
	}
	m := s.substrateAt(omega)
	if imag(omega) == 0 || real(omega) == 0 {
		return s.outletInto(&m)
	}
	o := outlet{exit: s.exitInto(&m)}
	if real(s.substrateAt(complex(real(omega), 0)).y) > 0 {
		conjugate := cmplx.Conj(s.substrateAt(cmplx.Conj(omega)).y)
		o.gauge = cx.Sqrt(m.y) * cx.Sqrt((m.y+conjugate)/(2*cx.Sqrt(m.y*conjugate)))
	}
	return o
}

func (s *scalar) outletInto(substrate *medium) outlet {
	o, y := outlet{exit: s.exitInto(substrate)}, substrate.y
	if real(y) > 0 {
		o.gauge = cx.Scale(math.Sqrt(real(y)/cx.Abs(y)), cx.Sqrt(y))
	}
	return o
}

// fresnel returns the bare substrate's reflection and power-normalised transmission.
func (s *scalar) fresnel(o outlet) (r, t complex128) {
	incoming := s.ambient.y*o.exit.U + o.exit.V
	return (s.ambient.y*o.exit.U - o.exit.V) / incoming, cx.Scale(2*math.Sqrt(real(s.ambient.y)), o.gauge) / incoming
}

// portExponent is the logarithm of what a channel's wave gains across the trimmed films.
func (s *scalar) portExponent(omega complex128, channel int) complex128 {
	exponent := cx.Scale(s.delay[channel], cx.I(omega))
	if channel == 1 && s.buried > 0 {
		exponent += cx.Scale(s.buried, cx.I(omega*s.substrateAt(omega).q))
	}
	return exponent
}
