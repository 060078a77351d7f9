package study

import (
	"context"
	"slices"

	"qcmt/internal/cx"
	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/model"
	"qcmt/physics"
)

// Curves is model.Curves with some terms out, and a split to draw.
type Curves struct {
	model.Curves
	// Split is AllModes or WindowModes.
	Split display.Split
	// Textbook is the model behind CMT3, if WithTextbook has added that.
	Textbook *physics.Textbook
}

// Parts returns the resonances and the background of the Split.
func (c *Curves) Parts() (resonances, background []complex128) {
	if c.Split == display.WindowModes {
		return c.Local, c.Rest
	}
	return c.Resonant, c.Background
}

// largestBackground is the size beyond which the paper's background would dwarf S in a plot.
const largestBackground = 3

// ChooseSplit returns the split that comes nearest to the one asked for.
func ChooseSplit(c *model.Curves, asked display.Split) display.Split {
	dwarfs := func(z complex128) bool { return !(cx.Abs(z) <= largestBackground) }
	switch {
	case c.Total == nil || c.Windowed:
		return display.WindowModes
	case asked != display.Automatic:
		return asked
	case c.Branched || slices.ContainsFunc(c.Background, dwarfs):
		return display.WindowModes
	}
	return display.AllModes
}

func errorsOf(exact, qcmt, first, second []complex128) model.Errors {
	return model.Errors{QCMT: sample.Distance(qcmt, exact), CMT1: sample.Distance(first, exact),
		CMT2: sample.Distance(second, exact)}
}

// SplitNotices says if the paper's split has no limit.
func (s *Solution) SplitNotices() []model.Notice {
	if e := s.Expansion; !e.Usable() || e.HasSplit(s.Scene.Element) {
		return nil
	}
	return []model.Notice{{Text: "All the modes' terms have no sum here, so only the window's are split off."}}
}

// PowerOut returns the power that CMT₁ sends into all channels, for unit power in.
func (s *Solution) PowerOut(ctx context.Context, omegas []float64, w Switches) []float64 {
	cmt, power := s.cmt(w), make([]float64, len(omegas))
	for out := range s.Expansion.Channels {
		el := physics.Element{Out: out, In: s.Scene.Element.In}
		first := func(omega float64) complex128 { return cmt.First(el, complex(omega, 0)) }
		sample.AddPower(power, sample.Tabulate(ctx, omegas, first))
	}
	return power
}
