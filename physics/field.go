package physics

import (
	"context"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
)

// Field is Eq. 20 and Eq. 21, along the interfaces: incident +
// static + Σ a_m ψ_m, for unit input in a channel. The positions must ascend
// from no less than From to no more than To; outside, the sum diverges.
func (e *Expansion) Field(
	ctx context.Context, omega complex128, channel int, positions []float64,
) ([]complex128, error) {
	amplitudes := e.Amplitudes(omega, channel)
	incident, static := e.body.Drive(omega).Incident(channel, positions)
	const shares = 4
	var sums [shares][]complex128
	parallel.For(shares, 1, func(share int) {
		sum := make([]complex128, len(positions))
		for m := share; m < len(e.Modes) && ctx.Err() == nil; m += shares {
			for i, f := range e.Modes[m].Profile(positions) {
				sum[i] += complex(e.Modes[m].weight, 0) * amplitudes[m] * f.Along
			}
		}
		sums[share] = sum
	})
	field := make([]complex128, len(positions))
	for i := range field {
		field[i] = incident[i].Along + static[i].Along
	}
	for _, sum := range sums {
		addInto(field, sum)
	}
	return field, ctx.Err()
}

// FieldEstimate judges the Field's error from the series alone, as a share of its largest
// value at some ascending positions. At a face it falls as 1/N, and so equals the change over the last octave.
// Inside, a taper may do more harm than that, since it is made for S.
func (e *Expansion) FieldEstimate(omega complex128, channel int, positions []float64) float64 {
	incident, static := e.body.Drive(omega).Incident(channel, positions)
	n := len(positions)
	field, octave, tapering := make([]complex128, n), make([]complex128, n), make([]complex128, n)
	for m, a := range e.Amplitudes(omega, channel) {
		for i, f := range e.Modes[m].Profile(positions) {
			field[i] += a * f.Along
			tapering[i] += cx.Scale(e.Modes[m].weight-1, a*f.Along)
			if e.Modes[m].rank > e.cutoff/2 {
				octave[i] += a * f.Along
			}
		}
	}
	change, peak := 0.0, 0.0
	for i := range field {
		change = max(change, cx.Abs(octave[i]), cx.Abs(tapering[i]))
		peak = max(peak, cx.Abs(incident[i].Along+static[i].Along+field[i]))
	}
	return change / peak
}
