package view

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/display"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// mostFaintTerms bounds the terms drawn for modes without a colour.
const mostFaintTerms = 12

// splitWords names each split and its two parts.
var splitWords = [...]struct{ split, resonances, background string }{
	display.AllModes:    {"all-mode split", "resonant", "background"},
	display.WindowModes: {"window split", "local", "rest"},
}

func (d *drawing) decompose() error {
	if d.State.Quantity == display.Efficiency {
		return d.efficiencies()
	}
	c, err := d.spectrum()
	if err != nil {
		return err
	}
	xs := d.ruler.xs(c.Omega)
	exact := d.curve("exact", figure.Exact, figure.Solid, xs, c.Exact)
	total := d.curve("QCMT", figure.QCMT, figure.Marks, xs, c.Total)
	resonances, background := c.Parts()
	words := splitWords[c.Split]
	whole := d.spectrumPanel("total", d.quantityName(),
		d.curve(words.background, figure.Background, figure.Dotted, xs, background), exact, total)
	if background != nil {
		whole.Title += ", " + words.split
	}
	if control.Split(d.scene) != display.WindowModes {
		d.tell(d.Solution.SplitNotices()...)
	}
	if c.Errors.QCMT > 0.1 && d.quantity() == display.Real &&
		floats.Distance(exact.Y, total.Y, math.Inf(1)) < c.Errors.QCMT/5 {
		d.Figure.Notes = append(d.Figure.Notes,
			figure.Say(figure.Dim, "What QCMT lacks here is nearly imaginary: it shows in Im S, not in Re S."))
	}
	low, high := figure.Extent(exact.Y)
	whole.Y, whole.Height = d.scale(6*max(-low, high), []figure.Series{exact, total}, whole.Series...), 1.15
	resonant := d.curve(words.resonances, figure.Resonant, figure.Dashed, xs, resonances)
	parts := d.spectrumPanel("parts", d.quantityName()+" by mode")
	d.addTerms(parts, c.Omega, xs)
	parts.Y, parts.Spare = d.scale(100, parts.Series, resonant), 1
	parts.Series = slices.Insert(parts.Series, 0, resonant)
	if resonances == nil {
		parts.Empty = d.withoutMode()
	}
	d.row(d.poleMap())
	d.row(parts)
	d.row(whole)

	at, err := d.atFocus()
	if at == nil {
		return err
	}
	resonances, background = at.Parts()
	d.readCurve(words.resonances, figure.Resonant, resonances)
	d.readCurve(words.background, figure.Background, background)
	for _, m := range d.prominentModes() {
		d.readCurve("#"+strconv.Itoa(m.Number), Ink(m), d.term(m, at.Omega))
	}
	d.splitEquation(at)
	return nil
}

func (d *drawing) term(m study.Mode, omegas []float64) []complex128 {
	values := make([]complex128, len(omegas))
	for i, omega := range omegas {
		values[i] = m.Term(d.scene.Element, complex(omega, 0))
	}
	return values
}

// addTerms draws each window mode's term, with its number where it is largest.
func (d *drawing) addTerms(p *figure.Panel, omegas, xs []float64) {
	var faint []figure.Series
	for _, m := range d.Solution.Window {
		if !d.prominent(m) {
			if len(faint) < mostFaintTerms && m.Strength > 0.01 && d.State.Switches.On(m.ID) {
				faint = append(faint, d.curve("", figure.Faint, figure.Solid, xs, d.term(m, omegas)))
			}
			continue
		}
		s := d.curve(strconv.Itoa(m.Number), Ink(m), figure.Solid, xs, d.term(m, omegas))
		s.Mode = int(m.ID)
		if !d.State.Switches.On(m.ID) {
			s.Y, s.X, s.Ink = nil, nil, figure.Faint
		} else if low, high := figure.Extent(s.Y); m.Strength > 0.1 && d.State.Quantity != display.Phase {
			for i, y := range s.Y {
				if math.Abs(y) == max(high, -low) {
					p.Markers = append(p.Markers,
						figure.Marker{X: s.X[i], Y: y, Label: s.Name, Ink: s.Ink, Mode: s.Mode})
					break
				}
			}
		}
		p.Series = append(p.Series, s)
	}
	p.Series = append(faint, p.Series...)
}
