package physics

import (
	"qcmt/physics/internal/cx"
)

// response is 1/i(ω_m − ω), which turns the coupling D into the amplitude a.
func (m *Mode) response(omega complex128) complex128 { return cx.I(cx.Inv(omega - m.Omega)) }

// prompt returns Born + static: what scatters without any ringing mode.
func (e *Expansion) prompt(drive Drive, at Contrast) Matrix {
	return e.sum(drive.Born(), drive.Static(at))
}

// direct returns S_bg + Born + static.
func (e *Expansion) direct(drive Drive, at Contrast) Matrix {
	return e.sum(drive.Background(), e.prompt(drive, at))
}

func (e *Expansion) sum(a, b Matrix) Matrix {
	for out := range e.Channels {
		a[out] = a[out].plus(b[out])
	}
	return a
}

// Scatter returns QCMT's scattering matrix at ω ≠ 0:
//
//	S = S_bg + Born(ω) + static(ω) − i K(ω) (Ω − ω)⁻¹ Dᵀ(ω).
func (e *Expansion) Scatter(omega complex128) Matrix {
	drive := e.body.Drive(omega)
	return e.sum(drive.Background(), e.scattered(drive, omega))
}

// scattered returns S − S_bg, which keeps its digits however small it is.
func (e *Expansion) scattered(drive Drive, omega complex128) Matrix {
	s := e.prompt(drive, AtPole)
	for i := range e.Modes {
		m := &e.Modes[i]
		k, d := drive.Couplings(m.wave, AtPole)
		s.addOuter(e.Channels, cx.Scale(m.weight, m.response(omega)), &k, &d)
	}
	return s
}

// Drive returns the incident waves at ω ≠ 0, with the static term that goes with this expansion's modes.
func (e *Expansion) Drive(omega complex128) Drive { return e.body.Drive(omega) }

// Couplings returns K(ω) and D(ω) of one of the expansion's modes.
func (e *Expansion) Couplings(m *Mode, omega complex128) (k, d Vector) {
	return e.body.Drive(omega).Couplings(m.wave, AtPole)
}

// Amplitudes returns each mode's a = D(ω)/i(ω_m − ω), for unit input in a channel.
func (e *Expansion) Amplitudes(omega complex128, channel int) []complex128 {
	drive := e.body.Drive(omega)
	amplitudes := make([]complex128, len(e.Modes))
	for i := range e.Modes {
		_, d := drive.Couplings(e.Modes[i].wave, AtPole)
		amplitudes[i] = e.Modes[i].response(omega) * d[channel]
	}
	return amplitudes
}

// atZero returns S(0), where every K and D vanishes but for a conductor's static term.
func (e *Expansion) atZero(el Element) complex128 {
	return el.Of(e.Scatter(complex(nearZero*e.options.High, 0)))
}

// nearZero, times the top of the window, stands in for ω = 0.
const nearZero = 1e-8
