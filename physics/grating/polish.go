package grating

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/physics/internal/dense"
)

// resonance is a mode of the fine model, and so of the true grating.
type resonance struct {
	omega          complex128
	fields         [2][]complex128  // right and left, on the mesh
	faces          [2][2]complex128 // their zeroth orders on each side
	radiated, lost float64          // the parts of −Im ω that leave by the channels, and otherwise
	narrow         bool             // The sum takes it in place of the eigenvalue.
}

// polish runs Newton's method on the fine model from a pole and its field, as inverse iteration:
// v = A⁻¹A′u, ω ← ω − u†u/u†v, u ← v. It returns nil if that goes further than reach, or leaves the strip.
func (m *mesh) polish(start complex128, u []complex128, strip window, reach float64) *resonance {
	// The error after a step is about its square, over the distance to the next pole.
	const mostSteps, settled = 10, 1e-9
	a := fine{mesh: m, omega: start, from: strip.middle()}
	for range mostSteps {
		v := a.factor().solve(a.slope(u))
		step := cmplxs.Dot(u, u) / cmplxs.Dot(u, v)
		cmplxs.Scale(step, v)
		a.omega, u = a.omega-step, v
		if !(cx.Abs(a.omega-start) <= reach) || real(a.omega) < strip.low || real(a.omega) > strip.high {
			return nil
		}
		if cx.Abs(step) < settled*cx.Abs(start) {
			return &resonance{omega: a.omega, fields: [2][]complex128{right: u}}
		}
	}
	return nil
}

// polishPole is polish from a pole alone. Its field comes from a load that has no symmetry, and differs with the seed.
func (m *mesh) polishPole(guess complex128, seed int, strip window, reach float64) *resonance {
	u := m.newField().Data
	for i := range u {
		u[i] = cx.Exp(complex(0, float64((i+seed)*(i+2*seed+1))))
	}
	a := fine{mesh: m, omega: guess, from: strip.middle()}
	factors := a.factor()
	u = factors.solve(a.slope(factors.solve(m.weighted(u))))
	cmplxs.ScaleReal(1/dense.Norm(u), u)
	return m.polish(guess, u, strip, reach)
}

// likeness is the cosine of the angle between two vectors.
func likeness(u, v []complex128) float64 {
	return cx.Abs(cmplxs.Dot(u, v)) / (dense.Norm(u) * dense.Norm(v))
}

// complete gives a polished mode its left field, found from a guess, its zeroth orders and its losses.
func (m *mesh) complete(r *resonance, guess []complex128, strip window) {
	a := fine{mesh: m, omega: r.omega, from: strip.middle()}
	x := r.fields[right]
	if r.fields[left] = slices.Clone(x); m.sine != 0 {
		mirrored := a
		mirrored.transposed = true
		r.fields[left] = mirrored.factor().solve(mirrored.slope(guess))
	}
	norm := dense.Dot(r.fields[left], a.slope(x))
	if m.sine == 0 && cx.Abs(norm) < 1e-6*cx.Abs(cmplxs.Dot(x, a.slope(x))) {
		r.fields[left] = conjugate(x) // It is one of two waves that travel along a uniform layer.
		norm = dense.Dot(r.fields[left], a.slope(x))
	}
	cmplxs.Scale(1/norm, r.fields[left])
	for hand, u := range r.fields {
		for side := range 2 {
			r.faces[hand][side] = dense.Dot(m.order(0), m.asField(u).Row(m.face(side)))
		}
	}
	m.shareLosses(r, strip)
}

// shareLosses splits the decay rate as the mode's power leaves. For a narrow mode it also restores the digits of Im ω
// from the balance of energy, −Im ω = −Im(x†Ax)/−Re(x†A′x), in which nothing cancels.
func (m *mesh) shareLosses(r *resonance, strip window) {
	// Below these shares of Re ω, Im ω has few digits left; and what leaves is only the rounding of the field.
	const fewDigits, dark = 1e-8, 1e-19
	a, x := fine{mesh: m, omega: complex(real(r.omega), 0), from: strip.middle()}, r.fields[right]
	absorbing := a.inside(x, func(eps complex128) (a, b complex128) {
		a, b = m.coefficients(eps)
		return complex(imag(a), 0), complex(imag(b), 0)
	})
	r.lost = -real(cmplxs.Dot(x, absorbing.Data))
	for side := range 2 {
		loads := a.loads(side)
		for i, u := range m.fourier.Apply(m.asField(x).Row(m.face(side))) {
			if power := -imag(loads[i]) * cx.Abs2(u); i == m.highest {
				r.radiated += power
			} else {
				r.lost += power
			}
		}
	}
	stored, rate := math.Abs(real(cmplxs.Dot(x, a.slope(x)))), -imag(r.omega)
	if r.radiated < dark*real(r.omega)*stored {
		r.radiated = 0
		for side := range m.channels {
			r.faces[right][side] = 0
		}
	}
	if math.Abs(r.lost) < dark*real(r.omega)*stored {
		r.lost = 0
	}
	total := r.radiated + r.lost
	if balance := total / stored; max(math.Abs(rate), math.Abs(balance)) < fewDigits*real(r.omega) {
		rate = balance
	}
	if total != 0 {
		r.radiated, r.lost = rate*r.radiated/total, rate*r.lost/total
	}
	if r.omega = complex(real(r.omega), 0-rate); rate == 0 {
		r.faces = [2][2]complex128{}
	}
}
