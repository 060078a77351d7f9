package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"qcmt/model"
	"qcmt/model/units"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

// atFlag is any number of frequencies. A comma parts two, unless it can be a decimal point.
type atFlag struct {
	At []string `sep:"none" placeholder:"OMEGA" help:"A frequency or wavelength. Repeatable, or a list with commas."`
}

func (f atFlag) read(s *session, opened model.Scene) (omegas []float64, err error) {
	for _, typed := range f.At {
		list := []string{typed}
		if _, err := opened.ParseFrequency(typed); err != nil && strings.ContainsAny(typed, ",;") {
			list = strings.Split(typed, map[bool]string{true: ";", false: ","}[strings.Contains(typed, ";")])
		}
		for _, one := range list {
			if strings.TrimSpace(one) == "" && len(list) > 1 {
				return nil, fmt.Errorf("--at: the list %q has an empty place; remove the comma there", typed)
			}
			omega, err := s.read("--at", one, opened.ParseFrequency)
			if err != nil {
				return nil, err
			}
			if omega > 0 {
				omegas = append(omegas, omega)
			}
		}
	}
	return omegas, nil
}

// batch is ascending frequencies, a scene whose window holds them, and the rows that they were asked for in.
type batch struct {
	scene  model.Scene
	omegas []float64
	rows   []int
}

// batches keeps the scene's own window for the frequencies in it, and centres another on each of the rest.
func batches(ctx context.Context, opened model.Scene, omegas []float64) (all []batch, err error) {
	rows := make([]int, len(omegas))
	for i := range rows {
		rows[i] = i
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(omegas[a], omegas[b]) })
	for _, row := range rows {
		scene, err := holding(ctx, opened, omegas[row])
		if err != nil {
			return nil, err
		}
		if last := len(all) - 1; last < 0 || all[last].scene.Window != scene.Window {
			all = append(all, batch{scene: scene})
		}
		b := &all[len(all)-1]
		b.omegas, b.rows = append(b.omegas, omegas[row]), append(b.rows, row)
	}
	return all, nil
}

// holding returns a scene with a window that holds a frequency: its own, or else one about that frequency, as far as
// the scene's measured constants reach.
func holding(ctx context.Context, s model.Scene, omega float64) (model.Scene, error) {
	const width = 0.2 // of the frequency
	low, high := s.Range()
	least, most := s.Band()
	switch {
	case omega >= low && omega <= high:
		return s, nil
	case omega*(1-width) > least && omega*(1+width) < most:
		return control.Zoom(ctx, s, width*omega/(high-low), (omega-low)/(high-low), 0.5)
	}
	// If omega lies beyond them, so does the window, and the scene says why.
	low, high = min(max(omega*(1-width/2), least), omega), max(min(omega*(1+width/2), most), omega)
	return control.WithRange(ctx, s, "window", [2]units.Quantity{units.Nanometre.FromOmega(high),
		units.Nanometre.FromOmega(low)})
}

// spectralCommand is what the commands that list a row for each frequency have in common.
type spectralCommand struct {
	dataCommand
	pointsFlag
	atFlag
}

// tabulate writes a function's rows across the window, or at the frequencies asked for, in their order.
func (c spectralCommand) tabulate(
	s *session, list func(model.Scene, []float64) (*report.Table, []model.Notice, error),
) error {
	if err := c.check(maxPoints); err != nil {
		return err
	}
	opened, err := c.open()
	if err != nil {
		return err
	}
	omegas, err := c.read(s, opened)
	if err != nil {
		return err
	}
	if omegas == nil {
		omegas = opened.Frequencies(c.Points)
		table, notices, err := list(opened, omegas)
		if err != nil {
			return err
		}
		return c.write(s, table, notices)
	}
	s.unused("with --at", "points")
	all, err := batches(s.ctx, opened, omegas)
	var whole report.Table
	var notices []model.Notice
	for _, b := range all {
		table, more, err := list(b.scene, b.omegas)
		if err != nil {
			return err
		}
		whole.Place(table, b.rows)
		notices = append(notices, more...)
	}
	if err != nil {
		return err
	}
	return c.write(s, &whole, study.WithWorstFit(notices))
}
