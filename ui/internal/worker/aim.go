package worker

import (
	"cmp"
	"context"
	"errors"

	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

// Aim asks for the numbers of a layer that put a mode, or else a Zero, at a frequency.
type Aim struct {
	Mode, Zero study.ID
	Layer      int
	Target     complex128
}

// Placement is what reaches an Aim, or else the Refusal says why nothing does.
type Placement struct {
	study.Placement
	Refusal error
}

func (a *Aim) reach(ctx context.Context, builder *view.Builder, state view.State) (study.Placement, error) {
	solution, err := builder.Solve(ctx, state)
	switch {
	case err != nil:
		return study.Placement{}, err
	case a.Layer >= len(state.Scene.Layers):
		return study.Placement{}, errors.New("there is no layer to change; a adds one")
	case a.Zero == 0:
		m, ok := solution.Find(a.Mode)
		if !ok {
			return study.Placement{}, errors.New("the pole has left the window; - zooms out")
		}
		return solution.Place(ctx, m, a.Layer, a.Target)
	}
	zeros, err := builder.SolveZeros(ctx, a.Zero)
	z, ok := zeros.Find(a.Zero)
	if err != nil || !ok {
		return study.Placement{}, cmp.Or(err, errors.New("the zero has left the window; - zooms out"))
	}
	return solution.PlaceZero(ctx, z, a.Layer, a.Target)
}
