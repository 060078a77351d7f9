package ui

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"qcmt/presets"
	"qcmt/ui/internal/lesson"
	"qcmt/ui/internal/screen"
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
	if f := d.worker.frame; d.size.X >= smallest.X && d.size.Y >= smallest.Y &&
		!strings.Contains(lines[len(lines)-2], "stale") &&
		(!reflect.DeepEqual(f.State, d.state) || f.Solution != nil && !f.Solution.Scene.Equal(d.state.Scene)) {
		fault = "an old result shown as new"
	}
	if fault != "" {
		d.tb.Fatalf("%s: %s in\n%s\n%s", what, fault, text, d.state.Scene.Marshal())
	}
}

func TestEveryViewOfEveryPresetFits(t *testing.T) {
	for _, name := range presets.SceneNames {
		d := explore(t, name)
		d.shows(d.state.Scene.Get("note"))
		for _, view := range "2345671" {
			d.keys(string(view))
			for _, size := range [][2]int{{80, 24}, {160, 48}} {
				d.send(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
				for range 3 {
					d.keys("G").message = nil
					d.sound(name)
					if text := d.text(); strings.Contains(text, "more: w") || strings.Contains(text, "! ") ||
						strings.Contains(text, "No figure") {
						t.Errorf("%s: something is left out, or wrong:\n%s", name, text)
					}
					for _, p := range d.drawn.Panels {
						if p.Area.Dy() < 3 || !p.Box.In(d.grid.Rectangle) {
							t.Errorf("%s: the panel %s is cramped:\n%s", name, p.ID, d.text())
						}
					}
				}
			}
		}
	}
}

func TestEveryLessonStepFits(t *testing.T) {
	longest, err := lesson.Parse(fmt.Appendf(nil, "[[step]]\nscene='sphere'\noff=1\ntext=%q",
		strings.Repeat("resonance ", lesson.MaxText/10)), "")
	if err != nil {
		t.Fatal(err)
	}
	lessons := []*lesson.Lesson{longest}
	for _, name := range presets.LessonNames {
		l, err := lesson.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		lessons = append(lessons, l)
	}
	for _, l := range lessons {
		for _, glyphs := range []screen.Glyphs{screen.Braille, screen.ASCII} {
			d := drive(t, Start{Lesson: l, Look: screen.Look{Glyphs: glyphs}}, 80, 24)
			for i, step := range l.Steps {
				d.shows(fmt.Sprintf("Step %d of %d: %s", i+1, len(l.Steps), l.Title),
					d.look.Spell(step.Text(d.worker.frame.Facts)))
				d.sound(l.Title)
				for name, value := range d.worker.frame.Facts {
					if value == "-" {
						t.Errorf("%s, step %d: there is no {%s}", l.Title, i+1, name)
					}
				}
				d.keys("tab")
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	d := explore(t, "sphere", "title=\x1b[2J\x1b]0;x\a金\u202e", "note=a\x1b[31m\nb")
	d.send(tea.WindowSizeMsg{Width: 160, Height: 30})
	d.shows(`\x1b[2J\x1b]0;x\x07金\u202e`).sound("title")
	if farewell := d.keys("N").farewell().Recipe; strings.ContainsAny(d.text()+farewell, "\x1b\a\u202e") {
		t.Errorf("a control code got out: %q", farewell)
	}
}

func TestEastAsianLookHasNoAmbiguousWidths(t *testing.T) {
	d := explore(t, "gold-sphere")
	d.look.Narrow = true
	for _, keys := range strings.Fields("E 1 2 3 4 5 6 7 G 1 ?") {
		if text := d.keys(keys).text(); d.look.Spell(text) != text {
			t.Errorf("after %s:\n%s", keys, text)
		}
	}
}
