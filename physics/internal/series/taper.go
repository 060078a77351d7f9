package series

// Taper sums the tail of the series, which is a smooth series in 1/rank plus an
// oscillating part. With x = rank/cut-off and t = (x − flat)/(1 − flat), it weights each term by
//
//	w = 1 − I_t(p, p) + (4t(1 − t))^p Σ c_k (2t − 1)^k.
//
// The smooth step removes the oscillating part. The c_k make ∫(1 − w) x^−q dx
// vanish for q = 4, 6, ..., so that the kept modes stand in for those left out.
type Taper struct {
	flat  float64
	p     int
	bumps []float64 // the c_k
}

// The nil taper is the plain sum. The conditions on the c_k are linear, and a test solves them afresh.
var (
	mild   = &Taper{1.0 / 4, 4, []float64{1.11145210689, 2.04282478513}}
	strong = &Taper{1.0 / 5, 6, []float64{1.02749813202, 6.61481626774, 8.80863368439}}
	tapers = []*Taper{mild, strong}
)

// Weight is the factor of a term.
func (w *Taper) Weight(rank, cutoff float64) float64 {
	switch {
	case rank > cutoff:
		return 0
	case w == nil || rank <= w.flat*cutoff:
		return 1
	}
	t := (rank/cutoff - w.flat) / (1 - w.flat)
	bump := 0.0
	for k := len(w.bumps) - 1; k >= 0; k-- {
		bump = bump*(2*t-1) + w.bumps[k]
	}
	for range w.p {
		bump *= 4 * t * (1 - t)
	}
	return stepDown(t, w.p) + bump
}

// stepDown is 1 − I_t(p, p) = (1 − t)^p Σ_{k<p} C(p − 1 + k, k) t^k, for 0 ≤ t ≤ 1.
func stepDown(t float64, p int) float64 {
	sum, term, power := 0.0, 1.0, 1.0
	for k := range p {
		sum, term, power = sum+term, term*(t*float64(p+k)/float64(k+1)), power*(1-t)
	}
	return power * sum
}

// clearance is how far above the window's top a mode must rank before its weight may change.
const clearance = 1.1

// spares reports whether the taper leaves the modes up to a frequency their full weight.
func (w *Taper) spares(high, cutoff float64) bool { return w.flat*cutoff >= clearance*high }

// TaperFor returns the preferred taper, or else the strongest, if it spares the modes up to a frequency.
func TaperFor(preferred *Taper, high, cutoff float64) *Taper {
	for _, w := range []*Taper{preferred, strong, mild} {
		if w != nil && w.spares(high, cutoff) {
			return w
		}
	}
	return nil
}
