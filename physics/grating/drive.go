package grating

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/dense"
)

// drive is the bare substrate's scattering states, one for each channel: U = forward·e^(ikz) + backward·e^(−ikz), with
// z
// measured from the last face. Their electric field Φ is U for TE, and (∂z U, −iωsU)/iωε_a for TM.
// A left state has the opposite Φ_z.
type drive struct {
	*body
	level             *reduced // nil in the body's own drive, which knows no mode
	omega, k          complex128
	forward, backward [2]complex128
	green             [2][2]complex128 // of the bare substrate, as scattering takes it
	tests             func() [2]tests  // by channel
}

var _ physics.OrderDrive = (*drive)(nil)

// Drive has the Background and the Born term. The rest needs a level, whose ModeSet has its own Drive.
func (b *body) Drive(omega complex128) physics.Drive {
	front, back := b.sides[0].admittance(omega), b.sides[1].admittance(omega)
	d := &drive{body: b, omega: omega, k: omega * front / b.sides[0].a(omega)}
	ports, sum := b.ports(omega), front+back
	crossing, echo := cx.Exp(cx.Scale(b.thickness, cx.I(d.k))), (front-back)/sum
	d.forward[0] = math.Sqrt2 / ports[0] * crossing
	d.backward = [2]complex128{echo * d.forward[0], 2 * math.Sqrt2 * ports[1] / sum}
	through := 1i * crossing / (omega * sum)
	d.green = [2][2]complex128{{0.5i * (1 + echo*crossing*crossing) / (omega * front), through},
		{through, 1i / (omega * sum)}}
	return d
}

func (r *reduced) drive(omega complex128) physics.Drive {
	d := r.Drive(omega).(*drive)
	d.level, d.tests = r, sync.OnceValue(d.newTests)
	return d
}

func (d *drive) Background() physics.Matrix { return d.scattering(d.omega, d.green) }

// contrast returns Δε(ω) of a material, and that over ε.
func (d *drive) contrast(material int) (contrast, share complex128) {
	eps := d.materials[material].At(d.omega)
	return eps - d.sides[0].Epsilon, 1 - d.sides[0].Epsilon*cx.Inv(eps)
}

// Born is (iω/4)⟨Δε Φᴸ·Φ⟩.
func (d *drive) Born() physics.Matrix {
	return d.squares(func(contrast, _ complex128) complex128 { return contrast })
}

// squares returns (iω/4)⟨weight·Φᴸ·Φ⟩, for a weight that depends on the material.
func (d *drive) squares(weight func(contrast, share complex128) complex128) (s physics.Matrix) {
	alike, opposed := complex(1, 0), complex(1, 0) // Φᴸ·Φ of two unit waves that run the same way, or not
	if d.tm {
		along, across := d.components()
		alike, opposed = along*along-across*across, -along*along-across*across
	}
	var rising, falling, flat complex128 // the weighted integrals of e^(2ikz), e^(−2ikz) and 1
	for _, l := range d.layers {
		mean := cx.Scale(l.fill, weight(d.contrast(l.ridge))) + cx.Scale(1-l.fill, weight(d.contrast(l.groove)))
		swing := mean * cx.Scale(l.thickness/2, waveMoments(1, cx.Scale(l.thickness, d.k))[0])
		turn := cx.Exp(cx.Scale(2*(l.start-d.thickness)+l.thickness, cx.I(d.k)))
		rising, falling, flat = rising+swing*turn, falling+swing*cx.Inv(turn), flat+cx.Scale(l.thickness, mean)
	}
	f, b := d.forward, d.backward
	for out := range d.channels {
		for in := range d.inputs() {
			s[out][in] = 0.25i * d.omega * (alike*(f[out]*f[in]*rising+b[out]*b[in]*falling) +
				opposed*(f[out]*b[in]+b[out]*f[in])*flat)
		}
	}
	return s
}

// components returns Φ_x and −Φ_z of a unit forward wave in TM.
func (d *drive) components() (along, across complex128) {
	return d.k / (d.omega * d.sides[0].Epsilon), complex(d.sine, 0) / d.sides[0].Epsilon
}

// tests are the vectors whose products with a field's moments are its overlaps with one state. For TE fixed gives
// ⟨Δε Φ u⟩. For TM it gives ⟨(Δε/ε) Φ·(∂z u, −∂x u)⟩ of each hand, and tilted the further part for each unit of ω_m.
type tests struct {
	fixed  [2][]complex128
	tilted []complex128
}

