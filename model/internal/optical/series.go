package optical

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"qcmt/model/units"
)

// sample is one quantity at one frequency.
type sample struct{ omega, value float64 }

// series is one quantity against frequency. Its methods other than tidy need it tidy.
type series []sample

// isAbove reports whether a frequency exceeds another by more than rounding, so that their logarithms differ too.
func isAbove(omega, other float64) bool {
	const rounding = 1e-9
	return omega > other*(1+rounding)
}

// tidy sorts the samples in place and averages those at one frequency. It counts the frequencies where they differ.
func (s series) tidy() (tidied series, conflicts int) {
	slices.SortFunc(s, func(a, b sample) int { return cmp.Compare(a.omega, b.omega) })
	tidied = s[:0]
	for start, end := 0, 0; start < len(s); start = end {
		mean, differ, sum := s[start], false, 0.0
		for ; end < len(s) && !isAbove(s[end].omega, mean.omega); end++ {
			sum, differ = sum+s[end].value, differ || s[end].value != mean.value
		}
		if differ {
			mean.value = sum / float64(end-start)
			conflicts++
		}
		tidied = append(tidied, mean)
	}
	return tidied, conflicts
}

func (s series) first() sample { return s[0] }
func (s series) last() sample  { return s[len(s)-1] }
func (s series) span() span    { return span{s.first().omega, s.last().omega} }

// curve interpolates by monotone cubics in ln ω, which never overshoot the rows. It is constant beyond the ends,
// and 0 if there are no samples.
func (s series) curve() func(omega float64) float64 {
	switch len(s) {
	case 0:
		return func(float64) float64 { return 0 }
	case 1:
		return func(float64) float64 { return s[0].value }
	}
	logs, values := make([]float64, len(s)), make([]float64, len(s))
	for i, at := range s {
		logs[i], values[i] = math.Log(at.omega), at.value
	}
	var cubic interp.FritschButland
	_ = cubic.Fit(logs, values) // It always returns nil.
	return func(omega float64) float64 { return cubic.Predict(math.Log(omega)) }
}

// frequencies returns those within a span at which either series has a sample, in ascending order.
func frequencies(within span, a, b series) []float64 {
	var omegas []float64
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b.first().omega < a.first().omega {
			a, b = b, a
		}
		omega := a.first().omega
		if within.holds(omega) && (omegas == nil || isAbove(omega, omegas[len(omegas)-1])) {
			omegas = append(omegas, omega)
		}
		a = a[1:]
	}
	return omegas
}

// span is a range of ω.
type span struct{ low, high float64 }

func (s span) holds(omega float64) bool { return s.low <= omega && omega <= s.high }
func (s span) isEmpty() bool            { return !isAbove(s.high, s.low) }
func (s span) meet(t span) span         { return span{max(s.low, t.low), min(s.high, t.high)} }

// String gives the span in wavelengths.
func (s span) String() string {
	if s.isEmpty() {
		return "at " + wavelength(s.low)
	}
	return fmt.Sprintf("from %s to %s", wavelength(s.high), wavelength(s.low))
}

func wavelength(omega float64) string {
	const digits = 4
	return units.Micrometre.FromOmega(omega).Format(digits)
}
