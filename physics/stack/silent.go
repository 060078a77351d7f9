package stack

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics"
)

// An outer face is silent if it hardly reflects at high frequency. The modes of
// high order are then so large at that face that the sum converges slowly, or to
// a wrong value. The cure is to take out of the sum a skin field E = T, which
// lies in the outer film and whose own expansion is known:
//
//	0 = T + (the field of its conduction current) − Σ (ψ_m, B(ω_m) T) ψ_m.
//
// T = dP/ds, at a depth s below the face, for a polynomial P whose derivatives
// there make (ψ_m, B T) equal a_m in its leading powers of 1/ω_m. What is left of
// the amplitudes falls off as fast as at a face that reflects.

// quietest is the most that the contrast at a face may exceed its reflection without a skin field.
const quietest = 4

// silentFace is an outer face, seen from outside: behind the stack, depth runs against x and H changes sign.
type silentFace struct {
	film    int
	behind  bool
	depth   float64 // to which the skin field reaches
	e, h    laurent // of the outgoing wave
	eps, mu laurent
	// expansions[n]·tⁿ⁺² is the face's part of (ψ, B T) if P's derivative of order n + 2 is 1 there.
	expansions [skinOrders]laurent
}

// skinned returns the stack with a skin field at each silent face, for frequencies up to high.
func (s *scalar) skinned(high float64) *scalar {
	p := *s
	p.silent = s.silentFaces()
	p.faintFace = len(p.silent) > 0
	for i := range p.silent {
		p.silent[i].depth = s.skinDepth(&s.films[p.silent[i].film], high)
	}
	return &p
}

// skinPhase is how many radians deep a skin field reaches, at the largest wavenumber
// in its series. A deeper one grows as a high power, and a shallower one needs more modes.
const skinPhase = 6

func (s *scalar) skinDepth(f *film, high float64) float64 {
	index2, plasma2 := cx.Abs2(f.constant.q), 0.0
	k2 := high * high * max(index2, cx.Abs2(s.ambient.q))
	for _, o := range f.material.Oscillators {
		plasma2 += math.Abs(o.Plasma*o.Plasma+o.Strength) + math.Abs(o.Skew)*high
		k2 = max(k2, index2*o.Resonance*o.Resonance, index2*o.Damping*o.Damping)
	}
	return min(f.thickness, skinPhase/math.Sqrt(max(k2, plasma2)))
}

func (s *scalar) silentFaces() []silentFace {
	if len(s.films) == 0 || s.basis != physics.Complete {
		return nil
	}
	faces := []silentFace{s.outerFace(0), s.outerFace(1)}
	loud := func(face silentFace) bool { return !s.isSilent(&s.films[face.film], &face) }
	// A single film's modes are large at both faces together, so there the other face gets a skin too.
	if len(s.films) == 1 && faces[1].e[0]*faces[1].h[0] != 0 && (!loud(faces[0]) || !loud(faces[1])) {
		return faces
	}
	return slices.DeleteFunc(faces, loud)
}

// outerFace returns the front face for side 0, and the back one for side 1.
func (s *scalar) outerFace(side int) silentFace {
	face := silentFace{e: laurent{1}, h: laurent{s.ambient.y}}
	if side == 1 {
		face = silentFace{film: len(s.films) - 1, behind: true, e: laurent{s.exit.U}, h: laurent{s.exit.V}}
	}
	for at, fit := range s.standIns {
		if at == side {
			face.e, face.h = fit.farLeaving()
		}
	}
	face.h = face.h.scaled(-1)
	face.prepare(s)
	return face
}

// mismatch is proportional to Y² − Y_outside².
func (face *silentFace) mismatch() laurent {
	return face.eps.times(face.e.times(face.e)).plus(face.mu.times(face.h.times(face.h)).scaled(-1))
}

// outlier returns about where a stand-in matches the film beside it, if no skin field sees to that. The face has no
// echo there, so a lone strong mode lies close by, however far out that is.
func (s *scalar) outlier() (furthest complex128) {
	if len(s.films) == 0 || s.basis != physics.Complete {
		return 0
	}
	for side := range s.standIns {
		face := s.outerFace(side)
		mismatch := face.mismatch()
		if mismatch[0] == 0 || s.isSilent(&s.films[face.film], &face) {
			continue
		}
		if at := -mismatch[1] / mismatch[0]; cx.Abs2(at) > cx.Abs2(furthest) {
			furthest = at
		}
	}
	return furthest
}

