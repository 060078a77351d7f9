package physics

import (
	"context"
	"math"

	"qcmt/internal/cx"
	"qcmt/internal/sample"
)

// Textbook is CMT₃, coupled mode theory as Haus and Joannopoulos use it: with a direct path that suits the body.
// It is a chain of single resonators after a constant path C,
//
//	S = e^(iτ(ω − ω₀)) B_1 B_2 … B_N C,    B_m = 1 + 2iγ_rad u_m u_m†/(ω_m − ω),
//
// so it has the true poles, and conserves energy as each factor does. In the form of Eq. 6 it is
//
//	S = e^(iτ(ω − ω₀)) [C − iK(Ω − ω)⁻¹Dᵀ].
//
// C and τ are fitted to QCMT: the model describes, where QCMT predicts.
type Textbook struct {
	Center, Delay float64 // ω₀ and τ
	C             Matrix
	Channels      int
	Modes         []Resonator
}

// Resonator is a mode of a [Textbook] model.
type Resonator struct {
	Omega              complex128
	Radiated, Absorbed float64 // γ_rad and γ_abs, which add up to −Im ω
	K, D               Vector  // a column of each

	out Vector // u
}

// through returns B v, for a response of 1/(ω_m − ω).
func (r *Resonator) through(v Vector, response complex128) Vector {
	return v.plus(r.out.scaled(cx.Scale(2*r.Radiated, cx.I(response*r.out.conj().dot(v)))))
}

// response is 1/(ω_m − ω). Two modes on one pole leave by different channels, so neither answers the other.
func (r *Resonator) response(omega complex128) complex128 {
	if omega == r.Omega {
		return 0
	}
	return cx.Inv(r.Omega - omega)
}

// back returns B⁻¹v.
func (r *Resonator) back(v Vector, omega complex128) Vector {
	return r.through(v, -overDetuning(r.Omega+complex(0, 2*r.Radiated), omega))
}

// adjoint returns B†v.
func (r *Resonator) adjoint(v Vector, omega complex128) Vector {
	response := r.response(omega)
	return r.through(v, complex(-real(response), imag(response)))
}

// chain returns the resonators of the modes that decay and radiate. Each u is what the factors before it turn into the
// mode's true coupling, so that the mode leaves as it truly does.
func chain(modes []*Mode) (links []Resonator) {
	for _, m := range modes {
		radiated, absorbed := m.Rates()
		out, bright := m.K.direction()
		for i := 0; i < len(links) && bright; i++ {
			out, bright = links[i].back(out, m.Omega).direction()
		}
		if imag(m.Omega) < 0 && radiated > 0 && bright {
			links = append(links, Resonator{Omega: m.Omega, Radiated: radiated, Absorbed: absorbed, out: out})
		}
	}
	return links
}

// fitSteps is how many even steps across the window the direct path is fitted at.
const fitSteps = 201

// Textbook models some of the expansion's modes, from left to right, across its window.
// It is nil unless the expansion is Usable. If ctx ends, it means nothing.
func (e *Expansion) Textbook(ctx context.Context, modes []*Mode) *Textbook {
	if !e.Usable() {
		return nil
	}
	omegas := sample.Span(fitSteps, e.options.Low, e.options.High)
	scattering := make([]Matrix, len(omegas))
	for out := range e.Channels {
		for in := range e.Channels {
			if !e.enters(in) {
				continue
			}
			for i, s := range e.Total(ctx, Element{out, in}, omegas) {
				scattering[i][out][in] = s
			}
		}
	}
	return e.fitTextbook(chain(modes), omegas, scattering)
}

// fitTextbook completes a chain, given S at even steps.
func (e *Expansion) fitTextbook(links []Resonator, omegas []float64, scattering []Matrix) *Textbook {
	t := &Textbook{Center: (omegas[0] + omegas[len(omegas)-1]) / 2, Channels: e.Channels, Modes: links}
	fit := pathFit{traits: &e.Traits, width: omegas[len(omegas)-1] - omegas[0]}
	for i, omega := range omegas {
		var columns Matrix
		for in := range e.Channels {
			columns[in] = scattering[i].column(in)
			for m := 0; m < len(links) && e.enters(in); m++ {
				columns[in] = links[m].adjoint(columns[in], complex(omega, 0))
			}
		}
		fit.samples = append(fit.samples, columns)
	}
	t.C, t.Delay = fit.best()
	for m := range links {
		t.couple(m)
	}
	return t
}

