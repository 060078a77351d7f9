package optical

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

const (
	formulaKinds     = 9
	mostCoefficients = 64    // the database uses up to 17
	herzberger       = 0.028 // µm², the fixed pole of formula 7

	probes     = 2000 // frequencies at which a formula is tried over its range
	poleMargin = 0.01 // the share of ω that is kept clear on each side of a pole
)

// formula is one of refractiveindex.info's dispersion formulas for n.
type formula struct {
	kind         int
	coefficients []float64
	stated       span
}

// c is the coefficient Cᵢ, counted from 1. Missing ones are 0.
func (f *formula) c(i int) float64 {
	if i > len(f.coefficients) {
		return 0
	}
	return f.coefficients[i-1]
}

// evaluate returns n, which may be NaN, and a bit for the sign of each denominator, which changes at a pole.
func (f *formula) evaluate(omega float64) (n float64, signs uint64) {
	l := 2 * math.Pi / omega
	l2, c := l*l, f.c
	over := func(numerator, denominator float64, strength int) float64 {
		if c(strength) == 0 { // an unused term may be 0/0
			return 0
		}
		if denominator < 0 {
			signs |= 1 << (strength - 1)
		}
		return c(strength) * numerator / denominator
	}
	pairs := func(first int, term func(i int) float64) (sum float64) {
		for i := first; i <= len(f.coefficients); i += 2 {
			if c(i) != 0 {
				sum += term(i)
			}
		}
		return sum
	}
	power := func(i int) float64 { return c(i) * math.Pow(l, c(i+1)) }
	switch f.kind {
	case 1: // Sellmeier
		n = math.Sqrt(1 + c(1) + pairs(2, func(i int) float64 { return over(l2, l2-c(i+1)*c(i+1), i) }))
	case 2: // Sellmeier, with the squares given
		n = math.Sqrt(1 + c(1) + pairs(2, func(i int) float64 { return over(l2, l2-c(i+1), i) }))
	case 3: // polynomial
		n = math.Sqrt(c(1) + pairs(2, power))
	case 4:
		resonance := func(i int) float64 { return over(math.Pow(l, c(i+1)), l2-math.Pow(c(i+2), c(i+3)), i) }
		n = math.Sqrt(c(1) + resonance(2) + resonance(6) + pairs(10, power))
	case 5: // Cauchy
		n = c(1) + pairs(2, power)
	case 6: // gases
		n = 1 + c(1) + pairs(2, func(i int) float64 { return over(1, c(i+1)-1/l2, i) })
	case 7: // Herzberger
		d := l2 - herzberger
		n = c(1) + over(1, d, 2) + over(1/d, d, 3) + l2*(c(4)+l2*(c(5)+l2*c(6)))
	case 8: // Lorentz–Lorenz
		ratio := c(1) + over(l2, l2-c(3), 2) + c(4)*l2 // (n² − 1)/(n² + 2)
		n = math.Sqrt((1 + 2*ratio) / (1 - ratio))
	case 9:
		d := l - c(5)
		n = math.Sqrt(c(1) + over(1, l2-c(3), 2) + over(d, d*d+c(6), 4))
	}
	return n, signs
}

func isSound(n float64) bool { return n > 0 && n < extreme }

// at returns n. Where it is not real, which within soundSpan can only be between two probes, it is 0.
func (f *formula) at(omega float64) float64 {
	n, _ := f.evaluate(omega)
	if !isSound(n) {
		return 0
	}
	return n
}

// soundSpan returns the widest part of the stated range that has no pole, and a real, positive n.
func (f *formula) soundSpan() (span, error) {
	var parts []span
	var previous uint64
	inPart := false
	for i := range probes + 1 {
		omega := f.stated.low * math.Pow(f.stated.high/f.stated.low, float64(i)/probes)
		if i == probes {
			omega = f.stated.high
		}
		n, signs := f.evaluate(omega)
		switch {
		case !isSound(n):
		case inPart && signs == previous:
			parts[len(parts)-1].high = omega
		default:
			parts = append(parts, span{omega, omega})
		}
		inPart, previous = isSound(n), signs
	}
	var widest span
	if len(parts) > 0 {
		widest = slices.MaxFunc(parts, func(a, b span) int { return cmp.Compare(a.high/a.low, b.high/b.low) })
	}
	if widest.low != f.stated.low {
		widest.low *= 1 + poleMargin
	}
	if widest.high != f.stated.high {
		widest.high *= 1 - poleMargin
	}
	if widest.isEmpty() {
		return span{}, fmt.Errorf("formula %d gives no real, positive n %s; check its coefficients", f.kind, f.stated)
	}
	return widest, nil
}
