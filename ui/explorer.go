package ui

import (
	"cmp"
	"context"
	"image"
	"runtime"
	"sync"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/presets"
	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/history"
	"qcmt/ui/internal/keyboard"
	"qcmt/ui/internal/lesson"
	"qcmt/ui/internal/manual"
	"qcmt/ui/internal/mover"
	"qcmt/ui/internal/parameters"
	"qcmt/ui/internal/pixels"
	"qcmt/ui/internal/player"
	"qcmt/ui/internal/recovery"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
	"qcmt/ui/internal/watch"
	"qcmt/ui/internal/worker"
)

// explorer holds the state that decides the figure, and the components around it. Each component owns its
// own state. After every message, sync asks them for the commands that the new state calls for.
type explorer struct {
	state  view.State
	origin history.Origin
	saved  model.Scene // as it was when last saved
	epochs int

	look  screen.Look
	size  image.Point
	focus chart.Focus
	// report shows the solver's report; or hides it in Accuracy, which has it anyway.
	report bool
	// room is the scale of the body's picture, which holds while a key is pressed.
	room float64
	// message answers the last key, and the next one clears it.
	message figure.Line
	drag    drag
	// ranges holds the sweep of each parameter that has been picked.
	ranges map[string]view.Range
	// before is the view to which the Material view gives way again.
	before display.View

	history    history.Model
	parameters parameters.Model
	lesson     lesson.Player
	mover      mover.Model
	player     player.Model
	worker     worker.Model
	watcher    watch.Model // of the scene's file
	tables     watch.Model
	pixels     pixels.Model
	keyboard   keyboard.Model
	rescue     rescue
	question   *question
	choice     *choice
	entry      *entry // that is being acted on
	typedAim   *entry // that gave the place to which a root is being moved
	manual     *manual.Model
	fitting    *fitting
	matching   *matching

	after   worker.After
	ctx     context.Context
	writing *sync.WaitGroup
}

// reply is the answer to an input: some words or an error, and perhaps a command.
type reply struct {
	words string
	err   error
	cmd   tea.Cmd
}

func say(words string) reply { return reply{words: words} }
func refuse(err error) reply { return reply{err: err} }

func newExplorer(ctx context.Context, o Options, getenv func(string) string, after worker.After) (*explorer, error) {
	look, err := screen.FromEnvironment(getenv, runtime.GOOS == "windows").Choose(o.Glyphs, o.Theme, o.Bold)
	if err != nil {
		return nil, err
	}
	e := &explorer{look: look, ctx: ctx, worker: worker.New(after), player: player.New(after),
		after: after, writing: new(sync.WaitGroup)}
	e.pixels, e.keyboard = pixels.New(getenv, after), keyboard.New(getenv)
	e.rescue = rescue{folder: recovery.Find(getenv), covered: map[int]recovery.Edits{}}
	if o.Lesson != "" {
		return e, openLesson(e, o.Lesson).err
	}
	if err := openScene(e, control.Source{Name: cmp.Or(o.Scene, presets.SceneNames[0]), Sets: o.Sets}).err; err != nil {
		return nil, err
	}
	shown, err := view.OpenAs(e.state.Scene, o.View, o.Quantity)
	e.state.View, e.state.Quantity = shown.View, shown.Quantity
	return e, err
}

// Init implements tea.Model.
func (e *explorer) Init() tea.Cmd {
	start := tea.Batch(e.sync(), findEdits(e.rescue.folder))
	if e.look.Painted || e.look.NoColour {
		return start
	}
	return tea.Batch(tea.RequestBackgroundColor, start)
}

// Update implements tea.Model.
func (e *explorer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	obstacle := e.pixels.Obstacle()
	paced, r := e.pixels.Update(msg), e.handle(msg)
	if e.look.Glyphs == screen.Pixels && obstacle != e.pixels.Obstacle() {
		r.words, e.message = e.pixels.Obstacle(), nil
	}
	switch {
	case r.err != nil:
		e.message = figure.Say(figure.Warning, text.Plain(r.err.Error()))
	case r.words != "":
		e.message = figure.Say(figure.Accent, text.Plain(r.words))
	}
	return e, tea.Batch(r.cmd, paced, e.sync())
}

var largest = image.Pt(1000, 400)

