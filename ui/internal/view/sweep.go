package view

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"qcmt/internal/cx"
	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

const (
	sweepSteps = 97
	sweepBins  = 320
	// sweepSlice is how long one frame may work on a sweep.
	sweepSlice = 40 * time.Millisecond
)

// sweep is a sweep under way, with the spectrum at each stop.
type sweep struct {
	*study.Sweep
	key     string
	spectra [][]float64
}

func (d *drawing) sweepView() error {
	knob, span := d.State.Swept()
	// The present value of the knob does not matter to the sweep.
	start, err := d.scene.WithNumber(knob.Key, span.From)
	if err != nil {
		return fmt.Errorf("the sweep cannot reach %s: %w", text.Exact(span.From), err)
	}
	if key := fmt.Sprint(string(start.Marshal()), knob.Key, span.To, d.State.Quantity, d.ruler); d.sweep == nil ||
		d.sweep.key != key {
		// The poles are as exact with few modes as with many; only the weakest of a crowd are left out.
		start.Modes, start.Tolerance = 0, 0.1
		plan, err := study.NewSweep(start, knob, span.From, span.To, sweepSteps)
		if err != nil {
			return err
		}
		d.sweep = &sweep{Sweep: plan, key: key}
	} else if err := d.advance(span.Halted); err != nil {
		return err
	}
	w := d.sweep
	reached := *w.Sweep
	d.Data = func() *report.Table { return report.Sweep(&reached) }
	d.tell(w.Notices...)
	name := knob.Label
	if layer, ok := control.LayerOf(knob.Key); ok && len(d.scene.Layers) > 1 {
		name = fmt.Sprintf("%s of layer %d", name, layer+1)
	}
	if knob.Value.Unit != units.Plain {
		name += " (" + knob.Value.Unit.Symbol() + ")"
	}
	d.row(d.tracks())
	d.row(d.spectrumMap(name, knob.Value.Value))
	progress := fmt.Sprintf("Up the map, %s runs from %s to %s", name, text.Number(span.From, 5),
		text.Number(span.To, 5))
	d.Unfinished = !w.Done() && !span.Halted
	if d.Unfinished {
		progress += fmt.Sprintf("; %d%% (esc stops)", 100*len(w.Stops)/len(w.Values))
	} else if !w.Done() {
		progress += fmt.Sprintf("; stopped at %d%% (7 goes on)", 100*len(w.Stops)/len(w.Values))
	}
	d.Figure.Notes = append(d.Figure.Notes, figure.Say(figure.Dim, progress))
	d.poleEquation()
	return nil
}

func (d *drawing) advance(halted bool) error {
	w := d.sweep
	for begun := time.Now(); !w.Done() && !halted && time.Since(begun) < sweepSlice; {
		if err := w.Advance(d.ctx, func(s *study.Solution) error {
			spectrum, err := d.binned(s)
			if err == nil {
				w.spectra = append(append(w.spectra, make([][]float64, len(w.Stops)-len(w.spectra))...), spectrum)
			}
			return err
		}); err != nil {
			return err
		}
	}
	return nil
}

// binned returns the exact spectrum in even bins of the axis. Each keeps its most striking value.
func (d *drawing) binned(s *study.Solution) ([]float64, error) {
	axis := d.ruler.axis(d.scene)
	even := each(sample.Span(sweepBins, 0.5/sweepBins, 1-0.5/sweepBins), func(fraction float64) float64 {
		return d.ruler.Omega(axis.At(fraction))
	})
	slices.Sort(even)
	omegas := sample.Refined(even, s.Expansion.Window())
	var values []float64
	if d.sweepsExtinction() {
		q, err := s.Scene.ExactEfficiencies(d.ctx, omegas)
		if err != nil {
			return nil, err
		}
		values = q.Exact[0]
	} else {
		values = each(s.Exact(d.ctx, omegas), d.measure)
	}
	usual, bins := median(values), slices.Repeat([]float64{math.NaN()}, sweepBins)
	for i, omega := range omegas {
		bin := &bins[min(max(int(axis.Fraction(d.ruler.X(omega))*sweepBins), 0), sweepBins-1)]
		if !(math.Abs(values[i]-usual) <= math.Abs(*bin-usual)) {
			*bin = values[i]
		}
	}
	return bins, d.ctx.Err()
}

