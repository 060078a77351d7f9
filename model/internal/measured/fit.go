// Package measured gives the fits that scenes use for measured materials: the built-in library's, and those of a
// user's tables. Bands are vacuum wavelengths in nm, and terms are in eV, as they are printed.
package measured

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/text"
	"qcmt/model/internal/fit"
	"qcmt/model/internal/optical"
	"qcmt/model/units"
)

// Term is (Plasma² + Strength·Resonance² − iω·Skew)/(Resonance² − ω² − i·Damping·ω).
type Term struct {
	Plasma    float64 `json:"plasma,omitempty"`
	Strength  float64 `json:"strength,omitempty"`
	Skew      float64 `json:"skew,omitempty"`
	Resonance float64 `json:"resonance"`
	Damping   float64 `json:"damping"`
}

// Fit is a passive permittivity that follows the data over a band. It is not changed once made.
type Fit struct {
	Band
	// RMS and Largest are of |Δ(n + ik)|/|n + ik|, at the data's rows in the band, or at even steps if those are few.
	RMS     float64 `json:"rms"`
	Largest float64 `json:"largest"`
	// OfContrast says that the index is near 1, and that they are shares of |n + ik − 1| instead.
	OfContrast bool `json:"of_contrast,omitempty"`
	// Misses holds the largest |Δn| and |Δk| in each part of the band. Only the library's fits have them.
	Misses [][2]float64 `json:"misses,omitempty"`
	// StrayK is the largest |Δk| where that is over half of the data's k: where the fit does not follow the loss.
	StrayK  float64 `json:"stray_k,omitempty"`
	Epsilon float64 `json:"epsilon"`
	Terms   []Term  `json:"terms"`
}

// A fit is poor if it errs by more than these shares of the index.
const (
	PoorRMS     = 0.03
	PoorLargest = 0.15
)

const (
	keptDigits  = 10 // far more than the fit's error needs, since large terms may cancel
	errorDigits = 3
	fewestRows  = 4
	evenSteps   = 100
)

func inEV(omega float64) float64 {
	return text.Round(units.ElectronVolt.FromOmega(omega).Value, keptDigits)
}

// roundUp keeps a largest error a bound. Half of the last digit is at most this share.
func roundUp(x float64) float64 {
	const halfDigit = 0.005
	return text.Round(x*(1+halfDigit), errorDigits)
}

// Make fits data over a band within their range. If leastEpsilon is not 0, it bounds ε∞ in place of 1.
func Make(ctx context.Context, data *optical.Constants, band Band, mostTerms int, leastEpsilon float64) (*Fit, error) {
	low, high := omegasWithin(band, data)
	result, err := fit.Fit(ctx, fit.Data{Index: data.Index, Points: data.Points, LeastEpsilon: leastEpsilon}, low, high,
		mostTerms)
	if err != nil {
		return nil, err
	}
	return printable(result, data, band), nil
}

// omegasWithin returns a band's ends, which may pass the data's by rounding.
func omegasWithin(band Band, data *optical.Constants) (low, high float64) {
	low, high = band.Omegas()
	return max(low, data.Low), min(high, data.High)
}

// printable returns a fit in eV, rounded.
func printable(result fit.Result, data *optical.Constants, band Band) *Fit {
	f := &Fit{Band: band, Epsilon: text.Round(result.Epsilon, keptDigits), OfContrast: result.OfContrast,
		RMS: text.Round(result.RMS, errorDigits), Largest: roundUp(result.Largest)}
	if f.OfContrast {
		const allDigits = 15
		f.Epsilon = text.Round(result.Epsilon, allDigits)
	}
	for _, t := range result.Terms {
		term := Term{Skew: inEV(t.Skew), Resonance: inEV(t.Resonance), Damping: inEV(t.Damping)}
		if t.Resonance == 0 || t.Skew == 0 && t.Strength >= 0 {
			term.Plasma = inEV(math.Sqrt(t.Strength))
		} else {
			term.Strength = text.Round(t.Strength/(t.Resonance*t.Resonance), keptDigits)
		}
		f.Terms = append(f.Terms, term)
	}
	f.StrayK = strayK(data, result)
	f.undamp(data, result)
	return f
}

// steps returns frequencies evenly in ln ω.
func steps(low, high float64, count int) []float64 {
	omegas := make([]float64, count)
	for i := range omegas {
		omegas[i] = min(low*math.Pow(high/low, float64(i)/float64(count-1)), high)
	}
	return omegas
}

func strayK(data *optical.Constants, r fit.Result) (largest float64) {
	for _, omega := range steps(r.Low, r.High, evenSteps) {
		k := max(imag(data.Index(omega)), 0)
		if miss := math.Abs(math.Abs(imag(cmplx.Sqrt(r.At(omega)))) - k); miss > k/2 {
			largest = max(largest, miss)
		}
	}
	return roundUp(largest)
}

// undamp takes the damping out of a fit to data that have no loss, if that costs next to nothing.
func (f *Fit) undamp(data *optical.Constants, damped fit.Result) {
	omegas, rows := steps(damped.Low, damped.High, evenSteps), Rows(data, damped.Low, damped.High)
	lossy := func(omega float64) bool { return imag(data.Index(omega)) > 0 }
	needsDamping := func(t fit.Term) bool {
		return t.Skew != 0 || t.Strength < 0 || t.Resonance == 0 ||
			damped.Low <= t.Resonance && t.Resonance <= damped.High
	}
	if slices.ContainsFunc(slices.Concat(omegas, rows), lossy) || slices.ContainsFunc(damped.Terms, needsDamping) {
		return
	}
	if len(rows) >= fewestRows {
		omegas = rows
	}
	var squares, largest float64
	for _, omega := range omegas {
		epsilon, index := damped.Epsilon, complex(real(data.Index(omega)), 0)
		for _, t := range damped.Terms {
			epsilon += t.Strength / (t.Resonance*t.Resonance - omega*omega)
		}
		miss := cmplx.Abs(cmplx.Sqrt(complex(epsilon, 0))-index) / real(index)
		if f.OfContrast {
			miss *= real(index) / cmplx.Abs(index-1)
		}
		squares, largest = squares+miss*miss, max(largest, miss)
	}
	const alike, negligible = 1.1, 1e-6
	rms := math.Sqrt(squares / float64(len(omegas)))
	if !(rms <= alike*damped.RMS+negligible) {
		return
	}
	f.RMS, f.Largest, f.StrayK = text.Round(rms, errorDigits), roundUp(largest), 0
	for i := range f.Terms {
		f.Terms[i].Damping = 0
	}
}

// Rows returns the frequencies of the data's rows from low to high.
func Rows(data *optical.Constants, low, high float64) []float64 {
	first, _ := slices.BinarySearch(data.Points, low*(1-rounding))
	last, _ := slices.BinarySearch(data.Points, high*(1+rounding))
	return data.Points[first:max(first, last)]
}
