// Package cli is qcmt's command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/alecthomas/kong"
	"github.com/charmbracelet/x/term"

	"qcmt/internal/progress"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/screen"
)

// release is set by the release build.
var release string

type commands struct {
	Version kong.VersionFlag `help:"Print the version."`

	Explore exploreCommand `cmd:"" group:"start" default:"withargs" help:"Open the explorer, as qcmt SCENE does."`
	Lesson  lessonCommand  `cmd:"" group:"start" help:"List the guided lessons, or open one."`
	Presets presetsCommand `cmd:"" group:"start" help:"List the built-in scenes, or print one's file."`
	Plot    plotCommand    `cmd:"" group:"start" help:"Draw a view as text, SVG, PNG, PDF or GIF."`

	Modes      modesCommand      `cmd:"" group:"numbers" help:"List the poles, their Q and their residues."`
	Zeros      zerosCommand      `cmd:"" group:"numbers" help:"List the complex frequencies at which S vanishes."`
	Spectrum   spectrumCommand   `cmd:"" group:"numbers" help:"Give S: exact, QCMT and its parts, and CMT."`
	Efficiency efficiencyCommand `cmd:"" group:"numbers" help:"Give cross-sections, or R, T and A."`
	Field      fieldCommand      `cmd:"" group:"numbers" help:"Give a mode's profile, or the driven field."`
	Pulse      pulseCommand      `cmd:"" group:"numbers" help:"Give the response to a Gaussian pulse."`
	Sweep      sweepCommand      `cmd:"" group:"numbers" help:"Follow the poles as a parameter changes."`
	Scan       scanCommand       `cmd:"" group:"numbers" help:"Give one frequency's S as a parameter changes."`

	CMT      cmtCommand      `cmd:"" group:"theory" name:"cmt" help:"Give the textbook's model, for your own code."`
	Validity validityCommand `cmd:"" group:"theory" help:"Say how well CMT holds for each mode."`
	Converge convergeCommand `cmd:"" group:"theory" help:"Give the error against the number of modes."`

	Materials materialsCommand `cmd:"" group:"lab" help:"List the named materials, with their sources."`
	Fit       fitCommand       `cmd:"" group:"lab" help:"Fit oscillators to measured n and k."`
	Match     matchCommand     `cmd:"" group:"lab" help:"Fit numbers to a spectrum, given by --set data=FILE."`
	Design    designCommand    `cmd:"" group:"lab" help:"Find the numbers that put a mode or a zero in place."`

	Completion completionCommand `cmd:"" group:"shell" help:"Print what makes a shell complete qcmt's words."`
}

var commandGroups = kong.Groups{"start": "To start:", "numbers": "Numbers:", "theory": "How good each theory is:",
	"lab": "Measurements and design:", "shell": "The shell:"}

const description = `See how resonances make up a scattering spectrum, by quasinormal coupled mode theory.
SCENE is a preset's name or a file's path.

Examples:
  qcmt                                explore the paper's sphere
  qcmt lesson modes                   take the first guided lesson
  qcmt modes sphere --set index=3.5   list the poles
  qcmt spectrum slab --format csv     every curve, at full precision
  qcmt plot gold-sphere -o gold.svg   a figure for a report
  qcmt sweep slab index 2 9           follow the poles
  qcmt presets core-shell > my.toml   start a scene of your own`

// console is what the commands read from and write to.
type console struct {
	In       io.Reader
	Out, Err io.Writer
	Environ  []string
	// These say which of the three is a terminal.
	InTerminal, OutTerminal, ErrTerminal bool
}

func (c console) getenv(name string) string {
	for _, entry := range slices.Backward(c.Environ) {
		if value, found := strings.CutPrefix(entry, name+"="); found {
			return value
		}
	}
	return ""
}

// session is one run of a command.
type session struct {
	console
	ctx    context.Context
	look   screen.Look
	status *statusLine
	given  []string // the flags on the command line
}

// failure is an error that is not the input's fault.
type failure struct{ error }

func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// Main runs the program, and returns its exit status.
func Main() int {
	// The heap grows to twice what is in use, which at the limits of a scene or a table comes to about 500 MB.
	const softMemoryLimit = 350 << 20
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softMemoryLimit)
	}
	lipgloss.EnableLegacyWindowsANSI(os.Stdout) // Windows' old console prints colour codes as text until it is asked.
	terminal := func(f *os.File) bool { return term.IsTerminal(f.Fd()) }
	return run(context.Background(), os.Args[1:], console{
		os.Stdin, os.Stdout, os.Stderr, os.Environ(), terminal(os.Stdin), terminal(os.Stdout), terminal(os.Stderr),
	})
}

// run runs a command line. It returns 0 when done, 2 for bad input and 1 for a failure.
func run(ctx context.Context, args []string, c console) (status int) {
	line := &statusLine{terminal: c.Err}
	defer line.end()
	if c.ErrTerminal {
		go line.keep()
	}
	c.Out, c.Err = results{c.Out, line}, line
	s := &session{console: c, ctx: progress.With(ctx, &line.Meter), status: line}
	s.look = screen.FromEnvironment(c.getenv, runtime.GOOS == "windows")
	defer func() {
		if cause := recover(); cause != nil {
			s.say(fmt.Sprint("qcmt: an internal error stopped this command; please report it with your scene: ", cause))
			status = 1
		}
	}()
	err := s.run(args)
	if err == nil {
		return 0
	}
	s.say("qcmt: " + err.Error())
	if _, isFailure := errors.AsType[failure](err); isFailure || errors.Is(err, context.Canceled) {
		return 1
	}
	return 2
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); release == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return release
}

// say writes a line to stderr, where nothing more can be done if that fails.
func (s *session) say(line string) {
	look := s.look
	look.Narrow = false
	_, _ = fmt.Fprintln(s.Err, look.Spell(text.Plain(line)))
}

func (s *session) tell(lists ...[]model.Notice) {
	var told []model.Notice
	for _, notice := range slices.Concat(lists...) {
		if !slices.Contains(told, notice) {
			s.say("qcmt: " + notice.String())
			told = append(told, notice)
		}
	}
}

// print writes to stdout.
func (s *session) print(data string) error {
	_, err := io.WriteString(s.Out, data)
	return failed(err)
}

func (s *session) interactive() bool {
	return s.InTerminal && s.OutTerminal && s.getenv("TERM") != "dumb"
}
