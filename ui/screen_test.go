package ui

import (
	"fmt"
	"image"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"qcmt/internal/display"
	"qcmt/presets"
	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/study"
)

var notANumber = regexp.MustCompile(`NaN|Inf\b|%!|internal error`)

// sound checks what must hold of every frame.
func (d *driver) sound(what string) {
	d.tb.Helper()
	text := d.text()
	lines := strings.Split(text, "\n")
	fault := notANumber.FindString(text)
	if len(lines) > max(d.size.Y, 1) {
		fault = "too many lines"
	}
	for _, line := range lines {
		if len(line) > d.size.X && ansi.StringWidth(line) > d.size.X {
			fault = "a line that is too wide"
		}
	}
	if d.look.Glyphs == screen.ASCII && strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		fault = "more than 7 bits"
	}
	f, covered := d.worker.Frame, d.choice != nil || d.manual != nil ||
		!smallest.In(image.Rectangle{Max: d.size.Add(image.Pt(1, 1))})
	old := !onlyTicked(d.explorer) || f.Solution != nil && !f.Solution.Scene.Equal(d.state.Scene)
	if old && !covered && !strings.Contains(text, "stale") {
		fault = "an old result shown as new"
	}
	if fault != "" {
		d.tb.Fatalf("%s: %s in\n%s\n%s", what, fault, text, d.state.Scene.Marshal())
	}
}

// wellLaidOut checks the rows of each plot, and its ticks.
func (d *driver) wellLaidOut(what string) {
	d.tb.Helper()
	for _, p := range d.page().plots.Panels {
		least := chart.LeastPlot
		if p.Role == figure.PoleMap && p.Map == nil {
			least = chart.LeastPoleMap
		}
		fault := ""
		switch {
		case p.Table != nil || p.Empty != "":
		case p.Area.Dy() < least:
			fault = "has too few rows"
		case p.Square:
		case !even(p.YTicks, p.Y, p.Area.Dy(), 0):
			fault = "has uneven ticks in y"
		case p.XTicks != nil && !even(p.XTicks, p.X, p.Area.Dx(), 1):
			fault = "has uneven ticks in x"
		}
		if fault != "" {
			d.tb.Errorf("%s: the panel %s %s:\n%s", what, p.ID, fault, d.text())
		}
	}
}

// even reports whether the cells between ticks differ by no more than a slack. Only a count may have a single tick.
func even(ticks []figure.Tick, a figure.Axis, cells, slack int) bool {
	var gaps []int
	cell := func(t figure.Tick) int { return min(int(a.Fraction(t.Value)*float64(cells)+0.01), cells-1) }
	for i := 1; i < len(ticks); i++ {
		gaps = append(gaps, cell(ticks[i])-cell(ticks[i-1]))
	}
	return gaps == nil && a.Whole || gaps != nil && slices.Max(gaps)-slices.Min(gaps) <= slack
}

func TestEveryViewOfEveryPresetFits(t *testing.T) {
	t.Parallel()
	for _, name := range presets.SceneNames {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			everyViewFits(t, name)
		})
	}
}

