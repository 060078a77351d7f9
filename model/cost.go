package model

import "time"

// Cost is roughly how long a scene's work takes on one core. It decides how finely the scene is sampled, and how
// long a screen waits for it. It is a formula and no measurement, so that no result depends on the machine.
type Cost struct {
	Solve time.Duration // of finding the modes
	Exact time.Duration // of the exact S at one frequency

	interpolated bool // Only a frequency by itself takes so long. A whole curve takes as long as twenty.
}

// Cost returns the scene's.
func (s Scene) Cost() Cost { return s.Geometry.rules.cost(&s) }

// Points returns at how many frequencies or values to take the exact S in one frame: as many as wanted, if it is quick.
func (c Cost) Points(wanted int) int {
	if c.interpolated {
		return wanted
	}
	return c.probes(wanted)
}

// probes is Points for frequencies that each need a body of their own.
func (c Cost) probes(wanted int) int { return thinned(wanted, c.Exact, 60*time.Millisecond) }

// Solves returns how many values of a sweep to solve, likewise.
func (c Cost) Solves(wanted int) int { return thinned(wanted, c.Solve, 4*time.Second) }

// thinned drops every other of n samples until they fit a budget, but keeps an eighth at least.
// If n is odd, the ends and the middle stay.
func thinned(n int, each, budget time.Duration) int {
	for i := 0; i < 3 && time.Duration(n)*each > budget; i++ {
		n = (n + 1) / 2
	}
	return n
}

// layeredCost is that of a body whose poles the root finder seeks. Each layer adds poles, and so does each term of ε.
func layeredCost(s *Scene) (c Cost) {
	for _, l := range s.physical() {
		c.Solve += time.Duration(1+len(l.Oscillators)) * time.Millisecond
		c.Exact += 200 * time.Nanosecond
	}
	return c
}
