package ui

import (
	"context"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/model"
	"qcmt/ui/internal/view"
)

// driver runs an explorer without a terminal. Its timers fire only when told to.
type driver struct {
	*explorer
	tb      testing.TB
	pending []chan tea.Msg
	timers  []tea.Msg
	others  []tea.Msg // those meant for Bubble Tea itself
}

func drive(tb testing.TB, start Start, width, height int) *driver {
	ctx, cancel := context.WithCancel(context.Background())
	tb.Cleanup(cancel)
	d := &driver{explorer: newExplorer(ctx, start), tb: tb}
	d.after = func(_ time.Duration, msg tea.Msg) tea.Cmd {
		d.timers = append(d.timers, msg)
		return nil
	}
	d.send(tea.WindowSizeMsg{Width: width, Height: height})
	d.finish()
	return d
}

func explore(tb testing.TB, name string, sets ...string) *driver {
	s, source, err := model.Open(name, sets...)
	if err != nil {
		tb.Fatal(err)
	}
	return drive(tb, Start{State: view.Open(s), Source: source}, 80, 24)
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
		if d.watching != nil {
			d.watching() // Only the real program's test waits on files.
		}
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
	d.draw()
}

func (d *driver) fireTimers() {
	timers := d.timers
	d.timers = nil
	for _, msg := range timers {
		d.send(msg)
	}
}

func keyPress(name string) tea.KeyPressMsg {
	var key tea.KeyPressMsg
	if rest, ok := strings.CutPrefix(name, "shift+"); ok {
		key.Mod, name = tea.ModShift, rest
	} else if rest, ok := strings.CutPrefix(name, "ctrl+"); ok {
		key.Mod, name = tea.ModCtrl, rest
	}
	key.Code = map[string]rune{
		"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight, "enter": tea.KeyEnter,
		"esc": tea.KeyEscape, "tab": tea.KeyTab, "space": tea.KeySpace, "backspace": tea.KeyBackspace,
	}[name]
	if key.Code == 0 {
		key.Code = []rune(name)[0]
		if key.Mod == 0 {
			key.Text = name
		}
	}
	return key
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

func (d *driver) text() string {
	d.draw()
	return d.grid.Render(false)
}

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
