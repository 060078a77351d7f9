package physics

import (
	"math"
	"slices"
)

// probe is a frequency at which the tail is measured.
type probe struct {
	omega      complex128
	drive      Drive
	background Matrix
	prompt     Matrix  // Born + static
	negligible float64 // by Options.Beside
}

// The last even probe lies this share of a step above the bottom of the window, which may be 0.
const lastProbe = 0.3

const evenProbes, mostProbes = 10, 40

// probeFrequencies spreads the probes over the window, and puts one at each of the materials' features.
func probeFrequencies(low, high float64, features []complex128) (omegas []float64) {
	for i := range evenProbes {
		// They crowd towards the top, where the tail is largest.
		omegas = append(omegas, low+(high-low)*math.Cos(math.Pi/2*float64(i)/(evenProbes-1+lastProbe)))
	}
	if low > 0 && omegas[evenProbes-1] > 1.5*low {
		omegas = append(omegas, low) // A metal's contrast is largest there, and a small sphere's scattering least.
	}
	for _, point := range features {
		if omega := min(max(real(point), low), high); real(point) > 0 && omega > 0 && !slices.Contains(omegas, omega) {
			omegas = append(omegas, omega)
		}
	}
	return omegas[:min(len(omegas), mostProbes)]
}

func (e *Expansion) newProbe(omega float64) probe {
	drive := e.body.Drive(complex(omega, 0))
	p := probe{omega: complex(omega, 0), drive: drive, background: drive.Background(), prompt: e.prompt(drive, AtPole)}
	if beside := e.options.Beside; beside != nil {
		p.negligible = e.options.Relative / 2 * beside.leastPart(p.omega)
	}
	return p
}

// measure fills in what a mode adds to each element of S at each probe.
func (s *series) measure(t *term) {
	values := t.values[:0]
	var added Matrix
	for i := range s.probes {
		t.radiate(&added, 1, s.probes[i].drive, AtPole, s.probes[i].omega, s.Channels)
		for out := range s.Channels {
			for in := range s.Channels {
				values, added[out][in] = append(values, added[out][in]), 0
			}
		}
	}
}

// readings is how many numbers a term has: every element at every probe.
func (s *series) readings() int { return len(s.probes) * s.Channels * s.Channels }

// scattered returns S − S_bg at a probe, given the sums of the terms' values.
func (s *series) scattered(p int, sums []complex128) Matrix {
	m := s.probes[p].prompt
	for out := range s.Channels {
		for in := range s.Channels {
			m[out][in] += sums[(p*s.Channels+out)*s.Channels+in]
		}
	}
	return m
}
