package view

import (
	"fmt"
	"math/cmplx"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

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
	d.measured(r.Errors, r.QCMT != nil, r.CMT1 != nil)
	times := each(r.Times, func(t float64) float64 { return d.ruler.Time(t).Value })
	envelope := func(name string, ink figure.Ink, stroke figure.Stroke, values []complex128) figure.Series {
		return figure.Series{Name: name, Ink: ink, Stroke: stroke, X: times[:len(values)], Y: each(values, cmplx.Abs),
			Main: name == "exact"}
	}
	out := d.timePanel("wave", "Outgoing wave", times,
		envelope("in", figure.Faint, figure.Dotted, r.Input), envelope("CMT₁", figure.CMT1, figure.Dashed, r.CMT1),
		envelope("CMT₂", figure.CMT2, figure.Dashed, r.CMT2), envelope("exact", figure.Exact, figure.Solid, r.Exact),
		envelope("QCMT", figure.QCMT, figure.Band, r.QCMT))
	var amplitudes []figure.Series
	for _, m := range d.prominentModes() {
		if d.ctx.Err() == nil && d.State.Switches.On(m.ID) {
			s := envelope(strconv.Itoa(m.Label), Ink(m), figure.Solid, r.amplitude(m))
			s.Mode = int(m.ID)
			amplitudes = append(amplitudes, s)
		}
	}
	markTails(amplitudes)
	ringing := d.timePanel("ringing", "Ringing", times, amplitudes...)
	out.Height, ringing.Y.Label, ringing.Empty, ringing.Spare = 1.1, "|a(t)|", d.withoutModes(), 1
	d.row(out)
	exact := each(r.Exact, cmplx.Abs)
	now := slices.Index(exact, slices.Max(exact))
	if d.State.Time > 0 {
		now = int(d.State.Time * float64(len(times)-1))
		d.playTo(now, r.Times[now], out, ringing)
	}
	if d.Picked.ID == 0 {
		d.row(ringing)
		return nil
	}
	memory, err := d.memoryPanel()
	ringing.Columns = memory.Columns
	d.row(ringing, memory)
	if d.State.Equation {
		d.timeEquations(r, max(now, 0))
	}
	return err
}

// memoryPanel shows how the kernels spread a flash. In CMT they would only copy it.
func (d *drawing) memoryPanel() (*figure.Panel, error) {
	m, err := d.memory.get(d.Solution, fmt.Sprint(d.Picked.ID), func() (study.Memory, error) {
		return d.Solution.Memory(d.Picked)
	})
	if err != nil {
		return &figure.Panel{}, err
	}
	times := each(m.Times, func(t float64) float64 { return d.ruler.Time(t).Value })
	kernel := func(name string, ink figure.Ink, values []complex128, fine bool) figure.Series {
		sizes := each(values, cmplx.Abs)
		_, peak := figure.Extent(sizes)
		floats.Scale(1/peak, sizes)
		return figure.Series{Name: name, Ink: ink, X: times, Y: sizes, Fine: fine}
	}
	p := d.timePanel("kernels", "Memory", times, kernel("E", figure.Born, m.E, true),
		kernel("K", figure.Other, m.K, true),
		kernel("CMT", figure.CMT1, m.Flash, false), kernel("D", figure.QCMT, m.D, false))
	p.Role, p.Columns, p.Y = figure.Picture, 26, figure.Axis{Label: "answer to a flash", Max: 1}
	return p, nil
}

func (d *drawing) timePanel(id, title string, times []float64, series ...figure.Series) *figure.Panel {
	p := &figure.Panel{ID: id, Title: title, Role: figure.Timeline}
	p.X = figure.Axis{Label: "time t", Short: "t", Min: times[0], Max: max(times[len(times)-1], times[0]*(1-1e-9))}
	if d.ruler.Unit != units.Plain {
		p.X.Label, p.X.Short = "time t (fs)", "t fs"
	}
	p.Series = slices.DeleteFunc(series, func(s figure.Series) bool { return len(s.Y) == 0 })
	p.Y = fitted(title, p.Series...)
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
			d.Readout = append(d.Readout, figure.Span{Text: fmt.Sprintf("%s %.2f  ", name, s.Y[now]), Ink: s.Ink})
			s.X, s.Y = s.X[:now+1], s.Y[:now+1]
		}
	}
}
