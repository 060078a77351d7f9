package model

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/physics"
	"qcmt/physics/stack"
)

// Part is a share of one of the three efficiencies. The parts of one add up to its exact value.
type Part struct {
	// Of is that efficiency's place among the Shares.
	Of int
	// Key names it for a program, like "e1" or "layer2", and Name for a reader.
	Key, Name string
	Values    []float64
}

// EfficiencyParts returns, at ascending frequencies, the extinction of each of a round body's multipoles, or the power
// that each layer of a stack absorbs. A layer that repeats counts once, with all its copies.
func (s Scene) EfficiencyParts(ctx context.Context, omegas []float64) ([]Part, error) {
	if err := cmp.Or(s.check(ctx), checkAscending(omegas)); err != nil {
		return nil, err
	}
	parts, err := s.Geometry.rules.shares.parts(ctx, s, omegas)
	return parts, cmp.Or(ctx.Err(), err)
}

func (channelPowers) parts(ctx context.Context, s Scene, omegas []float64) ([]Part, error) {
	const absorbed = 2
	body, err := s.Scatterer()
	if err != nil {
		return nil, err
	}
	parts, absorbs := make([]Part, len(s.Layers)), make([]bool, len(s.Layers))
	for i, layer := range s.Layers {
		parts[i] = Part{absorbed, fmt.Sprint("layer", i+1), fmt.Sprint("layer ", i+1), make([]float64, len(omegas))}
		absorbs[i] = layer.absorbs()
	}
	if !slices.Contains(absorbs, true) {
		return parts, nil
	}
	edges, places := s.Edges(), s.Sequence()
	parallel.For(len(omegas), 16, func(i int) {
		if ctx.Err() != nil {
			return
		}
		flux := stack.Flux(body, real(s.aboveZero(omegas[i])), s.Element.In, edges)
		for j := 1; j < len(flux); j++ {
			if layer := places[j-1]; absorbs[layer] {
				parts[layer].Values[i] += flux[j-1] - flux[j]
			}
		}
	})
	return parts, nil
}

// parts leaves out the last orders, once they add only rounding.
func (r *multipoles) parts(ctx context.Context, s Scene, omegas []float64) (parts []Part, err error) {
	const negligible = 1e-12
	orders, scale := s.Geometry.rules.orders, sizeParameter(s, 1)
	highest := r.highest(scale * omegas[len(omegas)-1])
	if float64(highest) > orders.most {
		return nil, fmt.Errorf("the parts would reach order %d; allowed: up to %g. Lower the window, or shrink the %s",
			highest, orders.most, s.Geometry.Name)
	}
	lossless, whole, matter := !slices.ContainsFunc(s.Layers, Layer.absorbs), make([]float64, len(omegas)), 0
	for order := int(orders.least); order <= highest && ctx.Err() == nil; order++ {
		for _, polarization := range r.polarizations(s) {
			one := s
			one.Order, one.Polarization, one.SurfacePhase = order, polarization, false
			body, err := one.Scatterer()
			if err != nil {
				return nil, err
			}
			name, _ := r.name(order, polarization)
			part := Part{extinction, r.key(order, polarization), name, make([]float64, len(omegas))}
			for i, out := range exactCurve(ctx, one, body, physics.Element{}, omegas) {
				share := real(1 - out)
				if lossless { // The two are then equal, and this keeps its digits in a small body.
					share = cx.Abs2(1-out) / 2
				}
				if omegas[i] > 0 {
					part.Values[i] = r.weight(order, scale*omegas[i]) * share
				}
				if whole[i] += part.Values[i]; cx.Abs(1-out) > 1e-15 &&
					max(part.Values[i], -part.Values[i]) > negligible*whole[i] {
					matter = len(parts) + 1
				}
			}
			parts = append(parts, part)
		}
	}
	return parts[:matter], nil
}

// key names a multipole by the first letter of its symbol and its order, like "e1" for the electric dipole.
func (r *multipoles) key(order int, p physics.Polarization) string {
	_, symbol := r.name(order, p)
	return fmt.Sprint(strings.ToLower(symbol[:1]), order)
}
