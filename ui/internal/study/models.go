package study

import (
	"context"

	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/physics"
)

// Function is an element of S at complex frequencies. It is safe for concurrent use.
type Function func(omega complex128) complex128

// Continued returns a model's S within some depth of the window, or nil if the scene has no such model.
// Only the conventional ones heed the switches.
func (s *Solution) Continued(ctx context.Context, which display.Model, w Switches, depth float64) Function {
	e, el := s.Expansion, s.Scene.Element
	switch {
	case which == display.Exact:
		if body, ok := s.Body.(physics.Truncated); ok && depth > 0 {
			return body.ExactPlane(ctx, el, depth)
		}
		return func(omega complex128) complex128 { return el.Of(s.Body.Exact(omega)) }
	case which == display.QCMT && e.Usable():
		low, high := s.Scene.Range()
		return e.Plane(el, low, high, depth)
	case which == display.CMT3:
		if t := s.textbookOf(ctx, w); t != nil {
			return func(omega complex128) complex128 { return t.At(el, omega) }
		}
		return nil
	case which == display.QCMT || !e.HasWindow():
		return nil
	}
	cmt := s.cmt(w)
	if which == display.CMT1 {
		return func(omega complex128) complex128 { return cmt.First(el, omega) }
	}
	return func(omega complex128) complex128 { return cmt.Second(el, omega) }
}

// mostRooted is the most modes for which a conventional model's roots are found between two keys.
const mostRooted = 60

// Roots holds the conventional models' own poles and zeros. The poles of CMT₁ and CMT₃ are the true ones.
type Roots struct {
	FirstZeros, SecondPoles, SecondZeros, ThirdZeros []complex128
	// TooMany says that they were not looked for.
	TooMany bool
}

// Roots finds the poles, and the zeros if asked: CMT₃'s too, if that model is given.
func (s *Solution) Roots(w Switches, zeros bool, third *physics.Textbook) *Roots {
	r := &Roots{TooMany: len(s.Window) > mostRooted}
	if r.TooMany || !s.Expansion.HasWindow() {
		return r
	}
	cmt := s.cmt(w)
	r.SecondPoles = cmt.SecondPoles()
	if zeros {
		r.FirstZeros, r.SecondZeros = cmt.FirstZeros(s.Scene.Element), cmt.SecondZeros(s.Scene.Element)
	}
	if zeros && third != nil {
		r.ThirdZeros = third.Zeros(s.Scene.Element)
	}
	return r
}

// Phasor is one term of S. Its Mode has no ID if it is a background, or a sum of modes.
type Phasor struct {
	Mode   Mode
	Values []complex128
}

// Phasors splits a model into terms that add up to it: the background, all the modes not named, and then each of
// those named. CMT₂ is no sum of the true modes, so all but its background is one term.
func (s *Solution) Phasors(which display.Model, c *Curves, named []Mode) []Phasor {
	el, total := s.Scene.Element, c.Of(which)
	_, background := c.Parts()
	term := func(m Mode) []complex128 { return s.Expansion.Sum(el, c.Omega, []*physics.Mode{m.Mode}) }
	switch which {
	case display.CMT3:
		along := func(f Function) []complex128 {
			return sample.Tabulate(context.Background(), c.Omega, func(omega float64) complex128 {
				return f(complex(omega, 0))
			})
		}
		background = along(func(omega complex128) complex128 { return c.Textbook.Direct(el, omega) })
		term = func(m Mode) []complex128 {
			return along(func(omega complex128) complex128 { return c.Textbook.Term(m.Omega, el, omega) })
		}
	case display.CMT1, display.CMT2:
		first := func(modes ...*physics.Mode) []complex128 {
			cmt, values := s.Expansion.CMT(modes), make([]complex128, len(c.Omega))
			for i, omega := range c.Omega {
				values[i] = cmt.First(el, complex(omega, 0))
			}
			return values
		}
		background = first()
		term = func(m Mode) []complex128 { return minus(first(m.Mode), background) }
	}
	if which == display.CMT2 {
		named = nil
	}
	terms := []Phasor{{Values: background}, {Values: minus(total, background)}}
	for _, m := range named {
		terms = append(terms, Phasor{m, term(m)})
		terms[1].Values = minus(terms[1].Values, terms[len(terms)-1].Values)
	}
	return terms
}

// Of returns a model's curve, or nil. The exact one has no parts, so it stands for QCMT's.
func (c *Curves) Of(which display.Model) []complex128 {
	return [...][]complex128{c.Total, c.Total, c.CMT1, c.CMT2, c.CMT3}[which]
}
