package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	zonesInBand     = 3
	resonancesEach  = 8   // in each zone of the band
	broadWidth      = 1.5 // γ/r
	drudeCandidates = 4
)

// dictionary lists the poles that a new term may start from, by zone: below the band, above it, each part of it,
// and Drude terms.
func (b *band) dictionary() [][]pole {
	var below, above, drude []pole
	for _, factor := range [...]float64{1.05, 1.2, 1.6, 2.5, farAbove} {
		for _, width := range [...]float64{sharpest, 0.05, 0.5} {
			low, high := b.low/factor, b.high*factor
			below = append(below, b.confine(pole{low, width * low}))
			above = append(above, b.confine(pole{high, width * high}))
		}
	}
	zones := [][]pole{below, above}
	for zone := range zonesInBand {
		var inside []pole
		for i := range resonancesEach {
			share := (float64(zone*resonancesEach+i) + 0.5) / (zonesInBand * resonancesEach)
			r := b.low * math.Pow(b.high/b.low, share)
			for _, width := range [...]float64{4 * b.step, 12 * b.step, 36 * b.step, broadWidth} {
				inside = append(inside, b.confine(pole{r, width * r}))
			}
		}
		zones = append(zones, inside)
	}
	if !b.carriers {
		return zones
	}
	for i := range drudeCandidates {
		drude = append(drude, pole{0, b.low * math.Pow(sharpestFree, float64(i)/drudeCandidates)})
	}
	return append(zones, drude)
}

// promise estimates how far a new pole would lower the squared error, with the others fixed.
func (p problem) promise(s *solution, reach span, candidate pole) float64 {
	var columns matrix
	for _, shape := range shapesOf([]pole{candidate}, p.skewed)[1:] {
		columns = append(columns, p.column(shape.at, s.active))
	}
	gram, overlap := reach.gramOutside(columns), columns.times(s.residual)
	for i, column := range columns {
		gram[i][i] += p.ridge() * floats.Dot(column, column)
	}
	if len(columns) == 1 && overlap[0] < 0 || !gram.cholesky() { // a lone strength cannot be negative
		return 0
	}
	gram.forward(overlap)
	return floats.Dot(overlap, overlap)
}

// additions gives the most promising pole of each zone, best first.
func (p problem) additions(s *solution) []pole {
	reach, ok := p.span(s)
	if !ok {
		return nil
	}
	var best []pole
	promises := map[pole]float64{}
	byPromise := func(a, b pole) int { return cmp.Compare(promises[b], promises[a]) }
	for _, zone := range p.dictionary() {
		for _, candidate := range zone {
			promises[candidate] = p.promise(s, reach, candidate)
		}
		best = append(best, slices.MinFunc(zone, byPromise))
	}
	slices.SortStableFunc(best, byPromise)
	return best
}

// split gives the poles with one divided in two: that whose own share of the fit lies most where the errors are.
func (b *band) split(s *solution) []pole {
	const spread, narrower, farthest = 0.3, 0.7, 0.2 // in units of γ, γ and r
	worst, most := -1, 0.0
	for i, shape := range s.shapes {
		if shape.kind != strength || shape.r == 0 {
			continue
		}
		var overlap float64
		for j, value := range s.columns[i] {
			overlap += math.Abs(value) * s.residual[j] * s.residual[j]
		}
		overlap /= floats.Norm(s.columns[i], 2)
		if overlap > most {
			worst, most = shape.term, overlap
		}
	}
	if worst < 0 {
		return nil
	}
	poles, old := slices.Clone(s.poles), s.poles[worst]
	shift := min(spread*old.gamma, farthest*old.r)
	poles[worst] = b.confine(pole{old.r - shift, narrower * old.gamma})
	return append(poles, b.confine(pole{old.r + shift, narrower * old.gamma}))
}
