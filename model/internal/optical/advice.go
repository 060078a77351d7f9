package optical

// This file has the errors that show how to state the columns. An example is made for the table at hand, with its
// own unit and positions, and is withheld where the numbers or the words speak against it.

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"qcmt/internal/text"
)

// ErrColumns is wrapped by each error that a statement of the columns would cure.
var ErrColumns = errors.New("state the columns")

// cure tells how to state the columns.
func cure(examples ...string) error {
	if len(examples) == 0 {
		return fmt.Errorf("%w (the key columns, or --columns in qcmt fit)", ErrColumns)
	}
	return fmt.Errorf(`%w, like columns = "%s" (--columns in qcmt fit)`, ErrColumns,
		strings.Join(examples, `" or "`))
}

// example states the axes among some headings, and the quantities at some positions. It uses the given unit for an
// axis that has none.
func example(headings []heading, unit string, at map[int]string) string {
	var words []string
	put := func(i int, word string) {
		for len(words) <= i {
			words = append(words, string(roleSkip))
		}
		words[i] = word
	}
	for i, word := range at {
		put(i, word)
		if axisAt, ok := axisOf(headings, i); ok {
			put(axisAt, cmp.Or(headings[axisAt].unit.name, unit))
		}
	}
	return strings.Join(words, " ")
}

// examples returns one for each choice of quantities, or none unless the header gives the unit.
func examples(headings []heading, choices ...map[int]string) (all []string) {
	const unknownUnit = "?"
	for _, choice := range choices {
		words := example(headings, unknownUnit, choice)
		if strings.Contains(words, unknownUnit) || CheckColumns(words) != nil {
			return nil
		}
		all = append(all, words)
	}
	return all
}

// restated is the statement of a block as it was read, with its quantities in other words if two are given.
func (b *block) restated(unit string, parts ...string) string {
	headings, at := slices.Repeat([]heading{readHeading("")}, b.width), map[int]string{}
	for _, t := range b.tracks {
		headings[t.axisAt], headings[t.position].role = t.axis, t.quantity
		at[t.position] = t.form.word(t.quantity)
		switch {
		case len(parts) == 0:
		case t.quantity.isLoss():
			at[t.position] = parts[1]
		default:
			at[t.position] = parts[0]
		}
	}
	return example(headings, unit, at)
}

// extent is what the numbers of one column are like.
type extent struct {
	span
	isComplex bool
}

// survey returns the extent of each cell of a row, over the rows from there on.
func (r *tableReader) survey(first line, b *block, width int) []extent {
	const mostRows = 20_000
	extents := slices.Repeat([]extent{{span: span{math.Inf(1), math.Inf(-1)}}}, width)
	var cells []string
	for l := range lines(r.source) {
		if l.number > first.number+mostRows {
			break
		}
		if cells = r.splitRow(cells, l.text); l.number < first.number || !hasNumbers(cells) {
			continue
		}
		if b.compact {
			cells = filled(cells)
		}
		for i, cell := range cells[:min(width, len(cells))] {
			if z, ok := complexNumber(cell); ok {
				e := &extents[i]
				e.span, e.isComplex = span{min(e.low, real(z)), max(e.high, real(z))}, e.isComplex || imag(z) != 0
			}
		}
	}
	return extents
}

const (
	notAMaterial = "a material needs n and k, or ε₁ and ε₂"
	forASpectrum = "Give a spectrum to a scene's key data, and qcmt match fits the scene to it"
	noSpectrum   = notAMaterial + ", and no spectrum will do (that goes in a scene's key data, for qcmt match)"
)

// refuseOthers refuses a table that says that it holds something else than optical constants.
func (r *tableReader) refuseOthers(h header) error {
	i := slices.IndexFunc(h.headings, func(c heading) bool { return c.other == spectrum })
	switch {
	case h.namesQuantity():
	case h.holds(angle), h.holds(delta) && !h.holds(beta), h.worth() == 0 && mentions(r.above, angleWords):
		return errors.New("the table holds the ellipsometric angles Ψ and Δ, not optical constants; " +
			"fit them in the ellipsometer's program, and export n and k")
	case i >= 0:
		return onLine(h.number, fmt.Errorf("the column %s holds a measured spectrum, not optical constants; %s. %s",
			text.Quote(h.headings[i].text), notAMaterial, forASpectrum))
	}
	return nil
}

func mentions(above []line, words []string) bool {
	return quantitiesInTitle(above) == nil && slices.ContainsFunc(above, func(l line) bool {
		return len(l.text) < longestHeader && hasAny(simplify(l.text), words)
	})
}

// percentOf matches %R and %T, which would otherwise start a comment.
var percentOf = regexp.MustCompile(`\S.*%\s?[RT]\b`)

func mentionsSpectrum(above []line) bool {
	return mentions(above, spectrumWords) ||
		slices.ContainsFunc(above, func(l line) bool {
			return len(l.text) < longestHeader && percentOf.MatchString(l.text)
		})
}

