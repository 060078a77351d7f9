package optical

import (
	"errors"
	"strconv"
	"strings"
)

func number(s string) (float64, bool) {
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil && x-x == 0
}

func (f *findings) readTable(source string, stated statement) error {
	columns := []column(stated)
	if len(stated) == 1 {
		columns = append(columns, column{role: roleN}, column{role: roleK})
	}
	for line := range strings.Lines(source) {
		cells := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;\t\n", r) })
		if len(cells) < 2 {
			cells = strings.Fields(line)
		}
		values, err := numbers(strings.Join(cells, " "))
		if err != nil && stated.isEmpty() {
			columns = nil
			for _, cell := range cells {
				columns = append(columns, readHeading(cell).column)
			}
		}
		if len(values) == 0 {
			continue
		}
		if len(columns) == 0 || !columns[0].unit.isKnown() {
			return errors.New("the columns are not named; " + cure("nm n k"))
		}
		omega, err := columns[0].unit.omega(values[0])
		for i := 1; err == nil && i < min(len(values), len(columns)); i++ {
			if columns[i].role != roleSkip && columns[i].role != roleAxis {
				err = f.add(columns[i].role, omega, values[i])
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
