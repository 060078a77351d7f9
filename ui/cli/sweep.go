package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"

	"qcmt/ui/internal/control"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

type sweepCommand struct {
	dataCommand
	Key   string `arg:"" help:"The parameter, like index, angle or layer.2.thickness."`
	From  string `arg:"" help:"Its first value."`
	To    string `arg:"" help:"Its last value."`
	Steps int    `default:"51" placeholder:"N" help:"How many values, both ends included."`
}

func (c *sweepCommand) plan(s *session) (*study.Sweep, error) {
	opened, err := c.open()
	if err != nil {
		return nil, err
	}
	knob, err := control.KnobOf(opened, c.Key)
	if err != nil {
		return nil, err
	}
	s.noteReading("FROM", c.From)
	s.noteReading("TO", c.To)
	from, err1 := knob.Read(c.From)
	to, err2 := knob.Read(c.To)
	if err := cmp.Or(err1, err2); err != nil {
		return nil, err
	}
	return study.NewSweep(opened, knob, from, to, c.Steps)
}

// Run gives the rows so far if it is interrupted.
func (c *sweepCommand) Run(s *session) error {
	sweep, err := c.plan(s)
	if err != nil {
		return err
	}
	progress := func(line string) {
		if s.ErrTerminal {
			_, _ = fmt.Fprintf(s.Err, "\r%-50s\r", line)
		}
	}
	ctx, stop := signal.NotifyContext(s.ctx, os.Interrupt)
	for !sweep.Done() && err == nil {
		progress(fmt.Sprintf("sweep: %d of %d (Ctrl-C stops)", len(sweep.Stops), len(sweep.Values)))
		err = sweep.Advance(ctx, func(*study.Solution) error { return nil })
	}
	stop()
	progress("")
	if err != nil {
		err = failed(fmt.Errorf("the sweep stopped after %d of %d values: %w", len(sweep.Stops), len(sweep.Values),
			err))
	}
	return errors.Join(c.write(s, report.Sweep(sweep), sweep.Notices, sweep.Scene.Notices()), err)
}
