package optical

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/text"
)

// sopraSeparator parts the rows DATA1*i*nm*n*k* of SOPRA's and TFCalc's files.
const sopraSeparator = '*'

const sopraLead = 2 // cells before the wavelength

var sopraColumns = statement{{role: roleAxis, unit: nanometre}, {role: roleN}, {role: roleK}}

// newBlock decides what the columns of a row are: those stated, or else those that the header names.
func (r *tableReader) newBlock(h header, l line, row []string) (*block, error) {
	b := &block{dialect: r.dialect, header: h}
	named := slices.DeleteFunc(slices.Clone(h.headings), func(c heading) bool { return c.text == "" })
	isPadded := slices.Contains(row[:usedWidth(row)], "") || !slices.Equal(h.headings[:len(named)], named)
	if r.separator == '\t' && isPadded && (h.worth() == 0 || len(named) == len(filled(row))) {
		b.compact, row, b.header.headings = true, filled(row), named
	}
	headings, err := r.headings(b, l, row)
	if err != nil {
		return nil, err
	}
	b.width, b.numbers = max(len(headings), len(b.header.headings)), usedWidth(row)
	if r.stated.isWhole() && (r.separator != ',' || !hasOnlyIntegers(row)) {
		b.width = max(b.width, len(row))
	}
	b.tracks, err = tracks(headings)
	if err != nil {
		return nil, onLine(cmp.Or(h.number, l.number), err)
	}
	r.findUnits(b)
	return b, nil
}

func (r *tableReader) headings(b *block, l line, row []string) ([]heading, error) {
	if r.spectrum != nil {
		return r.spectrum.headings(b, row)
	}
	h := b.header
	lead := max(slices.IndexFunc(row, isNumber), 0)
	isSopra := r.separator == sopraSeparator && row[0] == "DATA1"
	if isSopra {
		lead = sopraLead
	}
	switch {
	case r.stated.isWhole() && (len(r.stated) <= len(row) || h.worth() < wholeHeader):
		if r.stated[0].role == roleSkip {
			lead = 0
		}
		headings := r.stated.headings(lead)
		r.compare(h, headings)
		return headings, nil
	case isSopra:
		return sopraColumns.headings(lead), nil
	case h.namesQuantity():
		return r.fromHeader(b, l, row)
	}
	if err := r.refuseOthers(h); err != nil {
		return nil, err
	}
	quantities := quantitiesInTitle(r.above)
	if quantities == nil && (h.worth() > 0 || usedWidth(row)-lead != 3) {
		return nil, r.unnamedColumns(b, l, row)
	}
	if quantities == nil {
		b.unnamed, quantities = true, []role{roleN, roleK}
	}
	return statement{{role: roleAxis}, {role: quantities[0]}, {role: quantities[1]}}.headings(lead), nil
}

// headings returns the stated columns, after some that are skipped.
func (s statement) headings(skipped int) []heading {
	headings := slices.Repeat([]heading{readHeading("")}, skipped)
	for _, c := range s {
		headings = append(headings, heading{column: c})
	}
	return headings
}

// compare notes where the user's statement goes against the header.
func (r *tableReader) compare(h header, stated []heading) {
	for i, c := range h.headings[:min(len(h.headings), len(stated))] {
		s := stated[i]
		said := fmt.Sprintf("The column headed %s is read as %s, as stated", text.Quote(c.text),
			cmp.Or(s.unit.name, s.form.word(s.role)))
		switch {
		case s.role == roleSkip:
		case s.isQuantity() && (c.other == spectrum || c.other == angle || c.other == otherLoss):
			r.found.warn(said + ", though by that heading it is no optical constant.")
		case c.role == roleSkip:
		case c.role != s.role || c.form != s.form || c.unclear || c.unit.isKnown() && c.unit != s.unit:
			r.found.note(said + ".")
		}
	}
}

// overruled gives a header's quantities the meanings of the stated ones, part for part. It serves for a statement
// that has more columns than a block, as where n and k have a block each.
func (r *tableReader) overruled(h header) []heading {
	if !r.stated.isWhole() {
		return h.headings
	}
	headings := slices.Clone(h.headings)
	for i, c := range headings {
		part := slices.IndexFunc(r.stated, func(s column) bool {
			return s.isQuantity() && s.role.isLoss() == c.role.isLoss()
		})
		if c.isQuantity() && part >= 0 {
			headings[i].column, headings[i].unclear, headings[i].label = r.stated[part], false, ""
		}
	}
	r.compare(h, headings)
	return headings
}

// fromHeader completes a header's columns, and skips those that say the same thing in another way.
func (r *tableReader) fromHeader(b *block, l line, row []string) ([]heading, error) {
	h := b.header
	h.headings = slices.Clone(h.headings)
	first := &h.headings[0]
	isCounter := slices.Contains([]string{"no", "nr", "index"}, strings.Trim(text.Fold(first.text), "."))
	if isCounter && (header{headings: h.headings[1:]}).has(roleN) {
		first.role = roleSkip
	}
	isNameless := first.text == "" || text.Fold(first.text) == "x"
	if !h.has(roleAxis) && first.role == roleSkip && (isNameless || !r.stated.isEmpty()) {
		first.role = roleAxis
	}
	for i, c := range h.headings {
		h.headings[i].unclear = c.unclear || c.isQuantity() && r.hasFactorBeneath(h, r.above, i)
	}
	h.headings = r.overruled(h)
	if err := h.skipUnclear(); err != nil {
		return nil, err
	}
	hasIndex := h.has(roleN) && (h.has(roleK) || !h.has(roleEps1) || !h.has(roleEps2))
	loss := roleK
	if !hasIndex && h.has(roleEps1) {
		loss = roleEps2
	}
	if (hasIndex || h.has(roleEps1)) && !h.has(loss) {
		if at := r.strayLoss(h, b, l, row); at >= 0 {
			return nil, unnamedLoss(h, loss, at)
		}
	}
	for i, c := range h.headings {
		isEpsilon := c.role == roleEps1 || c.role == roleEps2
		if c.isQuantity() && (isEpsilon && hasIndex || !isEpsilon && loss == roleEps2) {
			h.headings[i].role = roleSkip
		}
	}
	r.noteLabels(h)
	return h.headings, nil
}

