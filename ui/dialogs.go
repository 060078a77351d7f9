package ui

import (
	"errors"
	"slices"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/catalog"
	"qcmt/internal/document"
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

// entry is a question or a choice as it was answered. It opens again if the answer is refused, so that a second try
// does not run as keys.
type entry struct {
	question *question
	choice   *choice
}

// submit acts on an entry, which may be nil. Work that goes on in the background takes e.entry along, and submits it
// again with its result.
func submit(e *explorer, answered *entry, act func() reply) reply {
	e.entry = answered
	r := act()
	e.entry = nil
	if r.err != nil && answered != nil && e.question == nil && e.choice == nil {
		e.question, e.choice = answered.question, answered.choice
	}
	return r
}

// paste takes a dragged or pasted path out of its quotes at once, so that it can be typed on.
func paste(e *explorer, msg tea.PasteMsg) reply {
	if e.question == nil && e.choice == nil {
		return say("To paste, first press p for a scene's file, M for a table, or enter for a value.")
	}
	return answer(e, tea.PasteMsg{Content: document.Spell(document.Unquote(msg.Content))})
}

// answerKey gives the open prompt or picker its letters as they are typed, and any other key by its place.
func answerKey(e *explorer, typed tea.KeyPressMsg) reply {
	oneKey := e.question != nil && e.question.YesOrNo()
	switch {
	case oneKey && e.keyboard.MayBe(typed, 'y') && e.keyboard.MayBe(typed, 'n'): // as Cyrillic н can
		return say("That key is y on some layouts and n on others. Switch to Latin letters, or click the answer.")
	case oneKey || typed.Text == "":
		return answer(e, e.keyboard.Latin(typed))
	}
	return answer(e, typed)
}

// answer gives a key or a paste to the open prompt or picker.
func answer(e *explorer, msg tea.Msg) reply {
	if c := e.choice; c != nil {
		updated, result := c.Update(msg)
		return choose(e, updated, result)
	}
	q := e.question
	updated, result := q.Update(msg)
	if result == prompt.Pending {
		e.question = &question{updated, q.then}
		return reply{}
	}
	e.question, e.message = nil, nil
	if result == prompt.Cancelled {
		return say("Nothing was changed.")
	}
	return submit(e, &entry{question: &question{updated.Again(), q.then}}, func() reply {
		return q.then(e, updated.Answer())
	})
}

func choose(e *explorer, updated picker.Model, result picker.Result) reply {
	then := e.choice.then
	e.choice = nil
	switch item, _ := updated.Choice(); result {
	case picker.Chosen:
		return submit(e, &entry{choice: &choice{updated.Again(), then}}, func() reply { return then(e, item.Name) })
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
		items = append(items, picker.Item{Name: name, Title: s.Title, Note: s.Get("note"),
			Group: catalog.Scenes.Of(name)})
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
	delete(e.rescue.covered, e.state.Epoch)
	if e.lesson.Showing || !e.unsaved() {
		return reply{}
	}
	e.rescue.covered[e.state.Epoch] = e.edits()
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
		items = append(items, picker.Item{Name: name, Title: l.Title, Note: l.Summary, Group: catalog.Lessons.Of(name)})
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
	if err := e.lesson.Go(direction); errors.Is(err, lesson.ErrOnward) {
		return openLesson(e, e.lesson.Next)
	} else if err != nil {
		return refuse(err)
	}
	step := e.lesson.Step()
	e.state.Ghost = nil
	stamp := watch.StampOf(step.Source.Paths())
	e.open(step.State, history.Origin{Source: step.Source, Scene: step.State.Scene, Stamp: stamp})
	e.focus = chart.Focus{ID: step.Panel, Alone: step.Expand}
	e.player.Pulsing = step.Play && e.state.Moves()
	e.pickAsTheStepDoes()
	return reply{}
}

// pickAsTheStepDoes gives the arrows the row that the step's words count on.
func (e *explorer) pickAsTheStepDoes() {
	start := e.lesson.Step().State
	if e.state.Sweep.Key != start.Sweep.Key {
		e.pick(start.Sweep.Key)
	}
	if !slices.Contains(start.Asked, "pick") {
		e.pickFrequency()
	}
}
