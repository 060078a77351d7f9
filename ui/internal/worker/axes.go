package worker

import (
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/view"
)

// Axes says how the axes may change from one figure to the next.
type Axes int

// The ways.
const (
	Free    Axes = iota // they fit the data, but for a moment after a Hold
	Growing             // they stay, unless the data leave them
	Still               // they stay, as under a drag
)

func (m *Model) show(axes Axes) {
	switch {
	case axes == Growing:
		m.Figure = held(m.Frame.Figure, m.Figure, true)
	case axes == Still || m.holding:
		m.Figure = held(m.Frame.Figure, m.Figure, false)
	default:
		m.Figure = &m.Frame.Figure
	}
}

// sameSubject reports whether two states' axes can be compared.
func sameSubject(a, b view.State) bool { return a.Epoch == b.Epoch && a.View == b.View }

// held returns a figure with the axes of the one before. With grow, they widen if they must.
func held(now figure.Figure, before *figure.Figure, grow bool) *figure.Figure {
	return now.Changed(func(p *figure.Panel) {
		if old := before.Panel(p.ID); old != nil && old.Empty == "" {
			p.X, p.Y = p.X.Held(old.X, grow), p.Y.Held(old.Y, grow)
		}
	})
}

// unheld returns the same figure, with axes that no later one will keep.
func unheld(f *figure.Figure) *figure.Figure {
	return f.Changed(func(p *figure.Panel) { p.X.Fitted, p.Y.Fitted = false, false })
}
