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
	NoContinuum      bool // the modes that stand in for a branch cut
}

// On reports whether a window mode is in the sums.
func (w Switches) On(id ID) bool { return slices.Contains(w.Listed, id) == w.Only }

// Any reports whether anything is off.
func (w Switches) Any() bool {
	return len(w.Listed) > 0 || w.Only || w.NoBorn || w.NoStatic || w.NoNegative || w.NoContinuum
}

// Drops reports whether a mode is off with all of its kind: the negative frequencies, or the continuum.
func (w Switches) Drops(m *physics.Mode) bool {
	return w.NoNegative && real(m.Omega) < 0 || w.NoContinuum && m.Continuum()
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

// NextOnAxis steps through the terms that lie on the imaginary axis: without the static term, without the continuum,
// and with both. A scene that has no continuum skips that, and one that has only the continuum skips the static term.
func (s *Solution) NextOnAxis(w Switches) Switches {
	switch {
	case s == nil || !s.hasContinuum():
		w.NoStatic, w.NoContinuum = !w.NoStatic, false
	case w.NoContinuum:
		w.NoStatic, w.NoContinuum = false, false
	case w.NoStatic || !s.hasStatic():
		w.NoStatic, w.NoContinuum = false, true
	default:
		w.NoStatic = true
	}
	return w
}

func (s *Solution) hasContinuum() bool {
	return s.Expansion.Branched || slices.ContainsFunc(s.Expansion.Modes, func(m physics.Mode) bool {
		return m.Continuum()
	})
}

func (s *Solution) hasStatic() bool {
	_, high := s.Scene.Range()
	return s.Scene.Element.Of(s.Expansion.Drive(complex(high, 0)).Static(physics.AtPole)) != 0
}

// continuumRings reports whether the paper's resonant part holds the continuum. It does if it is S less a background
// in closed form, and does not if it is summed from the poles.
func (s *Solution) continuumRings() bool { return s.Expansion.Branched && s.Expansion.Lead == 0 }

// dropsContinuum reports whether the continuum must come out of S, and has not gone with the whole resonant part.
func (s *Solution) dropsContinuum(w Switches, split display.Split) bool {
	gone := w.Only && split == display.AllModes && s.continuumRings()
	return w.NoContinuum && !gone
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
		if m := &s.Expansion.Modes[i]; real(m.Omega) < 0 && (!w.NoContinuum || !m.Continuum()) {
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
		s.takeOut(ctx, &c, w)
	}
	c.Errors = errorsOf(c.Exact, c.Total, c.CMT1, c.CMT2)
	return &c
}

func (s *Solution) takeOut(ctx context.Context, c *Curves, w Switches) {
	e, el, whole := s.Expansion, s.Scene.Element, c.Total
	off := e.Sum(el, c.Omega, s.leftOut(w, c.Split))
	if w.Only && c.Split == display.AllModes {
		off = minus(c.Resonant, e.Sum(el, c.Omega, s.listedModes(w)))
	}
	c.Total, c.Resonant = minus(c.Total, off), minus(c.Resonant, off)
	if c.PoleExpansion != nil {
		c.PoleExpansion = minus(c.PoleExpansion, off)
	}
	if s.dropsContinuum(w, c.Split) {
		continuum := minus(whole, e.WithoutContinuum().Total(ctx, el, c.Omega))
		if c.Total = minus(c.Total, continuum); s.continuumRings() {
			c.Resonant = minus(c.Resonant, continuum)
		}
	}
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
	}{
		{w.NoBorn, "the Born term"}, {w.NoStatic, "the static term"}, {w.NoNegative, "the negative-frequency modes"},
		{w.NoContinuum && s.hasContinuum(), "the continuum"},
	} {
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