// couple gives a resonator its couplings, from the other factors at its pole:
// K = √(2γ_rad) B_1 … B_(m−1) u, and Dᵀ = −√(2γ_rad) u† B_(m+1) … B_N C.
func (t *Textbook) couple(m int) {
	r := &t.Modes[m]
	r.K = r.out.scaled(complex(math.Sqrt(2*r.Radiated), 0))
	in := r.K.scaled(-1)
	for before := m - 1; before >= 0; before-- {
		r.K = t.Modes[before].through(r.K, t.Modes[before].response(r.Omega))
	}
	for after := m + 1; after < len(t.Modes); after++ {
		in = t.Modes[after].adjoint(in, r.Omega)
	}
	for channel := range t.Channels {
		r.D[channel] = in.conj().dot(t.C.column(channel))
	}
}

// At returns an element of the model's S.
func (t *Textbook) At(el Element, omega complex128) complex128 {
	if t.Channels == 1 {
		s := t.C[0][0]
		for m := range t.Modes {
			s += cx.Scale(2*t.Modes[m].Radiated, cx.I(s*t.Modes[m].response(omega)))
		}
		return s * t.phase(omega)
	}
	wave := t.C.column(el.In)
	for m := len(t.Modes) - 1; m >= 0; m-- {
		wave = t.Modes[m].through(wave, t.Modes[m].response(omega))
	}
	return wave[el.Out] * t.phase(omega)
}

// Spectrum evaluates At at real frequencies, on all cores. Once ctx ends, the values mean nothing.
func (t *Textbook) Spectrum(ctx context.Context, el Element, omegas []float64) []complex128 {
	return sample.Tabulate(ctx, omegas, func(omega float64) complex128 { return t.At(el, complex(omega, 0)) })
}

func (t *Textbook) phase(omega complex128) complex128 {
	return cx.Exp(cx.Scale(t.Delay, cx.I(omega-complex(t.Center, 0))))
}

// Direct returns an element of the direct path, with its delay.
func (t *Textbook) Direct(el Element, omega complex128) complex128 {
	return el.Of(t.C) * t.phase(omega)
}

// Term returns what the resonator at a pole adds to the direct path, or 0 if the model has none there.
func (t *Textbook) Term(pole complex128, el Element, omega complex128) complex128 {
	for m := range t.Modes {
		if r := &t.Modes[m]; r.Omega == pole {
			return -cx.I(r.K[el.Out]*r.D[el.In]*r.response(omega)) * t.phase(omega)
		}
	}
	return 0
}

// Zeros returns all the zeros of an element, by Re ω. The model has the form of CMT₁, with other couplings.
func (t *Textbook) Zeros(el Element) []complex128 {
	c := &CMT{traits: Traits{Channels: t.Channels, Direct: t.C}}
	for _, r := range t.Modes {
		c.modes = append(c.modes,
			cmtMode{omega: r.Omega, radiated: r.Radiated, absorbed: r.Absorbed, k: r.K, d: r.D.scaled(-1)})
	}
	return c.FirstZeros(el)
}

// TextbookError is [Expansion.CMTError] for the textbook's model of one mode, whose direct path is fitted in that
// neighbourhood. A broad mode's is cut short a little beyond the window, past which QCMT need not hold.
func (e *Expansion) TextbookError(m *Mode, el Element, exact Yardstick) (worst float64, ok bool) {
	const steps, beyond = 25, 1.25
	links, near := chain([]*Mode{m}), m.neighbourhood()
	if len(links) == 0 || m.Q() > highestSampledQ || !e.Usable() {
		return 0, false
	}
	top := min(near[len(near)-1], beyond*e.options.High)
	omegas, scattering := sample.Span(steps, near[0], top), make([]Matrix, steps)
	for i, omega := range omegas {
		scattering[i] = e.Scatter(complex(omega, 0))
	}
	model := e.fitTextbook(links, omegas, scattering)
	for _, x := range near {
		if omega := complex(x, 0); x <= top {
			worst = max(worst, cx.Abs(model.At(el, omega)-el.Of(exact.Exact(omega))))
		}
	}
	return worst, true
}
