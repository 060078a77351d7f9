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

// follow advances through a range. If it is interrupted, the rows so far are still worth writing.
func follow(s *session, turned *study.KnobRange, advance func(context.Context) error) error {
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
	return err
}

type sweepCommand struct {
	knobCommand
	strongFlag
}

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
	err = follow(s, &sweep.KnobRange, advance)
	var poles []study.Tracked
	for _, stop := range sweep.Stops {
		poles = append(poles, stop.Poles...)
	}
	return errors.Join(c.write(s, report.Sweep(sweep, c.Strong), sweep.AllNotices(), departures(sweep),
		c.remarks(poles)), err)
}

// departures says where the strong modes leave the window, since their rows then just stop.
func departures(sweep *study.Sweep) (notes []model.Notice) {
	const most = 5
	count := 0
	for _, stop := range sweep.Stops {
		for _, track := range stop.Left {
			if count++; count <= most {
				notes = append(notes, model.Notice{Text: fmt.Sprintf("Track %d leaves the window at %s = %s; "+
					"a wider one would follow it.", track, sweep.Knob.Label, text.Number(stop.Value, 6))})
			}
		}
	}
	if count > most {
		notes = append(notes, model.Notice{Text: "Later, " + text.Count(count-most, "more track") + " did so."})
	}
	return notes
}

type scanCommand struct {
	knobCommand
	atFlag
	ExactOnly bool `help:"Leave out QCMT and the CMTs, which is far quicker."`
}

func (c *scanCommand) Run(s *session) error {
	if c.At == nil {
		return cmp.Or(c.notAFrequency(), errors.New("say at which frequency or wavelength, like --at 633nm"))
	}
	opened, err := c.open()
	if err != nil {
		return err
	}
	omegas, err := c.read(s, opened)
	if err != nil {
		return err
	}
	var table report.Table
	var notices []model.Notice
	for i := 0; i < len(omegas) && err == nil; i++ {
		scan, refusal := c.planAt(s, opened, omegas[i])
		if refusal != nil {
			return refusal
		}
		err = follow(s, &scan.KnobRange, scan.Advance)
		table.Append(report.Scan(scan))
		notices = append(notices, scan.AllNotices()...)
	}
	return errors.Join(c.write(s, &table, notices), err)
}

func (c *scanCommand) planAt(s *session, opened model.Scene, omega float64) (*study.Scan, error) {
	opened, err := holding(s.ctx, opened, omega)
	if err != nil {
		return nil, err
	}
	turned, err := c.plan(s, opened)
	return &study.Scan{KnobRange: turned, Omega: omega, WithEfficiencies: true, ExactOnly: c.ExactOnly}, err
}
