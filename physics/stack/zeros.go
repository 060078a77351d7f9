package stack

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/numerator"
)

// Numerator of a reflection is the denominator with that port's wave reversed. A
// transmission vanishes only where μ̂ has a pole: at oblique TM incidence, where a film's ε is 0.
func (s *scalar) Numerator(el physics.Element) (n numerator.Numerator) {
	switch {
	case el.Out != el.In:
		for _, f := range s.films {
			n.Roots = append(n.Roots, f.zeros...)
		}
	case len(s.films) == 0:
		r, _ := s.fresnel()
		n.Vanishes = cx.Abs(r) <= 2*faintest
	default:
		n.Log = s.reversed(el.In).LogDenominator
	}
	return n
}

// reversed returns the stack in which the wave at a port comes in, and none goes out.
func (s *scalar) reversed(port int) *scalar {
	r := *s
	if port == 0 {
		r.ambient.y = -r.ambient.y
	} else {
		r.substrate.y, r.exit.V = -r.substrate.y, -r.exit.V
	}
	return &r
}

// Numerator of (S₊ ± S₋)/2 is N₊D₋ ± N₋D₊.
func (g *gyrotropic) Numerator(el physics.Element) numerator.Numerator {
	ports, crossed := physics.Element{Out: el.Out % 2, In: el.In % 2}, el.Out/2 != el.In/2
	first, last := g.gyrating()
	switch {
	case first > last && crossed:
		return numerator.Numerator{Vanishes: true}
	case first > last:
		return g[0].Numerator(ports)
	}
	plus, minus, sign := g[0], g[1], 1.0
	if crossed {
		sign = -1
	}
	// A crossed reflection's is the two hands' Wronskian, which the plain films
	// in front leave as it is, but would bury in rounding.
	switch {
	case crossed && ports == physics.Element{}:
		plus, minus = plus.only(plus.all[first:]), minus.only(minus.all[first:])
	case crossed && ports == physics.Element{Out: 1, In: 1}:
		plus, minus = plus.only(plus.all[:last+1]), minus.only(minus.all[:last+1])
	}
	overPlus, overMinus := plus.logDelayed(ports), minus.logDelayed(ports)
	logTerm := func(omega complex128) complex128 { return overPlus(omega) + minus.LogDenominator(omega) }
	log := func(omega complex128) complex128 {
		return numerator.LogSum(logTerm(omega), sign, overMinus(omega)+plus.LogDenominator(omega))
	}
	if _, thickness := extent(g[0].all); cancelsEverywhere(log, logTerm, thickness) {
		return numerator.Numerator{Vanishes: true}
	}
	return numerator.Numerator{Log: log}
}

// cancelsEverywhere reports whether only rounding is left of a sum beside one of its terms, both given by their
// logarithms, at frequencies of several scales. So it is when one film's gyration undoes another's.
func cancelsEverywhere(sum, term func(complex128) complex128, thickness float64) bool {
	const rounding = 1e-12
	return !slices.ContainsFunc([]float64{0.37, 2.9, 23, 190}, func(phase float64) bool {
		omega := complex(phase/thickness, 0)
		return real(sum(omega)) > real(term(omega))+math.Log(rounding)
	})
}

// gyrating returns the first and the last film in which the hands differ. With none, first > last.
func (g *gyrotropic) gyrating() (first, last int) {
	first = len(g[0].all)
	for j, f := range g[0].all {
		if f.material.Epsilon != g[1].all[j].material.Epsilon {
			first, last = min(first, j), j
		}
	}
	return first, min(last, len(g[0].all)-1)
}

// only returns the stack of some of the films.
func (s *scalar) only(films []film) *scalar {
	part := *s
	part.all, part.films, part.delay = slices.Clone(films), nil, [2]float64{}
	part.merge()
	part.trim()
	part.prepare()
	return &part
}

// logDelayed returns the logarithm of an element times the denominator, at
// normal incidence, but for a factor that the two hands share.
func (s *scalar) logDelayed(el physics.Element) func(omega complex128) complex128 {
	delay, reversed := complex(0, s.delay[el.Out]+s.delay[el.In]), s.reversed(el.In)
	if el.Out != el.In {
		return func(omega complex128) complex128 { return delay * omega }
	}
	return func(omega complex128) complex128 { return delay*omega + reversed.LogDenominator(omega) }
}
