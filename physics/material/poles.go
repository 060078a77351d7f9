package material

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/aberth"
)

// Poles returns the poles of ε other than ω = 0. Infinitely many modes gather at each.
func (m Material) Poles() []complex128 {
	var poles []complex128
	for _, o := range m.Oscillators {
		poles = append(poles, slices.DeleteFunc(o.poles(), func(pole complex128) bool { return pole == 0 })...)
	}
	return poles
}

// poles returns the roots of the term's denominator that its numerator does not share.
func (o *Oscillator) poles() []complex128 {
	poles := []complex128{complex(0, -o.Damping), 0}
	if o.Resonance > 0 {
		centre := complex(0, -o.Damping/2)
		split := cx.Sqrt(complex(o.Resonance*o.Resonance-o.Damping*o.Damping/4, 0))
		poles = []complex128{centre + split, centre - split}
	}
	const rounding = 1e-14
	for i, pole := range poles {
		if cx.Size(o.numerator(pole)) <= rounding*math.Abs(o.weight()) {
			return slices.Delete(poles, i, i+1)
		}
	}
	return poles
}

// Zeros returns the roots of ε(ω) = 0 of a Reduced material, which are as many as its poles.
// They are those of the polynomial ε(ω) Π(ω − pole).
func (m Material) Zeros() []complex128 {
	const startShare = 0.3
	var poles, zeros []complex128
	order := 0 // of the pole at ω = 0, which all Drude terms share
	for _, o := range m.Oscillators {
		spread, own := startShare*math.Hypot(math.Sqrt(math.Abs(o.weight())), o.Skew), 0
		for _, pole := range o.poles() {
			if pole == 0 {
				own++
			}
			if pole != 0 || own > order {
				poles, zeros = append(poles, pole), append(zeros, aberth.Guess(len(zeros), pole, spread))
			}
		}
		order = max(order, own)
	}
	aberth.Refine(zeros, func(z complex128) complex128 {
		logSlope := m.Slope(z) / m.At(z)
		for _, pole := range poles {
			logSlope += cx.Inv(z - pole)
		}
		return logSlope
	})
	return zeros
}
