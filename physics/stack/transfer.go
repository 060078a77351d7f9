package stack

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics/internal/shoot"
)

// medium is a material at one frequency and the stack's angle.
type medium struct {
	permittivity complex128
	eps, mu      complex128 // ε̂ and μ̂
	q            complex128 // k/ω
	y, z         complex128 // the admittance H/E of the wave e^(ikx), and its inverse; 0 if q is
}

const sineRounding = 1e-15

// thin is the phase below which smallAngle reaches rounding.
const thin = 0.1

func (s *scalar) medium(permittivity complex128) medium {
	if permittivity == 0 {
		permittivity = sineRounding // Undamped terms can cancel exactly, which would make μ̂ infinite.
	}
	q2 := permittivity - complex(s.s2, 0)
	if cx.Size(q2) < sineRounding*s.s2 {
		q2 = 0 // the critical angle, but for the rounding of its sine
	}
	m := medium{permittivity: permittivity, eps: q2, mu: 1, q: cx.Sqrt(q2)}
	if s.obliqueTM {
		m.eps, m.mu = permittivity, q2*cx.Inv(permittivity)
	}
	if q2 != 0 {
		overQ := cx.Inv(m.q)
		m.y, m.z = m.eps*overQ, m.mu*overQ
	}
	return m
}

// reversed returns the medium with the other root q.
func (m *medium) reversed() medium {
	return medium{m.permittivity, m.eps, m.mu, -m.q, -m.y, -m.z}
}

// in returns a film's medium at ω, using scratch if the film is dispersive.
func (s *scalar) in(f *film, omega complex128, scratch *medium) *medium {
	if !f.material.Dispersive() {
		return &f.constant
	}
	*scratch = s.medium(f.material.At(omega))
	return scratch
}

// transfer is the matrix [[cos, upper], [lower, cos]]·e^growth that carries
// (E, H) over a distance.
type transfer struct {
	cos, upper, lower complex128
	growth            float64
}

func (m *medium) transfer(omega complex128, distance float64) transfer {
	phase := cx.Scale(distance, omega*m.q)
	if cx.Size(phase) < thin {
		cos, sinc := smallAngle(phase * phase)
		iSinOverQ := cx.Scale(distance, cx.I(omega*sinc))
		return transfer{cos, m.mu * iSinOverQ, m.eps * iSinOverQ, 0}
	}
	sin, cos := math.Sincos(real(phase))
	if imag(phase) == 0 {
		return transfer{complex(cos, 0), cx.Scale(sin, cx.I(m.z)), cx.Scale(sin, cx.I(m.y)), 0}
	}
	growth := math.Abs(imag(phase))
	decay := math.Exp(-2 * growth)
	cosh, sinh := (1+decay)/2, math.Copysign((1-decay)/2, imag(phase))
	iSin := complex(-cos*sinh, sin*cosh)
	return transfer{complex(cos*cosh, -sin*sinh), m.z * iSin, m.y * iSin, growth}
}

// smallAngle returns cos θ and sin θ/θ from θ², for |θ| < 0.1.
func smallAngle(theta2 complex128) (cos, sinc complex128) {
	cos, sinc = 1, 1
	for n := 10.0; n > 0; n -= 2 {
		cos, sinc = 1-cx.Scale(1/(n*(n-1)), theta2*cos), 1-cx.Scale(1/(n*(n+1)), theta2*sinc)
	}
	return cos, sinc
}

func (t *transfer) apply(at *shoot.State) {
	at.U, at.V, at.Exponent = t.cos*at.U+t.upper*at.V, t.lower*at.U+t.cos*at.V, at.Exponent+t.growth
}

// split returns the amplitudes of e^(ikx) and e^(−ikx) in a state.
func (m *medium) split(at shoot.State) (forward, backward complex128) {
	return cx.Scale(0.5, at.U+m.z*at.V), cx.Scale(0.5, at.U-m.z*at.V)
}

// advance carries a state over a distance.
func (m *medium) advance(at shoot.State, omega complex128, distance float64) shoot.State {
	var p passage
	p.set(m, omega, distance)
	p.carry(&at, m)
	return at
}

// passage is the way over a distance. Where one wave outgrows the other it
// carries the two apart, which keeps the faint echo of a weak interface.
type passage struct {
	transfer
	apart             bool
	forward, backward complex128 // the factors of those waves, besides e^growth
}

func (p *passage) set(m *medium, omega complex128, distance float64) {
	phase := cx.Scale(distance, omega*m.q)
	p.apart = !(math.Abs(imag(phase)) < 1)
	if p.apart {
		p.forward, p.backward, p.growth = travel(phase)
	} else {
		p.transfer = m.transfer(omega, distance)
	}
}

// carry works in place, since copying the state would take much of its time.
func (p *passage) carry(at *shoot.State, m *medium) {
	if p.apart {
		forward, backward := m.split(*at)
		forward, backward = forward*p.forward, backward*p.backward
		at.U, at.V, at.Exponent = forward+backward, m.y*(forward-backward), at.Exponent+p.growth
	} else {
		p.apply(at)
	}
	if at.Wild() {
		*at = at.Tamed()
	}
}

// waves is the amplitudes of e^(ikx) and e^(−ikx), both to be multiplied by e^exponent.
type waves struct {
	forward, backward complex128
	exponent          float64
}

// travel writes e^(i·phase) and e^(−i·phase) as forward·e^growth and backward·e^growth.
func travel(phase complex128) (forward, backward complex128, growth float64) {
	turn, growth := cx.Exp(complex(0, real(phase))), math.Abs(imag(phase))
	decay := math.Exp(-2 * growth)
	if imag(phase) > 0 {
		return cx.Scale(decay, turn), cmplx.Conj(turn), growth
	}
	return turn, cx.Scale(decay, cmplx.Conj(turn)), growth
}

func (w waves) carried(phase complex128) waves {
	forward, backward, growth := travel(phase)
	return waves{w.forward * forward, w.backward * backward, w.exponent + growth}
}

func (m *medium) joined(w waves) shoot.State {
	return shoot.State{U: w.forward + w.backward, V: m.y * (w.forward - w.backward), Exponent: w.exponent}.Tamed()
}
