package stack

import (
	"math"
	"slices"

	"qcmt/physics"
	"qcmt/physics/material"
)

// Detuned changes each film's thickness and susceptibility, and the substrate's
// admittance, by up to a relative amount. Only the modes see the change.
func (s *scalar) Detuned(by float64) physics.Body { return s.detuned(by) }

func (g *gyrotropic) Detuned(by float64) physics.Body {
	return &gyrotropic{g[0].detuned(by), g[1].detuned(by)}
}

func (s *scalar) detuned(by float64) *scalar {
	// Multiples of the golden ratio spread evenly, so that no two parts change alike.
	part := 0.0
	factor := func() float64 {
		part++
		return 1 + by*(2*math.Mod(part*math.Phi, 1)-1)
	}
	d := *s
	d.films = slices.Clone(s.films)
	start, _ := extent(s.films)
	for j := range d.films {
		f := &d.films[j]
		f.start, f.thickness = start, f.thickness*factor()
		start += f.thickness
		strength := factor()
		if f.material.Dispersive() {
			f.material = scaledPlasma(f.material, strength)
			_, f.conductivity = f.material.Static()
		} else {
			f.material.Epsilon *= complex(strength, 0)
			f.constant = s.medium(f.material.Epsilon)
		}
	}
	if s.substrate == s.ambient {
		d.substrate = s.medium(s.substrate.permittivity * complex(1+by, 0))
		d.exit.V = d.substrate.y
	}
	d.prepare()
	return &d
}

func scaledPlasma(m material.Material, factor float64) material.Material {
	m.Oscillators = slices.Clone(m.Oscillators)
	for i := range m.Oscillators {
		m.Oscillators[i].Plasma *= factor
	}
	return m
}
