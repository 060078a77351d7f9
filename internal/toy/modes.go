package toy

import (
	"context"
	"math"
	"math/cmplx"

	"qcmt/physics"
)

// Levels is the last level.
const Levels = 5

// mode is an eigenvector of H, or a stand-in.
type mode struct {
	*body
	right   vector
	k, d    physics.Vector
	standIn bool
}

func (m *mode) Couplings() (k, d physics.Vector) { return m.k, m.d }

func (m *mode) Losses() (radiated, absorbed float64) {
	return m.k.Norm() * m.k.Norm() / 2, m.loss * m.right.norm() * m.right.norm()
}

func (m *mode) Profile(positions []float64) []physics.Field { return m.shapes(m.right, cut(positions)) }

func (m *mode) Dispersion(physics.Wavefunction, complex128) complex128 { return 0 }

// ModeSet judges each level by its distance from the next, and counts by the trace of H.
func (b *body) ModeSet(ctx context.Context, o physics.Options, _ *physics.ModeSet) (set *physics.ModeSet, err error) {
	poles := rootsOf(3, complex(1/b.size, 0), func(omega complex128) complex128 {
		_, determinant := b.h.shifted(omega).adjugate()
		return -determinant
	})
	trace, top := b.h[0][0]+b.h[1][1]+b.h[2][2], complex(o.High, 0)
	for level := 1; ; level++ {
		delay := newPade(2*level+2, b.delay)
		set = &physics.ModeSet{Level: level, Coarser: set, Lossless: b.loss == 0, Draft: o.WindowFirst}
		for _, pole := range poles {
			set.Modes = append(set.Modes, b.resonance(pole, delay))
		}
		set.Modes = append(set.Modes, b.standIns(delay)...)
		if set.Draft {
			return set, ctx.Err()
		}
		const rounding = 1e-9
		set.Estimate = max(cmplx.Abs(delay.at(top)-newPade(2*level+4, b.delay).at(top)), rounding)
		set.Verified = cmplx.Abs(poles[0]+poles[1]+poles[2]-trace) < rounding*cmplx.Abs(trace)
		if level == Levels || o.Modes == 0 && set.Estimate <= o.Tolerance || o.Modes > 0 && len(set.Modes) >= o.Modes {
			return set, ctx.Err()
		}
	}
}

// resonance reads both eigenvectors from adj(H − ω_m), which is a multiple of x yᵀ.
func (b *body) resonance(pole complex128, delay pade) physics.SetMode {
	adjugate, _ := b.h.shifted(pole).adjugate()
	largest := 0
	for j := range adjugate {
		if cmplx.Abs(adjugate[j][j]) > cmplx.Abs(adjugate[largest][largest]) {
			largest = j
		}
	}
	right := vector{adjugate[0][largest], adjugate[1][largest], adjugate[2][largest]}
	right = right.scaled(complex(0.5/right.norm(), 0)) // That makes |D| about 4|K|, as in a layered body.
	left := adjugate[largest].scaled(1 / adjugate[largest].dot(right))
	if largest == 1 && b.w[0][1] == 0 {
		return physics.SetMode{Pole: physics.Pole{Omega: b.h[1][1]}, Wave: &mode{body: b, right: vector{1: 0.5}}}
	}
	m := &mode{body: b, right: right}
	for c := range 2 {
		m.k[c], m.d[c] = b.w[c].dot(right), -delay.at(pole)*left.dot(b.forcing(c))
	}
	return physics.SetMode{Pole: physics.Pole{Omega: pole}, Wave: m}
}

// standIns returns a mode for each pole of the approximant and each input, since the residue there has rank 2.
func (b *body) standIns(delay pade) (modes []physics.SetMode) {
	for i, pole := range delay {
		for in := range 2 {
			amplitudes, out := b.respond(pole, in)
			size := -1i * delay.residue(i)
			m := &mode{body: b, right: amplitudes.scaled(size), k: physics.Vector{size * out[0], size * out[1]},
				standIn: true}
			m.d[in] = 1
			modes = append(modes, physics.SetMode{Pole: physics.Pole{Omega: pole}, Wave: m, Role: physics.StandIn})
		}
	}
	return modes
}

// pade holds the poles p of Π(ω + p)/(ω − p), the Padé approximant of even degree to e^(iωτ).
type pade []complex128

func newPade(degree int, delay float64) pade {
	poles := rootsOf(degree, complex(float64(degree), 0), func(z complex128) complex128 {
		// The denominator in z = iωτ is Σ (n + k)!/k!(n − k)! (−z)ⁿ⁻ᵏ.
		sum, coefficient := 0i, 1.0
		for k := range degree + 1 {
			sum = sum*-z + complex(coefficient, 0)
			coefficient *= float64((degree+k+1)*(degree-k)) / float64(k+1)
		}
		return sum
	})
	for i := range poles {
		poles[i] /= complex(0, delay)
	}
	return poles
}

func (p pade) at(omega complex128) complex128 {
	product := complex(1, 0)
	for _, pole := range p {
		product *= (omega + pole) / (omega - pole)
	}
	return product
}

func (p pade) residue(i int) complex128 { return 2 * p[i] * p[:i].at(p[i]) * p[i+1:].at(p[i]) }

// rootsOf returns the roots of a monic polynomial, which are of about some size, by the Durand-Kerner iteration.
func rootsOf(degree int, size complex128, polynomial func(complex128) complex128) []complex128 {
	roots := make([]complex128, degree)
	for i := range roots {
		roots[i] = size * cmplx.Rect(2, 0.4+2*math.Pi*float64(i)/float64(degree))
	}
	const iterations = 60
	for range iterations {
		for i, root := range roots {
			step := polynomial(root)
			for j, other := range roots {
				if j != i {
					step /= root - other
				}
			}
			roots[i] -= step
		}
	}
	return roots
}

func (v vector) dot(w vector) complex128 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

func (v vector) scaled(f complex128) vector { return vector{f * v[0], f * v[1], f * v[2]} }

func (v vector) norm() float64 { return physics.Vector{v[0], v[1], v[2]}.Norm() }

// shifted returns m − ω.
func (m matrix) shifted(omega complex128) matrix {
	for i := range m {
		m[i][i] -= omega
	}
	return m
}

func (m matrix) adjugate() (adjugate matrix, determinant complex128) {
	for i := range m {
		for j := range m {
			a, b, c, d := (i+1)%3, (i+2)%3, (j+1)%3, (j+2)%3
			adjugate[j][i] = m[a][c]*m[b][d] - m[a][d]*m[b][c]
		}
	}
	return adjugate, m[0].dot(vector{adjugate[0][0], adjugate[1][0], adjugate[2][0]})
}
