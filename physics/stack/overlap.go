package stack

import (
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics/internal/shoot"
)

// wave is a solution of E′ = aH, H′ = bE within one film. Its values at the two
// faces are all that its overlap integrals need.
type wave struct {
	a, b, k2       complex128 // iωμ̂, iωε̂ and k² = −ab
	e0, h0, e1, h1 complex128
}

func newWave(m *medium, omega complex128, front, back shoot.State) wave {
	a, b := cx.I(omega*m.mu), cx.I(omega*m.eps)
	return wave{a, b, -a * b, front.U, front.V, back.U, back.V}
}

func (w *wave) conj() *wave {
	c := cmplx.Conj
	return &wave{c(w.a), c(w.b), c(w.k2), c(w.e0), c(w.h0), c(w.e1), c(w.h1)}
}

// shorten moves the back face of a film of thickness d up to a depth. Each
// travelling wave's amplitude is read where that wave is strongest.
func (w *wave) shorten(d, depth float64) {
	if depth >= d {
		return
	}
	ik := cx.I(cx.Sqrt(w.k2))
	if real(ik) > 0 {
		ik = -ik
	}
	if cx.Size(ik)*depth < thin {
		cos, sinc := smallAngle(cx.Scale(depth*depth, w.k2))
		w.e1, w.h1 = cos*w.e0+cx.Scale(depth, sinc*w.a*w.h0), cos*w.h0+cx.Scale(depth, sinc*w.b*w.e0)
		return
	}
	z := w.a * cx.Inv(ik) // E/H of the forward wave
	forward := cx.Scale(0.5, w.e0+z*w.h0) * cx.Exp(cx.Scale(depth, ik))
	backward := cx.Scale(0.5, w.e1-z*w.h1) * cx.Exp(cx.Scale(d-depth, ik))
	w.e1, w.h1 = forward+backward, (forward-backward)*cx.Inv(z)
}

// overlaps returns ∫E_u E_v and ∫H_u H_v over a film of thickness d. They solve
//
//	[E_u H_v] = b_v ∫EE + a_u ∫HH,  [H_u E_v] = b_u ∫EE + a_v ∫HH.
func overlaps(u, v *wave, d float64) (ee, hh complex128) {
	if nearWavenumber(u, v, d) {
		return overlapsAtNearWavenumbers(u, v, d)
	}
	eh, he := brackets(u, v)
	overGap := cx.Inv(u.k2 - v.k2)
	return (v.a*eh - u.a*he) * overGap, (v.b*he - u.b*eh) * overGap
}

// brackets returns [E_u H_v] and [H_u E_v].
func brackets(u, v *wave) (eh, he complex128) {
	return u.e1*v.h1 - u.e0*v.h0, u.h1*v.e1 - u.h0*v.e0
}

// nearWavenumber reports whether k_u² − k_v² is too small to divide by.
func nearWavenumber(u, v *wave, d float64) bool {
	const (
		least = 1e-8 // the root of the rounding, at which taking the two for equal errs as much as dividing
		slip  = 1e-3 // in phase, across a film that is not thin
	)
	size, theta2 := cx.Size(u.k2-v.k2)*d*d, cx.Size(v.k2)*d*d
	return size < least || theta2 > thin*thin && size*size < slip*slip*theta2
}

