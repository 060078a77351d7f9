package view

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// Quality writes a mode's Q, or says why it has none.
func Quality(m study.Mode, digits int) string {
	if m.Growing() {
		return "growing"
	}
	if m.Bound() {
		return "bound"
	}
	return text.Number(m.Q(), digits)
}

// PartialQ writes the Q that a mode would have if it decayed at only a part of its rate.
func PartialQ(m study.Mode, rate float64) string {
	if rate == 0 {
		return "∞"
	}
	return text.Number(real(m.Omega)/(2*math.Abs(rate)), 3)
}

// modeColumn is a column of the Modes table.
type modeColumn struct {
	figure.Column
	cell func(study.Mode) string
}

func (d *drawing) modeColumns() []modeColumn {
	ruler, number := d.ruler.Linear(), text.Number
	columns := []modeColumn{
		{figure.Column{Name: ruler.Labelled("Re ")}, func(m study.Mode) string {
			return number(ruler.X(real(m.Omega)), Digits(d.scene)+1)
		}},
		{figure.Column{Name: ruler.Labelled("Im "), Spare: 2}, func(m study.Mode) string {
			return number(ruler.X(imag(m.Omega)), 3)
		}},
		{figure.Column{Name: "Q"}, func(m study.Mode) string { return Quality(m, 3) }},
		{figure.Column{Name: "residue", Spare: 4}, func(m study.Mode) string {
			return text.Complex(rounded(ruler.Pole(m.Residue(d.scene.Element))), 3)
		}},
	}
	if slices.ContainsFunc(d.Solution.Window, func(m study.Mode) bool { return m.Weak }) { // Else they are all alike.
		columns = append(columns, modeColumn{figure.Column{Name: "strength", Spare: 1}, func(m study.Mode) string {
			return number(m.Strength, 2)
		}})
	}
	if d.scene.HasUnits() {
		columns = append(columns,
			modeColumn{figure.Column{Name: "λ (nm)"}, func(m study.Mode) string {
				return number(units.Nanometre.FromOmega(real(m.Omega)).Value, 4)
			}},
			modeColumn{figure.Column{Name: "life (fs)", Spare: 3}, func(m study.Mode) string {
				return number(d.ruler.Time(m.Lifetime()).Value, 3)
			}})
	}
	if slices.ContainsFunc(d.Solution.Window, func(m study.Mode) bool { return m.Label != m.Number }) {
		columns = append(columns, modeColumn{figure.Column{Name: "listed"}, func(m study.Mode) string {
			return strconv.Itoa(m.Number)
		}})
		d.hint(`Strong modes come first; "listed" is the number that the commands give.`)
	}
	return columns
}

func (d *drawing) modes() error {
	d.tellFit(d.Solution.FitOnModes()...)
	var headings []figure.Column
	columns := d.modeColumns()
	for _, c := range columns {
		headings = append(headings, c.Column)
	}
	table := d.modeTable("table", "Modes in the window", headings, func(m study.Mode) (cells []string) {
		for _, c := range columns {
			cells = append(cells, c.cell(m))
		}
		return cells
	})
	d.Data = func() *report.Table { return report.Modes(d.Solution, slices.Collect(d.Solution.Expansion.All)) }
	poles := d.poleMap()
	table.Height, poles.Spare = 0.8, figure.Extra
	d.row(table)
	d.row(poles)
	d.row(d.plane())
	at, err := d.atFocus()
	if at != nil {
		d.overlapEquation(at)
	}
	return err
}

// modeTable has a row for each window mode.
func (d *drawing) modeTable(id, title string, columns []figure.Column, cells func(study.Mode) []string) *figure.Panel {
	table := &figure.Table{Columns: append([]figure.Column{{Name: "#"}}, columns...)}
	for _, m := range d.Solution.Labelled() {
		row := figure.TableRow{Cells: []string{strconv.Itoa(m.Label)}, Ink: Ink(m), Mode: int(m.ID),
			Picked: m.ID == d.Picked.ID}
		if !d.State.Switches.On(m.ID) {
			row.Cells[0], row.Ink = "off "+row.Cells[0], figure.Faint
		}
		row.Cells = append(row.Cells, cells(m)...)
		table.Rows = append(table.Rows, row)
	}
	table.DropZeros()
	return &figure.Panel{ID: id, Title: figure.Titled(title), Table: table, Empty: d.withoutModes()}
}

// plane maps every kept pole. Both axes are logarithmic far from the origin, so that the window shows too.
func (d *drawing) plane() *figure.Panel {
	e, ruler := d.Solution.Expansion, d.ruler.Linear()
	low, high := d.scene.Range()
	p := &figure.Panel{ID: "plane", Role: figure.PoleMap, Height: 1.2}
	p.Title, p.Aside = figure.Titled("All "+text.Count(len(e.Modes), "kept pole")), ruler.Labelled("Im ")
	if e.Level > 0 {
		p.Title = figure.Titled(fmt.Sprintf("The sum's %d poles: most only stand in", len(e.Modes)))
	}
	if !e.Usable() {
		p.Title = figure.Titled("The window's poles")
	}
	right, bottom, top := ruler.X(high), 0.0, 0.0
	for m := range e.All {
		pole := ruler.Pole(m.Omega)
		marker := figure.Marker{X: real(pole), Y: imag(pole), Shape: figure.WeakPole, Ink: figure.Dim}
		if w := d.State.Switches; w.Only || w.Drops(m) {
			marker.Shape, marker.Ink = figure.OffPole, figure.Faint
		} else if m.Continuum() {
			marker.Shape = figure.Continuum
		} else if m.Bound() {
			marker.Shape = figure.Bound
		}
		p.Markers = append(p.Markers, marker)
		right, bottom, top = max(right, math.Abs(marker.X)), min(bottom, marker.Y), max(top, marker.Y)
	}
	for _, marker := range d.poleMarkers(ruler) {
		if marker.Shape != figure.PickedPole {
			marker.Label = "" // They are too close together here.
		}
		p.Markers = append(p.Markers, marker)
	}
	p.X = figure.Fit(ruler.Labelled("Re "), -right, right)
	symbol, _ := ruler.symbol()
	p.X.Knee, p.X.Short = figure.KneeFor(ruler.X(high)/4), "Re "+symbol
	p.Y = figure.Fit(ruler.Labelled("Im "), 1.15*bottom, 1.15*top)
	if knee := ruler.X(high-low) / 30; p.Y.Max-p.Y.Min > 30*knee {
		p.Y.Knee = figure.KneeFor(knee)
	}
	p.Rules = []figure.Rule{{At: ruler.X(low), Ink: figure.Faint}, {At: ruler.X(high), Ink: figure.Faint}}
	if top > 0 {
		p.Rules = append(p.Rules, figure.Rule{Horizontal: true, Ink: figure.Faint})
	}
	explainRare(p)
	if len(e.Modes) == 0 {
		p.Empty = d.withoutModes()
	}
	return p
}
