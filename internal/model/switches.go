package model

import (
	"fmt"
	"slices"
	"strings"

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
	if w.Listed = slices.Clone(w.Listed); slices.Contains(w.Listed, id) {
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

// isOff returns a test that applies to every kept mode.
func (s *Solution) isOff(w Switches) func(*physics.Mode) bool {
	listed := s.listed(w)
	return func(m *physics.Mode) bool {
		return slices.ContainsFunc(listed, func(l Mode) bool { return l.Mode == m }) != w.Only || w.NoNegative && real(m.Omega) < 0
	}
}

// Describe names what is off, or returns "".
func (s *Solution) Describe(w Switches) string {
	var parts, numbers []string
	for _, m := range s.listed(w) {
		if m.Number > 0 {
			numbers = append(numbers, fmt.Sprint(m.Number))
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

// cmt returns conventional CMT on the window modes that are on.
func (s *Solution) cmt(w Switches) *physics.CMT {
	var modes []*physics.Mode
	for _, m := range s.Window {
		if w.On(m.ID) {
			modes = append(modes, m.Mode)
		}
	}
	return physics.NewCMT(s.Expansion.Traits, modes)
}
