package study

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/physics"
)

// ID stays with a mode as the scene is edited. In a fresh solution it is the mode's Number.
type ID int

// Colours is how many modes have a colour at one time. The others have NoColour.
const (
	Colours  = 8
	NoColour = -1
)

const (
	mostFollowed = 24
	trailLength  = 8
	// fullSwing caps a Strength. A larger one comes from where the channel's phase is taken, not from the mode.
	fullSwing = 1.5
	// A mode is weak below weakShare of the strongest, or below crowdShare if it lies near a pole of a material's ε.
	weakShare, crowdShare = 0.05, 0.2
)

// Mode is a mode with its identity.
type Mode struct {
	*physics.Mode
	ID       ID
	Number   int // from 1, left to right in the window, as the commands give it; 0 outside the window
	Label    int // its number on screen: the strong modes come first
	Colour   int
	Strength float64      // the height of its term's peak
	Weak     bool         // beside the strongest in the window
	Trail    []complex128 // where it was before, latest last
}

// Growing reports whether the mode's pole lies above the real axis.
func (m Mode) Growing() bool { return imag(m.Omega) > 0 }

// Lifetime returns the time in which the mode's energy falls by a factor e. A growing mode has none.
func (m Mode) Lifetime() float64 { return Lifetime(m.Omega) }

// Lifetime is that of a pole, or NaN.
func Lifetime(pole complex128) float64 {
	if imag(pole) > 0 {
		return math.NaN()
	}
	return 1 / (2 * math.Abs(imag(pole)))
}

func (s *Solution) identify(ctx context.Context, from Lineage) {
	inherited := map[*physics.Mode]Mode{}
	if from.Previous != nil {
		s.lastID, inherited = from.Previous.lastID, s.inherit(ctx, from)
	}
	for i, m := range s.Expansion.Window() {
		mode, known := inherited[m]
		if !known {
			s.lastID++
			mode = Mode{Mode: m, ID: s.lastID, Colour: NoColour}
		}
		delete(inherited, m)
		mode.Number, mode.Strength = i+1, m.Peak()
		s.Window = append(s.Window, mode)
	}
	for _, mode := range inherited {
		if slices.Contains(from.Keep, mode.ID) {
			mode.Number = 0
			s.outside = append(s.outside, mode)
		}
	}
	slices.SortFunc(s.outside, func(a, b Mode) int { return cmp.Compare(a.ID, b.ID) })
	s.colour()
	s.label()
}

// weak reports whether a mode is slight beside the strongest, or is a lesser one of the crowd at a material's pole.
func (s *Solution) weak(m Mode, strongest float64) bool {
	near := func(pole complex128) bool { return cmplx.Abs(m.Omega-pole) < crowdShare*cmplx.Abs(pole) }
	return m.Strength < weakShare*strongest ||
		m.Strength < crowdShare*strongest && slices.ContainsFunc(s.Expansion.Gathering, near)
}

func (s *Solution) label() {
	next := 1
	for _, weak := range []bool{false, true} {
		for i := range s.Window {
			if m := &s.Window[i]; m.Weak == weak {
				m.Label, next = next, next+1
			}
		}
	}
}

// Labelled returns the window modes in the order of tsuccessor labels.
func (s *Solution) Labelled() []Mode {
	return slices.SortedFunc(slices.Values(s.Window), func(a, b Mode) int { return a.Label - b.Label })
}

func (s *Solution) strongest() (strength float64) {
	for i := range s.Window {
		strength = max(strength, min(s.Window[i].Strength, fullSwing))
	}
	return strength
}

// byStrength returns the positions of the window modes, strongest first. A mode
// that has a colour counts double, so that colours do not flicker between equals.
func (s *Solution) byStrength() []int {
	order := make([]int, len(s.Window))
	for i := range order {
		order[i] = i
	}
	weight := func(i int) float64 {
		strength := math.Round(math.Log(min(s.Window[i].Strength, fullSwing)) * 1e3)
		if s.Window[i].Colour != NoColour {
			strength += math.Ln2 * 1e3
		}
		return strength
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weight(b), weight(a)) })
	return order
}

// colour gives the colours to the strongest modes, each keeping the one it had.
func (s *Solution) colour() {
	strongest := s.strongest()
	for i := range s.Window {
		s.Window[i].Weak = s.weak(s.Window[i], strongest)
	}
	order := s.byStrength()
	strong := order[:min(len(order), Colours)]
	strong = slices.DeleteFunc(strong, func(i int) bool { return s.Window[i].Weak })
	for i := range s.Window {
		if !slices.Contains(strong, i) {
			s.Window[i].Colour = NoColour
		}
	}
	slices.Sort(strong)
	var taken [Colours]bool
	for _, i := range strong {
		switch m := &s.Window[i]; {
		case m.Colour == NoColour:
		case taken[m.Colour]:
			m.Colour = NoColour
		default:
			taken[m.Colour] = true
		}
	}
	for _, i := range strong {
		if m := &s.Window[i]; m.Colour == NoColour {
			m.Colour = slices.Index(taken[:], false)
			taken[m.Colour] = true
		}
	}
}

// inherit gives the identities of the previous solution's modes to the modes that they have become.
func (s *Solution) inherit(ctx context.Context, from Lineage) map[*physics.Mode]Mode {
	var before []Mode
	for rank, i := range from.Previous.byStrength() {
		if m := from.Previous.Window[i]; rank < mostFollowed || slices.Contains(from.Keep, m.ID) {
			before = append(before, m)
		}
	}
	before = append(before, from.Previous.outside...)
	successors := map[*physics.Mode]Mode{}
	modes := make([]*physics.Mode, len(before))
	for i, m := range before {
		modes[i] = m.Mode
	}
	for i, successor := range s.Follow(ctx, from.Previous.Solution, modes) {
		if _, taken := successors[successor]; successor == nil || taken {
			continue
		}
		m := before[i]
		m.Mode, m.Trail = successor, trailed(m.Trail, m.Omega, successor.Omega)
		successors[successor] = m
	}
	return successors
}

// trailed adds the old place to a trail, unless the move is only rounding.
func trailed(trail []complex128, from, to complex128) []complex128 {
	if cmplx.Abs(to-from) <= 1e-9*cmplx.Abs(from) {
		return trail
	}
	return append(slices.Clone(trail[max(len(trail)+1-trailLength, 0):]), from)
}
