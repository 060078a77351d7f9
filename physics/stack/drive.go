package stack

import (
	"qcmt/physics"
	"qcmt/physics/internal/cx"
	"qcmt/physics/internal/shoot"
)

// drive is the bare substrate's scattering states Φ, one for each channel.
type drive struct {
	*scalar
	omega complex128
	// Φ_E = forward·e^(ikx) + backward·e^(−ikx), with x measured from the far face.
	forward, backward [2]complex128
	background        [2][2]complex128
	layers            []drivenLayer
}

type drivenLayer struct {
	phi      [2]wave
	contrast weights // ΔB(ω)
}

func (s *scalar) Drive(omega complex128) physics.Drive {
	d := &drive{scalar: s, omega: omega, layers: make([]drivenLayer, len(s.films))}
	from, to := extent(s.films)
	r, t := s.fresnel()
	left := s.portPhase(omega, 0) * cx.Exp(cx.Scale(to-from, cx.I(omega*s.ambient.q)))
	right, unit := s.portPhase(omega, 1), s.ambient.unitPower()
	d.forward[0], d.backward[0], d.backward[1] = unit*left, unit*left*r, unit*right*t
	d.background[0][0] = left * r * left
	if s.channels == 2 {
		d.background[0][1], d.background[1][0], d.background[1][1] = left*t*right, left*t*right, -right*r*right
	}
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
	return d
}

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

// Born is (iω/4)(Φ_i, ΔB(ω) Φ_j), which is symmetric.
func (d *drive) Born() (born physics.Matrix) {
	for out := range d.channels {
		for in := range out + 1 {
			var sum complex128
			for j := range d.layers {
				layer := &d.layers[j]
				sum += layer.contrast.of(overlapsAtOneWavenumber(&layer.phi[out], &layer.phi[in], d.films[j].thickness))
			}
			born[out][in] = 0.25i * d.omega * sum
			born[in][out] = born[out][in]
		}
	}
	return born
}

// Couplings are K = (iω/4)(Φ, ΔB(ω) ψ) and D = iω(ψ, ΔB Φ).
func (d *drive) Couplings(w physics.Wavefunction, at physics.Contrast) (k, dm physics.Vector) {
	m := w.(*mode)
	for j := range d.layers {
		layer, psi := &d.layers[j], &m.layers[j]
		exciting := psi.contrast
		switch at {
		case physics.AtDrive:
			exciting = layer.contrast
		case physics.AtInfinity:
			exciting = d.contrast(&d.films[j].constant)
		case physics.AtPole:
		}
		if exciting == (weights{}) && layer.contrast == (weights{}) {
			continue
		}
		thickness := d.films[j].thickness
		if sameWavenumber(&psi.wave, &layer.phi[0], thickness) {
			for c := range d.channels {
				ee, hh := overlapsAtOneWavenumber(&psi.wave, &layer.phi[c], thickness)
				k[c], dm[c] = k[c]+layer.contrast.of(ee, hh), dm[c]+exciting.of(ee, hh)
			}
			continue
		}
		// This is overlaps, with the work that the channels share done once.
		overGap := cx.Inv(psi.k2 - layer.phi[0].k2)
		out := layer.contrast.onBrackets(&psi.wave, &layer.phi[0], overGap)
		in := out
		if exciting != layer.contrast {
			in = exciting.onBrackets(&psi.wave, &layer.phi[0], overGap)
		}
		for c := range d.channels {
			eh, he := brackets(&psi.wave, &layer.phi[c])
			k[c], dm[c] = k[c]+out.of(eh, he), dm[c]+in.of(eh, he)
		}
	}
	iOmega := cx.I(d.omega)
	for c := range d.channels {
		k[c], dm[c] = cx.Scale(0.25, iOmega*k[c]), iOmega*dm[c]
	}
	return k, dm
}

func (d *drive) Incident(channel int, positions []float64) (incident, static []physics.Field) {
	incident, static = make([]physics.Field, len(positions)), make([]physics.Field, len(positions))
	uniform, j := d.conductionField(channel), 0
	for i, x := range positions {
		incident[i].Along = d.statesAt(x)[channel].U
		if len(d.films) == 0 {
			continue
		}
		for j+1 < len(d.films) && x > d.films[j+1].start {
			j++
		}
		static[i].Along = uniform + d.plasmaField(j, channel, x, incident[i].Along)
	}
	return incident, static
}
