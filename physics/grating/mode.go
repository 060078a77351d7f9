package grating

import (
	"math"
	"math/cmplx"
	"sync"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/dense"
)

// The two hands of a mode. A left one is the mode at −θ.
const right, left = 0, 1

// mode is a pair of vectors with yᵀA′x = 1. The paper's normalisation divides each by √N, where N is −1/ω_m for TE and
// 1/ω_m for TM.
type mode struct {
	level *reduced
	omega complex128
	// vectors are in the level's basis and its conjugate. A mode that only the count found has none.
	vectors [2][]complex128
	moments [2][]complex128 // all that the overlaps with a plane wave need of the two fields
	// couplings are K and D at the pole, and shifts are added to them at every frequency.
	couplings, shifts [2]physics.Vector
	resonance         *resonance // nil for a stand-in

	portrayed sync.Once
	picture   []complex128
}

func (r *reduced) makeModes(omegas []complex128, rights, lefts dense.Matrix) {
	moments := dense.Matrix{Rows: r.basis.Rows}
	for k := range moments.Rows {
		moments.Data = append(moments.Data, r.moments(r.basis.Row(k))...)
	}
	moments.Columns = len(moments.Data) / moments.Rows
	hands := [2]dense.Matrix{moments, moments.Conj()}
	var zeroth [2][2][]complex128
	for side, orders := range r.onFaces {
		zeroth[right][side], zeroth[left][side] = orders.Row(r.highest), conjugate(orders.Row(r.highest))
	}
	for i, omega := range omegas {
		m := &mode{level: r, omega: omega, vectors: [2][]complex128{rights.Row(i), lefts.Row(i)}}
		var faces [2][2]complex128
		for hand, v := range m.vectors {
			faces[hand] = [2]complex128{dense.Dot(v, zeroth[hand][0]), dense.Dot(v, zeroth[hand][1])}
		}
		for hand, factor := range balancing(m.vectors, faces) {
			cmplxs.Scale(factor, m.vectors[hand])
			cmplxs.Scale(factor, faces[hand][:])
			m.moments[hand] = hands[hand].Combine(m.vectors[hand])
		}
		m.couplings, r.modes = r.couplingsAt(omega, faces), append(r.modes, m)
	}
}

// balancing returns the factors λ and 1/λ that give a mode's two vectors the same length, and their zeroth orders the
// same phase. At normal incidence the two fields are then equal, and D = 4K as in a stack.
func balancing(vectors [2][]complex128, faces [2][2]complex128) [2]complex128 {
	ratio := dense.Norm(vectors[left]) / dense.Norm(vectors[right])
	if !(ratio > 0) || math.IsInf(ratio, 0) {
		return [2]complex128{1, 1}
	}
	factor := cx.Sqrt(cmplx.Rect(ratio, cmplx.Phase(cmplxs.Dot(faces[right][:], faces[left][:]))))
	return [2]complex128{factor, 1 / factor}
}

// moments returns, for each function of z in each region, the mean over x of a field, and for TM that of its slope.
func (m *mesh) moments(u []complex128) (moments []complex128) {
	for j, regions := range m.regions {
		for _, r := range regions {
			for _, row := range m.slabs[j].functions {
				if moments = append(moments, dense.Dot(r.mean, m.asField(u).Row(row))); m.tm {
					moments = append(moments, dense.Dot(r.meanSlope, m.asField(u).Row(row)))
				}
			}
		}
	}
	return moments
}

// rootOfNorm returns 1/√N.
func (b *body) rootOfNorm(omega complex128) complex128 {
	if b.tm {
		return cx.Sqrt(omega)
	}
	return cx.I(cx.Sqrt(omega))
}

// couplingsAt returns K and D at a mode's own frequency, where the overlaps reduce to its zeroth orders on the faces.
func (r *reduced) couplingsAt(omega complex128, faces [2][2]complex128) (c [2]physics.Vector) {
	near := omega // A dispersive substrate is known only near the window.
	if cx.Abs(omega-complex(r.span.middle(), 0)) > r.span.width() {
		near = complex(r.span.middle(), 0)
	}
	ports, factor := r.ports(near), r.sign()*r.rootOfNorm(omega)/math.Sqrt2
	for side, port := range ports {
		if c[right][side] = factor * port * faces[right][side]; side < r.inputs() {
			c[left][side] = 4 * factor * port * faces[left][side]
		}
	}
	return c
}

// static reports whether the mode lies at ω = 0, and so belongs to the static term.
func (m *mode) static() bool { return cx.Abs(m.omega) < 1e-7*m.level.span.high }

func (m *mode) Couplings() (k, d physics.Vector) { return m.couplings[right], m.couplings[left] }

// Losses counts what is diffracted into other orders as absorbed, since it leaves by no channel.
func (m *mode) Losses() (radiated, absorbed float64) {
	if m.resonance == nil {
		return -imag(m.omega), 0
	}
	return m.resonance.radiated, m.resonance.lost
}

// Dispersion is zero, since the modes are those of a matrix in which each pole of ε has unknowns of its own.
func (m *mode) Dispersion(physics.Wavefunction, complex128) complex128 { return 0 }

// field returns the right mode on the mesh.
func (m *mode) field() []complex128 {
	if m.resonance != nil {
		return m.resonance.fields[right]
	}
	return m.level.basis.Combine(m.vectors[right])
}

// pole returns the frequency at which the mode rings.
func (m *mode) pole() complex128 {
	if m.resonance != nil {
		return m.resonance.omega
	}
	return m.omega
}
