package physics

import (
	"context"
	"errors"
	"math"

	"qcmt/internal/cx"
	"qcmt/physics/internal/numerator"
)

// FollowZero carries a zero of an element from the body at t = 0 to the body at t = 1.
// It reports false if the zero ran off to infinity, or met another.
func FollowZero(ctx context.Context, path Path, el Element, zero complex128) (complex128, bool) {
	followed := Follow(ctx, func(t float64) (Body, error) {
		body, err := path(t)
		if err != nil {
			return nil, err
		}
		return newZeroBody(body, el, cx.Abs(zero))
	}, []Pole{{Omega: zero}})[0]
	return followed.Omega, !followed.Lost
}

// zeroBody has an element's zeros for its poles.
type zeroBody struct {
	Body
	family zeroFamily
}

func (b zeroBody) Traits() Traits     { return Traits{Basis: Complete} }
func (b zeroBody) Families() []Family { return []Family{b.family} }

func newZeroBody(body Body, el Element, frequency float64) (Body, error) {
	scatterer, ok := body.(Scatterer)
	if !ok || !el.within(body.Traits().Channels) {
		return nil, errors.New("the body has no such element")
	}
	n := numeratorOf(scatterer, el)
	switch {
	case n.Sheet != nil:
		n.Log = n.Sheet
	case n.Roots != nil:
		n.Log = logOfNearest(n)
	case n.Log == nil:
		return nil, errors.New("the element has no zeros")
	}
	return zeroBody{body, newZeroFamily(body, n.Log, frequency)}, nil
}

// logOfNearest stands in for a numerator whose roots are known: it is log(ω − root), for the nearest one.
func logOfNearest(n numerator.Numerator) func(omega complex128) complex128 {
	return func(omega complex128) complex128 {
		nearest := complex(math.Inf(1), 0)
		for _, root := range n.Roots {
			if cx.Abs(omega-root) < cx.Abs(nearest) {
				nearest = omega - root
			}
		}
		return cx.Log(nearest)
	}
}
