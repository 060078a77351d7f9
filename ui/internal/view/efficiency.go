package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// firstShare words the first of the three efficiencies.
func (d *drawing) firstShare() Plotted {
	words := d.scene.Geometry.Words().FirstShare
	return Plotted{words[0], words[1], words[2]}
}

// share words any of them.
func (d *drawing) share(k int) Plotted {
	words := d.firstShare()
	switch {
	case k == 0:
	case d.scene.Geometry.HasMultipoles():
		words.Symbol = [...]string{1: "Scattering", 2: "Absorption"}[k]
		words.Wave = [...]string{1: "the light sent aside", 2: "the light taken in"}[k]
	default:
		words.Symbol, words.Wave = d.scene.Geometry.Efficiencies[k], [...]string{1: "transmission", 2: "absorption"}[k]
	}
	return words
}

var efficiencyInks = [3]figure.Ink{figure.Exact, figure.Background, figure.Other}

func (d *drawing) efficiencies() error {
	q, err := d.Solution.Efficiencies(d.ctx)
	if err != nil {
		return err
	}
	d.Data = func() *report.Table { return report.Efficiencies(d.scene, q) }
	d.tellFit(q.Notices...)
	if d.State.Switches.Any() {
		d.tell(model.Notice{Text: "The efficiencies keep every term, even those that are switched off."})
	}
	geometry, labels := d.scene.Geometry, d.scene.Geometry.Efficiencies
	for k, name := range labels {
		labels[k] = strings.TrimPrefix(name, "Q_")
	}
	if geometry.HasMultipoles() {
		d.Figure.Title = ShortTitle(d.scene)
		if words := geometry.Words().Polarizations[d.scene.Polarization]; words != "" {
			d.Figure.Title += ", " + words
		}
	}
	xs := d.ruler.xs(q.Omega)
	// What was measured is shown alone, in the place of the first.
	data, measured := d.scene.Data()
	first := data.Share
	whole := d.spectrumPanel("total", figure.Titled("exact ", labels[first]))
	strokes := [3]figure.Stroke{figure.Silhouette, figure.Solid, figure.Dashed}
	if geometry.HasMultipoles() { // The absorption is a part of the extinction.
		strokes[2] = figure.Area
	}
	for k, values := range q.Exact {
		look := (k - first + len(labels)) % len(labels)
		d.read(labels[k], efficiencyInks[look], d.interpolated(q.Omega, values))
		// A body that absorbs nothing has no third curve, and a particle then scatters all that it takes.
		if nothing := negligibleShare * slices.Max(q.Exact[0]); k == first || !measured &&
			slices.Max(each(values, math.Abs)) > nothing &&
			floats.Distance(values, q.Exact[0], math.Inf(1)) > nothing {
			whole.Series = append(whole.Series, figure.Series{Name: labels[k], X: xs, Y: values,
				Ink: efficiencyInks[look], Stroke: strokes[look], Main: k == first})
		}
	}
	if len(whole.Series) == len(labels) && geometry.HasMultipoles() {
		whole.Title = append(whole.Title, figure.Titled(" = ", labels[1], " + ", labels[2])...)
	}
	unit := geometry.Words().Shares
	whole.Y, whole.Height, whole.Aside = fitted(unit, whole.Series...), 1.4, unit
	d.Plotted = d.share(first)
	if q.QCMT[0] != nil {
		sum := modelStyle(display.QCMT)
		sum.X, sum.Y = xs, q.QCMT[first]
		whole.Series, whole.Title = append(whole.Series, sum), append(figure.Titled(sum.Name, " over "), whole.Title...)
		d.read("QCMT", figure.QCMT, d.interpolated(q.Omega, q.QCMT[first]))
		d.Errors = figure.Line{{Text: "error  ", Ink: figure.Dim},
			{Text: "QCMT " + errorText(q.Error), Ink: figure.QCMT}}
	}
	if q.Multipoles != nil {
		d.multipoles(q, xs)
	} else if err := d.shareParts(q, xs); err != nil {
		return err
	}
	d.row(whole)
	d.efficiencyEquation(q)
	return nil
}

// shareParts adds the poles, and the largest parts of the efficiencies as areas, if there are any.
func (d *drawing) shareParts(q *model.Efficiencies, xs []float64) error {
	d.row(d.poleMap())
	if d.scene.Geometry.HasMultipoles() { // QCMT has given none, so there are too many to draw.
		return nil
	}
	parts, err := d.shares.get(d.Solution, fmt.Sprint(len(q.Omega)), func() ([]model.Part, error) {
		return d.scene.EfficiencyParts(d.ctx, q.Omega)
	})
	size := func(part model.Part) float64 { return floats.Norm(part.Values, 1) }
	parts = slices.DeleteFunc(slices.Clone(parts), func(part model.Part) bool { return size(part) < negligibleShare })
	if err != nil || len(parts) == 0 {
		return err
	}
	largest := slices.SortedStableFunc(slices.Values(parts), func(a, b model.Part) int {
		return cmp.Compare(size(b), size(a))
	})
	least := size(largest[min(len(largest), study.Colours)-1])
	p, whole := d.spectrumPanel("parts", nil), parts[0].Of
	several := slices.ContainsFunc(parts, func(part model.Part) bool { return part.Of != whole })
	for _, part := range parts {
		if size(part) < least || len(p.Series) == study.Colours {
			continue
		}
		ink := figure.FirstMode + figure.Ink(len(p.Series))
		if several { // Each efficiency has parts of the same names.
			part.Name += " " + d.scene.Geometry.Efficiencies[part.Of]
		}
		p.Series = append(p.Series, figure.Series{Name: part.Name, X: xs, Y: part.Values, Ink: ink,
			Stroke: figure.Area})
		d.read(part.Name, ink, d.interpolated(q.Omega, part.Values))
		joint := " + "
		if part.Of != whole || p.Title == nil {
			joint = ", " + d.scene.Geometry.Efficiencies[part.Of] + " = "
		}
		p.Title, whole = append(p.Title, figure.Titled(joint, part.Name)...), part.Of
	}
	p.Title[0].Text = strings.TrimPrefix(p.Title[0].Text, ", ")
	if len(parts) > len(p.Series) {
		p.Title = append(p.Title, figure.Titled(" + …")...)
	}
	largestBehind(p.Series)
	if !several {
		name := d.scene.Geometry.Efficiencies[whole]
		p.Series = append(p.Series, figure.Series{Name: name, X: xs, Y: q.Exact[whole], Ink: figure.Resonant})
		p.Title = append(figure.Titled(name, " = "), p.Title[1:]...)
	}
	p.Y, p.Spare = fitted("share", p.Series...), 1
	d.row(p)
	return nil
}

