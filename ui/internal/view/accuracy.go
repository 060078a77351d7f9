package view

import (
	"fmt"
	"slices"

	"qcmt/internal/text"
	"qcmt/physics"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

func (d *drawing) accuracy() error {
	verdicts, err := d.verdicts.get(d.Solution, "", func() ([]study.Verdict, error) {
		return d.Solution.Verdicts(d.ctx)
	})
	if err != nil {
		return err
	}
	d.Data = func() *report.Table { return report.Validity(d.Solution, verdicts) }
	columns := []figure.Column{
		{Name: "Q"}, {Name: "Born"}, {Name: "drift"}, {Name: "overlap", Spare: 1}, {Name: "error"},
		{Name: "verdict", Left: true},
		{Name: "K = D", Spare: 2}, {Name: "K†K = 2γ", Spare: 2}, {Name: "S D* = -D", Spare: 2},
	}
	d.row(d.modeTable("table", "When is CMT accurate?", columns, func(m study.Mode) []string {
		v := verdicts[m.Number-1]
		return []string{
			text.Number(m.Q(), 2), small(v.Born), small(v.Drift), small(v.Overlap), small(v.Error), v.Words,
			small(v.Reciprocity), small(v.Energy), small(v.Reversal),
		}
	}))
	convergence, err := d.convergencePanel()
	if err != nil {
		return err
	}
	d.row(d.couplingPanel(), convergence)
	if d.Picked.ID != 0 {
		v := verdicts[d.Picked.Number-1]
		d.Figure.Notes = append(d.Figure.Notes, figure.Line{
			{Text: fmt.Sprintf("Mode %d, defect ", d.Picked.Label), Ink: Ink(d.Picked)},
			{Text: "of K = D: " + small(v.Reciprocity) + ", "},
			{Text: "of K†K = -2 Im Ω: " + small(v.Energy) + ", "},
			{Text: "of S_bg D* = -D: " + small(v.Reversal)},
		})
		d.couplingEquation()
	}
	return nil
}

// small writes a defect in few letters. What is only rounding error is 0.
func small(x float64) string {
	if x < 1e-13 {
		return "0"
	}
	return errorText(x)
}

func (d *drawing) couplingPanel() *figure.Panel {
	p := d.spectrumPanel("coupling", "|K|")
	p.Columns, p.Empty = 22, d.withoutMode()
	if p.Empty != "" {
		return p
	}
	omegas := d.scene.Frequencies(200)
	actual, constant := d.Solution.Coupling(d.Picked, omegas)
	p.Series = []figure.Series{
		{Name: "CMT", X: []float64{p.X.Min, p.X.Max}, Y: []float64{constant, constant}, Ink: figure.CMT1,
			Stroke: figure.Dashed},
		{Name: fmt.Sprint("mode ", d.Picked.Label), X: d.ruler.xs(omegas), Y: actual, Ink: Ink(d.Picked)},
	}
	centre := real(d.Picked.Omega)
	there, _ := d.Solution.Coupling(d.Picked, []float64{centre})
	p.Y = figure.Fit("|K(ω)|", 0, max(min(slices.Max(actual), 5*max(constant, there[0])), constant))
	p.Markers = []figure.Marker{{X: d.ruler.X(centre), Y: there[0], Shape: figure.Pole, Ink: Ink(d.Picked)}}
	if d.State.Cursor > 0 {
		there, _ = d.Solution.Coupling(d.Picked, []float64{d.State.Cursor})
		d.read("|K|", Ink(d.Picked), there[0])
		d.read("CMT", figure.CMT1, constant)
	}
	return p
}

func (d *drawing) convergencePanel() (*figure.Panel, error) {
	p := &figure.Panel{ID: "convergence", Title: "Error", Columns: 35}
	if len(d.Solution.Expansion.Modes) == 0 {
		p.Empty = d.withoutSum()
		return p, nil
	}
	c, err := d.convergence.get(d.Solution, "", func() (study.Convergence, error) {
		return d.Solution.Converge(d.ctx, 25, physics.Simplified, physics.PoleSum, physics.Tapered)
	})
	if err != nil {
		return nil, err
	}
	d.tell(c.Notices...)
	var counts []float64
	for _, n := range c.Counts {
		counts = append(counts, float64(n))
	}
	p.Series = []figure.Series{
		{Name: "tapered", X: counts, Y: c.Errors[2], Ink: figure.Background},
		{Name: "QCMT", X: counts, Y: c.Errors[0], Ink: figure.QCMT},
		{Name: "pole sum", X: counts, Y: c.Errors[1], Ink: figure.Other},
	}
	p.X = figure.Axis{Label: "modes kept", Short: "modes", Log: true, Min: counts[0] / 1.2,
		Max: counts[len(counts)-1] * 1.2}
	low, high := figure.Extent(c.Errors...)
	p.Y = figure.FitLog("max error", low, min(high, 1e3))
	return p, nil
}
