package study

import (
	"context"
	"math/cmplx"
	"slices"

	"qcmt/model"
	"qcmt/physics"
)

// Zero is a zero of the shown element, with an identity that stays through edits.
type Zero struct {
	Omega complex128
	ID    ID
	Label int          // from 1, left to right
	Trail []complex128 // where it was before, latest last
}

// Zeros is those in a scene's window. It is not changed once made.
type Zeros struct {
	List    []Zero
	Notices []model.Notice

	scene  model.Scene
	lastID ID
}

// Find returns the zero with an identity. There is none among nil Zeros.
func (z *Zeros) Find(id ID) (Zero, bool) {
	if z == nil {
		return Zero{}, false
	}
	if i := slices.IndexFunc(z.List, func(zero Zero) bool { return zero.ID == id }); i >= 0 {
		return z.List[i], true
	}
	return Zero{}, false
}

// ZerosAfter finds the zeros, and gives them the identities of an earlier scene's, if there are any.
func (s *Solution) ZerosAfter(ctx context.Context, before *Zeros, keep ID) (*Zeros, error) {
	if before != nil && before.scene.Equal(s.Scene) {
		return before, nil
	}
	found, notices := s.Zeros(ctx)
	z := &Zeros{Notices: notices, scene: s.Scene}
	for i, omega := range found.Omegas {
		z.List = append(z.List, Zero{Omega: omega, Label: i + 1})
	}
	if before != nil {
		z.lastID = before.lastID
		z.inherit(ctx, before, keep)
	}
	for i := range z.List {
		if z.List[i].ID == 0 {
			z.lastID++
			z.List[i].ID = z.lastID
		}
	}
	return z, ctx.Err()
}

func (z *Zeros) inherit(ctx context.Context, before *Zeros, keep ID) {
	const same = 1e-6 // of the frequency; a double zero has only half the digits
	path, smooth := before.scene.Path(z.scene)
	if !smooth || before.scene.Element != z.scene.Element {
		return
	}
	for i, old := range before.List {
		if i >= mostFollowed && old.ID != keep {
			continue
		}
		omega, followed := z.nearest(old.Omega)
		if z.scene.Pitch() == 0 { // A grating's exact S is too slow to follow between two keys.
			omega, followed = physics.FollowZero(ctx, path, z.scene.Element, old.Omega)
		}
		successor := slices.IndexFunc(z.List, func(zero Zero) bool {
			return zero.ID == 0 && cmplx.Abs(zero.Omega-omega) <= same*cmplx.Abs(omega)
		})
		if followed && successor >= 0 {
			z.List[successor].ID, z.List[successor].Trail = old.ID, trailed(old.Trail, old.Omega, omega)
		}
	}
}

// nearest returns the zero that has no identity yet and lies nearest to a point, if that is within a tenth of it.
func (z *Zeros) nearest(point complex128) (omega complex128, found bool) {
	within := cmplx.Abs(point) / 10
	for _, zero := range z.List {
		if distance := cmplx.Abs(zero.Omega - point); zero.ID == 0 && distance < within {
			omega, within, found = zero.Omega, distance, true
		}
	}
	return omega, found
}

// OnAxis is the Side of a zero at which S vanishes at a real frequency.
const OnAxis = "on the real axis"

// Side says where a zero lies.
func (s *Solution) Side(z Zero) string {
	const negligible = 1e-4 // of a mode's width, which leaves |S|² below 1e-8
	switch height := imag(z.Omega) / s.Depth(z.Omega); {
	case height > negligible:
		return "above the axis"
	case height < -negligible:
		return "below the axis"
	}
	return OnAxis
}
