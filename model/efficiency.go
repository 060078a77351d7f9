package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/physics"
)

// Shares is a sphere's extinction, scattering and absorption, or a stack's R, T and A.
type Shares [3][]float64

func newShares(n int) Shares {
	return Shares{make([]float64, n), make([]float64, n), make([]float64, n)}
}

// shareRule is how a geometry gives its Shares: as multipoles, or as the powers in its channels.
type shareRule interface {
	exact(ctx context.Context, s Scene, body physics.Scatterer, omegas []float64) (Shares, error)
	// expand returns the expansions that sum needs, or none if QCMT cannot give the Shares.
	expand(ctx context.Context, s Scene, warm []Multipole) ([]Multipole, []Notice)
	sum(ctx context.Context, s Scene, parts []Multipole, q *Efficiencies)
	// parts splits one or more of the exact Shares.
	parts(ctx context.Context, s Scene, omegas []float64) ([]Part, error)
	// limit returns the largest error of a sum that has converged, and whether missing ownShare is then a warning.
	limit(s Scene, exact Shares) (largest float64, strict bool)
}

var _, _ shareRule = (*multipoles)(nil), channelPowers{}

// Efficiencies says where the power goes. QCMT's Shares are nil if it cannot give them.
type Efficiencies struct {
	Omega       []float64
	Exact, QCMT Shares
	// Multipoles holds each order of a body that has orders.
	Multipoles []Multipole
	// Error is the largest gap between the two.
	Error   float64
	Notices []Notice

	parts []Multipole // the expansions that QCMT's came from
}

// ExactEfficiencies returns the exact curves alone, at ascending frequencies.
func (s Scene) ExactEfficiencies(ctx context.Context, omegas []float64) (*Efficiencies, error) {
	exact, err := s.ExactShares(ctx, omegas)
	if err != nil {
		return nil, err
	}
	return &Efficiencies{Omega: omegas, Exact: exact, Notices: s.sharesNotices(ctx, omegas)}, ctx.Err()
}

// ExactShares is ExactEfficiencies without the work of its Notices, for a caller that has them already.
func (s Scene) ExactShares(ctx context.Context, omegas []float64) (Shares, error) {
	if err := cmp.Or(s.check(ctx), checkAscending(omegas)); err != nil {
		return Shares{}, err
	}
	return s.exactShares(ctx, omegas)
}

func (s Scene) exactShares(ctx context.Context, omegas []float64) (Shares, error) {
	body, err := s.Scatterer()
	if err != nil {
		return Shares{}, err
	}
	return s.Geometry.rules.shares.exact(ctx, s, body, omegas)
}

// An efficiency must be right to ownShare of its own size. The sums aim for aimedShare, for a margin.
const ownShare, aimedShare = 0.01, 0.002

func efficiencyOptions(s Scene) physics.Options {
	options := s.Options()
	options.Relative, options.TotalOnly = aimedShare, true
	return options
}

// Efficiencies returns the exact curves and QCMT's, at ascending frequencies in the window.
func (s Scene) Efficiencies(ctx context.Context, omegas []float64) (*Efficiencies, error) {
	if err := s.check(ctx); err != nil {
		return nil, err
	}
	if _, diffracts := s.Geometry.rules.shares.(orderPowers); diffracts {
		solution, err := Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return solution.diffracted(ctx, omegas)
	}
	summed := s
	if len(omegas) == 1 && omegas[0] > 0 { // The sums need hold only there, which takes fewer modes and orders.
		const share = 0.98
		summed.Window = [2]units.Quantity{{Value: share * omegas[0]}, {Value: omegas[0]}}
	}
	return s.efficiencies(ctx, summed, func([]*physics.Mode) []float64 { return omegas }, nil)
}

const efficiencySteps = 320

