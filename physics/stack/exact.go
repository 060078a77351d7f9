package stack

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/shoot"
)

// Exact carries the substrate's outgoing and incoming waves back to the ambient.
func (s *scalar) Exact(omega complex128) (m physics.Matrix) {
	outlet := s.outletAt(omega)
	out, in := outlet.exit, shoot.State{U: outlet.exit.U, V: -outlet.exit.V}
	var scratch medium
	var transfers [2]transfer // of the last even film and the last odd one
	for j := len(s.all) - 1; j >= 0; j-- {
		f, t := &s.all[j], &transfers[j&1]
		if j+2 >= len(s.all) || s.all[j+2].original != f.original || s.all[j+2].thickness != f.thickness {
			*t = s.in(f, omega, &scratch).transfer(omega, -f.thickness)
		}
		t.apply(&out)
		t.apply(&in)
		if j%8 == 7 {
			out, in = out.Tamed(), in.Tamed()
		}
	}
	y := s.ambient.y
	overIncoming := cx.Inv(y*out.U + out.V)
	m[0][0] = (y*out.U - out.V) * overIncoming
	if outlet.gauge != 0 {
		m[1][0] = cx.Scale(2*math.Sqrt(real(y))*math.Exp(-out.Exponent), outlet.gauge*overIncoming)
	}
	if s.inputs == 2 {
		m[0][1] = m[1][0]
		m[1][1] = cx.Scale(-math.Exp(in.Exponent-out.Exponent), (y*in.U+in.V)*overIncoming)
	}
	return m
}

// unitPower is the E of a wave that carries unit power, as Eq. 10 asks.
func (m *medium) unitPower() complex128 { return cx.Sqrt(2 * m.z) }

// driven returns the state at each interface, for unit power in by a channel.
func (s *scalar) driven(omega complex128, channel int, substrate *medium) []shoot.State {
	states := s.leaving(s.all, omega, 1-channel, s.exitInto(substrate))
	entry, side := states[0], &s.ambient
	incoming, _ := side.split(entry)
	if channel == 1 {
		entry, side = states[len(s.all)], substrate
		_, incoming = side.split(entry)
	}
	for j := range states {
		states[j] = states[j].Times(side.unitPower()/incoming, -entry.Exponent)
	}
	return states
}

func (s *scalar) ExactField(omega complex128, channel int, positions []float64) []physics.Field {
	fields, substrate := make([]physics.Field, len(positions)), s.substrateAt(omega)
	if channel >= s.inputs {
		return fields
	}
	states := s.driven(omega, channel, &substrate)
	s.profile(fields, s.all, omega, states, positions)
	from, to := extent(s.all)
	for i, x := range positions {
		switch {
		case x < from || x == from && len(s.all) == 0:
			fields[i] = s.carried(&s.ambient, states[0], omega, x-from)
		case x > to && channel == 1:
			fields[i] = s.carried(&substrate, states[len(s.all)], omega, x-to)
		case x > to:
			fields[i] = s.travelling(&substrate, states[len(s.all)], omega, x-to)
		}
	}
	return fields
}

// electric adds the field normal to the layers, −sH/ε.
func (s *scalar) electric(m *medium, at shoot.State) physics.Field {
	if !s.obliqueTM {
		return physics.Field{Along: at.U}
	}
	return physics.Field{Along: at.U, Across: cx.Scale(-math.Sqrt(s.s2), at.V*cx.Inv(m.permittivity))}
}

// carried is the field at a distance from a state.
func (s *scalar) carried(m *medium, at shoot.State, omega complex128, distance float64) physics.Field {
	return s.electric(m, m.advance(at, omega, distance).Times(1, 0))
}

// travelling is the same for a state that is a single outgoing wave.
func (s *scalar) travelling(m *medium, at shoot.State, omega complex128, distance float64) physics.Field {
	return s.electric(m, at.Times(cmplx.Exp(complex(0, distance)*(omega*m.q)), 0))
}

// profile fills in a solution, given at the interfaces, at the positions inside
// the films. Each wave's amplitude is read where that wave is strongest.
func (s *scalar) profile(
	fields []physics.Field, films []film, omega complex128, states []shoot.State, positions []float64,
) {
	var scratch medium
	i := 0
	for j := range films {
		f := &films[j]
		m := *s.in(f, omega, &scratch)
		if imag(omega*m.q) < 0 {
			m = m.reversed()
		}
		ik := cx.I(omega * m.q)
		forward, _ := m.split(states[j])
		_, backward := m.split(states[j+1])
		for ; i < len(positions) && positions[i] <= f.start+f.thickness; i++ {
			switch x := positions[i] - f.start; {
			case positions[i] < films[0].start:
			case -real(ik)*f.thickness < 1:
				fields[i] = s.carried(&m, states[j], omega, x)
			default:
				a, b := forward*cx.Exp(cx.Scale(x, ik)), backward*cx.Exp(cx.Scale(f.thickness-x, ik))
				fields[i] = s.electric(&m, shoot.State{U: a + b, V: m.y * (a - b)})
			}
		}
	}
}
