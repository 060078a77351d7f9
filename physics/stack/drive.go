package stack

import (
	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/shoot"
)

// drive is the background's scattering states Φ, one for each channel.
type drive struct {
	*scalar
	omega complex128
	// Φ_E = forward·e^(ikx) + backward·e^(−ikx), with x measured from the far face.
	forward, backward [2]complex128
	background        [2][2]complex128
	layers            []drivenLayer
	skins             [][2]skinTerms // the size of each shape of each silent face, by channel
}

type drivenLayer struct {
	phi      [2]wave
	contrast weights // ΔB(ω)
}

func (s *scalar) Drive(omega complex128) physics.Drive {
	d := &drive{scalar: s, omega: omega, layers: make([]drivenLayer, len(s.films))}
	from, to := extent(s.films)
	d.illuminate(to - from)
	front := d.statesAt(from)
	var scratch medium
	for j := range s.films {
		f := &s.films[j]
		back := d.statesAt(f.start + f.thickness)
		for c := range s.channels {
			d.layers[j].phi[c] = newWave(&s.ambient, omega, front[c], back[c])
		}
		d.layers[j].contrast, front = s.contrast(s.in(f, omega, &scratch)), back
	}
	for i := range s.silent {
		d.skins = append(d.skins, s.silent[i].fit(d))
	}
	return d
}

// illuminate sums the echoes between the two ends of the background, which lie a distance apart.
func (d *drive) illuminate(distance float64) {
	front, back := d.end(0, d.omega), d.end(1, d.omega)
	left, right := d.portPhase(d.omega, 0), d.portPhase(d.omega, 1)
	crossing, unit := cx.Exp(cx.Scale(distance, cx.I(d.omega*d.ambient.q))), d.ambient.unitPower()
	entering, returning := left*front.through*crossing, front.inner*crossing*crossing
	echoes := cx.Inv(1 - returning*back.inner)
	forward, backward := entering*echoes, right*back.through*echoes
	d.forward = [2]complex128{unit * forward, unit * backward * returning}
	d.backward = [2]complex128{unit * forward * back.inner, unit * backward}
	d.background[0][0] = left*front.outer*left + forward*back.inner*entering
	if d.channels == 2 {
		d.background[1][0] = entering * backward
	}
	if d.inputs == 2 {
		d.background[0][1] = d.background[1][0]
		d.background[1][1] = right * (back.outer*right + back.through*returning*backward)
	}
}

// statesAt is Eq. 11 for each channel.
func (d *drive) statesAt(x float64) (states [2]shoot.State) {
	_, to := extent(d.films)
	turn := cx.Exp(cx.Scale(x-to, cx.I(d.omega*d.ambient.q)))
	back := cx.Inv(turn)
	for c := range states {
		a, b := d.forward[c]*turn, d.backward[c]*back
		states[c] = shoot.State{U: a + b, V: d.ambient.y * (a - b)}
	}
	return states
}

func (d *drive) Background() physics.Matrix {
	b := &d.background
	return physics.Matrix{{b[0][0], b[0][1]}, {b[1][0], b[1][1]}}
}

// Born is the second term of Eq. 33, (iω/4)(Φ_i, ΔB(ω) Φ_j), which is symmetric.
func (d *drive) Born() (born physics.Matrix) {
	for out := range d.channels {
		for in := range min(out+1, d.inputs) {
			var sum complex128
			for j := range d.layers {
				layer := &d.layers[j]
				sum += layer.contrast.of(overlapsAtOneWavenumber(&layer.phi[out], &layer.phi[in], d.films[j].thickness))
			}
			born[out][in] = 0.25i * d.omega * sum
			if out < d.inputs {
				born[in][out] = born[out][in]
			}
		}
	}
	return born
}

// Couplings are Eq. 31 and Eq. 30, K = (iω/4)(Φ, ΔB(ω) ψ) and D = iω(ψ, ΔB Φ). At a silent face D
// leaves out the skin field T, by i(ω − ω_m)(ψ, B T), which vanishes at the pole.
func (d *drive) Couplings(w physics.Wavefunction, at physics.Contrast) (k, dm physics.Vector) {
	m := w.(*mode)
	if len(m.films) != len(d.films) {
		return m.Couplings() // It rings in a cover, so the background holds its term.
	}
	for _, repeats := range d.repeats {
		d.addOverlaps(&k, &dm, m, repeats, at)
	}
	iOmega := cx.I(d.omega)
	for c := range d.channels {
		k[c], dm[c] = cx.Scale(0.25, iOmega*k[c]), iOmega*dm[c]
		for i := 0; i < len(d.skins) && at == physics.AtPole; i++ {
			dm[c] += cx.I(d.omega-m.omega) * d.skins[i][c].dot(&m.skins[i])
		}
	}
	clear(dm[d.inputs:])
	return k, dm
}

// addOverlaps adds (Φ, ΔB(ω) ψ) to k and (ψ, ΔB Φ) to dm, over films that are alike and so weight their brackets alike.
func (d *drive) addOverlaps(k, dm *physics.Vector, m *mode, repeats []int, at physics.Contrast) {
	first, thickness := &d.layers[repeats[0]], d.films[repeats[0]].thickness
	var psi wave
	psi.a, psi.b, psi.k2 = m.mediumOf(repeats[0]).equation(m.omega)
	exciting := d.exciting(m, repeats[0], at)
	if nearWavenumber(&psi, &first.phi[0], thickness) {
		for _, j := range repeats {
			psi = m.wave(j)
			for c := range d.channels {
				ee, hh := overlapsAtNearWavenumbers(&psi, &d.layers[j].phi[c], d.films[j].thickness)
				k[c], dm[c] = k[c]+first.contrast.of(ee, hh), dm[c]+exciting.of(ee, hh)
			}
		}
		return
	}
	overGap := cx.Inv(psi.k2 - first.phi[0].k2)
	out := first.contrast.onBrackets(&psi, &first.phi[0], overGap)
	in := out
	if exciting != first.contrast {
		in = exciting.onBrackets(&psi, &first.phi[0], overGap)
	}
	for c := range d.channels {
		var eh, he complex128
		for _, j := range repeats {
			front, back, phi := &m.faces[j], &m.faces[j+1], &d.layers[j].phi[c]
			eh += back.e*phi.h1 - front.e*phi.h0
			he += back.h*phi.e1 - front.h*phi.e0
		}
		k[c], dm[c] = k[c]+out.of(eh, he), dm[c]+in.of(eh, he)
	}
}

// exciting returns the ΔB of film j by which the incident wave excites a mode.
func (d *drive) exciting(m *mode, j int, at physics.Contrast) weights {
	switch at {
	case physics.AtDrive:
		return d.layers[j].contrast
	case physics.AtInfinity:
		return d.contrast(&d.films[j].constant)
	default:
		inside := m.mediumOf(j)
		return weights{inside.eps - d.ambient.eps, inside.mu - d.ambient.mu}
	}
}

func (d *drive) Incident(channel int, positions []float64) (incident, static []physics.Field) {
	incident, static = make([]physics.Field, len(positions)), make([]physics.Field, len(positions))
	if channel >= d.inputs {
		return incident, static
	}
	uniform, _ := d.conductionField(channel)
	j := 0
	for i, x := range positions {
		incident[i].Along = d.statesAt(x)[channel].U
		if len(d.films) == 0 {
			continue
		}
		for j+1 < len(d.films) && x > d.films[j+1].start {
			j++
		}
		static[i].Along = uniform + d.plasmaField(j, channel, x, incident[i].Along) + d.skinField(j, channel, x)
	}
	return incident, static
}
