// Package report lays results out as columns, and writes them as a table, CSV or JSON.
package report

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"qcmt/internal/text"
)

// Table is named columns. A number that is not finite, or lies past the end of its column, does not exist.
type Table struct {
	rows    int
	columns []column
}

type column struct {
	name    string
	numbers []float64
	texts   []string
}

// Real adds a column of numbers.
func (t *Table) Real(name string, values []float64) {
	t.rows, t.columns = max(t.rows, len(values)), append(t.columns, column{name: name, numbers: values})
}

// Complex adds the columns NAME_re and NAME_im.
func (t *Table) Complex(name string, values []complex128) {
	t.Real(name+"_re", collect(values, func(z complex128) float64 { return real(z) }))
	t.Real(name+"_im", collect(values, func(z complex128) float64 { return imag(z) }))
}

// Text adds a column of the program's own words.
func (t *Table) Text(name string, values []string) {
	t.rows, t.columns = max(t.rows, len(values)), append(t.columns, column{name: name, texts: values})
}

// Place copies the numbers of another table's rows to some rows of this one, which gains the columns that it lacks.
func (t *Table) Place(other *Table, rows []int) {
	for _, from := range other.columns {
		k := slices.IndexFunc(t.columns, func(c column) bool { return c.name == from.name })
		if k < 0 {
			k, t.columns = len(t.columns), append(t.columns, column{name: from.name})
		}
		to := &t.columns[k]
		for i, x := range from.numbers {
			to.numbers = append(to.numbers, slices.Repeat([]float64{math.NaN()}, max(rows[i]+1-len(to.numbers), 0))...)
			to.numbers[rows[i]], t.rows = x, max(t.rows, rows[i]+1)
		}
	}
}

// Append adds another table's rows at the end.
func (t *Table) Append(other *Table) {
	rows := make([]int, other.rows)
	for i := range rows {
		rows[i] = t.rows + i
	}
	t.Place(other, rows)
}

func collect[From, To any](values []From, f func(From) To) []To {
	collected := make([]To, len(values))
	for i, v := range values {
		collected[i] = f(v)
	}
	return collected
}

// cell returns a value with a number of significant digits, or all of them for −1.
func (c column) cell(row, digits int) (value string, exists bool) {
	switch {
	case row < len(c.texts):
		return c.texts[row], c.texts[row] != ""
	case row >= len(c.numbers) || math.IsNaN(c.numbers[row]) || math.IsInf(c.numbers[row], 0):
		return "", false
	}
	return strconv.FormatFloat(c.numbers[row]+0, 'g', digits, 64), true
}

// Format is a way to write a table.
type Format int

// The formats.
const (
	Aligned Format = iota
	CSV
	JSON
)

// ParseFormat reads a format's name.
func ParseFormat(name string) (Format, error) {
	i, err := text.Choose("format", name, []string{"table", "csv", "json"})
	return Format(i), err
}

// Write writes the table.
func (t *Table) Write(w io.Writer, f Format) error {
	out := bufio.NewWriter(w) // It keeps the first error for Flush.
	switch f {
	case Aligned:
		t.writeAligned(out)
	case CSV:
		t.writeCSV(out)
	case JSON:
		t.writeJSON(out)
	}
	return out.Flush()
}

// record returns the names for row −1.
func (t *Table) record(row, digits int, missing string) []string {
	return collect(t.columns, func(c column) string {
		if row < 0 {
			return c.name
		}
		if value, exists := c.cell(row, digits); exists {
			return value
		}
		return missing
	})
}

func (t *Table) writeAligned(out *bufio.Writer) {
	const digits = 7
	widths := make([]int, len(t.columns))
	for row := -1; row < t.rows; row++ {
		for k, value := range t.record(row, digits, "-") {
			widths[k] = max(widths[k], utf8.RuneCountInString(value))
		}
	}
	for row := -1; row < t.rows; row++ {
		values := t.record(row, digits, "-")
		for k, value := range values {
			if padding := strings.Repeat(" ", widths[k]-utf8.RuneCountInString(value)); t.columns[k].texts == nil {
				values[k] = padding + value
			} else {
				values[k] = value + padding
			}
		}
		_, _ = out.WriteString(strings.TrimRight(strings.Join(values, "  "), " ") + "\n")
	}
}

func (t *Table) writeCSV(out *bufio.Writer) {
	w := csv.NewWriter(out)
	for row := -1; row < t.rows; row++ {
		_ = w.Write(t.record(row, -1, ""))
	}
	w.Flush()
}

// writeJSON writes a list with an object for each row.
func (t *Table) writeJSON(out *bufio.Writer) {
	_ = out.WriteByte('[')
	for row := range t.rows {
		pairs := collect(t.columns, func(c column) string {
			value, exists := c.cell(row, -1)
			if !exists {
				value = "null"
			} else if c.texts != nil {
				quoted, _ := json.Marshal(value) // A string always can be.
				value = string(quoted)
			}
			return `"` + c.name + `": ` + value
		})
		if row > 0 {
			_ = out.WriteByte(',')
		}
		_, _ = out.WriteString("\n  {" + strings.Join(pairs, ", ") + "}")
	}
	_, _ = out.WriteString("\n]\n")
}
