package optical

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/text"
)

// guesses give the unit of an axis whose least number is within one span, and whose greatest is below a bound.
// The bounds keep out the other units in common use: Å start in the thousands, and infrared cm⁻¹ run to 4000.
var guesses = []struct {
	measure  measure
	least    span
	greatest float64
	unit     unit
}{
	{"", span{100, 1000}, 3000, nanometre},
	{ofWavelength, span{100, 999}, 1e5, nanometre},
	{ofWavelength, span{100, 3000}, 3000, nanometre},
	{ofWavelength, span{0.01, 10}, 100, micrometre},
	{ofWavelength, span{1e-9, 1e-5}, 1e-4, metre},
	{ofEnergy, span{0.001, 5}, 50, electronVolt},
	{ofWavenumber, span{10, 5e4}, 1e5, wavenumber},
}

// databaseStarts holds the shortest wavelength, in µm, of nearly all of refractiveindex.info's tables.
var databaseStarts = span{1e-5, 99}

// settle decides from a block's numbers what its text left open, where that is safe.
func (r *tableReader) settle(b *block) error {
	for _, t := range b.tracks {
		if t.axis.unit.isKnown() || len(t.values) == 0 {
			continue
		}
		t.axis.unit = r.guessUnit(b, t)
		if !t.axis.unit.isKnown() {
			return unknownUnit(b, t)
		}
		r.found.note(fmt.Sprintf("The file gives no unit, so the %s is taken to be in %s.",
			cmp.Or(t.axis.measure, ofWavelength), t.axis.unit.name))
	}
	if !b.unnamed {
		return nil
	}
	if !isPermittivity(b) {
		name := cmp.Or(b.tracks[0].axis.unit, nanometre).name
		return fmt.Errorf("no header says whether the columns are n and k or ε₁ and ε₂; %s, or as %q",
			cure(name+" n k"), name+" eps1 eps2")
	}
	b.tracks[0].quantity, b.tracks[1].quantity = roleEps1, roleEps2
	r.found.note("The file has no header, and its second column goes negative, so the columns are taken as ε₁ and ε₂.")
	return nil
}

// isPermittivity reports whether the first quantity is too negative to be n with noise.
func isPermittivity(b *block) bool {
	const noise = 0.5
	return slices.ContainsFunc(b.tracks[0].values, func(s sample) bool { return s.value < -noise })
}

func (r *tableReader) guessUnit(b *block, t *track) unit {
	if t.axis.strange {
		return unit{}
	}
	first := r.blocks[0].tracks[0].axis
	if first.unit.isKnown() && first.measure == t.axis.measure { // one file keeps to one unit
		return first.unit
	}
	reach := t.reach()
	// refractiveindex.info writes wl for µm, with n and k in two blocks. Others write it for nm.
	if t.axis.text == "wl" && (databaseStarts.holds(reach.low) || len(r.blocks) == 2 && len(b.tracks) == 1) {
		return micrometre
	}
	for _, g := range guesses {
		if g.measure == t.axis.measure && g.least.holds(reach.low) && reach.high <= g.greatest {
			return g.unit
		}
	}
	return unit{}
}

func unknownUnit(b *block, t *track) error {
	likely, choice := "um", "µm, eV or another unit"
	reach := t.reach()
	switch {
	case t.axis.measure == ofEnergy:
		likely, choice = "eV", "eV or meV"
	case t.axis.measure == ofFrequency:
		likely, choice = "THz", "THz, Hz, rad/s or another unit"
	case t.axis.measure == ofWavenumber:
		likely, choice = "cm-1", "cm⁻¹ or another unit"
	case t.axis.measure == ofWavelength:
		likely, choice = "nm", "nm, µm, Å or another unit"
	case !databaseStarts.holds(reach.high):
		likely, choice = "nm", "nm, Å, cm⁻¹ or another unit"
	}
	words := slices.Repeat([]string{string(roleSkip)}, b.width)
	for _, other := range b.tracks {
		words[other.axisAt], words[other.position] = likely, string(other.quantity)
	}
	example := strings.Join(words, " ")
	if b.unnamed && isPermittivity(b) {
		example = likely + " eps1 eps2"
	}
	return fmt.Errorf("cannot tell whether column %d, from %s to %s, is in %s, so the columns are ambiguous; %s",
		t.axisAt+1, text.Number(reach.low, noteDigits), text.Number(reach.high, noteDigits), choice, cure(example))
}
