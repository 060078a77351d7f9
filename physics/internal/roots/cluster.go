package roots

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"qcmt/internal/cx"
	"qcmt/physics/internal/aberth"
)

// Rounding blurs a zero of order m over the m-th root of the precision, but f
// is sharp on a circle about it. With m zeros u_j inside the unit circle,
//
//	log f(u) − m log u = (a power series) − Σ_k (Σ_j u_j^k) / (k u^k),
//
// so the Fourier coefficients on the circle give the zeros' power sums.

// disc is a circle, and the zeros in it as seen from its rim.
type disc struct {
	centre complex128
	radius float64
	sums   []complex128 // of the zeros' first, second, ... powers, in units of the radius
	noise  float64      // of those sums
}

func (d disc) contains(z complex128) bool { return cx.Abs(z-d.centre) < d.radius }

const (
	rimPoints    = 64
	highestOrder = rimPoints / 4
	// Discs are tried from widestDisc of the spacing, each discRatio of the last.
	widestDisc, discRatio, discsTried = 0.3, 0.3, 12
	loud                              = 1e-5 // the noise above which a disc tells nothing
)

// keepCluster keeps a zero together with any that all but coincide with it. It reports false for one that stands alone.
func (s *Search) keepCluster(r root) bool {
	if s.isSettled(r.at) {
		return true
	}
	// About a lone zero f is linear.
	const probe, mostBend = 1e-3, 0.05
	step := complex(probe*s.Spacing(r.at), 0)
	bend := wrapped(s.Log(r.at+2*step) - s.Log(r.at+step) - math.Ln2)
	return cx.Abs(bend) > mostBend && s.settle(r.at)
}

func (s *Search) isSettled(z complex128) bool {
	return slices.ContainsFunc(s.settled, func(d disc) bool { return d.contains(z) })
}

// settle finds all the zeros in a disc about a point, and reports whether there were several.
func (s *Search) settle(centre complex128) bool {
	if s.isSettled(centre) {
		return false
	}
	d := s.sharpest(centre)
	zeros := d.zeros()
	if len(zeros) < 2 {
		return false
	}
	s.found.remove(d.contains)
	for _, z := range zeros {
		s.found.add(root{z, 0})
	}
	s.settled = append(s.settled, d)
	return true
}

// MeanOfPair returns the mean of the two zeros that all but coincide near a point, if there are two.
func (f *Function) MeanOfPair(near complex128) (mean complex128, ok bool) {
	radius, least := widestDisc*f.Spacing(near), math.Inf(1)
	for range discsTried {
		d := f.survey(near, radius)
		if blur := d.radius * d.noise; d.noise < loud && len(d.sums) == 2 && blur < least {
			mean, ok, least = near+cx.Scale(radius/2, d.sums[0]), true, blur
		}
		radius *= discRatio
	}
	return mean, ok
}

// sharpest returns the disc about a point that places its zeros best. Of two that do
// alike, the wider has the truer mean.
func (f *Function) sharpest(centre complex128) (best disc) {
	radius, least := widestDisc*f.Spacing(centre), math.Inf(1)
	for range discsTried {
		d := f.survey(centre, radius)
		radius *= discRatio
		if !(d.noise < loud) {
			continue
		}
		if len(d.sums) == 0 {
			break
		}
		if blur := d.radius * math.Pow(d.noise, 1/float64(len(d.sums))); blur < least/2 {
			best, least = d, blur
		}
		if len(d.sums) == 1 {
			break
		}
	}
	return best
}

func (f *Function) survey(centre complex128, radius float64) disc {
	const turn = 2 * math.Pi / rimPoints
	d, logs := disc{centre: centre, radius: radius, noise: math.Inf(1)}, make([]complex128, rimPoints)
	for j := range logs {
		logs[j] = f.Log(centre + cx.Scale(radius, cx.Exp(complex(0, turn*float64(j)))))
		if j > 0 {
			logs[j] = logs[j-1] + wrapped(logs[j]-logs[j-1])
		}
	}
	first, last := logs[0], logs[rimPoints-1]
	order := math.Round(imag(last+wrapped(first-last)-first) / (2 * math.Pi))
	if !(order >= 0 && order <= highestOrder) {
		return d
	}
	for j := range logs {
		logs[j] = cx.Scale(1.0/rimPoints, logs[j]-first-complex(0, order*turn*float64(j)))
	}
	coefficients := fourier.CoefficientsRadix2(logs)
	const band = 4 // of the highest harmonics, which hold only noise
	d.noise = rounding
	for _, c := range coefficients[rimPoints/2-band : rimPoints/2+band] {
		d.noise = max(d.noise, cx.Abs(c))
	}
	for k := 1; k <= int(order); k++ {
		d.sums = append(d.sums, cx.Scale(-float64(k), coefficients[rimPoints-k]))
	}
	return d
}

// zeros returns their mean, repeated, unless the power sums tell them apart.
func (d disc) zeros() []complex128 {
	const margin = 10
	order := len(d.sums)
	if order == 0 {
		return nil
	}
	mean := cx.Scale(1/float64(order), d.sums[0])
	zeros, power, apart := slices.Repeat([]complex128{mean}, order), complex(float64(order), 0), false
	for k, sum := range d.sums {
		power *= mean
		apart = apart || cx.Abs(sum-power) > margin*float64(k+1)*d.noise
	}
	if apart {
		for i := range zeros {
			zeros[i] = aberth.Guess(i, 0, 1)
		}
		aberth.Refine(zeros, logSlopeFromSums(d.sums))
	}
	for i, u := range zeros {
		zeros[i] = d.centre + cx.Scale(d.radius, u)
	}
	return zeros
}

// logSlopeFromSums returns p′/p for the polynomial whose roots have these power sums, by Newton's identities.
func logSlopeFromSums(sums []complex128) func(complex128) complex128 {
	coefficients := []complex128{1} // highest power first
	for k := 1; k <= len(sums); k++ {
		var next complex128
		for i, c := range coefficients {
			next -= c * sums[k-1-i]
		}
		coefficients = append(coefficients, cx.Scale(1/float64(k), next))
	}
	return func(u complex128) complex128 {
		var value, slope complex128
		for _, c := range coefficients {
			value, slope = value*u+c, slope*u+value
		}
		return slope / value
	}
}
