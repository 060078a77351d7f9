package view

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// stage is a model.Stage with the picture that it makes: a curve through flat layers, or else a map.
type stage struct {
	*model.Stage
	scenery *figure.Scenery // nil for a curve
}

// aspect is how much wider than high a map may be before it has blank sides.
const aspect = 2.2

// stageFor returns one that shows about a length of the surroundings, as far as that leaves the body large enough.
func (d *drawing) stageFor(low, high, length float64) (*stage, error) {
	size := d.scene.Size()
	margin := min(max(length, 0.4*size), 1.3*max(size, d.scene.Pitch()))
	if size == 0 {
		margin = length
	}
	reach := margin
	if d.scene.Geometry.Radial { // The corners of the picture are farther out.
		reach = (size+margin)*math.Hypot(1, aspect) - size
	}
	return d.stages.get(d.Solution, fmt.Sprint(low, high, margin), func() (*stage, error) {
		built, err := d.Solution.Stage(d.ctx, low, high, reach)
		if err != nil {
			return nil, err
		}
		s := &stage{Stage: built}
		switch {
		case d.scene.Geometry.Radial:
			s.scenery = roundScenery(d.scene, built.Positions, size+margin)
		case built.Lateral != nil:
			s.scenery = periodicScenery(d.scene, built)
		}
		return s, nil
	})
}

// wavePanel shows a wave at one moment, on a scale that reaches a peak.
func (d *drawing) wavePanel(id string, on *stage, wave model.Wave, peak float64, ink figure.Ink) *figure.Panel {
	seen := func(z complex128) float64 { return real(z) / peak }
	if on.scenery != nil {
		return &figure.Panel{ID: id, Square: true, Height: 3, Width: 3, Columns: 36,
			X: figure.Axis{Max: 1}, Y: figure.Axis{Max: 1}, Map: &figure.Wave{Scenery: on.scenery,
				Values: each(wave.Field, seen)}}
	}
	p, xs := d.spacePanel(id, ""), each(on.Positions, d.length)
	p.X.Min, p.X.Max, p.Height, p.Width, p.Rules = xs[0], xs[len(xs)-1], 3, 3, nil
	p.Y, p.Series = figure.Axis{Label: "electric field", Min: -peak, Max: peak}, d.layerBands(p.X)
	swing := each(wave.Field, cmplx.Abs)
	p.Series = append(p.Series, figure.Series{Name: "swing", X: xs, Y: swing, Ink: ink, Stroke: figure.Area},
		figure.Series{X: xs, Y: each(swing, func(y float64) float64 { return -y }), Ink: ink, Stroke: figure.Area})
	if len(wave.Incoming) > 0 {
		p.Series = append(p.Series, figure.Series{Name: "in", X: xs, Ink: figure.Warning, Stroke: figure.Dashed,
			Y: each(wave.Incoming, func(z complex128) float64 {
				if z == 0 {
					return math.NaN()
				}
				return real(z)
			})})
	}
	p.Series = append(p.Series, figure.Series{Name: "E", X: xs, Ink: figure.Resonant,
		Y: each(wave.Field, func(z complex128) float64 { return real(z) })})
	return p
}

// layerBands draws flat layers to scale, in the shades of the sketch.
func (d *drawing) layerBands(x figure.Axis) (bands []figure.Series) {
	body, edges := Object(d.scene, -1, 1), each(d.scene.Edges(), d.length)
	add := func(ink figure.Ink, from, to float64) {
		i := slices.IndexFunc(bands, func(s figure.Series) bool { return s.Ink == ink })
		if i < 0 {
			i, bands = len(bands), append(bands, figure.Series{Ink: ink, Stroke: figure.Band})
		}
		bands[i].X, bands[i].Y = append(bands[i].X, from, to, to), append(bands[i].Y, 0, 0, math.NaN())
	}
	for i, ink := range body.Inks {
		add(ink, edges[i], edges[i+1])
	}
	if body.Substrate != figure.Plain {
		add(body.Substrate, edges[len(edges)-1], x.Max)
	}
	return bands
}

func peakOf(values []complex128) float64 { return max(cmplxs.Norm(values, math.Inf(1)), 1e-300) }

// incomingSize is the amplitude of a steady wave's incoming part, which is the unit of the axis; or 1 if it has none.
func incomingSize(w model.Wave) float64 { return cmp.Or(cmplxs.Norm(w.Incoming, math.Inf(1)), 1) }

func turned(values []complex128, factor complex128) []complex128 {
	return cmplxs.ScaleTo(make([]complex128, len(values)), factor, values)
}

// turn is e^(−iωt) at a tick, for a clock whose steps skip whole periods.
func turn(tick int) complex128 {
	return cmplx.Rect(1, -2*math.Pi*float64(tick%ticksPerTurn)/ticksPerTurn)
}

