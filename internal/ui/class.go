package ui

import (
	"qcmt/internal/chart"
	"qcmt/internal/lesson"
)

// class is the lesson under way.
type class struct {
	*lesson.Lesson
	step    int
	showing bool
}

func (e *explorer) teach(l *lesson.Lesson) {
	e.class = class{Lesson: l}
	e.showStep()
}

func (e *explorer) showStep() {
	step := e.class.Steps[e.class.step]
	e.class.showing, e.state.Ghost = true, nil
	e.open(step.State, step.Source)
	if knob, err := e.state.Scene.Knob(step.Pick); err == nil {
		e.pick(knob.Key)
	}
	e.focus, e.worker.holding = chart.Focus{ID: step.Panel, Alone: step.Expand}, false
}

func (e *explorer) stepLesson(direction int) {
	c := &e.class
	switch next := c.step + direction; {
	case c.Lesson == nil:
		e.say("No lesson is open; C lists them.")
	case !c.showing:
		e.showStep()
	case next < 0:
		e.say("This is the first step.")
	case next == len(c.Steps):
		e.say("That was the last step. C lists the lessons, and esc leaves this one.")
	default:
		c.step = next
		e.showStep()
	}
}

func (e *explorer) leaveLesson() {
	e.class.showing, e.state.Facts, e.state.Highlight = false, nil, nil
	e.say("You have left the lesson; tab goes back to it.")
}
