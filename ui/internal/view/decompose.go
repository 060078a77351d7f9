package view

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// mostFaintTerms bounds the terms drawn for modes without a colour.
const mostFaintTerms = 12

// splitWords names the two parts of each split.
var splitWords = [...]struct{ resonances, background string }{
	display.AllModes:    {"resonant", "background"},
	display.WindowModes: {"local", "rest"},
}

func (d *drawing) decompose() error {
	if d.State.Quantity == display.Efficiency {
		return d.efficiencies()
	}
	c, err := d.spectrum()
	if err != nil {
		return err
	}
	if split := control.Split(d.scene); split == display.AllModes || split == display.Automatic &&
		d.scene.Pitch() == 0 {
		d.tell(d.Solution.SplitNotices()...)
	}
	d.describeQuantity()
	d.row(d.poleMap())
	d.row(d.parts(c))
	d.row(d.total(c))

	at, err := d.atFocus()
	if at == nil {
		return err
	}
	resonances, background := at.Parts()
	d.readCurve(splitWords[c.Split].resonances, figure.Resonant, resonances)
	d.readCurve(splitWords[c.Split].background, figure.Background, background)
	for _, m := range d.prominentModes() {
		d.readCurve("#"+strconv.Itoa(m.Label), Ink(m), d.term(m, at.Omega))
	}
	d.splitEquation(at)
	return nil
}

// total has QCMT and its background over the exact answer.
func (d *drawing) total(c *study.Curves) *figure.Panel {
	if c.Total == nil {
		return d.against("total", display.QCMT, c)
	}
	xs, words := d.ruler.xs(c.Omega), splitWords[c.Split]
	exact, sum := d.curve(modelStyle(display.Exact), xs, c.Exact), d.curve(modelStyle(display.QCMT), xs, c.Total)
	_, background := c.Parts()
	behind := d.curve(figure.Series{Name: words.background, Ink: figure.Background, Stroke: figure.Dashed}, xs,
		background)
	if size := d.dwarfs(behind, exact, sum); size > 0 {
		d.hint("The " + behind.Name + ", up to " + text.Number(size, 2) + ", is too large to draw beside the total.")
		behind.Y = nil
	}
	around := [...][2]string{display.Power: {"|", "|²"}, display.Phase: {"arg(", ")"}}[d.quantity()]
	p := d.spectrumPanel("total", figure.Titled(sum.Name, " = "+around[0]+words.resonances+" + ", behind.Name,
		around[1]+", over ", exact.Name), exact, behind, sum)
	p.Y, p.Aside, p.Height = d.scale(p.Series...), d.quantityName(), 1.1
	const visibleMiss, hiddenShare = 0.1, 0.2
	if miss := c.Errors.QCMT; miss > visibleMiss && d.quantity() == display.Real &&
		d.miss(c.Total, c.Exact) < hiddenShare*miss {
		d.note("What QCMT lacks here is nearly imaginary: it shows in Im S, not in Re S.")
	}
	return p
}

// dwarfs returns a background's size if it would flatten the other curves, unless it was asked for; or else 0.
func (d *drawing) dwarfs(background figure.Series, others ...figure.Series) float64 {
	sameSize := 4.0
	if d.quantity() == display.Power { // It is no term of a sum there, and so worth fewer rows.
		sameSize = 1.3
	}
	size := func(series ...figure.Series) float64 {
		low, high := extent(series...)
		return max(-low, high)
	}
	asked := control.Split(d.scene) == display.AllModes || names(d.State.Highlight, background.Name)
	if asked || size(background) <= sameSize*size(others...) || size(others...) == 0 {
		return 0
	}
	return size(background)
}

// parts has each mode's term as an area, under their sum. Squares and phases do not add, and the title says so.
func (d *drawing) parts(c *study.Curves) *figure.Panel {
	xs, name := d.ruler.xs(c.Omega), splitWords[c.Split].resonances
	measure, label := d.measure, d.quantityName()
	lead, plus, more := figure.Titled(name, " = "), " + ", " + …"
	switch d.quantity() {
	case display.Power:
		lead, plus, more = figure.Titled("Squares do not add: |", name, "|² over "), " ", ""
	case display.Phase:
		measure, label = cmplx.Abs, "|"+d.element()+"|"
		lead, plus, more = figure.Titled("Phases do not add: |", name, "| over "), " ", ""
	}
	p := d.spectrumPanel("parts", lead)
	p.Aside, p.Spare = label, 1
	resonances, _ := c.Parts()
	if resonances == nil || len(d.Solution.Window) == 0 && c.Split == display.WindowModes {
		p.Title, p.Empty = figure.Titled("The modes' terms"), cmp.Or(d.withoutModes(), d.withoutSum())
		return p
	}
	p.Series = d.modeAreas(xs, func(m study.Mode) []float64 { return each(d.term(m, c.Omega), measure) }, true)
	named := d.modeNames(plus)
	if c.Split == display.WindowModes && len(d.prominentModes()) == len(d.Solution.Window) || d.State.Switches.Only {
		more = ""
	}
	if named == nil {
		named, more = figure.Titled("the modes outside the window"), ""
	}
	p.Title = slices.Concat(lead, named, figure.Titled(more))
	p.Series = append(p.Series, figure.Series{Name: name, Ink: figure.Resonant, X: xs, Y: each(resonances, measure)})
	p.Y = fitted(label, p.Series...)
	return p
}

func (d *drawing) term(m study.Mode, omegas []float64) []complex128 {
	values := make([]complex128, len(omegas))
	for i, omega := range omegas {
		values[i] = m.Term(d.scene.Element, complex(omega, 0))
	}
	return values
}

// modeAreas returns an area for each prominent mode, broad ones behind narrow ones, and behind all a few faint ones if
// asked. A mode that is off has only its name.
func (d *drawing) modeAreas(xs []float64, of func(study.Mode) []float64, faintToo bool) []figure.Series {
	const faintest = 0.01
	var faint, areas []figure.Series
	broadFirst := slices.SortedStableFunc(slices.Values(d.Solution.Window), func(a, b study.Mode) int {
		// Equals keep their order.
		width := func(m study.Mode) float64 { return text.Round(math.Abs(imag(m.Omega)), 6) }
		return cmp.Compare(width(b), width(a))
	})
	for _, m := range broadFirst {
		s, on := figure.Series{Ink: figure.Faint, Stroke: figure.Area}, d.State.Switches.On(m.ID)
		switch {
		case d.ctx.Err() != nil:
		case d.prominent(m):
			s.Name, s.Mode = strconv.Itoa(m.Label), int(m.ID)
			if on {
				s.X, s.Y, s.Ink = xs, of(m), Ink(m)
			}
			areas = append(areas, s)
		case faintToo && on && len(faint) < mostFaintTerms && m.Strength > faintest:
			s.X, s.Y = xs, of(m)
			faint = append(faint, s)
		}
	}
	return append(faint, areas...)
}

// modeNames lists the prominent modes for a title.
func (d *drawing) modeNames(between string) (title figure.Line) {
	for _, m := range d.Solution.Labelled() {
		if d.prominent(m) {
			title = append(title, figure.Titled(between, strconv.Itoa(m.Label))...)
		}
	}
	return title[min(1, len(title)):]
}
