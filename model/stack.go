package model

import (
	"context"
	"math"
	"slices"

	"qcmt/internal/diagnosis"
	"qcmt/internal/sample"
	"qcmt/physics"
	"qcmt/physics/material"
	"qcmt/physics/stack"
)

var stackKeys = []string{
	"angle", "substrate", "substrate.n", "substrate.k", "substrate_columns", "gyration", "element", "repeat", "period",
}

var stackGeometry = Geometry{
	Name: "stack", SizeKey: "thickness", Efficiencies: [3]string{"R", "T", "A"},
	rules: &rules{
		alias:        "slab",
		keys:         stackKeys,
		mayBeBare:    true,
		maxLayers:    mostFilms,
		polarization: physics.TE,
		body:         stackBody,
		channels:     stackChannels,
		oneChannel:   "beyond the substrate's critical angle reflection is total and there is no transmission",
		exactShares:  exactPowers,
		expandShares: expandStack,
		sumShares:    sumPowers,
		// A power errs by twice what S does, and A by the sum of two.
		sharesLimit: func(s Scene, _ Shares) float64 { return 4 * diagnosis.Slack * s.Tolerance },
	},
}

func stackBody(s Scene) (physics.Scatterer, error) {
	c := stack.Config{
		Ambient: s.Ambient.Index, Substrate: s.behind(), Angle: s.Angle,
		Polarization: s.Polarization, FourChannels: s.gyrotropic(), Behind: s.unclearSubstrate(),
	}
	c.Low, c.High = s.Range()
	for _, l := range s.physical() {
		c.Layers = append(c.Layers, stack.Layer{Thickness: l.Size.Length(), Material: l.Material(),
			Gyration: l.Gyration})
	}
	return stack.New(c)
}

// gyrotropic reports whether the scene resolves both polarizations, in four channels.
func (s Scene) gyrotropic() bool {
	crossed := max(s.Element.Out, s.Element.In) > 1
	return slices.ContainsFunc(s.Layers, func(l Layer) bool { return l.Gyration != 0 || l.Gyrotropic && crossed })
}

func stackChannels(s Scene) int {
	const rounding = 1e-15
	sine := s.Ambient.Index * math.Sin(s.Angle*math.Pi/180)
	substrate := s.substrate()
	_, high := s.Range() // Without loss, ε rises with frequency.
	switch {
	case !substrate.absorbs() && real(substrate.Material().At(complex(high, 0)))-sine*sine < rounding*sine*sine:
		return 1
	case s.Angle == 0 && slices.ContainsFunc(s.Layers, func(l Layer) bool { return l.Gyrotropic }):
		return physics.MaxChannels
	}
	return 2
}

// powers sums the power on the input's own side, and on the other. The rest is absorbed, if anything can be.
func powers(s Scene, n int, element func(physics.Element) []complex128) Shares {
	shares, in := newShares(n), s.Element.In
	for out := range s.Channels() {
		sample.AddPower(shares[(out+in)%2], element(physics.Element{Out: out, In: in}))
	}
	if slices.ContainsFunc(s.Layers, Layer.absorbs) {
		for i := range n {
			shares[2][i] = 1 - shares[0][i] - shares[1][i]
		}
	}
	return shares
}

func (l Layer) absorbs() bool {
	lossy := func(o material.Oscillator) bool { return o.Damping != 0 || o.Skew != 0 }
	return imag(l.epsilon()) != 0 || slices.ContainsFunc(l.Material().Reduced().Oscillators, lossy)
}

func exactPowers(ctx context.Context, s Scene, body physics.Scatterer, omegas []float64) (Shares, error) {
	element := func(el physics.Element) []complex128 { return exactCurve(ctx, s, body, el, omegas) }
	return powers(s, len(omegas), element), ctx.Err()
}

// expandStack returns a stack's one expansion, as if it were a sphere's only order. The
// Solution's own will not do, since a small power needs more digits than S does.
func expandStack(ctx context.Context, s Scene, warm []Multipole) ([]Multipole, []Notice) {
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

func sumPowers(ctx context.Context, s Scene, parts []Multipole, q *Efficiencies) {
	body, _ := s.Scatterer() // It has been expanded.
	q.QCMT = powers(s, len(q.Omega), func(el physics.Element) []complex128 {
		totals := parts[0].Expansion.Scattered(ctx, el, q.Omega)
		for i, omega := range q.Omega {
			totals[i] += el.Of(body.Drive(s.aboveZero(omega)).Background())
		}
		return totals
	})
}
