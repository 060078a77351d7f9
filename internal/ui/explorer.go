// Package ui is the explorer: a Bubble Tea program in which keys edit a
// view.State, a worker draws it, and the newest frame is shown.
package ui

import (
	"context"
	"errors"
	"image"
	"runtime"
	"sync"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/chart"
	"qcmt/internal/figure"
	"qcmt/internal/lesson"
	"qcmt/internal/scene"
	"qcmt/internal/screen"
	"qcmt/internal/text"
	"qcmt/internal/view"
)

// Start is what the explorer opens on: a Lesson, or else a State.
type Start struct {
	State  view.State
	Source scene.Source
	Lesson *lesson.Lesson
	Look   screen.Look
}

type explorer struct {
	state  view.State
	origin origin
	layer  int
	row    string // the picked row's key
	undone []snapshot
	done   []snapshot

	groups []group
	look   screen.Look
	size   image.Point
	focus  chart.Focus
	// message answers the last key, and the next one clears it.
	message figure.Line

	prompt *prompt
	menu   *menu
	help   *help
	class  class
	motion motion
	drag   drag
	worker worker

	grid    screen.Grid
	drawn   chart.Drawn
	targets []target

	ctx      context.Context
	watching context.CancelFunc
	writing  sync.WaitGroup
	// after delivers a message later. Tests replace it.
	after    func(time.Duration, tea.Msg) tea.Cmd
	commands []tea.Cmd
}

func newExplorer(ctx context.Context, start Start) *explorer {
	e := &explorer{groups: keyGroups(), look: start.Look, ctx: ctx, worker: newWorker()}
	e.after = func(d time.Duration, msg tea.Msg) tea.Cmd { return tea.Tick(d, func(time.Time) tea.Msg { return msg }) }
	if start.Lesson != nil {
		e.teach(start.Lesson)
	} else {
		e.open(start.State, start.Source)
	}
	return e
}

// Run runs the explorer on the terminal until the user leaves it.
func Run(start Start) (Farewell, error) {
	// With threads to spare, a key need not wait for the scheduler to interrupt a solve.
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 2)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	e := newExplorer(ctx, start)
	_, err := tea.NewProgram(e).Run()
	e.writing.Wait() // A file that was asked for is finished.
	if errors.Is(err, tea.ErrInterrupted) {
		err = nil
	}
	return e.farewell(), err
}

// Init implements tea.Model.
func (e *explorer) Init() tea.Cmd {
	if !e.look.Painted && !e.look.NoColour {
		e.do(tea.RequestBackgroundColor)
	}
	return e.flush()
}

// Update implements tea.Model.
func (e *explorer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		e.size = image.Pt(min(max(msg.Width, 0), 1000), min(max(msg.Height, 0), 400))
	case tea.BackgroundColorMsg:
		if !e.look.Painted {
			e.look.Light = !msg.IsDark()
		}
	case tea.KeyPressMsg:
		e.press(msg)
	case tea.PasteMsg:
		if e.prompt != nil {
			e.prompt.input, _ = e.prompt.input.Update(msg)
		}
	case tea.MouseMsg:
		e.mouse(msg)
	case drawnMsg:
		e.receive(msg)
	case slowMsg:
		e.worker.slow = e.worker.slow || int(msg) == e.worker.staleSpell && e.worker.stale
	case settleMsg:
		e.settle(msg)
	case beatMsg:
		e.beat(msg)
	case changedMsg:
		e.reload(msg)
	case writtenMsg:
		e.written(msg)
	}
	return e, e.flush()
}

func (e *explorer) do(cmd tea.Cmd) { e.commands = append(e.commands, cmd) }

// flush puts the state in order, starts the work that it needs, and returns the commands so far.
func (e *explorer) flush() tea.Cmd {
	e.tidy()
	e.work()
	commands := e.commands
	e.commands = nil
	return tea.Batch(commands...)
}

func (e *explorer) say(words string) { e.message = figure.Say(figure.Accent, text.Plain(words)) }

// accepted shows an error, and reports whether there was none.
func (e *explorer) accepted(err error) bool {
	if err != nil {
		e.message = figure.Say(figure.Warning, text.Plain(err.Error()))
	}
	return err == nil
}