// Efficiencies returns the scene's across its window, with further frequencies at each narrow
// resonance. They are computed once. While the solution is Provisional, only the exact ones are given.
func (s *Solution) Efficiencies(ctx context.Context) (*Efficiencies, error) {
	if q := s.efficiencies.Load(); q != nil {
		return q, nil
	}
	refined := func(poles []*physics.Mode) []float64 {
		return physics.Refined(s.Scene.Frequencies(s.Scene.Cost().Points(efficiencySteps)), poles)
	}
	var q *Efficiencies
	var err error
	switch _, truncated := s.Body.(physics.Truncated); {
	case truncated:
		q, err = s.diffracted(ctx, s.Resolving(ctx, s.Scene.Frequencies(efficiencySteps)))
	case s.Provisional():
		return s.Scene.ExactEfficiencies(ctx, refined(s.Modes()))
	default:
		q, err = s.Scene.efficiencies(ctx, s.Scene, refined, s.warmParts)
	}
	if err == nil {
		s.efficiencies.Store(q)
	}
	return q, err
}

// efficiencies takes its sums from a scene that may have a narrower window.
func (s Scene) efficiencies(
	ctx context.Context, summed Scene, omegas func([]*physics.Mode) []float64, warm []Multipole,
) (*Efficiencies, error) {
	parts, notices := s.Geometry.rules.shares.expand(ctx, summed, warm)
	var poles []*physics.Mode
	for _, m := range parts {
		poles = append(poles, m.Expansion.Window()...)
	}
	q, err := s.ExactEfficiencies(ctx, omegas(poles))
	if err != nil {
		return nil, err
	}
	if parts == nil {
		q.Notices = append(notices, q.Notices...)
		return q, ctx.Err()
	}
	general := q.Notices
	q.Notices, q.parts = notices, parts
	s.Geometry.rules.shares.sum(ctx, s, parts, q)
	q.compare(poles, s, parts[0].Expansion)
	q.Notices = append(q.Notices, general...)
	return q, ctx.Err()
}

func unconvergedShares(miss float64, e *physics.Expansion, s Scene) Notice {
	return warning(fmt.Sprintf("QCMT's efficiencies have not converged (error about %s). %s", text.Number(miss, 1),
		cure(e, s.Modes)))
}

// expansion returns nil once ctx has ended.
func expansion(ctx context.Context, s Scene, options physics.Options) *physics.Expansion {
	body, err := s.Scatterer()
	if err != nil {
		return nil // ExactEfficiencies reports it.
	}
	e, _ := physics.Expand(ctx, body, options)
	return e
}

// compare measures QCMT's error, and says if it is large, or large beside the efficiency itself.
func (q *Efficiencies) compare(poles []*physics.Mode, s Scene, e *physics.Expansion) {
	hidden := unresolved(q.Omega, poles, s.Tolerance)
	resolved, rough := 0.0, [3]float64{} // rough is the largest value of each that misses its ownShare
	for k, exact := range q.Exact {
		for i := range exact {
			miss := math.Abs(exact[i] - q.QCMT[k][i])
			q.Error = max(q.Error, miss)
			if hidden[i] {
				continue
			}
			resolved = max(resolved, miss)
			if miss > ownShare*math.Abs(exact[i]) && q.Omega[i] > 0 {
				rough[k] = max(rough[k], math.Abs(exact[i]), miss)
			}
		}
	}
	limit, strict := s.Geometry.rules.shares.limit(s, q.Exact)
	if scale := max(1, slices.Max(q.Exact[0])); !(resolved <= limit) && s.useless(resolved/scale) {
		q.QCMT, q.Multipoles, q.Error = Shares{}, nil, 0
		q.Notices = append(q.Notices, warning(fmt.Sprintf("QCMT's sum has failed (error about %s), so only the exact "+
			"efficiencies are given. %s", text.Number(resolved, 1), cure(e, 0))))
		return
	}
	if !(resolved <= limit) {
		q.Notices = append(q.Notices, unconvergedShares(resolved, e, s))
		return
	}
	if q.Error > limit {
		q.Notices = append(q.Notices, roundingNote(resolved, q.Error, s)...)
	}
	for k, size := range rough {
		if size > 0 {
			words := fmt.Sprintf("Where %s is below %s, QCMT's is not good to 1%% of it; use the exact one.",
				s.Geometry.Efficiencies[k], text.Number(1.5*size, 1))
			q.Notices = append(q.Notices, Notice{Text: words, Warning: strict})
		}
	}
}
