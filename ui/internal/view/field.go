package view

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"qcmt/internal/cx"
	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// field shows one wave, large. The other panels take its place when they are asked for.
func (d *drawing) field() error {
	asked := func(ids ...string) (some bool) {
		for _, id := range ids {
			some = d.onRequest(id) || some
		}
		return some
	}
	ofMode, ofDrive := asked("profile", "section"), asked("driven", "amplitudes")
	if waves := asked("wave", "total"); waves || !ofMode && !ofDrive {
		if err := d.waveAndSpectrum(); err != nil {
			return err
		}
	}
	positions := d.Solution.Positions(320)
	if ofMode {
		d.modeProfile(positions)
	}
	d.Data = func() *report.Table {
		driven, _ := d.Solution.Driven(context.Background(), d.focusFrequency(), positions, d.State.Switches)
		t := report.Driven(d.scene, driven, positions) // Only an ended context fails it.
		if d.Picked.ID != 0 {
			t.Profile(d.Picked, positions)
		}
		return t
	}
	if !ofDrive && !d.State.Equation {
		return nil
	}
	return d.drivenField(positions, ofDrive)
}

// waveAndSpectrum has the spectrum beneath a steady wave, to show where the cursor is.
func (d *drawing) waveAndSpectrum() error {
	p, err := d.wave()
	if err != nil {
		return err
	}
	d.row(p)
	if d.State.Cursor == 0 {
		d.hint("No light comes in. w brings up the mode's profile, and the other plots.")
		return nil
	}
	c, err := d.spectrum()
	if err != nil {
		return err
	}
	spectrum := d.against("total", display.QCMT, c)
	spectrum.Title, spectrum.Spare = figure.Titled(display.QCMT.String(), ": "+d.Plotted.Symbol+", "+d.Plotted.Wave), 1
	d.row(spectrum)
	d.hint("Steady light. ←→ change its frequency, and ] puts it on the next pole.")
	return nil
}

func (d *drawing) modeProfile(positions []float64) {
	profile := d.spacePanel("profile", "Mode")
	if profile.Empty = d.withoutMode(); profile.Empty == "" {
		d.profile(profile, positions)
	}
	if d.scene.Geometry.Words().Section != "" && d.Picked.ID != 0 {
		d.row(profile, d.section())
	} else {
		d.row(profile)
	}
}

// drivenField rebuilds the field from the modes, for its panels if they are shown, and for the equation.
func (d *drawing) drivenField(positions []float64, shown bool) error {
	omega := d.focusFrequency()
	driven, err := d.Solution.Driven(d.ctx, omega, positions, d.State.Switches)
	if err != nil {
		return err
	}
	d.fieldEquation(omega, driven)
	if !shown {
		return nil
	}
	d.tell(driven.Notices...)
	xs := each(positions, d.length)
	p := d.spacePanel("driven", "Driven at "+d.ruler.Format(omega, Digits(d.scene)))
	// The field is shown at the instant when it is largest.
	turn := cmplx.Conj(strongest(driven.Exact))
	instant := func(z complex128) float64 { return real(z * turn) }
	exact, rebuilt := modelStyle(display.Exact), modelStyle(display.QCMT)
	exact.X, exact.Y, rebuilt.X, rebuilt.Y = xs, each(driven.Exact, instant), xs, each(driven.QCMT, instant)
	p.Series = []figure.Series{exact}
	if slices.ContainsFunc(rebuilt.Y, figure.Finite) {
		p.Series = append(p.Series, rebuilt)
		p.Title = overExact(display.QCMT, " at "+d.ruler.Format(omega, Digits(d.scene)))
	}
	p.Y, p.Aside = fitted("driven field", p.Series...), "driven field"
	d.row(p, d.amplitudes(driven.Amplitudes))
	if d.Solution.Expansion.Usable() {
		d.Errors = figure.Line{{Text: "error ", Ink: figure.Dim},
			{Text: errorText(driven.Miss()), Ink: figure.QCMT}, {Text: " of the peak", Ink: figure.Dim}}
	}
	return nil
}

// strongest returns the phase factor of the largest value.
func strongest(values []complex128) complex128 {
	const tie = 1e-9 // Of equals the first wins, whatever the rounding.
	var best complex128
	for _, z := range values {
		if cx.Abs2(z) > cx.Abs2(best)*(1+tie) {
			best = z
		}
	}
	return cmplx.Rect(1, cmplx.Phase(best))
}

func (d *drawing) length(x float64) float64 { return d.scene.LengthUnit().FromLength(x).Value }

