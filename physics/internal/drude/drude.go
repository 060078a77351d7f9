// Package drude prepares undamped Drude terms for an expansion in modes.
package drude

import (
	"math"
	"slices"

	"qcmt/physics/material"
)

// binding is a resonance over its plasma frequency. It changes the term by (resonance/ω)², and
// the two crowds of modes at ±resonance cancel to its inverse, so both errors lie near rounding.
const binding = 1e-7

// Bound gives each undamped Drude term a minute resonance. Such a term has a double pole at ω = 0,
// whose static response no closed form here covers. The modes that gather at the resonance carry it.
func Bound(m material.Material) material.Material {
	free := func(o material.Oscillator) bool { return o.Resonance == 0 && o.Damping == 0 }
	i := slices.IndexFunc(m.Oscillators, free)
	if i < 0 {
		return m
	}
	m.Oscillators = slices.Clone(m.Oscillators)
	o := &m.Oscillators[i] // A Reduced material has only one.
	o.Resonance = binding * math.Sqrt(math.Abs(o.Plasma*o.Plasma+o.Strength))
	return m
}
