package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/physics"
	"qcmt/ui/internal/export"
	"qcmt/ui/internal/mover"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// adjustCommand is what the commands that search for a scene's numbers have in common.
type adjustCommand struct {
	dataCommand
	Vary   []string `placeholder:"KEY[,KEY]" help:"The numbers that may change. Keys joined by + move together."`
	Output string   `short:"o" placeholder:"FILE" help:"Also save the changed scene."`
}

// open refuses, before any search, what would spoil its result.
func (c adjustCommand) open() (model.Scene, error) {
	opened, err := c.dataCommand.open()
	switch {
	case err != nil:
	case len(c.Vary) == 0:
		err = fmt.Errorf("say which numbers may change, like --vary layer.1.%s", opened.Geometry.SizeKey)
	case c.Output != "":
		err = checkSceneFile(c.Output, opened)
	}
	return opened, err
}

// checkSceneFile keeps a scene from being saved over one of its own tables, or under a figure's name.
func checkSceneFile(path string, s model.Scene) error {
	target, _ := os.Stat(document.ExpandHome(path))
	for _, table := range s.Files() {
		if info, err := os.Stat(table); err == nil && os.SameFile(info, target) {
			return fmt.Errorf("-o %s would replace a table that the scene reads; choose another name", text.Plain(path))
		}
	}
	if export.Check(path) == nil {
		return errors.New("-o saves the scene, so name a .toml file; qcmt plot then draws it")
	}
	return failed(document.CheckWrite(path))
}

func (c adjustCommand) finish(s *session, a *model.Adjustment) error {
	summary := []model.Notice{{Text: a.Summary, Warning: !a.Reached}}
	if err := c.write(s, report.Adjustment(a), a.Scene.Notices(), summary, a.Notices); err != nil || c.Output == "" {
		return err
	}
	return s.writeFile(c.Output, a.Scene.MarshalFor(c.Output))
}

type matchCommand struct{ adjustCommand }

func (c *matchCommand) Run(s *session) error {
	opened, err := c.open()
	if err != nil {
		return err
	}
	matched, err := opened.Match(s.ctx, c.Vary, nil)
	if err != nil {
		return err
	}
	return c.finish(s, matched)
}

type designCommand struct {
	adjustCommand
	Mode *int   `placeholder:"M" help:"The mode to move, as qcmt modes numbers them."`
	Zero *int   `placeholder:"Z" help:"The zero to put on the real axis, as qcmt zeros numbers them."`
	At   string `placeholder:"OMEGA" help:"The frequency or wavelength at which it is wanted."`
	Q    string `placeholder:"Q" help:"The quality factor that the mode is to have."`
}

func (c *designCommand) Run(s *session) error {
	switch {
	case (c.Mode == nil) == (c.Zero == nil):
		return errors.New("say what to move: either --mode M or --zero Z")
	case c.Zero != nil && c.Q != "":
		return errors.New("a zero has no Q; leave out --q")
	case c.Mode != nil && c.At == "" && c.Q == "":
		return errors.New("say where the mode is wanted: --at, --q or both")
	}
	opened, err := c.open()
	if err != nil {
		return err
	}
	target := model.Target{Zero: c.Zero != nil}
	var err1, err2 error
	target.At, err1 = s.read("--at", c.At, opened.ParseFrequency)
	target.Q, err2 = s.read("--q", c.Q, mover.ParseQ)
	if err := cmp.Or(err1, err2); err != nil {
		return err
	}
	var doubts []model.Notice
	if target.Root, doubts, err = c.root(s, opened); err != nil {
		return err
	}
	designed, err := opened.Design(s.ctx, c.Vary, target)
	if err != nil {
		return err
	}
	s.tell(study.Warnings(doubts))
	return c.finish(s, designed)
}

// root returns the pole or the zero that is asked for, and any doubts about their numbering.
func (c *designCommand) root(s *session, opened model.Scene) (root physics.Pole, _ []model.Notice, _ error) {
	if c.Mode != nil {
		solution, err := study.Solve(s.ctx, opened, study.Lineage{Extent: study.PolesOnly})
		if err != nil {
			return root, nil, err
		}
		m, err := windowMode(solution, *c.Mode)
		if err != nil {
			return root, nil, err
		}
		return m.Pole, solution.Problems(), nil
	}
	zeros, notices, err := opened.Zeros(s.ctx)
	if err == nil && len(zeros.Omegas) == 0 {
		err = fmt.Errorf("--zero %d: no zero lies in the window; widen it with --set window=LOW,HIGH", *c.Zero)
	}
	if err = cmp.Or(err, within("--zero", *c.Zero, 1, len(zeros.Omegas))); err != nil {
		return root, nil, err
	}
	return physics.Pole{Omega: zeros.Omegas[*c.Zero-1]}, notices, nil
}
