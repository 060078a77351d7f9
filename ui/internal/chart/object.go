package chart

import (
	"cmp"
	"fmt"
	"image"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// Object is where a body was drawn.
type Object struct {
	figure.Body
	Area image.Rectangle
}

// sketch has two pixels to a cell, which makes them about square.
func (o Object) sketch() figure.Sketch { return o.Sketch(image.Pt(o.Area.Dx(), 2*o.Area.Dy())) }

// LayerAt returns the kind of the layer in a cell.
func (o Object) LayerAt(cell image.Point) (int, bool) {
	if !cell.In(o.Area) {
		return 0, false
	}
	at := cell.Sub(o.Area.Min)
	if layer, inside := o.sketch().LayerAt(float64(at.X)+0.5, float64(2*at.Y)+1); inside {
		return o.Places[layer], true
	}
	return 0, false
}

// textures tell the inks apart where there is no colour.
var textures = map[figure.Ink]rune{
	figure.Plain: ' ', figure.Accent: '█', figure.Warning: '•', figure.Faint: '·', figure.Other: '▓', figure.Dim: '░',
}

// DrawObject draws a body. With more than one layer, the area's last row says which is picked.
func DrawObject(g *screen.Grid, area image.Rectangle, body figure.Body) Object {
	if body.Kinds > 1 {
		area.Max.Y--
		label := fmt.Sprintf("layer %d of %d", body.Places[body.Picked]+1, body.Kinds)
		g.Write(area.Min.X+1, area.Max.Y, area.Max.X, label, screen.In(figure.Accent))
	}
	o := Object{body, area}
	sketch := o.sketch()
	for y := range area.Dy() {
		for x := range area.Dx() {
			upper, lower := sketch.InkAt(float64(x)+0.5, float64(2*y)+0.5),
				sketch.InkAt(float64(x)+0.5, float64(2*y)+1.5)
			if g.HasBlocks() {
				g.PutHalves(area.Min.X+x, area.Min.Y+y, upper, lower)
			} else {
				ink := cmp.Or(upper, lower)
				g.Put(area.Min.X+x, area.Min.Y+y, cmp.Or(textures[ink], '▒'), screen.In(ink))
			}
		}
	}
	return o
}
