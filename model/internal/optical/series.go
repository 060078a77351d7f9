package optical

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"qcmt/model/units"
)

// sample is one quantity at one frequency.
type sample struct{ omega, value float64 }

// series is one quantity against frequency. Its methods other than tidy need it tidy.
type series []sample

// tidy sorts the samples in place and averages those at one frequency. It counts the frequencies where they differ.
func (s series) tidy() (tidied series, conflicts int) {
	slices.SortFunc(s, func(a, b sample) int {
		if a.omega == b.omega {
			return cmp.Compare(a.value, b.value)
		}
		return cmp.Compare(a.omega, b.omega)
	})
	tidied = s[:0]
	for start, end := 0, 0; start < len(s); start = end {
		var sum float64
		for ; end < len(s) && s[end].omega == s[start].omega; end++ {
			sum += s[end].value
		}
		mean := s[start]
		if mean.value != s[end-1].value {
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

func (s series) covers(omega float64) bool { return len(s) > 0 && s.span().holds(omega) }

// at interpolates linearly in the wavelength, and is constant beyond the ends.
func (s series) at(omega float64) float64 {
	i := sort.Search(len(s), func(i int) bool { return s[i].omega > omega })
	if i == 0 {
		return s.first().value
	}
	if i == len(s) {
		return s.last().value
	}
	a, b := s[i-1], s[i]
	share := (omega - a.omega) / (b.omega - a.omega) * b.omega / omega // (λ − λa)/(λb − λa)
	return a.value + min(share, 1)*(b.value-a.value)
}

// frequencies returns those within a span at which either series has a sample, in ascending order.
func frequencies(within span, a, b series) []float64 {
	var omegas []float64
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b.first().omega < a.first().omega {
			a, b = b, a
		}
		omega := a.first().omega
		if within.holds(omega) && (omegas == nil || omega > omegas[len(omegas)-1]) {
			omegas = append(omegas, omega)
		}
		a = a[1:]
	}
	return omegas
}

// span is a range of ω.
type span struct{ low, high float64 }

func (s span) holds(omega float64) bool { return s.low <= omega && omega <= s.high }
func (s span) isEmpty() bool            { return s.low >= s.high }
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
