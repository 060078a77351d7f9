package cli

import (
	"cmp"
	"errors"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// dataCommand is what the commands that solve a scene and list the result have in common.
type dataCommand struct {
	sceneArgument
	formatFlag
}

// tabulate solves the scene, and writes what a function makes of it.
func (c dataCommand) tabulate(
	s *session, extent study.Extent, list func(*study.Solution) (*report.Table, []model.Notice, error),
) error {
	solution, err := c.solve(s, extent)
	if err != nil {
		return err
	}
	table, notices, err := list(solution)
	if err != nil {
		return err
	}
	general, err := solution.Notices(s.ctx)
	if err != nil {
		return err
	}
	return c.write(s, table, general, notices)
}

type modesCommand struct {
	dataCommand
	modelFlag
	All bool `help:"List every kept mode, not only those in the window."`
}

func (c *modesCommand) Run(s *session) error {
	whose, err := display.ParseModel(c.Model)
	if err != nil {
		return err
	}
	if whose == display.CMT2 {
		return c.listSecondPoles(s)
	}
	extent := study.PolesOnly
	if c.All {
		extent = study.Whole
	}
	return c.tabulate(s, extent, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
		return report.Modes(solution, c.All), nil, nil
	})
}

type spectrumCommand struct {
	dataCommand
	frequencyFlags
}

func (c *spectrumCommand) Run(s *session) error {
	opened, omegas, err := c.frequencies(s, c.sceneArgument)
	if err != nil {
		return err
	}
	solution, err := study.Solve(s.ctx, opened, study.Lineage{})
	if err != nil {
		return err
	}
	curves, err := solution.Curves(s.ctx, omegas)
	if err != nil {
		return err
	}
	notices, err := solution.Notices(s.ctx, curves)
	if err != nil {
		return err
	}
	return c.write(s, report.Spectrum(opened, curves), notices, solution.SplitNotices())
}

type efficiencyCommand struct {
	dataCommand
	frequencyFlags
	ExactOnly bool `help:"Leave out QCMT, which is far quicker for a large sphere."`
}

func (c *efficiencyCommand) Run(s *session) error {
	opened, omegas, err := c.frequencies(s, c.sceneArgument)
	if err != nil {
		return err
	}
	var q *model.Efficiencies
	if c.ExactOnly {
		q, err = opened.ExactEfficiencies(s.ctx, omegas)
	} else {
		q, err = opened.Efficiencies(s.ctx, omegas)
	}
	if err != nil {
		return err
	}
	return c.write(s, report.Efficiencies(opened, q), q.Notices)
}

type convergeCommand struct{ dataCommand }

func (c *convergeCommand) Run(s *session) error {
	return c.tabulate(s, study.Whole, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
		convergence, err := solution.Converge(s.ctx, 61, report.Formulas...)
		if err != nil {
			return nil, nil, err
		}
		return report.Convergence(convergence), convergence.Notices, nil
	})
}

type validityCommand struct{ dataCommand }

func (c *validityCommand) Run(s *session) error {
	return c.tabulate(s, study.Whole, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
		verdicts, err := solution.Verdicts(s.ctx)
		return report.Validity(solution, verdicts), nil, err
	})
}

type fieldCommand struct {
	dataCommand
	pointsFlag
	Mode *int   `placeholder:"M" help:"The mode's number in the window, from 1."`
	At   string `placeholder:"OMEGA" help:"The frequency that drives the field."`
}

func (c *fieldCommand) Run(s *session) error {
	if err := c.check(study.MaxPositions); err != nil {
		return err
	}
	if (c.Mode == nil) == (c.At == "") {
		return errors.New("give one of --mode M, for a mode's profile, and --at OMEGA, for the driven field")
	}
	return c.tabulate(s, study.Whole, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
		positions := solution.Positions(c.Points)
		if c.Mode != nil {
			m, err := windowMode(solution, *c.Mode)
			if err != nil {
				return nil, nil, err
			}
			table := report.Positions(solution.Scene, positions)
			table.Profile(m, positions)
			return table, []model.Notice{{Text: study.Growth}}, nil
		}
		omega, err := s.read("--at", c.At, solution.Scene.ParseFrequency)
		if err != nil {
			return nil, nil, err
		}
		driven, err := solution.Driven(s.ctx, omega, positions, study.Switches{})
		if err != nil {
			return nil, nil, err
		}
		return report.Driven(solution.Scene, driven, positions), driven.Notices, nil
	})
}

type pulseCommand struct {
	dataCommand
	Center string `placeholder:"W" help:"The pulse's frequency. Default: the middle of the window."`
	Width  string `placeholder:"TAU" help:"Its duration. Default: that whose band fills the window."`
	Until  string `placeholder:"T" help:"The last time. Default: 20 widths."`
}

func (c *pulseCommand) Run(s *session) error {
	return c.tabulate(s, study.Whole, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
		center, err1 := s.read("--center", c.Center, solution.Scene.ParseFrequency)
		width, err2 := s.read("--width", c.Width, solution.Scene.ParseTime)
		until, err3 := s.read("--until", c.Until, solution.Scene.ParseTime)
		if err := cmp.Or(err1, err2, err3); err != nil {
			return nil, nil, err
		}
		r, err := solution.Respond(s.ctx, model.Pulse{Center: center, Width: width, Until: until}, study.Switches{})
		if err != nil {
			return nil, nil, err
		}
		return report.Pulse(solution.Scene, r), r.Notices, nil
	})
}
