package view

import (
	"math"
	"strconv"

	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

func (d *drawing) modes() error {
	columns := []figure.Column{{Name: d.ruler.Linear().Labelled("Re ")},
		{Name: d.ruler.Linear().Labelled("Im "), Spare: 1}, {Name: "Q"}, {Name: "residue", Spare: 2}}
	if d.scene.HasUnits() {
		columns = append(columns, figure.Column{Name: "λ (nm)"}, figure.Column{Name: "life (fs)"})
		columns[1].Spare = 3
	}
	table := d.modeTable("table", "Modes in the window", columns, func(m study.Mode) []string {
		pole := d.ruler.Pole(m.Omega)
		cells := []string{text.Number(real(pole), Digits(d.scene)+1), text.Number(imag(pole), 3),
			text.Number(m.Q(), 3), text.Complex(rounded(d.ruler.Pole(m.Residue(d.scene.Element))), 3)}
		return append(cells, text.Number(units.Nanometre.FromOmega(real(m.Omega)).Value, 4),
			text.Number(d.ruler.Time(m.Lifetime()).Value, 3))
	})
	table.Columns, table.Width = 54+14*(len(columns)-4), 0.1
	d.Data = func() *report.Table { return report.Modes(d.Solution, true) }
	d.row(table, d.plane())
	at, err := d.atFocus()
	if at != nil {
		d.overlapEquation(at)
	}
	return err
}

// modeTable has a row for each window mode.
func (d *drawing) modeTable(id, title string, columns []figure.Column, cells func(study.Mode) []string) *figure.Panel {
	table := &figure.Table{Columns: append([]figure.Column{{Name: "#"}}, columns...)}
	for _, m := range d.Solution.Window {
		row := figure.TableRow{Cells: []string{strconv.Itoa(m.Number)}, Ink: Ink(m), Mode: int(m.ID),
			Picked: m.ID == d.Picked.ID}
		if !d.State.Switches.On(m.ID) {
			row.Cells[0], row.Ink = "off "+row.Cells[0], figure.Faint
		}
		row.Cells = append(row.Cells, cells(m)[:len(columns)]...)
		table.Rows = append(table.Rows, row)
	}
	return &figure.Panel{ID: id, Title: title, Table: table, Empty: d.withoutMode()}
}

// plane maps every kept pole. Both axes are logarithmic far from the origin, so that the window shows too.
func (d *drawing) plane() *figure.Panel {
	e, ruler := d.Solution.Expansion, d.ruler.Linear()
	low, high := d.scene.Range()
	p := &figure.Panel{ID: "plane", Role: figure.PoleMap, Columns: 40, Height: 1.2}
	p.Title = "All " + text.Count(len(e.Modes), "kept pole") + ", " + ruler.Labelled("Im ")
	if !e.Usable() {
		p.Title = "The window's poles, " + ruler.Labelled("Im ")
	}
	right, bottom, top := ruler.X(high), 0.0, 0.0
	for m := range e.All {
		pole := ruler.Pole(m.Omega)
		marker := figure.Marker{X: real(pole), Y: imag(pole), Shape: figure.WeakPole, Ink: figure.Dim}
		if w := d.State.Switches; w.Only || w.NoNegative && marker.X < 0 {
			marker.Shape, marker.Ink = figure.OffPole, figure.Faint
		}
		p.Markers = append(p.Markers, marker)
		right, bottom, top = max(right, math.Abs(marker.X)), min(bottom, marker.Y), max(top, marker.Y)
	}
	p.Markers = append(p.Markers, d.poleMarkers(ruler)...)
	p.X = figure.Fit(ruler.Labelled("Re "), -right, right)
	symbol, _ := ruler.symbol()
	p.X.Knee, p.X.Short = ruler.X(high)/4, "Re "+symbol
	p.Y = figure.Fit(ruler.Labelled("Im "), 1.15*bottom, 1.15*top)
	if knee := ruler.X(high-low) / 30; p.Y.Max-p.Y.Min > 30*knee {
		p.Y.Knee = knee
	}
	p.Rules = []figure.Rule{{At: ruler.X(low), Ink: figure.Faint}, {At: ruler.X(high), Ink: figure.Faint}}
	if top > 0 {
		p.Rules = append(p.Rules, figure.Rule{Horizontal: true, Ink: figure.Faint})
	}
	if len(e.Modes) == 0 {
		p.Empty = d.withoutMode()
	}
	return p
}
