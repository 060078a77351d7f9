package study

import (
	"context"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/physics"
)

// MaxPositions is the most positions that a command may ask for. Every mode is evaluated at each.
const MaxPositions = 10_000

// Growth explains what looks like a fault in a mode's profile.
const Growth = "Far outside, a mode grows with distance. That is right: it left when stronger."

// Driven is a model.Field with some terms out.
type Driven struct {
	*model.Field
	// Amplitudes holds a_m for each window mode.
	Amplitudes []complex128
}

// Driven returns the field at ω > 0, at ascending positions.
func (s *Solution) Driven(ctx context.Context, omega float64, positions []float64, w Switches) (*Driven, error) {
	f, err := s.Field(ctx, omega, positions)
	if err != nil {
		return nil, err
	}
	d, at := &Driven{Field: f}, complex(omega, 0)
	for _, m := range s.Window {
		d.Amplitudes = append(d.Amplitudes, s.amplitude(m.Mode, at))
	}
	if w.Any() && f.Expansion != nil {
		s.switchField(ctx, f.Expansion, at, positions[f.First:f.End], f.QCMT[f.First:f.End], w)
	}
	return d, ctx.Err()
}

// Omitted returns the terms that some switches take out of a played field.
func (s *Solution) Omitted(w Switches) model.Omission {
	return model.Omission{Modes: s.leftOut(w, display.WindowModes), Born: w.NoBorn, Static: w.NoStatic}
}

func (s *Solution) amplitude(m *physics.Mode, omega complex128) complex128 {
	return s.Expansion.Amplitude(m, omega, s.Scene.Element.In)
}

// switchField takes terms out of a whole field. The incident field goes with the Born term, which is what it radiates.
func (s *Solution) switchField(
	ctx context.Context, e *physics.Expansion, omega complex128, positions []float64, field []complex128, w Switches,
) {
	add := func(factor complex128, part []physics.Field) {
		for i, f := range part {
			field[i] += factor * f.Along
		}
	}
	incident, static := e.Drive(omega).Incident(s.Scene.Element.In, positions)
	modes, sign := s.leftOut(Switches{Listed: w.Listed, Only: w.Only}, display.AllModes), -1.0
	if w.Only {
		clear(field)
		add(1, incident)
		add(1, static)
		modes, sign = s.listedModes(w), 1
	}
	for _, m := range modes {
		if ctx.Err() == nil {
			add(complex(sign*m.Weight(), 0)*s.amplitude(m, omega), m.Profile(positions))
		}
	}
	if (w.NoNegative || w.NoContinuum) && !w.Only {
		for i, a := range e.Amplitudes(omega, s.Scene.Element.In) {
			if m := &e.Modes[i]; w.Drops(m) && ctx.Err() == nil {
				add(complex(-m.Weight(), 0)*a, m.Profile(positions))
			}
		}
	}
	if w.NoBorn {
		add(-1, incident)
	}
	if w.NoStatic {
		add(-1, static)
	}
}
