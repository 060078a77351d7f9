package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"qcmt/internal/scene"
	"qcmt/internal/text"
	"qcmt/physics"
)

const placingSteps = 80

// placing is a scene on the way to one that has a pole at the target.
type placing struct {
	scene  scene.Scene
	pole   physics.Pole
	knobs  [2]scene.Knob
	values [2]float64
}

// Place returns the scene in which a mode lies at a target, by changing a
// layer's index and size. It is Newton's method, in steps so short that the
// pole can be followed.
func (s *Solution) Place(ctx context.Context, m Mode, layer int, target complex128) (scene.Scene, error) {
	if real(target) <= 0 || imag(target)*imag(m.Omega) <= 0 {
		return s.Scene, errors.New("no index and size take a pole across an axis; keep it on its own side of each")
	}
	now := placing{scene: s.Scene, pole: m.Pole}
	for i, key := range []string{s.Scene.IndexKey(layer), s.Scene.LayerSizeKey(layer)} {
		knob, err := s.Scene.Knob(key)
		if err != nil {
			return s.Scene, err
		}
		now.knobs[i], now.values[i] = knob, knob.Value.Value
	}
	// The logarithms treat a narrow pole's width as seriously as its position.
	miss := func(p placing) complex128 {
		return complex(math.Log(real(p.pole.Omega)/real(target)), math.Log(imag(p.pole.Omega)/imag(target)))
	}
	for range placingSteps {
		next, ok := now.improved(ctx, miss)
		if !ok || cmplx.Abs(miss(now)) < 1e-11 {
			break
		}
		now = next
	}
	if err := ctx.Err(); err != nil {
		return s.Scene, err
	}
	if !(cmplx.Abs(miss(now)) < 1e-4) {
		return s.Scene, fmt.Errorf("no index and %s that it can move to put this pole there; the nearest was ω = %s",
			s.Scene.SizeKey(), text.Complex(now.pole.Omega, 3))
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
	for share := min(1, 0.2/max(math.Abs(index), math.Abs(size))); share > 1e-4; share /= 2 {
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
		if next.scene, err = next.scene.Turn(p.knobs[i], next.values[i]); err != nil {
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
