package view

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

const (
	sweepSteps = 97
	sweepBins  = 320
	// workSlice is how long one frame may work on what fills in later.
	workSlice = 30 * time.Millisecond
)

// sweep is a sweep under way, with the spectrum at each stop. The scan follows it, since it needs whole sums.
type sweep struct {
	*study.Sweep
	start   model.Scene
	key     string
	spectra [][]float64
	scan    *study.Scan
	// errors holds the readings of the scan that has come furthest, which a move of the cursor does not outdate.
	errors []study.Reading
	cut    exactCut
}

func (d *drawing) sweepView() error {
	knob, span := d.State.Swept()
	if err := d.planSweep(knob, span); err != nil {
		return err
	}
	w := d.sweep
	reached, scanned := *w.Sweep, *w.scan
	d.Data = func() *report.Table { return report.Sweep(&reached, false) }
	d.tell(slices.Concat(w.Notices, w.scan.Notices)...)
	if w.scan.Fit.Effect.Severity > d.Fit.Severity {
		d.tellFit(w.scan.Fit)
	}
	name := knob.Label
	if layer, ok := control.LayerOf(knob.Key); ok && len(d.scene.Layers) > 1 {
		name = fmt.Sprintf("%s of layer %d", name, layer+1)
	}
	if knob.Value.Unit != units.Plain {
		name += " (" + knob.Value.Unit.Symbol() + ")"
	}
	d.row(d.tracks())
	d.row(d.spectrumMap(name, knob.Value.Value))
	if d.State.Cursor > 0 {
		cut, err := d.cut(name)
		if err != nil {
			return err
		}
		d.row(cut)
		d.Data = func() *report.Table { return report.Scan(&scanned) }
	}
	d.row(d.errorsAlong(name))
	percent := 100 * (w.Reached() + w.scan.Reached()) / (2 * len(w.Values))
	if !d.needsScan() {
		percent = 100 * w.Reached() / len(w.Values)
	}
	d.Unfinished = !d.swept() && !span.Halted
	switch {
	case d.Unfinished:
		d.Progress = fmt.Sprintf("Sweeping %s: %d%% (esc stops)", name, percent)
	case span.Halted && !d.swept():
		d.Progress = fmt.Sprintf("The sweep stopped at %d%%; 7 goes on.", percent)
	}
	onV := "V shows the errors."
	if d.State.Cursor > 0 {
		onV = "V changes the cut's model."
	}
	d.hint(fmt.Sprintf("Up the map, %s runs from %s to %s. %s", knob.Label,
		text.Number(span.From, 5), text.Number(span.To, 5), onV))
	d.poleEquation()
	return nil
}

// needsScan reports whether the whole sums are wanted: for a panel, for the data, or to state what a fit changes.
func (d *drawing) needsScan() bool {
	s := d.State
	return s.Panels == nil || s.asksFor("errors") || s.Cursor > 0 || d.Fit.Severity > 0
}

func (d *drawing) swept() bool { return d.sweep.scan.Done() || d.sweep.Done() && !d.needsScan() }

// knobRange returns the values of a sweep. A map needs at least two.
func (d *drawing) knobRange(knob control.Knob, span Range) (study.KnobRange, error) {
	if span.From == span.To {
		return study.KnobRange{}, fmt.Errorf("%s can have no other value here; pick another parameter to sweep",
			knob.Label)
	}
	turned, err := study.NewKnobRange(d.scene, knob, span.From, span.To, d.scene.Cost().Solves(sweepSteps))
	if err != nil {
		return turned, err
	}
	if len(turned.Values) < 2 {
		return turned, fmt.Errorf("the sweep holds only one value of %s; widen its range", knob.Label)
	}
	// The present value of the knob does not matter to the sweep.
	turned.Scene, err = d.scene.WithNumber(knob.Key, span.From)
	return turned, err
}

// planSweep starts afresh if the sweep is another, and otherwise goes on with it.
func (d *drawing) planSweep(knob control.Knob, span Range) error {
	turned, err := d.knobRange(knob, span)
	if err != nil {
		return err
	}
	start := turned.Scene
	key := fmt.Sprint(knob.Key, span.To, d.State.Quantity, d.ruler, d.Zeros != nil)
	scan := &study.Scan{KnobRange: turned, Omega: d.State.Cursor, FitOnShown: d.fitOnMap()}
	switch w := d.sweep; {
	case w == nil || w.key != key || !w.start.Equal(start):
		// The poles are as exact with few modes as with many; only the weakest of a crowd are left out.
		turned.Scene.Modes, turned.Scene.Tolerance = 0, 0.1
		roots := &study.Sweep{KnobRange: turned, WithZeros: d.Zeros != nil, WithCMTErrors: true, Drafts: true}
		d.sweep = &sweep{Sweep: roots, start: start, key: key, scan: scan}
	case w.scan.Omega != scan.Omega && scan.Omega > 0:
		w.scan = scan
	case !span.Halted:
		return d.advance()
	}
	return nil
}

