package physics

import (
	"context"
	"errors"
	"slices"

	"qcmt/internal/cx"
)

// Source is a Body that brings its own modes, such as the eigenvectors of a matrix. They are a finite
// set, which is summed whole, so the body needs no Families. Left and right modes may differ.
type Source interface {
	// ModeSet returns the first level that meets the Tolerance in the window, or has at least Modes if that is not
	// zero, or else the last. With WindowFirst it may return a Draft, whose resonances [Follow] matches.
	// warm is the set of a similar body, or nil.
	ModeSet(ctx context.Context, o Options, warm *ModeSet) (*ModeSet, error)
}

// ModeSet is all the modes of a Source at one level of its discretisation. It is not changed once made.
type ModeSet struct {
	Modes []SetMode
	// Drive, if not nil, replaces the body's, since the overlaps and the static term may depend on the level.
	Drive   func(omega complex128) Drive
	Level   int      // from 1
	Coarser *ModeSet // the level below, if it was solved
	// Estimate is the error in S, judged without the exact solution, and Verified
	// says that a count finds no other pole in the window. A Draft has neither yet.
	Estimate        float64
	Verified, Draft bool
	Gathering       []complex128 // the materials' poles
	Lossless        bool         // all power that comes in leaves by a channel
}

// SetMode is a member of a ModeSet. A bound state has Im ω = 0 exactly.
type SetMode struct {
	Pole
	Wave Wavefunction
	Role Role
	// Summed, if not zero, is the eigenvalue that the sum takes, where the Pole has been polished beyond it.
	Summed complex128
}

// Role says what a SetMode is for.
type Role int

// The roles.
const (
	Resonance Role = iota // a true mode
	StandIn               // it completes the sum, in place of far poles or a continuum, and is no resonance
	Unsummed              // a true mode that only the count found; stand-ins carry its term
)

// fromSource returns the expansion with the modes of a source.
func (e *Expansion) fromSource(ctx context.Context, source Source, warm *Expansion) (*Expansion, error) {
	var before *ModeSet
	if warm != nil {
		before = warm.set
	}
	set, err := source.ModeSet(ctx, e.options, before)
	if err != nil {
		return nil, err
	}
	if set == nil || len(set.Modes) == 0 || slices.ContainsFunc(set.Modes, func(m SetMode) bool {
		k, d := m.Wave.Couplings()
		return !cx.Finite(m.Omega + m.Summed + k.dot(d))
	}) {
		return nil, errors.New("the source gave no modes, or one that is not finite; change a parameter slightly")
	}
	return e.atLevel(set), nil
}

// atLevel returns the same body's expansion in a set.
func (e *Expansion) atLevel(set *ModeSet) *Expansion {
	level := newExpansion(e.given, e.options)
	level.set, level.Level, level.Draft, level.Estimate = set, set.Level, set.Draft, set.Estimate
	level.Gathering, level.lossless = set.Gathering, set.Lossless
	level.Verified, level.WindowVerified = set.Verified, set.Verified
	level.Converged = set.Verified && !set.Draft && set.Estimate <= e.options.Tolerance
	if set.Drive != nil {
		level.drive = set.Drive
	}
	for _, member := range set.Modes {
		m, re := Mode{Pole: member.Pole, wave: member.Wave, standIn: member.Role == StandIn}, real(member.Omega)
		m.K, m.D = m.wave.Couplings()
		m.inWindow = !m.standIn && re > 0 && re >= e.options.Low && re <= e.options.High
		if _, slow := e.given.(Truncated); slow {
			m.confined = &level.options
		}
		if member.Summed != 0 {
			m.polish = member.Omega - member.Summed
		} else if m.Bound() {
			m.polish = complex(0, narrow*re) // Its couplings vanish at its own frequency, which would give 0/0.
		}
		if member.Role != Unsummed {
			m.weight = 1
			level.Modes = append(level.Modes, m)
		} else if m.inWindow {
			level.unkept = append(level.unkept, m)
		}
	}
	level.listWindow()
	return level
}
