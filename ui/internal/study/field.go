package study

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"qcmt/internal/cx"
	"qcmt/internal/diagnosis"
	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/physics"
)

// MaxPositions is the most positions that a command may ask for. Every mode is evaluated at each.
const MaxPositions = 10_000

// Growth explains what looks like a fault in a mode's profile.
const Growth = "Far outside, a mode grows with distance. That is right: it left when stronger."

// Positions returns n even steps through the body and some way outside it. On a sphere they are radii.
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

// Driven is the field along the interfaces for unit input at one frequency.
type Driven struct {
	Exact []complex128
	// Rebuilt is incident + static + Σ a_m ψ_m. It is NaN outside the body, where the sum diverges.
	Rebuilt []complex128
	// Error is the largest gap between the two, over the largest field.
	Error float64
	// Amplitudes holds a_m for each window mode.
	Amplitudes []complex128
	Notices    []model.Notice
}

// Driven returns the field at ω > 0, at ascending positions.
func (s *Solution) Driven(ctx context.Context, omega float64, positions []float64, w Switches) (*Driven, error) {
	at, channel := complex(omega, 0), s.Scene.Element.In
	d := &Driven{Rebuilt: slices.Repeat([]complex128{cmplx.NaN()}, len(positions))}
	largest := 0.0
	for _, f := range s.Body.ExactField(at, channel, positions) {
		d.Exact, largest = append(d.Exact, f.Along), max(largest, cmplx.Abs(f.Along))
	}
	for _, m := range s.Window {
		d.Amplitudes = append(d.Amplitudes, s.amplitude(m.Mode, at))
	}
	low, high := s.Scene.Range()
	e, notices, err := s.reaching(ctx, min(low, omega), max(high, omega))
	d.Notices = slices.Concat(notices, s.Scene.BeyondFits(omega, omega))
	if err != nil || !e.Usable() {
		return d, err
	}
	if e.From == e.To {
		return d, nil
	}
	e, err = s.resolvingField(ctx, e, at)
	if err != nil {
		return nil, err
	}
	first, end := sort.SearchFloat64s(positions, e.From),
		sort.SearchFloat64s(positions, math.Nextafter(e.To, math.Inf(1)))
	inside := positions[first:max(first, end)]
	rebuilt, err := e.Field(ctx, at, channel, inside)
	if err != nil {
		return nil, err
	}
	errorOf := func(field []complex128) float64 {
		return sample.Distance(field, d.Exact[first:]) / max(largest, 1e-300)
	}
	if miss := errorOf(rebuilt); !(miss <= max(fieldTolerance, s.Scene.Tolerance)) {
		d.Notices = append(d.Notices, warning(fmt.Sprintf("The field from %s has not converged (error about %s of "+
			"its peak). %s",
			text.Count(len(e.Modes), "mode"), text.Number(miss, 1), diagnosis.Cure(e, s.Scene.Modes))))
	}
	if w.Any() {
		rebuilt = s.switchedField(ctx, e, at, inside, rebuilt, w)
	}
	copy(d.Rebuilt[first:], rebuilt)
	d.Error = errorOf(rebuilt)
	return d, ctx.Err()
}

// fieldTolerance is the error, as a share of the peak, above which a field gets a warning.
const fieldTolerance = 0.01

// mostFieldModes bounds the modes that a field takes beyond those of S.
const mostFieldModes = 4000

// resolvingField returns an expansion with modes enough for the field, which at a face converges only as 1/N.
func (s *Solution) resolvingField(
	ctx context.Context, e *physics.Expansion, omega complex128,
) (*physics.Expansion, error) {
	const aim = fieldTolerance / 2
	options, edges := s.Scene.Options(), slices.DeleteFunc(s.Scene.Edges(), func(x float64) bool {
		return x < e.From || x > e.To
	})
	options.TotalOnly = true
	for s.Scene.Modes == 0 && 3*len(e.Modes) < 2*mostFieldModes {
		estimate := e.FieldEstimate(omega, s.Scene.Element.In, append(edges, e.To))
		if estimate <= max(aim, s.Scene.Tolerance) {
			break
		}
		options.Warm, options.Modes = e, int(min(float64(len(e.Modes))*min(max(estimate/aim, 1.5), 6), mostFieldModes))
		more, err := physics.Expand(ctx, s.Body, options)
		if err != nil || !more.Verified || len(more.Modes) <= len(e.Modes) {
			return e, err
		}
		e = more
	}
	return e, nil
}

func (s *Solution) amplitude(m *physics.Mode, omega complex128) complex128 {
	return s.Expansion.Amplitude(m, omega, s.Scene.Element.In)
}

// switchedField takes terms out of a whole field. The Born term is what the incident field radiates, so that goes with
// it.
func (s *Solution) switchedField(
	ctx context.Context, e *physics.Expansion, omega complex128, positions []float64, field []complex128, w Switches,
) []complex128 {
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
	if w.NoNegative && !w.Only {
		for i, a := range e.Amplitudes(omega, s.Scene.Element.In) {
			if m := &e.Modes[i]; real(m.Omega) < 0 && ctx.Err() == nil {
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
	return field
}

// reaching returns an expansion that holds from low to high: the solution's own
// if that does.
func (s *Solution) reaching(ctx context.Context, low, high float64) (*physics.Expansion, []model.Notice, error) {
	options := s.Scene.Options()
	if low >= options.Low*(1-1e-9) && high <= options.High*(1+1e-9) {
		return s.Expansion, nil, nil
	}
	options.Low, options.High, options.Warm = low, high, s.Expansion
	options.WindowFirst = s.Expansion.Deferred
	e, err := physics.Expand(ctx, s.Body, options)
	if err != nil {
		return nil, nil, err
	}
	var notices []model.Notice
	for _, problem := range diagnosis.Problems(e) {
		notices = append(notices, warning(problem))
	}
	return e, notices, nil
}

// Section returns |E|² of a sphere's mode on an n×n grid over its equator, out
// to a radius. It is the standing wave of the modes with m = ±l:
//
//	|E|² = l/(l+1)·|along|² cos² lφ + |across|² sin² lφ.
func (s *Solution) Section(m Mode, n int, reach float64) [][]float64 {
	radii := sample.Span(4*n, reach/float64(4*n), reach)
	profile, l := m.Profile(radii), float64(s.Scene.Order)
	grid := make([][]float64, n)
	for row := range grid {
		grid[row] = make([]float64, n)
	}
	centres := sample.Span(n, -reach+reach/float64(n), reach-reach/float64(n))
	for row := n / 2; row < n; row++ {
		for column := n / 2; column < n; column++ {
			x, y, value := centres[column], centres[row], math.NaN()
			if i := int(math.Hypot(x, y) / reach * float64(len(radii))); i < len(radii) {
				cos := math.Cos(l * math.Atan2(y, x))
				value = l/(l+1)*cx.Abs2(profile[i].Along)*cos*cos + cx.Abs2(profile[i].Across)*(1-cos*cos)
			}
			grid[row][column], grid[n-1-row][column], grid[row][n-1-column], grid[n-1-row][n-1-column] = value, value,
				value, value
		}
	}
	return grid
}
