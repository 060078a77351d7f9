package physics

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/cx"
	"qcmt/physics/internal/series"
)

// Deviation is how far an expansion is from the exact answer.
type Deviation struct {
	// Error is the largest gap in any element of S, which lies at Omega in Element.
	Error   float64
	Omega   float64
	Element Element
	// Rounding is the largest gap within a mode's Unresolved distance, which Error leaves out.
	Rounding float64
}

// checkSteps is how many even steps Check takes, besides those at each mode.
const checkSteps = 400

// Check measures the expansion's error across its window, and at each resonance in it. It changes nothing.
func (e *Expansion) Check(ctx context.Context, exact Yardstick) (Deviation, error) {
	if !e.Usable() {
		return Deviation{}, errors.New("the expansion gives no scattering matrix to check")
	}
	omegas := e.checkFrequencies()
	wanted := make([]Matrix, len(omegas))
	for i, omega := range omegas {
		wanted[i] = exact.Exact(complex(omega, 0))
	}
	var d Deviation
	for n := range e.Channels * e.Channels {
		el := Element{n % e.Channels, n / e.Channels}
		for i, total := range e.Total(ctx, el, omegas) {
			switch gap := cx.Abs(total - el.Of(wanted[i])); {
			case gap <= d.Error:
			case e.unresolved(omegas[i]):
				d.Rounding = max(d.Rounding, gap)
			default:
				d.Error, d.Omega, d.Element = gap, omegas[i], el
			}
		}
	}
	return d, ctx.Err()
}

func (e *Expansion) checkFrequencies() []float64 {
	low, high := max(e.options.Low, nearZero*e.options.High), e.options.High
	omegas := floats.Span(make([]float64, checkSteps), low, high)
	for _, m := range e.window {
		centre, width := real(m.Omega), math.Abs(imag(m.Omega))
		omegas = append(omegas, max(centre-width, low), centre, min(centre+width, high))
	}
	slices.Sort(omegas)
	return slices.Compact(omegas)
}

func (e *Expansion) unresolved(omega float64) bool {
	return slices.ContainsFunc(e.window, func(m *Mode) bool {
		return math.Abs(omega-real(m.Omega)) < m.Unresolved(e.options.Tolerance)
	})
}

// Unresolved returns the distance from a narrow pole within which the rounding of
// its position alone changes S by more than a tolerance. No two methods can agree there.
func (m *Mode) Unresolved(tolerance float64) float64 {
	const narrowQ = 100
	reach := math.Sqrt(m.K.Norm() * m.D.Norm() * series.RoundingShare * real(m.Omega) / tolerance)
	if reach < math.Abs(imag(m.Omega)) || m.Q() < narrowQ {
		return 0
	}
	return max(reach, series.RoundingShare*real(m.Omega))
}

const (
	refinements = 1500 // about how many points Refined adds on each side of the poles, in all
	narrowSteps = 3    // a pole is narrow if its half-width is below this many steps
	unseenPeak  = 1e-4 // a term below this does not show
)

// Refined adds to even steps some points around each pole that is too narrow for them.
func Refined(even []float64, modes []*Mode) []float64 {
	low, high := even[0], even[len(even)-1]
	step, omegas := even[1]-low, slices.Clone(even)
	half := min(max(refinements/(len(modes)+1), 2), 10)
	for _, m := range modes {
		width := math.Abs(imag(m.Omega))
		if width > narrowSteps*step || m.Peak() < unseenPeak {
			continue
		}
		// Even steps in the angle go evenly round the resonance's circle.
		for i := 1 - half; i < half; i++ {
			omega := real(m.Omega) + width*math.Tan(math.Pi/2*float64(i)/float64(half))
			if omega > low && omega < high {
				omegas = append(omegas, omega)
			}
		}
	}
	slices.Sort(omegas)
	return slices.Compact(omegas)
}
