package measured

import (
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/text"
	"qcmt/model/internal/optical"
	"qcmt/model/units"
)

const missParts = 12

// Index returns the fit's n + ik.
func (f *Fit) Index(omega float64) complex128 {
	energy, epsilon := units.ElectronVolt.FromOmega(omega).Value, complex(f.Epsilon, 0)
	for _, t := range f.Terms {
		square := t.Resonance * t.Resonance
		epsilon += complex(t.Plasma*t.Plasma+t.Strength*square, -energy*t.Skew) /
			complex(square-energy*energy, -t.Damping*energy)
	}
	return cmplx.Sqrt(complex(real(epsilon), math.Abs(imag(epsilon)))) // −0 would take the wrong root
}

// part returns which of the band's missParts, even in ln ω, holds a frequency.
func (f *Fit) part(omega float64) int {
	low, high := f.Omegas()
	return min(max(int(missParts*math.Log(omega/low)/math.Log(high/low)), 0), missParts-1)
}

// MeasureMisses records how far the fit is from data that will not be kept. It is the last step in making it.
func (f *Fit) MeasureMisses(data *optical.Constants) {
	const stepsEach, digits, negligible = 8, 2, 1e-10
	low, high := f.Omegas()
	f.Misses = make([][2]float64, missParts)
	for _, omega := range slices.Concat(steps(low, high, missParts*stepsEach), Rows(data, low, high)) {
		miss, largest := f.Index(omega)-data.Index(omega), &f.Misses[f.part(omega)]
		for i, size := range [...]float64{math.Abs(real(miss)), math.Abs(imag(miss))} {
			if size > negligible {
				largest[i] = max(largest[i], text.Round(size, digits))
			}
		}
	}
}

// Miss returns the largest |Δn| and |Δk| of a library's fit near a frequency.
func (f *Fit) Miss(omega float64) (n, k float64) {
	miss := f.Misses[f.part(omega)]
	return miss[0], miss[1]
}

// Shortage returns the rows in the fit's band, and whether they give fewer numbers than the fit has.
// Without loss only n counts, and no damping.
func (f *Fit) Shortage(data *optical.Constants) (rows int, isShort bool) {
	low, high := f.Omegas()
	omegas := Rows(data, low, high)
	isLossy := f.StrayK > 0 || slices.ContainsFunc(f.Terms, func(t Term) bool { return t.Damping != 0 })
	given, needed := len(omegas), 1
	if isLossy {
		given *= 2
	}
	for _, t := range f.Terms {
		for _, x := range [...]float64{t.Plasma, t.Strength, t.Skew, t.Resonance, t.Damping} {
			if x != 0 {
				needed++
			}
		}
	}
	return len(omegas), data.Points != nil && len(f.Terms) > 0 && given < needed
}
