package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
)

// driver runs an explorer without a terminal. Its timers fire only when told to.
type driver struct {
	*explorer
	tb      testing.TB
	pending []chan tea.Msg
	timers  []tea.Msg
	others  []tea.Msg // those meant for Bubble Tea itself
}

func drive(tb testing.TB, options Options, width, height int, environment ...string) *driver {
	tb.Helper()
	d := &driver{tb: tb}
	after := func(_ time.Duration, msg tea.Msg) tea.Cmd {
		d.timers = append(d.timers, msg)
		return nil
	}
	getenv := func(name string) string {
		if i := slices.Index(environment, name); i >= 0 {
			return environment[i+1]
		}
		return map[string]string{"LANG": "C.UTF-8"}[name]
	}
	var err error
	d.explorer, err = newExplorer(tb.Context(), options, getenv, after)
	if err != nil {
		tb.Fatal(err)
	}
	d.send(tea.WindowSizeMsg{Width: width, Height: height})
	d.finish()
	return d
}

func explore(tb testing.TB, name string, sets ...string) *driver {
	tb.Helper()
	return drive(tb, Options{Scene: name, Sets: sets}, 80, 24)
}

// writtenFile returns the path of a new file.
func writtenFile(tb testing.TB, content string) string {
	path := filepath.Join(tb.TempDir(), "file.toml")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// send delivers a message, and starts the commands that it gives rise to.
func (d *driver) send(msg tea.Msg) {
	switch msg := msg.(type) {
	case nil:
	case tea.BatchMsg:
		for _, cmd := range msg {
			d.launch(cmd)
		}
	case tea.QuitMsg, tea.SuspendMsg:
		d.others = append(d.others, msg)
	default:
		_, cmd := d.Update(msg)
		d.watcher.Stop() // Only the real program's test waits on files.
		d.tables.Stop()
		d.launch(cmd)
	}
}

func (d *driver) launch(cmd tea.Cmd) {
	if cmd != nil {
		done := make(chan tea.Msg, 1)
		go func() { done <- cmd() }()
		d.pending = append(d.pending, done)
	}
}

// deliver waits for the oldest command.
func (d *driver) deliver() {
	oldest := d.pending[0]
	d.pending = d.pending[1:]
	d.send(<-oldest)
}

func (d *driver) finish() {
	for len(d.pending) > 0 {
		d.deliver()
	}
}

func (d *driver) fireTimers() {
	timers := d.timers
	d.timers = nil
	for _, msg := range timers {
		d.send(msg)
	}
}

func keyPress(name string) tea.KeyPressMsg {
	for prefix, modifier := range map[string]tea.KeyMod{"shift+": tea.ModShift, "ctrl+": tea.ModCtrl} {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			return tea.KeyPressMsg{Code: keyNamed(rest).Code, Mod: modifier}
		}
	}
	return keyNamed(name)
}

// keys presses each key that a space-separated list names, and lets its work finish.
func (d *driver) keys(list string) *driver {
	for name := range strings.FieldsSeq(list) {
		d.send(keyPress(name))
		d.finish()
	}
	return d
}

func (d *driver) typed(words string) *driver {
	for _, r := range words {
		d.send(tea.KeyPressMsg{Code: r, Text: string(r)})
	}
	return d.keys("enter")
}

func (d *driver) page() *page { return render(d.explorer) }

func (d *driver) text() string { return d.page().Render(false) }

// recipe is what brings the edits back.
func (d *driver) recipe() string { return exitOf(d.explorer).Command + exitOf(d.explorer).File }

// prose returns the screen's words in one line, as if nothing had been wrapped.
func (d *driver) prose() string { return strings.Join(strings.Fields(d.text()), " ") }

func (d *driver) shows(phrases ...string) *driver {
	d.tb.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(d.prose(), phrase) {
			d.tb.Errorf("the screen lacks %q:\n%s", phrase, d.text())
		}
	}
	return d
}

func (d *driver) index() float64 { return real(d.state.Scene.Layers[0].Constant) }

func equal[T comparable](tb testing.TB, what string, got, want T) {
	tb.Helper()
	if got != want {
		tb.Errorf("%s = %v, want %v", what, got, want)
	}
}

func (d *driver) lacks(phrases ...string) *driver {
	d.tb.Helper()
	for _, phrase := range phrases {
		if strings.Contains(d.prose(), phrase) {
			d.tb.Errorf("the screen has %q:\n%s", phrase, d.text())
		}
	}
	return d
}