// prepare integrates by parts, as skinIntegrals does, and keeps the terms at the face.
func (face *silentFace) prepare(s *scalar) {
	face.eps, face.mu = s.farOut(&s.films[face.film])
	factor, step := laurent{1}, laurent{-1}.over(face.eps.times(face.mu))
	for n := range face.expansions {
		if n%2 == 0 {
			factor = factor.times(step)
			face.expansions[n] = factor.times(face.eps).times(face.e)
		} else {
			face.expansions[n] = factor.times(face.h).scaled(1i)
		}
	}
}

// isSilent compares the face's reflection with the contrast that drives the modes, in the first power of 1/ω that has
// any.
func (s *scalar) isSilent(f *film, face *silentFace) bool {
	const critical, rounding, loud = 1e-3, 1e-12, 0.05 // shares of ε, and of the film's own Y²
	if cx.Abs2(f.constant.q) < critical*cx.Abs(f.material.Epsilon) {
		return false // At its critical angle a film's admittance is zero or infinite, and it reflects all.
	}
	e2, h2 := face.e.times(face.e), face.h.times(face.h)
	inner, mismatch := face.eps.times(e2), face.mismatch()
	eps, mu := face.eps.plus(laurent{-s.ambient.eps}), face.mu.plus(laurent{-s.ambient.mu})
	for n := 0; n <= 2; n++ {
		contrast := cx.Abs(eps[n]*e2[0]) + cx.Abs(mu[n]*h2[0])
		if contrast > quietest*cx.Abs(mismatch[n]) && (n > 0 || contrast > rounding*cx.Abs(inner[0])) {
			return true
		}
		if cx.Abs(mismatch[n]) > loud*cx.Abs(inner[0]) {
			return false
		}
	}
	return false
}

// inward returns a wave as a function of depth.
func (face *silentFace) inward(w wave) wave {
	if face.behind {
		w.e0, w.h0, w.e1, w.h1 = w.e1, -w.h1, w.e0, -w.h0
	}
	return w
}

// project returns (ψ, B T) = −iω_m ε̂μ̂ ∫P H for each shape of P.
func (face *silentFace) project(m *mode) skinTerms {
	w := face.inward(m.wave(face.film))
	w.shorten(m.films[face.film].thickness, face.depth)
	return skinIntegrals(&w, face.depth).scaled(-w.a * m.mediumOf(face.film).eps)
}

// fit returns, for each channel, the size of each shape of P.
func (face *silentFace) fit(d *drive) (sizes [2]skinTerms) {
	eps, mu := face.eps.plus(laurent{-d.ambient.eps}), face.mu.plus(laurent{-d.ambient.mu})
	for c := range d.inputs {
		// This is the face's part of ω_m² a_m, from the brackets of Couplings.
		phi := face.inward(d.layers[face.film].phi[c])
		onEH := eps.shifted(1).scaled(phi.a).plus(mu.times(face.eps).scaled(1i))
		onHE := mu.shifted(1).scaled(phi.b).plus(eps.times(face.mu).scaled(1i))
		gap := face.eps.times(face.mu).plus(laurent{2: -phi.k2})
		left := onHE.times(face.h).scaled(phi.e0).plus(onEH.times(face.e).scaled(-phi.h0))
		left = left.over(gap).over(laurent{1, -d.omega}).scaled(d.omega)
		for n, expansion := range face.expansions {
			derivative := left[n] * cx.Inv(expansion[0])
			left = left.plus(expansion.shifted(n).scaled(-derivative))
			sizes[c][n] = cx.Scale(math.Pow(face.depth, float64(n+2)), derivative)
		}
	}
	return sizes
}

// skinOverlap is (Φ, ΔB(ω) ψ) for the skin fields: E = dP/ds, and H = −σP of its current.
func (d *drive) skinOverlap(out, in int) (sum complex128) {
	for i := range d.silent {
		face := &d.silent[i]
		f, layer := &d.films[face.film], &d.layers[face.film]
		phi := face.inward(layer.phi[out])
		phi.shorten(f.thickness, face.depth)
		integrals := skinIntegrals(&phi, face.depth)
		sum += layer.contrast.of(-phi.a, complex(-f.conductivity, 0)) * d.skins[i][in].dot(&integrals)
	}
	return sum
}

// skinField is T at x, in film j.
func (d *drive) skinField(j, in int, x float64) (sum complex128) {
	for i := range d.silent {
		if d.silent[i].film != j {
			continue
		}
		f, face := &d.films[j], &d.silent[i]
		depth := x - f.start
		if face.behind {
			depth = f.thickness - depth
		}
		if depth < face.depth {
			slopes := skinSlopes(depth / face.depth)
			sum += complex(1/face.depth, 0) * d.skins[i][in].dot(&slopes)
		}
	}
	return sum
}
