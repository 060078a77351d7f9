// Package ui is the explorer: a Bubble Tea program in which keys edit a state,
// a worker draws it, and the newest frame is shown.
package ui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/study"
)

// Options says what the explorer opens on, and how it looks. The names are those of the command line; "" is the
// default.
type Options struct {
	// Scene is a preset or a file, with Sets applied as by model.Open.
	Scene string
	Sets  []string
	// Lesson is a built-in lesson or a file, which then takes the place of the Scene.
	Lesson         string
	View, Quantity string
	Glyphs, Theme  string
	Bold           bool
}

// Exit is what is left to say once the terminal is restored.
type Exit struct {
	Warnings []model.Notice
	// If there are unsaved edits, either a Command line or the text of a scene File brings them back.
	Command, File string
}

// ErrTerminal marks a failure of the terminal. Run's other errors are faults of its Options.
var ErrTerminal = errors.New("the terminal failed")

// Run runs the explorer on the terminal until the user leaves it.
func Run(ctx context.Context, options Options) (Exit, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	after := func(d time.Duration, msg tea.Msg) tea.Cmd { return tea.Tick(d, func(time.Time) tea.Msg { return msg }) }
	e, err := newExplorer(ctx, options, os.Getenv, after)
	if err != nil {
		return Exit{}, err
	}
	// With threads to spare, a key need not wait for the scheduler to interrupt a solve.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 2))
	_, err = tea.NewProgram(e, tea.WithContext(ctx)).Run()
	e.writing.Wait() // A file that was asked for is finished.
	if err != nil && !errors.Is(err, tea.ErrInterrupted) {
		return exitOf(e), fmt.Errorf("%w: %w", ErrTerminal, err)
	}
	return exitOf(e), nil
}

func exitOf(e *explorer) (exit Exit) {
	if frame := e.solved(); frame != nil && !e.worker.Stale {
		exit.Warnings = study.Warnings(frame.Notices)
	}
	if !e.unsaved() {
		return exit
	}
	s := e.state.AsShown()
	sets, ok := s.Changes(e.origin.Name)
	line := "qcmt " + shellWord(e.origin.Name)
	for _, set := range sets {
		line += " --set " + shellWord(set)
	}
	if ok && text.Plain(line) == line && !strings.HasPrefix(e.origin.Name, "-") {
		exit.Command = line
	} else {
		exit.File = string(s.Marshal())
	}
	return exit
}

var plainWord = regexp.MustCompile(`^[\w./=,+-]+$`)

func shellWord(s string) string {
	switch {
	case plainWord.MatchString(s):
		return s
	case runtime.GOOS == "windows":
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
