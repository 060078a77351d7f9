package ui

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// drawsWholeCurves checks that each named curve of a spectrum, drawn alone, has ink in every column.
func (d *driver) drawsWholeCurves(what string) {
	d.tb.Helper()
	for _, placed := range d.page().plots.Panels {
		for _, s := range placed.Series {
			if placed.Role != figure.Spectrum || s.Name == "" || s.Name == "data" || s.Stroke == figure.Strip {
				continue
			}
			alone := *placed.Panel
			s.Name, s.Stroke = "", figure.Solid
			alone.Series, alone.Markers, alone.Rules = []figure.Series{s}, nil, nil
			g := screen.NewGrid(image.Pt(placed.Box.Dx(), 8), screen.Look{})
			area := chart.Draw(g, g.Rectangle, figure.Figure{Rows: [][]*figure.Panel{{&alone}}},
				chart.Focus{}).Panels[0].Area
			for x := area.Min.X; x < area.Max.X; x++ {
				inked := false
				for y := area.Min.Y; y < area.Max.Y; y++ {
					inked = inked || !strings.ContainsRune(" ▲▼", g.Glyph(x, y))
				}
				if !inked {
					d.tb.Fatalf("%s: a curve of the panel %s misses column %d:\n%s", what, placed.ID, x,
						g.Render(false))
				}
			}
		}
	}
}

// columnsWith counts the columns of a panel in which an ink is seen, as a glyph or behind one.
func (d *driver) columnsWith(id string, ink figure.Ink) (count, of int) {
	d.tb.Helper()
	p := d.page()
	i := slices.IndexFunc(p.plots.Panels, func(placed chart.Placed) bool { return placed.ID == id })
	if i < 0 {
		d.tb.Fatalf("there is no panel %s:\n%s", id, d.text())
	}
	area := p.plots.Panels[i].Area
	for x := area.Min.X; x < area.Max.X; x++ {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			if style := p.StyleAt(x, y); style.Ink == ink || style.Fill == ink {
				count++
				break
			}
		}
	}
	return count, area.Dx()
}

func (d *driver) spans(id string, ink figure.Ink) {
	d.tb.Helper()
	if count, of := d.columnsWith(id, ink); count != of {
		d.tb.Errorf("in %s, ink %d is in %d of %d columns:\n%s", id, ink, count, of, d.text())
	}
}

func TestTheFirstScreenShowsTheSum(t *testing.T) {
	d := explore(t, "sphere").shows("resonant = 1 + 2 + 3 + 4 + 5 + 6 + …", "QCMT = resonant + background, over exact",
		"the outgoing wave", "W more")
	d.spans("parts", figure.Resonant)
	d.spans("total", figure.QCMT)
	for mode := range figure.Ink(6) {
		if count, _ := d.columnsWith("parts", (figure.FirstMode+mode)|figure.Filled); count < 2 {
			t.Errorf("mode %d has an area in %d columns", mode+1, count)
		}
	}
	for _, jargon := range []string{"verified", "split", "CMT₂ 2", "Material", "Decomp "} {
		if strings.Contains(d.text(), jargon) {
			t.Errorf("the first screen has %q:\n%s", jargon, d.text())
		}
	}
	d.keys("I").shows("verified").keys("I 6").shows("verified")
	d.keys("1 v v").shows("Squares do not add", "|resonant + background|²").keys("v").shows("Phases do not add")
	explore(t, "slab", "element=S21").shows("transmission")
}

func TestCompareHasThreeModelsOnOneScale(t *testing.T) {
	for _, height := range []int{24, 25, 30} {
		d := drive(t, Options{View: "compare"}, 80, height)
		panels := d.page().plots.Panels
		equal(t, "panels", len(panels), 3)
		for i, p := range panels {
			d.spans(p.ID, figure.QCMT+figure.Ink(i))
			equal(t, p.ID+"'s scale", p.Y, panels[0].Y)
			equal(t, p.ID+"'s rows", p.Area.Dy(), panels[0].Area.Dy())
		}
		d.shows("out > in", "q quit").keys("Z").shows("◇zero", "✕CMT₂ pole")
	}
	explore(t, "sphere").keys("2 v v").shows("CMT₂ over exact: |S₁₁|² is off by 0 ", "the wrong phase")
}

// bodyInk is how many cells the drawn body has, and the ink at its heart.
func (d *driver) bodyInk() (cells int, ink figure.Ink) {
	p := d.page()
	for y := p.object.Area.Min.Y; y < p.object.Area.Max.Y; y++ {
		for x := p.object.Area.Min.X; x < p.object.Area.Max.X; x++ {
			for _, seen := range []figure.Ink{p.StyleAt(x, y).Ink, p.StyleAt(x, y).Fill} {
				if seen.IsGlass() {
					cells, ink = cells+1, seen
				}
			}
		}
	}
	return cells, ink
}

