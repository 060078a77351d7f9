package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/physics"
)

// Stage is points in and around a body, on which its field along the interfaces is played in time. Inside the body
// that is the sum of the modes. Outside, where the sum diverges, it is the waves that meet it at the faces.
// A Stage is not changed once made, and is safe for concurrent use.
type Stage struct {
	// Grid has no Lateral positions unless the field varies along the faces. The Positions are radii if the sizes are.
	physics.Grid
	Notices []Notice

	solution   *Solution
	expansion  *physics.Expansion // nil if there is no sum, and the field is the exact one
	first, end int                // the Positions that lie in the body
	profiles   [][]complex128     // of each of the expansion's modes, there
}

// Omission names the terms that a played field leaves out.
type Omission struct {
	Modes        []*physics.Mode // the Solution's own
	Born, Static bool            // the incident wave inside the body, and the static modes' answer to it
}

// A played field takes at most mostStageModes, aims for an error of stageAim of its peak, and warns above stageLimit.
const mostStageModes, stageAim, stageLimit = 700, 0.015, 0.05

// Stage returns one for the frequencies from low to high, which reaches a margin beyond the body.
func (s *Solution) Stage(ctx context.Context, low, high, margin float64) (*Stage, error) {
	windowLow, windowHigh := s.Scene.Range()
	e, notices, err := s.expansionOver(ctx, min(low, windowLow), max(high, windowHigh))
	if err != nil {
		return nil, err
	}
	middle := (low + high) / 2
	stage := &Stage{solution: s, Notices: notices}
	stage.layOut(e, high, margin)
	if _, surrounded := s.Body.(physics.Surrounded); !e.Usable() || e.From == e.To || !surrounded {
		stage.Notices = append(stage.Notices,
			Notice{Text: "There is no sum of modes to play, so this is the exact field."})
		return stage, nil
	}
	if e, err = s.resolvingField(ctx, e, complex(middle, 0), stageAim, mostStageModes); err != nil {
		return nil, err
	}
	stage.expansion, stage.profiles = e, make([][]complex128, len(e.Modes))
	parallel.For(len(e.Modes), 8, func(m int) {
		if ctx.Err() == nil {
			stage.profiles[m] = stage.profile(e, &e.Modes[m], stage.inside())
		}
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if miss := stage.miss(middle); miss > stageLimit+e.FieldRounding(middle) && !e.Draft {
		stage.Notices = append(stage.Notices, warning(fmt.Sprintf("The wave from %s is off by about %s of its peak.",
			text.Count(len(e.Modes), "mode"), text.Number(miss, 1))))
	}
	return stage, nil
}

// layOut takes some points to each wavelength, inside the body and around it, with one on each face.
func (s *Stage) layOut(e *physics.Expansion, high, margin float64) {
	const perWave, fewest, most, lateral = 16, 64, 480, 48
	scene := s.solution.Scene
	steps := func(from, to, opticalPath float64) []float64 {
		count := int(min(max(perWave*high*opticalPath/(2*math.Pi), fewest), most))
		if s.Lateral != nil {
			count /= 2
		}
		return sample.Span(count, from, to)
	}
	if _, maps := s.solution.Body.(physics.Mapper); maps {
		pitch := cmp.Or(scene.Pitch(), scene.Size())
		s.Lateral = sample.Span(lateral+1, -pitch, pitch)[:lateral]
	}
	from, to, size := e.From, e.To, scene.Size()
	if !scene.Geometry.Radial {
		s.Positions = steps(-margin, from, scene.Ambient.Index*(from+margin))
		s.Positions = s.Positions[:len(s.Positions)-1]
	}
	s.first = len(s.Positions)
	s.Positions = append(s.Positions, slices.Compact(steps(from, to, scene.opticalPath()))...)
	s.Positions[len(s.Positions)-1], s.end = to, len(s.Positions)
	s.Positions = append(s.Positions, steps(to, size+margin, max(scene.Ambient.Index, scene.Substrate.Index)*
		(size+margin-to))[1:]...)
}

func (s *Stage) inside() physics.Grid {
	return physics.Grid{Lateral: s.Lateral, Positions: s.Positions[s.first:s.end]}
}

func along(fields []physics.Field) []complex128 {
	values := make([]complex128, len(fields))
	for i, f := range fields {
		values[i] = f.Along
	}
	return values
}

func (s *Stage) profile(e *physics.Expansion, m *physics.Mode, grid physics.Grid) []complex128 {
	if s.Lateral != nil {
		return along(e.ModeMap(m, grid))
	}
	return along(m.Profile(grid.Positions))
}

// Mode returns the field of one of the Solution's modes, in the order of the Grid.
func (s *Stage) Mode(m *physics.Mode) []complex128 { return s.profile(s.solution.Expansion, m, s.Grid) }

func (s *Stage) exact(omega complex128) []complex128 {
	body, channel := s.solution.Body, s.solution.Scene.Element.In
	if mapper, maps := body.(physics.ExactMapper); maps && s.Lateral != nil {
		return along(mapper.ExactMap(omega, channel, s.Grid))
	}
	return along(body.ExactField(omega, channel, s.Positions))
}

// miss is the largest gap to the exact field at a frequency, over that field's peak.
func (s *Stage) miss(omega float64) float64 {
	exact := s.exact(complex(omega, 0))
	field := s.Driven(Omission{})(complex(omega, 0)).Field
	return cmplxs.Distance(field, exact, math.Inf(1)) / max(cmplxs.Norm(exact, math.Inf(1)), 1e-300)
}

// Wave is a field in the order of a Stage's Grid. Its real part is what is seen.
type Wave struct {
	Field []complex128
	// Incoming is the part of it outside the body that is the incoming plane wave, and 0 elsewhere; or nil.
	Incoming []complex128
}

// Driven returns the wave for unit input as a function of the frequency, which is safe for concurrent use.
func (s *Stage) Driven(without Omission) func(omega complex128) Wave {
	if s.expansion == nil {
		return func(omega complex128) Wave { return Wave{Field: s.exact(omega)} }
	}
	own, channel := s.solution.Expansion, s.solution.Scene.Element.In
	omitted := make([][]complex128, len(without.Modes))
	for i, m := range without.Modes {
		omitted[i] = s.profile(own, m, s.inside())
	}
	return func(omega complex128) Wave {
		inside := s.prompt(omega, without)
		for m, a := range s.expansion.Amplitudes(omega, channel) {
			cmplxs.AddScaled(inside, cx.Scale(s.expansion.Modes[m].Weight(), a), s.profiles[m])
		}
		for i, m := range without.Modes {
			cmplxs.AddScaled(inside, cx.Scale(-m.Weight(), own.Amplitude(m, omega, channel)), omitted[i])
		}
		rows, width := max(len(s.Lateral), 1), s.end-s.first
		field := make([]complex128, rows*len(s.Positions))
		for row := range rows {
			copy(field[row*len(s.Positions)+s.first:], inside[row*width:][:width])
		}
		return Wave{field, s.solution.Body.(physics.Surrounded).Continue(omega, channel, s.Grid, field)}
	}
}

// prompt returns the incident and the static field inside the body.
func (s *Stage) prompt(omega complex128, without Omission) []complex128 {
	drive, channel := s.expansion.Drive(omega), s.solution.Scene.Element.In
	var incident, static []physics.Field
	if s.Lateral != nil {
		incident, static = s.solution.Body.(physics.Mapper).IncidentMap(drive, channel, s.inside())
	} else {
		incident, static = drive.Incident(channel, s.inside().Positions)
	}
	field := make([]complex128, len(incident))
	if !without.Born {
		cmplxs.Add(field, along(incident))
	}
	if !without.Static {
		cmplxs.Add(field, along(static))
	}
	return field
}

// Pulsed returns the wave of a pulse as a function of the time, which is safe for concurrent use.
func (s *Stage) Pulsed(ctx context.Context, t *physics.Transform, without Omission) (func(time float64) Wave, error) {
	const faint = 1e-4 // of the strongest frequency
	harmonics, driven := t.Harmonics(faint), s.Driven(without)
	waves := make([]Wave, len(harmonics))
	parallel.For(len(waves), 1, func(k int) {
		if ctx.Err() == nil {
			waves[k] = driven(harmonics[k].Omega)
		}
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return func(time float64) Wave {
		sum := Wave{make([]complex128, len(waves[0].Field)), make([]complex128, len(waves[0].Incoming))}
		for k, h := range harmonics {
			weight := h.Amplitude * cmplx.Exp(complex(0, -time)*h.Omega)
			cmplxs.AddScaled(sum.Field, weight, waves[k].Field)
			cmplxs.AddScaled(sum.Incoming, weight, waves[k].Incoming)
		}
		return sum
	}, nil
}
