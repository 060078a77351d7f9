package ui

import (
	"cmp"
	"image"
	"slices"

	tea "charm.land/bubbletea/v2"

	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/parameters"
	"qcmt/ui/internal/picker"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

type dragKind int

const (
	notDragging dragKind = iota
	draggingSlider
	draggingRoot
	draggingCursor
)

type drag struct {
	kind          dragKind
	from          image.Point
	slider        parameters.Spot
	panel         chart.Placed
	root          complex128 // where it was when the drag began
	moved, edited bool
}

// mouse lays the screen out again to see what lies under the pointer.
func mouse(e *explorer, msg tea.MouseMsg) reply {
	m := msg.Mouse()
	at := image.Pt(m.X, m.Y)
	switch msg.(type) {
	case tea.MouseClickMsg:
		if m.Button == tea.MouseLeft {
			e.message, e.drag, e.mover.Joined = nil, drag{}, false
			return click(e, render(e), at)
		}
	case tea.MouseMotionMsg:
		return dragTo(e, at)
	case tea.MouseReleaseMsg:
		if e.drag.kind != notDragging {
			e.drag = drag{}
			e.worker.Hold()
		}
	case tea.MouseWheelMsg:
		direction := map[tea.MouseButton]int{tea.MouseWheelUp: 1, tea.MouseWheelDown: -1}[m.Button]
		if direction != 0 && e.question == nil {
			e.message = nil
			return wheel(e, render(e), at, direction)
		}
	}
	return reply{}
}

func click(e *explorer, p *page, at image.Point) reply {
	if i := slices.IndexFunc(p.buttons, func(b button) bool { return at.In(b.area) }); i >= 0 {
		return press(e, keyNamed(p.buttons[i].key))
	}
	if e.question != nil {
		return reply{}
	}
	if e.choice != nil {
		if clicked, ok := e.choice.Click(p.body.Size(), at.Y-p.body.Min.Y); ok {
			return choose(e, clicked, picker.Chosen)
		}
		return reply{}
	}
	if spot, ok := p.rowAt(at); ok {
		return clickRow(e, spot, at)
	}
	if layer, ok := p.layerAt(at); ok {
		e.pick(e.parameters.InLayer(e.state.Scene, layer))
		return reply{}
	}
	panel, ok := p.plots.PanelAt(at)
	if !ok || e.solved() == nil {
		return reply{}
	}
	e.focus.ID = panel.ID
	if spot, ok := p.plots.SpotAt(at); ok {
		return clickSpot(e, spot, panel, at)
	}
	if at.In(panel.Area) {
		e.drag = drag{kind: draggingCursor, panel: panel}
	}
	return dragTo(e, at)
}

func clickRow(e *explorer, spot parameters.Spot, at image.Point) reply {
	again := spot.Key == e.parameters.Key
	e.pick(spot.Key)
	switch {
	case spot.Handle > 0:
		e.drag = drag{kind: draggingSlider, slider: spot}
		if at.X != spot.Handle {
			return dragTo(e, at)
		}
	case again || spot.Key == parameters.Fold:
		return typeValue(e)
	}
	return reply{}
}

func clickSpot(e *explorer, spot chart.Spot, panel chart.Placed, at image.Point) reply {
	switch hidden := slices.Clone(e.state.Hidden); {
	case spot.Mode != 0 || spot.Zero != 0:
		e.state.Mode, e.state.Zero = cmp.Or(study.ID(spot.Mode), e.state.Mode), study.ID(spot.Zero)
		e.state.Picks++
		e.mover.Forget()
		if r, ok := e.pickedRoot(); ok && panel.Role == figure.PoleMap {
			e.drag = drag{kind: draggingRoot, from: at, panel: panel, root: r.Omega}
		}
	case slices.Contains(hidden, spot.Curve):
		e.state.Hidden = slices.DeleteFunc(hidden, func(name string) bool { return name == spot.Curve })
	default:
		e.state.Hidden = slices.Insert(hidden, 0, spot.Curve)
		return say("The curve " + spot.Curve + " is hidden; click it again, or press O.")
	}
	return reply{}
}

// rulerOf returns the ruler of a panel's x axis.
func rulerOf(state view.State, p chart.Placed) view.Ruler {
	if p.ID == "plane" {
		return state.Ruler().Linear()
	}
	return state.Ruler()
}

func dragTo(e *explorer, at image.Point) reply {
	d := &e.drag
	if d.kind == notDragging {
		return reply{}
	}
	if track := d.slider.Area; d.kind == draggingSlider {
		return slide(e, float64(at.X-track.Min.X)/float64(track.Dx()-1))
	}
	area, ruler := d.panel.Area, rulerOf(e.state, d.panel)
	inside := image.Pt(min(max(at.X, area.Min.X), area.Max.X-1), min(max(at.Y, area.Min.Y), area.Max.Y-1))
	x, y := d.panel.At(inside)
	d.moved = d.moved || at != d.from
	switch role := d.panel.Role; {
	case d.kind == draggingRoot && d.moved:
		// A cell is coarse, so a part that the pointer has not changed keeps its exact value.
		re, im := ruler.Omega(x), y/real(ruler.Pole(1))
		if inside.X == d.from.X {
			re = real(d.root)
		}
		if inside.Y == d.from.Y {
			im = imag(d.root)
		} else if e.state.Zero != 0 && inside.Y == d.panel.Row(0) {
			im = 0
		}
		return aimAt(e, complex(re, im))
	case d.kind == draggingRoot:
	case role == figure.Timeline:
		e.state.GoTo(x / ruler.Time(1).Value)
		e.player.Pulsing = false
	case role == figure.Scan:
		knob, _ := e.state.Swept()
		return turnTo(e, knob.Key, knob.Rounded(x))
	case role != figure.Picture:
		e.state.Cursor = ruler.Omega(x)
	}
	return reply{}
}

func slide(e *explorer, fraction float64) reply {
	knob, err := control.KnobOf(e.state.Scene, e.drag.slider.Key)
	if err != nil {
		return reply{}
	}
	return turnTo(e, knob.Key, knob.Slid(fraction))
}

// turnTo edits the scene so that one undo takes back the whole drag.
func turnTo(e *explorer, key string, value float64) reply {
	s, err := e.state.Scene.WithNumber(key, value)
	e.message = nil
	if err != nil || s.Equal(e.state.Scene) {
		return refuse(err)
	}
	if !e.drag.edited {
		e.history.Remember(e.snapshot())
	}
	e.drag.edited, e.player.Playing = true, false
	e.state.Change(s)
	e.worker.Hold()
	return reply{}
}

func wheel(e *explorer, p *page, at image.Point, direction int) reply {
	if e.choice != nil || e.manual != nil {
		return press(e, keyNamed(map[int]string{1: "up", -1: "down"}[direction]))
	}
	// An edit can move the rows. While the pointer rests, the wheel keeps to its parameter.
	if e.drag.from == at && e.drag.slider.Key == e.parameters.Key {
		return turn(false)(e, direction)
	}
	if spot, ok := p.rowAt(at); ok && spot.Key != parameters.Fold {
		e.pick(spot.Key)
		e.drag = drag{from: at, slider: spot}
		return turn(false)(e, direction)
	}
	switch panel, ok := p.plots.PanelAt(at); {
	case !ok:
		return reply{}
	case panel.Table != nil:
		return stepMode(e, -direction)
	case panel.Role != figure.Spectrum && panel.Role != figure.PoleMap || !at.In(panel.Area):
		return turn(false)(e, direction)
	default:
		x, _ := panel.At(at)
		return zoomAbout(e, rulerOf(e.state, panel).Omega(x), direction)
	}
}
