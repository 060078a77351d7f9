package physics

import (
	"math"

	"qcmt/internal/cx"
)

// Validity measures how well conventional CMT describes one mode.
type Validity struct {
	// Born is the largest Born term within five half-widths of the resonance.
	Born float64
	// Drift is γ|D′/D|: the change in the coupling across the resonance.
	Drift float64
	// Overlap is the largest (γ_m + γ_n)/|ω_m − ω_n| among the other modes.
	Overlap float64
	// Reciprocity, Energy and Reversal are the relative defects of CMT's laws
	// K = D, K†K = 2γ and S_bg D* = −D, for the true couplings.
	Reciprocity, Energy, Reversal float64
}

// A mode's neighbourhood reaches halfWidths to each side, in stepsPerHalfWidth.
const halfWidths, stepsPerHalfWidth = 5, 10

// Beyond highestSampledQ, double precision cannot tell those steps apart.
const highestSampledQ = 1e11

// neighbourhood returns the positive frequencies among those steps.
func (m *Mode) neighbourhood() []float64 {
	var omegas []float64
	for i := -halfWidths * stepsPerHalfWidth; i <= halfWidths*stepsPerHalfWidth; i++ {
		if omega := real(m.Omega) + math.Abs(imag(m.Omega))*float64(i)/stepsPerHalfWidth; m.holdsAt(omega) {
			omegas = append(omegas, omega)
		}
	}
	return omegas
}

func (m *Mode) holdsAt(omega float64) bool {
	return omega > 0 && (m.confined == nil || omega >= m.confined.Low && omega <= m.confined.High)
}

// Validity applies the paper's conditions for CMT to one of the expansion's modes. A bound state breaks none.
func (e *Expansion) Validity(m *Mode, el Element) Validity {
	if m.Bound() {
		return Validity{}
	}
	// D = 4K in a reciprocal body: sharing that factor gives CMT's convention.
	k, d := m.K.scaled(2), m.D.scaled(0.5)
	background := e.drive(complex(real(m.Omega), 0)).Background()
	if e.OneWay { // Only the laws for the waves that can come in are tested. The others' parts follow from reciprocity.
		for behind := 1; behind < e.Channels; behind += 2 {
			d[behind] = k[behind]
			for front := 0; front < e.Channels; front += 2 {
				background[front][behind] = background[behind][front]
			}
		}
	}
	return Validity{
		Born: e.largestBorn(m, el), Drift: e.drift(m), Overlap: e.overlap(m),
		Reciprocity: reciprocityDefect(k, d),
		Energy:      energyDefect(k, m.Omega),
		Reversal:    e.reversalDefect(background, d),
	}
}

// reciprocityDefect is how far the couplings miss Eq. 3 and Eq. 35, K = D.
func reciprocityDefect(k, d Vector) float64 { return relative(k.plus(d.scaled(-1)), k) }

// energyDefect is how far they miss Eq. 4, K†K = −2 Im Ω.
func energyDefect(k Vector, pole complex128) float64 {
	return math.Abs(k.Norm()*k.Norm()/(2*math.Abs(imag(pole))) - 1)
}

// reversalDefect is how far they miss Eq. 5, S_bg D* = −D.
func (e *Expansion) reversalDefect(background Matrix, d Vector) float64 {
	defect := background.times(d.conj()).plus(d)
	for channel := range defect {
		if !e.enters(channel) {
			defect[channel], d[channel] = 0, 0
		}
	}
	return relative(defect, d)
}

func (e *Expansion) largestBorn(m *Mode, el Element) (largest float64) {
	const stride = stepsPerHalfWidth / 2 // The Born term is smooth.
	omegas := m.neighbourhood()
	for i := 0; i < len(omegas); i += stride {
		largest = max(largest, cx.Abs(el.Of(e.drive(complex(omegas[i], 0)).Born())))
	}
	return largest
}

// drift takes D′ from a central difference, whose best step is about the cube root of the rounding.
func (e *Expansion) drift(m *Mode) float64 {
	step := 1e-5 * cx.Abs(m.Omega)
	_, above := e.Couplings(m, m.Omega+complex(step, 0))
	_, below := e.Couplings(m, m.Omega-complex(step, 0))
	return math.Abs(imag(m.Omega)) / step * relative(above.plus(below.scaled(-1)), above.plus(below))
}

// overlap counts weak neighbours, such as the crowd at a material's pole, by their residues.
func (e *Expansion) overlap(m *Mode) (largest float64) {
	const negligible = 1e-3
	rate := math.Abs(imag(m.Omega))
	for n := range e.All {
		width := min(math.Abs(imag(n.Omega)), n.K.Norm()*n.D.Norm())
		if n != m && n.Family == m.Family && width > negligible*rate {
			largest = max(largest, (rate+width)/cx.Abs(m.Omega-n.Omega))
		}
	}
	return largest
}

func relative(difference, whole Vector) float64 {
	if whole.Norm() == 0 {
		return 0
	}
	return difference.Norm() / whole.Norm()
}

// CMTError returns the largest error of single-mode CMT in a mode's
// neighbourhood. There is none if the mode does not decay, or is too narrow
// for double precision to sample.
func (e *Expansion) CMTError(m *Mode, el Element, exact Yardstick) (worst float64, ok bool) {
	model := e.CMT([]*Mode{m})
	if len(model.modes) == 0 || m.Q() > highestSampledQ {
		return 0, false
	}
	for _, x := range m.neighbourhood() {
		omega := complex(x, 0)
		worst = max(worst, cx.Abs(model.First(el, omega)-el.Of(exact.Exact(omega))))
	}
	return worst, true
}
