package physics

import "qcmt/internal/cx"

// response is 1/i(ω_m − ω).
func (m *Mode) response(omega complex128) complex128 { return cx.I(cx.Inv(omega - m.Omega + m.polish)) }

// amplitude is Eq. 32, i N (Ω − ω) a = Dᵀ c_in, for unit input. With the D of Eq. 41, N is the identity.
func (m *Mode) amplitude(omega, d complex128) complex128 { return m.response(omega) * d }

// radiate adds a mode's part of Eq. 33, K a, to every element of s, with a weight.
func (m *Mode) radiate(s *Matrix, weight float64, drive Drive, at Contrast, omega complex128, channels int) {
	a := m.amplitude(omega, complex(weight, 0))
	if single, ok := drive.(ScalarDrive); ok {
		k, d := single.Coupling(m.wave, at)
		s[0][0] += a * k * d
		return
	}
	k, d := drive.Couplings(m.wave, at)
	s.addOuter(channels, a, &k, &d)
}

// prompt returns Born + static: what scatters without any ringing mode.
func (e *Expansion) prompt(drive Drive, at Contrast) Matrix {
	return e.sum(drive.Born(), drive.Static(at))
}

// direct is the braces of Eq. 33, S_bg + Born, with the static term.
func (e *Expansion) direct(drive Drive, at Contrast) Matrix {
	return e.sum(drive.Background(), e.prompt(drive, at))
}

func (e *Expansion) sum(a, b Matrix) Matrix {
	for out := range e.Channels {
		a[out] = a[out].plus(b[out])
	}
	return a
}

// Scatter is Eq. 34, QCMT's scattering matrix at ω ≠ 0:
//
//	S = S_bg + Born(ω) + static(ω) − i K(ω) (Ω − ω)⁻¹ Dᵀ(ω).
func (e *Expansion) Scatter(omega complex128) Matrix {
	drive := e.drive(omega)
	s := e.prompt(drive, AtPole)
	e.radiateAll(&s, e.Modes, drive, omega)
	return e.sum(drive.Background(), s)
}

// radiateAll adds some modes' terms to s.
func (e *Expansion) radiateAll(s *Matrix, modes []Mode, drive Drive, omega complex128) {
	for i := range modes {
		modes[i].radiate(s, modes[i].weight, drive, AtPole, omega, e.Channels)
	}
}

// Drive returns the incident waves at ω ≠ 0, with the static term that goes with this expansion's modes.
func (e *Expansion) Drive(omega complex128) Drive { return e.drive(omega) }

// Couplings is Eq. 31 and Eq. 30: K(ω) and D(ω) of one of the expansion's modes.
func (e *Expansion) Couplings(m *Mode, omega complex128) (k, d Vector) {
	return e.drive(omega).Couplings(m.wave, AtPole)
}

// Amplitude is Eq. 41, a = D(ω)/i(ω_m − ω), for unit input in a channel. Its D takes ΔB at the mode's own frequency.
func (e *Expansion) Amplitude(m *Mode, omega complex128, channel int) complex128 {
	return m.excited(e.drive(omega), omega, channel)
}

func (m *Mode) excited(drive Drive, omega complex128, channel int) complex128 {
	_, d := drive.Couplings(m.wave, AtPole)
	return m.amplitude(omega, d[channel])
}

// Amplitudes returns each kept mode's Amplitude.
func (e *Expansion) Amplitudes(omega complex128, channel int) []complex128 {
	drive := e.drive(omega)
	amplitudes := make([]complex128, len(e.Modes))
	for i := range e.Modes {
		amplitudes[i] = e.Modes[i].excited(drive, omega, channel)
	}
	return amplitudes
}

// atZero returns S(0), where every K and D vanishes but for a conductor's static term.
func (e *Expansion) atZero(el Element) complex128 {
	return el.Of(e.Scatter(complex(nearZero*e.options.High, 0)))
}

// nearZero, times the top of the window, stands in for ω = 0.
const nearZero = 1e-8
