package fit

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
)

const (
	leastEpsilon = 1.1 // keeps ε∞ away from that of air, where the expansion in modes fails at 45° TM

	fewestSamples = 100
	widestStep    = 0.05 // in ln ω; wide bands get more samples
	widestBand    = 1e6  // high/low
	extreme       = 1e12 // bounds ω and |n + ik|, and their inverses, far from overflow

	lossWeight = 0.05  // 20% in the loss counts as 1% in the index
	faintLoss  = 0.001 // Im ε/|ε| below which the loss need not be followed in proportion
	clearLoss  = 1e-4  // Im ε/|ε| below which data are clear
	drudeBelow = 2     // lossy data may have free carriers if Re ε is below this at the low end
)

// band is the sampled data, with ω divided by centre and ε by size.
type band struct {
	centre, size float64 // geometric means of ω and |ε|
	low, high    float64
	step         float64   // between samples, in ln ω
	samples      []reading // as read, unscaled
	omega        []float64
	weight       []float64 // of the errors in Re ε and Im ε, two to a sample
	target       []float64 // ε − leastEpsilon, weighted
	clear        bool
	carriers     bool        // whether Drude terms are allowed
	stopped      func() bool // whether the fit is no longer wanted
}

// at is the checked index.
func (d Data) at(omega float64) (complex128, error) {
	raw := d.Index(omega)
	index := complex(real(raw), max(imag(raw), 0))
	size := cmplx.Abs(index)
	if cmplx.IsNaN(raw) || cmplx.IsInf(raw) || real(index) < 0 || size < 1/extreme || size > extreme {
		return 0, fmt.Errorf("n = %g and k = %g at %.6g µm cannot be fitted: n must be positive, and both finite "+
			"and of an ordinary size; correct the data, or choose a band without that wavelength",
			real(raw), imag(raw), 2*math.Pi/omega)
	}
	return index, nil
}

// reading is the index at one frequency.
type reading struct {
	omega float64
	index complex128
}

// rows reads the file's own rows within a band.
func (d Data) rows(low, high float64) ([]reading, error) {
	var rows []reading
	for _, omega := range d.Points {
		if low <= omega && omega <= high {
			index, err := d.at(omega)
			if err != nil {
				return nil, err
			}
			rows = append(rows, reading{omega, index})
		}
	}
	return rows, nil
}

// sample reads the data at even steps in ln ω.
func sample(data Data, low, high float64) (*band, error) {
	switch {
	case data.Index == nil:
		return nil, errors.New("there is no index to fit: give a table or a formula")
	case !(1/extreme <= low && low < high && high <= extreme):
		return nil, fmt.Errorf("cannot fit from ω = %g to %g: give a band that ascends, between %g and %g",
			low, high, 1/extreme, extreme)
	case high/low > widestBand:
		return nil, fmt.Errorf("the band from ω = %g to %g is too wide to fit: keep its ends within a factor of %g",
			low, high, widestBand)
	}
	span := math.Log(high / low)
	count := max(fewestSamples, int(span/widestStep))
	b := &band{centre: math.Sqrt(low * high), step: span / float64(count-1), clear: true}
	b.low, b.high = low/b.centre, high/b.centre
	epsilons := make([]complex128, count)
	var logSize float64
	for i := range epsilons {
		omega := min(low*math.Exp(float64(i)*b.step), high)
		index, err := data.at(omega)
		if err != nil {
			return nil, err
		}
		epsilons[i] = index * index
		b.samples = append(b.samples, reading{omega, index})
		logSize += math.Log(cmplx.Abs(epsilons[i]))
		b.clear = b.clear && imag(epsilons[i]) <= clearLoss*cmplx.Abs(epsilons[i])
	}
	b.size = math.Exp(logSize / float64(count))
	b.carriers = real(epsilons[0]) < leastEpsilon || !b.clear && real(epsilons[0]) < drudeBelow
	for _, at := range b.samples {
		b.include(at, 1, lossWeight)
	}
	return b, nil
}

// include adds a reading to those fitted, with weights for the relative errors in the index and in the loss.
func (b *band) include(at reading, ofIndex, ofLoss float64) {
	epsilon := at.index * at.index
	re := ofIndex / (2 * cmplx.Abs(epsilon)) // |Δ(n + ik)|/|n + ik| = |Δε|/2|ε|
	im := math.Hypot(re, ofLoss/(imag(epsilon)+faintLoss*cmplx.Abs(epsilon)))
	b.omega = append(b.omega, at.omega/b.centre)
	b.weight = append(b.weight, re*b.size, im*b.size)
	b.target = append(b.target, re*(real(epsilon)-leastEpsilon), im*imag(epsilon))
}

// misfit is the rms over the samples that a sum of squared errors amounts to.
func (b *band) misfit(squares float64) float64 {
	return math.Sqrt(squares / float64(len(b.omega)))
}
