package view

import (
	"slices"

	"qcmt/internal/display"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// addGhost adds the frozen scene's poles and main curves, beneath the present ones.
func (d *drawing) addGhost() error {
	frozen := d.State.Ghost
	if frozen == nil || frozen.HasUnits() != d.scene.HasUnits() || d.State.View == display.Accuracy ||
		d.State.View == display.Sweep {
		return nil
	}
	if d.ghost == nil {
		d.ghost = &Builder{}
	}
	state := d.State
	state.Scene, state.Ghost, state.Facts, state.Switches, state.Equation = *frozen, nil, nil, study.Switches{}, false
	state.Scene.Window, state.Mode, state.Start, state.Zeros = d.scene.Window, 0, nil, Hidden
	d.ghost.Steady = state.View == display.Plane // Its portrait is not shown, and need not be refined.
	before, err := d.ghost.Draw(d.ctx, state)
	if err != nil {
		return d.ctx.Err() // A ghost that cannot be drawn in this window is left out.
	}
	labelled := func(m figure.Marker) bool { return m.Label != "" }
	for p := range d.Figure.Panels() {
		old := before.Figure.Panel(p.ID)
		if old == nil {
			continue
		}
		for _, s := range old.Series {
			if s.Main {
				p.Series = slices.Insert(p.Series, 0,
					figure.Series{Name: "frozen", X: s.X, Y: s.Y, Ink: figure.Dim, Stroke: figure.Dashed})
			}
		}
		named := false
		for _, m := range old.Markers {
			if m.Mode != 0 && m.Shape != figure.NoShape && m.Label != "" {
				ghost := figure.Marker{X: m.X, Y: m.Y, Shape: figure.GhostPole, Ink: figure.Plain}
				if !named {
					ghost.Label, named = "frozen", true
				}
				p.Markers = slices.Insert(p.Markers, max(slices.IndexFunc(p.Markers, labelled), 0), ghost)
			}
		}
		if named || slices.ContainsFunc(old.Series, func(s figure.Series) bool { return s.Main }) {
			p.Y = p.Y.Held(old.Y, true) // The axis is the ghost's, so that only what has changed moves.
		}
	}
	return nil
}
