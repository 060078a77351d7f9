package round

import (
	"errors"
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/shoot"
)

// Efficiency holds cross-sections, divided by a sphere's πR² or a cylinder's diameter.
type Efficiency struct{ Extinction, Scattering, Absorption float64 }

// Orders returns how many orders the efficiencies need at size parameter x (Wiscombe's rule).
func Orders(x float64) int { return int(x+wiscombe*math.Cbrt(x)) + 2 }

const wiscombe = 4.05

// seriesOrders adds some orders, since absorption converges more slowly than scattering.
func seriesOrders(x float64) int {
	root := bessel.RoughCbrt(x)
	return int(x+wiscombe*root) + int(2*root) + 6
}

// weight is the factor of Re a in Q_ext, and of |a|² in Q_sca, times x² for a sphere and x for a cylinder.
func weight(kind bessel.Kind, order int) float64 {
	if kind == bessel.Spherical {
		return float64(4*order + 2)
	}
	return float64(2 + 2*min(order, 1))
}

// ExactEfficiency sums the series over all orders, at ω > 0: both polarizations
// of a sphere, and the Config's own of a cylinder.
func ExactEfficiency(c *Config, omega float64) (Efficiency, error) {
	if err := c.check(); err != nil {
		return Efficiency{}, err
	}
	if !(omega > 0) || math.IsInf(omega, 0) {
		return Efficiency{}, errors.New("an efficiency needs a finite frequency above 0")
	}
	if q, ok := plainEfficiency(c, omega); ok {
		return q, nil
	}
	return build(*c).scaledEfficiency(omega), nil
}

// scaledEfficiency sums the series with an exponent beside each wave, so that none overflows.
func (s *Body) scaledEfficiency(omega float64) Efficiency {
	if len(s.shells) == 0 {
		return Efficiency{}
	}
	w := complex(omega, 0)
	x := omega * s.all[len(s.all)-1].outer
	orders := seriesOrders(x)
	inner, outer := make([]bessel.Pair, orders), make([]bessel.Pair, orders)
	states := [2][]shoot.State{make([]shoot.State, orders), make([]shoot.State, orders)}
	lossless := true
	for j := range s.all {
		sh := &s.all[j]
		eps := sh.epsilon(w)
		lossless = lossless && imag(eps) == 0
		media := [2]medium{s.newMedium(eps, w, false), s.newMedium(eps, w, true)}
		s.kind.Orders(outer, cx.Scale(sh.outer, media[0].k))
		if j > 0 {
			s.kind.Orders(inner, cx.Scale(sh.inner, media[0].k))
		}
		for p, m := range media {
			for l := range outer {
				if j == 0 {
					states[p][l] = m.state(outer[l].Psi).Tamed()
				} else {
					states[p][l] = m.cross(states[p][l], inner[l], outer[l])
				}
			}
		}
	}
	s.kind.Orders(outer, complex(x, 0))
	var q Efficiency
	for p, surface := range states {
		if s.kind == bessel.Cylindrical && s.tm != (physics.Polarization(p) == physics.TM) {
			continue
		}
		for l, at := range surface {
			share := weight(s.kind, l+s.kind.Lowest()) / (x * s.girth(x))
			q.Scattering += share * cx.Abs2(s.mie(&at, w, &outer[l]))
			if !lossless {
				q.Absorption += share * absorbed(at, real(s.gauge(w)), outer[l].Xi)
			}
		}
	}
	q.Extinction = q.Scattering + q.Absorption
	return q
}

// absorbed is Re a − |a|² for the Mie coefficient a, taken from the inward flux
// so that a small body's is not a difference of larger numbers.
func absorbed(at shoot.State, gauge float64, xi bessel.Value) float64 {
	flux := -gauge * imag(cmplx.Conj(at.U)*at.V)
	return flux / cx.Abs2(at.V*xi.F-cx.Scale(gauge, at.U*xi.D)) * math.Exp(-2*xi.Exponent)
}
