package view

import (
	"math"
	"path/filepath"
	"slices"

	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// Dispersive returns the materials of a scene whose index changes with the frequency.
func Dispersive(s model.Scene) []model.Optics {
	return slices.DeleteFunc(s.Optics(), func(o model.Optics) bool { return o.Terms == 0 && !o.Fitted })
}

func (d *drawing) material() error {
	all := Dispersive(d.scene)
	if len(all) == 0 {
		all = d.scene.Optics()
	}
	all = all[:min(len(all), study.Colours)]
	for _, p := range IndexPanels(all, d.ruler, d.ruler.axis(d.scene)) {
		p.Role, p.Rules = figure.Spectrum, d.spectrumPanel("", nil).Rules
		d.row(p)
	}
	for i, o := range all {
		index := o.Index(d.focusFrequency())
		d.read("n", materialInk(i), real(index))
		d.read("k", materialInk(i), imag(index))
	}
	d.Data = func() *report.Table { return report.Optics(d.scene, all) }
	return nil
}

func materialInk(i int) figure.Ink { return figure.FirstMode + figure.Ink(i) }

// IndexPanels draws n and k of some materials, each over its data.
func IndexPanels(all []model.Optics, ruler Ruler, x figure.Axis) []*figure.Panel {
	const steps = 800
	n := &figure.Panel{ID: "n", Title: figure.Titled("Index n"), X: x}
	k := &figure.Panel{ID: "k", Title: figure.Titled("Loss k"), X: x}
	add := func(style figure.Series, rows []model.Sample) {
		re, im := style, style
		for _, row := range rows {
			re.X, re.Y = append(re.X, ruler.X(row.Omega)), append(re.Y, real(row.Index))
			im.X, im.Y = re.X, append(im.Y, imag(row.Index))
		}
		n.Series, k.Series = append(n.Series, re), append(k.Series, im)
	}
	for i, o := range all {
		if len(o.Data) > 0 {
			add(figure.Series{Name: "data", Ink: materialInk(i), Stroke: figure.Silhouette}, o.Data)
		}
		var rows []model.Sample
		for _, fraction := range sample.Span(steps, 0, 1) {
			omega := ruler.Omega(x.At(fraction))
			rows = append(rows, model.Sample{Omega: omega, Index: o.Index(omega)})
		}
		name := text.Plain(filepath.Base(o.Name))
		if o.Fitted {
			name += " fit"
		}
		add(figure.Series{Name: name, Ink: materialInk(i), Main: true}, rows)
	}
	for _, p := range []*figure.Panel{n, k} {
		p.Y = indexAxis(p.ID, p.Series)
		if len(all) == 0 {
			p.Empty = "There is no material but the ambient."
		}
	}
	return []*figure.Panel{n, k}
}

// indexAxis is logarithmic where the values span decades, as k does at an absorption edge.
func indexAxis(label string, series []figure.Series) figure.Axis {
	const decades, faintest = 1e3, 1e-8
	var lists [][]float64
	for _, s := range series {
		lists = append(lists, s.Y)
	}
	low, high := figure.Extent(lists...)
	if low > 0 && high > decades*math.Max(low, faintest) {
		return figure.FitLog(label, math.Max(low, faintest), high)
	}
	if high == 0 && low == 0 {
		high = 1
	}
	return figure.Fit(label, low, high)
}
