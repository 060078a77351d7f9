package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/physics"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// dataCommand is what the commands that solve a scene and list the result have in common.
type dataCommand struct {
	sceneArgument
	formatFlag

	listsPoles bool // so that a fit's effect is stated for those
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
	if extent == study.PolesOnly {
		return c.write(s, table, solution.FitOnModes(), solution.ModeNotices(), notices)
	}
	general, err := solution.Notices(s.ctx)
	if err != nil {
		return err
	}
	if c.listsPoles {
		general = append(solution.FitOnModes(), study.WithoutFit(general)...)
	}
	return c.write(s, table, general, notices)
}

type strongFlag struct {
	Strong bool `help:"List only the modes that the explorer calls strong."`
}

// remarks says if a list of poles is mostly a crowd, and if some of those listed grow.
func (f strongFlag) remarks(poles []study.Tracked) (notes []model.Notice) {
	const many = 10
	weak, growing := 0, 0
	for _, p := range poles {
		if p.Weak && imag(p.Omega) != 0 { // A bound state is none of a crowd.
			weak++
		}
		if imag(p.Omega) > 0 && (!f.Strong || !p.Weak) {
			growing++
		}
	}
	if !f.Strong && weak >= many && 2*weak > len(poles) {
		notes = append(notes, model.Notice{Text: fmt.Sprintf("%d of these %d rows are a crowd of weak modes; "+
			"--strong leaves them out.", weak, len(poles))})
	}
	if !f.Strong && slices.ContainsFunc(poles, func(p study.Tracked) bool { return imag(p.Omega) == 0 }) {
		notes = append(notes, model.Notice{Text: "A bound state cannot radiate, and so has no Q and no line."})
	}
	if growing > 0 {
		notes = append(notes, model.Notice{Text: "In " + text.Count(growing, "row") + " the mode is growing " +
			"(Im ω > 0), and so has no Q and no lifetime."})
	}
	return notes
}

type modesCommand struct {
	dataCommand
	modelFlag
	All bool `help:"List every kept mode, not only those in the window."`
	strongFlag
}

func (c *modesCommand) Run(s *session) error {
	whose, err := display.ParseModel(c.Model)
	if err != nil {
		return err
	}
	if whose == display.CMT2 {
		return c.listSecondPoles(s)
	}
	c.listsPoles = true
	extent := study.PolesOnly
	if c.All {
		s.unused("with --all", "strong")
		extent = study.Whole
	}
	return c.tabulate(s, extent, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
		var modes []*physics.Mode
		var poles []study.Tracked
		for _, m := range solution.Window {
			poles = append(poles, study.Tracked{Omega: m.Omega, Weak: m.Weak})
			if !c.Strong || !m.Weak {
				modes = append(modes, m.Mode)
			}
		}
		if c.All {
			return report.Modes(solution, slices.Collect(solution.Expansion.All)), nil, nil
		}
		return report.Modes(solution, modes), c.remarks(poles), nil
	})
}

type spectrumCommand struct{ spectralCommand }

func (c *spectrumCommand) Run(s *session) error {
	return c.tabulate(s, func(scene model.Scene, omegas []float64) (*report.Table, []model.Notice, error) {
		solution, err := study.Solve(s.ctx, scene, study.Lineage{})
		if err != nil {
			return nil, nil, err
		}
		curves, err := solution.Curves(s.ctx, omegas)
		if err != nil {
			return nil, nil, err
		}
		notices, err := solution.Notices(s.ctx, curves)
		return report.Spectrum(scene, curves), slices.Concat(notices, solution.SplitNotices(),
			solution.PoleSumNotices()), err
	})
}

type efficiencyCommand struct {
	spectralCommand
	ExactOnly bool `help:"Leave out QCMT, which is far quicker for a large sphere."`
	Parts     bool `help:"Add each multipole's extinction, each layer's absorption, or each diffraction order."`
}

func (c *efficiencyCommand) Run(s *session) error {
	return c.tabulate(s, func(scene model.Scene, omegas []float64) (*report.Table, []model.Notice, error) {
		efficiencies := scene.Efficiencies
		if c.ExactOnly {
			efficiencies = scene.ExactEfficiencies
		}
		q, err := efficiencies(s.ctx, omegas)
		if err != nil {
			return nil, nil, err
		}
		table := report.Efficiencies(scene, q)
		if c.Parts {
			var parts []model.Part
			parts, err = scene.EfficiencyParts(s.ctx, omegas)
			table.Parts(scene, parts)
		}
		return table, q.Notices, err
	})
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
	Mode *int `placeholder:"M" help:"The mode's number in the window, from 1."`
	atFlag
}

func (c *fieldCommand) Run(s *session) error {
	if err := c.check(study.MaxPositions); err != nil {
		return err
	}
	if (c.Mode == nil) == (c.At == nil) {
		return errors.New("give one of --mode M, for a mode's profile, and --at OMEGA, for the driven field")
	}
	extent := study.Whole
	if c.Mode != nil {
		extent = study.PolesOnly
	}
	return c.tabulate(s, extent, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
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
		omegas, err := c.read(s, solution.Scene)
		var table report.Table
		var notices []model.Notice
		for _, omega := range omegas {
			driven, err := solution.Driven(s.ctx, omega, positions, study.Switches{})
			if err != nil {
				return nil, nil, err
			}
			block := report.Driven(solution.Scene, driven, positions)
			if len(omegas) > 1 {
				block.Real("omega", slices.Repeat([]float64{omega}, len(positions)))
			}
			table.Append(block)
			notices = append(notices, driven.Notices...)
		}
		return &table, notices, err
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
