// Package history is undo and redo.
package history

import (
	"errors"

	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/watch"
)

// Origin is where a scene came from, and how it was then.
type Origin struct {
	control.Source
	Scene model.Scene
	// Stamp is that of its file, when it was read.
	Stamp watch.Stamp
}

// Snapshot is what an undo brings back.
type Snapshot struct {
	Scene  model.Scene
	Origin Origin
	Epoch  int
}

// Model is the snapshots before the present, and after it.
type Model struct{ done, undone []Snapshot }

const mostUndos = 500

// Remember keeps the present before an edit, which ends any redo.
func (m *Model) Remember(now Snapshot) {
	m.done, m.undone = append(m.done[max(len(m.done)+1-mostUndos, 0):], now), nil
}

// Step undoes (−1) or redoes (1) an edit, and returns the snapshot that it leads to.
func (m *Model) Step(direction int, now Snapshot) (Snapshot, error) {
	from, to, word := &m.done, &m.undone, "undo"
	if direction > 0 {
		from, to, word = to, from, "redo"
	}
	if len(*from) == 0 {
		return now, errors.New("there is nothing to " + word)
	}
	next := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, now)
	return next, nil
}
