package optical

// This file tells the first rows of a table from what stands above them: titles, and a count of the rows.

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"qcmt/internal/text"
)

const longestTitle = 200 // lines before the first header, among which numbers are not data

// firstHeader returns the number of the first header's line, or 0. The few numbers above it, such as a range or a
// date, are not data.
func (r *tableReader) firstHeader() int {
	var before, after, start int
	var above []line
	for l := range lines(r.source) {
		if l.number > longestTitle {
			break
		}
		cells := r.splitRow(nil, l.text)
		if !hasNumbers(cells) {
			above = append(above, l)
			continue
		}
		if start == 0 {
			h := r.findHeader(above, cells)
			if h.worth() == wholeHeader {
				start = h.number
			}
		}
		if start > 0 {
			after++
		} else if r.isRow(cells) {
			before++
		}
		above = nil
	}
	const mostStray = 5
	if before > mostStray || before >= after {
		return 0
	}
	return start
}

// countLine returns the number of the line that counts the rows, or 0. That is the first row, if it is stated to be,
// or if it holds the number of the others and is not like them: of another width, or out of step with them.
func (r *tableReader) countLine() int {
	var first line
	var rows [][]string // the first three
	var cells []string
	others := -1
	for l := range lines(r.source) {
		cells = r.splitRow(cells, l.text)
		isLoneCount := r.hasCount && len(filled(cells)) == 1 && isNumber(filled(cells)[0])
		if l.number <= r.start || !isLoneCount && !r.isRow(cells) {
			continue
		}
		if r.hasCount {
			return l.number
		}
		if others++; others == 0 {
			first = l
		}
		if others < 3 {
			rows = append(rows, filled(cells))
		}
		if others == 2 && usedWidth(rows[0]) == usedWidth(rows[1]) && inStep(rows) {
			return 0
		}
	}
	if others < 2 {
		return 0
	}
	counts := rows[0]
	if usedWidth(rows[0]) >= usedWidth(rows[1]) || inStep(rows) {
		counts = counts[:1]
	}
	if !slices.Contains(counts, fmt.Sprint(others)) {
		return 0
	}
	r.found.note(fmt.Sprintf("Line %d, %s, is taken as a count of the rows.", first.number, text.Quote(first.text)))
	return first.number
}

// inStep reports whether three rows start with numbers that run one way, by steps of a like size.
func inStep(rows [][]string) bool {
	const unlike = 5
	var x [3]float64
	for i := range x {
		x[i], _ = number(rows[i][0])
	}
	first, second := x[1]-x[0], x[2]-x[1]
	return first*second >= 0 && math.Abs(first) <= unlike*math.Abs(second)
}

// spoiltNumber matches a number with more to it, such as 1.5±0.1, 1.52(3) or <0.001, but no date or time.
var spoiltNumber = regexp.MustCompile(`^[<>~≈≤(\[]?\s*[-+]?\.?\d[^:/]*$`)

// spoiltCell returns the cell that keeps a line from being a row, if the line goes on from a place on the axis.
func spoiltCell(cells []string, axisAt int, near float64) (cell string, found bool) {
	const farthest = 2 // as a factor
	if axisAt+1 >= len(cells) {
		return "", false
	}
	x, ok := number(cells[axisAt])
	cell = cells[axisAt+1]
	return cell, ok && x <= farthest*near && near <= farthest*x && !isNumber(cell) && spoiltNumber.MatchString(cell)
}

// checkAbove refuses a faulty row among the lines above the first sound one, lest it pass for a title. Lines that
// only may be rows get a note.
func (r *tableReader) checkAbove(h header, row []string) error {
	lead := slices.IndexFunc(row, isNumber)
	if lead < 0 {
		return nil
	}
	near, _ := number(row[lead])
	for i, l := range slices.Backward(r.above) {
		cells := r.splitRow(nil, l.text)
		if h.worth() > 0 && l.number <= h.number {
			break
		}
		if cell, found := spoiltCell(cells, lead, near); found {
			return onLine(l.number, notNumber(cell))
		}
		if i < len(r.above)-1 || len(cells) != len(row) {
			continue
		}
		if h.worth() > 0 && isNumber(cells[lead]) {
			r.found.note(fmt.Sprintf("The rows up to line %d have no values, and are left out.", l.number))
		} else if slices.ContainsFunc(cells, isNumber) {
			r.found.note(fmt.Sprintf("Line %d, %s, is taken as a title.", l.number, text.Quote(l.text)))
		}
	}
	return nil
}
