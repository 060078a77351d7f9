package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/presets"
	"qcmt/ui"
	"qcmt/ui/internal/lesson"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/view"
)

type exploreCommand struct {
	Scene string `arg:"" optional:"" default:"sphere" predictor:"scene" help:"A preset's name, or a file's path."`
	setFlag
	viewFlags
	lookFlags
}

func (c *exploreCommand) Run(s *session) error {
	if s.interactive() {
		return s.explore(c.lookFlags, ui.Options{Scene: c.Scene, Sets: c.Set, View: c.View, Quantity: c.Quantity})
	}
	opened, err := model.Open(c.Scene, c.Set...)
	if err == nil {
		_, err = view.OpenAs(opened, c.View, c.Quantity)
	}
	return cmp.Or(err, errors.New("the explorer needs a terminal. Without one, try: "+
		"qcmt plot sphere, qcmt modes sphere, qcmt spectrum sphere, or qcmt --help"))
}

func (s *session) explore(look lookFlags, options ui.Options) error {
	options.Glyphs, options.Theme, options.Bold = look.Glyphs, look.Theme, look.Bold
	s.status.end()
	exit, err := ui.Run(s.ctx, options)
	if err != nil && !errors.Is(err, ui.ErrTerminal) && !errors.Is(err, ui.ErrInternal) {
		return err
	}
	s.tell(exit.Warnings)
	switch {
	case exit.Command != "":
		s.say("To come back to this scene:")
		err = errors.Join(err, s.print(exit.Command+"\n"))
	case exit.File != "":
		s.say("To come back to this scene, save these lines as a file and open it with qcmt FILE:")
		err = errors.Join(err, s.print(exit.File))
	}
	return failed(err)
}

type lessonCommand struct {
	Name   string `arg:"" optional:"" predictor:"lesson" help:"A lesson or a file. In a pipe, its text is printed."`
	Source bool   `help:"Print a built-in lesson's file, to copy and edit."`
	formatFlag
	lookFlags
}

func (c *lessonCommand) Run(s *session) error {
	if c.Name == "" && !c.Source {
		return c.list(s)
	}
	if err := c.refuse("a lesson", "the name to list the lessons"); err != nil {
		return err
	}
	if c.Source {
		file, ok := presets.Lesson(text.Fold(c.Name))
		if !ok {
			return text.Unknown("lesson", c.Name, presets.LessonNames)
		}
		return s.print(string(file))
	}
	if s.interactive() {
		return s.explore(c.lookFlags, ui.Options{Lesson: c.Name})
	}
	l, err := lesson.Open(c.Name)
	if err != nil {
		return err
	}
	return s.recite(l)
}

func (c *lessonCommand) list(s *session) error {
	var steps []float64
	var titles, summaries []string
	for _, name := range presets.LessonNames {
		l, err := lesson.Open(name)
		if err != nil {
			return failed(err)
		}
		steps, titles, summaries = append(steps, float64(len(l.Steps))), append(titles, l.Title),
			append(summaries, l.Summary)
	}
	var t report.Table
	t.Text("name", presets.LessonNames)
	t.Real("steps", steps)
	t.Text("title", titles)
	t.Text("summary", summaries)
	return c.write(s, &t)
}

// recite prints a lesson's words, with their figures filled in.
func (s *session) recite(l *lesson.Lesson) error {
	var out strings.Builder
	fmt.Fprintln(&out, l.Title)
	for i, step := range l.Steps {
		frame, err := new(view.Builder).Draw(s.ctx, step.State)
		if err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
		notices, err := frame.Solution.Notices(s.ctx)
		if err != nil {
			return err
		}
		s.tell(notices)
		if highest, count := step.HighestMode(), len(frame.Solution.Window); highest > count {
			return fmt.Errorf("step %d names mode %d, but its window holds %s; widen the window, or name another",
				i+1, highest, text.Count(count, "mode"))
		}
		fmt.Fprintf(&out, "\n%d. [%s: %s] %s\n", i+1, frame.Figure.Title, step.State.View.Title(),
			step.Text(frame.Facts))
	}
	s.say("qcmt: note: this is the lesson's text. In a terminal it opens in the explorer.")
	return s.print(out.String())
}
