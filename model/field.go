package model

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/physics"
)

// Positions returns n even steps through the body and some way outside it. They are radii if the sizes are.
func (s *Solution) Positions(n int) []float64 {
	size := s.Scene.Size()
	if _, high := s.Scene.Range(); size == 0 { // A bare interface has only the wavelength to go by.
		return sample.Span(n, -2*math.Pi/high, 2*math.Pi/high)
	}
	if s.Scene.Geometry.Radial {
		return sample.Span(n, 1.6*size/float64(n), 1.6*size)
	}
	return sample.Span(n, -0.3*size, 1.3*size)
}

// Field is the field along the interfaces for unit input at one frequency.
type Field struct {
	Exact []complex128
	// QCMT is incident + static + Σ a_m ψ_m. It is NaN but at the positions from First up to End, which lie in the
	// body; outside, the sum diverges.
	QCMT       []complex128
	First, End int
	// Expansion has the modes of that sum, which may be more than S needs. It is nil if there is no sum.
	Expansion *physics.Expansion
	Notices   []Notice
}

// Miss returns the largest gap between the two fields, over the largest exact one.
func (f *Field) Miss() float64 {
	largest := 1e-300
	for _, z := range f.Exact {
		largest = max(largest, cmplx.Abs(z))
	}
	return sample.Distance(f.QCMT[f.First:f.End], f.Exact[f.First:]) / largest
}

// Field returns the field at ω > 0, at ascending positions.
func (s *Solution) Field(ctx context.Context, omega float64, positions []float64) (*Field, error) {
	at, channel := complex(omega, 0), s.Scene.Element.In
	f := &Field{QCMT: slices.Repeat([]complex128{cmplx.NaN()}, len(positions))}
	f.Exact = along(s.Body.ExactField(at, channel, positions))
	low, high := s.Scene.Range()
	e, notices, err := s.expansionOver(ctx, min(low, omega), max(high, omega))
	f.Notices = slices.Concat(notices, s.Scene.BeyondFits(omega, omega))
	if err != nil || !e.Usable() || e.From == e.To {
		return f, err
	}
	if e, err = s.resolvingField(ctx, e, at, fieldTolerance/2, mostFieldModes); err != nil {
		return nil, err
	}
	f.Expansion, f.First = e, sort.SearchFloat64s(positions, e.From)
	f.End = max(f.First, sort.SearchFloat64s(positions, math.Nextafter(e.To, math.Inf(1))))
	inside, err := e.Field(ctx, at, channel, positions[f.First:f.End])
	if err != nil {
		return nil, err
	}
	copy(f.QCMT[f.First:], inside)
	switch miss, allowed := f.Miss(), max(fieldTolerance, s.Scene.Tolerance); {
	case miss <= allowed || e.Draft:
	case miss <= allowed+e.FieldRounding(omega):
		f.Notices = append(f.Notices, Notice{Text: "The field's error of " + text.Number(miss, 1) +
			" is rounding, at a pole too narrow for double precision."})
	default:
		f.Notices = append(f.Notices, warning(fmt.Sprintf("The field from %s has not converged (error about %s of "+
			"its peak). %s", text.Count(len(e.Modes), "mode"), text.Number(miss, 1), cure(e, s.Scene.Modes))))
	}
	return f, nil
}

// fieldTolerance is the error, as a share of the peak, above which a field gets a warning.
const fieldTolerance = 0.01

// mostFieldModes bounds the modes that a field takes beyond those of S.
const mostFieldModes = 4000

// resolvingField returns an expansion with modes enough for the field, which at a face converges only as 1/N.
func (s *Solution) resolvingField(
	ctx context.Context, e *physics.Expansion, omega complex128, aim float64, most int,
) (*physics.Expansion, error) {
	options, edges := s.Scene.Options(), slices.DeleteFunc(s.Scene.Edges(), func(x float64) bool {
		return x < e.From || x > e.To
	})
	options.TotalOnly = true
	for s.Scene.Modes == 0 && !e.Draft && 3*len(e.Modes) < 2*most {
		estimate := e.FieldEstimate(omega, s.Scene.Element.In, append(edges, e.To))
		if estimate <= max(aim, s.Scene.Tolerance) {
			break
		}
		options.Warm, options.Modes = e, int(min(float64(len(e.Modes))*min(max(estimate/aim, 1.5), 6), float64(most)))
		more, err := physics.Expand(ctx, s.Body, options)
		if err != nil || !more.Verified || len(more.Modes) <= len(e.Modes) {
			return e, err
		}
		e = more
	}
	return e, nil
}

// Section returns a mode's |E|² at the centres of n × n cells, over a square that reaches so far to each side of the
// body's centre. It is NaN where it is not known, and nil if the geometry has no such picture.
func (s *Solution) Section(m *physics.Mode, n int, reach float64) [][]float64 {
	if s.Scene.Geometry.rules.section == nil {
		return nil
	}
	return s.Scene.Geometry.rules.section(s, m, n, reach)
}
