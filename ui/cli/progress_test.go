package cli

import (
	"strings"
	"testing"
)

// screenOf plays carriage returns as a terminal does.
func screenOf(written string) string {
	var lines []string
	for line := range strings.SplitSeq(written, "\n") {
		shown := ""
		for part := range strings.SplitSeq(line, "\r") {
			shown = part + shown[min(len(part), len(shown)):]
		}
		lines = append(lines, strings.TrimRight(shown, " "))
	}
	return strings.Join(lines, "\n")
}

func TestTheStatusLineGivesWayToOtherOutput(t *testing.T) {
	var terminal strings.Builder
	line := &statusLine{terminal: &terminal}
	shows := func(want string) {
		t.Helper()
		if got := screenOf(terminal.String()); got != want {
			t.Errorf("the terminal shows %q, want %q", got, want)
		}
	}
	line.show("a long first report")
	line.show("a second")
	shows("a second")
	_, _ = line.Write([]byte("note\n"))
	line.show("a third")
	shows("note\na third")
	_, _ = results{&terminal, line}.Write([]byte("1\n"))
	line.show("too late")
	shows("note\n1\n")
}
