package study

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/physics"
)

// Switches says which terms are left out of the sums. The zero value leaves out none.
type Switches struct {
	// Listed holds the modes that are off or, if Only is set, the only ones that are on.
	Listed []ID
	Only   bool

	NoBorn, NoStatic bool
	NoNegative       bool // the modes with Re ω < 0
}

// On reports whether a window mode is in the sums.
func (w Switches) On(id ID) bool { return slices.Contains(w.Listed, id) == w.Only }

// Any reports whether anything is off.
func (w Switches) Any() bool {
	return len(w.Listed) > 0 || w.Only || w.NoBorn || w.NoStatic || w.NoNegative
}

// Toggled returns the switches with a mode taken out, or put back.
func (w Switches) Toggled(id ID) Switches {
	w.Listed = slices.Clone(w.Listed)
	if slices.Contains(w.Listed, id) {
		w.Listed = slices.DeleteFunc(w.Listed, func(other ID) bool { return other == id })
	} else {
		w.Listed = append(w.Listed, id)
	}
	return w
}

func (s *Solution) listed(w Switches) (modes []Mode) {
	for _, m := range slices.Concat(s.Window, s.outside) {
		if slices.Contains(w.Listed, m.ID) {
			modes = append(modes, m)
		}
	}
	return modes
}

// leftOut returns the modes whose terms come out of S one by one. With Only and
// the paper's split there are none, since the whole resonant part goes.
func (s *Solution) leftOut(w Switches, split display.Split) (modes []*physics.Mode) {
	if w.Only && split == display.AllModes {
		return nil
	}
	for _, m := range slices.Concat(s.Window, s.outside) {
		if !w.On(m.ID) && (m.Number > 0 || !w.Only) {
			modes = append(modes, m.Mode)
		}
	}
	for i := 0; w.NoNegative && i < len(s.Expansion.Modes); i++ {
		if m := &s.Expansion.Modes[i]; real(m.Omega) < 0 {
			modes = append(modes, m)
		}
	}
	return modes
}

func (s *Solution) listedModes(w Switches) (modes []*physics.Mode) {
	for _, m := range s.listed(w) {
		modes = append(modes, m.Mode)
	}
	return modes
}

// Switched returns curves with some terms out, split as asked if they can be. A mode
// that is off leaves the resonances and the total; Born and static leave the background.
func (s *Solution) Switched(ctx context.Context, whole *model.Curves, w Switches, split display.Split) *Curves {
	c := Curves{Curves: *whole, Split: ChooseSplit(whole, split)}
	if !w.Any() || c.Local == nil {
		return &c
	}
	if len(w.Listed) > 0 || w.Only {
		c.Local = s.Expansion.Sum(s.Scene.Element, c.Omega, s.windowModes(w))
		c.CMT1, c.CMT2 = s.cmt(w).Spectra(ctx, s.Scene.Element, c.Omega)
	}
	if c.Total != nil {
		s.takeOut(&c, w)
	}
	c.Errors = errorsOf(c.Exact, c.Total, c.CMT1, c.CMT2)
	return &c
}

func (s *Solution) takeOut(c *Curves, w Switches) {
	e, el := s.Expansion, s.Scene.Element
	off := e.Sum(el, c.Omega, s.leftOut(w, c.Split))
	if w.Only && c.Split == display.AllModes {
		off = minus(c.Resonant, e.Sum(el, c.Omega, s.listedModes(w)))
	}
	c.Total, c.Resonant, c.PoleExpansion = minus(c.Total, off), minus(c.Resonant, off), minus(c.PoleExpansion, off)
	if w.NoBorn {
		c.Total, c.Born = minus(c.Total, c.Born), make([]complex128, len(off))
	}
	if w.NoStatic {
		c.Total, c.Static = minus(c.Total, c.Static), make([]complex128, len(off))
	}
	if c.Windowed {
		c.Resonant = c.Local
	}
	c.Background, c.Rest = minus(c.Total, c.Resonant), minus(c.Total, c.Local)
}

func minus(a, b []complex128) []complex128 { return cmplxs.SubTo(make([]complex128, len(a)), a, b) }

// Describe names what is off, or returns "".
func (s *Solution) Describe(w Switches) string {
	var parts, numbers []string
	for _, m := range s.listed(w) {
		if m.Number > 0 {
			numbers = append(numbers, fmt.Sprint(m.Label))
		} else if !slices.Contains(numbers, "outside the window") {
			numbers = append(numbers, "outside the window")
		}
	}
	switch modes := strings.Join(numbers, ", "); {
	case w.Only && modes == "":
		parts = append(parts, "every mode")
	case w.Only:
		parts = append(parts, "every mode but "+modes)
	case modes != "":
		parts = append(parts, "mode "+modes)
	}
	for _, term := range []struct {
		off  bool
		name string
	}{{w.NoBorn, "the Born term"}, {w.NoStatic, "the static term"}, {w.NoNegative, "the negative-frequency modes"}} {
		if term.off {
			parts = append(parts, term.name)
		}
	}
	return strings.Join(parts, "; ")
}

// windowModes returns those that are on.
func (s *Solution) windowModes(w Switches) (modes []*physics.Mode) {
	for _, m := range s.Window {
		if w.On(m.ID) {
			modes = append(modes, m.Mode)
		}
	}
	return modes
}

func (s *Solution) cmt(w Switches) *physics.CMT {
	return s.Expansion.CMT(s.windowModes(w))
}
