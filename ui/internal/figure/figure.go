// Package figure describes plots without drawing them. The terminal and the
// image files draw the same description.
package figure

import (
	"iter"
	"slices"
)

// Ink is a colour's role. A theme decides the colour.
type Ink uint16

// The inks. The modes' follow FirstMode, and a colour map's levels FirstLevel.
const (
	Plain Ink = iota
	Dim
	Faint
	Accent
	Warning
	Exact
	QCMT
	Resonant
	Background
	Other
	Born
	Static
	CMT1
	CMT2
	Page // the colour of the page itself
	FirstMode
	FirstLevel = FirstMode + 8
	firstPhase = FirstLevel + Levels
)

// An ink may be thinned towards the page: as a band beneath a line, or further, as a shaded region.
const (
	Banded Ink = 1 << 14
	Shaded Ink = 1 << 15
)

// The number of steps in a Heatmap's colours, and in a Portrait's, which has each in two shades.
const (
	Levels = 48
	phases = 36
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
	ID, Title string
	Role      Role
	X, Y      Axis
	Series    []Series
	Markers   []Marker
	Rules     []Rule
	// Legend explains some shapes, each by its Label.
	Legend []Marker
	Map    Map
	Table  *Table
	// Square asks for equal scales in x and y, and no axes in a terminal.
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

// Stroke is a series' shape, which tells it apart where there is no colour.
type Stroke int

// The strokes.
const (
	Solid Stroke = iota
	Dashed
	Dotted
	Band   // broad and beneath the lines, so that one that agrees lies within it
	Region // shades the panel wherever Y is finite
	Bars
)

// Series is a curve. A point that is not finite breaks it.
type Series struct {
	Name   string // in the legend, if not empty
	X, Y   []float64
	Ink    Ink
	Stroke Stroke
	Mode   int  // the identity of the mode that it belongs to, or 0
	Main   bool // it is what a ghost keeps
	Hidden bool // it is only in the legend
	Heavy  bool // it is drawn thicker
	// Fine says that only pixels and files have room for it. Tails does so for some of its points.
	Fine  bool
	Tails []bool
}

// Layered returns series in the order in which they are painted: regions, then bands, then the rest.
func Layered(series []Series) []Series {
	depth := func(s Series) int { return map[Stroke]int{Region: 2, Band: 1}[s.Stroke] }
	return slices.SortedStableFunc(slices.Values(series), func(a, b Series) int { return depth(b) - depth(a) })
}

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
