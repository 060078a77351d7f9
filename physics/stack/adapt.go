package stack

import (
	"math"
	"slices"

	"qcmt/physics"
	"qcmt/physics/internal/drude"
	"qcmt/physics/internal/shoot"
	"qcmt/physics/material"
)

func (s *scalar) Adapted(a physics.Adaptation) physics.Body { return s.adapted(a) }

func (g *gyrotropic) Adapted(a physics.Adaptation) physics.Body {
	return &gyrotropic{g[0].adapted(a), g[1].adapted(a)}
}

func (s *scalar) adapted(a physics.Adaptation) *scalar {
	s = s.over(a.Low, a.High).covered(a.FrontCover, a.BackCover, a.Low, a.High)
	if a.Binding > 0 {
		s = s.bound(a.Binding)
	}
	if a.Detuning > 0 {
		s = s.detuned(a.Detuning)
	}
	return s.skinned(a.High)
}

// Below the slightest detuning, the inner films of a mirror change only in thickness. That parts their standing
// waves, and they can still share the work on their material.
const slightest, manyRepeats = 1e-8, 4

// detuned changes each film's thickness and susceptibility, and the substrate's admittance, by up to a share.
func (s *scalar) detuned(by float64) *scalar {
	// Multiples of the golden ratio spread evenly, so that no two parts change alike.
	part := 0.0
	factor := func() float64 {
		part++
		return 1 + by*(2*math.Mod(part*math.Phi, 1)-1)
	}
	d := *s
	d.films = slices.Clone(s.films)
	if s.doubleRoot() {
		d.tilt(by)
	}
	start, _ := extent(s.films)
	for j := range d.films {
		f := &d.films[j]
		f.start, f.thickness = start, f.thickness*factor()
		start += f.thickness
		strength := factor()
		if by < slightest && j > 0 && j < len(d.films)-1 && slices.ContainsFunc(s.repeats, func(set []int) bool {
			return len(set) >= manyRepeats && slices.Contains(set, j)
		}) {
			continue
		}
		if f.material.Dispersive() {
			f.material = scaledPlasma(f.material, strength)
		} else {
			f.material.Epsilon *= complex(strength, 0)
		}
		f.constant = d.medium(f.material.Epsilon)
	}
	if s.substrate == s.ambient && !s.oneWay && s.covers == [2]cover{} {
		d.substrate = d.medium(s.substrate.permittivity * complex(1+by, 0))
		d.exit.V = d.substrate.y
	}
	d.prepare()
	return &d
}

// bound gives each undamped Drude term a resonance.
func (s *scalar) bound(resonance float64) *scalar {
	b := *s
	b.films = slices.Clone(s.films)
	for j := range b.films {
		b.films[j].material = drude.Bound(b.films[j].material, resonance)
	}
	b.prepare()
	return &b
}

// doubleRoot reports whether a dispersive outer film is lit at 45° in TM. Where its ε equals the
// outside's it is then at Brewster's angle as well, and if it is thick two poles merge there.
func (s *scalar) doubleRoot() bool {
	const sameAngle = 1e-6
	at45 := func(f *film, outside *medium) bool {
		return f.material.Dispersive() && math.Abs(2*s.s2/real(outside.permittivity)-1) < sameAngle
	}
	return s.obliqueTM && s.covers == [2]cover{} && (at45(&s.films[0], &s.ambient) || at45(&s.films[len(s.films)-1],
		&s.substrate))
}

// tilt changes sin²θ by a relative amount.
func (s *scalar) tilt(by float64) {
	s.s2 *= 1 - by
	s.ambient, s.substrate = s.medium(s.ambient.permittivity), s.medium(s.substrate.permittivity)
	s.exit = shoot.State{U: 1, V: s.substrate.y}
}

func scaledPlasma(m material.Material, factor float64) material.Material {
	m.Oscillators = slices.Clone(m.Oscillators)
	for i := range m.Oscillators {
		o := &m.Oscillators[i]
		o.Plasma, o.Strength, o.Skew = o.Plasma*factor, o.Strength*factor*factor, o.Skew*factor*factor
	}
	return m
}
