package stack

import (
	"math/cmplx"
	"slices"

	"qcmt/physics"
)

var _, _ physics.Surrounded = (*scalar)(nil), (*gyrotropic)(nil)

func (s *scalar) Continue(omega complex128, channel int, grid physics.Grid, field []complex128) []complex128 {
	return s.continued(s.Traits(), omega, channel, grid.Positions, field)
}

// Continue follows the field along x, which a wave that is polarized along y does not bring in.
func (g *gyrotropic) Continue(omega complex128, channel int, grid physics.Grid, field []complex128) []complex128 {
	return g[0].continued(g.Traits(), omega, channel, grid.Positions, field)
}

func (s *scalar) continued(
	t physics.Traits, omega complex128, channel int, positions []float64, field []complex128,
) (incoming []complex128) {
	_, thickness := extent(s.all)
	incoming = make([]complex128, len(field))
	for port, side := range [2]medium{s.ambient, s.substrateAt(omega)} {
		face, plane, outward := t.From, 0.0, -1.0
		if port == 1 {
			face, plane, outward = t.To, thickness, 1
		}
		travelled := func(distance float64) complex128 {
			return cmplx.Exp(complex(0, outward*distance) * omega * side.q)
		}
		arriving := func(x float64) complex128 {
			if channel != port {
				return 0
			}
			return side.unitPower() * travelled(plane-x)
		}
		at, _ := slices.BinarySearch(positions, face)
		leaving := field[at] - arriving(face)
		for i, x := range positions {
			if outward*(x-face) > 0 {
				incoming[i] = arriving(x)
				field[i] = incoming[i] + leaving*travelled(x-face)
			}
		}
	}
	return incoming
}
