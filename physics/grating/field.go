package grating

import (
	"math"
	"sort"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/dense"
)

// local is u and its derivatives at a point.
type local struct{ u, dx, dz complex128 }

// electric returns the electric field that goes with u at a lateral position, with the Bloch phase.
func (b *body) electric(omega, eps complex128, x float64, at local) physics.Field {
	along := cx.I(cx.Scale(b.sine, omega))
	phase := cx.Exp(cx.Scale(x, along))
	if !b.tm {
		return physics.Field{Along: phase * at.u}
	}
	phase *= cx.Inv(cx.I(omega * eps))
	return physics.Field{Along: phase * at.dz, Across: -phase * (at.dx + along*at.u)}
}

// input returns the load on order 0 of a face that a unit wave in its channel makes. As in a stack, the wave's
// tangential electric field is then √(2/Y).
func (b *body) input(omega complex128, channel int) complex128 {
	if channel >= b.inputs() {
		return 0
	}
	return -2i * math.Sqrt2 * omega * b.ports(omega)[channel]
}

// noInput is the channel of a field that nothing drives.
const noInput = -1

// outside fills in the points of a grid that lie beyond the layers, from the total field's orders on the outer faces.
func (b *body) outside(fields []physics.Field, omega complex128, channel int, faces outgoing, grid physics.Grid) {
	for side, orders := range faces {
		s, highest, outward := b.sides[side].at(omega), len(orders)/2, complex(float64(2*side-1), 0)
		waves, eps := b.harmonics(highest, grid.Lateral), s.At(omega)
		for j, z := range grid.Positions {
			distance := real(outward) * (z - float64(side)*b.thickness)
			if distance <= 0 {
				continue
			}
			u, dz := make([]complex128, len(orders)), make([]complex128, len(orders))
			for i, amplitude := range orders {
				kappa, incoming := s.decay(i-highest), 0i
				if side == channel && i == highest && channel < b.inputs() {
					incoming = math.Sqrt2 / b.ports(omega)[channel]
					amplitude -= incoming
					incoming *= cx.Exp(cx.Scale(distance, kappa))
				}
				amplitude *= cx.Exp(cx.Scale(-distance, kappa))
				u[i], dz[i] = amplitude+incoming, outward*kappa*(incoming-amplitude)
			}
			dx := b.slopeOf(u)
			for i, x := range grid.Lateral {
				w := waves.Row(i)
				at := local{dense.Dot(w, u), dense.Dot(w, dx), dense.Dot(w, dz)}
				fields[i*len(grid.Positions)+j] = b.electric(omega, eps, x, at)
			}
		}
	}
}

// harmonics returns e^(imGx), with a row for each position.
func (b *body) harmonics(highest int, xs []float64) dense.Matrix {
	return dense.From(len(xs), 2*highest+1, func(i, k int) complex128 {
		return cx.Exp(complex(0, float64(k-highest)*b.lattice*xs[i]))
	})
}

// slopeOf returns the orders of ∂x u.
func (b *body) slopeOf(orders []complex128) []complex128 {
	slope := make([]complex128, len(orders))
	for i, u := range orders {
		slope[i] = complex(0, float64(i-len(orders)/2)*b.lattice) * u
	}
	return slope
}

// sampled returns the values and the slopes at a point of all functions along an axis.
func sampled(intervals []interval, total int, position float64) (values, slopes []complex128) {
	i := sort.Search(len(intervals)-1, func(i int) bool { return intervals[i+1].start >= position })
	in := &intervals[i]
	p := legendre(in.degree, 2*(position-in.start)/in.length-1)
	values, slopes = make([]complex128, total), make([]complex128, total)
	for v, k := range in.functions {
		values[k], slopes[k] = series(in.values[v], p), cx.Scale(2/in.length, series(in.slopes[v], p))
	}
	return values, slopes
}

func (m *mesh) sampledAcross(x float64) (values, slopes []complex128) {
	return sampled(m.pieces, m.across(), x-m.pitch*math.Floor((x-m.pieces[0].start)/m.pitch))
}

// evaluate returns the electric field of a u on the mesh, which a channel drives at a frequency.
func (m *mesh) evaluate(u []complex128, omega complex128, channel int, grid physics.Grid) []physics.Field {
	fields, n := make([]physics.Field, len(grid.Lateral)*len(grid.Positions)), len(grid.Positions)
	values, slopes := make([][]complex128, len(grid.Lateral)), make([][]complex128, len(grid.Lateral))
	for i, x := range grid.Lateral {
		values[i], slopes[i] = m.sampledAcross(x)
	}
	field, beyond := m.asField(u), false
	for j, z := range grid.Positions {
		if z < 0 || z > m.thickness {
			beyond = true
			continue
		}
		value, slope := sampled(m.slabs, m.through(), z)
		row, rise, l := field.Combine(value), field.Combine(slope), &m.layers[m.layerAt(z)]
		for i, x := range grid.Lateral {
			at := local{dense.Dot(values[i], row), dense.Dot(slopes[i], row), dense.Dot(values[i], rise)}
			fields[i*n+j] = m.electric(omega, m.materials[l.materialAt(x/m.pitch)].At(omega), x, at)
		}
	}
	if beyond {
		faces := outgoing{m.fourier.Apply(field.Row(0)), m.fourier.Apply(field.Row(m.face(1)))}
		m.outside(fields, omega, channel, faces, grid)
	}
	return fields
}