func (e *explorer) handle(msg tea.Msg) reply {
	switch input := msg.(type) {
	case tea.KeyPressMsg:
		if keyboard.IsModifier(input) {
			return reply{}
		}
		msg, e.rescue.touched = e.keyboard.Read(input), true
	case tea.MouseClickMsg, tea.MouseWheelMsg:
		e.rescue.touched = true
	}
	if e.fitting != nil {
		if r, took := interrupt(e, msg); took {
			return r
		}
	}
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		e.size = image.Pt(min(max(msg.Width, 0), largest.X), min(max(msg.Height, 0), largest.Y))
	case tea.ColorProfileMsg:
		e.look = e.look.WithProfile(msg.Profile)
	case tea.BackgroundColorMsg:
		if !e.look.Painted {
			e.look.Light = !msg.IsDark()
		}
	case tea.KeyPressMsg:
		if e.question == nil { // The reason for a refusal stays while the answer is mended.
			e.message = nil
		}
		return press(e, msg)
	case tea.PasteMsg:
		return paste(e, msg)
	case tea.MouseMsg:
		return mouse(e, msg)
	case offerMsg:
		e.rescue.found, e.rescue.offer = msg.found, msg.words
	case player.BeatMsg:
		return beat(e)
	case watch.ChangedMsg:
		return reload(e, msg)
	case matchBeatMsg:
		return closeIn(e, msg.matching)
	case matchedMsg:
		return matched(e, msg)
	case fittedMsg:
		return fitted(e, msg)
	case stillFittingMsg:
		return stillFitting(e, msg.fitting)
	case writtenMsg:
		return submit(e, msg.entry, func() reply { return written(e, msg) })
	default:
		outcome := e.worker.Update(msg, e.state, e.axes())
		e.state.Mode = cmp.Or(outcome.Picked, e.state.Mode)
		e.lesson.Observe(e.solved())
		if outcome.Placed != nil {
			return submit(e, e.typedAim, func() reply { return placed(e, outcome.Placed) })
		}
	}
	return reply{}
}

// sync puts the state in order, and returns the work that it needs.
func (e *explorer) sync() tea.Cmd {
	e.state.Tidy()
	e.parameters.Tidy(e.state)
	if !e.worker.Holding() && !e.player.Playing && e.drag.kind == notDragging {
		e.room = view.Room(e.state.Scene, e.room)
	}
	pictures := e.pixels.Ask(e.look.Glyphs == screen.Pixels)
	if e.look.Glyphs == screen.Pixels && pictures == nil {
		pictures = e.pixels.Sync(func() pixels.Scenery { return render(e).scenery(e) })
	}
	return tea.Batch(pictures, e.worker.Sync(e.ctx, e.state), e.player.Sync(),
		e.watcher.Sync(e.ctx, e.origin.Paths(), e.origin.Stamp), e.tables.Follow(e.ctx, e.state.Scene.Files()))
}

// axes says how the axes may change. What a key moves must be seen to move against them.
func (e *explorer) axes() worker.Axes {
	switch {
	case e.drag.kind != notDragging:
		return worker.Still
	case e.player.Playing || e.mover.Steering || e.state.Ghost != nil:
		return worker.Growing
	}
	return worker.Free
}

func (e *explorer) solved() *view.Frame { return e.worker.Solved(e.state) }

// picked returns the picked mode, as it was last solved.
func (e *explorer) picked() (study.Mode, bool) {
	if f := e.solved(); f != nil {
		return f.Solution.Picked(e.state.Mode)
	}
	return study.Mode{}, false
}

// unsaved reports whether the scene has edits that no file holds.
func (e *explorer) unsaved() bool {
	s := e.state.Scene
	return e.epochs > 0 && !s.Equal(e.origin.Scene) && !e.state.AsShown().Equal(e.origin.Scene) && !s.Equal(e.saved)
}

func (e *explorer) snapshot() history.Snapshot {
	return history.Snapshot{Scene: e.state.Scene, Origin: e.origin, Epoch: e.state.Epoch}
}

// open shows another scene. Only the ghost and the equation stay.
func (e *explorer) open(state view.State, origin history.Origin) {
	if e.epochs > 0 {
		e.history.Remember(e.snapshot())
	}
	e.epochs++
	state.Epoch, state.Ghost = e.epochs, e.state.Ghost
	state.Equation = state.Equation || e.state.Equation && !e.lesson.Showing
	e.state, e.origin, e.focus, e.drag, e.parameters = state, origin, chart.Focus{}, drag{}, parameters.Model{}
	e.ranges, e.room = map[string]view.Range{}, view.Room(state.Scene, 0)
	e.stop()
	e.worker.Release()
	e.pick(state.Sweep.Key)
}

// take accepts an edited state, or says why there is none.
func (e *explorer) take(state view.State, err error) reply {
	if err != nil {
		return refuse(err)
	}
	if !state.Scene.Equal(e.state.Scene) {
		e.history.Remember(e.snapshot())
	}
	if state.Scene.HasUnits() != e.state.Scene.HasUnits() { // These were in the old units.
		state.Sweep, state.Pulse, state.Cursor = view.Range{Key: state.Sweep.Key}, model.Pulse{}, 0
		clear(e.ranges)
		e.room = view.Room(state.Scene, 0)
	}
	e.state, e.player.Playing = state, false
	return reply{}
}

// edit is take for an edited scene.
func (e *explorer) edit(s model.Scene, err error) reply {
	state := e.state
	if err == nil {
		state.Change(s)
	}
	return e.take(state, err)
}

// pick moves to a parameter's row. A number becomes the one that sweeps and plays.
func (e *explorer) pick(key string) {
	e.parameters.Pick(key)
	if n, err := e.state.Scene.Number(key); err == nil && n.Key != e.state.Sweep.Key {
		e.ranges[e.state.Sweep.Key] = e.state.Sweep
		kept := e.ranges[n.Key]
		e.state.Sweep, e.player.Playing = view.Range{Key: n.Key, From: kept.From, To: kept.To}, false
	}
}

// stop ends whatever moves by itself, or is being moved.
func (e *explorer) stop() {
	e.player.Stop()
	stopMatching(e)
	e.worker.Aim(nil)
	e.mover = mover.Model{}
}
