package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/physics"
	"qcmt/ui/internal/control"
)

const (
	placingSteps = 80
	// A pole is placed, or near enough to be accepted, within these relative distances.
	placed, nearEnough = 1e-11, 1e-4
	// A step changes the index and the size by no more than longestStep, and is halved down to shortestShare of
	// Newton's.
	longestStep, shortestShare = 0.2, 1e-4
)

// placing is a scene on the way to one that has a pole at the target.
type placing struct {
	scene  model.Scene
	pole   physics.Pole
	keys   [2]string
	values [2]float64
}

// Place returns the scene in which a mode lies at a target, by changing a
// layer's index and size. It is Newton's method, in steps so short that the
// pole can be followed.
func (s *Solution) Place(ctx context.Context, m Mode, layer int, target complex128) (model.Scene, error) {
	if real(target) <= 0 || imag(target)*imag(m.Omega) <= 0 {
		return s.Scene, errors.New("no index and size take a pole across an axis; keep it on its own side of each")
	}
	now := placing{scene: s.Scene, pole: m.Pole,
		keys: [2]string{control.IndexKey(s.Scene, layer), control.SizeKey(s.Scene, layer)}}
	for i, key := range now.keys {
		number, err := s.Scene.Number(key)
		if err != nil {
			return s.Scene, err
		}
		now.values[i] = number.Value.Value
	}
	// The logarithms treat a narrow pole's width as seriously as its position.
	miss := func(p placing) complex128 {
		return complex(math.Log(real(p.pole.Omega)/real(target)), math.Log(imag(p.pole.Omega)/imag(target)))
	}
	for i := 0; i < placingSteps && cmplx.Abs(miss(now)) >= placed; i++ {
		next, ok := now.improved(ctx, miss)
		if !ok {
			break
		}
		now = next
	}
	if err := ctx.Err(); err != nil {
		return s.Scene, err
	}
	if !(cmplx.Abs(miss(now)) < nearEnough) {
		return s.Scene, fmt.Errorf("no index and %s that it can move to put this pole there; the nearest was ω = %s",
			s.Scene.Geometry.SizeKey, text.Complex(now.pole.Omega, 3))
	}
	return now.scene, nil
}

// improved takes one damped Newton step.
func (p placing) improved(ctx context.Context, miss func(placing) complex128) (placing, bool) {
	const nudge = 1e-5
	byIndex, ok1 := p.moved(ctx, nudge, 0)
	bySize, ok2 := p.moved(ctx, 0, nudge)
	if !ok1 || !ok2 {
		return p, false
	}
	r := miss(p)
	a, b := (miss(byIndex)-r)/nudge, (miss(bySize)-r)/nudge
	cross := func(u, v complex128) float64 { return real(u)*imag(v) - imag(u)*real(v) }
	index, size := cross(b, r)/cross(a, b), cross(r, a)/cross(a, b)
	for share := min(1, longestStep/max(math.Abs(index), math.Abs(size))); share > shortestShare; share /= 2 {
		if next, ok := p.moved(ctx, share*index, share*size); ok && cmplx.Abs(miss(next)) < cmplx.Abs(r) {
			return next, true
		}
	}
	return p, false
}

// moved changes the index and the size by relative amounts, and follows the pole.
func (p placing) moved(ctx context.Context, index, size float64) (placing, bool) {
	next := p
	for i, change := range []float64{index, size} {
		var err error
		next.values[i] = text.Round(p.values[i]+change*math.Abs(p.values[i]), 13)
		next.scene, err = next.scene.WithNumber(p.keys[i], next.values[i])
		if err != nil {
			return p, false
		}
	}
	path, smooth := p.scene.Path(next.scene)
	if !smooth {
		return p, false
	}
	followed := physics.Follow(ctx, path, []physics.Pole{p.pole})[0]
	next.pole = followed.Pole
	return next, !followed.Lost
}
