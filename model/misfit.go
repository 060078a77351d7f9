package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"qcmt/internal/text"
)

// Misfit is how far the exact curve is from the Data.
type Misfit struct {
	// Scale times the curve is the data. It is 1 unless they are in arbitrary units.
	Scale float64
	// RMS is in the curve's units.
	RMS float64
}

// Misfit returns the solution's, judged by up to 2000 of the points. It is zero if there are none.
func (s *Solution) Misfit(ctx context.Context) (Misfit, error) {
	const most = 2000
	d, _ := s.Scene.Data()
	if len(d.Omega) == 0 {
		return Misfit{}, nil
	}
	d = d.thinned(most)
	curve, err := s.Scene.exactShare(ctx, s.Body, d)
	if err != nil {
		return Misfit{}, err
	}
	scale := cmp.Or(d.misses(curve, s.Scene.Geometry.HasMultipoles()), slices.Max(d.Value), 1)
	return Misfit{scale, d.assess(curve, 0).rms / scale}, nil
}

// size is the rms of the values, in the units of their misses.
func (d Data) size() (size float64) {
	for i, y := range d.Value {
		size += y * y / (d.sigma(i) * d.sigma(i))
	}
	return math.Sqrt(size / float64(len(d.Value)))
}

// assessment is what the misses of a fit are like.
type assessment struct {
	points int
	rms    float64 // in the data's units
	// variance is that of the misses, which is χ² for each degree of freedom if the data have uncertainties.
	variance float64
	// excess is that over the variance of the noise, which is half the mean square step from one miss to the next.
	excess float64
	// ofSize and ofSpread are the rms as a share of the values' own, and of their standard deviation.
	ofSize, ofSpread float64
	weighed          bool
}

func (d Data) assess(misses []float64, fitted int) assessment {
	n := float64(len(misses))
	var square, steps float64
	for i, miss := range misses {
		square += math.Pow(miss*d.sigma(i), 2)
		steps += math.Pow(miss-misses[max(i-1, 0)], 2)
	}
	a := assessment{points: len(misses), rms: math.Sqrt(square / n), weighed: d.Sigma != nil}
	a.variance = floats.Dot(misses, misses) / max(n-float64(fitted), 1)
	a.excess = max(floats.Dot(misses, misses)/n/max(steps/(2*(n-1)), math.SmallestNonzeroFloat64), 1)
	a.ofSize, a.ofSpread = a.rms/(floats.Norm(d.Value, 2)/math.Sqrt(n)), a.rms/stat.StdDev(d.Value, nil)
	return a
}

// chance is how far, relatively, the variance of so many misses may stray: four standard deviations.
func (a assessment) chance() float64 { return 4 * math.Sqrt(2/float64(a.points)) }

// isNoise reports whether nothing is left that another minimum could explain.
func (a assessment) isNoise() bool {
	const rounding = 1e-4
	return a.ofSize < rounding || a.excess < 1+a.chance()/2 && a.ofSpread < 0.5 &&
		(!a.weighed || a.variance < 1+a.chance())
}

// A misfit is slight below one share of the data, and gross above another.
const slight, gross = 0.003, 0.25

// runTogether reports whether neighbouring misses are more alike than noise would make them.
func (a assessment) runTogether() bool { return a.ofSize > slight && a.excess > 1+a.chance() }

// fault says why a fit is poor, or is "" if it is not.
func (a assessment) fault() string {
	switch {
	case a.weighed && a.variance > max(2, 1+a.chance()):
		return "the misfit is " + text.Number(math.Sqrt(a.variance), 2) + " times the stated uncertainty"
	case a.weighed && a.variance < 1+a.chance():
	case a.runTogether() && a.excess > 2:
		return "the misfit is systematic, and " + text.Number(math.Sqrt(a.excess), 2) + " times the noise"
	case a.ofSize > gross && a.ofSpread > 0.7:
		return "the curve explains little of the data"
	}
	return ""
}

// unitVariance is the variance of one miss. Stated uncertainties are believed, unless the misses are larger.
func (a assessment) unitVariance() float64 {
	if a.weighed {
		return max(a.variance, 1)
	}
	return a.variance
}

// asGood lists the minima whose χ² is within a margin of the best one's. Misses that run together count as fewer.
func (m *matcher) asGood(judge Data, margin float64) []*trial {
	const rounding = 1e-6 // of the data
	a := judge.assess(m.minima[0].misses, len(m.free))
	unit := max(a.unitVariance()*min(a.excess, float64(a.points)/200+1), math.Pow(rounding*judge.size(), 2))
	return slices.DeleteFunc(slices.Clone(m.minima), func(t *trial) bool {
		return t.cost > m.minima[0].cost+margin*unit
	})
}

// chosen returns the best minimum; or of several that are equal, the nearest to the start.
func (m *matcher) chosen(judge Data) *trial {
	return slices.MinFunc(m.asGood(judge, 0.1), func(a, b *trial) int {
		return cmp.Compare(m.distance(a.values, m.start()), m.distance(b.values, m.start()))
	})
}

