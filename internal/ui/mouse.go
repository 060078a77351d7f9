package ui

import (
	"image"
	"slices"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/chart"
	"qcmt/internal/figure"
	"qcmt/internal/model"
	"qcmt/internal/view"
)

// target is a place that the last frame made clickable.
type target struct {
	area  image.Rectangle
	click func(at image.Point)
	row   string // the parameter that the wheel changes here
}

func (e *explorer) clickable(area image.Rectangle, click func(image.Point)) {
	e.targets = append(e.targets, target{area: area, click: click})
}

type dragKind int

const (
	notDragging dragKind = iota
	draggingSlider
	draggingPole
	draggingCursor
)

type drag struct {
	kind  dragKind
	from  image.Point
	track image.Rectangle // the slider's
	key   string
	panel chart.Placed
	pole  complex128 // where it was when the drag began
	moved bool
}

func (e *explorer) mouse(msg tea.MouseMsg) {
	m := msg.Mouse()
	at := image.Pt(m.X, m.Y)
	if e.prompt != nil {
		return
	}
	switch msg.(type) {
	case tea.MouseClickMsg:
		if m.Button == tea.MouseLeft {
			e.message, e.drag, e.motion.joined = nil, drag{}, false
			e.click(at)
		}
	case tea.MouseMotionMsg:
		e.dragTo(at)
	case tea.MouseReleaseMsg:
		if e.drag = (drag{}); e.worker.holding {
			e.hold()
		}
	case tea.MouseWheelMsg:
		if direction := map[tea.MouseButton]int{tea.MouseWheelUp: 1, tea.MouseWheelDown: -1}[m.Button]; direction != 0 {
			e.message = nil
			e.wheel(at, direction)
		}
	}
}

func (e *explorer) panelAt(at image.Point) (chart.Placed, bool) {
	for _, p := range slices.Backward(e.drawn.Panels) {
		if at.In(p.Box) {
			return p, true
		}
	}
	return chart.Placed{}, false
}

func (e *explorer) click(at image.Point) {
	for _, t := range slices.Backward(e.targets) {
		if at.In(t.area) {
			t.click(at)
			return
		}
	}
	panel, ok := e.panelAt(at)
	if !ok || e.solved() == nil {
		return
	}
	e.focus.ID = panel.ID
	if spot, ok := e.spotAt(at); ok {
		e.clickSpot(spot, panel, at)
	} else if at.In(panel.Area) {
		e.drag = drag{kind: draggingCursor, panel: panel}
		e.dragTo(at)
	}
}

// spotAt prefers the spot whose middle is nearest, since poles crowd.
func (e *explorer) spotAt(at image.Point) (best chart.Spot, found bool) {
	distance := func(s chart.Spot) int {
		d := s.Area.Min.X + s.Area.Max.X - 1 - 2*at.X
		return max(d, -d)
	}
	for _, s := range e.drawn.Spots {
		if at.In(s.Area) && (s.Mode != 0 || s.Curve != "") && (!found || distance(s) <= distance(best)) {
			best, found = s, true
		}
	}
	return best, found
}

func (e *explorer) clickSpot(spot chart.Spot, panel chart.Placed, at image.Point) {
	switch hidden := slices.Clone(e.state.Hidden); {
	case spot.Mode != 0:
		e.pickMode(model.ID(spot.Mode))
		if m, ok := e.picked(); ok && panel.Role == figure.PoleMap {
			e.drag = drag{kind: draggingPole, from: at, panel: panel, pole: m.Omega}
		}
	case slices.Contains(hidden, spot.Curve):
		e.state.Hidden = slices.DeleteFunc(hidden, func(name string) bool { return name == spot.Curve })
	default:
		e.state.Hidden = slices.Insert(hidden, 0, spot.Curve)
		e.say("The curve " + spot.Curve + " is hidden; click it again, or press O.")
	}
}

// rulerOf returns the ruler of a panel's x axis.
func (e *explorer) rulerOf(p chart.Placed) view.Ruler {
	if p.ID == "plane" {
		return e.state.Ruler().Linear()
	}
	return e.state.Ruler()
}

func (e *explorer) dragTo(at image.Point) {
	d := &e.drag
	if d.kind == notDragging {
		return
	}
	if d.kind == draggingSlider {
		e.slide(float64(at.X-d.track.Min.X) / float64(d.track.Dx()-1))
		return
	}
	area, ruler := d.panel.Area, e.rulerOf(d.panel)
	inside := image.Pt(min(max(at.X, area.Min.X), area.Max.X-1), min(max(at.Y, area.Min.Y), area.Max.Y-1))
	x, y := d.panel.At(inside)
	switch role := d.panel.Role; {
	case d.kind == draggingPole:
		if d.moved = d.moved || at != d.from; !d.moved {
			return
		}
		// A cell is coarse, so a part that the pointer has not changed keeps its exact value.
		re, im := ruler.Omega(x), y/real(ruler.Pole(1))
		if inside.X == d.from.X {
			re = real(d.pole)
		}
		if inside.Y == d.from.Y {
			im = imag(d.pole)
		}
		e.aimAt(e.state.Mode, complex(re, im))
	case role == figure.Timeline:
		e.state.Time, e.motion.pulsing = max(d.panel.X.Fraction(x), 1e-9), false
	case role != figure.Picture:
		e.state.Cursor = ruler.Omega(x)
	}
}

func (e *explorer) slide(fraction float64) {
	knob, err := e.state.Scene.Knob(e.drag.key)
	if err != nil {
		return
	}
	s, err := e.state.Scene.Turn(knob, knob.Slid(fraction))
	if e.message = nil; !e.accepted(err) || s.Equal(e.state.Scene) {
		return
	}
	if !e.drag.moved {
		e.remember()
	}
	e.drag.moved, e.motion.playing = true, false
	e.change(s)
	e.hold()
}

func (e *explorer) wheel(at image.Point, direction int) {
	if e.menu != nil || e.help != nil {
		e.key(map[int]string{1: "up", -1: "down"}[direction])
		return
	}
	for _, t := range e.targets {
		if at.In(t.area) && t.row != "" {
			e.pick(t.row)
			e.turn(direction, false)
			return
		}
	}
	switch panel, ok := e.panelAt(at); {
	case !ok:
	case panel.Table != nil:
		e.stepMode(-direction)
	case panel.Role == figure.Picture || panel.Role == figure.Timeline || !at.In(panel.Area):
		e.turn(direction, false)
	default:
		x, _ := panel.At(at)
		e.zoomAt(e.rulerOf(panel).Omega(x), direction)
	}
}
