package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"

	"qcmt/internal/progress"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// courseCommand is what the commands that turn a knob have in common.
type courseCommand struct {
	dataCommand
	Key   string `arg:"" predictor:"number" help:"The parameter, like index, angle or layer.2.thickness."`
	From  string `arg:"" help:"Its first value."`
	To    string `arg:"" help:"Its last value."`
	Steps int    `default:"51" placeholder:"N" help:"How many values, both ends included."`
}

func (c *courseCommand) notAFrequency() error {
	if slices.Contains([]string{"wavelength", "frequency", "energy", "omega"}, text.Fold(c.Key)) {
		return errors.New("to go through frequencies, use spectrum or efficiency with --set window=FROM,TO")
	}
	return nil
}

func (c *courseCommand) plan(s *session, opened model.Scene) (study.Course, error) {
	knob, err := control.KnobOf(opened, c.Key)
	if err = cmp.Or(c.notAFrequency(), err); err != nil {
		return study.Course{}, err
	}
	s.noteReading("FROM", c.From)
	s.noteReading("TO", c.To)
	from, err1 := knob.Read(c.From)
	to, err2 := knob.Read(c.To)
	if err := cmp.Or(err1, err2); err != nil {
		return study.Course{}, err
	}
	return study.NewCourse(opened, knob, from, to, c.Steps)
}

// follow advances through a course, and then writes the rows so far, even if it is interrupted.
func (c *courseCommand) follow(
	s *session, course *study.Course, advance func(context.Context) error, rows func() *report.Table,
) error {
	ctx, stop := signal.NotifyContext(s.ctx, os.Interrupt)
	var err error
	for reached := range course.Values {
		progress.Count(s.ctx, "values", reached, len(course.Values))
		err = advance(ctx)
		if err != nil {
			err = failed(fmt.Errorf("stopped after %d of %d values: %w", reached, len(course.Values), err))
			break
		}
	}
	stop()
	return errors.Join(c.write(s, rows(), course.Notices, course.Scene.Notices()), err)
}

type sweepCommand struct{ courseCommand }

func (c *sweepCommand) Run(s *session) error {
	opened, err := c.open()
	if err != nil {
		return err
	}
	course, err := c.plan(s, opened)
	if err != nil {
		return err
	}
	sweep := &study.Sweep{Course: course}
	advance := func(ctx context.Context) error { return sweep.Advance(ctx, func(*study.Solution) error { return nil }) }
	return c.follow(s, &sweep.Course, advance, func() *report.Table { return report.Sweep(sweep) })
}

type scanCommand struct {
	courseCommand
	At string `placeholder:"OMEGA" help:"The frequency or wavelength."`
}

func (c *scanCommand) Run(s *session) error {
	if c.At == "" {
		return cmp.Or(c.notAFrequency(), errors.New("say at which frequency or wavelength, like --at 633nm"))
	}
	opened, omega, err := c.openAt(s, c.At)
	if err != nil {
		return err
	}
	course, err := c.plan(s, opened)
	if err != nil {
		return err
	}
	scan := &study.Scan{Course: course, Omega: omega, WithEfficiencies: true}
	return c.follow(s, &scan.Course, scan.Advance, func() *report.Table { return report.Scan(scan) })
}
