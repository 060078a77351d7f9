package ui

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"qcmt/internal/lesson"
	"qcmt/internal/screen"
	"qcmt/presets"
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
	if f := d.worker.frame; d.size.X >= smallest.X && d.size.Y >= smallest.Y && !strings.Contains(lines[len(lines)-2], "stale") &&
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
		d.shows(d.state.Scene.Opening.Note)
		for _, view := range "2345671" {
			d.keys(string(view))
			for _, size := range [][2]int{{80, 24}, {160, 48}} {
				d.send(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
				for range 3 {
					d.keys("G").message = nil
					d.sound(name)
					if text := d.text(); strings.Contains(text, "more: w") || strings.Contains(text, "! ") || strings.Contains(text, "No figure") {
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
	longest, err := lesson.Parse(fmt.Appendf(nil, "[[step]]\nscene='sphere'\noff=1\ntext=%q", strings.Repeat("resonance ", lesson.MaxText/10)), "")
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
				d.shows(fmt.Sprintf("Step %d of %d: %s", i+1, len(l.Steps), l.Title), d.look.Spell(step.Text(d.worker.frame.Facts)))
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

var walkEvents = flag.Int("events", 4000, "how many events the random walk takes")

func TestRandomWalk(t *testing.T) {
	t.Chdir(t.TempDir())
	const leg = 250
	var largestHeap uint64
	for seed := range *walkEvents / leg {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		d := explore(t, presets.SceneNames[seed%len(presets.SceneNames)])
		for i := range leg {
			d.stumble(random)
			d.sound(fmt.Sprintf("seed %d, event %d", seed, i))
		}
		d.stop()
		d.state.Sweep.Halted = true
		d.finish()
		d.writing.Wait()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		largestHeap = max(largestHeap, stats.HeapInuse)
	}
	t.Logf("the largest heap was %d MB", largestHeap>>20)
}

// stumble does one thing at random. Solves run meanwhile, and are collected now and then.
func (d *driver) stumble(random *rand.Rand) {
	one := func(words []string) string { return words[random.IntN(len(words))] }
	at := tea.Mouse{X: random.IntN(d.size.X + 2), Y: random.IntN(d.size.Y + 2), Button: tea.MouseLeft}
	switch dice := random.IntN(100); {
	case d.prompt != nil && dice < 70:
		d.send(tea.PasteMsg{Content: one(strings.Fields("0 1 -1 2.5 1e9 1e-9 3+2i 1-0.1i 60nm 2eV 5fs gold TE auto 0.5,2 90 金 1e999 a.png"))})
		d.send(keyPress("enter"))
	case dice < 50:
		d.send(keyPress(one(boundKeys())))
	case dice < 58:
		d.send(keyPress(one([]string{"down", "enter", "left", "right", "esc"})))
	case dice < 65:
		d.send(tea.MouseClickMsg(at))
	case dice < 71:
		d.send(tea.MouseMotionMsg(at))
	case dice < 73:
		d.send(tea.MouseReleaseMsg(at))
	case dice < 78:
		at.Button = tea.MouseWheelUp + tea.MouseButton(random.IntN(2))
		d.send(tea.MouseWheelMsg(at))
	case dice < 79:
		d.send(tea.WindowSizeMsg{Width: 1 + random.IntN(60)*random.IntN(4), Height: 1 + random.IntN(20)*random.IntN(4)})
	case dice < 83:
		d.send(tea.WindowSizeMsg{Width: smallest.X + random.IntN(50), Height: smallest.Y + random.IntN(20)})
	case dice < 87:
		d.fireTimers()
	default:
		for range min(len(d.pending), 3) {
			d.deliver()
		}
	}
}
