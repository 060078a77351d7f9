package view

import (
	"fmt"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// response is a pulse's response, with each mode's part as it is asked for.
type response struct {
	*study.Response
	ringing map[study.ID][]complex128
	kernels map[study.ID][3][]complex128
}

func (r *response) amplitude(m study.Mode) []complex128 {
	if r.ringing[m.ID] == nil {
		r.ringing[m.ID] = r.Ringing(m)
	}
	return r.ringing[m.ID]
}

func (r *response) kernelsOf(m study.Mode) [3][]complex128 {
	if _, known := r.kernels[m.ID]; !known {
		in, out, born := r.Kernels(m)
		r.kernels[m.ID] = [3][]complex128{in, out, born}
	}
	return r.kernels[m.ID]
}

func (d *drawing) pulse() error {
	r, err := d.response.get(d.Solution, fmt.Sprint(d.State.Pulse, d.State.Switches), func() (*response, error) {
		r, err := d.Solution.Respond(d.ctx, d.State.Pulse, d.State.Switches)
		return &response{r, map[study.ID][]complex128{}, map[study.ID][3][]complex128{}}, err
	})
	if err != nil {
		return err
	}
	d.Data = func() *report.Table { return report.Pulse(d.scene, r.Response) }
	d.tell(r.Notices...)
	d.measured(r.Errors)
	times := each(r.Times, func(t float64) float64 { return d.ruler.Time(t).Value })
	envelope := func(s figure.Series, values []complex128) figure.Series {
		s.X, s.Y = times[:len(values)], each(values, cmplx.Abs)
		return s
	}
	curves := []figure.Series{envelope(figure.Series{Name: "in", Ink: figure.Dim, Stroke: figure.Dotted}, r.Input)}
	for which, values := range [][]complex128{r.Exact, r.QCMT, r.CMT1, r.CMT2, r.CMT3} {
		style := modelStyle(display.Model(which))
		if style.Main || display.Model(which) == d.model() || names(d.State.Highlight, style.Name) {
			curves = append(curves, envelope(style, values))
		}
	}
	out := d.timePanel("wave", "outgoing wave", times, curves...)
	out.Title = figure.Titled("Outgoing wave: ", display.Exact.String())
	if slices.ContainsFunc(out.Series, func(s figure.Series) bool { return s.Name == d.model().String() }) {
		out.Title = append(figure.Titled("Outgoing wave: "), overExact(d.model())...)
	}
	amplitudes := d.modeAreas(times, func(m study.Mode) []float64 { return each(r.amplitude(m), cmplx.Abs) }, false)
	largestBehind(amplitudes)
	ringing := d.timePanel("ringing", "|a(t)|", times, amplitudes...)
	ringing.Title = append(figure.Titled("Each mode's amplitude |a|: "), d.modeNames(" ")...)
	out.Height, ringing.Empty, ringing.Spare = 1.1, d.withoutModes(), 1
	exact, c := each(r.Exact, cmplx.Abs), d.State.pulseClock()
	now, time := slices.Index(exact, slices.Max(exact)), c.at(min(d.State.Tick, c.ticks))
	d.Ticks = c.ticks
	if d.State.Tick > 0 {
		now = min(r.Before(time), len(times)) - 1
		d.playTo(now, time, out, ringing)
	} else {
		time = r.Times[now]
	}
	if d.onRequest("space") || d.onRequest("amplitudes") || d.State.Tick > 0 {
		space, err := d.pulseInSpace(r, time)
		if err != nil {
			return err
		}
		d.row(space, d.ringingNow(r, now, ringing.Y))
		out.Spare, ringing.Spare = 1, figure.Extra
	}
	d.row(out)
	d.row(ringing)
	if d.Picked.ID == 0 {
		return nil
	}
	if d.State.Equation {
		d.timeEquations(r, max(now, 0))
	}
	if !d.onRequest("kernels") {
		return nil
	}
	memory, err := d.memoryPanel()
	d.row(memory)
	return err
}

// ringingNow has a bar for each prominent mode's amplitude at a sample.
func (d *drawing) ringingNow(r *response, now int, y figure.Axis) *figure.Panel {
	modes := slices.DeleteFunc(d.Solution.Labelled(), func(m study.Mode) bool { return !d.prominent(m) })
	p := &figure.Panel{ID: "amplitudes", Title: figure.Titled("|a|"), Columns: 20, Width: 0.3, Y: y,
		Empty: d.withoutModes()}
	p.X = figure.Axis{Label: "mode", Short: "mode", Min: 0.5, Max: 1.5, Whole: true}
	for _, m := range modes {
		if p.X.Max = float64(m.Label) + 0.5; d.State.Switches.On(m.ID) {
			p.Series = append(p.Series, figure.Series{X: []float64{float64(m.Label)},
				Y: []float64{cmplx.Abs(r.amplitude(m)[now])}, Ink: Ink(m), Stroke: figure.Bars, Mode: int(m.ID)})
		}
	}
	return p
}

// memoryPanel shows how the kernels spread a flash. In CMT they would only copy it.
func (d *drawing) memoryPanel() (*figure.Panel, error) {
	m, err := d.memory.get(d.Solution, fmt.Sprint(d.Picked.ID), func() (model.Memory, error) {
		return d.Solution.Memory(d.Picked.Mode)
	})
	if err != nil {
		return &figure.Panel{}, err
	}
	times := each(m.Times, func(t float64) float64 { return d.ruler.Time(t).Value })
	kernel := func(name string, ink figure.Ink, stroke figure.Stroke, values []complex128) figure.Series {
		sizes := each(values, cmplx.Abs)
		_, peak := figure.Extent(sizes)
		floats.Scale(1/peak, sizes)
		return figure.Series{Name: name, Ink: ink, X: times, Y: sizes, Stroke: stroke}
	}
	p := d.timePanel("kernels", "answer to a flash", times, kernel("E", figure.Born, figure.Area, m.E),
		kernel("K", figure.Dim, figure.Area, m.K), kernel("D", figure.QCMT, figure.Solid, m.D),
		kernel("CMT", figure.CMT1, figure.Dashed, m.Flash))
	p.Title, p.Role = figure.Titled("Memory: the answers to a flash"), figure.Picture
	return p, nil
}

func (d *drawing) timePanel(id, label string, times []float64, series ...figure.Series) *figure.Panel {
	p := &figure.Panel{ID: id, Role: figure.Timeline}
	p.X = figure.Axis{Label: "time t", Short: "t", Min: times[0], Max: max(times[len(times)-1], times[0]*(1-1e-9))}
	if d.ruler.Unit != units.Plain {
		p.X.Label, p.X.Short = "time t (fs)", "t fs"
	}
	p.Series = slices.DeleteFunc(series, func(s figure.Series) bool { return len(s.Y) == 0 })
	p.Y = fitted(label, p.Series...)
	return p
}

// playTo cuts the curves off at a sample, and reads them out there.
func (d *drawing) playTo(now int, time float64, panels ...*figure.Panel) {
	d.Readout = figure.Line{{Text: "t " + d.ruler.Time(time).Format(3) + "  ", Ink: figure.Accent, Strong: true}}
	for _, p := range panels {
		p.Rules = append(p.Rules, figure.Rule{At: d.ruler.Time(time).Value, Ink: figure.Accent})
		for i := range p.Series {
			s, name := &p.Series[i], p.Series[i].Name
			if s.Mode != 0 {
				name = "#" + name
			}
			if s.Mode == 0 || s.Mode == int(d.Picked.ID) { // The bars have the others.
				d.Readout = append(d.Readout, figure.Span{Text: fmt.Sprintf("%s %.2f  ", name, s.Y[now]), Ink: s.Ink})
			}
			s.X, s.Y = s.X[:now+1], s.Y[:now+1]
		}
	}
}
