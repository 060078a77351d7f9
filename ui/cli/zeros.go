package cli

import (
	"context"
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

type modelFlag struct {
	Model string `default:"exact" placeholder:"exact|qcmt|cmt1|cmt2|cmt3" help:"Whose to list."`
}

// mostCMTModes keeps the wait for CMT's poles and zeros to seconds, since it grows as their square.
const mostCMTModes = 2000

func fewEnoughForCMT(s *study.Solution) error {
	if modes := len(s.Modes()); modes > mostCMTModes {
		return fmt.Errorf("the window holds %d modes, and CMT's poles and zeros are found for at most %d; "+
			"narrow it with --set window=LOW,HIGH", modes, mostCMTModes)
	}
	return nil
}

// listSecondPoles is the modes command for CMT₂.
func (c *modesCommand) listSecondPoles(s *session) error {
	if c.All {
		return errors.New("CMT₂ has a pole for each mode in the window, and no others; leave out --all")
	}
	s.unused("for CMT₂'s own poles", "strong")
	return c.tabulate(s, study.PolesOnly, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
		if err := fewEnoughForCMT(solution); err != nil {
			return nil, nil, err
		}
		cmt := solution.Expansion.CMT(solution.Modes())
		poles := cmt.SecondPoles()
		return report.Poles(solution.Scene, poles, cmt.SecondResidues(solution.Scene.Element, poles)), nil, nil
	})
}

type zerosCommand struct {
	dataCommand
	modelFlag
}

func (c *zerosCommand) Run(s *session) error {
	whose, err := display.ParseModel(c.Model)
	if err != nil {
		return err
	}
	switch whose {
	case display.Exact:
		return c.listExact(s)
	case display.QCMT:
		return c.tabulate(s, study.Whole, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
			zeros, notices := solution.QCMTZeros(s.ctx)
			return report.Zeros(solution.Scene, zeros), notices, s.ctx.Err()
		})
	}
	extent := study.PolesOnly
	if whose == display.CMT3 { // Its direct path is fitted to QCMT.
		extent = study.Whole
	}
	return c.tabulate(s, extent, func(solution *study.Solution) (*report.Table, []model.Notice, error) {
		zeros, notices, err := conventionalZeros(s.ctx, solution, whose)
		return report.Zeros(solution.Scene, zeros), notices, err
	})
}

// listExact needs no modes, and so has nothing to say of their sum.
func (c *zerosCommand) listExact(s *session) error {
	opened, err := c.open()
	if err != nil {
		return err
	}
	zeros, notices, err := opened.Zeros(s.ctx)
	if err != nil {
		return err
	}
	return c.write(s, report.Zeros(opened, zeros.Omegas), opened.FitOnZeros(zeros.Omegas),
		study.WithoutFit(opened.Notices()), notices)
}

func conventionalZeros(ctx context.Context, s *study.Solution, whose display.Model) ([]complex128, []model.Notice,
	error) {
	if err := fewEnoughForCMT(s); err != nil || !s.Expansion.HasWindow() {
		return nil, nil, err
	}
	cmt := s.Expansion.CMT(s.Modes())
	find := cmt.FirstZeros
	switch whose {
	case display.CMT2:
		find = cmt.SecondZeros
	case display.CMT3:
		textbook, err := s.Textbook(ctx)
		if err != nil {
			return nil, nil, err
		}
		find = textbook.Zeros
	}
	low, high := s.Scene.Range()
	all := find(s.Scene.Element)
	outside := func(z complex128) bool { return !physics.InZeroRegion(z, low, high) }
	zeros := slices.DeleteFunc(slices.Clone(all), outside)
	switch {
	case len(all) == 0:
		return nil, []model.Notice{{Text: "In this model the element has no zeros, or is zero everywhere."}}, nil
	case len(zeros) < len(all):
		return zeros, []model.Notice{{Text: "The model has " + text.Count(len(all)-len(zeros), "more zero") +
			", outside the window."}}, nil
	}
	return zeros, nil, nil
}
