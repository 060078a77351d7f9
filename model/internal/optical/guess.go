package optical

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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
			return r.unknownUnit(b, t)
		}
		r.found.note(fmt.Sprintf("The file gives no unit, so the %s is taken to be in %s.",
			cmp.Or(t.axis.measure, ofWavelength), t.axis.unit.symbol()))
	}
	if !b.unnamed {
		return nil
	}
	if !isPermittivity(b) {
		return fmt.Errorf("no header says what the columns hold; %s; if it has them, %w",
			noSpectrum, cure(r.choices(b.tracks[0], readings(b.extents()))...))
	}
	b.tracks[0].quantity, b.tracks[1].quantity = roleEps1, roleEps2
	r.found.note("The file has no header, and its second column goes negative, so the columns are taken as ε₁ and ε₂.")
	return nil
}

const negativeN = 0.5 // a value below −negativeN is no n with noise

func isPermittivity(b *block) bool { return b.extents()[0].low < -negativeN }

func (b *block) extents() (all []extent) {
	for _, t := range b.tracks {
		values := span{math.Inf(1), math.Inf(-1)}
		for _, s := range t.values {
			values = span{min(values.low, s.value), max(values.high, s.value)}
		}
		all = append(all, extent{span: values})
	}
	return all
}

// isXRay reports whether n lies just below 1 throughout. The axis may then be in keV or nm, whatever its numbers.
func (b *block) isXRay() bool {
	const nearOne = 0.99
	i := slices.IndexFunc(b.tracks, func(t *track) bool { return t.quantity == roleN })
	return i >= 0 && (b.tracks[i].form == fromOne || b.extents()[i].low > nearOne && b.extents()[i].low < 1 &&
		b.extents()[i].high < 1/nearOne)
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
	if b.isXRay() {
		return unit{}
	}
	return guessByRange(t)
}

func guessByRange(t *track) unit {
	reach := t.reach()
	for _, g := range guesses {
		if !t.axis.strange && g.measure == t.axis.measure && g.least.holds(reach.low) && reach.high <= g.greatest {
			return g.unit
		}
	}
	return unit{}
}

// likelyUnits are the two that a message offers for an axis. It offers none for a heading that names some other.
func likelyUnits(t *track, isXRay bool) []string {
	const largestMicrometres = 100
	isLarge := t.reach().high > largestMicrometres
	switch m := t.axis.measure; {
	case t.axis.strange:
		return nil
	case isXRay && m == ofWavelength:
		return []string{"nm", "angstrom"}
	case isXRay && m != ofFrequency:
		return []string{"eV", "keV"}
	case m == ofEnergy:
		return []string{"eV", "meV"}
	case m == ofFrequency:
		return []string{"THz", "rad/s"}
	case m == ofWavelength && t.reach().low > 10*largestMicrometres:
		return []string{"nm", "angstrom"}
	case m == ofWavelength:
		return []string{"nm", "um"}
	case m == ofWavenumber || isLarge:
		return []string{"cm-1", "nm"}
	}
	return []string{"um", "eV"}
}

func (r *tableReader) unknownUnit(b *block, t *track) error {
	if t.axis.strange {
		return fmt.Errorf("the unit is ambiguous, since the heading %s is not wholly understood; convert the "+
			"column to a unit like nm or eV, or if it is in one, %w", text.Quote(t.axis.text), cure())
	}
	var choices []string
	for _, unit := range likelyUnits(t, b.isXRay()) {
		choices = append(choices, b.restated(unit))
	}
	if b.unnamed {
		choices = r.choices(t, readings(b.extents()))
	}
	reach := t.reach()
	return fmt.Errorf("the unit is ambiguous: nothing says what the numbers from %s to %s are in; %w",
		text.Number(reach.low, noteDigits), text.Number(reach.high, noteDigits), cure(choices...))
}
