// Package lesson reads guided lessons: steps that each set a scene and a view, and say a few words.
package lesson

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/presets"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/view"
)

// The limits on a lesson. Text within its limit fits a screen of 80×24.
const (
	MaxSteps = 200
	MaxText  = 480
)

// Lesson is a title and its steps.
type Lesson struct {
	Title, Summary string
	Steps          []Step
}

// Step is a state of the explorer, with words.
type Step struct {
	State  view.State
	Source control.Source
	Panel  string // the one to focus
	Expand bool
	text   string
	answer string // takes the text's place once the student has acted
}

// HighestMode returns the highest number by which the step names a mode, or 0.
func (s Step) HighestMode() int {
	highest := s.State.Mode
	for _, id := range s.State.Switches.Listed {
		highest = max(highest, id)
	}
	for _, name := range slices.Concat(s.State.Highlight, s.State.Facts) {
		id, _ := modeNumber(name[strings.LastIndex(name, ".")+1:]) // It is 0 for a name that has none.
		highest = max(highest, id)
	}
	return int(highest)
}

// Open reads a built-in lesson by its name, or else a file.
func Open(name string) (*Lesson, error) {
	data, err := document.Load("lesson", name, presets.Lesson, presets.LessonNames)
	if err != nil {
		return nil, err
	}
	l, err := Parse(data, filepath.Dir(document.ExpandHome(name)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Plain(name), err)
	}
	return l, nil
}

// Parse reads a lesson whose scene files are in a folder.
func Parse(data []byte, folder string) (*Lesson, error) {
	root, err := document.Parse(data)
	if err != nil {
		return nil, err
	}
	if err := root.CheckVersion(); err != nil {
		return nil, err
	}
	if root.Find("layer") != nil {
		return nil, errors.New("this is a scene, not a lesson; open it with: qcmt FILE")
	}
	l := &Lesson{Title: "Lesson"}
	for _, item := range root.Items {
		switch item.Key {
		case "version":
		case "title":
			l.Title, err = words(item)
		case "summary":
			l.Summary, err = words(item)
		case "step":
			l.Steps, err = readSteps(item.List(), folder)
		default:
			err = text.Unknown("key", item.Key, []string{"version", "title", "summary", "step"})
		}
		if err != nil {
			return nil, item.At(err)
		}
	}
	if len(l.Steps) == 0 {
		return nil, errors.New("the lesson has no step; add [[step]] with a scene and a text (see: " +
			"qcmt lesson modes --source)")
	}
	return l, nil
}

// words returns a value as one safe paragraph.
func words(v *document.Value) (string, error) {
	s, err := v.Scalar()
	if err != nil {
		return "", fmt.Errorf("%s %w", v.Key, err)
	}
	s = strings.Join(strings.Fields(text.Plain(s)), " ")
	if len(s) > 8*MaxText || ansi.StringWidth(s) > MaxText {
		return "", fmt.Errorf("the %s is too long for the screen; allowed: %d characters. Shorten it, "+
			"or split the step", v.Key, MaxText)
	}
	return s, nil
}