func TestTheBodyShowsWhatAKeyChanges(t *testing.T) {
	d := explore(t, "sphere")
	cells, ink := d.bodyInk()
	if larger, _ := d.keys(times(15, "R")).bodyInk(); larger < 2*cells {
		t.Errorf("the sphere grew from %d to %d cells", cells, larger)
	}
	if _, thinner := d.keys(times(10, "n")).bodyInk(); thinner >= ink {
		t.Errorf("a lower index has the shade %d, not below %d", thinner, ink)
	}
	room := d.room
	equal(t, "the scale under a held key", d.keys(times(15, "R")).room, room)
	d.fireTimers()
	equal(t, "the body fits once the key is let go", d.room >= d.state.Scene.Size(), true)
}

func TestAPoleLeavesItsGhost(t *testing.T) {
	for _, size := range []image.Point{{80, 24}, {120, 36}} {
		d := drive(t, Options{Lesson: "modes"}, size.X, size.Y).keys("tab tab tab f " + times(15, "N"))
		if d.rowOf("◌")-d.rowOf("◉") < 2 {
			t.Errorf("the pole has not risen:\n%s", d.text())
		}
	}
}

func TestNoTickIsCut(t *testing.T) {
	d := drive(t, Options{Scene: "whispering-gallery"}, 120, 36)
	for _, keys := range []string{"3", "1"} {
		for _, p := range d.keys(keys).page().plots.Panels {
			for _, tick := range p.YTicks {
				d.shows(tick.Label)
			}
		}
	}
}

func TestAccuracyEndsOnTheStatedError(t *testing.T) {
	d := explore(t, "sphere").keys("6").shows("QCMT 7e-7")
	curves := d.worker.Figure.Panel("convergence").Series
	sum := curves[slices.IndexFunc(curves, func(s figure.Series) bool { return s.Name == "QCMT" })].Y
	near(t, "the last error, in decades", math.Log10(sum[len(sum)-1]), math.Log10(7e-7), 0.05)
	equal(t, "an all-zero column is shown", strings.Contains(strings.Split(d.text(), "\n")[2], "K = D"), false)
}

func TestWhatIsLeftOutIsAKeyAway(t *testing.T) {
	d := explore(t, "sphere").keys("5")
	equal(t, "Memory on the first page", strings.Contains(d.text(), "Memory"), false)
	d.keys(times(5, "w")).shows("Memory")
	d.keys("W").typed("phasors").shows("[9 Phasors]")
	d.keys("?").shows("To begin with", "C lessons")
	equal(t, "a rare key on the first page of the help", strings.Contains(d.text(), "Born"), false)
	d.keys("space").shows("switch the Born term")
	drive(t, Options{Scene: "gold-sphere"}, 160, 48).shows("i Material")
}

func TestTheHintsOfferPixelsWhereTheyWork(t *testing.T) {
	d := explore(t, "sphere")
	equal(t, "offered before the terminal answers", strings.Contains(d.text(), "G pixels"), false)
	d.send(tea.ImageSupportMsg{Protocol: tea.ImageProtocolKitty, CellWidth: 8, CellHeight: 16})
	d.shows("G pixels")
}

func TestTheComparisonIsFair(t *testing.T) {
	d := explore(t, "bragg-cavity", "element=S21", "window=6.2,6.37").shows("Q 500", "Q front 1000", "Q back 1000")
	d.keys("2").shows("CMT₁ is upside down", "V: the textbook's CMT₃")
	d.keys("V").shows("CMT₃ over exact: |S₂₁|² is off by 9e-5", "fitted to QCMT").spans("cmt3", figure.CMT3)
	d.keys("6").shows("fails: Born", "holds")
	equal(t, "panels where there is room", len(drive(t, Options{View: "compare"}, 140, 42).page().plots.Panels), 4)
	for _, view := range []string{"5 V V V", "8 V V V V", "9 V V V", "7 c V V V"} {
		explore(t, "absorber").keys(view + " O").shows("CMT₃")
	}
	explore(t, "absorber", "k=0.1133").shows("Q radiated 2", "Q absorbed 2")
}

func TestTheTextbookModelHasOnlyTheModesThatAreOn(t *testing.T) {
	d := explore(t, "sphere").keys("2 V o")
	line := d.worker.Figure.Panel("cmt3").Series[1].Y
	dips := 0
	for i := 1; i+1 < len(line); i++ {
		if line[i] < line[i-1] && line[i] < line[i+1] && line[i] < -0.9 {
			dips++
		}
	}
	if all := 5; dips >= all || dips == 0 {
		t.Errorf("a single resonator has %d dips", dips)
	}
}
