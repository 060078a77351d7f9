// Package drude prepares undamped Drude terms for an expansion in modes.
package drude

import (
	"slices"

	"qcmt/physics/material"
)

// Free reports whether a term is an undamped Drude term, which has a double pole at ω = 0.
func Free(o material.Oscillator) bool {
	return o.Resonance == 0 && o.Damping == 0 && o.Plasma*o.Plasma+o.Strength != 0
}

// Bound returns the material with a resonance in place of its Free term's 0.
func Bound(m material.Material, resonance float64) material.Material {
	m.Oscillators = slices.Clone(m.Oscillators)
	for i, o := range m.Oscillators {
		if Free(o) {
			m.Oscillators[i].Resonance = resonance
		}
	}
	return m
}
