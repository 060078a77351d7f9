package cli

import (
	"errors"
	"math"

	"qcmt/internal/sample"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/ui/internal/export"
	"qcmt/ui/internal/figure"
)

type fitCommand struct {
	Material string `arg:"" help:"The path of a table or a refractiveindex.info file, or a material's name."`
	Band     string `aliases:"window" placeholder:"A,B" help:"Where to fit, like 400nm,800nm. Default: all the data."`
	From     string `placeholder:"A" help:"One end of the band; --to gives the other."`
	To       string `placeholder:"B" help:"The other end of the band."`
	Columns  string `placeholder:"NAMES" help:"What a table's columns hold, like \"nm n k\" or \"eV eps1 eps2\"."`
	Terms    int    `default:"12" placeholder:"N" help:"The most terms to use."`
	Output   string `short:"o" placeholder:"FILE" help:"Also draw the data and the fit, as .svg, .png or .pdf."`
}

func (c *fitCommand) Run(s *session) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	fit, err := model.FitMaterial(c.Material, options)
	if err != nil {
		return err
	}
	if fit.Terms > c.Terms {
		s.unused("for a published model", "terms")
	}
	s.tell(fit.Notices)
	if err := s.print(string(fit.Marshal())); err != nil || c.Output == "" {
		return err
	}
	return s.writeFigure(c.Output, fitFigure(fit))
}

func (c *fitCommand) options() (model.FitOptions, error) {
	const mostTerms = 12
	options := model.FitOptions{Band: c.Band, Columns: c.Columns, MostTerms: c.Terms}
	if c.From != "" || c.To != "" {
		if c.From == "" || c.To == "" || c.Band != "" {
			return options, errors.New("give both --from and --to, or else --band")
		}
		options.Band = c.From + ";" + c.To
	}
	if err := within("--terms", c.Terms, 1, mostTerms); err != nil || c.Output == "" {
		return options, err
	}
	return options, export.Check(c.Output)
}

// fitFigure draws n and k, in the unit in which the band was given.
func fitFigure(fit *model.Fit) figure.Figure {
	const steps, widestEven = 1200, 12
	unit := fit.Band[0].Unit
	from, to := figure.Extent([]float64{fit.Band[0].Value, unit.FromOmega(fit.Band[1].Omega()).Value})
	x := figure.Axis{Label: "frequency (" + unit.Symbol() + ")", Min: from, Max: to, Log: to > widestEven*from}
	if unit.IsLength() {
		x.Label = "wavelength (" + unit.Symbol() + ")"
	}
	var fitted []model.Sample
	for _, fraction := range sample.Span(steps, 0, 1) {
		omega := units.Quantity{Value: x.At(fraction), Unit: unit}.Omega()
		fitted = append(fitted, model.Sample{Omega: omega, Index: fit.Index(omega)})
	}
	panel := func(name string, part func(complex128) float64) *figure.Panel {
		series := func(s figure.Series, rows []model.Sample) figure.Series {
			for _, row := range rows {
				s.X, s.Y = append(s.X, unit.FromOmega(row.Omega).Value), append(s.Y, part(row.Index))
			}
			return s
		}
		data := series(figure.Series{Name: "data", Ink: figure.Other, Stroke: figure.Band}, fit.Data)
		curve := series(figure.Series{Name: "fit", Ink: figure.Exact}, fitted)
		p := &figure.Panel{ID: name, X: x, Y: indexAxis(name, data.Y, curve.Y), Series: []figure.Series{curve}}
		if len(fit.Data) > 0 {
			p.Series = append(p.Series, data)
		}
		return p
	}
	f := figure.Figure{Title: fit.Summary(), Rows: [][]*figure.Panel{
		{panel("n", func(z complex128) float64 { return real(z) })},
		{panel("k", func(z complex128) float64 { return imag(z) })},
	}}
	if fit.Source != "" {
		f.Notes = []figure.Line{figure.Say(figure.Dim, fit.Source)}
	}
	return f
}

// indexAxis is logarithmic where the values span decades, as k does at an absorption edge.
func indexAxis(label string, lists ...[]float64) figure.Axis {
	const decades, faintest = 1e3, 1e-8
	low, high := figure.Extent(lists...)
	if low > 0 && high > decades*math.Max(low, faintest) {
		return figure.FitLog(label, math.Max(low, faintest), high)
	}
	return figure.Fit(label, low, high)
}
