package stack

import (
	"qcmt/internal/cx"
	"qcmt/physics/internal/shoot"
	"qcmt/physics/material"
)

// LogDenominator vanishes where Eq. 13 has a solution. It is the incoming wave that a unit transmitted wave needs,
// cleared of the poles of μ̂ = 1 − s²/ε.
func (s *scalar) LogDenominator(omega complex128) complex128 {
	at, last := s.modalExit(omega), len(s.films)-1
	var seen recent
	for j := last; j >= 0; j-- {
		f := &s.films[j]
		visit, m := seen.enter(s, s.films, j, omega)
		if (j == 0 || j == last) && s.faintEcho(f, m, omega) {
			at = s.acrossOuterFilm(j, m, at, omega)
		} else {
			visit.cross(&at, m, omega, -1)
		}
		if len(f.zeros) > 0 {
			clearing := m.permittivity
			if f.conductivity != 0 {
				clearing *= omega
			}
			at.U, at.V = clearing*at.U, clearing*at.V
		}
	}
	if s.frontStandIn != nil {
		entry := s.modalEntry(omega)
		return cx.Log(entry.U*at.V-entry.V*at.U) + complex(at.Exponent+entry.Exponent, 0)
	}
	return cx.Log(s.ambient.y*at.U+at.V) + complex(at.Exponent, 0)
}

// faintEcho reports whether an outer film's waves must be carried apart, lest a silent face's echo be lost in rounding.
func (s *scalar) faintEcho(f *film, m *medium, omega complex128) bool {
	return s.faintFace && cx.Size(omega*m.q)*f.thickness > 1 && s.exit.U != 0
}

// acrossOuterFilm carries a state towards the ambient. Past the first film only Y_a E + H is kept, as H.
func (s *scalar) acrossOuterFilm(j int, m *medium, at shoot.State, omega complex128) shoot.State {
	f, w := &s.films[j], waves{exponent: at.Exponent}
	w.forward, w.backward = m.split(at)
	if j == len(s.films)-1 && s.standIn == nil {
		w.forward, w.backward = s.emitted(f, m, &s.substrate, omega)
	}
	w = w.carried(cx.Scale(-f.thickness, omega*m.q))
	if j > 0 || s.frontStandIn != nil {
		return m.joined(w)
	}
	sum, difference := s.mismatch(f, m, &s.ambient, omega)
	return shoot.State{V: sum*w.forward - difference*w.backward, Exponent: w.exponent}
}

// emitted returns the waves in an outer film, towards its face and away from it, that send out E = 1.
func (s *scalar) emitted(f *film, m, outside *medium, omega complex128) (towards, away complex128) {
	sum, difference := s.mismatch(f, m, outside, omega)
	return cx.Scale(0.5, sum*m.z), cx.Scale(0.5, difference*m.z)
}

// mismatch returns Y + Y_outside and Y − Y_outside. The smaller comes from their product,
//
//	ε − ε′ (TE),  (ε − ε′)(εε′ − s²(ε + ε′))/q²q′² (TM),
//
// whose factors are each a constant plus a multiple of the susceptibility, and so keep their digits.
func (s *scalar) mismatch(f *film, m, outside *medium, omega complex128) (sum, difference complex128) {
	sum, difference = m.y+outside.y, m.y-outside.y
	if outside.q == 0 {
		return sum, difference
	}
	own, other := f.material.Epsilon, outside.permittivity
	susceptibility := material.Material{Oscillators: f.material.Oscillators}.At(omega)
	product := (own - other) + susceptibility
	if s.obliqueTM {
		q2 := outside.q * outside.q
		brewster := own*other - cx.Scale(s.s2, own+other)
		if cx.Size(brewster) < sineRounding*cx.Size(own*other) {
			brewster = 0 // Brewster's angle, but for the rounding of its sine
		}
		product *= (brewster + susceptibility*q2) * cx.Inv(m.q*m.q*q2)
	}
	if cx.Size(sum) < cx.Size(difference) {
		return product * cx.Inv(difference), difference
	}
	return sum, product * cx.Inv(sum)
}

// leaving returns, at each interface, the solution that is purely outgoing in a channel.
// In channel 1 it starts from exit.
func (s *scalar) leaving(films []film, omega complex128, channel int, exit shoot.State) []shoot.State {
	states := make([]shoot.State, len(films)+1)
	at, direction, outside := 0, 1, &s.ambient
	states[0] = s.modalEntry(omega)
	fitted := s.frontStandIn != nil
	if channel == 1 {
		at, direction, outside = len(films), -1, &s.substrate
		states[at], fitted = exit, s.standIn != nil
	}
	var seen recent
	for step := range films {
		j := min(at, at+direction)
		visit, m := seen.enter(s, films, j, omega)
		f := &films[j]
		if step > 0 || fitted || !s.faintEcho(f, m, omega) {
			to, from := &states[at+direction], &states[at]
			to.U, to.V, to.Exponent = from.U, from.V, from.Exponent
			visit.cross(to, m, omega, float64(direction))
		} else {
			var w waves
			w.forward, w.backward = s.emitted(f, m, outside, omega)
			if channel == 0 {
				w.forward, w.backward = w.backward, w.forward
			}
			states[at+direction] = m.joined(w.carried(cx.Scale(float64(direction)*f.thickness, omega*m.q)))
		}
		at += direction
	}
	return states
}
