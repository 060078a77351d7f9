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

// spareDecades is how much wider than it need be a pole map may stay.
const spareDecades = 0.8

// show gives the frame's figure the axes of the one before, where they are to be held.
// A pole map's are held for as long as they suit, so that a pole is seen to move.
func (m *Model) show(axes Axes) {
	before := m.Figure
	m.Figure = m.Frame.Figure.Changed(func(p *figure.Panel) {
		old := before.Panel(p.ID)
		if old == nil || old.Empty != "" {
			return
		}
		depths := p.Role == figure.PoleMap && p.Y.Log
		if axes != Free || m.holding || depths && old.Y.Span() < p.Y.Span()+spareDecades && old.X == p.X {
			grow := axes == Growing || depths && axes != Still
			p.X, p.Y = p.X.Held(old.X, grow), p.Y.Held(old.Y, grow)
		}
	})
}

// Holding reports whether the axes are being held still for a key.
func (m *Model) Holding() bool { return m.holding }

// sameSubject reports whether two states' axes can be compared.
func sameSubject(a, b view.State) bool { return a.Epoch == b.Epoch && a.View == b.View }

// unheld returns the same figure, with axes that no later one will keep.
func unheld(f *figure.Figure) *figure.Figure {
	return f.Changed(func(p *figure.Panel) { p.X.Fitted, p.Y.Fitted = false, false })
}
