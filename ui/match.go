package ui

import "strings"

// markFree marks the picked parameter as one that a search may change.
func markFree(e *explorer) reply {
	row := e.parameters.Row(e.state, e.solved())
	if n, err := e.state.Scene.Number(row.Key); err != nil || n.Key != row.Key {
		return say("Only a number of the body can be free; ↑↓ pick one.")
	}
	e.mover.Forget()
	if !e.parameters.Mark(row.Key) && e.parameters.Free == nil {
		return say("Nothing is marked as free now.")
	}
	return say("Free (~): " + strings.Join(e.parameters.Free, ", ") + ". A matches the data; m moves a pole.")
}
