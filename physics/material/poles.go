package material

import (
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
)

// Poles returns the poles of ε other than ω = 0. Infinitely many modes gather at each.
func (m Material) Poles() []complex128 {
	var poles []complex128
	for _, o := range m.Oscillators {
		if o.Resonance == 0 {
			poles = append(poles, complex(0, -o.Damping))
			continue
		}
		centre := complex(0, -o.Damping/2)
		split := cx.Sqrt(complex(o.Resonance*o.Resonance-o.Damping*o.Damping/4, 0))
		poles = append(poles, centre+split, centre-split)
	}
	return poles
}

// Zeros returns the roots of ε(ω) = 0 of a Reduced material, which are as many
// as its poles. Aberth's iteration finds them together, on the polynomial
// ε(ω) Π(ω − pole).
func (m Material) Zeros() []complex128 {
	poles := m.Poles()
	if _, conductivity := m.Static(); conductivity > 0 {
		poles = append(poles, 0)
	}
	const startShare, firstAngle, goldenAngle, mostIterations, settledStep = 0.3, 0.4, 2.4, 200, 1e-12
	zeros := slices.Clone(poles)
	for i := range zeros {
		// Uneven starting points break the symmetry that would trap a pair on the axis.
		spread := startShare * m.Oscillators[min(i/2, len(m.Oscillators)-1)].Plasma
		zeros[i] += complex(spread, 0) * cmplx.Exp(complex(0, firstAngle+goldenAngle*float64(i)))
	}
	for range mostIterations {
		settled := true
		for i, z := range zeros {
			logSlope := m.Slope(z) / m.At(z)
			for k := range zeros {
				logSlope += 1 / (z - poles[k])
				if k != i {
					logSlope -= 1 / (z - zeros[k])
				}
			}
			if step := 1 / logSlope; cx.Finite(step) {
				zeros[i] -= step
				settled = settled && cx.Size(step) < settledStep*cx.Size(z)
			}
		}
		if settled {
			break
		}
	}
	return zeros
}
