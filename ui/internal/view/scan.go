package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// cutSteps is how many values the exact cut of a quick body has. It needs no modes, and so is there at once.
const cutSteps = 385

// alongKnob returns a panel against the swept number, with its present value ruled.
func (d *drawing) alongKnob(id, title, name string) *figure.Panel {
	knob, span := d.State.Swept()
	short := strings.TrimSuffix(control.Name(knob.Key), "_re")
	if len(short) > len("radius") {
		short = cmp.Or(knob.Value.Unit.Symbol(), short[:len("thick")])
	}
	return &figure.Panel{
		ID: id, Title: figure.Titled(title), Role: figure.Scan,
		Rules: []figure.Rule{{At: knob.Value.Value, Ink: figure.Accent}},
		X:     figure.Axis{Label: name, Short: short, Min: span.From, Max: span.To, Whole: knob.Whole},
	}
}

// cut is the map along the cursor.
func (d *drawing) cut(name string) (*figure.Panel, error) {
	w, where := d.sweep.scan, " at "+d.ruler.Format(d.State.Cursor, Digits(d.scene))
	p := d.alongKnob("cut", d.sweptName()+where, name)
	if d.sweep.cut.omega != d.State.Cursor {
		if err := d.cutExactly(p.X.Min, p.X.Max); err != nil {
			return nil, err
		}
	}
	exact := modelStyle(display.Exact)
	exact.X, exact.Y = d.sweep.cut.values, d.sweep.cut.ys
	d.read("exact", figure.Exact, d.exactAtCursor(d.scene))
	p.Series, p.Height = []figure.Series{exact}, 1.4
	if !d.sweepsExtinction() && w.Reached() > 0 {
		values := make([]complex128, w.Reached())
		for i, r := range w.Readings {
			values[i] = r.S[d.model()]
		}
		p.Series = append(p.Series, d.curve(modelStyle(d.model()), w.Values, values))
		p.Title = overExact(d.model(), ": "+d.sweptName()+where)
	}
	p.Y = fitted(d.sweptName(), p.Series...)
	return p, nil
}

// exactCut is the exact curve against the swept number, at one frequency.
type exactCut struct {
	omega      float64
	values, ys []float64
}

// cutExactly builds a body for each value, so the sweep keeps the result until the cursor moves.
func (d *drawing) cutExactly(from, to float64) error {
	w := d.sweep.scan
	fine, err := study.NewKnobRange(w.Scene, w.Knob, from, to, w.Scene.Cost().Points(cutSteps))
	if err != nil {
		return err
	}
	ys := each(fine.Values, func(value float64) float64 {
		s, err := w.Scene.WithNumber(w.Knob.Key, value)
		if err != nil || d.ctx.Err() != nil {
			return math.NaN()
		}
		return d.exactAtCursor(s)
	})
	if d.ctx.Err() == nil {
		d.sweep.cut = exactCut{d.State.Cursor, fine.Values, ys}
	}
	return d.ctx.Err()
}

// exactAtCursor is NaN where a scene has no answer.
func (d *drawing) exactAtCursor(s model.Scene) float64 {
	if d.sweepsExtinction() {
		q, err := s.ExactShares(d.ctx, []float64{d.State.Cursor})
		if err != nil {
			return math.NaN()
		}
		return q[0][0]
	}
	body, err := s.Scatterer()
	if err != nil {
		return math.NaN()
	}
	return d.measure(s.Element.Of(body.Exact(complex(d.State.Cursor, 0))))
}

// errorsAlong is each model's largest error in the window against the swept number, and CMT's near the picked mode.
func (d *drawing) errorsAlong(name string) *figure.Panel {
	const atLeast = 0.01 // The axis goes down at least so far.
	p, readings := d.alongKnob("errors", "Error", name), d.sweep.errors
	p.Spare, p.Height = 2, 1.4
	for which := display.QCMT; which <= display.CMT3; which++ {
		s := modelStyle(which)
		s.X = d.sweep.Values[:len(readings)]
		for _, r := range readings {
			s.Y = append(s.Y, errorOf(r.Errors, which))
		}
		if _, most := figure.Extent(s.Y); which != display.QCMT {
			p.Series = append(p.Series, s)
		} else if most > 0 { // It lies far below the others, and is only stated.
			p.Title = append(p.Title, figure.Span{Text: " QCMT ≤ " + errorText(most), Ink: s.Ink, Strong: true})
		}
	}
	if track, found := d.trackOf(d.Picked); found {
		p.Series = append(p.Series, d.missAlong(track))
	}
	low, high := atLeast, 1.0
	if least, most := extent(p.Series...); least > 0 {
		low, high = min(low, least), max(high, most)
	}
	p.Y = figure.FitLog("largest error of S", low, high)
	return p
}

func (d *drawing) missAlong(track study.ID) figure.Series {
	s := figure.Series{Name: fmt.Sprint("near mode ", d.Picked.Label), Ink: Ink(d.Picked), Stroke: figure.Area}
	for _, stop := range d.sweep.Stops {
		miss := math.NaN()
		if i := slices.IndexFunc(stop.Poles, func(p study.Tracked) bool { return p.Track == track }); i >= 0 {
			miss = stop.Poles[i].Miss
		}
		s.X, s.Y = append(s.X, stop.Value), append(s.Y, miss)
	}
	return s
}
