package view

import (
	"math"

	"qcmt/internal/display"
)

// A wave turns by one period in ticksPerTurn. Where a ring-down or a pulse lasts for very many periods, each tick also
// skips some whole ones, as a stroboscope does: every frame is the true field, and the crests still move smoothly.
const ticksPerTurn = 12

// clock is the times of a motion's ticks.
type clock struct {
	start, step float64
	ticks       int
}

func (c clock) at(tick int) float64 { return c.start + float64(tick)*c.step }

// newClock covers a duration at a frequency in about so many ticks, or in fewer if they would be too slow.
func newClock(start, duration, omega float64, about int) clock {
	period := 2 * math.Pi / omega
	step := period * (math.Floor(duration/float64(about)/period+0.5) + 1.0/ticksPerTurn)
	return clock{start, step, max(int(duration/step), 1)}
}

// pulseClock starts where the pulse comes into sight.
func (s State) pulseClock() clock {
	const about, fewest, unseen = 150, 100, 2.5
	p := s.Pulse.Filled(s.Scene)
	start := p.Start(s.Scene) + unseen*p.Width
	c := newClock(start, p.Until-start, p.Center, about)
	if c.ticks < fewest { // A short pulse has few periods.
		c.step, c.ticks = (p.Until-start)/fewest, fewest
	}
	return c
}

// Moves reports whether the view has a motion to play.
func (s State) Moves() bool { return s.View == display.Field || s.View == display.Pulse }

// StepTime moves the motion on (1) or back (−1), and reports whether it can go on from there. Only a pulse ends.
func (s *State) StepTime(direction int) bool {
	s.Tick = max(s.Tick+direction, 1)
	if s.View != display.Pulse {
		return true
	}
	last := s.pulseClock().ticks
	s.Tick = min(s.Tick, last)
	return s.Tick < last
}

// GoTo moves a pulse's motion to a time.
func (s *State) GoTo(time float64) {
	c := s.pulseClock()
	s.Tick = min(max(int(math.Round((time-c.start)/c.step)), 1), c.ticks)
}

// MiddleTick is a moment well into the motion, at which a still picture of it says most.
func (s State) MiddleTick() int {
	if s.View == display.Pulse {
		return 2 * s.pulseClock().ticks / 5
	}
	return 3 * ticksPerTurn
}
