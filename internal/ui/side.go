package ui

import (
	"fmt"
	"image"
	"math"
	"sort"

	"qcmt/internal/figure"
	"qcmt/internal/scene"
	"qcmt/internal/screen"
	"qcmt/internal/text"
	"qcmt/internal/units"
	"qcmt/internal/view"
)

// drawSide draws the body, its parameters and the picked mode.
func (e *explorer) drawSide(area image.Rectangle, titled bool) {
	if title, lines := e.modeLines(); area.Dy() >= 10+len(lines) {
		lower := area
		lower.Min.Y = area.Max.Y - len(lines) - 2
		area.Max.Y = lower.Min.Y + 1
		defer func() { e.grid.WriteLines(e.box(lower, title).Add(image.Pt(1, 0)).Intersect(lower.Inset(1)), lines) }()
	}
	title := view.Title(e.state.Scene)
	if titled {
		title = "Scatterer"
	} else if e.grid.Width(title) > area.Dx()-4 {
		title = view.ShortTitle(e.state.Scene)
	}
	inside := e.box(area, title)
	inside.Min.Y += e.drawBodyPicture(inside)
	e.drawRows(inside)
}

func (e *explorer) modeLines() (title string, lines []figure.Line) {
	m, ok := e.picked()
	if !ok {
		return "Mode", []figure.Line{figure.Say(figure.Dim, "none in the window"), nil}
	}
	ruler, ink := e.solved().State.Ruler(), view.Ink(m)
	title = fmt.Sprintf("Mode %d of %d", m.Number, len(e.solved().Solution.Window))
	if !e.state.Switches.On(m.ID) {
		title += ", off"
	}
	pole := ruler.Pole(m.Omega)
	place := text.Complex(complex(text.Round(real(pole), 4), text.Round(imag(pole), 3)), 4) + " " + ruler.Linear().Unit.Symbol()
	quality := "Q " + text.Number(m.Q(), 3)
	if ruler.Unit == units.Plain {
		return title, []figure.Line{figure.Say(ink, place), figure.Say(ink, quality)}
	}
	return title, []figure.Line{
		figure.Say(ink, place), figure.Say(ink, "λ "+units.Nanometre.FromOmega(real(m.Omega)).Format(4)+"  "+quality),
		figure.Say(ink, "lifetime "+ruler.Time(m.Lifetime()).Format(3)),
	}
}

// drawBodyPicture draws the layers to scale, the picked one solid, and returns the rows that it took.
func (e *explorer) drawBodyPicture(area image.Rectangle) int {
	g, s := &e.grid, e.state.Scene
	edges, rows := s.Edges(), 1
	if area.Dy() >= 34 {
		rows = map[scene.Geometry]int{scene.Sphere: 7, scene.Stack: 3}[s.Geometry]
	}
	picture := image.Rect(area.Min.X+4, area.Min.Y, area.Max.X-1, area.Min.Y+rows)
	middle := area.Min.Y + rows/2
	switch centre := (picture.Min.X + picture.Max.X) / 2; {
	case s.Geometry == scene.Sphere && rows > 1:
		picture.Min.X, picture.Max.X = centre-rows-1, centre+rows
	case len(s.Layers) == 1:
		picture.Min.X, picture.Max.X = centre-4, centre+2
	}
	g.Write(picture.Min.X-4+max(area.Min.X+5-picture.Min.X, 0), middle, picture.Min.X, "~→", screen.In(figure.Dim))
	if s.Geometry == scene.Sphere && rows == 1 {
		g.Put(picture.Min.X-1, middle, '(', screen.Style{})
		g.Put(picture.Max.X, middle, ')', screen.Style{})
	}
	// depth runs from 0 to 1 through a stack, and from a sphere's centre to its surface.
	depth := func(at image.Point) float64 {
		across := (float64(at.X-picture.Min.X) + 0.5) / float64(picture.Dx())
		if s.Geometry == scene.Stack {
			return across
		}
		return math.Hypot(2*across-1, 2*(float64(at.Y-picture.Min.Y)+0.5)/float64(rows)-1)
	}
	cell := 1 / float64(picture.Dx())
	if s.Geometry == scene.Sphere {
		cell *= 2
	}
	layerAt := func(at image.Point) int {
		// The picked layer shows even if it is thinner than a cell.
		if d := depth(at); d <= 1 && math.Abs(d-(edges[e.layer]+edges[e.layer+1])/2/s.Size()) <= cell/2 {
			return e.layer
		}
		return sort.SearchFloat64s(edges[1:], depth(at)*s.Size())
	}
	for y := picture.Min.Y; y < picture.Max.Y; y++ {
		for x := picture.Min.X; x < picture.Max.X; x++ {
			if layer := layerAt(image.Pt(x, y)); layer == e.layer {
				g.Put(x, y, '█', screen.In(figure.Accent))
			} else if layer < len(s.Layers) {
				g.Put(x, y, []rune("░▒")[layer%2], screen.In(figure.Dim))
			}
		}
	}
	e.clickable(picture, func(at image.Point) {
		if layer := layerAt(at); layer < len(s.Layers) {
			e.pickLayer(layer)
		}
	})
	if len(s.Layers) == 1 {
		return rows
	}
	g.Write(area.Min.X+1, picture.Max.Y, area.Max.X, fmt.Sprintf("layer %d of %d", e.layer+1, len(s.Layers)), screen.In(figure.Accent))
	return rows + 1
}

