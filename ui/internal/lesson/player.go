package lesson

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
)

// Player is the lesson under way, if any.
type Player struct {
	*Lesson
	// Showing is false once the user has left the lesson.
	Showing bool

	at    int
	atEnd bool // the user has tried to go on from the last step
	// won is the state in which the step's goal was last reached, and wonFacts its figures.
	won      *view.State
	wonFacts map[string]string
}

// Play returns a player on a lesson's first step.
func Play(l *Lesson) Player { return Player{Lesson: l, Showing: true} }

// Step returns the present step.
func (p Player) Step() Step { return p.Steps[p.at] }

// ErrOnward says that the user has asked twice to go on from the last step, so that the Next lesson is due.
var ErrOnward = errors.New("on to the next lesson")

// Go moves on (1) or back (−1), or returns to a lesson that was left.
func (p *Player) Go(direction int) error {
	again := p.atEnd
	p.atEnd = false
	switch next := p.at + direction; {
	case p.Lesson == nil:
		return errors.New("no lesson is open; C lists them")
	case !p.Showing:
		p.Showing = true
	case next < 0:
		return errors.New("this is the first step")
	case next == len(p.Steps) && p.Next != "" && again:
		return ErrOnward
	case next == len(p.Steps) && p.Next != "":
		p.atEnd = true
		return fmt.Errorf("that was the last step. Once more goes on to the next lesson, %s", p.Next)
	case next == len(p.Steps):
		return errors.New("that was the last step. C lists the lessons, and esc leaves this one")
	default:
		p.at = next
	}
	p.won = nil
	return nil
}

// Observe takes note of a frame in which the goal is reached.
func (p *Player) Observe(f *view.Frame) {
	if p.Showing && f != nil && f.State.Start == p.Step().State.Start && p.Step().Reached(f.Facts) {
		p.won, p.wonFacts = &f.State, f.Facts
	}
}

// Words is the step's. A held key carries the cursor past a goal, whose answer then stays as it was given.
func (p Player) Words(now view.State, facts map[string]string) string {
	if p.won != nil && !p.Step().Reached(facts) && p.won.Scene.Equal(now.Scene) && p.won.Cursor != now.Cursor &&
		p.won.View == now.View && reflect.DeepEqual(p.won.Switches, now.Switches) {
		facts = p.wonFacts
	}
	return p.Step().Words(now, facts)
}

// Heading names the step.
func (p Player) Heading() string {
	return fmt.Sprintf("Step %d of %d: %s", p.at+1, len(p.Steps), p.Title)
}

// Mark says how the step stands: that its goal is reached, how to get back to its view, or which lesson follows.
func (p Player) Mark(now view.State, facts map[string]string) figure.Span {
	switch step := p.Step(); {
	case step.Reached(facts):
		return figure.Span{Text: "✓ goal reached", Ink: figure.QCMT, Strong: true}
	case now.View != step.State.View:
		return figure.Span{Text: step.State.View.Sheet().Key + " goes back to its view", Ink: figure.Warning}
	case step.strayed(facts):
		return figure.Span{Text: "u undoes the other edit", Ink: figure.Warning}
	case p.won != nil:
		return figure.Span{Text: "✓ now past the goal", Ink: figure.QCMT}
	case p.at+1 == len(p.Steps) && p.Next != "":
		return figure.Span{Text: "next: " + p.Next, Ink: figure.Dim}
	}
	return figure.Span{}
}

// Lines returns the step's words in a width. Their number does not change within the step, so that nothing jumps.
func (p Player) Lines(look screen.Look, width int, now view.State, facts map[string]string) []figure.Line {
	wrap := func(words string) []figure.Line {
		var paragraphs []figure.Line
		for line := range strings.SplitSeq(words, "\n") {
			paragraphs = append(paragraphs, figure.Say(figure.Plain, line))
		}
		return look.Wrap(width, paragraphs...)
	}
	step, usual := p.Step(), map[string]string{}
	for _, name := range step.State.Facts {
		usual[name] = view.SampleFact(name)
	}
	lines := wrap(p.Words(now, facts))
	rows := max(len(wrap(step.Text(usual))), len(wrap(fill(step.answer, usual))), len(wrap(astray)))
	return append(lines, make([]figure.Line, max(rows-len(lines), 0))...)
}
