// Package material describes a permittivity by Drude and Lorentz terms:
//
//	ε(ω) = Epsilon + Σ Plasma² / (Resonance² − ω² − i·Damping·ω)
//
// The time factor is e^(−iωt), so Im ε > 0 absorbs.
package material

import (
	"errors"
	"math"
	"slices"

	"qcmt/internal/cx"
)

// Oscillator is a Lorentz term, or a Drude term if Resonance is zero.
type Oscillator struct{ Plasma, Resonance, Damping float64 }

// Material is a permittivity. Epsilon is its value at infinite frequency.
type Material struct {
	Epsilon     complex128
	Oscillators []Oscillator
}

// Index returns the material of constant refractive index n.
func Index(n complex128) Material { return Material{Epsilon: n * n} }

// Check returns an error if the material's modes cannot be computed.
func (m Material) Check() error {
	if m.Epsilon == 0 || !cx.Finite(m.Epsilon) {
		return errors.New("epsilon must be finite and not zero")
	}
	for _, o := range m.Oscillators {
		if sum := o.Plasma + o.Resonance + o.Damping; !cx.Finite(complex(sum, 0)) || o.Plasma < 0 || o.Resonance < 0 ||
			o.Damping <= 0 {
			return errors.New("an oscillator needs finite plasma ≥ 0, resonance ≥ 0 and damping > 0")
		}
	}
	return nil
}

// Reduced returns the same ε(ω) with empty terms dropped and like terms joined.
func (m Material) Reduced() Material {
	var terms []Oscillator
	for _, o := range m.Oscillators {
		like := slices.IndexFunc(terms, func(t Oscillator) bool {
			return t.Resonance == o.Resonance && t.Damping == o.Damping
		})
		if like >= 0 {
			terms[like].Plasma = math.Hypot(terms[like].Plasma, o.Plasma)
		} else if o.Plasma > 0 {
			terms = append(terms, o)
		}
	}
	return Material{m.Epsilon, terms}
}

// Dispersive reports whether ε depends on frequency.
func (m Material) Dispersive() bool { return len(m.Oscillators) > 0 }

const faintest = 1e-7

// Matches reports whether two materials agree to a part in 10⁷. An interface
// fainter than that has poles too deep to locate in double precision.
func (m Material) Matches(other Material) bool {
	return cx.Abs(m.Epsilon-other.Epsilon) <= faintest*cx.Abs(m.Epsilon) &&
		slices.Equal(m.Oscillators, other.Oscillators)
}

func (o Oscillator) denominator(omega complex128) complex128 {
	return complex(o.Resonance*o.Resonance, 0) - omega*(omega+complex(0, o.Damping))
}

// At returns ε(ω), which is Eq. 38 with its poles in pairs.
func (m Material) At(omega complex128) complex128 {
	eps := m.Epsilon
	for _, o := range m.Oscillators {
		eps += cx.Scale(o.Plasma*o.Plasma, cx.Inv(o.denominator(omega)))
	}
	return eps
}

// Slope returns dε/dω.
func (m Material) Slope(omega complex128) (slope complex128) {
	for _, o := range m.Oscillators {
		root := cx.Scale(o.Plasma, cx.Inv(o.denominator(omega)))
		slope += root * root * (omega + omega + complex(0, o.Damping))
	}
	return slope
}

// Static returns the low-frequency form ε → eps + i·conductivity/ω. Only Drude
// terms conduct, and eps leaves them out.
func (m Material) Static() (eps complex128, conductivity float64) {
	eps = m.Epsilon
	for _, o := range m.Oscillators {
		if o.Resonance == 0 {
			conductivity += o.Plasma * o.Plasma / o.Damping
		} else {
			eps += complex(o.Plasma*o.Plasma/(o.Resonance*o.Resonance), 0)
		}
	}
	return eps, conductivity
}

// Dissipation returns the power lost per |E|² by a field that rings at a
// complex frequency. On the real axis it is ω Im ε.
func (m Material) Dissipation(omega complex128) float64 {
	loss := real(omega) * imag(m.Epsilon)
	for _, o := range m.Oscillators {
		loss += o.Damping * o.Plasma * o.Plasma * cx.Abs2(omega) / cx.Abs2(o.denominator(omega))
	}
	return loss
}
