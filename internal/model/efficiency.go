package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"qcmt/internal/parallel"
	"qcmt/internal/scene"
	"qcmt/internal/text"
	"qcmt/physics"
	"qcmt/physics/sphere"
)

// maxSizeParameter bounds n_ambient·ωR in the efficiencies, whose series has about that many orders.
const maxSizeParameter = 2e4

// Shares is a sphere's extinction, scattering and absorption, or a stack's R, T and A.
type Shares [3][]float64

func newShares(n int) Shares {
	return Shares{make([]float64, n), make([]float64, n), make([]float64, n)}
}

func (s Shares) add(i int, q sphere.Efficiency) {
	s[0][i] += q.Extinction
	s[1][i] += q.Scattering
	s[2][i] += q.Absorption
}

// Efficiencies says where the power goes. QCMT's Shares are nil if it cannot give them.
type Efficiencies struct {
	Omega       []float64
	Exact, QCMT Shares
	Multipoles  []Multipole
	// Error is the largest gap between the two.
	Error   float64
	Notices []Notice
}

// ExactEfficiencies returns the exact curves alone.
func ExactEfficiencies(ctx context.Context, s scene.Scene, omegas []float64) (*Efficiencies, error) {
	body, err := s.Scatterer()
	if err != nil {
		return nil, err
	}
	q := &Efficiencies{Omega: omegas}
	if s.Geometry == scene.Stack {
		solution := &Solution{Scene: s, Body: body}
		q.Exact = stackShares(s, len(omegas), func(el physics.Element) []complex128 {
			return tabulate(ctx, omegas, func(omega float64) complex128 { return el.Of(solution.exactAt(omega)) })
		})
		return q, ctx.Err()
	}
	if x := sizeParameter(s, omegas[len(omegas)-1]); x > maxSizeParameter {
		return nil, fmt.Errorf("the size parameter reaches %s; allowed: up to %s. Lower the window, or shrink the sphere", text.Number(x, 3), text.Exact(maxSizeParameter))
	}
	q.Exact = newShares(len(omegas))
	config := s.SphereConfig()
	parallel.For(len(omegas), 1+int(200/(1+sizeParameter(s, omegas[0]))), func(i int) {
		if omegas[i] > 0 && ctx.Err() == nil {
			efficiency, _ := sphere.ExactEfficiency(config, omegas[i]) // Scatterer has accepted the config.
			q.Exact.add(i, efficiency)
		}
	})
	return q, ctx.Err()
}

func sizeParameter(s scene.Scene, omega float64) float64 { return s.Ambient.Index * omega * s.Size() }

// stackShares sums the power on the input's own side, and on the other.
func stackShares(s scene.Scene, n int, element func(physics.Element) []complex128) Shares {
	shares, in := newShares(n), s.Element.In
	for out := range s.Channels() {
		addPower(shares[(out+in)%2], element(physics.Element{Out: out, In: in}))
	}
	for i := range n {
		shares[2][i] = 1 - shares[0][i] - shares[1][i]
	}
	return shares
}

// BothEfficiencies returns the exact curves and QCMT's. With refine, it adds
// frequencies around the narrow poles. Earlier efficiencies, if any, save time.
func BothEfficiencies(ctx context.Context, s scene.Scene, omegas []float64, refine bool, warm *Efficiencies) (*Efficiencies, error) {
	expand := expandStack
	if s.Geometry == scene.Sphere {
		expand = expandOrders
	}
	multipoles, notices := expand(ctx, s, warm)
	var poles []*physics.Mode
	for _, m := range multipoles {
		poles = append(poles, m.Expansion.Window()...)
	}
	if refine {
		omegas = Refined(omegas, poles)
	}
	q, err := ExactEfficiencies(ctx, s, omegas)
	if err != nil {
		return nil, err
	}
	if q.Notices = notices; multipoles == nil {
		return q, nil
	}
	if s.Geometry == scene.Sphere {
		q.Multipoles = multipoles
		q.sumMultipoles(ctx, s)
	} else {
		q.QCMT = stackShares(s, len(omegas), func(el physics.Element) []complex128 { return multipoles[0].Expansion.Total(ctx, el, omegas) })
	}
	q.compare(poles, s)
	return q, ctx.Err()
}

// expandStack returns a stack's one expansion, as if it were a sphere's only order.
func expandStack(ctx context.Context, s scene.Scene, _ *Efficiencies) ([]Multipole, []Notice) {
	e := expansion(ctx, s, s.Options())
	if e == nil {
		return nil, nil
	}
	if !e.Usable() {
		return nil, doubts(e, s)
	}
	return []Multipole{{Expansion: e}}, doubts(e, s)
}

// expansion returns nil once ctx has ended.
func expansion(ctx context.Context, s scene.Scene, options physics.Options) *physics.Expansion {
	body, err := s.Scatterer()
	if err != nil {
		return nil // ExactEfficiencies reports it.
	}
	e, _ := physics.Expand(ctx, body, options)
	return e
}

func (q *Efficiencies) compare(poles []*physics.Mode, s scene.Scene) {
	blurred := blurred(q.Omega, poles, s.Tolerance)
	for k, exact := range q.Exact {
		for i := range exact {
			if !blurred[i] {
				q.Error = max(q.Error, math.Abs(exact[i]-q.QCMT[k][i]))
			}
		}
	}
	limit := 12 * s.Tolerance // A power errs by twice what S does, and A by the sum of two.
	if s.Geometry == scene.Sphere {
		limit = max(100*s.Tolerance*slices.Max(q.Exact[0]), 1e-13) // Each of the many orders may miss by the tolerance.
	}
	if !(q.Error <= limit) && q.Notices == nil {
		cure := "Tighten the tolerance."
		if q.Error < 1e-7 {
			cure = "So weak a scatterer's 1 - S is lost in rounding; use the exact ones."
		}
		q.Notices = []Notice{warning(fmt.Sprintf("QCMT's efficiencies have not converged: they miss the exact ones by %s. %s", text.Number(q.Error, 1), cure))}
	}
}
