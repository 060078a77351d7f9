package lesson

import (
	"errors"
	"fmt"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
)

// Player is the lesson under way, if any.
type Player struct {
	*Lesson
	// Showing is false once the user has left the lesson.
	Showing bool

	at int
}

// Play returns a player on a lesson's first step.
func Play(l *Lesson) Player { return Player{Lesson: l, Showing: true} }

// Step returns the present step.
func (p Player) Step() Step { return p.Steps[p.at] }

// Go moves on (1) or back (−1), or returns to a lesson that was left.
func (p *Player) Go(direction int) error {
	switch next := p.at + direction; {
	case p.Lesson == nil:
		return errors.New("no lesson is open; C lists them")
	case !p.Showing:
		p.Showing = true
	case next < 0:
		return errors.New("this is the first step")
	case next == len(p.Steps):
		return errors.New("that was the last step. C lists the lessons, and esc leaves this one")
	default:
		p.at = next
	}
	return nil
}

// Heading names the step.
func (p Player) Heading() string {
	return fmt.Sprintf("Step %d of %d: %s", p.at+1, len(p.Steps), p.Title)
}

// Lines returns the step's words in a width. Their number does not change within the step, so that nothing jumps.
func (p Player) Lines(look screen.Look, width int, now view.State, facts map[string]string) []figure.Line {
	wrap := func(words string) []figure.Line { return look.Wrap(width, figure.Say(figure.Plain, words)) }
	step, usual := p.Step(), map[string]string{}
	for _, name := range step.State.Facts {
		usual[name] = view.SampleFact(name)
	}
	lines := wrap(step.Words(now, facts))
	rows := max(len(wrap(step.Text(usual))), len(wrap(fill(step.answer, usual))))
	return append(lines, make([]figure.Line, max(rows-len(lines), 0))...)
}