// readings returns the ways in which one or two unnamed columns could be optical constants, judged by their numbers.
func readings(columns []extent) [][]string {
	const decrement, clearest, largestShare = 0.02, 6, 1.05 // the largest δ, and n without k; a noisy R or T
	isShare := func(e extent) bool { return e.low > -decrement && e.high <= largestShare }
	switch first := columns[0]; {
	case first.isComplex:
		return [][]string{{"n+ik"}, {"eps"}}
	case len(columns) == 1 && first.low >= 1 && first.high <= clearest:
		return [][]string{{"n"}, {"eps1"}}
	case len(columns) != 2:
		return nil
	case first.low < -negativeN:
		return [][]string{{"eps1", "eps2"}}
	case max(-first.low, first.high, columns[1].high) < decrement:
		return [][]string{{"delta", "beta"}}
	case first.low > 1-decrement && first.high <= 1 && columns[1].high < decrement:
		return [][]string{{"n", "k"}}
	case isShare(first) && isShare(columns[1]):
		return nil
	}
	return [][]string{{"n", "k"}, {"eps1", "eps2"}}
}

// unnamedColumns is the error for a table whose quantities nothing names.
func (r *tableReader) unnamedColumns(b *block, l line, row []string) error {
	h, extents := b.header, r.survey(l, b, usedWidth(row))
	axisAt := slices.IndexFunc(h.headings, func(c heading) bool { return c.role == roleAxis })
	var choices []string
	if lead := slices.IndexFunc(row, isNumber); lead >= 0 && lead+1 < len(extents) && axisAt <= lead {
		axis := &track{axisAt: lead, values: series{{omega: extents[lead].low}, {omega: extents[lead].high}}}
		if axisAt == lead {
			axis.axis = h.headings[lead]
		}
		b.tracks = []*track{axis}
		r.findUnits(b)
		choices = r.choices(axis, readings(extents[lead+1:]))
	}
	fault := fmt.Sprintf("no header names the table's %s", text.Count(len(filled(row)), "column"))
	if h.worth() > 0 {
		fault = fmt.Sprintf("the header %s names no optical constant", text.Quote(h.text))
	}
	err := fmt.Errorf("%s; %s; if it has them, %w", fault, noSpectrum, cure(choices...))
	if h.worth() > 0 {
		return onLine(h.number, err)
	}
	return err
}

// choices returns statements of an axis and the quantities after it: two units if that is open, or else two readings.
func (r *tableReader) choices(t *track, readings [][]string) (all []string) {
	if len(readings) == 0 || r.mentionsSpectrum {
		return nil
	}
	unit := cmp.Or(t.axis.unit, guessByRange(t))
	units := []string{unit.name}
	isXRay := len(readings) == 1 && readings[0][0] != string(roleEps1)
	if !t.axis.unit.isKnown() && (isXRay || !unit.isKnown()) {
		units, readings = likelyUnits(t, isXRay), readings[:1]
	}
	for _, unit := range units {
		for _, words := range readings {
			all = append(all, strings.Repeat("skip ", t.axisAt)+unit+" "+strings.Join(words, " "))
		}
	}
	return all
}

func unclearHeading(h header, c heading) error {
	return onLine(h.number, fmt.Errorf("the heading %s is not wholly understood, and is not guessed at; "+
		"convert that column to n, k, ε₁ or ε₂, and head it so", text.Quote(c.text)))
}

// unnamedLoss is the error for a column that may hold the loss that no heading names.
func unnamedLoss(h header, loss role, at int) error {
	first := slices.IndexFunc(h.headings, func(c heading) bool { return c.isQuantity() && c.role.loss() == loss })
	word := h.headings[first].form.word(h.headings[first].role)
	choices := []map[int]string{{first: word, at: string(loss)}, {first: word}}
	if h.headings[at].isQuantity() || h.headings[at].other != unknown || h.headings[at].unclear {
		return onLine(h.number, fmt.Errorf("no column is named %s, and %s may hold the loss in another form; "+
			"convert it to %[1]s, or remove it", loss, text.Quote(h.headings[at].text)))
	}
	return onLine(h.number, fmt.Errorf("no column is named %s, and %s may hold the loss; to take it as %[1]s or "+
		"leave it out, %[3]w", loss, text.Quote(h.headings[at].text), cure(examples(h.headings, choices...)...)))
}

// twins is the error for two columns of one quantity. Each is offered with its own loss, or with the only one.
func twins(headings []heading, first, second int) error {
	var reals, losses []int
	for i, c := range headings {
		switch {
		case c.role.isLoss():
			losses = append(losses, i)
		case c.isQuantity():
			reals = append(reals, i)
		}
	}
	var choices []map[int]string
	for nth := range 2 {
		choice := map[int]string{}
		for _, positions := range [][]int{reals, losses} {
			if len(positions) > 0 {
				at := positions[min(nth, len(positions)-1)]
				choice[at] = headings[at].form.word(headings[at].role)
			}
		}
		choices = append(choices, choice)
	}
	return fmt.Errorf("the columns %s and %s both give %s; to choose one, %w", text.Quote(headings[first].text),
		text.Quote(headings[second].text), headings[first].role, cure(examples(headings, choices...)...))
}
