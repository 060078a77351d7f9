package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/text"
	"qcmt/physics"
)

// matcher looks for the best of the many minima that fringes make.
type matcher struct {
	*search
	data Data
	// minima holds those found so far, the best first, as judged by some of the data.
	minima []*trial
	watch  func(Scene)
	// fringes counts the half waves across the body at the top of the data, and one more. As many fringes pass when
	// its size or its index doubles.
	fringes float64
	shown   float64 // the mean square miss of the last scene that was watched
}

// Match changes the Numbers with some keys so that the exact curve fits the scene's Data best, by least squares.
// It searches from about 0.4 to 2.5 times each length. watch, unless it is nil, is shown ever better scenes on the way.
func (s Scene) Match(ctx context.Context, vary []string, watch func(Scene)) (*Adjustment, error) {
	h, err := newSearch(ctx, s, vary)
	if err != nil {
		return nil, err
	}
	data, given := s.Data()
	switch needed := len(vary) + 2; {
	case !given:
		return nil, errors.New(`the scene has no data; name a measured spectrum, like data = "run3.csv"`)
	case len(data.Omega) < needed:
		return nil, fmt.Errorf("the window holds %s of %s, and %s need %d; %s", text.Count(len(data.Omega), "point"),
			data.Name, text.Count(len(vary), "number"), needed, s.dataRange())
	}
	if _, err := s.exactShare(ctx, nil, data.thinned(2)); err != nil {
		return nil, err
	}
	m := &matcher{search: h, data: data, watch: watch, shown: math.Inf(1),
		fringes: 1 + s.halfWaves(data.Omega[len(data.Omega)-1])}
	const judged = 4000 // points by which minima are compared; all serve only for the last steps
	some := data.thinned(judged)
	for _, e := range m.efforts() {
		if m.explore(some, e); len(m.minima) > 0 && some.assess(m.minima[0].misses, 0).isNoise() {
			break
		}
	}
	if len(m.minima) == 0 {
		return nil, cmp.Or(ctx.Err(), errors.New("the exact curve cannot be had near this scene; change it slightly"))
	}
	whole := m.fitting(data)
	best := m.polished(whole, m.chosen(some))
	if best == nil {
		return nil, cmp.Or(ctx.Err(), errors.New("the exact curve cannot be had at every point; narrow the window"))
	}
	a := m.report(whole, best, some)
	return a, ctx.Err()
}

// exactShare returns the exact values of what was measured. The body may be nil.
func (s Scene) exactShare(ctx context.Context, body physics.Scatterer, d Data) (_ []float64, err error) {
	if body == nil {
		if body, err = s.Scatterer(); err != nil {
			return nil, err
		}
	}
	shares, err := s.Geometry.rules.shares.exact(ctx, s, body, d.Omega)
	return shares[d.Share], err
}

// thinned keeps about n points, one from each of n equal runs. Its place in the run follows the golden ratio,
// so that no fringes can keep in step with those kept.
func (d Data) thinned(n int) Data {
	if len(d.Omega) <= n {
		return d
	}
	thin := Data{Name: d.Name, Share: d.Share}
	for k := range n {
		_, offset := math.Modf(float64(k) * math.Phi)
		i := int((float64(k) + offset) * float64(len(d.Omega)) / float64(n))
		thin.Omega, thin.Value = append(thin.Omega, d.Omega[i]), append(thin.Value, d.Value[i])
		if d.Sigma != nil {
			thin.Sigma = append(thin.Sigma, d.Sigma[i])
		}
	}
	return thin
}

func (d Data) sigma(i int) float64 {
	if d.Sigma == nil {
		return 1
	}
	return d.Sigma[i]
}

// misses turns a curve into its misses, (scale·curve − value)/σ. The scale is 1, or else the best one.
func (d Data) misses(curve []float64, scaled bool) (scale float64) {
	if scale = 1; scaled {
		var overlap, square float64
		for i, y := range curve {
			weighed := y / d.sigma(i)
			overlap, square = overlap+weighed*d.Value[i]/d.sigma(i), square+weighed*weighed
		}
		scale = max(overlap, 0) / max(square, math.SmallestNonzeroFloat64)
	}
	for i, y := range curve {
		curve[i] = (scale*y - d.Value[i]) / d.sigma(i)
	}
	return scale
}

