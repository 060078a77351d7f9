package fit

import (
	"context"
)

const (
	closestGoal    = 1e-7 // the misfit at which even a close fit needs no more terms
	closeSamples   = 200  // at most; fewer if the rows are fewer
	closeLoss      = lossWeight / 10
	closeRidge     = 1e-11
	closeLeastLoss = 1e-8
	betweenRows    = 0.4 // the weight of a sample, which is only interpolated, beside a row
	worthATerm     = 1.3 // the factor by which a longer fit must be closer
)

// Closer returns fits of more and more terms, each closer than the last, for a result that the usual fit's error
// would spoil. They follow n and k alike, as a thick layer needs, and have no more numbers than the rows give.
func Closer(ctx context.Context, data Data, low, high float64) ([]Result, error) {
	rows, err := data.rows(low, high)
	if err != nil {
		return nil, err
	}
	b, err := sample(ctx, data, low, high, min(len(rows), closeSamples))
	if err != nil {
		return nil, err
	}
	b.skewedRidge, b.leastLoss = closeRidge, closeLeastLoss
	b.omega, b.weight, b.target = nil, nil, nil
	if len(rows) >= fewestRows && len(rows) < fewestSamples {
		b.includeAll(b.samples, betweenRows, betweenRows*closeLoss)
		b.includeAll(rows, 1, closeLoss)
	} else {
		b.includeAll(b.samples, 1, closeLoss)
	}
	mostTerms := defaultTerms
	if data.Points != nil {
		mostTerms = min(mostTerms, (len(rows)-1)/2) // A term has four numbers and a row two, or half that without loss.
	}
	if len(rows) < fewestRows {
		rows = b.samples
	}
	meets := func(s *solution) bool { return b.misfit(s.squares) <= closestGoal }
	var results []Result
	for _, s := range (problem{b, !b.clear}).series(mostTerms, meets) {
		r := b.result(s, rows)
		r.Low, r.High = low, high
		if len(results) == 0 || worthATerm*r.RMS < results[len(results)-1].RMS {
			results = append(results, r)
		}
	}
	return results, ctx.Err()
}
