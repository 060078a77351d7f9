package stack

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics"
)

// Numerator of a reflection is the denominator with that port's wave reversed. A
// transmission vanishes only where μ̂ has a pole: at oblique TM incidence, where a film's ε is 0.
func (s *scalar) Numerator(el physics.Element) (n physics.Numerator) {
	switch {
	case el.In >= s.inputs:
		n.Vanishes = true
	case el.Out != el.In:
		for _, f := range s.films {
			n.Roots = append(n.Roots, f.zeros...)
		}
	case len(s.films) == 0 && !s.behind.Dispersive():
		r, _ := s.fresnel(s.outletAt(1))
		n.Vanishes = cx.Abs(r) <= 2*faintest
	default:
		return s.overSheets(1, func(substrate *medium, omega complex128) complex128 {
			return s.logReflected(substrate, el.In, omega)
		})
	}
	return n
}

// on returns the stack on a substrate that does not change with frequency.
func (s *scalar) on(substrate *medium) scalar {
	fixed := *s
	fixed.substrate, fixed.exit, fixed.standIn = *substrate, s.exitInto(substrate), nil
	return fixed
}

// logIncoming is LogDenominator with the true substrate.
func (s *scalar) logIncoming(substrate *medium, omega complex128) complex128 {
	fixed := s.on(substrate)
	return fixed.LogDenominator(omega)
}

// logReflected is the same with the wave at one port reversed.
func (s *scalar) logReflected(substrate *medium, port int, omega complex128) complex128 {
	fixed := s.on(substrate)
	if port == 0 {
		fixed.ambient = fixed.ambient.reversed()
	} else {
		fixed.substrate, fixed.exit.V = fixed.substrate.reversed(), -fixed.exit.V
	}
	return fixed.LogDenominator(omega)
}

// overSheets makes a Numerator of a polynomial in Y_s of some degree, given by its logarithm. A dispersive
// substrate's Y_s has branch cuts, but the product over ±Y_s holds only Y_s², which is q² or, for TM, ε²/q².
// That is cleared of its poles.
func (s *scalar) overSheets(degree float64, log func(*medium, complex128) complex128) physics.Numerator {
	if !s.behind.Dispersive() {
		return physics.Numerator{Log: func(omega complex128) complex128 { return log(&s.substrate, omega) }}
	}
	poles := s.behind.Poles()
	if _, conductivity := s.behind.Static(); conductivity != 0 {
		poles = append(poles, 0)
	}
	return physics.Numerator{
		Sheet: func(omega complex128) complex128 {
			substrate := s.substrateAt(omega)
			return log(&substrate, omega)
		},
		Log: func(omega complex128) complex128 {
			substrate, clearing := s.substrateAt(omega), 0i
			other := substrate.reversed()
			for _, pole := range poles {
				clearing += cx.Log(omega - pole)
			}
			if s.obliqueTM {
				clearing = 2 * (clearing + cx.Log(substrate.q))
			}
			return log(&substrate, omega) + log(&other, omega) + cx.Scale(degree, clearing)
		},
	}
}

// Numerator of (S₊ ± S₋)/2 is N₊D₋ ± N₋D₊.
func (g *gyrotropic) Numerator(el physics.Element) physics.Numerator {
	ports, crossed := physics.Element{Out: el.Out % 2, In: el.In % 2}, el.Out/2 != el.In/2
	first, last := g.gyrating()
	switch {
	case first > last && crossed || max(ports.Out, ports.In) >= g[0].channels || ports.In >= g[0].inputs:
		return physics.Numerator{Vanishes: true}
	case first > last:
		return g[0].Numerator(ports)
	}
	plus, minus, sign, degree := g[0], g[1], 1.0, 1.0
	if crossed {
		sign = -1
	}
	if ports.Out == ports.In {
		degree = 2
	}
	// A crossed reflection's is the two hands' Wronskian, which the plain films
	// in front leave as it is, but would bury in rounding.
	switch {
	case crossed && ports == physics.Element{}:
		plus, minus = plus.only(plus.all[first:]), minus.only(minus.all[first:])
	case crossed && ports == physics.Element{Out: 1, In: 1}:
		plus, minus = plus.only(plus.all[:last+1]), minus.only(minus.all[:last+1])
	}
	logTerms := func(substrate *medium, omega complex128) (a, b complex128) {
		return plus.logDelayed(substrate, ports, omega) + minus.logIncoming(substrate, omega),
			minus.logDelayed(substrate, ports, omega) + plus.logIncoming(substrate, omega)
	}
	if plus.cancelsEverywhere(logTerms, sign) {
		return physics.Numerator{Vanishes: true}
	}
	return plus.overSheets(degree, func(substrate *medium, omega complex128) complex128 {
		a, b := logTerms(substrate, omega)
		return logSum(a, sign, b)
	})
}

// cancelsEverywhere reports whether only rounding is left of the sum of two terms at
// frequencies of several scales, as when one film's gyration undoes another's.
func (s *scalar) cancelsEverywhere(logTerms func(*medium, complex128) (a, b complex128), sign float64) bool {
	const rounding = 1e-12
	from, to := extent(s.all)
	return !slices.ContainsFunc([]float64{0.37, 2.9, 23, 190}, func(phase float64) bool {
		a, b := logTerms(&s.substrate, complex(phase/(to-from), 0))
		return real(logSum(a, sign, b)) > real(a)+math.Log(rounding)
	})
}

// gyrating returns the first and the last film in which the hands differ. With none, first > last.
func (g *gyrotropic) gyrating() (first, last int) {
	first, last = len(g[0].all), -1
	for j, f := range g[0].all {
		if f.material.Epsilon != g[1].all[j].material.Epsilon {
			first, last = min(first, j), j
		}
	}
	return first, last
}

// only returns the stack of some of the films.
func (s *scalar) only(films []film) *scalar {
	part := *s
	part.all, part.films, part.delay, part.buried = films, nil, [2]float64{}, 0
	part.merge()
	part.trim()
	part.prepare()
	return &part
}

// logDelayed is the logarithm of an element times the denominator, at normal
// incidence, but for a factor that the two hands share.
func (s *scalar) logDelayed(substrate *medium, el physics.Element, omega complex128) complex128 {
	delay := complex(s.delay[el.Out]+s.delay[el.In], 0)
	if el.Out != el.In {
		return cx.I(omega * (delay + cx.Scale(s.buried, substrate.q)))
	}
	return cx.I(omega*delay) + s.logReflected(substrate, el.In, omega)
}

// logSum returns log(e^a + sign·e^b), on any branch and without overflow.
func logSum(a complex128, sign float64, b complex128) complex128 {
	switch {
	case math.IsInf(real(b), -1):
		return a
	case math.IsInf(real(a), -1):
		return b + cx.Log(complex(sign, 0))
	case real(a) < real(b):
		return b + cx.Log(cx.Exp(a-b)+complex(sign, 0))
	}
	return a + cx.Log(1+cx.Scale(sign, cx.Exp(b-a)))
}