// fitting is the goal of meeting some data.
func (m *matcher) fitting(d Data) goal {
	return func(_, next *trial) bool {
		var err error
		if next.misses, err = next.scene.exactShare(m.ctx, nil, d); err == nil {
			d.misses(next.misses, m.scene.Geometry.HasMultipoles())
		}
		return err == nil
	}
}

// summed is the goal of meeting the data's running sum. A narrow line then draws its model from far away, where
// point by point the two would have to overlap.
func summed(g goal) goal {
	return func(from, next *trial) bool {
		if !g(from, next) {
			return false
		}
		floats.CumSum(next.misses, next.misses)
		floats.AddConst(-floats.Sum(next.misses)/float64(len(next.misses)), next.misses)
		return true
	}
}

func (m *matcher) pace(steps int, gain float64) pace {
	p := pace{steps: steps, nudge: 1e-7, gain: gain}
	if m.coarse {
		p.nudge = 1e-4
	}
	return p
}

func (m *matcher) quickPace() pace { return m.pace(12, 3e-3) }

// explore samples the ranges with few of the points, descends from the best samples, and adds the best minima.
func (m *matcher) explore(judge Data, e effort) {
	const mostPolished, nearlyAsGood = 4, 1.6
	r := round{matcher: m, effort: e, rough: m.fitting(judge.thinned(e.points))}
	centres := [][]float64{m.start()}
	if len(m.minima) > 0 {
		centres = append(centres, m.minima[0].values)
	}
	r.descendFrom(m.try(r.rough, nil, centres[len(centres)-1]))
	r.descendFrom(r.samples(r.rough, centres, e.descents)...)
	if e.summed {
		const resolving = 2000 // points
		sum := summed(m.fitting(judge.thinned(min(resolving, 3*e.points))))
		for _, t := range r.samples(sum, centres[len(centres)-1:], e.descents/2) {
			r.descendFrom(r.drawn(sum, t))
		}
	}
	r.lookAround()
	for k, t := range r.ends[:min(len(r.ends), mostPolished)] {
		if k == 0 || t.cost < nearlyAsGood*r.ends[0].cost+m.negligible(t) {
			m.minima = m.including(m.minima, m.polished(m.fitting(judge), t), 1e-5)
		}
	}
}

// negligible is a cost that is only what a quick descent leaves, where the data have no noise.
func (m *matcher) negligible(t *trial) float64 {
	const share = 1e-3
	return float64(len(t.misses)) * math.Pow(share*m.data.size(), 2)
}

// polished descends to the end from a trial of another goal, and then tries the neighbouring whole numbers.
func (m *matcher) polished(g goal, from *trial) *trial {
	p := m.pace(60, 1e-4/float64(len(m.data.Omega))) // That is within a hundredth of a standard error.
	p.visit = m.show
	settle := func(t *trial) *trial { return m.descend(g, t, p) }
	if t := settle(m.try(g, nil, from.values)); t != nil {
		return m.walk(g, t, 0, settle)
	}
	return nil
}

func (m *matcher) show(t *trial) {
	const progress = 0.9
	if mean := t.cost / float64(len(t.misses)); m.watch != nil && mean < progress*m.shown {
		m.shown = mean
		m.watch(t.scene)
	}
}

// including adds a trial to a list in order of cost. Of two within a relative distance it keeps the better.
func (m *matcher) including(list []*trial, t *trial, within float64) []*trial {
	if t == nil {
		return list
	}
	twin := slices.IndexFunc(list, func(other *trial) bool {
		return m.distance(t.values, other.values) < within/m.fringes
	})
	if twin < 0 {
		list = append(list, t)
	} else if t.cost < list[twin].cost {
		list[twin] = t
	}
	slices.SortStableFunc(list, byCost)
	return list
}

// distance is the largest relative difference of any variable.
func (m *matcher) distance(a, b []float64) (largest float64) {
	for i := range m.free {
		if a[i] != b[i] {
			largest = max(largest, math.Abs(a[i]-b[i])/m.free[i].size(max(math.Abs(a[i]), math.Abs(b[i]))))
		}
	}
	return largest
}

// halfWaves counts those across the body at a frequency.
func (s *Scene) halfWaves(omega float64) float64 {
	edges, path := s.Edges(), 0.0
	for i, at := range s.Sequence() {
		path += (edges[i+1] - edges[i]) * max(real(s.Layers[at].indexAt(omega)), s.Ambient.Index)
	}
	return path * omega / math.Pi
}