// largestBehind orders areas so that none is wholly hidden.
func largestBehind(areas []figure.Series) {
	slices.SortStableFunc(areas, func(a, b figure.Series) int {
		return cmp.Compare(floats.Norm(b.Y, 1), floats.Norm(a.Y, 1))
	})
}

// interpolated reads a sampled curve at the focusFrequency.
func (d *drawing) interpolated(omegas, values []float64) float64 {
	omega := d.focusFrequency()
	i, _ := slices.BinarySearch(omegas, omega)
	i = min(max(i, 1), len(omegas)-1)
	return values[i-1] + (values[i]-values[i-1])*(omega-omegas[i-1])/(omegas[i]-omegas[i-1])
}

// negligibleShare is the size, beside the whole, of what is only rounding.
const negligibleShare = 1e-9

// visibleShare is the size, beside the whole, below which a multipole or its pole is not drawn.
const visibleShare = 0.02

// multipoles adds the strongest orders' poles and extinctions, and names the peaks that they make.
func (d *drawing) multipoles(q *model.Efficiencies, xs []float64) {
	strongest := slices.SortedStableFunc(slices.Values(q.Multipoles), func(a, b model.Multipole) int {
		return cmp.Compare(slices.Max(b.Extinction), slices.Max(a.Extinction))
	})
	const headroom = 1.15 // for the names of the peaks
	floor := visibleShare * slices.Max(q.Exact[0])
	parts := d.spectrumPanel("parts", figure.Titled("extinction", " = "))
	var poles, peaks []figure.Marker
	for _, m := range strongest[:min(len(strongest), study.Colours)] {
		if slices.Max(m.Extinction) <= floor {
			break
		}
		ink := multipoleInk(m)
		name, symbol := d.scene.Geometry.MultipoleName(m)
		parts.Series = append(parts.Series,
			figure.Series{Name: symbol, X: xs, Y: m.Extinction, Ink: ink, Stroke: figure.Area})
		parts.Title = append(parts.Title, figure.Titled(symbol, " + ")...)
		d.read(symbol, ink, d.interpolated(q.Omega, m.Extinction))
		for i := 1; i+1 < len(xs); i++ {
			if y := m.Extinction[i]; y > floor && isPeak(m.Extinction, i) {
				peaks = append(peaks, figure.Marker{X: xs[i], Y: q.Exact[0][i], Label: name,
					Short: symbol, Ink: ink})
			}
		}
		for _, mode := range m.Expansion.Window() {
			own := m.Order == d.scene.Order && m.Polarization == d.scene.Polarization
			if !own && mode.Peak() > visibleShare {
				poles = append(poles, figure.Marker{X: d.ruler.X(real(mode.Omega)), Y: imag(d.ruler.Pole(mode.Omega)),
					Shape: figure.WeakPole, Label: symbol, Ink: ink})
			}
		}
	}
	slices.Reverse(peaks)
	if len(parts.Series) == 0 {
		parts.Empty = "Nothing scatters."
	}
	largestBehind(parts.Series)
	parts.Series = append(parts.Series, figure.Series{Name: "extinction", X: xs, Y: q.Exact[0], Ink: figure.Resonant})
	parts.Title, parts.Markers = append(parts.Title, figure.Titled("…")...), peaks
	parts.Y = figure.Fit("extinction", 0, headroom*slices.Max(q.Exact[0]))
	poleMap := d.poleMap(poles...)
	own := model.Multipole{Order: d.scene.Order, Polarization: d.scene.Polarization}
	_, symbol := d.scene.Geometry.MultipoleName(own)
	poleMap.Title, poleMap.Spare = figure.Titled("Poles (numbered: "+symbol+")"), 1
	for i := range poleMap.Markers {
		if m := &poleMap.Markers[i]; m.Mode != 0 && m.Label != "" || m.Shape == figure.Trail {
			m.Ink = multipoleInk(own)
		}
	}
	d.row(poleMap)
	d.row(parts)
}

func multipoleInk(m model.Multipole) figure.Ink {
	return figure.FirstMode + figure.Ink((study.Colours+2*m.Order-1-int(m.Polarization))%study.Colours)
}

const realDip = 0.8

// isPeak reports whether a value is a maximum that a real dip parts from any higher one.
func isPeak(values []float64, i int) bool {
	if values[i] <= values[i-1] || values[i] < values[i+1] {
		return false
	}
	for _, step := range []int{-1, 1} {
		for k := i + step; k >= 0 && k < len(values) && values[k] > realDip*values[i]; k += step {
			if values[k] > values[i] {
				return false
			}
		}
	}
	return true
}
