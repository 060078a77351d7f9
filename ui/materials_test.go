package ui

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"

	"qcmt/model"
	"qcmt/ui/internal/watch"
)

// writeTable writes a clear film whose index falls gently with the wavelength from a first value.
func writeTable(tb testing.TB, path, header string, first, perNanometre float64) {
	tb.Helper()
	table := header
	for nm := 400.0; nm <= 1300; nm += 20 {
		table += fmt.Sprintf("%g,%.5f,0.01\n", nm*perNanometre, first-0.05*(1-400*400/nm/nm))
	}
	if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
		tb.Fatal(err)
	}
}

func (d *driver) indexAt800nm() float64 {
	d.tb.Helper()
	omega, err := d.state.Scene.ParseFrequency("800nm")
	if err != nil {
		d.tb.Fatal(err)
	}
	return real(d.state.Scene.Optics()[0].Index(omega))
}

func TestATableIsPickedShownAndReloaded(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTable(t, "mine.csv", "wavelength (nm),n,k\n", 2, 1)
	d := explore(t, "film").keys("M").typed("file").typed("mine.csv").keys("I").shows("mine.csv", "verified")
	near(t, "n", d.indexAt800nm(), 1.9625, 0.01)
	d.keys("i").shows("Index n", "data", "mine.csv fit").keys("i R").shows("Poles")
	thickness := d.state.Scene.Size()

	writeTable(t, "mine.csv", "wavelength (nm),n,k\n", 2.5, 1)
	changed := func() *driver {
		d.tables.Follow(t.Context(), d.state.Scene.Files())
		d.send(watch.ChangedMsg{Paths: d.state.Scene.Files()})
		d.finish()
		return d
	}
	near(t, "n after an edit of the table", changed().shows("Reloaded the table").indexAt800nm(), 2.4625, 0.01)
	equal(t, "thickness", d.state.Scene.Size(), thickness)
	writeTable(t, "mine.csv", "wavelength (nm),Psi,Delta\n", 2, 1)
	near(t, "n after a bad edit", changed().shows("last good scene is kept").indexAt800nm(), 2.4625, 0.01)
}

func TestTheExplorerAsksForColumnsThatAreInDoubt(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTable(t, "bare.csv", "", 2, 1e-3)
	d := explore(t, "film").keys("M").typed("file").typed("bare.csv").shows("columns are in doubt").typed("um n k")
	near(t, "n", d.indexAt800nm(), 1.9625, 0.01)
	if !strings.Contains(d.recipe(), "um n k") {
		t.Errorf("the columns are not kept: %s", d.recipe())
	}
}

// gated starts an edit that needs its context, as a fit does, and that ends only when it is told to or cancelled.
func (d *driver) gated(index string) (finish func() error) {
	s, gate := d.state.Scene, make(chan struct{})
	var ended error
	d.launch(editScene(d.explorer, func(ctx context.Context) (model.Scene, error) {
		select {
		case <-gate:
		case <-ctx.Done():
		}
		if ended = ctx.Err(); ended != nil {
			return s, ended
		}
		return s.With("index", index)
	}).cmd)
	return func() error { close(gate); d.finish(); return ended }
}

func TestASlowFitShowsProgressAndCanBeStopped(t *testing.T) {
	d := explore(t, "slab")
	finish := d.gated("3")
	d.send(keyPress("N"))
	d.fireTimers()
	d.send(keyPress("N"))
	equal(t, "index while it lasts", d.shows("fitting the table", "esc stops").index(), 9)
	equal(t, "its end", finish(), nil)
	equal(t, "index after it and the one key that came early", d.index(), 3.1)

	finish = d.gated("4")
	d.send(keyPress("esc"))
	equal(t, "its end after esc", finish(), context.Canceled)
	equal(t, "index after esc", d.shows("nothing was changed").index(), 3.1)

	d.launch(editScene(d.explorer, func(ctx context.Context) (model.Scene, error) {
		if ctx.Err() == nil {
			panic("a fault")
		}
		return model.Scene{}, ctx.Err()
	}).cmd)
	d.finish()
	d.shows("a fault")
}

func TestNoKeyFitsATableOnTheInputsGoroutine(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTable(t, "mine.csv", "# "+t.TempDir()+"\nwavelength (nm),n,k\n", 2.2, 1) // No fit to it is kept yet.
	d := explore(t, "film", "material=mine.csv", "window=500nm,1000nm")
	for key, fits := range map[string]bool{"R": false, "+": true} {
		before := d.state.Scene
		d.send(keyPress(key))
		equal(t, key+" waits for a fit", d.fitting != nil && d.state.Scene.Equal(before), fits)
		d.finish()
		equal(t, key+" takes effect", d.state.Scene.Equal(before), false)
	}
}

func TestABareInterfaceIsFresnels(t *testing.T) {
	d := explore(t, "film").keys("D c")
	reflected := d.worker.Frame.Solution.Exact(t.Context(), []float64{d.state.Cursor})[0]
	n := d.state.Scene.Substrate.Index
	near(t, "r", real(reflected), (1-n)/(1+n), 1e-12)
	for _, key := range strings.Fields("N r m [ { 2 3 4 5 6 7 8 9 i i 1 a") {
		d.keys(key).sound(key)
	}
	equal(t, "layers", len(d.state.Scene.Layers), 1)
}

func TestARepeatedGroupIsEditedAsOne(t *testing.T) {
	d := explore(t, writtenFile(t, "window = [1, 2]\n[[layer]]\nthickness = 0.5\nindex = 2\nrepeat = 3\nperiod = 2\n"+
		"[[layer]]\nthickness = 1\nindex = 1.2\n"))
	d.pick("layer.1.repeat")
	near(t, "thickness of four periods", d.keys("right").state.Scene.Size(), 6, 1e-12)
	d.pick("layer.2.thickness")
	near(t, "thickness after an edit", d.keys("enter").typed("2").state.Scene.Size(), 10, 1e-12)
	equal(t, "layers saved", strings.Count(string(d.state.Scene.Marshal()), "[[layer]]"), 2)
}

func TestEveryRowCanBeReachedAndASweepKeepsItsRange(t *testing.T) {
	d := explore(t, "plasmon-sensor").shows("substrate 1.33")
	d.worker.Halt(d.state)
	sweep := d.state.Sweep
	d.parameters.Unfolded = true
	for _, row := range d.state.Scene.Parameters(0) {
		for presses := 0; d.parameters.Key != row.Key; presses++ {
			if stepRow(d.explorer, 1); presses > 200 {
				t.Fatalf("↓ never reaches %s", row.Key)
			}
		}
	}
	d.pick("angle")
	equal(t, "sweep", d.state.Sweep, sweep)
}

func TestTheSweepsCutIsBuiltOnceForACursor(t *testing.T) {
	d := explore(t, "slab", "view=sweep", "cursor=1", "pick=index", "sweep=2,2.1", "index=2")
	cut := func() *float64 { return &d.worker.Frame.Figure.Panel("cut").Series[0].Y[0] }
	first := cut()
	d.keys("E")
	equal(t, "the same cut in a later frame", cut() == first, true)
	d.keys(".")
	equal(t, "the same cut at another cursor", *cut() == *first, false)
}
