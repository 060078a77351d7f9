package cli

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"qcmt/internal/progress"
)

// statusLine is a line on a terminal's stderr that says how far long work has come. It gives way to all other output.
type statusLine struct {
	progress.Meter
	terminal io.Writer

	mutex sync.Mutex
	width int // of what is shown
	ended bool
}

// keep renews the line until it is ended.
func (l *statusLine) keep() {
	begun := time.Now()
	time.Sleep(progress.Patience)
	for l.show("qcmt: " + l.Words(time.Since(begun)) + " (Ctrl-C stops)") {
		time.Sleep(progress.Interval)
	}
}

func (l *statusLine) show(words string) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if !l.ended {
		l.replace(words)
	}
	return !l.ended
}

// replace needs no escape codes. If it cannot write, nothing more can be done.
func (l *statusLine) replace(words string) {
	if l.width > 0 || words != "" {
		_, _ = fmt.Fprint(l.terminal, "\r", words, strings.Repeat(" ", max(l.width-len(words), 0)), "\r")
	}
	l.width = len(words)
}

// end takes the line away for good, as when the work is done or the user is asked something.
func (l *statusLine) end() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.replace("")
	l.ended = true
}

// Write writes whole lines to the terminal, in the status line's place.
func (l *statusLine) Write(lines []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.replace("")
	return l.terminal.Write(lines)
}

// results is stdout, whose first write ends the status line.
type results struct {
	io.Writer
	status *statusLine
}

func (r results) Write(data []byte) (int, error) {
	r.status.end()
	return r.Writer.Write(data)
}
