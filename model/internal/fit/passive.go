package fit

import (
	"math"
	"slices"
)

const (
	usualLeastLoss = 1e-5 // the margin of passivity at a guard

	guardsOutside = 19  // on each side of the band
	guardReach    = 1e4 // of the farthest, as a factor in ω
	scanReach     = 1e6 // of the scan for gain, beyond the poles
	certifyRounds = 20
)

// guardOffsets place guards round each resonance, in units of its damping.
var guardOffsets = [...]float64{-3, -1.5, -0.8, -0.45, -0.2, 0, 0.2, 0.45, 0.8, 1.5, 3}

// guardFactors place guards outside the band, closest together near it.
var guardFactors = func() (factors [guardsOutside]float64) {
	for i := range factors {
		share := float64(i+1) / guardsOutside
		factors[i] = math.Pow(guardReach, share*share*math.Sqrt(share))
	}
	return factors
}()

// loss has the sign of Im ε, but tends to a constant at both ends of the spectrum.
func loss(omega float64, epsilon complex128) float64 {
	return (omega + 1/omega) * imag(epsilon)
}

// guards are the frequencies at which skewed terms are always held passive.
func (b *band) guards(poles []pole) []float64 {
	guards := make([]float64, 0, len(b.omega)+2*guardsOutside+len(guardOffsets)*len(poles))
	for i := 0; i < len(b.omega); i += 2 {
		guards = append(guards, b.omega[i])
	}
	for _, factor := range guardFactors {
		guards = append(guards, b.low/factor, b.high*factor)
	}
	for _, p := range poles {
		for _, offset := range guardOffsets {
			omega := p.r + offset*p.gamma
			if p.r > 0 && omega > 0 {
				guards = append(guards, omega)
			}
		}
	}
	return guards
}

func (s *solution) loss(omega float64) float64 {
	var im float64
	for i, shape := range s.shapes {
		im += s.x[i] * imag(shape.at(omega))
	}
	return loss(omega, complex(0, im))
}

// gains scans the whole spectrum, in steps well below the distance to the nearest pole, and gives the minima of the
// loss that are not safely positive. Beyond the ends of the scan the loss keeps its sign.
func (b *band) gains(s *solution) []float64 {
	const stepsPerDistance = 20
	safe := b.leastLoss / 100
	slowest := b.lowest() * b.lowest() / (broadest * b.high) // r²/γ of the most overdamped pole
	first, last := slowest/scanReach, broadest*b.high*scanReach
	var found []float64
	before, here := first, first
	lossBefore, lossHere := math.Inf(1), s.loss(first)
	for here < last {
		distance := 2 * here
		for _, p := range s.poles {
			distance = min(distance, max(math.Abs(here-p.r), p.gamma/2))
		}
		next := here + distance/stepsPerDistance
		lossNext := s.loss(next)
		if lossHere < lossBefore && (lossHere <= lossNext || next >= last) {
			omega := minimize(s.loss, before, next)
			if min(s.loss(omega), lossHere) < safe {
				found = append(found, omega)
			}
		}
		before, here, lossBefore, lossHere = here, next, lossHere, lossNext
	}
	return found
}

// minimize finds the minimum between a and b by golden sections.
func minimize(f func(float64) float64, a, b float64) float64 {
	const sections = 24
	left, right := b-(b-a)/math.Phi, a+(b-a)/math.Phi
	atLeft, atRight := f(left), f(right)
	for range sections {
		if atLeft < atRight {
			b, right, atRight = right, left, atLeft
			left = b - (b-a)/math.Phi
			atLeft = f(left)
		} else {
			a, left, atLeft = left, right, atRight
			right = a + (b-a)/math.Phi
			atRight = f(right)
		}
	}
	return (a + b) / 2
}

// certify gives a solution with simple poles that is passive at all frequencies, or nil.
func (p problem) certify(draft *solution) *solution {
	poles, extra := separate(draft.poles), draft.extra
	for range certifyRounds {
		s := p.solve(poles, extra, hardGuard)
		if s.failed() {
			return nil
		}
		if !p.skewed {
			return s
		}
		gains := p.gains(s)
		if len(gains) == 0 {
			return s
		}
		extra = slices.Concat(extra, gains)
	}
	return nil
}
