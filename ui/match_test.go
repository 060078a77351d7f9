package ui

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// filmSpectrum returns a file of a free film's reflectance, by Airy's formula for an index of 2.
func filmSpectrum(t *testing.T, header string, thickness float64) string {
	rows := []string{header}
	for nm := 450.0; nm <= 1200; nm += 5 {
		finesse := 0.5625 * math.Pow(math.Sin(4*math.Pi*thickness/nm), 2)
		rows = append(rows, fmt.Sprintf("%g,%.3f", nm, 100*finesse/(1+finesse)))
	}
	return writtenFile(t, strings.Join(rows, "\n"))
}

func (d *driver) thickness() float64 { return d.state.Scene.Layers[0].Size.Value }

func TestDataAreReadMatchedInStepsAndUndoneAtOnce(t *testing.T) {
	d := explore(t, "film", "substrate=1", "index=2").keys("A").shows("no data to match")
	d.keys("J").typed(filmSpectrum(t, "", 730)).shows("no header says").typed("nm R%").shows("+data off by")
	d.keys("A").shows("No parameter is free").keys("down X").shows("~500 nm").keys("A")
	seen := map[float64]bool{}
	for i := 0; d.matching != nil && i < 50; i++ {
		d.shows("esc stops").fireTimers()
		d.finish()
		seen[d.thickness()] = true
	}
	if d.shows("Matched: thickness = 7", "±"); math.Abs(d.thickness()-730) > 0.01 || len(seen) < 3 {
		t.Errorf("it came to %g by way of %v", d.thickness(), seen)
	}
	equal(t, "thickness after u", d.keys("u").thickness(), 500)

	d.keys("A").fireTimers()
	stopped := d.keys("esc").shows("stopped").thickness()
	d.fireTimers()
	equal(t, "thickness after esc", d.thickness(), stopped)
	equal(t, "thickness after u", d.keys("u").thickness(), 500)

	d.keys("A R").fireTimers()
	equal(t, "an edit ends the match", d.shows("stopped the match").matching == nil && d.thickness() == 550, true)
}

func TestAPoleMovesByTheMarkedNumbersAndLeavesANamedMaterialAlone(t *testing.T) {
	d := explore(t, "film").keys("m enter").typed("1000 nm")
	wavelength := func() float64 { return 2e3 * math.Pi / real(d.worker.Frame.Picked.Omega) }
	equal(t, "material", d.state.Scene.Layers[0].Name, "titania")
	equal(t, "wavelength", math.Round(wavelength()*1e4), 1000e4)
	d.keys("up").shows("titania is left as it is")

	d.keys("esc N X R X m enter").typed("900 nm, Q 20").shows("To put the pole there")
	equal(t, "wavelength", math.Round(wavelength()*1e4), 900e4)
	equal(t, "Q", math.Round(d.worker.Frame.Picked.Q()*1e4), 20e4)

	before := d.thickness()
	d.keys("esc X m enter").typed("q=22").shows("To put the pole there: index n")
	equal(t, "the thickness, no longer marked", d.thickness(), before)
	equal(t, "Q", math.Round(d.worker.Frame.Picked.Q()*1e4), 22e4)
}
