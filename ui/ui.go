// Package ui is the explorer: a Bubble Tea program in which keys edit a state,
// a worker draws it, and the newest frame is shown.
package ui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"runtime"
	"strings"
	"syscall"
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

// Run's errors, but for these two, are faults of its Options.
var (
	ErrTerminal = errors.New("the terminal failed")
	ErrInternal = errors.New("an internal error stopped the explorer; please report it with the lines above")
)

// Run runs the explorer on the terminal until the user leaves it. If it ends in any other way, as when its
// window is closed, it keeps unsaved edits in the user's state folder, and the next run offers them.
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
	program := tea.NewProgram(e, tea.WithContext(ctx))
	defer quitOnSignal(ctx, program)()
	_, err = program.Run()
	unkept := keepEdits(e)
	e.writing.Wait() // A file that was asked for is finished.
	exit := exitOf(e)
	if unkept != nil {
		exit.Warnings = append(exit.Warnings, model.Notice{Warning: true,
			Text: "The edits could not be kept for the next start: " + unkept.Error() + "."})
	}
	return exit, blame(err)
}

// quitOnSignal adds SIGHUP and SIGQUIT to the two signals on which Bubble Tea restores the terminal, until its result
// is called. A closing window may send several; but a second SIGQUIT dumps the stacks, as usual, should the first fail.
func quitOnSignal(ctx context.Context, program *tea.Program) (stop func()) {
	ending, quitting := make(chan os.Signal, 1), make(chan os.Signal, 1)
	signal.Notify(ending, syscall.SIGHUP, syscall.SIGTERM)
	signal.Notify(quitting, syscall.SIGQUIT)
	go func() {
		select {
		case <-ctx.Done():
			return
		case <-ending:
		case <-quitting:
			signal.Stop(quitting)
		}
		program.Send(tea.QuitMsg{})
	}()
	return func() {
		signal.Stop(ending)
		signal.Stop(quitting)
	}
}

// blame says whose fault it was that the program ended.
func blame(err error) error {
	switch {
	case err == nil || errors.Is(err, tea.ErrInterrupted):
		return nil
	case errors.Is(err, tea.ErrProgramPanic):
		return ErrInternal
	}
	return fmt.Errorf("%w: %w", ErrTerminal, err)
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