// wave is the Field view's own panel: the steady wave at the cursor, or else the picked mode as it rings down.
func (d *drawing) wave() (*figure.Panel, error) {
	low, high := d.scene.Range()
	if omega := d.State.Cursor; omega > 0 {
		low, high = min(low, omega), max(high, omega)
	}
	on, err := d.stageFor(low, high, wavelength(d.scene))
	if err != nil {
		return nil, err
	}
	if d.State.Cursor == 0 && d.Picked.ID != 0 {
		return d.ringDown(on), nil
	}
	d.tell(on.Notices...)
	omega := d.focusFrequency()
	// It never fails.
	steady, _ := d.waves.get(d.Solution, fmt.Sprint(omega, d.State.Switches), func() (model.Wave, error) {
		return on.Driven(d.Solution.Omitted(d.State.Switches))(complex(omega, 0)), nil
	})
	// It starts at the moment when it is largest.
	unit := incomingSize(steady)
	factor, peak := cmplx.Conj(strongest(steady.Field))*turn(d.State.Tick)/complex(unit, 0), peakOf(steady.Field)/unit
	p := d.wavePanel("wave", on, model.Wave{Field: turned(steady.Field, factor), Incoming: turned(steady.Incoming,
		factor)},
		peak, figure.QCMT)
	p.Title = figure.Titled("The wave at " + d.ruler.Format(omega, Digits(d.scene)))
	if slices.ContainsFunc(steady.Incoming, func(z complex128) bool { return z != 0 }) {
		p.Aside = "peak " + text.Number(peak, 2) + " × in"
	}
	d.Ticks = ticksPerTurn
	return p, nil
}

// ringDown plays the picked mode with no light coming in, again and again.
func (d *drawing) ringDown(on *stage) *figure.Panel {
	const lifetimes, about = 3, 120 // of the amplitude; ticks
	m := d.Picked
	// It never fails.
	mode, _ := d.waves.get(d.Solution, fmt.Sprint("mode", m.ID), func() (model.Wave, error) {
		return model.Wave{Field: on.Mode(m.Mode)}, nil
	})
	c := clock{step: 2 * math.Pi / real(m.Omega) / ticksPerTurn, ticks: ticksPerTurn}
	if !m.Bound() {
		c = newClock(0, lifetimes/math.Abs(imag(m.Omega)), real(m.Omega), about)
		c.ticks = max(c.ticks, ticksPerTurn)
	}
	var inside []complex128
	for i, z := range mode.Field {
		if x := on.Positions[i%len(on.Positions)]; x >= 0 && x <= d.scene.Size() {
			inside = append(inside, z)
		}
	}
	tick := d.State.Tick % c.ticks
	size := math.Exp(imag(m.Omega)*c.at(tick) - max(imag(m.Omega), 0)*c.at(c.ticks))
	factor := cmplx.Conj(strongest(inside)) * turn(tick) * complex(size/peakOf(inside), 0)
	const farthest = 2.5 // A broad mode's field grows outside, and would flatten that in the body.
	peak := min(peakOf(mode.Field)/peakOf(inside), farthest)
	p := d.wavePanel("wave", on, model.Wave{Field: turned(mode.Field, factor)}, peak, Ink(m))
	p.Title = figure.Line{{Text: fmt.Sprint("Mode ", m.Label), Ink: Ink(m), Strong: true}, {Text: " rings by itself",
		Strong: true}}
	if d.State.Tick > 0 {
		p.Aside = "t " + d.ruler.Time(c.at(tick)).Format(3)
	}
	if peakOf(mode.Field) > 1.05*peakOf(inside) && imag(m.Omega) < 0 && on.scenery == nil {
		d.note(study.Growth)
	}
	d.Ticks = c.ticks
	return p
}

// pulsed is a pulse's wave as a function of the time, and the largest that it gets.
type pulsed struct {
	at   func(time float64) model.Wave
	peak float64
	unit float64 // the incoming amplitude
}

// pulseInSpace shows the pulse at a time.
func (d *drawing) pulseInSpace(r *response, time float64) (*figure.Panel, error) {
	const band, widths, looks = 4, 2.5, 40
	on, err := d.stageFor(max(r.Center-band/r.Width, 0), r.Center+band/r.Width, widths*r.Width/d.scene.Ambient.Index)
	if err != nil {
		return nil, err
	}
	d.tell(on.Notices...)
	wave, err := d.pulses.get(d.Solution, fmt.Sprint(r.Pulse, d.State.Switches), func() (p pulsed, err error) {
		if p.at, err = on.Pulsed(d.ctx, r.Transform, d.Solution.Omitted(d.State.Switches)); err != nil {
			return p, err
		}
		p.unit = incomingSize(on.Driven(model.Omission{})(complex(r.Center, 0)))
		first, span := r.Times[0], r.Times[len(r.Times)-1]-r.Times[0]
		for i := range looks { // It is largest while the pulse passes, or soon after.
			p.peak = max(p.peak, peakOf(p.at(first+float64(i)*span/(2*looks)).Field))
		}
		return p, nil
	})
	if err != nil {
		return nil, err
	}
	const spare = 1.05
	now, scale := wave.at(time), complex(1/wave.unit, 0)
	p := d.wavePanel("space", on, model.Wave{Field: turned(now.Field, scale), Incoming: turned(now.Incoming, scale)},
		spare*wave.peak/wave.unit, figure.QCMT)
	p.Title = figure.Titled("The pulse at t " + d.ruler.Time(time).Format(3))
	return p, nil
}
