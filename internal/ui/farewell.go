package ui

import (
	"regexp"
	"runtime"
	"strings"

	"qcmt/internal/model"
	"qcmt/internal/text"
)

// Farewell is what to print once the terminal is restored.
type Farewell struct {
	Warnings []model.Notice
	// Recipe is a command line or a scene file that brings unsaved edits back, and Lead introduces it.
	Lead, Recipe string
}

func (e *explorer) farewell() (f Farewell) {
	if frame := e.solved(); frame != nil && !e.worker.stale {
		for _, n := range frame.Notices {
			if n.Warning {
				f.Warnings = append(f.Warnings, n)
			}
		}
	}
	unedited := e.state.Scene
	if unedited.Opening = e.origin.scene.Opening; unedited.Equal(e.origin.scene) {
		return f
	}
	s := e.asShown()
	if sets, ok := s.Changes(e.origin.Name); ok {
		line := "qcmt " + shellWord(e.origin.Name)
		for _, set := range sets {
			line += " --set " + shellWord(set)
		}
		if text.Plain(line) == line && !strings.HasPrefix(e.origin.Name, "-") {
			f.Lead, f.Recipe = "To come back to this scene:", line+"\n"
			return f
		}
	}
	f.Lead, f.Recipe = "To come back to this scene, save these lines as a file and open it with qcmt FILE:", string(s.Marshal())
	return f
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
