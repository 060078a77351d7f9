package optical

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/text"
)

// sopraSeparator parts the rows DATA1*i*nm*n*k* of SOPRA's and TFCalc's files.
const sopraSeparator = '*'

var sopraColumns = statement{{role: roleSkip}, {role: roleSkip}, {roleAxis, nanometre}, {role: roleN}, {role: roleK}}

// newBlock decides what the columns of a row are: those stated, or else those that the header names.
func (r *tableReader) newBlock(h header, l line, row []string) (*block, error) {
	b := &block{dialect: r.dialect, header: h}
	named := slices.DeleteFunc(slices.Clone(h.headings), func(c heading) bool { return c.text == "" })
	isPadded := slices.Contains(row[:usedWidth(row)], "") || !slices.Equal(h.headings[:len(named)], named)
	if r.separator == '\t' && isPadded && (h.worth() == 0 || len(named) == len(filled(row))) {
		b.compact, row, b.header.headings = true, filled(row), named
	}
	headings, err := r.headings(b, row)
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

func (r *tableReader) headings(b *block, row []string) ([]heading, error) {
	h := b.header
	lead := slices.IndexFunc(row, isNumber)
	switch {
	case h.namesAngle() && !h.namesQuantity(), h.worth() == 0 && !r.stated.isWhole() && mentionsAngles(r.above):
		return nil, errors.New("the table holds the ellipsometric angles Ψ and Δ, not optical constants; " +
			"fit them in the ellipsometer's program, and export n and k")
	case r.separator == sopraSeparator && row[0] == "DATA1":
		return sopraColumns.headings(0), nil
	case r.stated.isWhole() && (len(r.stated) <= len(row) || h.worth() < wholeHeader):
		if r.stated[0].role == roleSkip {
			lead = 0
		}
		headings := r.stated.headings(max(lead, 0))
		r.compare(h, headings)
		return headings, nil
	case h.namesQuantity():
		return r.fromHeader(h, row)
	}
	quantities := quantitiesInTitle(r.above)
	if quantities == nil && (h.worth() > 0 || usedWidth(row)-lead != 3) {
		return nil, unnamedColumns(h, row)
	}
	if quantities == nil {
		b.unnamed, quantities = true, []role{roleN, roleK}
	}
	return statement{{role: roleAxis}, {role: quantities[0]}, {role: quantities[1]}}.headings(max(lead, 0)), nil
}

func mentionsAngles(above []line) bool {
	return quantitiesInTitle(above) == nil && slices.ContainsFunc(above, func(l line) bool {
		return len(l.text) < longestHeader && hasAny(simplify(l.text), []string{"psi", "tanpsi"})
	})
}

func unnamedColumns(h header, row []string) error {
	example := "nm n k"
	if len(filled(row)) == 2 {
		example = "nm n"
	}
	if h.worth() > 0 {
		return onLine(h.number, fmt.Errorf("the header %s names neither n and k nor ε₁ and ε₂; if it has them, %w",
			text.Quote(h.text), cure(example)))
	}
	return fmt.Errorf("no header names the table's %s; %w", text.Count(len(filled(row)), "column"), cure(example))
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
		if c.role != roleSkip && stated[i].role != roleSkip &&
			(c.role != stated[i].role || c.unit.isKnown() && c.unit != stated[i].unit) {
			r.found.note(fmt.Sprintf("The column headed %s is read as %s, as stated.",
				text.Quote(c.text), cmp.Or(stated[i].unit.name, string(stated[i].role))))
		}
	}
}

// fromHeader completes a header's columns, and skips those that say the same thing in another way.
func (r *tableReader) fromHeader(h header, row []string) ([]heading, error) {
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
	hasIndex := h.has(roleN) && (h.has(roleK) || !h.has(roleEps1) || !h.has(roleEps2))
	loss := roleK
	if !hasIndex && h.has(roleEps1) {
		loss = roleEps2
	}
	for i, c := range h.headings {
		isEpsilon := c.role == roleEps1 || c.role == roleEps2
		mayBeLoss := c.role == roleSkip && i > 0 || c.role == roleEps2 || c.role == roleK
		if (hasIndex || h.has(roleEps1)) && !h.has(loss) && mayBeLoss && i < len(row) && isNumber(row[i]) {
			return nil, onLine(h.number, fmt.Errorf("no column is named %s, and %s may hold the loss; %w",
				loss, text.Quote(c.text), cure("nm n k", "nm n skip")))
		}
		if c.isQuantity() && (isEpsilon && hasIndex || !isEpsilon && loss == roleEps2) {
			h.headings[i].role = roleSkip
		}
	}
	return h.headings, nil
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
			return nil, fmt.Errorf("the columns %s and %s both give %s; to choose one, %w",
				text.Quote(headings[found[twin].position].text), text.Quote(c.text), c.role,
				cure("nm n k", "nm skip skip n k"))
		}
		axisAt, ok := axisOf(headings, i)
		if !ok {
			return nil, fmt.Errorf("no column is named as a wavelength, an energy or a wavenumber; %w", cure("nm n k"))
		}
		found = append(found, &track{quantity: c.role, axis: headings[axisAt], position: i, axisAt: axisAt})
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
