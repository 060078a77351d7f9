package worker

import (
	"cmp"
	"context"
	"errors"

	"qcmt/model"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

// Aim asks for the numbers that put a mode, or else a Zero, at a frequency.
type Aim struct {
	Mode, Zero study.ID
	By         study.Movable
	Target     complex128
}

// Placement is what reaches an Aim, or else the Refusal says why nothing does.
type Placement struct {
	*model.Adjustment
	Refusal error
}

func (a *Aim) reach(ctx context.Context, builder *view.Builder, state view.State) (*model.Adjustment, error) {
	solution, err := builder.Solve(ctx, state)
	switch {
	case err != nil:
		return nil, err
	case a.Zero == 0:
		m, ok := solution.Find(a.Mode)
		if !ok {
			return nil, errors.New("the pole has left the window; - zooms out")
		}
		return solution.Place(ctx, m, a.By, a.Target)
	}
	zeros, err := builder.SolveZeros(ctx, a.Zero)
	z, ok := zeros.Find(a.Zero)
	if err != nil || !ok {
		return nil, cmp.Or(err, errors.New("the zero has left the window; - zooms out"))
	}
	return solution.PlaceZero(ctx, z, a.By, a.Target)
}
