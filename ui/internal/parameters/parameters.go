// Package parameters is the list of what can be changed, and which of it is picked.
package parameters

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/view"
)

// Model is the picked layer and row. The rows themselves follow from the state.
type Model struct {
	Layer int
	// Key is the picked row's.
	Key string
	// Unfolded shows the rarely used rows too.
	Unfolded bool
	// Free holds the keys of the numbers that are marked as free to change, in a match or as a root is moved.
	Free []string
}

// Row is a line of the list: one of the scene's, one of the view's, or the fold.
type Row struct {
	model.Parameter
	// Step and Set return the state with the row changed. The fold has neither.
	Step func(ctx context.Context, direction int, fine bool) (view.State, error)
	Set  func(ctx context.Context, typed string) (view.State, error)
}

// Fold is the key of the row that shows and hides the rarely used ones.
const Fold = "more"

// Frequency is the key of the row that moves a steady wave's frequency, which is the cursor.
const Frequency = "frequency"

// Rows lists those that are shown. A frame, if there is one, says what auto came to.
func (m Model) Rows(state view.State, frame *view.Frame) []Row {
	var rows, folded []Row
	if state.View == display.Pulse {
		rows = pulseRows(state)
	} else if state.View == display.Field && state.Cursor > 0 {
		rows = []Row{frequencyRow(state, frame)}
	}
	for _, param := range state.Scene.Parameters(m.Layer) {
		param.Text += outcome(param.Key, state.Scene, frame)
		own, swept := []Row{sceneRow(state, param)}, param.Key == state.Sweep.Key
		if swept && state.View == display.Sweep {
			own = append(own, sweepRow(state, " sweep from", 0), sweepRow(state, " sweep to", 1))
		}
		if param.Main || !m.Unfolded && (param.Key == m.Key || swept || slices.Contains(m.Free, param.Key)) {
			rows = append(rows, own...)
		} else {
			folded = append(folded, own...)
		}
	}
	if !m.Unfolded {
		return append(rows, Row{Parameter: model.Parameter{Key: Fold, Label: "more…"}})
	}
	return slices.Concat(rows, []Row{{Parameter: model.Parameter{Key: Fold, Label: "fewer"}}}, folded)
}

func outcome(key string, s model.Scene, frame *view.Frame) string {
	switch {
	case frame == nil:
	case key == "modes" && s.Modes == 0 && frame.Solution.Expansion.Usable():
		return fmt.Sprintf(" (%d)", len(frame.Solution.Expansion.Modes))
	case key == "split" && frame.Split != display.Automatic && frame.Split != control.Split(s):
		return " (" + display.SplitNames[frame.Split] + ")"
	}
	return ""
}

func sceneRow(state view.State, param model.Parameter) Row {
	with := func(s model.Scene, err error) (view.State, error) {
		edited := state
		edited.Change(s)
		return edited, err
	}
	return Row{
		param,
		func(ctx context.Context, direction int, fine bool) (view.State, error) {
			return with(control.Step(ctx, state.Scene, param.Key, direction, fine))
		},
		func(ctx context.Context, typed string) (view.State, error) {
			return with(state.Scene.WithContext(ctx, param.Key, typed))
		},
	}
}

// Picked returns the rows, and the picked one's position.
func (m Model) Picked(state view.State, frame *view.Frame) (rows []Row, at int) {
	rows = m.Rows(state, frame)
	return rows, max(slices.IndexFunc(rows, func(r Row) bool { return r.Key == m.Key }), 0)
}

// Row returns the picked row.
func (m Model) Row(state view.State, frame *view.Frame) Row {
	rows, at := m.Picked(state, frame)
	return rows[at]
}

// Beside returns the key of the row above (−1) or below (1) the picked one.
func (m Model) Beside(state view.State, direction int) string {
	rows, at := m.Picked(state, nil)
	return rows[(at+direction+len(rows))%len(rows)].Key
}

// Pick moves to a row, and to its layer.
func (m *Model) Pick(key string) {
	m.Key = key
	// A group's counts are shown with each of its layers.
	if layer, ok := control.LayerOf(key); ok && control.Name(key) != "repeat" && control.Name(key) != "period" {
		m.Layer = layer
	}
}

// InLayer returns the key of the row to pick in another layer, counted round.
func (m Model) InLayer(s model.Scene, layer int) string {
	if len(s.Layers) == 0 {
		return control.FirstKey(s)
	}
	layer = (layer + len(s.Layers)) % len(s.Layers)
	if control.Name(m.Key) == s.Geometry.SizeKey || s.Layers[layer].Measured() {
		return control.SizeKey(s, layer)
	}
	return control.IndexKey(s, layer)
}

// Mark frees a number, or else fixes it again, and reports whether it is now free.
func (m *Model) Mark(key string) bool {
	if slices.Contains(m.Free, key) {
		m.keepFree(func(free string) bool { return free != key })
		return false
	}
	m.Free = append(slices.Clip(m.Free), key)
	return true
}

// keepFree makes a new list, since a search may be reading the old one.
func (m *Model) keepFree(wanted func(key string) bool) {
	var kept []string
	for _, key := range m.Free {
		if wanted(key) {
			kept = append(kept, key)
		}
	}
	m.Free = kept
}

// Renumber moves the marks with their layers, when one is inserted (1) or removed (−1) at a place.
func (m *Model) Renumber(at, change int) {
	m.keepFree(func(key string) bool {
		layer, ok := control.LayerOf(key)
		return !ok || layer != at || change > 0
	})
	for i, key := range m.Free {
		if layer, ok := control.LayerOf(key); ok && layer >= at {
			m.Free[i] = control.LayerKey(layer+change, strings.TrimPrefix(key, control.LayerKey(layer, "")))
		}
	}
}

// Tidy moves off a layer or a row that is gone, and forgets the marks of such rows.
func (m *Model) Tidy(state view.State) {
	m.keepFree(func(key string) bool {
		_, err := state.Scene.Number(key)
		return err == nil
	})
	m.Layer = max(min(m.Layer, len(state.Scene.Layers)-1), 0)
	if layer, ok := control.LayerOf(m.Key); ok && layer < len(state.Scene.Layers) && m.Row(state, nil).Key != m.Key {
		m.Layer = layer
	}
	if m.Row(state, nil).Key != m.Key {
		m.Key = m.InLayer(state.Scene, m.Layer)
	}
}