// skipUnclear skips the quantities whose headings are not understood, if the others give both parts without them.
func (h header) skipUnclear() error {
	isUnclear := func(c heading) bool { return c.isQuantity() && c.unclear }
	first := slices.IndexFunc(h.headings, isUnclear)
	for i, c := range h.headings {
		if isUnclear(c) {
			h.headings[i].role = roleSkip
		}
	}
	if first < 0 || h.has(roleN) && h.has(roleK) || h.has(roleEps1) && h.has(roleEps2) {
		return nil
	}
	return unclearHeading(h, h.headings[first])
}

// strayLoss returns the position of a column that may hold the loss, or −1. Complex cells hold their own.
func (r *tableReader) strayLoss(h header, b *block, l line, row []string) int {
	for i, c := range h.headings[:min(len(h.headings), len(row))] {
		if (c.role == roleSkip && i > 0 || c.role.isLoss()) && isNumber(row[i]) {
			if slices.ContainsFunc(r.survey(l, b, len(row)), func(e extent) bool { return e.isComplex }) {
				break
			}
			return i
		}
	}
	return -1
}

// noteLabels notes a heading with words that are not understood, unless the other part shares them, as a name.
func (r *tableReader) noteLabels(h header) {
	for _, c := range h.headings {
		shares := func(o heading) bool { return o.isQuantity() && o.role != c.role && o.label == c.label }
		if c.isQuantity() && c.label != "" && !slices.ContainsFunc(h.headings, shares) {
			r.found.note(fmt.Sprintf("The column headed %s is taken as %s, and the rest of that as a name.",
				text.Quote(c.text), c.form.word(c.role)))
		}
	}
}

// tracks pairs each quantity with its axis.
func tracks(headings []heading) ([]*track, error) {
	var found []*track
	for i, c := range headings {
		if !c.isQuantity() {
			continue
		}
		twin := slices.IndexFunc(found, func(t *track) bool { return t.quantity == c.role })
		if twin >= 0 {
			return nil, twins(headings, found[twin].position, i)
		}
		axisAt, ok := axisOf(headings, i)
		if !ok {
			return nil, fmt.Errorf("no column is named as a wavelength, an energy or a wavenumber; %w", cure())
		}
		found = append(found, &track{quantity: c.role, form: c.form, axis: headings[axisAt], position: i,
			axisAt: axisAt})
	}
	return found, nil
}

// axisOf returns the nearest axis on a quantity's left, or on its right in a table that starts with a quantity.
// Of several axes side by side, it prefers the first in the table that has a unit.
func axisOf(headings []heading, position int) (axisAt int, ok bool) {
	step := -1
	if headings[slices.IndexFunc(headings, func(c heading) bool { return c.role != roleSkip })].isQuantity() {
		step = 1
	}
	for _, step := range []int{step, -step} {
		for i := position + step; i >= 0 && i < len(headings) && (!ok || !headings[i].isQuantity()); i += step {
			isBetter := !ok || headings[i].unit.isKnown() && (i < axisAt || !headings[axisAt].unit.isKnown())
			if headings[i].role == roleAxis && isBetter {
				axisAt, ok = i, true
			}
		}
		if ok {
			break
		}
	}
	return axisAt, ok
}

// findUnits takes each axis' unit from the statement, the heading, the row beneath it or the title, in that order.
func (r *tableReader) findUnits(b *block) {
	for _, t := range b.tracks {
		if !t.axis.unit.isKnown() && !t.axis.strange && t.axisAt < len(b.header.headings) {
			beneath := r.beneath(b.header, r.above, t.axisAt)
			t.axis.unit, t.axis.strange = beneath.unit, beneath.strange
		}
		stated := slices.IndexFunc(r.stated, func(c column) bool { return c.role == roleAxis })
		if stated >= 0 && (!r.stated.isWhole() || t.axis.text != "") {
			if t.axis.unit.isKnown() && t.axis.unit != r.stated[stated].unit {
				r.found.note(fmt.Sprintf("The file gives the unit %s, but %s is used, as stated.",
					t.axis.unit.name, r.stated[stated].unit.name))
			}
			t.axis.unit = r.stated[stated].unit
		}
		if t.axis.unit.isKnown() || t.axis.strange {
			continue
		}
		u, l := unitInTitle(r.above)
		if u.isKnown() && (t.axis.measure == "" || u.isLength() == (t.axis.measure == ofWavelength)) {
			t.axis.unit = u
			if len(simplify(l.text)) > 1 {
				r.found.note(fmt.Sprintf("The unit %s is taken from line %d.", u.name, l.number))
			}
		}
	}
}
