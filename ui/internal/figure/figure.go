// Package figure describes plots without drawing them. The terminal and the
// image files draw the same description.
package figure

import (
	"iter"
	"slices"
	"strings"
)

// Span is a run of text in one ink. A line breaks between spans if it can.
type Span struct {
	Text   string
	Ink    Ink
	Strong bool
}

// Line is a paragraph of spans.
type Line []Span

// Say returns a line in one ink.
func Say(ink Ink, text string) Line { return Line{{Text: text, Ink: ink}} }

// Titled returns a title from its pieces. One that is a series' name stands for that series.
func Titled(pieces ...string) (title Line) {
	for _, piece := range pieces {
		title = append(title, Span{Text: piece, Strong: true})
	}
	return title
}

// String returns the words alone.
func (l Line) String() string {
	var words strings.Builder
	for _, span := range l {
		words.WriteString(span.Text)
	}
	return words.String()
}

// Figure is rows of panels. Neighbouring rows with the same x axis share it.
type Figure struct {
	Title string
	Rows  [][]*Panel
	Notes []Line
}

// SharesAxis reports whether a row borrows the x axis of the one beneath it.
func SharesAxis(rows [][]*Panel, i int) bool {
	return i+1 < len(rows) && len(rows[i]) == 1 && len(rows[i+1]) == 1 && rows[i][0].X == rows[i+1][0].X
}

// Panels yields the panels in reading order.
func (f Figure) Panels() iter.Seq[*Panel] { return slices.Values(slices.Concat(f.Rows...)) }

// Panel returns the panel with an ID, or nil.
func (f Figure) Panel(id string) *Panel {
	for p := range f.Panels() {
		if p.ID == id {
			return p
		}
	}
	return nil
}

// Changed returns the figure with a change made to a copy of each panel.
func (f Figure) Changed(change func(*Panel)) *Figure {
	f.Rows = slices.Clone(f.Rows)
	for i, row := range f.Rows {
		f.Rows[i] = nil
		for _, panel := range row {
			p := *panel
			change(&p)
			f.Rows[i] = append(f.Rows[i], &p)
		}
	}
	return &f
}

// Only returns the figure without the panels that are not to be kept.
func (f Figure) Only(keep func(id string) bool) Figure {
	var rows [][]*Panel
	for _, row := range f.Rows {
		if kept := slices.DeleteFunc(slices.Clone(row), func(p *Panel) bool { return !keep(p.ID) }); len(kept) > 0 {
			rows = append(rows, kept)
		}
	}
	f.Rows = rows
	return f
}

// Role says what a place in a panel stands for.
type Role int

// The roles.
const (
	Picture  Role = iota
	Spectrum      // x is a frequency
	PoleMap       // x and y are a complex frequency
	Timeline      // x is a time
	Scan          // x is the swept number
)

// Panel is a plot, or else a Table.
type Panel struct {
	ID string
	// Title is also the legend: see Heading.
	Title Line
	// Aside names the plotted quantity, where the heading leaves room for it.
	Aside   string
	Role    Role
	X, Y    Axis
	Series  []Series
	Markers []Marker
	Rules   []Rule
	// Legend explains some shapes, each by its Label.
	Legend []Marker
	Map    Map
	Table  *Table
	// Square asks for equal scales in x and y, and no axes in a terminal. A Wave has none anywhere.
	Square bool
	// Empty says why there is nothing to draw.
	Empty string

	// Width and Height are shares of the figure; 0 counts as 1.
	Width, Height float64
	// Columns is the least width in a terminal. A row that lacks it is stacked.
	Columns int
	// Where room is short, the panels with the highest Spare go first.
	Spare int
}

// Extra is the Spare of a panel that is shown only where there is plenty of room.
const Extra = 10

// Rule is a line right across a panel.
type Rule struct {
	At         float64
	Horizontal bool
	Ink        Ink
}

// Table is rows of text, one for each mode.
type Table struct {
	Columns []Column
	Rows    []TableRow
}

// Column is a table's heading. Where room is short, those with the highest Spare go first.
type Column struct {
	Name  string
	Spare int
	Left  bool
}

// TableRow is a row's cells.
type TableRow struct {
	Cells  []string
	Ink    Ink
	Mode   int
	Picked bool
}

// DropZeros leaves out each column that holds nothing but 0.
func (t *Table) DropZeros() {
	for k := len(t.Columns) - 1; k >= 0 && len(t.Rows) > 0; k-- {
		if slices.ContainsFunc(t.Rows, func(r TableRow) bool { return r.Cells[k] != "0" }) {
			continue
		}
		t.Columns = slices.Delete(t.Columns, k, k+1)
		for i := range t.Rows {
			t.Rows[i].Cells = slices.Delete(t.Rows[i].Cells, k, k+1)
		}
	}
}

func (t *Table) heading() TableRow {
	heading := TableRow{Ink: Dim}
	for _, column := range t.Columns {
		heading.Cells = append(heading.Cells, column.Name)
	}
	return heading
}

// Around returns the heading and as many rows as there is room for, the picked one among them, and the first one's
// position.
func (t *Table) Around(room int) (rows []TableRow, first int) {
	picked := max(slices.IndexFunc(t.Rows, func(r TableRow) bool { return r.Picked }), 0)
	first = max(min(picked-room/2, len(t.Rows)-room), 0)
	return append([]TableRow{t.heading()}, t.Rows[first:min(first+room, len(t.Rows))]...), first
}
