package cli

import (
	"cmp"
	"fmt"

	"qcmt/internal/model"
	"qcmt/internal/report"
	"qcmt/internal/scene"
	"qcmt/internal/screen"
	"qcmt/internal/text"
	"qcmt/internal/view"
)

type setFlag struct {
	Set []string `sep:"none" placeholder:"KEY=VALUE" help:"Change a key of the scene, like index=3.5, window=0.1,3 or layer.2.radius=60nm. Repeatable."`
}

type sceneArgument struct {
	Scene string `arg:"" help:"A preset's name, or a file's path."`
	setFlag
}

func (a sceneArgument) open() (scene.Scene, error) {
	s, _, err := scene.Open(a.Scene, a.Set...)
	return s, err
}

func (a sceneArgument) solve(s *session, extent model.Extent) (*model.Solution, error) {
	opened, err := a.open()
	if err != nil {
		return nil, err
	}
	return model.Solve(s.ctx, opened, model.Lineage{Extent: extent})
}

type formatFlag struct {
	Format string `default:"table" placeholder:"table|csv|json" help:"How to write the data."`
}

// AfterApply refuses an unknown format before any work is done.
func (f formatFlag) AfterApply() error {
	_, err := report.ParseFormat(f.Format)
	return err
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

type pointsFlag struct {
	Points int `default:"401" placeholder:"N" help:"How many even steps, both ends included."`
}

func (f pointsFlag) check(most int) error { return within("--points", f.Points, 2, most) }

type frequencyFlags struct {
	pointsFlag
	At string `placeholder:"OMEGA" help:"Give one frequency or wavelength alone."`
}

// frequencies returns those asked for, and the scene with a window that holds them.
func (f frequencyFlags) frequencies(a sceneArgument) (scene.Scene, []float64, error) {
	s, err := a.open()
	if err = cmp.Or(f.check(model.MaxPoints), err); err != nil {
		return s, nil, err
	}
	if f.At == "" {
		return s, model.Even(s, f.Points), nil
	}
	omega, err := read("--at", f.At, s.ReadFrequency)
	if low, high := s.Range(); err == nil && (omega < low || omega > high) {
		s, err = s.Zoom(0.2*omega/(high-low), (omega-low)/(high-low), 0.5)
	}
	return s, []float64{omega}, err
}

func within(flag string, n, least, most int) error {
	if n < least || n > most {
		return fmt.Errorf("%s %d is out of range; allowed: %d to %d", flag, n, least, most)
	}
	return nil
}

type lookFlags struct {
	Glyphs string `placeholder:"braille|lines|ascii" help:"What curves are drawn with. Default: braille, or ascii if the locale is not UTF-8."`
	Theme  string `placeholder:"dark|light" help:"The palette. Default: as the terminal's background."`
	Bold   bool   `help:"Draw thick and in high contrast, for a projector."`
}

func (f lookFlags) apply(look screen.Look) (screen.Look, error) {
	if look.Bold = f.Bold; f.Glyphs != "" {
		i, err := text.Choose("glyphs", f.Glyphs, screen.GlyphNames)
		if look.Glyphs = screen.Glyphs(i); err != nil {
			return look, err
		}
	}
	if f.Theme == "" {
		return look, nil
	}
	i, err := text.Choose("theme", f.Theme, []string{"dark", "light"})
	look.Light, look.Painted = i == 1, true
	return look, err
}

type viewFlags struct {
	View     string `placeholder:"NAME" help:"decompose, compare, modes, field, pulse, accuracy or sweep. Default: the scene's own."`
	Quantity string `placeholder:"NAME" help:"re, im, power, phase or efficiency."`
}

func (f viewFlags) open(s scene.Scene) (state view.State, err error) {
	if state = view.Open(s); f.View != "" {
		state.View, err = scene.ParseView(f.View)
	}
	if f.Quantity != "" && err == nil {
		state.Quantity, err = scene.ParseQuantity(f.Quantity)
	}
	return state, err
}

// read parses a flag's value, if it was given.
func read(flag, typed string, parse func(string) (float64, error)) (float64, error) {
	if typed == "" {
		return 0, nil
	}
	x, err := parse(typed)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", flag, err)
	}
	return x, nil
}

func windowMode(s *model.Solution, number int) (model.Mode, error) {
	if len(s.Window) == 0 {
		return model.Mode{}, fmt.Errorf("--mode %d: no mode lies in the window; widen it with --set window=LOW,HIGH", number)
	}
	if err := within("--mode", number, 1, len(s.Window)); err != nil {
		return model.Mode{}, err
	}
	return s.Window[number-1], nil
}
