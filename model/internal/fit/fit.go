// Package fit turns optical constants measured over a band into a causal, passive sum of oscillators,
//
//	ε(ω) = ε∞ + Σ (P − iωs)/(r² − ω² − iγω).
//
// Frequencies are in c/µm and the time factor is exp(−iωt), so k > 0 absorbs. The same data give the same fit.
package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

const (
	defaultTerms = 12 // each term adds modes in every layer, so more are of little use
	fewestRows   = 4  // with fewer rows in the band, errors are measured at the samples
)

// Term is one oscillator. A plain term has no Skew and a Strength ≥ 0, and is passive by itself; otherwise only the
// sum is. Damping is positive. A Drude term has no Resonance, and a Strength ≥ 0.
type Term struct {
	Strength, Skew, Resonance, Damping float64 // P, s, r, γ in units of ω², ω, ω, ω
}

// Data are the optical constants to fit.
type Data struct {
	Index  func(omega float64) complex128 // n + ik, only asked for within the band; a negative k counts as 0
	Points []float64                      // ascending ω of the file's own rows; nil for a formula
	// LeastEpsilon bounds ε∞ in a fit with terms. 0 stands for 1, which is that of any real material.
	LeastEpsilon float64
}

// Result is a fit. It is passive at all frequencies, but follows the data only from Low to High.
type Result struct {
	Epsilon      float64 // ε∞
	Terms        []Term  // by ascending resonance
	Low, High    float64
	RMS, Largest float64 // of |Δ(n + ik)|/|n + ik|, at the rows in the band, or at even samples if those are few
	OfContrast   bool    // the index is near 1, and those are shares of |n + ik − 1| instead
}

// At is the permittivity at a real frequency.
func (r Result) At(omega float64) complex128 {
	epsilon := complex(r.Epsilon, 0)
	for _, t := range r.Terms {
		epsilon += complex(t.Strength, -omega*t.Skew) * pole{t.Resonance, t.Damping}.response(omega)
	}
	return epsilon
}

// Fit fits the data from low to high with as few terms as bring the error to about 1%, or lower where the data vary
// little. Data that resist get the closest fit found, so callers should show its error.
// It uses at most mostTerms terms, and never more than defaultTerms.
func Fit(ctx context.Context, data Data, low, high float64, mostTerms int) (Result, error) {
	if mostTerms < 0 {
		return Result{}, fmt.Errorf("a fit cannot have %d terms: allow 0 or more", mostTerms)
	}
	band, err := sample(ctx, data, low, high, 0)
	if err != nil {
		return Result{}, err
	}
	rows, err := data.rows(low, high)
	if err != nil {
		return Result{}, err
	}
	if len(rows) < fewestRows {
		rows = band.samples
	}
	chosen := band.choose(min(mostTerms, defaultTerms))
	result := band.result(chosen, rows)
	settled := band.settle(chosen, rows)
	if settled != nil {
		other := band.result(settled, rows)
		if other.RMS < result.RMS {
			result = other
		}
	}
	result.Low, result.High = low, high
	return result, ctx.Err()
}

// result undoes the band's scaling, drops terms of no strength, and measures the errors.
func (b *band) result(s *solution, rows []reading) Result {
	terms := make([]Term, len(s.poles))
	for i, p := range s.poles {
		terms[i] = Term{Resonance: p.r * b.centre, Damping: p.gamma * b.centre}
	}
	for i, shape := range s.shapes {
		switch shape.kind {
		case strength:
			terms[shape.term].Strength = s.x[i] * b.size * b.centre * b.centre
		case skew:
			terms[shape.term].Skew = s.x[i] * b.size * b.centre
		case background:
		}
	}
	terms = slices.DeleteFunc(terms, func(t Term) bool { return t.Strength == 0 && t.Skew == 0 })
	slices.SortFunc(terms, func(s, t Term) int {
		return cmp.Or(cmp.Compare(s.Resonance, t.Resonance), cmp.Compare(s.Damping, t.Damping))
	})
	result := Result{Epsilon: b.leastEpsilon + s.x[0]*b.size, Terms: terms, OfContrast: b.leastContrast > 0}
	var squares float64
	for _, row := range rows {
		epsilon := result.At(row.omega)
		fitted := cmplx.Sqrt(complex(real(epsilon), math.Abs(imag(epsilon)))) // −0 would take the wrong root
		relative := cmplx.Abs(fitted-row.index) / b.contrast(row)
		squares += relative * relative
		result.Largest = max(result.Largest, relative)
	}
	result.RMS = math.Sqrt(squares / float64(len(rows)))
	return result
}
