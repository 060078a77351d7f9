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
	maxLines = 7 // of a text that keeps its line breaks
)

// Lesson is a title and its steps.
type Lesson struct {
	Title, Summary string
	Steps          []Step
	// Next names the built-in lesson that follows in the course, if any.
	Next string
}

// Step is a state of the explorer, with words.
type Step struct {
	State  view.State
	Source control.Source
	Panel  string // the one to focus
	Expand bool
	// Play starts the view's motion.
	Play bool

	text string
	// answer takes the text's place while the goal holds or, if there is none, once the student has acted.
	answer     string
	goal       []condition
	solved     *view.State // the state once the step is obeyed, if it says
	keepsLines bool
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
	if i := slices.Index(presets.LessonNames, text.Fold(name)); i >= 0 && i+1 < len(presets.LessonNames) {
		l.Next = presets.LessonNames[i+1]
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

// lines returns a value as safe lines, each with the spaces that it starts with.
func lines(v *document.Value) (string, error) {
	const columns = 78
	if _, err := words(v); err != nil {
		return "", err
	}
	var kept []string
	rows := 0
	for line := range strings.Lines(strings.TrimRight(v.Text, " \t\r\n")) {
		line = text.Plain(strings.ReplaceAll(strings.TrimRight(line, " \t\r\n"), "\t", "    "))
		kept, rows = append(kept, line), rows+1+ansi.StringWidth(line)/(columns+1)
	}
	if rows > maxLines {
		return "", fmt.Errorf("the %s takes %d lines; allowed: %d. Shorten it, or split the step", v.Key, rows,
			maxLines)
	}
	return strings.Join(kept, "\n"), nil
}
