package fit

import (
	"math"
	"slices"
)

const (
	farBelow     = 10   // r ≥ low/farBelow
	nearlyFree   = 100  // or low/nearlyFree with free carriers, from where a term may still move up
	farAbove     = 4    // r ≤ farAbove·high
	broadest     = 10   // γ ≤ broadest·high
	sharpest     = 1e-6 // γ ≥ sharpest·max(r, 1)
	sharpestFree = 1e-3 // γ ≥ sharpestFree·low in a Drude term
	apart        = 2e-3 // least relative distance of γ from 2r, and between two terms
)

// pole is a term's denominator, r² − ω² − iγω. With r = 0 it is a Drude term's.
type pole struct{ r, gamma float64 }

// response is the inverse of the denominator.
func (p pole) response(omega float64) complex128 {
	re, im := (p.r-omega)*(p.r+omega), p.gamma*omega
	scale := 1 / (re*re + im*im)
	return complex(re*scale, im*scale)
}

// kind says which coefficient of the sum a shape belongs to.
type kind int

const (
	background kind = iota // ε∞ − leastEpsilon
	strength               // P
	skew                   // s
)

// shape is the function of ω that one coefficient multiplies.
type shape struct {
	pole
	kind kind
	term int
}

func (s shape) at(omega float64) complex128 {
	if s.kind == background {
		return 1
	}
	value := s.response(omega)
	if s.kind == skew {
		return complex(omega*imag(value), -omega*real(value)) // −iω·value
	}
	return value
}

// byResonance is the derivative by ln r.
func (s shape) byResonance(omega float64) complex128 {
	return s.at(omega) * s.response(omega) * complex(-2*s.r*s.r, 0)
}

// byDamping is the derivative by ln γ.
func (s shape) byDamping(omega float64) complex128 {
	return s.at(omega) * s.response(omega) * complex(0, s.gamma*omega)
}

func (s shape) isSkew() bool { return s.kind == skew }

// shapesOf lists the background, then each pole's shapes.
func shapesOf(poles []pole, skewed bool) []shape {
	shapes := append(make([]shape, 0, 1+2*len(poles)), shape{kind: background})
	for i, p := range poles {
		shapes = append(shapes, shape{p, strength, i})
		if skewed {
			shapes = append(shapes, shape{p, skew, i})
		}
	}
	return shapes
}

// lowest is the least resonance other than 0.
func (b *band) lowest() float64 {
	if b.carriers {
		return b.low / nearlyFree
	}
	return b.low / farBelow
}

// confine brings a pole within bounds, and a step away from the band, lest it hide between samples.
func (b *band) confine(p pole) pole {
	least := sharpestFree * b.low
	if p.r > 0 {
		p.r = min(max(p.r, b.lowest()), farAbove*b.high)
		clearance, outside := b.step*p.r, max(b.low-p.r, p.r-b.high, 0)
		least = max(sharpest*max(p.r, 1), 2*math.Sqrt(max(clearance*clearance-outside*outside, 0)))
	}
	p.gamma = min(max(p.gamma, least), broadest*b.high)
	return p
}

// separate raises dampings until no pole is double, as it would be at γ = 2r or in two equal terms.
func separate(poles []pole) []pole {
	near := func(a, b float64) bool { return math.Abs(a-b) <= apart*max(a, b) }
	var done []pole
	for _, p := range poles {
		same := func(q pole) bool { return near(p.r, q.r) && near(p.gamma, q.gamma) }
		for near(p.gamma, 2*p.r) || slices.ContainsFunc(done, same) {
			p.gamma *= 1 + apart
		}
		done = append(done, p)
	}
	return done
}
