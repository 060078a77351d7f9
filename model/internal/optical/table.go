package optical

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/text"
)

const (
	mostAbove    = 40      // lines above a block of rows that are searched for its header
	mostSearched = 1 << 20 // bytes of text; reading headers is slow, and every other line may be a comment
	mostBlocks   = 5000
)

// tableReader reads blocks of rows, each under its own header.
type tableReader struct {
	dialect
	source           string
	found            *findings
	stated           statement
	hasCount         bool   // the first row is stated to be a count
	mentionsSpectrum bool   // the title does, so that unnamed columns may hold one
	above            []line // the last lines of text and comments since the last row
	stray            line   // the first line since the last row that is neither a comment nor a rule
	blocks           []*block
	start            int // the line of the first header, if that is known
	searched         int // bytes, for headers
	// spectrum, if not nil, says what the columns are.
	spectrum *spectrumReader
}

func (f *findings) readTable(ctx context.Context, source string, stated statement) error {
	r := tableReader{dialect: sniff(source), source: source, found: f, stated: stated}
	if r.hasCount = len(stated) > 0 && stated[0].role == roleCount; r.hasCount {
		r.stated = stated[1:]
	}
	if err := r.readBlocks(ctx); err != nil {
		return err
	}
	if len(r.blocks) == 0 {
		return errors.New("the file has no rows of numbers; it needs one row for each wavelength, " +
			"with n and k in columns of their own, like 500,1.45,0.01")
	}
	return r.finish()
}

func (r *tableReader) readBlocks(ctx context.Context) error {
	r.start = r.firstHeader()
	count := r.countLine()
	var cells []string
	for l := range lines(r.source) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if l.number == count {
			continue
		}
		cells = r.splitRow(cells, l.text)
		if !r.isData(l, cells) {
			r.remember(l, cells)
			continue
		}
		if err := r.readRow(l, cells); err != nil {
			return err
		}
	}
	if r.stray.number > 0 && strings.ContainsAny(r.stray.text, "0123456789") && r.separator != sopraSeparator {
		r.found.note(fmt.Sprintf("Line %d, %s, is taken as the start of a footer.", r.stray.number,
			text.Quote(r.stray.text)))
	}
	return nil
}

// isData reports whether a line is meant as a row. Under a header, that includes a faulty row.
func (r *tableReader) isData(l line, cells []string) bool {
	if len(r.blocks) == 0 {
		return l.number > r.start && (r.isRow(cells) || r.start > 0 && hasNumbers(cells))
	}
	current := r.blocks[len(r.blocks)-1]
	axisAt := current.tracks[0].axisAt
	hasAxis := axisAt < len(cells) && isNumber(cells[axisAt])
	if hasAxis && (r.separator != spaces || len(cells) == current.width) || r.isRow(cells) {
		return true
	}
	_, isSpoilt := spoiltCell(cells, axisAt, current.latest)
	return isSpoilt
}

func (r *tableReader) remember(l line, cells []string) {
	if len(r.above) == 2*mostAbove {
		r.above = slices.Delete(r.above, 0, mostAbove)
	}
	r.above = append(r.above, l)
	isRule := strings.Trim(l.text, "-=_+:~"+separators) == ""
	if r.stray.number == 0 && firstFilled(cells) >= 0 && !isRule {
		r.stray = l
	}
}

func (r *tableReader) readRow(l line, cells []string) error {
	if len(r.blocks) == 0 || len(r.above) > 0 {
		if err := r.startBlock(l, cells); err != nil {
			return err
		}
		r.above, r.stray = r.above[:0], line{}
	}
	if err := r.blocks[len(r.blocks)-1].read(cells, r.found); err != nil {
		return onLine(l.number, err)
	}
	return nil
}

// startBlock looks at the text above a row, and starts a block if that is the first or has a header.
func (r *tableReader) startBlock(l line, cells []string) error {
	isFirst := len(r.blocks) == 0
	var h header
	if r.searched < mostSearched {
		h = r.findHeader(r.above, cells)
	}
	for _, searched := range r.above {
		r.searched += len(searched.text)
	}
	switch {
	case isFirst:
		r.found.source = citationInTable(r.above, h, cells)
		r.mentionsSpectrum = mentionsSpectrum(r.above)
		if err := r.checkAbove(h, cells); err != nil {
			return err
		}
	case h.worth() < wholeHeader && r.stray.number > 0:
		return onLine(r.stray.number, fmt.Errorf("%s is not a row of numbers; correct it, or put # before it",
			text.Quote(r.stray.text)))
	case h.worth() < wholeHeader:
		return nil
	case len(r.blocks) == mostBlocks:
		return onLine(h.number, errors.New("the file has too many headers; keep the first alone"))
	}
	b, err := r.newBlock(h, l, cells)
	if err != nil {
		return err
	}
	r.blocks = append(r.blocks, b)
	return nil
}

// finish settles what the blocks left open, and hands their values over.
func (r *tableReader) finish() error {
	covered := map[role][]span{}
	for _, b := range r.blocks {
		if err := r.settle(b); err != nil {
			return err
		}
		r.found.asPermittivity = b.restated("", string(roleEps1), string(roleEps2))
		for _, t := range b.withLosses(r.found) {
			if len(t.values) == 0 {
				continue
			}
			reach, err := t.handTo(r.found)
			if err != nil {
				return err
			}
			if slices.ContainsFunc(covered[t.quantity], func(s span) bool { return !s.meet(reach).isEmpty() }) {
				return onLine(b.header.number, fmt.Errorf("a second table gives %s again %s; keep one table in a file",
					t.quantity, reach))
			}
			covered[t.quantity] = append(covered[t.quantity], reach)
		}
	}
	if len(covered) == 0 {
		return fmt.Errorf("the columns of the optical constants are empty; %w", cure())
	}
	return nil
}
