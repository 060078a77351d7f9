package ui

import (
	tea "charm.land/bubbletea/v2"

	"qcmt/model"
	"qcmt/presets"
	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/history"
	"qcmt/ui/internal/lesson"
	"qcmt/ui/internal/picker"
	"qcmt/ui/internal/prompt"
	"qcmt/ui/internal/view"
	"qcmt/ui/internal/watch"
)

// question is a prompt, and what to do with its answer.
type question struct {
	prompt.Model
	then func(e *explorer, answer string) reply
}

// choice is a picker, and what to do with the chosen name.
type choice struct {
	picker.Model
	then func(e *explorer, name string) reply
}

func ask(e *explorer, p prompt.Model, then func(e *explorer, answer string) reply) reply {
	e.question, e.player.Playing = &question{p, then}, false
	return reply{}
}

// answer gives a key or a paste to the open prompt or picker, if any.
func answer(e *explorer, msg tea.Msg) reply {
	if c := e.choice; c != nil {
		updated, result := c.Update(msg)
		return choose(e, updated, result)
	}
	q := e.question
	if q == nil {
		return reply{}
	}
	updated, result := q.Update(msg)
	e.question = nil
	switch result {
	case prompt.Answered:
		return q.then(e, updated.Answer())
	case prompt.Cancelled:
		return say("Nothing was changed.")
	default:
		e.question = &question{updated, q.then}
		return reply{}
	}
}

func choose(e *explorer, updated picker.Model, result picker.Result) reply {
	then := e.choice.then
	e.choice = nil
	switch item, _ := updated.Choice(); result {
	case picker.Chosen:
		return then(e, item.Name)
	case picker.Pending:
		e.choice = &choice{updated, then}
	}
	return reply{}
}

func pickPreset(e *explorer) reply {
	var items []picker.Item
	for _, name := range presets.SceneNames {
		s, err := model.Open(name)
		if err != nil {
			return refuse(err)
		}
		items = append(items, picker.Item{Name: name, Title: s.Title, Note: s.Get("note")})
	}
	open := func(e *explorer, name string) reply { return openScene(e, control.Source{Name: name}) }
	e.choice = &choice{picker.New("Presets", items, e.origin.Name), open}
	return reply{}
}

func openScene(e *explorer, source control.Source) reply {
	stamp := watch.StampOf(source.Paths())
	s, err := source.Open()
	if err != nil {
		return refuse(err)
	}
	parting := leaving(e)
	e.open(view.Open(s), history.Origin{Source: source, Scene: s, Stamp: stamp})
	e.lesson.Showing = false
	return parting
}

// leaving tells of edits that another scene is about to cover. Those in a lesson are only trials.
func leaving(e *explorer) reply {
	if e.lesson.Showing || !e.unsaved() {
		return reply{}
	}
	return say("The last scene has unsaved edits; u brings it back, and s saves it.")
}

// pickLesson starts on the lesson after the one under way.
func pickLesson(e *explorer) reply {
	var items []picker.Item
	next := ""
	for i, name := range presets.LessonNames {
		l, err := lesson.Open(name)
		if err != nil {
			return refuse(err)
		}
		items = append(items, picker.Item{Name: name, Title: l.Title, Note: l.Summary})
		if e.lesson.Lesson != nil && e.lesson.Title == l.Title {
			next = presets.LessonNames[min(i+1, len(presets.LessonNames)-1)]
		}
	}
	e.choice = &choice{picker.New("Lessons", items, next), openLesson}
	return reply{}
}

func openLesson(e *explorer, name string) reply {
	l, err := lesson.Open(name)
	if err != nil {
		return refuse(err)
	}
	parting := leaving(e)
	e.lesson = lesson.Play(l)
	stepLesson(e, 0) // Every lesson has a first step.
	return parting
}

func stepLesson(e *explorer, direction int) reply {
	if err := e.lesson.Go(direction); err != nil {
		return refuse(err)
	}
	step := e.lesson.Step()
	e.state.Ghost = nil
	stamp := watch.StampOf(step.Source.Paths())
	e.open(step.State, history.Origin{Source: step.Source, Scene: step.State.Scene, Stamp: stamp})
	e.focus = chart.Focus{ID: step.Panel, Alone: step.Expand}
	return reply{}
}
