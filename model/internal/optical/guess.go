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
			cmp.Or(t.axis.measure, ofWavelength), t.axis.unit.symbol()))
	}
	if !b.unnamed {
		return nil
	}
	if !isPermittivity(b) {
		name := cmp.Or(b.tracks[0].axis.unit, nanometre).name
		return fmt.Errorf("no header says whether the columns are n and k or ε₁ and ε₂; %w",
			cure(name+" n k", name+" eps1 eps2"))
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

// likelyUnits are the two that a message offers for an axis.
func likelyUnits(t *track) (first, second string) {
	const largestMicrometres = 100
	isLarge := t.reach().high > largestMicrometres
	switch m := t.axis.measure; {
	case m == ofEnergy:
		return "eV", "meV"
	case m == ofFrequency:
		return "THz", "rad/s"
	case m == ofWavelength && t.reach().low > 10*largestMicrometres:
		return "nm", "angstrom"
	case m == ofWavelength:
		return "nm", "um"
	case m == ofWavenumber || isLarge:
		return "cm-1", "nm"
	}
	return "um", "eV"
}

func unknownUnit(b *block, t *track) error {
	first, second := likelyUnits(t)
	example := func(unit string) string {
		if b.unnamed && isPermittivity(b) {
			return unit + " eps1 eps2"
		}
		words := slices.Repeat([]string{string(roleSkip)}, b.width)
		last := 0
		for _, other := range b.tracks {
			words[other.axisAt], words[other.position] = unit, string(other.quantity)
			last = max(last, other.axisAt, other.position)
		}
		return strings.Join(words[:last+1], " ")
	}
	reach := t.reach()
	return fmt.Errorf("the unit is ambiguous: the numbers from %s to %s could be in %s, %s or another; %w",
		text.Number(reach.low, noteDigits), text.Number(reach.high, noteDigits), first, second,
		cure(example(first), example(second)))
}
