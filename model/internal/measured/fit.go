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

// Make fits data over a band within their range.
func Make(ctx context.Context, data *optical.Constants, band Band, mostTerms int) (*Fit, error) {
	low, high := band.Omegas()
	low, high = max(low, data.Low), min(high, data.High) // They may differ by rounding.
	result, err := fit.Fit(ctx, fit.Data{Index: data.Index, Points: data.Points}, low, high, mostTerms)
	if err != nil {
		return nil, err
	}
	f := &Fit{Band: band, Epsilon: text.Round(result.Epsilon, keptDigits),
		RMS: text.Round(result.RMS, errorDigits), Largest: roundUp(result.Largest)}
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
	return f, nil
}

// steps returns frequencies across a fit's band, evenly in ln ω.
func steps(r fit.Result) []float64 {
	omegas := make([]float64, evenSteps)
	for i := range omegas {
		omegas[i] = min(r.Low*math.Pow(r.High/r.Low, float64(i)/(evenSteps-1)), r.High)
	}
	return omegas
}

func strayK(data *optical.Constants, r fit.Result) (largest float64) {
	for _, omega := range steps(r) {
		k := max(imag(data.Index(omega)), 0)
		if miss := math.Abs(math.Abs(imag(cmplx.Sqrt(r.At(omega)))) - k); miss > k/2 {
			largest = max(largest, miss)
		}
	}
	return roundUp(largest)
}

// undamp takes the damping out of a fit to data that have no loss, if that costs next to nothing.
func (f *Fit) undamp(data *optical.Constants, damped fit.Result) {
	omegas, rows := steps(damped), Rows(data, damped.Low, damped.High)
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