// overlapsAtNearWavenumbers expands each wave in its own c = cos kx and s = sin(kx)/k. Their products
// are waves of the sum and the difference of the two k, and the difference is never divided by.
func overlapsAtNearWavenumbers(u, v *wave, d float64) (ee, hh complex128) {
	if cx.Size(v.k2)*d*d <= thin*thin {
		return overlapsAtOneWavenumber(u, v, d)
	}
	kv := cx.Sqrt(v.k2)
	ku := kv * cx.Sqrt(u.k2/v.k2)
	// integrals returns ∫cos kx and ∫sin kx.
	integrals := func(k complex128) (ofCos, ofSin complex128) {
		half := cx.Scale(d/2, k)
		cos, sinc := smallAngle(half * half)
		if cx.Size(half) > thin {
			cos, sinc = cmplx.Cos(half), cmplx.Sin(half)/half
		}
		return cx.Scale(d, sinc*cos), cx.Scale(d, sinc*sinc*half)
	}
	cosSum, sinSum := integrals(ku + kv)
	cosGap, sinGap := integrals(ku - kv)
	cc, ss := (cosGap+cosSum)/2, (cosGap-cosSum)/(2*ku*kv)
	cs, sc := (sinSum-sinGap)/(2*kv), (sinSum+sinGap)/(2*ku)
	integral := func(f, fSlope, g, gSlope complex128) complex128 {
		return f*g*cc + f*gSlope*cs + fSlope*g*sc + fSlope*gSlope*ss
	}
	return integral(u.e0, u.a*u.h0, v.e0, v.a*v.h0), integral(u.h0, u.b*u.e0, v.h0, v.b*v.e0)
}

// overlapsAtOneWavenumber expands both waves in c = cos kx and s = sin(kx)/k.
func overlapsAtOneWavenumber(u, v *wave, d float64) (ee, hh complex128) {
	k, length := cx.Sqrt(v.k2), complex(d, 0)
	theta2 := v.k2 * length * length
	var c, s, ss complex128
	if cx.Size(theta2) < thin*thin {
		c, s = smallAngle(theta2)
		s *= length
		ss = length * length * length * (1.0/3 - theta2*(1.0/15-theta2*(2.0/315-theta2*(1.0/2835-theta2*(2.0/155925)))))
	} else {
		turn := cx.Exp(cx.I(k * length))
		back := cx.Inv(turn)
		c, s = cx.Scale(0.5, turn+back), cx.Scale(0.5, cx.I(back-turn)*cx.Inv(k))
		ss = cx.Scale(0.5, (length-c*s)*cx.Inv(v.k2))
	}
	cc, cs := cx.Scale(0.5, length+c*s), cx.Scale(0.5, s*s)
	integral := func(f, fSlope, g, gSlope complex128) complex128 {
		return f*g*cc + (f*gSlope+fSlope*g)*cs + fSlope*gSlope*ss
	}
	return integral(u.e0, u.a*u.h0, v.e0, v.a*v.h0), integral(u.h0, u.b*u.e0, v.h0, v.b*v.e0)
}

// squares returns ∫E² and ∫H². It uses the constant bE² − aH², which stays
// accurate in a film so thick that cos kx would overflow.
func (w *wave) squares(d float64) (ee, hh complex128) {
	if cx.Size(w.k2)*d*d < 1 {
		return overlapsAtOneWavenumber(w, w, d)
	}
	e, h := w.e0, w.h0
	if cx.Size(w.b*w.e1*w.e1)+cx.Size(w.a*w.h1*w.h1) < cx.Size(w.b*e*e)+cx.Size(w.a*h*h) {
		e, h = w.e1, w.h1
	}
	constant, flux := cx.Scale(d, w.b*e*e-w.a*h*h), w.e1*w.h1-w.e0*w.h0
	return (flux + constant) * cx.Inv(2*w.b), (flux - constant) * cx.Inv(2*w.a)
}

// weights multiply ∫EE and ∫HH in an overlap: ∫(eps·E E − mu·H H).
type weights struct{ eps, mu complex128 }

func (w weights) of(ee, hh complex128) complex128 { return w.eps*ee - w.mu*hh }

// onBrackets returns the weights that give the same overlap from [E_u H_v] and [H_u E_v].
func (w weights) onBrackets(u, v *wave, overGap complex128) weights {
	if w.mu == 0 {
		w.eps *= overGap
		return weights{w.eps * v.a, w.eps * u.a}
	}
	return weights{(w.eps*v.a + w.mu*u.b) * overGap, (w.eps*u.a + w.mu*v.b) * overGap}
}

// contrast is ΔB: a medium less the ambient.
func (s *scalar) contrast(m *medium) weights {
	return weights{m.eps - s.ambient.eps, m.mu - s.ambient.mu}
}
