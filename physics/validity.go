package physics

import (
	"math"

	"qcmt/physics/internal/cx"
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

// neighbourhood returns the positive frequencies, among 101 even steps, within five half-widths of a mode.
func (m *Mode) neighbourhood() []float64 {
	var omegas []float64
	for i := -50; i <= 50; i++ {
		if omega := real(m.Omega) + math.Abs(imag(m.Omega))*float64(i)/10; omega > 0 {
			omegas = append(omegas, omega)
		}
	}
	return omegas
}

// Validity applies the paper's conditions for CMT to one of the expansion's modes.
func (e *Expansion) Validity(m *Mode, el Element) Validity {
	var v Validity
	for i, omega := range m.neighbourhood() {
		if i%5 == 0 {
			v.Born = max(v.Born, cx.Abs(el.Of(e.body.Drive(complex(omega, 0)).Born())))
		}
	}
	rate, step := math.Abs(imag(m.Omega)), 1e-5*cx.Abs(m.Omega)
	_, above := e.Couplings(m, m.Omega+complex(step, 0))
	_, below := e.Couplings(m, m.Omega-complex(step, 0))
	v.Drift = rate / step * relative(above.plus(below.scaled(-1)), above.plus(below))
	for n := range e.All {
		// Weak neighbours, such as the crowd at a material's pole, count for less.
		if n != m && n.Family == m.Family {
			width := min(math.Abs(imag(n.Omega)), n.K.Norm()*n.D.Norm())
			if width > 1e-3*rate {
				v.Overlap = max(v.Overlap, (rate+width)/cx.Abs(m.Omega-n.Omega))
			}
		}
	}
	// D = 4K in a reciprocal body: sharing that factor gives CMT's convention.
	k, d := m.K.scaled(2), m.D.scaled(0.5)
	background := e.body.Drive(complex(real(m.Omega), 0)).Background()
	v.Reciprocity = relative(k.plus(d.scaled(-1)), k)
	v.Energy = math.Abs(k.Norm()*k.Norm()/(2*rate) - 1)
	v.Reversal = relative(background.times(d.conj()).plus(d), d)
	return v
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
	model := NewCMT(e.Traits, []*Mode{m})
	if len(model.modes) == 0 || m.Q() > 1e11 {
		return 0, false
	}
	for _, x := range m.neighbourhood() {
		omega := complex(x, 0)
		worst = max(worst, cx.Abs(model.First(el, omega)-el.Of(exact.Exact(omega))))
	}
	return worst, true
}