func (d *drawing) advance() (err error) {
	w := d.sweep
	keep := func(s *study.Solution) error {
		spectrum, err := d.binned(s)
		if err == nil {
			w.spectra = append(append(w.spectra, make([][]float64, len(w.Stops)-len(w.spectra))...), spectrum)
		}
		return err
	}
	for begun := time.Now(); err == nil && !d.swept() && time.Since(begun) < workSlice; {
		if w.Done() {
			err = w.scan.Advance(d.ctx)
		} else {
			err = w.Advance(d.ctx, keep)
		}
	}
	if w.scan.Reached() > len(w.errors) {
		w.errors = w.scan.Readings
	}
	return err
}

// binned returns the exact spectrum in even bins of the axis. Each keeps its most striking value.
func (d *drawing) binned(s *study.Solution) ([]float64, error) {
	axis, count := d.ruler.axis(d.scene), d.sweep.start.Cost().Points(sweepBins)
	even := each(sample.Span(count, 0.5/float64(count), 1-0.5/float64(count)), func(fraction float64) float64 {
		return d.ruler.Omega(axis.At(fraction))
	})
	slices.Sort(even)
	omegas := s.Resolving(d.ctx, even)
	var values []float64
	if d.sweepsExtinction() {
		q, err := s.Scene.ExactShares(d.ctx, omegas)
		if err != nil {
			return nil, err
		}
		values = q[0]
	} else {
		values = each(s.Exact(d.ctx, omegas), d.measure)
	}
	usual, bins := median(values), slices.Repeat([]float64{math.NaN()}, count)
	squares, widths := make([]float64, count), make([]float64, count)
	for i, omega := range omegas {
		k := min(max(int(axis.Fraction(d.ruler.X(omega))*float64(count)), 0), count-1)
		if !(math.Abs(values[i]-usual) <= math.Abs(bins[k]-usual)) {
			bins[k] = values[i]
		}
		width := omegas[min(i+1, len(omegas)-1)] - omegas[max(i-1, 0)]
		squares[k], widths[k] = squares[k]+width*(values[i]-usual)*(values[i]-usual), widths[k]+width
	}
	// In a band diagram a line must be seen to narrow, so one that is thinner than a bin fades with its width.
	for k := 0; s.Scene.Pitch() > 0 && k < count; k++ {
		bins[k] = usual + math.Copysign(math.Sqrt(squares[k]/widths[k]), bins[k]-usual)
	}
	return bins, d.ctx.Err()
}

func (d *drawing) sweepsExtinction() bool {
	return d.State.Quantity == display.Efficiency && d.scene.Geometry.HasMultipoles()
}

func (d *drawing) sweptName() string {
	if d.sweepsExtinction() {
		return "Extinction"
	}
	return d.quantityName()
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

func (d *drawing) spectrumMap(name string, present float64) *figure.Panel {
	w := d.sweep
	p := d.spectrumPanel("map", figure.Titled(d.sweptName()+" by "+name+" ↑"))
	rows := make([][]float64, len(w.Values))
	copy(rows, w.spectra)
	low, high := figure.Extent(rows...)
	half := (w.Values[1] - w.Values[0]) / 2
	p.Height, p.Y = 1.4, figure.Axis{Label: name, Min: w.Values[0] - half,
		Max: w.Values[len(rows)-1] + half}
	p.Map = &figure.Heatmap{Values: rows, Scale: figure.Fit("", low, high), Rest: median(rows[0])}
	p.Rules = append(p.Rules, figure.Rule{At: present, Horizontal: true, Ink: figure.Accent})
	return p
}

// fitOnMap returns a function that gives the fits' effect on one row of the map.
func (d *drawing) fitOnMap() func(context.Context, *model.Solution) []model.Notice {
	ofExtinction, ofPower := d.sweepsExtinction(), d.quantity() == display.Power
	return func(ctx context.Context, s *model.Solution) []model.Notice {
		if ofExtinction {
			return s.Scene.Notices()
		}
		return s.FitOnElement(ctx, ofPower)
	}
}
