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
	total := d.curve("QCMT", figure.QCMT, figure.Band, xs, c.Total)
	resonances, background := c.Parts()
	words := splitWords[c.Split]
	behind := d.curve(words.background, figure.Background, figure.Dashed, xs, background)
	whole := d.spectrumPanel("total", d.quantityName(), behind, total, exact)
	if control.Split(d.scene) != display.WindowModes {
		d.tell(d.Solution.SplitNotices()...)
	}
	const visibleMiss, hiddenShare = 0.1, 0.2
	if miss := c.Errors.QCMT; miss > visibleMiss && d.quantity() == display.Real &&
		floats.Distance(exact.Y, total.Y, math.Inf(1)) < hiddenShare*miss {
		d.note("What QCMT lacks here is nearly imaginary: it shows in Im S, not in Re S.")
	}
	const reach = 6 // times the exact curve
	low, high := figure.Extent(exact.Y)
	must := []figure.Series{exact, total}
	if names(d.State.Highlight, behind.Name) {
		must, low = append(must, behind), math.Inf(-1)
	}
	whole.Y, whole.Height = d.scale(reach*max(-low, high), must, behind), 1.15
	resonant := d.curve(words.resonances, figure.Resonant, figure.Dashed, xs, resonances)
	resonant.Fine = true
	parts := d.spectrumPanel("parts", d.quantityName()+" by mode")
	if background != nil {
		parts.Title += ", " + words.split
	}
	d.addTerms(parts, c.Omega, xs)
	parts.Y, parts.Spare = d.scale(termLimit(parts.Series), parts.Series), 1
	parts.Series = slices.Insert(parts.Series, 0, resonant)
	if d.Zeros != nil { // They need the rows.
		parts.Spare = figure.Extra
	}
	if resonances == nil || len(parts.Series) == 1 {
		parts.Empty = d.withoutModes()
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
		d.readCurve("#"+strconv.Itoa(m.Label), Ink(m), d.term(m, at.Omega))
	}
	d.splitEquation(at)
	return nil
}

// termLimit is where the axis cuts off a tall peak. Terms that are huge throughout, as at an exceptional point, would
// leave such a panel empty.
func termLimit(terms []figure.Series) float64 {
	const usual = 200
	for _, s := range terms {
		small := func(y float64) bool { return math.Abs(y) < usual }
		if len(slices.DeleteFunc(slices.Clone(s.Y), small)) > len(s.Y)/2 {
			return math.Inf(1)
		}
	}
	return usual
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
		s := d.curve(strconv.Itoa(m.Label), Ink(m), figure.Solid, xs, d.term(m, omegas))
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
	markTails(p.Series)
	for i := range faint {
		faint[i].Fine = true
	}
	p.Series = append(faint, p.Series...)
}

// markTails marks where a term is neither the largest, nor near its own peak. In text, the tails would hide each other.
func markTails(terms []figure.Series) {
	const nearPeak = 0.4
	var largest []float64
	for _, s := range terms {
		for i, y := range s.Y {
			if i == len(largest) {
				largest = append(largest, 0)
			}
			largest[i] = max(largest[i], math.Abs(y))
		}
	}
	for k, s := range terms {
		low, high := figure.Extent(s.Y)
		terms[k].Tails = make([]bool, len(s.Y))
		for i, y := range s.Y {
			terms[k].Tails[i] = math.Abs(y) < min(largest[i], nearPeak*max(high, -low))
		}
	}
}
