package round

import (
	"math"
	"sort"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/shoot"
)

// incidentAmplitude·φ is the regular wave whose incoming half carries unit power, as Eq. 10 asks.
const incidentAmplitude = 2 * math.Sqrt2

// unitWave·ξ(ωr) carries the same flux at every frequency: it is 1 for a sphere, and √ω for a cylinder.
func (s *Body) unitWave(omega complex128) complex128 {
	if s.kind == bessel.Cylindrical {
		return cx.Sqrt(omega)
	}
	return 1
}

// drive is the incident wave φ = unitWave·ψ(ωr), times the port's phase, in each layer.
type drive struct {
	*Body
	omega  complex128
	phase  complex128
	layers []drivenLayer
}

type drivenLayer struct {
	wave
	contrast complex128 // Δε(ω)
}

// Drive implements physics.Body.
func (s *Body) Drive(omega complex128) physics.Drive {
	d := &drive{s, omega, s.portPhase(omega), make([]drivenLayer, len(s.shells))}
	var inner shoot.State
	for j := range s.shells {
		outer := d.incidentAt(s.shells[j].outer)
		d.layers[j] = drivenLayer{newWave(s.vacuum(omega), omega, inner, outer), s.shells[j].material.At(omega) - 1}
		inner = outer
	}
	return d
}

// incidentAt is Eq. 11: the incoming and outgoing waves add up to the regular one.
func (d *drive) incidentAt(r float64) shoot.State {
	return d.incidentOf(d.waves(d.vacuum(d.omega), r).Psi)
}

func (d *drive) incidentOf(psi bessel.Value) shoot.State {
	return d.vacuum(d.omega).state(psi).Times(d.phase*d.unitWave(d.omega), 0)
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
	m := modeOf(w)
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
		incident[i].Along = incidentAmplitude * d.electric(d.incidentAt(r), d.vacuum(d.omega), d.omega, r).Along
		static[i].Along = complex(-incidentAmplitude*math.Sqrt(d.lambda)/r, 0) * d.potentialAt(potentials, r)
	}
	return incident, static
}

// Continue implements physics.Surrounded. Outside, what the field has beyond the incident wave goes as ξ(ωr).
func (s *Body) Continue(omega complex128, _ int, grid physics.Grid, field []complex128) []complex128 {
	d, outside := &drive{Body: s, omega: omega, phase: s.portPhase(omega)}, s.vacuum(omega)
	surface := -1
	if len(s.shells) > 0 {
		surface = sort.SearchFloat64s(grid.Positions, s.radius()/s.ambient)
	}
	var scattered amplitude
	for i := max(surface, 0); i < len(field); i++ {
		r := s.scaled(grid.Positions[i])
		waves := s.waves(outside, r)
		incident := incidentAmplitude * s.electric(d.incidentOf(waves.Psi), outside, omega, r).Along
		outgoing := s.electric(outside.state(waves.Xi), outside, omega, r).Along // but for its exponent
		switch {
		case i == surface:
			scattered = amplitude{(field[i] - incident) * cx.Inv(outgoing), -waves.Xi.Exponent}
		case surface < 0:
			field[i] = incident
		default:
			field[i] = incident + cx.Scale(math.Exp(scattered.exponent+waves.Xi.Exponent), scattered.value*outgoing)
		}
	}
	return nil
}
