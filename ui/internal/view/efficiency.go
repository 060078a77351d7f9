package view

import (
	"cmp"
	"slices"
	"strings"

	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// efficiencyStyle is how the three efficiencies are worded.
type efficiencyStyle struct {
	title, axis string
	equation    [3]string
	sum         string
	// allOrders says that they are sums over all orders, and so no function of the scene's one element.
	allOrders bool
}

func (d *drawing) efficiencyStyle() efficiencyStyle {
	if d.scene.Geometry.Radial {
		return efficiencyStyle{"Efficiency", "cross-section / πR²",
			[3]string{"extinction = Σ(2l+1)Re(1-S)/x²", "= scattering", "+ absorption"}, "",
			true}
	}
	return efficiencyStyle{"Power", "share of the power", [3]string{"R", "+ T", "+ A"}, "= 1", false}
}

var efficiencyInks = [3]figure.Ink{figure.Exact, figure.Background, figure.Other}

func (d *drawing) efficiencies() error {
	q, err := d.Solution.Efficiencies(d.ctx)
	if err != nil {
		return err
	}
	d.Data = func() *report.Table { return report.Efficiencies(d.scene, q) }
	d.tell(q.Notices...)
	if d.State.Switches.Any() {
		d.tell(model.Notice{Text: "The efficiencies keep every term, even those that are switched off."})
	}
	style, labels := d.efficiencyStyle(), d.scene.Geometry.Efficiencies
	for k, name := range labels {
		labels[k] = strings.TrimPrefix(name, "Q_")
	}
	if style.allOrders {
		d.Figure.Title = ShortTitle(d.scene)
	}
	xs := d.ruler.xs(q.Omega)
	whole := d.spectrumPanel("total", style.title)
	inks, strokes := efficiencyInks, [3]figure.Stroke{figure.Solid, figure.Solid, figure.Dashed}
	for _, k := range []int{2, 1, 0} {
		whole.Series = append(whole.Series,
			figure.Series{Name: labels[k], X: xs, Y: q.Exact[k], Ink: inks[k], Stroke: strokes[k], Main: k == 0})
		d.read(labels[2-k], inks[2-k], d.interpolated(q.Omega, q.Exact[2-k]))
	}
	whole.Y, whole.Height = fitted(style.axis, whole.Series...), 1.4
	if q.QCMT[0] != nil {
		for k, name := range []string{"QCMT", "", ""} { // In text, three bands would fill the panel.
			whole.Series = append(whole.Series,
				figure.Series{Name: name, X: xs, Y: q.QCMT[k], Ink: figure.QCMT, Stroke: figure.Band, Fine: k > 0})
		}
		d.read("QCMT", figure.QCMT, d.interpolated(q.Omega, q.QCMT[0]))
		d.Errors = figure.Line{{Text: "error  ", Ink: figure.Dim},
			{Text: "QCMT " + errorText(q.Error), Ink: figure.QCMT}}
	}
	if q.Multipoles == nil {
		d.row(d.poleMap())
	} else {
		d.multipoles(q, xs)
	}
	d.row(whole)
	d.efficiencyEquation(q)
	return nil
}

// interpolated reads a sampled curve at the focusFrequency.
func (d *drawing) interpolated(omegas, values []float64) float64 {
	omega := d.focusFrequency()
	i, _ := slices.BinarySearch(omegas, omega)
	i = min(max(i, 1), len(omegas)-1)
	return values[i-1] + (values[i]-values[i-1])*(omega-omegas[i-1])/(omegas[i]-omegas[i-1])
}

// visibleShare is the size, beside the whole, below which a multipole or its pole is not drawn.
const visibleShare = 0.02

// multipoles adds the strongest orders' poles and extinctions, and names the peaks that they make.
func (d *drawing) multipoles(q *model.Efficiencies, xs []float64) {
	strongest := slices.SortedStableFunc(slices.Values(q.Multipoles), func(a, b model.Multipole) int {
		return cmp.Compare(slices.Max(b.Extinction), slices.Max(a.Extinction))
	})
	floor := visibleShare * slices.Max(q.Exact[0])
	parts := d.spectrumPanel("parts", "Extinction by multipole")
	var poles, peaks []figure.Marker
	for _, m := range strongest[:min(len(strongest), study.Colours)] {
		if slices.Max(m.Extinction) <= floor {
			break
		}
		ink := multipoleInk(m)
		parts.Series = append(parts.Series, figure.Series{Name: multipoleSymbol(m), X: xs, Y: m.Extinction, Ink: ink})
		d.read(multipoleSymbol(m), ink, d.interpolated(q.Omega, m.Extinction))
		for i := 1; i+1 < len(xs); i++ {
			if y := m.Extinction[i]; y > floor && isPeak(m.Extinction, i) {
				peaks = append(peaks, figure.Marker{X: xs[i], Y: y, Label: multipoleName(m),
					Short: multipoleSymbol(m), Ink: ink})
			}
		}
		for _, mode := range m.Expansion.Window() {
			own := m.Order == d.scene.Order && m.Polarization == d.scene.Polarization
			if !own && mode.Peak() > visibleShare {
				poles = append(poles, figure.Marker{X: d.ruler.X(real(mode.Omega)), Y: imag(d.ruler.Pole(mode.Omega)),
					Shape: figure.WeakPole, Label: multipoleSymbol(m), Ink: ink})
			}
		}
	}
	slices.Reverse(peaks)
	slices.Reverse(parts.Series)
	parts.Markers, parts.Y = peaks, fitted("extinction", parts.Series...)
	if len(parts.Series) == 0 {
		parts.Empty = "Nothing scatters."
	}
	poleMap := d.poleMap(poles...)
	own := model.Multipole{Order: d.scene.Order, Polarization: d.scene.Polarization}
	poleMap.Title, poleMap.Spare = "Poles, "+poleMap.Y.Label+"; "+multipoleSymbol(own)+" by number", 1
	for i := range poleMap.Markers {
		if m := &poleMap.Markers[i]; m.Mode != 0 && m.Label != "" || m.Shape == figure.Trail {
			m.Ink = multipoleInk(own)
		}
	}
	d.row(poleMap)
	d.row(parts)
}

func multipoleInk(m model.Multipole) figure.Ink {
	return figure.FirstMode + figure.Ink((2*m.Order-1-int(m.Polarization))%study.Colours)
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
