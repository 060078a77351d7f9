package sphere

import (
	"math"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/shoot"
)

// incidentAmplitude·ψ(ωr) is the regular wave whose incoming half carries unit power, as Eq. 10 asks.
const incidentAmplitude = 2 * math.Sqrt2

// drive is the incident wave φ = ψ(ωr), times the port's phase, in each layer.
type drive struct {
	*sphere
	omega  complex128
	phase  complex128
	layers []drivenLayer
}

type drivenLayer struct {
	wave
	contrast complex128 // Δε(ω)
}

func (s *sphere) Drive(omega complex128) physics.Drive {
	d := &drive{s, omega, s.portPhase(omega), make([]drivenLayer, len(s.shells))}
	var inner shoot.State
	for j := range s.shells {
		outer := d.incidentAt(s.shells[j].outer)
		d.layers[j] = drivenLayer{newWave(vacuum(omega), omega, inner, outer), s.shells[j].material.At(omega) - 1}
		inner = outer
	}
	return d
}

// incidentAt is Eq. 11: the incoming and outgoing waves add up to the regular one.
func (d *drive) incidentAt(r float64) shoot.State {
	return vacuum(d.omega).state(d.waves(vacuum(d.omega), r).Psi).Times(d.phase, 0)
}

func (d *drive) Background() physics.Matrix { return physics.Matrix{{d.phase * d.phase}} }

// Born is the second term of Eq. 33: 2iω Σ Δε ∫e_φ·e_φ.
func (d *drive) Born() physics.Matrix {
	var sum complex128
	for j := range d.layers {
		phi := &d.layers[j]
		sum += phi.contrast * d.overlap(&d.shells[j], &phi.wave, &phi.wave)
	}
	return physics.Matrix{{2i * d.omega * sum}}
}

func (d *drive) Couplings(w physics.Wavefunction, at physics.Contrast) (k, dm physics.Vector) {
	k[0], dm[0] = d.Coupling(w, at)
	return k, dm
}

// Coupling is Eq. 31 and Eq. 30, K = iωκ/√2 and D = 2√2 iωδ, where κ and δ sum the overlaps
// ∫e_m·e_φ with the weights Δε(ω) and Δε at the given frequency.
func (d *drive) Coupling(w physics.Wavefunction, at physics.Contrast) (k, dm complex128) {
	m := w.(*mode)
	var kappa, delta complex128
	for j := range d.layers {
		phi := &d.layers[j]
		overlap := d.overlap(&d.shells[j], &m.layers[j], &phi.wave)
		kappa += phi.contrast * overlap
		delta += d.contrast(j, at, m.layers[j].eps) * overlap
	}
	iOmega := cx.I(d.omega)
	return cx.Scale(1/math.Sqrt2, iOmega*kappa), cx.Scale(incidentAmplitude, iOmega*delta)
}

func (d *drive) contrast(j int, at physics.Contrast, epsAtPole complex128) complex128 {
	switch at {
	case physics.AtDrive:
		return d.layers[j].contrast
	case physics.AtInfinity:
		return d.shells[j].material.Epsilon - 1
	default:
		return epsAtPole - 1
	}
}

func (d *drive) Incident(_ int, positions []float64) (incident, static []physics.Field) {
	incident, static = make([]physics.Field, len(positions)), make([]physics.Field, len(positions))
	potentials := d.potentials(physics.AtPole)
	for i, position := range positions {
		r := d.scaled(position)
		incident[i].Along = incidentAmplitude * d.electric(d.incidentAt(r), vacuum(d.omega), d.omega, r).Along
		static[i].Along = complex(-incidentAmplitude*math.Sqrt(d.lambda)/r, 0) * d.potentialAt(potentials, r)
	}
	return incident, static
}
