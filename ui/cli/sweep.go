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

// knobCommand is what the commands that turn a knob have in common.
type knobCommand struct {
	dataCommand
	Key   string `arg:"" predictor:"number" help:"The parameter, like index, angle or layer.2.thickness."`
	From  string `arg:"" help:"Its first value."`
	To    string `arg:"" help:"Its last value."`
	Steps int    `default:"51" placeholder:"N" help:"How many values, both ends included."`
}

func (c *knobCommand) notAFrequency() error {
	if slices.Contains([]string{"wavelength", "frequency", "energy", "omega"}, text.Fold(c.Key)) {
		return errors.New("to go through frequencies, use spectrum or efficiency with --set window=FROM,TO")
	}
	return nil
}

func (c *knobCommand) plan(s *session, opened model.Scene) (study.KnobRange, error) {
	knob, err := control.KnobOf(opened, c.Key)
	if err = cmp.Or(c.notAFrequency(), err); err != nil {
		return study.KnobRange{}, err
	}
	s.noteReading("FROM", c.From)
	s.noteReading("TO", c.To)
	from, err1 := knob.Read(c.From)
	to, err2 := knob.Read(c.To)
	if err := cmp.Or(err1, err2); err != nil {
		return study.KnobRange{}, err
	}
	return study.NewKnobRange(opened, knob, from, to, c.Steps)
}

// follow advances through a range, and then writes the rows so far, even if it is interrupted.
func (c *knobCommand) follow(
	s *session, turned *study.KnobRange, advance func(context.Context) error, rows func() *report.Table,
) error {
	ctx, stop := signal.NotifyContext(s.ctx, os.Interrupt)
	var err error
	for reached := range turned.Values {
		progress.Count(s.ctx, "values", reached, len(turned.Values))
		err = advance(ctx)
		if err != nil {
			err = failed(fmt.Errorf("stopped after %d of %d values: %w", reached, len(turned.Values), err))
			break
		}
	}
	stop()
	return errors.Join(c.write(s, rows(), turned.Notices, turned.Scene.Notices()), err)
}

type sweepCommand struct{ knobCommand }

func (c *sweepCommand) Run(s *session) error {
	opened, err := c.open()
	if err != nil {
		return err
	}
	turned, err := c.plan(s, opened)
	if err != nil {
		return err
	}
	sweep := &study.Sweep{KnobRange: turned}
	advance := func(ctx context.Context) error { return sweep.Advance(ctx, func(*study.Solution) error { return nil }) }
	return c.follow(s, &sweep.KnobRange, advance, func() *report.Table { return report.Sweep(sweep) })
}

type scanCommand struct {
	knobCommand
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
	turned, err := c.plan(s, opened)
	if err != nil {
		return err
	}
	scan := &study.Scan{KnobRange: turned, Omega: omega, WithEfficiencies: true}
	return c.follow(s, &scan.KnobRange, scan.Advance, func() *report.Table { return report.Scan(scan) })
}
