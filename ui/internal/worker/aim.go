package worker

import (
	"context"
	"errors"

	"qcmt/model"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

// Aim asks for the index and size of a layer that put a mode at a frequency.
type Aim struct {
	Mode   study.ID
	Layer  int
	Target complex128
}

// Placement is the scene that reaches an Aim, or else the Refusal says why there is none.
type Placement struct {
	Scene   model.Scene
	Refusal error
}

// reach returns the scene unchanged, and the reason, if there are none.
func (a *Aim) reach(ctx context.Context, builder *view.Builder, state view.State) (model.Scene, error) {
	solution, err := builder.Solve(ctx, state)
	if err != nil {
		return state.Scene, err
	}
	m, ok := solution.Find(a.Mode)
	if !ok || a.Layer >= len(state.Scene.Layers) {
		return state.Scene, errors.New("the pole has left the window; - zooms out")
	}
	return solution.Place(ctx, m, a.Layer, a.Target)
}
