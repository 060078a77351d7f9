//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/charmbracelet/x/term"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

var binary string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "qcmt")
	if err != nil {
		panic(err)
	}
	binary = filepath.Join(folder, "qcmt")
	if output, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		panic(string(output))
	}
	status := m.Run()
	_ = os.RemoveAll(folder)
	os.Exit(status)
}

// terminal is the real binary in a pseudo-terminal, seen through an emulator.
type terminal struct {
	*testing.T
	command    *exec.Cmd
	keyboard   *os.File
	line       *os.File
	settings   *term.State
	exited     chan error
	lock       sync.Mutex
	emulator   *vt.Emulator
	transcript bytes.Buffer
}

func (t *terminal) check(err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// start runs a command line. A mute terminal answers no query.
func start(test *testing.T, mute bool, line ...string) *terminal {
	t := &terminal{T: test, emulator: vt.NewEmulator(80, 24), exited: make(chan error, 1)}
	var err error
	t.keyboard, t.line, err = pty.Open()
	t.check(err)
	t.check(pty.Setsize(t.keyboard, &pty.Winsize{Cols: 80, Rows: 24}))
	t.settings, err = term.GetState(t.line.Fd())
	t.check(err)
	t.command = exec.Command(line[0], line[1:]...)
	// Without a HOME, the program has no state folder.
	t.command.Env = []string{"TERM=xterm-256color", "LANG=C.UTF-8", "PS1=ready> ", "PATH=" + os.Getenv("PATH")}
	t.command.Stdin, t.command.Stdout, t.command.Stderr, t.command.SysProcAttr = t.line, t.line, t.line, ownSession
	t.check(t.command.Start())
	replies := io.Writer(t.keyboard)
	if mute {
		replies = io.Discard
	}
	go func() { _, _ = io.Copy(replies, t.emulator) }()
	go func() { _, _ = io.Copy(t, t.keyboard) }()
	go func() { t.exited <- t.command.Wait() }()
	t.Cleanup(func() { _, _, _ = t.command.Process.Kill(), t.line.Close(), t.keyboard.Close() })
	return t
}

func (t *terminal) Write(output []byte) (int, error) {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.transcript.Write(output)
	return t.emulator.Write(output)
}

func (t *terminal) screen() string {
	t.lock.Lock()
	defer t.lock.Unlock()
	return t.emulator.String()
}

func (t *terminal) send(keys string) *terminal {
	_, err := t.keyboard.WriteString(keys)
	t.check(err)
	return t
}

func (t *terminal) until(what string, holds func(screen string) bool) string {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if screen := t.screen(); holds(screen) {
			return screen
		}
	}
	t.Fatalf("waited for %s:\n%s", what, t.screen())
	return ""
}

// see waits for a finished frame that holds a phrase, whatever its spacing.
func (t *terminal) see(phrase string) string {
	t.Helper()
	return t.until(phrase, func(screen string) bool {
		return strings.Contains(strings.Join(strings.Fields(screen), " "), phrase) && !strings.Contains(screen, "stale")
	})
}

// find returns the column and row, from 1, at which a phrase starts.
func (t *terminal) find(phrase string) (x, y int) {
	t.Helper()
	before, _, _ := strings.Cut(t.until(phrase, func(screen string) bool {
		return strings.Contains(screen, phrase)
	}), phrase)
	return utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:]) + 1, strings.Count(before, "\n") + 1
}

func (t *terminal) drag(x, y, dx int) *terminal {
	t.send(fmt.Sprintf("\x1b[<0;%d;%dM", x, y))
	if dx != 0 {
		t.send(fmt.Sprintf("\x1b[<32;%d;%dM", x+dx, y))
	}
	return t.send(fmt.Sprintf("\x1b[<0;%d;%dm", x+dx, y))
}

func (t *terminal) click(phrase string) *terminal {
	t.Helper()
	x, y := t.find(phrase)
	return t.drag(x, y, 0)
}

func (t *terminal) resize(width, height int) *terminal {
	t.lock.Lock()
	t.emulator.Resize(width, height)
	t.lock.Unlock()
	t.check(pty.Setsize(t.keyboard, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}))
	return t
}

// restored waits for the program to end, and checks that it left the terminal as it found it.
func (t *terminal) restored() {
	t.Helper()
	select {
	case err := <-t.exited:
		t.check(err)
	case <-time.After(20 * time.Second):
		t.Fatalf("it did not end:\n%s", t.screen())
	}
	t.until("the modes to be reset", func(string) bool {
		t.lock.Lock()
		defer t.lock.Unlock()
		said := t.transcript.String()
		undone := func(on, off string) bool { return strings.LastIndex(said, off) >= strings.LastIndex(said, on) }
		return undone("?1049h", "?1049l") && undone("?1002h", "?1002l") && undone("?25l", "?25h")
	})
	// Some systems hang up the line when its session ends, and then have no settings to compare.
	if now, err := term.GetState(t.line.Fd()); err == nil && !reflect.DeepEqual(now, t.settings) {
		t.Error("the terminal's settings were not restored")
	}
}
