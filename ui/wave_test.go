package ui

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"qcmt/ui/internal/figure"
)

// played returns the field that a flat body's panel shows, and where.
func (d *driver) played(id string) (x, field []float64) {
	d.tb.Helper()
	series := d.worker.Frame.Figure.Panel(id).Series
	i := slices.IndexFunc(series, func(s figure.Series) bool { return s.Name == "E" })
	return series[i].X, series[i].Y
}

// beats lets the player's clock run.
func (d *driver) beats(count int) *driver {
	for range count {
		d.fireTimers()
		d.finish()
	}
	return d
}

func energyBetween(x, field []float64, from, to float64) (sum float64) {
	for i := 1; i < len(x); i++ {
		if x[i] > from && x[i] < to {
			sum += field[i] * field[i] * (x[i] - x[i-1])
		}
	}
	return sum
}

func TestTheWavePlaysStepsAndRests(t *testing.T) {
	d := explore(t, "slab").keys("4 c T T").beats(3)
	_, first := d.played("wave")
	_, halfATurn := d.keys(times(6, ".")).played("wave")
	for i := range first {
		if math.Abs(first[i]+halfATurn[i]) > 1e-9 {
			t.Fatalf("half a period on, %g has become %g", first[i], halfATurn[i])
		}
	}
	equal(t, "the tick after a step back", d.keys(",").state.Tick, 6)
	before := d.keys("T").beats(2).text()
	if d.keys("N").beats(2); d.text() == before || d.index() <= 9 || d.state.Tick < 9 {
		t.Errorf("at tick %d with index %g the wave stands still:\n%s", d.state.Tick, d.index(), d.text())
	}
	equal(t, "timers once paused", len(d.keys("T").beats(3).timers), 0)
}

func TestTheCursorOnAPoleFillsTheResonator(t *testing.T) {
	d := explore(t, "bragg-cavity", "window=6.2,6.37").keys("4 c")
	stored := func() float64 {
		x, field := d.played("wave")
		return energyBetween(x, field, 1, 1.4)
	}
	on := stored()
	modeOff := func() float64 { defer d.keys("space"); d.keys("space"); return stored() }()
	d.keys("enter").typed("6.21").keys("enter")
	if aside := stored(); on < 50*aside || on < 50*modeOff {
		t.Errorf("the cavity holds %g on its pole, %g beside it, and %g with its mode off", on, aside, modeOff)
	}
}

func TestCoupledCavitiesPassTheLightToAndFro(t *testing.T) {
	d := explore(t, "coupled-cavities").keys("5")
	fuller, swaps := 0.0, 0
	for range 30 {
		d.state.Tick += 3
		x, _ := d.keys(".").played("space")
		envelope := d.worker.Frame.Figure.Panel("space").Series
		size := envelope[slices.IndexFunc(envelope, func(s figure.Series) bool { return s.Stroke == figure.Area })].Y
		first, second := energyBetween(x, size, 0.07, 0.57), energyBetween(x, size, 0.64, 1.14)
		if side := math.Copysign(1, first-second); max(first, second) > max(3*min(first, second), 1e-3) &&
			side != fuller {
			fuller, swaps = side, swaps+1
		}
	}
	if swaps < 3 {
		t.Errorf("the light has been in the fuller cavity %d times", swaps)
	}
}

// The grounds of a map are the body to scale: two pitches of a grating, or a ring about its hollow.
func TestTheWaveLiesOverItsBody(t *testing.T) {
	ground := func(d *driver, x, y float64) uint8 {
		return d.worker.Frame.Figure.Panel("wave").Map.(*figure.Wave).At(x, y).Ground
	}
	d := explore(t, "grating", "view=field", "groove=1", "fill=0.5", "offset=0.1")
	for y, want := range map[float64]uint8{-0.9: 1, -0.4: 0, -0.1: 1, 0.3: 1, 0.4: 0, 0.9: 1} {
		equal(t, fmt.Sprint("the ground at ", y), ground(d, 0, y), want)
	}
	equal(t, "in front of the grating", ground(d, -0.3, 0), 0)
	d = explore(t, "ring", "view=field")
	wall := (d.state.Scene.Edges()[1] + d.state.Scene.Size()) / 2
	equal(t, "hollow, wall and outside", [3]uint8{ground(d, 0.1, 0), ground(d, 0, wall), ground(d, 2*wall, 0)},
		[3]uint8{0, 1, 0})
}

// The rod's second mode has γ = 0.0543, and the sphere's first 0.0424.
func TestARoundBodySaysWhereItsModeGrows(t *testing.T) {
	for name, want := range map[string]string{"rod": "from about 9.2 out", "sphere": "from about 24 out"} {
		step := "[[step]]\ntext='Look.'\nview='field'\npanel='profile'\nscene='" + name + "'"
		drive(t, Options{Lesson: writtenFile(t, step)}, 120, 36).keys("?").shows(want)
	}
}
