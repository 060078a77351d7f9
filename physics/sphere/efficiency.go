package sphere

import (
	"errors"
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics/internal/riccati"
	"qcmt/physics/internal/shoot"
)

// Efficiency holds cross-sections divided by πR².
type Efficiency struct{ Extinction, Scattering, Absorption float64 }

// Partial returns the share of one order and polarization, whose S has its
// phase at the centre, at the size parameter x = n_ambient·ωR:
//
//	Q_ext = (2l+1) Re(1 − S)/x²,  Q_sca = (2l+1)|1 − S|²/2x².
func Partial(order int, x float64, s complex128) Efficiency { return PartialScattered(order, x, s-1) }

// PartialScattered is Partial given S − 1, which keeps its digits in a small sphere.
func PartialScattered(order int, x float64, scattered complex128) Efficiency {
	weight := float64(2*order+1) / (x * x)
	extinction, scattering := weight*real(0-scattered), weight*cx.Abs2(scattered)/2
	return Efficiency{extinction, scattering, extinction - scattering}
}

// Orders returns how many orders the efficiencies need at size parameter x (Wiscombe's rule).
func Orders(x float64) int { return int(x+wiscombe*math.Cbrt(x)) + 2 }

const wiscombe = 4.05

// seriesOrders adds some orders, since absorption converges more slowly than scattering.
func seriesOrders(x float64) int {
	root := math.Cbrt(x)
	return int(x+wiscombe*root) + int(2*root) + 6
}

// ExactEfficiency sums Mie's series over all orders and both polarizations, at
// ω > 0. Only the Config's layers and ambient matter.
func ExactEfficiency(c Config, omega float64) (Efficiency, error) {
	c.Order = 1
	if err := c.check(); err != nil {
		return Efficiency{}, err
	}
	if !(omega > 0) || math.IsInf(omega, 0) {
		return Efficiency{}, errors.New("an efficiency needs a finite frequency above 0")
	}
	if q, ok := plainEfficiency(&c, omega); ok {
		return q, nil
	}
	return build(c).scaledEfficiency(omega), nil
}

// scaledEfficiency sums the series with an exponent beside each wave, so that none overflows.
func (s *sphere) scaledEfficiency(omega float64) Efficiency {
	if len(s.shells) == 0 {
		return Efficiency{}
	}
	w := complex(omega, 0)
	x := omega * s.all[len(s.all)-1].outer
	orders := seriesOrders(x)
	inner, outer := make([]riccati.Pair, orders), make([]riccati.Pair, orders)
	states := [2][]shoot.State{make([]shoot.State, orders), make([]shoot.State, orders)}
	lossless := true
	for j := range s.all {
		sh := &s.all[j]
		eps := sh.material.At(w)
		lossless = lossless && imag(eps) == 0
		media := [2]medium{newMedium(eps, w, false), newMedium(eps, w, true)}
		riccati.Orders(outer, cx.Scale(sh.outer, media[0].k))
		if j > 0 {
			riccati.Orders(inner, cx.Scale(sh.inner, media[0].k))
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
	riccati.Orders(outer, complex(x, 0))
	var q Efficiency
	for _, surface := range states {
		for l, at := range surface {
			weight := 2 * float64(2*l+3) / (x * x)
			q.Scattering += weight * cx.Abs2(mie(&at, w, &outer[l]))
			if !lossless {
				q.Absorption += weight * absorbed(at, omega, outer[l].Xi)
			}
		}
	}
	q.Extinction = q.Scattering + q.Absorption
	return q
}

// absorbed is Re a − |a|² for the Mie coefficient a, taken from the inward flux
// so that a small sphere's is not a difference of larger numbers.
func absorbed(at shoot.State, omega float64, xi riccati.Value) float64 {
	flux := -omega * imag(cmplx.Conj(at.U)*at.V)
	return flux / cx.Abs2(at.V*xi.F-cx.Scale(omega, at.U*xi.D)) * math.Exp(-2*xi.Exponent)
}
