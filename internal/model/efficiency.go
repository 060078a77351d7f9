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

// stackShares sums the power on the input's own side, and on the other. The rest is absorbed, if anything can be.
func stackShares(s scene.Scene, n int, element func(physics.Element) []complex128) Shares {
	shares, in := newShares(n), s.Element.In
	for out := range s.Channels() {
		addPower(shares[(out+in)%2], element(physics.Element{Out: out, In: in}))
	}
	for i := 0; i < n && !lossless(s); i++ {
		shares[2][i] = 1 - shares[0][i] - shares[1][i]
	}
	return shares
}

func lossless(s scene.Scene) bool {
	return !slices.ContainsFunc(s.Layers, func(l scene.Layer) bool {
		return imag(l.Epsilon()) != 0 || l.Material().Reduced().Dispersive()
	})
}

// An efficiency is to be good to ownShare of its own size. The sums aim for a margin below that.
const ownShare, aimedShare = 0.01, 0.002

func efficiencyOptions(s scene.Scene) physics.Options {
	options := s.Options()
	options.Relative, options.TotalOnly = aimedShare, true
	return options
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
		q.sumStack(ctx, s, multipoles[0].Expansion)
	}
	q.compare(poles, s, multipoles[0].Expansion)
	return q, ctx.Err()
}

func (q *Efficiencies) sumStack(ctx context.Context, s scene.Scene, e *physics.Expansion) {
	body, _ := s.Scatterer() // It has been expanded.
	q.QCMT = stackShares(s, len(q.Omega), func(el physics.Element) []complex128 {
		totals := e.Scattered(ctx, el, q.Omega)
		for i, omega := range q.Omega {
			totals[i] += el.Of(body.Drive(complex(aboveZero(s, omega), 0)).Background())
		}
		return totals
	})
}

// expandStack returns a stack's one expansion, as if it were a sphere's only order.
func expandStack(ctx context.Context, s scene.Scene, _ *Efficiencies) ([]Multipole, []Notice) {
	e := expansion(ctx, s, efficiencyOptions(s))
	if e == nil {
		return nil, nil
	}
	if !e.Usable() {
		return nil, doubts(e)
	}
	return []Multipole{{Expansion: e}}, doubts(e)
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

// compare measures QCMT's error, and says if it is large, or large beside the efficiency itself.
func (q *Efficiencies) compare(poles []*physics.Mode, s scene.Scene, e *physics.Expansion) {
	hidden := unresolved(q.Omega, poles, s.Tolerance)
	resolved, rough := 0.0, [3]float64{} // rough is the size below which each is not good to its ownShare
	for k, exact := range q.Exact {
		for i := range exact {
			miss := math.Abs(exact[i] - q.QCMT[k][i])
			if q.Error = max(q.Error, miss); hidden[i] {
				continue
			}
			if resolved = max(resolved, miss); miss > ownShare*math.Abs(exact[i]) && q.Omega[i] > 0 {
				rough[k] = max(rough[k], math.Abs(exact[i]), miss)
			}
		}
	}
	names, limit := [3]string{"R", "T", "A"}, 4*slack*s.Tolerance // A power errs by twice what S does, and A by the sum of two.
	if s.Geometry == scene.Sphere {
		// Each of the many orders may miss by the tolerance.
		names, limit = [3]string{"Q_ext", "Q_sca", "Q_abs"}, max(100*s.Tolerance, ownShare)*slices.Max(q.Exact[0])
	}
	if !(resolved <= limit) {
		q.Notices = append(q.Notices, warning(fmt.Sprintf("QCMT's efficiencies have not converged (error about %s). %s", text.Number(resolved, 1), cure(e, s))))
		return
	}
	if q.Error > limit {
		q.Notices = append(q.Notices, roundingNote(resolved, q.Error, s)...)
	}
	for k, size := range rough {
		if size > 0 {
			words := fmt.Sprintf("Where %s is below %s, QCMT's is not good to 1%% of it; use the exact one.", names[k], text.Number(1.5*size, 1))
			q.Notices = append(q.Notices, Notice{words, s.Geometry == scene.Sphere})
		}
	}
}