// report gives the best trial its errors, and says what is doubtful about it.
func (m *matcher) report(g goal, best *trial, judge Data) *Adjustment {
	a, fitted, scaled := m.adjustment(best), len(m.smooth()), m.scene.Geometry.HasMultipoles()
	name := m.scene.Geometry.Efficiencies[m.data.Share]
	if scaled {
		fitted++
	}
	misses := m.data.assess(best.misses, fitted)
	a.Summary = fmt.Sprintf("The misfit in %s is %s rms over %d points", name, text.Number(misses.rms, 2),
		misses.points)
	if curve, err := best.scene.exactShare(m.ctx, nil, m.data); scaled && err == nil {
		a.Summary = fmt.Sprintf("The data are %s times %s, and the misfit is %s of their units rms over %d points",
			text.Number(m.data.misses(curve, true), 4), name, text.Number(misses.rms, 2), misses.points)
	}
	if misses.weighed {
		a.Summary += ", with a reduced χ² of " + text.Number(misses.variance, 3)
	}
	if a.Summary, a.Reached = a.Summary+".", misses.fault() == ""; !a.Reached {
		a.Summary = "The fit is poor: " + misses.fault() + ", so the errors mean little. Check the materials and the " +
			"angle, or vary other numbers. " + a.Summary
	}
	if a.Reached && misses.runTogether() {
		a.Notices = append(a.Notices, warning("The misses run together beyond chance, so the errors are too small. "+
			"They take every other number as exact: check the substrate's index and the angle, or vary them too."))
	}
	a.Notices = slices.Concat(m.estimateErrors(g, best, misses.unitVariance(), a.Errors), m.rivals(a, judge), a.Notices)
	for _, limit := range m.atLimits(best) {
		a.Notices = append(a.Notices, Notice{Text: limit + ", so its error holds on one side only."})
	}
	if outside := len(m.scene.data.spectrum.Omega) - misses.points; outside > 0 {
		a.Notices = append(a.Notices, Notice{Text: "Left out: " + text.Count(outside, "point") + " beyond the window."})
	}
	return a
}

// estimateErrors fills in the roots of the diagonal of variance·(JᵀJ)⁻¹, and warns of numbers that the data do not fix.
func (m *matcher) estimateErrors(g goal, best *trial, variance float64, errors []float64) (warnings []Notice) {
	const unfelt, singular = 1e-7, 1e-6 // beside the data, and beside the largest singular value
	smooth := m.smooth()
	if smooth == nil {
		return nil
	}
	slopes := m.slopes(g, best, smooth, 3*m.pace(0, 0).nudge, true)
	// With columns of one length, the singular values show only how alike they are.
	var felt []int
	var columns, lengths []float64
	for k, i := range smooth {
		column := mat.Col(nil, k, slopes)
		length := floats.Norm(column, 2)
		if length <= unfelt*m.data.size()*math.Sqrt(float64(len(column))) {
			warnings = append(warnings, warning("The curve does not change with "+m.free[i].Key+" here, so the data "+
				"cannot fix it."))
			continue
		}
		floats.Scale(1/length, column)
		felt, columns, lengths = append(felt, i), append(columns, column...), append(lengths, length)
	}
	var svd mat.SVD
	if felt == nil || !svd.Factorize(mat.NewDense(len(felt), len(best.misses), columns).T(), mat.SVDThinV) {
		return warnings
	}
	var root, inverse mat.Dense // V/S, and its square
	svd.VTo(&root)
	values := svd.Values(nil)
	least := singular * values[0]
	root.Apply(func(_, k int, v float64) float64 { return v / max(values[k], least) }, &root)
	inverse.Mul(&root, root.T())
	for k, i := range felt {
		relative := math.Sqrt(variance*inverse.At(k, k)) / lengths[k]
		if inverse.At(k, k)*least*least < 0.01 { // It has no part in a direction that is free.
			errors[i] = relative * m.free[i].size(best.values[i])
		}
	}
	return append(warnings, m.confusions(best, felt, &inverse, errors)...)
}

// confusions warns of two numbers that make up for each other, and of one whose error is as large as itself.
func (m *matcher) confusions(best *trial, felt []int, covariance *mat.Dense, errors []float64) (warnings []Notice) {
	const alike, same, loose, most = 0.99, 0.9999, 0.05, 3
	told := map[int]bool{}
	isLoose := func(i int, share float64) bool { return !(errors[i] < share*m.free[i].size(best.values[i])) }
	for k, i := range felt {
		for l, j := range felt[:k] {
			correlation := covariance.At(k, l) / math.Sqrt(covariance.At(k, k)*covariance.At(l, l))
			size := math.Abs(correlation)
			if size > alike && (isLoose(i, loose) || isLoose(j, loose)) ||
				size > same && (isLoose(i, loose/10) || isLoose(j, loose/10)) {
				told[i], told[j] = true, true
				warnings = append(warnings, warning(fmt.Sprintf("The data cannot tell %s from %s: "+
					"their correlation is %s. Fix one of them, or measure over a wider range.", m.free[j].Key,
					m.free[i].Key,
					text.Number(correlation, 5))))
			}
		}
	}
	for _, i := range felt {
		if !told[i] && isLoose(i, 0.5) {
			warnings = append(warnings, warning("The data hardly fix "+m.free[i].Key+"; vary fewer numbers."))
		}
	}
	return warnings[:min(len(warnings), most)]
}

// rivals warns of other minima that fit within three standard deviations as well, and lie beyond the errors.
func (m *matcher) rivals(a *Adjustment, judge Data) (warnings []Notice) {
	const margin, beyond, rounding, most = 9, 4, 1e-4, 2
	for _, t := range m.asGood(judge, margin) {
		distinct, thinning := false, math.Sqrt(float64(len(m.data.Omega))/float64(len(judge.Omega)))
		var words []string
		for i, n := range a.Numbers {
			apart := math.Abs(t.values[i] - n.Value.Value)
			distinct = distinct || n.Whole && apart > 0 ||
				apart > max(beyond*thinning*a.Errors[i], rounding*m.free[i].size(t.values[i]))
			n.Value.Value = t.values[i]
			words = append(words, n.Key+" = "+n.Value.Format(5))
		}
		if distinct && len(warnings) < most {
			warnings = append(warnings, warning("Another solution fits as well: "+strings.Join(words, ", ")+"."))
		}
	}
	return warnings
}
