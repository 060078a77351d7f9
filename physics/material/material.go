// Package material describes a permittivity by Drude and Lorentz terms:
//
//	ε(ω) = Epsilon + Σ (Plasma² + Strength − iω·Skew) / (Resonance² − ω² − i·Damping·ω)
//
// The time factor is e^(−iωt), so Im ε > 0 absorbs.
package material

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"qcmt/internal/cx"
)

// Oscillator is a Lorentz term, or a Drude term if Resonance is zero.
type Oscillator struct {
	Plasma, Resonance, Damping float64
	// Strength and Skew take either sign. A term that has them need not be passive by itself.
	Strength, Skew float64
}

// weight is Plasma² + Strength.
func (o *Oscillator) weight() float64 { return o.Plasma*o.Plasma + o.Strength }

func (o *Oscillator) numerator(omega complex128) complex128 {
	return complex(o.weight()+o.Skew*imag(omega), -o.Skew*real(omega))
}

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
		sum := o.weight() + o.Skew + o.Resonance + o.Damping
		if !cx.Finite(complex(sum, 0)) || min(o.Plasma, o.Resonance, o.Damping) < 0 {
			return errors.New("an oscillator needs finite numbers, with plasma ≥ 0, resonance ≥ 0 and damping ≥ 0")
		}
	}
	return nil
}

// CheckWindow returns an error if an undamped term makes ε infinite at a frequency from low to high.
func (m Material) CheckWindow(low, high float64) error {
	for _, o := range m.Reduced().Oscillators {
		if o.Damping > 0 || o.Resonance < low || o.Resonance > high {
			continue
		}
		if o.Resonance == 0 {
			return errors.New("an undamped Drude term makes ε infinite at ω = 0; " +
				"give it some damping, or start the window above 0")
		}
		return fmt.Errorf("an undamped resonance at ω = %.6g lies in the window, where ε is then infinite; "+
			"give it some damping, or move the window off it", o.Resonance)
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
			terms[like].Strength += o.Strength
			terms[like].Skew += o.Skew
		} else {
			terms = append(terms, o)
		}
	}
	terms = slices.DeleteFunc(terms, func(o Oscillator) bool { return o.weight() == 0 && o.Skew == 0 })
	if len(terms) == 0 {
		terms = nil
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

// denominator is not zero at an undamped resonance, but as small as rounding can make it beside one.
func (o *Oscillator) denominator(omega complex128) complex128 {
	const rounding = 1e-16
	d := complex(o.Resonance*o.Resonance, 0) - omega*(omega+complex(0, o.Damping))
	if d == 0 {
		return complex(rounding*o.Resonance*o.Resonance, 0)
	}
	return d
}

// At returns ε(ω), which is Eq. 38 with its poles in pairs.
func (m Material) At(omega complex128) complex128 {
	eps := m.Epsilon
	for i := range m.Oscillators {
		o := &m.Oscillators[i]
		eps += o.numerator(omega) * cx.Inv(o.denominator(omega))
	}
	return eps
}

// Slope returns dε/dω.
func (m Material) Slope(omega complex128) (slope complex128) {
	for i := range m.Oscillators {
		o := &m.Oscillators[i]
		over := cx.Inv(o.denominator(omega))
		slope += over * (o.numerator(omega)*over*(omega+omega+complex(0, o.Damping)) - complex(0, o.Skew))
	}
	return slope
}

// Static returns the low-frequency form ε → eps + i·conductivity/ω. Only Drude terms conduct,
// and eps leaves out their Plasma and Strength. The conductivity of an undamped one is infinite.
func (m Material) Static() (eps complex128, conductivity float64) {
	eps = m.Epsilon
	for _, o := range m.Oscillators {
		switch {
		case o.Resonance > 0:
			eps += complex(o.weight()/(o.Resonance*o.Resonance), 0)
		case o.Damping > 0:
			eps += complex(o.Skew/o.Damping, 0)
			conductivity += o.weight() / o.Damping
		case o.weight() != 0:
			conductivity = math.Inf(1)
		default:
			conductivity += o.Skew
		}
	}
	return eps, conductivity
}

// Dissipation returns the power lost per |E|² by a field that rings at a
// complex frequency. On the real axis it is ω Im ε.
func (m Material) Dissipation(omega complex128) float64 {
	loss := m.termsLoss(omega)
	if loss < 0 && imag(omega) != 0 {
		// Skewed terms balance only on the real axis, so only there can they show gain.
		loss = min(0, m.termsLoss(complex(cx.Abs(omega), 0)))
	}
	return real(omega)*imag(m.Epsilon) + loss
}

// termsLoss is |ω|² Σ (Pγ + s(|ω|² − r²))/|r² − ω² − iγω|².
func (m Material) termsLoss(omega complex128) (loss float64) {
	size2 := cx.Abs2(omega)
	for _, o := range m.Oscillators {
		rate := o.weight()*o.Damping + o.Skew*(size2-o.Resonance*o.Resonance)
		loss += rate * size2 / cx.Abs2(o.denominator(omega))
	}
	return loss
}