// spacePanel returns a panel across the body, with its interfaces ruled.
func (d *drawing) spacePanel(id, title string) *figure.Panel {
	ends, edges, name, symbol := d.Solution.Positions(2), d.scene.Edges(), "position", "x"
	if d.scene.Geometry.Radial {
		ends[0], edges, name, symbol = 0, edges[1:], "radius", "r"
	}
	p := &figure.Panel{ID: id, Title: figure.Titled(title), Width: 2.2, Columns: 36}
	p.X = figure.Axis{Label: name + " " + symbol, Short: symbol, Min: d.length(ends[0]), Max: d.length(ends[1])}
	if unit := d.scene.LengthUnit(); unit != units.Plain {
		p.X.Label, p.X.Short = p.X.Label+" ("+unit.Symbol()+")", symbol+" "+unit.Symbol()
	}
	for i, edge := range edges {
		if len(edges) <= 8 || i == 0 || i+1 == len(edges) {
			p.Rules = append(p.Rules, figure.Rule{At: d.length(edge), Ink: figure.Faint})
		}
	}
	return p
}

// profile scales the picked mode to 1 at its peak inside the body.
func (d *drawing) profile(p *figure.Panel, positions []float64) {
	var along, inside []complex128
	var size []float64
	peak := 0.0
	for i, f := range d.Picked.Profile(positions) {
		along, size = append(along, f.Along), append(size, math.Hypot(cmplx.Abs(f.Along), cmplx.Abs(f.Across)))
		if positions[i] >= 0 && positions[i] <= d.scene.Size() {
			inside, peak = append(inside, f.Along), max(peak, size[i])
		}
	}
	xs, turn := each(positions, d.length), cmplx.Conj(strongest(inside))
	p.Title = figure.Titled(fmt.Sprint("Mode ", d.Picked.Label, ": "), "|E|", " over ", "Re E")
	p.Series = []figure.Series{
		{Name: "|E|", X: xs, Y: each(size, func(x float64) float64 {
			return x / peak
		}), Ink: figure.Resonant},
		{Name: "Re E", X: xs, Y: each(along, func(z complex128) float64 {
			return real(z*turn) / peak
		}), Ink: Ink(d.Picked), Stroke: figure.Area, Main: true},
	}
	bottom, top := extent(p.Series...)
	p.Y = figure.Fit("mode field, relative", max(min(bottom, 0), -4), min(top, 4))
	if imag(d.Picked.Omega) < 0 {
		d.note(d.growth(size))
	}
}

// growth explains a mode's field outside the body. A sphere's is e^(γr)/r, which is least at r = 1/γ. A
// cylinder's, whose S is Branched, is e^(γr)/√r, and least at half that.
func (d *drawing) growth(size []float64) string {
	const seen = 1.02
	if last := len(size) - 1; size[last] > seen*size[last*7/8] {
		return study.Growth
	}
	least := 1 / (-imag(d.Picked.Omega) * d.scene.Ambient.Index)
	if d.Solution.Expansion.Branched {
		least /= 2
	}
	far := d.scene.LengthUnit().FromLength(least)
	return "Outside, the mode leaks away. Only from about " + far.Format(2) + " out does it grow."
}

func (d *drawing) section() *figure.Panel {
	const pixels = 96
	reach := 1.3 * d.scene.Size()
	values := d.Solution.Section(d.Picked.Mode, pixels, reach)
	_, peak := figure.Extent(values...)
	for _, row := range values {
		for i := range row {
			row[i] = math.Sqrt(row[i] / peak)
		}
	}
	axis, words := d.spacePanel("", "").X, d.scene.Geometry.Words()
	axis.Label, axis.Min, axis.Max = words.SectionPlane, -d.length(reach), d.length(reach)
	return &figure.Panel{
		ID: "section", Title: figure.Titled(words.Section), X: axis, Y: axis, Columns: 18,
		Map: &figure.Heatmap{Values: values, Scale: figure.Axis{Max: 1}}, Square: true,
	}
}

func (d *drawing) amplitudes(all []complex128) *figure.Panel {
	p := &figure.Panel{ID: "amplitudes", Title: figure.Titled("Amplitudes"), Columns: 18, Empty: d.withoutModes()}
	if len(all) == 0 {
		return p
	}
	p.X = figure.Axis{Label: "mode", Short: "mode", Min: 0.5, Max: float64(len(all)) + 0.5, Whole: true}
	for i, m := range d.Solution.Window {
		size := cmplx.Abs(all[i])
		bar := figure.Series{X: []float64{float64(m.Label)}, Y: []float64{size}, Ink: Ink(m), Stroke: figure.Bars,
			Mode: int(m.ID)}
		if !d.State.Switches.On(m.ID) {
			bar.Ink = figure.Faint
		}
		p.Series = append(p.Series, bar)
		if d.prominent(m) {
			d.read("|a"+strconv.Itoa(m.Label)+"|", bar.Ink, text.Round(size, 3))
		}
	}
	p.Y = fitted("|a|", p.Series...)
	return p
}
