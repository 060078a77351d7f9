package optical

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"qcmt/internal/text"
)

// block is a run of rows with the same columns.
type block struct {
	dialect
	header  header // zero if there is none
	width   int    // the most cells that a row may fill
	numbers int    // the cells of the first row, up to its last number
	compact bool   // tabs only line the rows up, so empty cells do not count
	unnamed bool   // nothing says what the quantities are
	tracks  []*track
	latest  float64 // the last row's number on the axis
}

// track is a column of values, with the axis against which they are given.
type track struct {
	quantity         role
	form             form
	axis             heading
	position, axisAt int
	values           series // against the axis' own numbers, since its unit may follow from them
	imaginary        series // of the cells that are complex
}

func (b *block) read(cells []string, found *findings) error {
	if b.compact {
		cells = slices.DeleteFunc(cells, isEmpty)
	}
	if len(cells) > b.width && isNumber(cells[b.width]) {
		return b.tooWide()
	}
	for _, t := range b.tracks {
		if err := b.readTrack(t, cells, found); err != nil {
			return err
		}
	}
	return nil
}

func (b *block) tooWide() error {
	advice := "correct it"
	if b.separator == ',' {
		advice = "if a number has a comma in it, write it with a decimal point alone"
	}
	return fmt.Errorf("the row has more than the table's %s; %s, or else %w", text.Count(b.width, "column"), advice,
		cure())
}

func (b *block) readTrack(t *track, cells []string, found *findings) error {
	if t.axisAt != b.tracks[0].axisAt && min(t.axisAt, t.position) >= len(cells) {
		return nil // a second table beside the first has ended
	}
	needed := max(t.axisAt, t.position) + 1
	if b.compact || b.separator == spaces && b.tracks[0].axisAt == b.tracks[len(b.tracks)-1].axisAt {
		needed = max(needed, b.numbers) // or else a missing cell would shift the others
	}
	if len(cells) < needed {
		if t.position < len(cells) && !isNumber(cells[t.position]) && !isGap(cells[t.position]) {
			return notNumber(cells[t.position])
		}
		return fmt.Errorf("the row has %s, and needs %d; complete or remove it", text.Count(len(cells), "cell"), needed)
	}
	place, hasX := complexNumber(cells[t.axisAt]) // NumPy writes every column of a complex array so.
	x := real(place)
	z, hasValue := complexNumber(cells[t.position])
	switch cell, axis := cells[t.position], cells[t.axisAt]; {
	case !hasValue && isGap(cell) && (hasX || isGap(axis)):
		if hasX {
			found.note(fmt.Sprintf("Some rows have no value of %s, and are left out of it.", t.quantity))
		}
		return nil
	case !hasX || imag(place) != 0:
		return notNumber(axis)
	case !hasValue:
		return notNumber(cell)
	case x == 0:
		found.note("A row at a wavelength or frequency of 0 is left out.")
		return nil
	case x < 0:
		return fmt.Errorf("a wavelength or frequency cannot be %s; correct the row, or %w",
			axis, cure())
	case mayBeThousands(cell, b.thousands):
		return unclearMark(cell)
	case b.isDoubtful(axis):
		return unclearMark(axis)
	case mayBeThousands(axis, b.thousands):
		x = math.Round(1000 * x)
		found.note(fmt.Sprintf("In numbers like 1%c200, the mark is taken as that of thousands.", b.thousands))
	}
	value := t.form.undo(real(z))
	t.values, b.latest = append(t.values, sample{x, value}), x
	if imag(z) == 0 {
		return checkSize(t.quantity, value)
	}
	if slices.ContainsFunc(b.tracks, func(t *track) bool { return t.quantity.isLoss() }) {
		return fmt.Errorf("%s is complex, but the loss has a column of its own; keep one of the two",
			text.Quote(cells[t.position]))
	}
	t.imaginary = append(t.imaginary, sample{x, imag(z)})
	return cmp.Or(checkSize(t.quantity, value), checkSize(t.quantity.loss(), imag(z)))
}

// withLosses returns the tracks, and one more for the imaginary parts of a column of complex cells.
func (b *block) withLosses(found *findings) []*track {
	all := slices.Clip(b.tracks)
	for _, t := range b.tracks {
		if t.imaginary == nil {
			continue
		}
		loss, parts := &track{quantity: t.quantity.loss(), axis: t.axis}, t.imaginary
		if !slices.ContainsFunc(parts, func(s sample) bool { return s.value > 0 }) {
			loss.form = negated
			found.note("The cells are written as n − ik is, with a negative imaginary part: the material absorbs.")
		}
		for _, s := range t.values {
			s.value = 0
			if len(parts) > 0 && parts[0].omega == s.omega {
				s.value, parts = loss.form.undo(parts[0].value), parts[1:]
			}
			loss.values = append(loss.values, s)
		}
		all = append(all, loss)
	}
	return all
}

func unclearMark(cell string) error {
	return fmt.Errorf("the mark in %s could be of decimals or of thousands; use one decimal mark in the whole file, "+
		"and none for thousands", text.Quote(cell))
}

func notNumber(cell string) error {
	if cell == "" {
		return errors.New("a cell is empty where a number is needed; complete or remove the row")
	}
	return fmt.Errorf("%s is not a number; correct or remove it", text.Quote(cell))
}

// handTo adds the values to the findings, and returns the span that they cover.
func (t *track) handTo(found *findings) (span, error) {
	for i, s := range t.values {
		omega, err := t.axis.unit.omega(s.omega)
		if err != nil {
			return span{}, err
		}
		t.values[i].omega = omega
	}
	to := found.seriesOf(t.quantity)
	if *to == nil {
		*to = t.values
	} else {
		*to = append(*to, t.values...)
	}
	return t.reach(), nil
}

// reach returns the least and the greatest number on the axis.
func (t *track) reach() span {
	reach := span{math.Inf(1), 0}
	for _, s := range t.values {
		reach = span{min(reach.low, s.omega), max(reach.high, s.omega)}
	}
	return reach
}

// usedWidth counts the cells up to the last number.
func usedWidth(cells []string) int {
	for len(cells) > 0 && !isNumber(cells[len(cells)-1]) {
		cells = cells[:len(cells)-1]
	}
	return len(cells)
}

// hasOnlyIntegers reports whether no number has a decimal point.
func hasOnlyIntegers(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool {
		return isNumber(cell) && strings.ContainsAny(cell, ".,")
	})
}