// cut is the line through the middle of a ridge that has no offset.
func cut(positions []float64) physics.Grid {
	return physics.Grid{Lateral: []float64{0}, Positions: positions}
}

func (m *mode) Profile(positions []float64) []physics.Field {
	return m.level.ModeMap(m, cut(positions))
}

// ModeMap holds outside the layers too, with all orders. A stand-in has no field there.
func (b *body) ModeMap(w physics.Wavefunction, grid physics.Grid) []physics.Field {
	m := w.(*mode)
	fields, scale := m.level.evaluate(m.field(), m.pole(), noInput, grid), b.rootOfNorm(m.pole())
	for i, f := range fields {
		z := grid.Positions[i%len(grid.Positions)]
		fields[i] = physics.Field{Along: scale * f.Along, Across: scale * f.Across}
		if m.resonance == nil && (z < 0 || z > b.thickness) || !cx.Finite(f.Along+f.Across) {
			fields[i] = physics.Field{}
		}
	}
	return fields
}

// Field sums the modes before it evaluates them. Outside the layers it continues their sum on the faces.
func (d *drive) Field(channel int, grid physics.Grid) []physics.Field {
	return d.level.evaluate(d.total(channel), d.omega, channel, grid)
}

func (d *drive) Incident(channel int, positions []float64) (incident, static []physics.Field) {
	return d.IncidentMap(d, channel, cut(positions))
}

// IncidentMap gives as static what the Field has beyond the incident wave and the terms of the modes.
func (b *body) IncidentMap(of physics.Drive, channel int, grid physics.Grid) (incident, static []physics.Field) {
	d := of.(*drive)
	for _, x := range grid.Lateral {
		for _, z := range grid.Positions {
			turn := cx.Exp(cx.Scale(z-b.thickness, cx.I(d.k)))
			forward, backward := d.forward[channel]*turn, d.backward[channel]*cx.Inv(turn)
			at := local{u: forward + backward, dz: cx.I(d.k) * (forward - backward)}
			incident = append(incident, b.electric(d.omega, b.sides[0].Epsilon, x, at))
		}
	}
	if d.level == nil {
		return incident, make([]physics.Field, len(incident))
	}
	static = d.Field(channel, grid)
	for i := range static {
		static[i] = physics.Field{Along: static[i].Along - incident[i].Along}
	}
	for _, m := range d.level.modes {
		if m.static() || imag(m.pole()) == 0 {
			continue
		}
		pole := m.omega
		if m.resonance != nil && m.resonance.narrow {
			pole = m.pole()
		}
		_, excited := d.Couplings(m, physics.AtPole)
		for i, f := range b.ModeMap(m, grid) {
			static[i].Along -= cx.I(excited[channel]) * cx.Inv(d.omega-pole) * f.Along
		}
	}
	return incident, static
}

// Continue takes the orders on each face from the samples of one pitch, and carries each outward with its own κ_m.
func (b *body) Continue(omega complex128, channel int, grid physics.Grid, field []complex128) (incoming []complex128) {
	if grid.Lateral == nil {
		grid = cut(grid.Positions)
	}
	n, samples := len(grid.Positions), max(len(grid.Lateral)/2, 1)
	highest := (samples - 1) / 2
	waves := b.harmonics(highest, grid.Lateral)
	bloch := func(i int) complex128 { return cx.Exp(cx.I(cx.Scale(b.sine*grid.Lateral[i], omega))) }
	incoming = make([]complex128, len(field))
	for side := range 2 {
		face, s, arriving := float64(side)*b.thickness, b.sides[side].at(omega), 0i
		if side == channel && channel < b.inputs() {
			if arriving = math.Sqrt2 / b.sides[side].gauge(omega); b.tm {
				arriving *= b.sides[side].admittance(omega)
			}
		}
		at, orders := min(sort.SearchFloat64s(grid.Positions, face), n-1), make([]complex128, waves.Columns)
		for i := range samples {
			dense.AddScaled(orders, cx.Scale(1/float64(samples), field[i*n+at]/bloch(i)-arriving),
				conjugate(waves.Row(i)))
		}
		for j, z := range grid.Positions {
			distance := float64(2*side-1) * (z - face)
			if distance <= 0 {
				continue
			}
			there := make([]complex128, len(orders))
			for k, amplitude := range orders {
				there[k] = amplitude * cx.Exp(cx.Scale(-distance, s.decay(k-highest)))
			}
			for i := range grid.Lateral {
				if arriving != 0 {
					incoming[i*n+j] = arriving * bloch(i) * cx.Exp(cx.Scale(distance, s.decay(0)))
				}
				field[i*n+j] = incoming[i*n+j] + bloch(i)*dense.Dot(waves.Row(i), there)
			}
		}
	}
	return incoming
}
