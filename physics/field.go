package physics

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
)

// Field is Eq. 20 and Eq. 21, along the interfaces: incident +
// static + Σ a_m ψ_m, for unit input in a channel. The positions must ascend
// from no less than From to no more than To; outside, the sum diverges.
func (e *Expansion) Field(
	ctx context.Context, omega complex128, channel int, positions []float64,
) ([]complex128, error) {
	if _, ok := e.drive(omega).(OrderDrive); ok {
		return e.FieldMap(ctx, omega, channel, Grid{Lateral: []float64{0}, Positions: positions})
	}
	incident, static := e.drive(omega).Incident(channel, positions)
	profile := func(m *Mode) []Field { return m.wave.Profile(positions) }
	return e.field(ctx, e.Amplitudes(omega, channel), incident, static, profile)
}

// FieldMap is Field on a grid. The body must be a [Mapper].
func (e *Expansion) FieldMap(ctx context.Context, omega complex128, channel int, grid Grid) ([]complex128, error) {
	body, ok := e.given.(Mapper)
	if !ok {
		return nil, errors.New("the body gives its field in one dimension only")
	}
	if drive, ok := e.drive(omega).(OrderDrive); ok {
		along := make([]complex128, len(grid.Lateral)*len(grid.Positions))
		for i, f := range drive.Field(channel, grid) {
			along[i] = f.Along
		}
		return along, ctx.Err()
	}
	incident, static := body.IncidentMap(e.drive(omega), channel, grid)
	profile := func(m *Mode) []Field { return body.ModeMap(m.wave, grid) }
	return e.field(ctx, e.Amplitudes(omega, channel), incident, static, profile)
}

// ModeMap returns a mode's Profile on a grid, or nil if the body is no [Mapper].
func (e *Expansion) ModeMap(m *Mode, grid Grid) []Field {
	if body, ok := e.given.(Mapper); ok {
		return body.ModeMap(m.wave, grid)
	}
	return nil
}

func (e *Expansion) field(
	ctx context.Context, amplitudes []complex128, incident, static []Field, profile func(*Mode) []Field,
) ([]complex128, error) {
	const shares = 4
	var sums [shares][]complex128
	parallel.For(shares, 1, func(share int) {
		sum := make([]complex128, len(incident))
		for m := share; m < len(e.Modes) && ctx.Err() == nil; m += shares {
			for i, f := range profile(&e.Modes[m]) {
				sum[i] += complex(e.Modes[m].weight, 0) * amplitudes[m] * f.Along
			}
		}
		sums[share] = sum
	})
	field := make([]complex128, len(incident))
	for i := range field {
		field[i] = incident[i].Along + static[i].Along
	}
	for _, sum := range sums {
		cmplxs.Add(field, sum)
	}
	return field, ctx.Err()
}

// FieldEstimate judges the Field's error from the series alone, as a share of its largest
// value at some ascending positions. At a face it falls as 1/N, and so equals the change over the last octave.
// Inside, a taper may do more harm than that, since it is made for S. A Source's is the change
// from the level below, or else its Estimate.
func (e *Expansion) FieldEstimate(omega complex128, channel int, positions []float64) float64 {
	incident, static := e.drive(omega).Incident(channel, positions)
	n := len(positions)
	field, octave, tapering := make([]complex128, n), make([]complex128, n), make([]complex128, n)
	for m, a := range e.Amplitudes(omega, channel) {
		for i, f := range e.Modes[m].wave.Profile(positions) {
			field[i] += a * f.Along
			tapering[i] += cx.Scale(e.Modes[m].weight-1, a*f.Along)
			if e.Modes[m].rank > e.series.Cutoff/2 {
				octave[i] += a * f.Along
			}
		}
	}
	if e.set != nil {
		if e.set.Coarser == nil {
			return e.Estimate
		}
		octave, _ = e.atLevel(e.set.Coarser).Field(context.Background(), omega, channel, positions)
		whole, _ := e.Field(context.Background(), omega, channel, positions)
		cmplxs.Sub(octave, whole)
	}
	change, peak := 0.0, 0.0
	for i := range field {
		change = max(change, cx.Abs(octave[i]), cx.Abs(tapering[i]))
		peak = max(peak, cx.Abs(incident[i].Along+static[i].Along+field[i]))
	}
	return change / peak
}

// FieldRounding returns the share of the field at a real frequency that no method can fix in double precision.
// A pole's place is rounded by a few units in the last digit, and its term changes by that over its distance.
func (e *Expansion) FieldRounding(omega float64) (share float64) {
	const lastDigits = 1e-15
	for _, m := range e.window {
		if !m.Bound() {
			share = max(share, lastDigits*omega/cx.Abs(complex(omega, 0)-m.Omega))
		}
	}
	return share
}
