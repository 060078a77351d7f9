package model

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"qcmt/model/units"
)

// round is one search of a match for minima, on few of the points.
type round struct {
	*matcher
	effort
	rough goal
	ends  []*trial // of its descents, the best first
}

// effort is how hard one round of the search looks.
type effort struct {
	points   int     // of the data
	density  float64 // samples to a fringe, along each variable
	scatter  int     // samples of all the variables at once
	descents int
	summed   bool // it also searches on the running sum, and close to the best minimum
}

// efforts lists those of the rounds. A later one is needed only while the best fit leaves more than noise.
func (m *matcher) efforts() []effort {
	n := len(m.free)
	if m.coarse { // Its trials cost the same for any number of points.
		return []effort{{1200, 4, 4 * (n - 1), 2, true}, {1200, 12, 16 * (n - 1), 4, true}}
	}
	efforts := []effort{{96, 5, 24 * (n - 1), 3 + 2*n, false}, {400, 12, 150 * (n - 1), 6 + 4*n, true}}
	if n > 1 { // The fringes of several numbers make a fine mesh.
		efforts = append(efforts, effort{128, 8, 3000 * (n - 1), 12 + 8*n, false})
	}
	return append(efforts, effort{1500, 20, 200 * (n - 1), 6 + 4*n, true})
}

// affordable returns how many trials of some points fit the time that a stage of a round may take.
func (m *matcher) affordable(points int) int {
	const budget, least = 2 * time.Second, 12
	each := time.Duration(points) * m.scene.Cost().Exact
	if _, high := m.scene.Range(); m.scene.Geometry.HasMultipoles() { // Each order is a solve.
		each *= time.Duration(2 * (4 + sizeParameter(m.scene, high)))
	}
	if cost := m.scene.Cost(); cost.interpolated { // The whole curve costs about what a solve does.
		each = cost.Solve
	}
	return max(int(budget/(each+20*time.Microsecond)), least)
}

// samples returns the best places from which to descend: along each variable through some centres, and anywhere.
func (r *round) samples(g goal, centres [][]float64, most int) []*trial {
	most = min(most, 1+r.affordable(r.points)/(4*len(r.free)))
	best := r.scattered(g, most)
	for _, centre := range centres {
		for i := range r.free {
			best = append(best, r.survey(g, centre, i, most)...)
		}
	}
	slices.SortStableFunc(best, byCost)
	return best[:min(len(best), most)]
}

func (r *round) descendFrom(starts ...*trial) {
	quick := r.quickPace()
	quick.visit = r.show
	for _, t := range starts {
		r.ends = r.including(r.ends, r.descend(r.rough, t, quick), 1e-2)
	}
}

// drawn descends on the running sum. That falls steadily towards a narrow line, but its slopes hold only for a line's
// width, so scans narrow in on it first.
func (r *round) drawn(sum goal, t *trial) *trial {
	const widest, narrowing, scans, samples = 0.06, 4, 4, 9
	for k, share := 0, widest; k < scans && !r.coarse; k, share = k+1, share/narrowing {
		for _, i := range r.smooth() {
			reach := share * r.free[i].size(t.values[i])
			t = slices.MinFunc(append(r.scan(sum, t.values, i, t.values[i]-reach, t.values[i]+reach, samples, 1), t),
				byCost)
		}
	}
	return r.try(r.rough, nil, r.descend(sum, t, r.quickPace()).values)
}

// lookAround scans through the best minimum: for the other fringes, whose other numbers are nearly the same; and
// closely, since a narrow line may lie just beside its model.
func (r *round) lookAround() {
	const closeSamples, most = 40, 2
	for i := 0; i < len(r.free) && len(r.ends) > 0; i++ {
		v := &r.free[i]
		if len(r.free) > 1 && !r.coarse && slices.Equal(v.Dimension, units.Length) {
			r.descendFrom(r.survey(r.rough, r.ends[0].values, i, 1+most)...)
		}
		if best := r.ends[0].values; r.summed && !v.Whole {
			reach, n := v.size(best[i])/(r.density*r.fringes), min(closeSamples, r.affordable(r.points))
			r.descendFrom(r.scan(r.rough, best, i, best[i]-reach, best[i]+reach, n, most)...)
		}
	}
}

// reach returns the range over which a variable is sampled.
func (v *variable) reach() (from, to float64) {
	const ofLength, ofOthers = 2.6, 1.6
	x, factor := v.Value.Value, ofOthers
	if v.Whole || slices.Equal(v.Dimension, units.Length) {
		factor = ofLength
	}
	size := v.size(x)
	return max(x-size*(1-1/factor), v.least), min(x+size*(factor-1), v.most)
}

// survey scans one variable across its reach.
func (r *round) survey(g goal, centre []float64, i, most int) []*trial {
	v := &r.free[i]
	from, to := v.reach()
	fringes := r.fringes * (to - from) / v.size(v.Value.Value)
	if passing := r.passing(centre, i, from, to); passing > 0 {
		fringes = min(fringes, 4+2*passing) // A layer may be a small part of the body.
	}
	n := min(2+int(r.density*fringes), r.affordable(r.points))
	if v.Whole {
		n = max(min(n, 1+int(to-from)), 2)
	}
	return r.scan(g, centre, i, from, to, n, most)
}

// passing counts the half waves that the body gains as a length goes from one value to another. It is 0 if that is
// not known.
func (r *round) passing(centre []float64, i int, from, to float64) float64 {
	values, top := slices.Clone(centre), r.data.Omega[len(r.data.Omega)-1]
	var counts []float64
	for _, values[i] = range []float64{from, to} {
		s, err := r.scene.withNumbers(r.numbers, values)
		if err != nil || !slices.Equal(r.free[i].Dimension, units.Length) {
			return 0
		}
		counts = append(counts, s.halfWaves(top))
	}
	return counts[1] - counts[0]
}

// scan samples one variable at n values, and returns the best few of the local minima.
func (r *round) scan(g goal, centre []float64, i int, from, to float64, n, most int) (minima []*trial) {
	values, falling := slices.Clone(centre), true
	var last *trial
	for _, values[i] = range floats.Span(make([]float64, n), from, to) {
		t := r.try(g, nil, values)
		if t == nil {
			continue
		}
		if last != nil && falling && t.cost >= last.cost {
			minima = append(minima, last)
		}
		falling, last = last == nil || t.cost < last.cost, t
	}
	if falling && last != nil {
		minima = append(minima, last)
	}
	slices.SortStableFunc(minima, byCost)
	return minima[:min(len(minima), most)]
}

// scatter samples all the variables at once. The fractional parts of k·√prime fill their box evenly, and are the
// same on every run.
func (r *round) scattered(g goal, most int) (samples []*trial) {
	values := make([]float64, len(r.free))
	for k := range min(r.scatter, r.affordable(r.points)) {
		for i := range r.free {
			from, to := r.free[i].reach()
			_, share := math.Modf(float64(k+r.scatter) * math.Sqrt(primes[i]))
			values[i] = mix(from, to, share)
		}
		if t := r.try(g, nil, values); t != nil {
			samples = append(samples, t)
		}
	}
	slices.SortStableFunc(samples, byCost)
	return samples[:min(len(samples), most)]
}

var primes = [mostVariables]float64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79,
	83, 89, 97, 101, 103, 107, 109, 113, 127, 131}
