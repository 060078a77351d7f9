package view

import (
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/model"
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
		{Name: "Q"}, {Name: "Born", Spare: 1}, {Name: "drift", Spare: 1}, {Name: "overlap", Spare: 3},
		{Name: "CMT₁"}, {Name: "the paper's", Left: true}, {Name: "CMT₃"}, {Name: "textbook's", Left: true},
		{Name: "K = D", Spare: 4}, {Name: "K†K = 2γ", Spare: 4}, {Name: "S D* = -D", Spare: 4},
	}
	d.row(d.modeTable("table", "CMT's error for each mode alone", columns, func(m study.Mode) []string {
		v := verdicts[m.Number-1]
		return []string{
			Quality(m, 2), small(v.Born), small(v.Drift), small(v.Overlap),
			small(v.Error), v.Words, small(v.Textbook), strings.TrimPrefix(strings.TrimPrefix(v.TextbookWords, "CMT "),
				"is "),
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
	p := d.spectrumPanel("coupling", figure.Titled("|K|"))
	p.Columns, p.Empty = 22, d.withoutMode()
	if p.Empty != "" {
		return p
	}
	omegas := d.scene.Frequencies(200)
	actual, constant := d.Solution.Coupling(d.Picked.Mode, omegas)
	p.Series = []figure.Series{
		{Name: fmt.Sprint("mode ", d.Picked.Label), X: d.ruler.xs(omegas), Y: actual, Ink: Ink(d.Picked),
			Stroke: figure.Area},
		{Name: "CMT", X: []float64{p.X.Min, p.X.Max}, Y: []float64{constant, constant}, Ink: figure.CMT1},
	}
	p.Title = figure.Titled("|K|: ", "CMT", ", ", p.Series[0].Name)
	centre := real(d.Picked.Omega)
	there, _ := d.Solution.Coupling(d.Picked.Mode, []float64{centre})
	p.Y = fitted("|K(ω)|", p.Series...)
	if least := min(constant, there[0]); least > 0 && p.Y.Max > evenDepths*constant { // So CMT's line is off the floor.
		p.Y = figure.FitLog(p.Y.Label, least/2, p.Y.Most)
		for i, k := range actual {
			actual[i] = max(k, p.Y.Min)
		}
	}
	p.Markers = []figure.Marker{{X: d.ruler.X(centre), Y: there[0], Shape: figure.Pole, Ink: figure.Plain}}
	if d.State.Cursor > 0 {
		there, _ = d.Solution.Coupling(d.Picked.Mode, []float64{d.State.Cursor})
		d.read("|K|", Ink(d.Picked), there[0])
		d.read("CMT", figure.CMT1, constant)
	}
	return p
}

func (d *drawing) convergencePanel() (*figure.Panel, error) {
	p := &figure.Panel{ID: "convergence", Title: figure.Titled("Error"), Columns: 35}
	if len(d.Solution.Expansion.Modes) == 0 {
		p.Empty = d.withoutSum()
		return p, nil
	}
	c, err := d.convergence.get(d.Solution, "", func() (model.Convergence, error) {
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
	sum := modelStyle(display.QCMT)
	sum.X, sum.Y = counts, slices.Clone(c.Errors[0])
	if !d.Solution.Expansion.Branched {
		p.Series = []figure.Series{
			{Name: "pole sum", X: counts, Y: c.Errors[1], Ink: figure.Other, Stroke: figure.Dashed},
		}
	}
	if d.Solution.Expansion.Tapered { // QCMT's last modes are weighted to stand in for the rest.
		p.Series = append(p.Series, figure.Series{Name: "untapered", X: counts, Y: c.Errors[0], Ink: figure.Dim})
		sum.Y = slices.Clone(c.Errors[2])
	}
	if whole, err := d.Solution.Overview(d.ctx); err == nil && whole.Total != nil {
		sum.Y[len(sum.Y)-1] = whole.Errors.QCMT // It is measured at far more frequencies.
	}
	p.Series, p.Title = append(p.Series, sum), figure.Titled("Error: ", sum.Name)
	p.X = figure.Axis{Label: "modes kept", Short: "modes", Log: true, Min: counts[0] / 1.2,
		Max: counts[len(counts)-1] * 1.2}
	low, high := extent(p.Series...)
	if d.Solution.Expansion.Level > 0 { // There is a point for each level, and they lie close together.
		p.X, low, high = figure.Fit("modes kept", 0, 1.1*slices.Max(counts)), low/5, high*5
		p.X.Short = "modes"
	}
	p.Y = figure.FitLog("max error", low, min(high, 1e3))
	return p, nil
}