func (d *drive) newTests() (t [2]tests) {
	along, across := d.components()
	for j, slab := range d.level.slabs {
		// The moments of e^(−ikz) are those of e^(ikz), with the odd ones negated.
		moments := waveMoments(slab.degree, cx.Scale(slab.length/2, d.k))
		turn := cx.Exp(cx.Scale(slab.start+slab.length/2-d.thickness, cx.I(d.k)))
		for c := range d.channels {
			forward, backward := d.forward[c]*turn, d.backward[c]*cx.Inv(turn)
			sums, differences := make([]complex128, len(moments)), make([]complex128, len(moments))
			for k, moment := range moments {
				sums[k], differences[k] = (forward+backward)*moment, (forward-backward)*moment
				backward = -backward
			}
			for _, r := range d.level.regions[j] {
				contrast, share := d.contrast(r.material)
				for v := range slab.functions {
					value := cx.Scale(slab.length/2, series(slab.values[v], sums))
					if !d.tm {
						t[c].fixed[right] = append(t[c].fixed[right], contrast*value)
						continue
					}
					tangential, normal := share*along*series(slab.slopes[v], differences), share*across*value
					t[c].fixed[right] = append(t[c].fixed[right], tangential, -normal)
					t[c].fixed[left] = append(t[c].fixed[left], tangential, normal)
					t[c].tilted = append(t[c].tilted, complex(0, -d.sine)*normal, 0)
				}
			}
		}
	}
	return t
}

// overlaps returns those of one hand of a mode with each state, and for TM their parts for each unit of ω_m.
func (d *drive) overlaps(m *mode, hand int) (whole, tilted [2]complex128) {
	t := d.tests()
	for c := range d.channels {
		if !d.tm {
			whole[c] = dense.Dot(m.moments[hand], t[c].fixed[right])
			continue
		}
		if d.sine != 0 {
			tilted[c] = dense.Dot(m.moments[hand], t[c].tilted)
		}
		whole[c] = dense.Dot(m.moments[hand], t[c].fixed[hand]) + m.omega*tilted[c]
	}
	return whole, tilted
}

// Couplings are K = (iω/4)⟨Δε Φᴸ·E⟩/√N and D = iω⟨Δε Eᴸ·Φ⟩/√N. Both take Δε at ω: the modes are those of the Green's
// function, for which that is exact. In TM a mode's electric field is (∂z u, −(∂x + iω_m s)u)/iω_m ε(ω).
func (d *drive) Couplings(w physics.Wavefunction, _ physics.Contrast) (k, dm physics.Vector) {
	m := w.(*mode)
	factor := cx.I(d.omega) * d.rootOfNorm(m.omega)
	if d.tm {
		factor *= cx.Inv(cx.I(m.omega))
	}
	out, _ := d.overlaps(m, right)
	in, _ := d.overlaps(m, left)
	for c := range d.channels {
		if k[c] = 0.25*factor*out[c] + m.shifts[right][c]; c < d.inputs() {
			dm[c] = factor*in[c] + m.shifts[left][c]
		}
	}
	return k, dm
}

// Static is zero for TE. For TM it is the response of the fields without curl, which have no H and so are no modes of
// u:
//
//	(iω/4)[−⟨(Δε²/ε) Φᴸ·Φ⟩ − Σ k_m d_m/ω_m + Σ_static k_m d_m/ω + Σ ω_m k′_m d′_m],
//
// where k and d are the overlaps, and k′ and d′ their tilted parts.
func (d *drive) Static(physics.Contrast) (s physics.Matrix) {
	if !d.tm || d.level == nil {
		return s
	}
	s = d.squares(func(contrast, share complex128) complex128 { return -contrast * share })
	for _, m := range d.level.modes {
		weight := -cx.Inv(m.omega)
		if m.static() {
			weight = cx.Inv(d.omega - m.omega)
		}
		k, tiltedK := d.overlaps(m, right)
		dm, tiltedD := d.overlaps(m, left)
		for out := range d.channels {
			for in := range d.inputs() {
				s[out][in] += 0.25i * d.omega * (weight*k[out]*dm[in] + m.omega*tiltedK[out]*tiltedD[in])
			}
		}
	}
	return s
}

// respond returns A⁻¹ applied to order 0 on a face, as the sum Σ x_m y_m0/(ω − ω_m) in the level's basis.
func (r *reduced) respond(omega complex128, side int) []complex128 {
	sum, zeroth := make([]complex128, r.basis.Rows), conjugate(r.onFaces[side].Row(r.highest))
	for _, m := range r.modes {
		pole, excited := m.omega, dense.Dot(m.vectors[left], zeroth)
		if m.resonance != nil && m.resonance.narrow {
			pole, excited = m.resonance.omega, m.resonance.faces[left][side]
		}
		if excited != 0 {
			dense.AddScaled(sum, excited*cx.Inv(omega-pole), m.vectors[right])
		}
	}
	return sum
}

// Powers takes the orders of the modes' sum on the faces, with the true κ_m.
func (d *drive) Powers(channel int, orders []physics.Order) physics.Powers {
	r := d.level
	sum, reach := r.respond(d.omega, channel), r.highest
	if lossless(d.sides[1].Material) { // Only open orders carry power.
		reach = 0
		for _, o := range orders {
			reach = max(reach, o.M, -o.M)
		}
	}
	var green outgoing
	for side := range green {
		for m := -reach; m <= reach; m++ {
			green[side] = append(green[side], dense.Dot(sum, r.onFaces[side].Row(r.highest+m)))
		}
	}
	return d.powers(real(d.omega), channel, green, orders)
}

// total returns u for unit input, on the mesh.
func (d *drive) total(channel int) []complex128 {
	u := d.level.basis.Combine(d.level.respond(d.omega, channel))
	cmplxs.Scale(d.input(d.omega, channel), u)
	return u
}