func everyViewFits(t *testing.T, name string) {
	t.Helper()
	rarer := []screen.Glyphs{screen.ASCII, screen.Lines, screen.Braille}
	d := explore(t, name)
	if d.solved().Fit.Severity > 1 { // The warning takes a row.
		d.shows("! ", "The fit to", "C lessons").send(tea.WindowSizeMsg{Width: 100, Height: 30})
	}
	d.shows(d.state.Scene.Get("note"), "C lessons")
	for view := range len(display.ViewNames) {
		if slow := view == int(display.Sweep) || view == int(display.Plane); slow && d.state.Scene.Pitch() > 0 &&
			name != "grating-filter" {
			continue
		}
		d.keys(display.Views[view].Key)
		for i, size := range [][2]int{{80, 24}, {100, 30}, {160, 48}} {
			d.send(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
			d.wellLaidOut(name)
			d.drawsWholeCurves(name)
			// Each size takes its turn with one of the rarer styles.
			for _, glyphs := range []screen.Glyphs{rarer[(i+view)%len(rarer)], screen.Blocks} {
				d.look.Glyphs, d.message = glyphs, nil
				d.sound(name)
			}
			// These three give the rows to one idea, and keep the rest for w.
			crowded := d.state.View == display.Sweep || d.state.View == display.Phasors ||
				d.state.View == display.Compare && d.state.ShowsZeros()
			if text := d.text(); d.page().plots.Omitted > 0 && !crowded ||
				len(study.Warnings(study.WithoutFit(d.solved().Notices))) > 0 ||
				strings.Contains(text, "! ") && d.solved().Fit.Severity <= 1 ||
				strings.Contains(text, "No figure") {
				t.Errorf("%s: something is left out, or wrong:\n%s", name, text)
			}
		}
	}
}

func TestViewChangesNothing(t *testing.T) {
	for _, keys := range []string{"N", "? down", "p g", "enter 3", "7 e"} {
		d := explore(t, "sphere").keys(keys)
		all := func() string { return fmt.Sprintf("%+v %+v %+v %+v", *d.explorer, d.manual, d.choice, d.question) }
		before, first := all(), d.View().Content
		if d.View().Content != first || all() != before {
			t.Errorf("after %s, View changed something", keys)
		}
	}
}

func TestMessagesDoNotMoveThePanels(t *testing.T) {
	d := explore(t, "slab")
	areas := func() (all []image.Rectangle) {
		for _, p := range d.page().plots.Panels {
			all = append(all, p.Area)
		}
		return all
	}
	before := areas()
	for _, keys := range []string{"K", "c", "b", "] space", "enter", "s o u p enter", "m up"} {
		d.keys(keys)
		if !slices.Equal(areas(), before) {
			t.Errorf("after %s:\n%s", keys, d.text())
		}
	}
}

func (d *driver) rowOf(glyph string) int {
	d.tb.Helper()
	above, _, found := strings.Cut(d.text(), glyph)
	if !found {
		d.tb.Fatalf("there is no %s in\n%s", glyph, d.text())
	}
	return strings.Count(above, "\n")
}

func TestAPoleIsSeenToRise(t *testing.T) {
	for _, start := range []string{"m", "f m"} {
		d := explore(t, "sphere", "polarization=TE", "window=0.3,1").keys(start)
		before := d.rowOf("◉")
		d.keys(strings.Repeat("up ", 25)).fireTimers()
		if before-d.shows("Q 686").rowOf("◉") < 2 {
			t.Errorf("it started on row %d:\n%s", before, d.text())
		}
		if start != "m" {
			equal(t, "the ghost's row", d.shows("◌frozen").rowOf("◌"), before)
		}
	}
}

func TestThePickNeverJumps(t *testing.T) {
	d := explore(t, "gold-sphere")
	id := d.state.Mode
	equal(t, "the pick outside", d.keys(strings.Repeat("R ", 12)).shows("has left the window").state.Mode, id)
	equal(t, "the pick back inside", d.keys(strings.Repeat("r ", 12)).shows("590.5 nm").state.Mode, id)
}

func TestThePolaritonsAreModesOneAndTwo(t *testing.T) {
	d := explore(t, "polariton", "view=decompose").shows("Mode 1 of").keys("]").shows("Mode 2 of")
	equal(t, "its number in the commands", d.worker.Frame.Picked.Number, len(d.worker.Frame.Solution.Window))
	d.keys("3").shows("listed", "the number that the commands give")
}

func TestUsersTextStaysText(t *testing.T) {
	d := explore(t, "sphere", "title=\x1b[2J\x1b]0;x\a金\u202e", "note=a\x1b[31m\nb")
	d.send(tea.WindowSizeMsg{Width: 160, Height: 30})
	d.shows(`\x1b[2J\x1b]0;x\x07金\u202e`).sound("title")
	if farewell := d.keys("N").recipe(); strings.ContainsAny(d.text()+farewell, "\x1b\a\u202e") {
		t.Errorf("a control code got out: %q", farewell)
	}
}

func TestEastAsianLookHasNoAmbiguousWidths(t *testing.T) {
	d := drive(t, Options{Scene: "gold-sphere"}, 80, 24, "LANG", "ja_JP.UTF-8")
	for _, keys := range strings.Fields("E 1 2 3 4 5 6 7 8 9 i G 1 ? p") {
		if text := d.keys(keys).text(); d.look.Spell(text) != text {
			t.Errorf("after %s:\n%s", keys, text)
		}
	}
}