// drawRows gives every number a slider if there is room, and else only the picked one.
func (e *explorer) drawRows(area image.Rectangle) {
	type line struct {
		row
		slider bool
	}
	rows, at := e.pickedRow()
	var lines []line
	picked := 0
	for _, all := range []bool{true, false} {
		lines = nil
		for i, r := range rows {
			lines = append(lines, line{r, false})
			if _, err := e.state.Scene.Knob(r.Key); err == nil && (all || i == at) {
				lines = append(lines, line{r, true})
			}
			if i == at {
				picked = len(lines) - 1
			}
		}
		if len(lines) <= area.Dy() {
			break
		}
	}
	first := max(min(picked+2-area.Dy(), len(lines)-area.Dy()), 0)
	for i, l := range lines[first:min(first+area.Dy(), len(lines))] {
		strip := image.Rect(area.Min.X, area.Min.Y+i, area.Max.X, area.Min.Y+i+1)
		if l.slider {
			e.drawSlider(strip, l.Key)
		} else {
			e.drawRow(strip, l.row)
		}
	}
	if first > 0 {
		e.grid.Put(area.Min.X-1, area.Min.Y, '▲', screen.In(figure.Dim))
	}
	if first+area.Dy() < len(lines) {
		e.grid.Put(area.Min.X-1, area.Max.Y-1, '▼', screen.In(figure.Dim))
	}
}

func (e *explorer) drawRow(strip image.Rectangle, r row) {
	g, style := &e.grid, screen.Style{}
	if r.Key == e.row {
		style = screen.Style{Ink: figure.Accent, Strong: true}
		g.Put(strip.Min.X, strip.Min.Y, '▸', style)
	}
	value := g.Cut(r.Text, strip.Dx()-7)
	start := strip.Max.X - g.Width(value)
	g.Write(strip.Min.X+1, strip.Min.Y, start-1, r.Label, style)
	g.Write(start, strip.Min.Y, strip.Max.X, value, style)
	e.targets = append(e.targets, target{area: strip, row: r.Key, click: func(image.Point) {
		if r.Key == e.row {
			e.typeValue()
		}
		e.pick(r.Key)
	}})
}

func (e *explorer) drawSlider(strip image.Rectangle, key string) {
	knob, _ := e.state.Scene.Knob(key) // Only knobs get sliders.
	track := image.Rect(strip.Min.X+1, strip.Min.Y, strip.Max.X, strip.Max.Y)
	handle, ink := track.Min.X+int(knob.Fraction()*float64(track.Dx()-1)+0.5), figure.Dim
	if key == e.row {
		ink = figure.Accent
	}
	for x := track.Min.X; x < track.Max.X; x++ {
		if x < handle {
			e.grid.Put(x, track.Min.Y, '━', screen.In(ink))
		} else {
			e.grid.Put(x, track.Min.Y, '─', screen.In(figure.Faint))
		}
	}
	e.grid.Put(handle, track.Min.Y, '●', screen.In(ink))
	e.targets = append(e.targets, target{area: strip, row: key, click: func(at image.Point) {
		e.pick(key)
		if e.drag = (drag{kind: draggingSlider, track: track, key: key}); at.X != handle {
			e.dragTo(at)
		}
	}})
}
