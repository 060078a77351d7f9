package cli

import (
	"fmt"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

type setFlag struct {
	Set []string `sep:"none" placeholder:"KEY=VALUE" help:"Change a key, like index=3.5 or window=0.1,3. Repeatable."`
}

type sceneArgument struct {
	Scene string `arg:"" predictor:"scene" help:"A preset's name, or a file's path."`
	setFlag
}

func (a sceneArgument) open() (model.Scene, error) { return model.Open(a.Scene, a.Set...) }

func (a sceneArgument) solve(s *session, extent study.Extent) (*study.Solution, error) {
	opened, err := a.open()
	if err != nil {
		return nil, err
	}
	return study.Solve(s.ctx, opened, study.Lineage{Extent: extent})
}

type formatFlag struct {
	Format string `default:"table" placeholder:"table|csv|json" help:"How to write the data."`
}

// AfterApply refuses an unknown format before any work is done.
func (f formatFlag) AfterApply() error {
	_, err := report.ParseFormat(f.Format)
	return err
}

// refuse is for output that is no table, and so has only the default format.
func (f formatFlag) refuse(what, instead string) error {
	if format, _ := report.ParseFormat(f.Format); format != report.Aligned {
		return fmt.Errorf("%s has no %s form; leave out --format, or %s", what, text.Plain(f.Format), instead)
	}
	return nil
}

// write puts the data on stdout, and the notices on stderr.
func (f formatFlag) write(s *session, t *report.Table, notices ...[]model.Notice) error {
	format, err := report.ParseFormat(f.Format)
	if err != nil {
		return err
	}
	s.tell(notices...)
	return failed(t.Write(s.Out, format))
}

const maxPoints = 100_000

type pointsFlag struct {
	Points int `default:"401" placeholder:"N" help:"How many even steps, both ends included."`
}

func (f pointsFlag) check(most int) error { return within("--points", f.Points, 2, most) }

func within(flag string, n, least, most int) error {
	if n < least || n > most {
		return fmt.Errorf("%s %d is out of range; allowed: %d to %d", flag, n, least, most)
	}
	return nil
}

type lookFlags struct {
	Glyphs string `placeholder:"STYLE" help:"How to draw curves: blocks, pixels, braille, lines or ascii."`
	Theme  string `placeholder:"dark|light" help:"The palette. Default: as the terminal's background."`
	Bold   bool   `help:"Draw thick and in high contrast, for a projector."`
}

type viewFlags struct {
	View     string `help:"decompose, compare, modes, field, pulse, accuracy, sweep, plane, phasors or material."`
	Quantity string `placeholder:"NAME" help:"re, im, power, phase or efficiency."`
}

// read parses a flag's value, if it was given.
func (s *session) read(flag, typed string, parse func(string) (float64, error)) (float64, error) {
	if typed == "" {
		return 0, nil
	}
	s.noteReading(flag, typed)
	x, err := parse(typed)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", flag, err)
	}
	return x, nil
}

func windowMode(s *study.Solution, number int) (study.Mode, error) {
	if len(s.Window) == 0 {
		return study.Mode{}, fmt.Errorf("--mode %d: no mode lies in the window; widen it with --set window=LOW,HIGH",
			number)
	}
	if err := within("--mode", number, 1, len(s.Window)); err != nil {
		return study.Mode{}, err
	}
	return s.Window[number-1], nil
}