func (d *drawing) sweepsExtinction() bool {
	return d.State.Quantity == display.Efficiency && d.efficiencyStyle().allOrders
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

func (d *drawing) spectrumMap(name string, present float64) *figure.Panel {
	w := d.sweep
	p := d.spectrumPanel("map", d.quantityName())
	if d.sweepsExtinction() {
		p.Title = "Extinction"
	}
	rows := make([][]float64, len(w.Values))
	copy(rows, w.spectra)
	low, high := figure.Extent(rows...)
	half := (w.Values[1] - w.Values[0]) / 2
	p.Title, p.Height, p.Y = p.Title+" by "+name+" ↑", 1.4, figure.Axis{Label: name, Min: w.Values[0] - half,
		Max: w.Values[len(rows)-1] + half}
	p.Map = &figure.Heatmap{Values: rows, Scale: figure.Fit("", low, high), Rest: median(rows[0])}
	p.Rules = append(p.Rules, figure.Rule{At: present, Horizontal: true, Ink: figure.Accent})
	return p
}

// tracks draws each pole's path, in the colour of the present pole that lies on it.
func (d *drawing) tracks() *figure.Panel {
	paths := map[study.ID]*figure.Series{}
	var extremes []figure.Marker
	for i, stop := range d.sweep.Stops {
		for _, pole := range stop.Poles {
			s := paths[pole.Track]
			if s == nil {
				s = &figure.Series{Ink: figure.Dim}
				paths[pole.Track] = s
			} else if !slices.ContainsFunc(d.sweep.Stops[i-1].Poles, func(p study.Tracked) bool {
				return p.Track == pole.Track
			}) {
				s.X, s.Y = append(s.X, math.NaN()), append(s.Y, math.NaN())
			}
			s.X, s.Y = append(s.X, d.ruler.X(real(pole.Omega))), append(s.Y, imag(d.ruler.Pole(pole.Omega)))
			if pole.Strength > 0.1 {
				extremes = append(extremes, figure.Marker{Y: s.Y[len(s.Y)-1], Label: "deep"})
			}
		}
	}
	d.colourTracks(paths)
	p := d.poleMap()
	p.ID, p.Title, p.Height = "tracks", "The poles' tracks, "+d.ruler.Linear().Labelled("Im "), 1
	p.Markers = slices.DeleteFunc(p.Markers, func(m figure.Marker) bool { return m.Shape == figure.Trail })
	p.Y = d.depthAxis(append(extremes, p.Markers...))
	for _, track := range slices.Sorted(maps.Keys(paths)) {
		p.Series = append(p.Series, *paths[track])
	}
	slices.SortStableFunc(p.Series, func(a, b figure.Series) int { return cmp.Compare(a.Ink, b.Ink) })
	return p
}

func (d *drawing) colourTracks(paths map[study.ID]*figure.Series) {
	knob, _ := d.State.Swept()
	nearest, _ := slices.BinarySearch(d.sweep.Values, knob.Value.Value)
	nearest = min(nearest, len(d.sweep.Values)-1)
	if nearest >= len(d.sweep.Stops) {
		return
	}
	if poles := d.sweep.Stops[nearest].Poles; len(poles) > 0 {
		for _, m := range d.prominentModes() {
			closest := slices.MinFunc(poles, func(a, b study.Tracked) int {
				return cmp.Compare(cx.Abs2(a.Omega-m.Omega), cx.Abs2(b.Omega-m.Omega))
			})
			paths[closest.Track].Ink = Ink(m)
		}
	}
}
