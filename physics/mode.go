package physics

import (
	"math"

	"qcmt/internal/cx"
	"qcmt/physics/internal/meromorphic"
)

// Pole is a complex frequency at which one of a body's families rings.
type Pole struct {
	Omega  complex128
	Family int
}

// Mode is a normalised quasinormal mode.
type Mode struct {
	Pole
	// K and D are the couplings out and in, at the mode's own frequency. In a reciprocal body D is 4K, so that CMT's
	// couplings, which are equal, are 2K and D/2.
	K, D Vector

	wave         Wavefunction // as the sum takes it
	exact        Wavefunction // the true body's, if that differs
	polish       complex128   // Omega less the pole that the sum takes
	rank, weight float64
	inWindow     bool
	standIn      bool
	confined     *Options // whose window bounds the mode's neighbourhood, if the exact S is slow outside it
	paired       bool     // K and D, and so its Term, belong to the pole that the sum takes
}

// narrow is the Im ω/Re ω below which a root's imaginary part has few digits left.
const narrow = 1e-9

// rateAgreement is how near, over Re ω, the balance must come to the root to be trusted.
const rateAgreement = 1e-12

// normalise makes m the mode at one of a family's poles.
func (m *Mode) normalise(family Family, pole Pole) {
	m.Pole, m.wave = pole, family.Wavefunction(pole.Omega)
	m.K, m.D = m.wave.Couplings()
	if wave, ok := m.wave.(Polished); ok {
		listed, summed := wave.Poles()
		m.Omega, m.polish = listed, listed-summed
	}
	// The mode's energy balance gives the decay rate to full relative accuracy.
	if size := math.Abs(real(m.Omega)); math.Abs(imag(m.Omega)) < narrow*size {
		radiated, absorbed := m.wave.Losses()
		if rate := radiated + absorbed; math.Abs(rate+imag(m.Omega)) < rateAgreement*size {
			m.Omega = complex(real(m.Omega), -math.Copysign(max(math.Abs(rate), 1e-300*size), rate))
		}
	}
}

// own returns the true body's wavefunction, if it is known.
func (m *Mode) own() Wavefunction {
	if m.exact != nil {
		return m.exact
	}
	return m.wave
}

// Q returns the quality factor |Re ω|/2|Im ω|.
func (m *Mode) Q() float64 { return math.Abs(real(m.Omega)) / (2 * math.Abs(imag(m.Omega))) }

// Peak returns the largest size that the mode's Term has on the real axis, over all elements together.
func (m *Mode) Peak() float64 {
	if m.Bound() {
		return 0
	}
	return m.K.Norm() * m.D.Norm() / math.Abs(imag(m.Omega))
}

// Bound reports whether the mode is a bound state: it lies on the real axis, has no Term, and its Q is infinite.
func (m *Mode) Bound() bool { return imag(m.Omega) == 0 }

// Continuum reports whether the pole only stands in for a branch cut, or for poles far from the window,
// so that the true body has none close by. It belongs in the sum, but is no resonance.
func (m *Mode) Continuum() bool {
	wave, ok := m.wave.(Approximate)
	return m.standIn || ok && !m.inWindow && wave.Continuum()
}

// Weight returns the factor of the mode's term in QCMT's sum: 1, but among the last modes of a Tapered
// one, and 0 for a window mode that the sum does not keep.
func (m *Mode) Weight() float64 { return m.weight }

// Residue returns the residue of an element of S: i K Dᵀ.
func (m *Mode) Residue(e Element) complex128 { return 1i * (m.K[e.Out] * m.D[e.In]) }

// Term returns the mode's share of the resonant part: Res/(ω − ω_m).
func (m *Mode) Term(e Element, omega complex128) complex128 {
	if m.Bound() {
		return 0
	}
	f := m.fraction(e)
	return f.Residue * cx.Inv(omega-f.Pole)
}

func (m *Mode) fraction(el Element) meromorphic.Fraction {
	switch {
	case m.paired:
		return meromorphic.Fraction{Pole: m.Omega - m.polish, Residue: m.Residue(el)}
	case m.Bound():
		return meromorphic.Fraction{Pole: m.Omega}
	}
	return meromorphic.Fraction{Pole: m.Omega, Residue: m.Residue(el)}
}

// summed is the mode's term as QCMT's sum has it.
func (m *Mode) summed(el Element) meromorphic.Fraction {
	residue := m.Residue(el)
	if m.exact != nil {
		k, d := m.wave.Couplings()
		residue = 1i * k[el.Out] * d[el.In]
	}
	return meromorphic.Fraction{Pole: m.Omega - m.polish, Residue: complex(m.weight, 0) * residue}
}

// Profile returns the mode's electric field at ascending positions.
func (m *Mode) Profile(positions []float64) []Field { return m.own().Profile(positions) }

// Rates splits the decay rate −Im ω as the outgoing flux is to the absorbed power, which gain makes negative.
func (m *Mode) Rates() (radiated, absorbed float64) {
	rate := -imag(m.Omega)
	radiated, absorbed = m.own().Losses()
	share := radiated / (radiated + absorbed)
	switch {
	case absorbed < 0 && (math.IsInf(share, 0) || rate == 0): // Gain makes up for the radiation exactly.
		return radiated, rate - radiated
	case absorbed == 0 || !(share*rate >= 0) || math.IsInf(share, 0):
		return rate, 0
	}
	return rate * share, rate * (1 - share)
}

// ChannelRates splits the radiated part of the decay rate among the channels.
func (m *Mode) ChannelRates() (rates [MaxChannels]float64) {
	radiated, _ := m.Rates()
	out, _ := m.K.direction()
	for channel, k := range out {
		rates[channel] = radiated * cx.Abs2(k)
	}
	return rates
}
