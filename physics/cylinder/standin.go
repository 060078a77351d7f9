package cylinder

import (
	"math"
	"slices"
	"sync"

	"qcmt/internal/cx"
	"qcmt/physics/internal/meromorphic"
	"qcmt/physics/internal/round"
)

// band is what a stand-in depends on: the order, and a range of x = ωR whose ends are powers of bandStep.
// Those are the same for many radii and windows, so that a keystroke seldom needs a new fit.
type band struct{ order, low, high int }

const bandStep = math.Sqrt2

func (b band) ends() (low, high float64) {
	return math.Pow(bandStep, float64(b.low)), math.Pow(bandStep, float64(b.high))
}

// standIn returns one that holds for frequencies from low to high.
func (c cylinder) standIn(low, high float64) *round.StandIn {
	const attempts = 8
	steps := func(omega float64) float64 { return math.Log(omega*c.Surface()) / math.Log(bandStep) }
	b := band{c.order, int(math.Floor(steps(max(low, c.lowestShare(low)*high)))), int(math.Ceil(steps(high)))}
	fit := fits.get(b, fitBand)
	for i := 0; i < attempts && c.crowds(fit); i++ { // A wider band has other nodes.
		if i%2 == 0 {
			b.high++
		} else {
			b.low--
		}
		fit = fits.get(b, fitBand)
	}
	return &round.StandIn{Fractions: fit.Fractions, Misfit: fit.Misfit, Exposure: c.exposure(low, high)}
}

// lowestShare is how far below its top a window is fitted. At the bottom of one that starts at 0, hardly any wave
// is scattered for the misfit to act on, unless it drives a current along a conductor.
func (c cylinder) lowestShare(low float64) float64 {
	const usual, least = 1e-3, 1e-8
	for m := range c.Materials {
		if _, conductivity := m.Static(); c.order == 0 && (conductivity != 0 || cx.Abs(m.At(least)) > 1/usual) {
			return least
		}
	}
	if low > 0 {
		return least
	}
	return usual
}

// crowds reports whether a node lies so near a pole of ε that the modes which gather there would be slow to add up.
func (c cylinder) crowds(fit *round.StandIn) bool {
	const leastGap = 0.01
	for m := range c.Materials {
		for _, pole := range m.Poles() {
			x := cx.Scale(c.Surface(), pole)
			if real(x) == 0 && slices.ContainsFunc(fit.Fractions, func(f meromorphic.Fraction) bool {
				return cx.Abs(f.Pole-x) < leastGap*cx.Abs(x)
			}) {
				return true
			}
		}
	}
	return false
}

// exposure is the stand-in's. In a thin wire the scattered wave goes as x, or at order 0 as x²Δε ln x.
func (c cylinder) exposure(low, high float64) float64 {
	const margin = 10
	wave := high * c.Surface()
	if c.order == 0 {
		wave = 0
		for m := range c.Materials {
			for _, omega := range []float64{max(low, 1e-8*high), (low + high) / 2, high} {
				x := omega * c.Surface()
				wave = max(wave, x*x*cx.Abs(m.At(complex(omega, 0))-1)*(1+math.Abs(math.Log(x))))
			}
		}
	}
	return min(1, margin*wave*wave)
}

// memo keeps the values of a costly function. It is safe for concurrent use.
type memo[K comparable, V *round.StandIn | *cut] struct {
	mutex  sync.Mutex
	values map[K]func() V
}

var (
	fits memo[band, *round.StandIn]
	cuts memo[int, *cut]
)

func (m *memo[K, V]) get(key K, compute func(K) V) V {
	const most = 1024
	m.mutex.Lock()
	value, known := m.values[key]
	if !known {
		if m.values == nil || len(m.values) == most {
			m.values = map[K]func() V{}
		}
		value = sync.OnceValue(func() V { return compute(key) })
		m.values[key] = value
	}
	m.mutex.Unlock()
	return value()
}
