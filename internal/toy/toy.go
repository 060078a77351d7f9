// Package toy is a body for tests, whose modes come from a small matrix as a grating's do.
//
// Three coupled resonators meet two ports, behind a direct path C(ω) = e^(iωτ) C₀:
//
//	S = (1 + iW(H − ω)⁻¹W†) C(ω),  H = H₀ − i·Loss − iW†W/2.
//
// H₀ is Hermitian but not symmetric, so left and right modes differ. The exact solution solves that system. The
// modes are H's eigenvectors, and see a Padé approximant in place of e^(iωτ): its poles are the stand-ins, and its
// degree rises with the level.
package toy

import (
	"errors"
	"math"
	"math/cmplx"

	"qcmt/physics"
)

// Config describes the body. Its resonances lie near ω = 2, 2.5 and 3 over Size, and all rates scale alike.
type Config struct {
	Size     float64 // the body fills the positions from 0 to Size, which is also its lateral period
	Coupling float64 // between the first resonator and the third
	Tilt     float64 // opens the second to the ports. At 0 and without Loss it is a bound state
	Loss     float64
}

type (
	vector [3]complex128
	matrix [3]vector
)

type body struct {
	size, delay, loss float64
	h                 matrix
	w                 [2]vector
}

var (
	_ physics.Source      = (*body)(nil)
	_ physics.DirectPath  = (*body)(nil)
	_ physics.Mapper      = (*body)(nil)
	_ physics.ExactMapper = (*body)(nil)
)

// mirror is C₀.
var mirror = physics.Matrix{{0.6, 0.8}, {0.8, -0.6}}

// New returns the body, or an error that says what is wrong with the Config.
func New(c Config) (physics.Scatterer, error) {
	if !(c.Size > 0 && c.Loss >= 0) || math.IsNaN(0*(c.Size+c.Coupling+c.Tilt+c.Loss)) {
		return nil, errors.New("a toy needs finite numbers, a positive size and no negative loss")
	}
	g, tilt, rate := complex(0.8*c.Coupling, 0.6*c.Coupling), complex(c.Tilt, 0), complex(1/c.Size, 0)
	b := &body{size: c.Size, delay: c.Size / 2, loss: c.Loss / c.Size,
		h: matrix{{2, 0, g}, {0, 2.5, 0}, {cmplx.Conj(g), 0, 3}},
		w: [2]vector{{0.2, 0.2 * tilt, 0.1}, {0.1, -0.1 * tilt, -0.2}}}
	for i := range b.h {
		b.h[i][i] -= complex(0, c.Loss)
		for j := range b.h {
			b.h[i][j] = rate * (b.h[i][j] - 0.5i*(cmplx.Conj(b.w[0][i])*b.w[0][j]+cmplx.Conj(b.w[1][i])*b.w[1][j]))
		}
	}
	b.w = [2]vector{b.w[0].scaled(cmplx.Sqrt(rate)), b.w[1].scaled(cmplx.Sqrt(rate))}
	return b, nil
}

func (b *body) Traits() physics.Traits {
	return physics.Traits{Channels: 2, Causal: true, Direct: mirror, To: b.size}
}

func (b *body) Families() []physics.Family { return nil }

func (b *body) phase(omega complex128) complex128 { return cmplx.Exp(complex(0, b.delay) * omega) }

func (b *body) Direct(omega complex128) (c physics.Matrix) {
	for out := range 2 {
		for in := range 2 {
			c[out][in] = b.phase(omega) * mirror[out][in]
		}
	}
	return c
}

func (b *body) Guides(w physics.Wavefunction) bool { return !w.(*mode).standIn }

// forcing is W†C₀ for unit input in a channel.
func (b *body) forcing(in int) (f vector) {
	for j := range f {
		f[j] = cmplx.Conj(b.w[0][j])*mirror[0][in] + cmplx.Conj(b.w[1][j])*mirror[1][in]
	}
	return f
}

// respond returns the resonators' amplitudes i(H − ω)⁻¹W†C₀ and what goes out, both without e^(iωτ).
func (b *body) respond(omega complex128, in int) (amplitudes vector, out physics.Vector) {
	m := b.h.shifted(omega)
	if b.w[0][1] == 0 {
		m[1][1] = 1 // Nothing reaches the second resonator, even at its own frequency.
	}
	adjugate, determinant := m.adjugate()
	for j := range amplitudes {
		amplitudes[j] = 1i * adjugate[j].dot(b.forcing(in)) / determinant
	}
	return amplitudes, physics.Vector{mirror[0][in] + b.w[0].dot(amplitudes), mirror[1][in] + b.w[1].dot(amplitudes)}
}

func (b *body) Exact(omega complex128) (s physics.Matrix) {
	for in := range 2 {
		_, out := b.respond(omega, in)
		s[0][in], s[1][in] = b.phase(omega)*out[0], b.phase(omega)*out[1]
	}
	return s
}

func (b *body) ExactField(omega complex128, channel int, positions []float64) []physics.Field {
	return b.ExactMap(omega, channel, cut(positions))
}

func (b *body) ExactMap(omega complex128, channel int, grid physics.Grid) []physics.Field {
	amplitudes, _ := b.respond(omega, channel)
	fields := b.shapes(amplitudes.scaled(b.phase(omega)), grid)
	incident, _ := b.IncidentMap(b.Drive(omega), channel, grid)
	for i := range fields {
		fields[i].Along += incident[i].Along
	}
	return fields
}

func cut(positions []float64) physics.Grid {
	return physics.Grid{Lateral: []float64{0}, Positions: positions}
}

// shapes sums the resonators' fields: number j has j + 1 half waves through the body, and j waves along it.
func (b *body) shapes(amplitudes vector, grid physics.Grid) (fields []physics.Field) {
	for _, x := range grid.Lateral {
		for _, z := range grid.Positions {
			var f physics.Field
			for j := 0; j < len(amplitudes) && z > 0 && z < b.size; j++ {
				shape := math.Sin(float64(j+1)*math.Pi*z/b.size) * math.Cos(2*math.Pi*float64(j)*x/b.size)
				f.Along += complex(shape, 0) * amplitudes[j]
			}
			fields = append(fields, f)
		}
	}
	return fields
}

func (b *body) ModeMap(w physics.Wavefunction, grid physics.Grid) []physics.Field {
	return b.shapes(w.(*mode).right, grid)
}

func (b *body) IncidentMap(d physics.Drive, channel int, grid physics.Grid) (incident, static []physics.Field) {
	for range grid.Lateral {
		for _, z := range grid.Positions {
			if channel == 1 {
				z = b.size - z
			}
			incident = append(incident, physics.Field{Along: cmplx.Exp(complex(0, z) * d.(drive).omega)})
		}
	}
	return incident, make([]physics.Field, len(incident))
}

// drive has constant couplings, and no Born or static term.
type drive struct {
	*body
	omega complex128
}

func (b *body) Drive(omega complex128) physics.Drive { return drive{b, omega} }

func (d drive) Background() physics.Matrix             { return mirror }
func (d drive) Born() physics.Matrix                   { return physics.Matrix{} }
func (d drive) Static(physics.Contrast) physics.Matrix { return physics.Matrix{} }

func (d drive) Couplings(w physics.Wavefunction, _ physics.Contrast) (k, dm physics.Vector) {
	return w.Couplings()
}

func (d drive) Incident(channel int, positions []float64) (incident, static []physics.Field) {
	return d.IncidentMap(d, channel, cut(positions))
}
