package model

import (
	"context"
	"slices"

	"qcmt/internal/cx"
	"qcmt/internal/sample"
	"qcmt/physics"
	"qcmt/physics/material"
)

// channelPowers gives R, T and A, of a body whose even channels lie in front and whose odd ones lie behind.
type channelPowers struct{}

// powers sums the power on the input's own side, and on the other. The rest is absorbed, if anything can be.
func powers(s Scene, n int, element func(physics.Element) []complex128) Shares {
	shares, in := newShares(n), s.Element.In
	for out := range s.Channels() {
		sample.AddPower(shares[(out+in)%2], element(physics.Element{Out: out, In: in}))
	}
	return withAbsorption(s, shares)
}

func withAbsorption(s Scene, shares Shares) Shares {
	if slices.ContainsFunc(s.Layers, Layer.absorbs) {
		for i := range shares[2] {
			shares[2][i] = 1 - shares[0][i] - shares[1][i]
		}
	}
	return shares
}

func (l Layer) absorbs() bool {
	lossy := func(o material.Oscillator) bool { return o.Damping != 0 || o.Skew != 0 }
	return imag(l.epsilon()) != 0 || slices.ContainsFunc(l.Material().Reduced().Oscillators, lossy)
}

func (channelPowers) exact(ctx context.Context, s Scene, body physics.Scatterer, omegas []float64) (Shares, error) {
	shares, in, channels, least := newShares(len(omegas)), s.Element.In, s.Channels(), real(s.aboveZero(0))
	for i, both := range sample.Tabulate(ctx, omegas, func(omega float64) complex128 { // R + iT, from one solve
		var sides [2]float64
		matrix := body.Exact(complex(max(omega, least), 0))
		for out := range channels {
			sides[(out+in)%2] += cx.Abs2(matrix[out][in])
		}
		return complex(sides[0], sides[1])
	}) {
		shares[0][i], shares[1][i] = real(both), imag(both)
	}
	return withAbsorption(s, shares), ctx.Err()
}

// expand returns one expansion. The Solution's own will not do, since a small power needs more digits than S does.
func (channelPowers) expand(ctx context.Context, s Scene, warm []Multipole) ([]Multipole, []Notice) {
	options := efficiencyOptions(s)
	if warm != nil {
		options.Warm = warm[0].Expansion
	}
	e := expansion(ctx, s, options)
	if e == nil {
		return nil, nil
	}
	if !e.Usable() {
		return nil, problems(e)
	}
	return []Multipole{{Expansion: e}}, problems(e)
}

func (channelPowers) sum(ctx context.Context, s Scene, parts []Multipole, q *Efficiencies) {
	q.QCMT = powers(s, len(q.Omega), func(el physics.Element) []complex128 {
		totals := parts[0].Expansion.Scattered(ctx, el, q.Omega)
		for i, omega := range q.Omega {
			totals[i] += el.Of(parts[0].Expansion.Drive(s.aboveZero(omega)).Background())
		}
		return totals
	})
}

// limit allows that a power errs by twice what S does, and A by the sum of two. A film may transmit too little for
// any sum to give a share of it.
func (channelPowers) limit(s Scene, _ Shares) (float64, bool) {
	return 4 * slack * s.Tolerance, false
}
