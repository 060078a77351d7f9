package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

const (
	fewestSamples = 100
	widestStep    = 0.05 // in ln ω; wide bands get more samples
	widestBand    = 1e6  // high/low
	extreme       = 1e12 // bounds ω and |n + ik|, and their inverses, far from overflow

	lossWeight = 0.05  // 20% in the loss counts as 1% in the index
	faintLoss  = 0.001 // Im ε/|ε| below which the loss need not be followed in proportion
	clearLoss  = 1e-4  // Im ε/|ε| below which data are clear
	nearOne    = 0.25  // an index this near to 1 is judged by its contrast, |n + ik − 1|
	drudeBelow = 2     // lossy data may have free carriers if Re ε is below this at the low end
)

// band is the sampled data, with ω divided by centre and ε by size.
type band struct {
	centre, size           float64 // geometric means of ω and of magnitude
	low, high              float64
	step                   float64   // between samples, in ln ω
	samples                []reading // as read, unscaled
	omega                  []float64
	weight                 []float64 // of the errors in Re ε and Im ε, two to a sample
	target                 []float64 // ε − leastEpsilon, weighted
	clear                  bool
	leastEpsilon           float64 // bounds ε∞
	leastContrast          float64 // bounds the contrast by which errors are judged; 0 if they are judged by the index
	skewedRidge, leastLoss float64
	carriers               bool        // whether Drude terms are allowed
	stopped                func() bool // whether the fit is no longer wanted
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

// sample reads the data at even steps in ln ω: as many as are wanted, or more.
func sample(ctx context.Context, data Data, low, high float64, wanted int) (*band, error) {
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
	count := max(fewestSamples, wanted, int(span/widestStep))
	b := &band{
		centre: math.Sqrt(low * high), step: span / float64(count-1), clear: true,
		leastEpsilon: cmp.Or(data.LeastEpsilon, 1), skewedRidge: usualRidge, leastLoss: usualLeastLoss,
		stopped: func() bool { return ctx.Err() != nil },
	}
	b.low, b.high = low/b.centre, high/b.centre
	for i := range count {
		omega := min(low*math.Exp(float64(i)*b.step), high)
		index, err := data.at(omega)
		if err != nil {
			return nil, err
		}
		b.samples = append(b.samples, reading{omega, index})
	}
	b.leastContrast = leastContrast(b.samples)
	var logSize float64
	for _, at := range b.samples {
		logSize += math.Log(b.magnitude(at))
		b.clear = b.clear && imag(at.index*at.index) <= clearLoss*b.magnitude(at)
	}
	b.size = math.Exp(logSize / float64(count))
	lowest := real(b.samples[0].index * b.samples[0].index)
	b.carriers = lowest < b.leastEpsilon || !b.clear && lowest < drudeBelow
	b.includeAll(b.samples, 1, lossWeight)
	return b, nil
}

// leastContrast is 0 unless the index is mostly near 1. It keeps a row where n passes through 1 from ruling the fit.
func leastContrast(samples []reading) float64 {
	const share, faintest = 0.1, 1e-9
	contrasts := make([]float64, len(samples))
	for i, at := range samples {
		contrasts[i] = cmplx.Abs(at.index - 1)
	}
	slices.Sort(contrasts)
	if median := contrasts[len(contrasts)/2]; median < nearOne {
		return max(share*median, faintest)
	}
	return 0
}

// contrast is what an error in the index is a share of: |n + ik|, or |n + ik − 1| where that is small.
func (b *band) contrast(at reading) float64 {
	if b.leastContrast == 0 {
		return cmplx.Abs(at.index)
	}
	return min(max(cmplx.Abs(at.index-1), b.leastContrast), cmplx.Abs(at.index))
}

// magnitude is the same for ε, since |Δε| = 2|n + ik|·|Δ(n + ik)|.
func (b *band) magnitude(at reading) float64 {
	return cmplx.Abs(at.index*at.index) * (b.contrast(at) / cmplx.Abs(at.index))
}

// includeAll adds readings to those fitted, with weights for the relative errors in the index and in the loss.
func (b *band) includeAll(readings []reading, ofIndex, ofLoss float64) {
	for _, at := range readings {
		epsilon, magnitude := at.index*at.index, b.magnitude(at)
		re := ofIndex / (2 * magnitude)
		im := math.Hypot(re, ofLoss/(imag(epsilon)+faintLoss*magnitude))
		b.omega = append(b.omega, at.omega/b.centre)
		b.weight = append(b.weight, re*b.size, im*b.size)
		b.target = append(b.target, re*(real(epsilon)-b.leastEpsilon), im*imag(epsilon))
	}
}

// misfit is the rms over the samples that a sum of squared errors amounts to.
func (b *band) misfit(squares float64) float64 {
	return math.Sqrt(squares / float64(len(b.omega)))
}
