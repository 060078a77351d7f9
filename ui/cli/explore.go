package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"qcmt/internal/catalog"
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
	Name    string `arg:"" optional:"" predictor:"lesson" help:"A lesson or a file. In a pipe, its text is printed."`
	Source  bool   `help:"Print a built-in lesson's file, to copy and edit."`
	Output  string `short:"o" placeholder:"FILE" help:"Write a handout, as one .html page with the figures."`
	Answers bool   `help:"Add the answers to the handout or the text."`
	formatFlag
	lookFlags
}

func (c *lessonCommand) Run(s *session) error {
	if c.Name == "" && !c.Source {
		s.unused("without a lesson's name", "output", "answers")
		return c.list(s)
	}
	if err := c.refuse("a lesson", "the name to list the lessons"); err != nil {
		return err
	}
	if c.Source {
		s.unused("with --source", "output", "answers")
		file, ok := presets.Lesson(text.Fold(c.Name))
		if !ok {
			return text.Unknown("lesson", c.Name, presets.LessonNames)
		}
		return s.print(string(file))
	}
	if s.interactive() && c.Output == "" && !c.Answers {
		return s.explore(c.lookFlags, ui.Options{Lesson: c.Name})
	}
	if ending := strings.ToLower(filepath.Ext(c.Output)); c.Output != "" && ending != ".html" && ending != ".htm" {
		return fmt.Errorf("%s does not name a handout; end it with .html, and print that from a browser",
			text.Quote(c.Output))
	}
	l, err := lesson.Open(c.Name)
	if err != nil {
		return err
	}
	pages, err := l.Recite(s.ctx, c.Answers)
	if err != nil {
		return err
	}
	for _, page := range pages {
		s.tell(page.Notices)
	}
	if c.Output == "" {
		return c.recite(s, l, pages)
	}
	handout, err := l.Handout(pages)
	if err != nil {
		return failed(err)
	}
	return s.writeFile(c.Output, handout)
}

func (c *lessonCommand) list(s *session) error {
	var steps []float64
	var titles, summaries, groups []string
	for _, name := range presets.LessonNames {
		l, err := lesson.Open(name)
		if err != nil {
			return failed(err)
		}
		steps, titles, summaries = append(steps, float64(len(l.Steps))), append(titles, l.Title),
			append(summaries, l.Summary)
		groups = append(groups, catalog.Lessons.Of(name))
	}
	if s.readsAList() {
		return s.printGroups(catalog.Lessons, titles, "qcmt lesson NAME opens one. Each group makes one class.")
	}
	var t report.Table
	t.Text("name", presets.LessonNames)
	t.Real("steps", steps)
	t.Text("title", titles)
	t.Text("summary", summaries)
	t.Text("group", groups)
	return c.write(s, &t)
}

// recite prints a lesson's words, with their figures filled in.
func (c *lessonCommand) recite(s *session, l *lesson.Lesson, pages []lesson.Page) error {
	var out strings.Builder
	fmt.Fprintln(&out, l.Title)
	for i, page := range pages {
		fmt.Fprintf(&out, "\n%d. [%s: %s] %s\n", i+1, page.Scene, page.View, page.Text)
		if page.Answer != "" {
			fmt.Fprintln(&out, "   Answer:", page.Answer)
		}
	}
	if !c.Answers {
		s.say("qcmt: note: this is the lesson's text. In a terminal it opens in the explorer.")
	}
	return s.print(out.String())
}
