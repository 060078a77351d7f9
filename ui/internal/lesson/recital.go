package lesson

import (
	"context"
	"fmt"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/view"
)

// Page is a step as it stands on paper, with its figures filled in.
type Page struct {
	Scene, View  string
	Text, Answer string
	Figure       figure.Figure
	// Solved is the figure that goes with the Answer, if the step says how to get there.
	Solved  *figure.Figure
	Notices []model.Notice
}

// Recite solves each step, and with answers also as it is once obeyed.
func (l *Lesson) Recite(ctx context.Context, answers bool) (pages []Page, err error) {
	for i, step := range l.Steps {
		page, err := step.recite(ctx, answers)
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
		}
		for k, n := range page.Notices {
			page.Notices[k].Text = fmt.Sprintf("Step %d: %s", i+1, n.Text)
		}
		pages = append(pages, page)
	}
	return pages, nil
}

func (s Step) recite(ctx context.Context, answers bool) (Page, error) {
	var builder view.Builder
	still := s.State
	if s.Play {
		still.Tick = still.MiddleTick()
	}
	frame, err := builder.Finish(ctx, still)
	if err != nil {
		return Page{}, err
	}
	if highest, count := s.HighestMode(), len(frame.Solution.Window); highest > count {
		return Page{}, fmt.Errorf("it names mode %d, but its window holds %s; widen the window, or name another",
			highest, text.Count(count, "mode"))
	}
	notices, err := frame.Solution.Notices(ctx)
	if err != nil {
		return Page{}, err
	}
	page := Page{Scene: frame.Figure.Title, View: s.State.View.Title(), Text: s.Text(frame.Facts),
		Figure: s.printed(frame), Notices: notices}
	for _, words := range frame.Unmet {
		page.Notices = append(page.Notices, model.Notice{Text: words})
	}
	switch {
	case !answers || s.answer == "":
	case s.solved == nil: // Only the figures of the start are known.
		page.Answer = fill(s.answer, startOnly(frame.Facts))
	default:
		solved := *s.solved
		if solved.Mode == 0 { // It stays with the mode that was picked at the start.
			solved.Mode = frame.Picked.ID
		}
		if frame, err = builder.Finish(ctx, solved); err != nil {
			return Page{}, err
		}
		if s.goal != nil && !s.Reached(frame.Facts) {
			page.Notices = append(page.Notices, model.Notice{Text: "What is given as solved does not reach the goal.",
				Warning: true})
		}
		page.Answer, page.Solved = fill(s.answer, frame.Facts), new(s.printed(frame))
	}
	return page, nil
}

// printed is the figure with the panels that the step shows on a small screen.
func (s Step) printed(frame *view.Frame) figure.Figure {
	return frame.Printable(frame.Figure.Only(func(id string) bool {
		if s.Expand && frame.Figure.Panel(s.Panel) != nil {
			return id == s.Panel
		}
		return id == s.Panel || frame.Figure.Panel(id).Spare < figure.Extra
	}))
}
