package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/physics"
	"qcmt/ui/internal/control"
)

const (
	placingSteps = 80
	// A root is placed, or near enough to be accepted, within these relative distances.
	placed, nearEnough = 1e-11, 1e-4
	// A step changes each number by no more than longestStep, and is halved down to shortestShare of Newton's.
	longestStep, shortestShare = 0.2, 1e-4
)

// Placement is a scene that has a pole or a zero at a target, and the keys of the two numbers that were changed.
type Placement struct {
	Scene model.Scene
	Keys  [2]string
}

// rootSearch places a pole or a zero by Newton's method, in steps so short that the root can be followed.
type rootSearch struct {
	follow func(path physics.Path, root complex128) (complex128, bool)
	miss   func(root complex128) complex128
}

// trial is a Placement that has not reached its target yet.
type trial struct {
	Placement
	root   complex128
	values [2]float64
	// floors bounds from below the size to which a number's steps are in proportion, since a loss may start from 0.
	floors [2]float64
}

// Place moves a mode to a target, by changing a layer's index and size.
func (s *Solution) Place(ctx context.Context, m Mode, layer int, target complex128) (Placement, error) {
	if real(target) <= 0 || imag(target)*imag(m.Omega) <= 0 {
		return Placement{}, errors.New("no index and size take a pole across an axis; keep it on its own side of each")
	}
	poles := rootSearch{
		func(path physics.Path, pole complex128) (complex128, bool) {
			followed := physics.Follow(ctx, path, []physics.Pole{{Omega: pole, Family: m.Family}})[0]
			return followed.Omega, !followed.Lost
		},
		// The logarithms treat a narrow pole's width as seriously as its position.
		func(pole complex128) complex128 {
			return complex(math.Log(real(pole)/real(target)), math.Log(imag(pole)/imag(target)))
		},
	}
	keys := [2]string{control.IndexKey(s.Scene, layer), control.SizeKey(s.Scene, layer)}
	end, reached := poles.run(trial{Placement: Placement{s.Scene, keys}, root: m.Omega})
	if !reached {
		return Placement{}, cmp.Or(ctx.Err(), fmt.Errorf(
			"no index and %s nearby put the pole there; the nearest is ω = %s",
			s.Scene.Geometry.SizeKey, text.Complex(end.root, 3)))
	}
	return end.Placement, nil
}

// PlaceZero moves a zero to a target, by changing two of a layer's index, loss and size. It keeps a clear layer
// clear if it can, and never gives it gain.
func (s *Solution) PlaceZero(ctx context.Context, z Zero, layer int, target complex128) (Placement, error) {
	const leastLoss = 0.1 // A smaller loss is stepped as if it were so large.
	scale := s.Depth(z.Omega)
	zeros := rootSearch{
		func(path physics.Path, zero complex128) (complex128, bool) {
			return physics.FollowZero(ctx, path, s.Scene.Element, zero)
		},
		func(zero complex128) complex128 { return (zero - target) / complex(scale, 0) },
	}
	index, size := control.IndexKey(s.Scene, layer), control.SizeKey(s.Scene, layer)
	loss := control.LossKey(s.Scene, layer)
	tries := [][2]string{{index, size}, {loss, size}, {index, loss}}
	lossNow := imag(s.Scene.Layers[layer].Constant)
	if lossNow != 0 {
		tries[0], tries[1] = tries[1], tries[0]
	}
	for _, keys := range tries {
		start := trial{Placement: Placement{s.Scene, keys}, root: z.Omega}
		if i := slices.Index(keys[:], loss); i >= 0 {
			start.floors[i] = leastLoss
		}
		end, reached := zeros.run(start)
		if reached && imag(end.Scene.Layers[layer].Constant) >= min(lossNow, 0) {
			return end.Placement, nil
		}
	}
	return Placement{}, cmp.Or(ctx.Err(), fmt.Errorf("no index, loss and %s of this layer put the zero there; "+
		"try a nearer place, or another layer", s.Scene.Geometry.SizeKey))
}

// Depth returns the half-width of the mode nearest to a frequency: the scale on which things happen there.
func (s *Solution) Depth(omega complex128) float64 {
	low, high := s.Scene.Range()
	depth, nearest := high-low, math.Inf(1)
	for _, m := range s.Window {
		if distance := cmplx.Abs(m.Omega - omega); distance < nearest {
			depth, nearest = math.Abs(imag(m.Omega)), distance
		}
	}
	return min(depth, high-low)
}

func (h rootSearch) run(now trial) (_ trial, reached bool) {
	for i, key := range now.Keys {
		number, err := now.Scene.Number(key)
		if err != nil {
			return now, false
		}
		now.values[i] = number.Value.Value
	}
	for i := 0; i < placingSteps && cmplx.Abs(h.miss(now.root)) >= placed; i++ {
		next, ok := h.improved(now)
		if !ok {
			break
		}
		now = next
	}
	return now, cmplx.Abs(h.miss(now.root)) < nearEnough
}

// improved takes one damped Newton step.
func (h rootSearch) improved(p trial) (trial, bool) {
	const nudge = 1e-5
	byFirst, ok1 := h.moved(p, nudge, 0)
	bySecond, ok2 := h.moved(p, 0, nudge)
	if !ok1 || !ok2 {
		return p, false
	}
	r := h.miss(p.root)
	a, b := (h.miss(byFirst.root)-r)/nudge, (h.miss(bySecond.root)-r)/nudge
	cross := func(u, v complex128) float64 { return real(u)*imag(v) - imag(u)*real(v) }
	first, second := cross(b, r)/cross(a, b), cross(r, a)/cross(a, b)
	for share := min(1, longestStep/max(math.Abs(first), math.Abs(second))); share > shortestShare; share /= 2 {
		next, ok := h.moved(p, share*first, share*second)
		if ok && cmplx.Abs(h.miss(next.root)) < cmplx.Abs(r) {
			return next, true
		}
	}
	return p, false
}

// moved changes the two numbers by relative amounts, and follows the root.
func (h rootSearch) moved(p trial, first, second float64) (trial, bool) {
	next := p
	for i, change := range []float64{first, second} {
		var err error
		next.values[i] = text.Round(p.values[i]+change*max(math.Abs(p.values[i]), p.floors[i]), 13)
		next.Scene, err = next.Scene.WithNumber(p.Keys[i], next.values[i])
		if err != nil {
			return p, false
		}
	}
	path, followed := p.Scene.Path(next.Scene)
	if followed {
		next.root, followed = h.follow(path, p.root)
	}
	return next, followed
}
