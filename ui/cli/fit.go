package cli

import (
	"errors"

	"qcmt/model"
	"qcmt/ui/internal/export"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/view"
)

type fitCommand struct {
	Material string `arg:"" predictor:"material" help:"A table, a refractiveindex.info file, or a material's name."`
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
	return s.writeFigure(c.Output, fitFigure(fit), export.Plain)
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
	const widestEven = 12
	unit := fit.Band[0].Unit
	from, to := figure.Extent([]float64{fit.Band[0].Value, unit.FromOmega(fit.Band[1].Omega()).Value})
	x := figure.Axis{Label: "frequency (" + unit.Symbol() + ")", Min: from, Max: to, Log: to > widestEven*from}
	if unit.IsLength() {
		x.Label = "wavelength (" + unit.Symbol() + ")"
	}
	f := figure.Figure{Title: fit.Summary()}
	for _, p := range view.IndexPanels([]model.Optics{fit.Optics}, view.Ruler{Unit: unit}, x) {
		f.Rows = append(f.Rows, []*figure.Panel{p})
	}
	if fit.Source != "" {
		f.Notes = []figure.Line{figure.Say(figure.Dim, fit.Source)}
	}
	return f
}
