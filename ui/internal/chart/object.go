package chart

import (
	"fmt"
	"image"
	"math"
	"strings"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// Object is where a body was drawn.
type Object struct {
	figure.Body
	Area image.Rectangle
}

// sketch has two pixels to a cell, which makes them about square.
func (o Object) sketch() figure.Sketch { return o.Sketch(float64(o.Area.Dx()), float64(2*o.Area.Dy())) }

// LayerAt returns the kind of the layer in a cell.
func (o Object) LayerAt(cell image.Point) (int, bool) {
	at, sketch := cell.Sub(o.Area.Min), o.sketch()
	if layer, inside := sketch.LayerAt(float64(at.X)+0.5, float64(2*at.Y)+1); inside && cell.In(o.Area) {
		return o.Places[layer], true
	}
	return 0, false
}

// DrawObject draws a body over a bar for the wavelength. With more than one layer, a last row says which is picked.
func DrawObject(g *screen.Grid, area image.Rectangle, body figure.Body) Object {
	const leastRows = 3
	if body.Kinds > 1 {
		area.Max.Y--
		label := fmt.Sprintf("layer %d of %d", body.Places[body.Picked]+1, body.Kinds)
		g.Write(area.Min.X+1, area.Max.Y, area.Max.X, label, screen.In(figure.Accent))
	}
	o, barred := Object{body, area}, area.Dy() > leastRows
	if barred {
		o.Area.Max.Y--
	}
	sketch := o.sketch()
	p := &painter{Grid: g, Placed: Placed{Area: o.Area, Panel: &figure.Panel{
		X: figure.Axis{Max: float64(o.Area.Dx())}, Y: figure.Axis{Min: float64(2 * o.Area.Dy())}, // It runs downward.
	}}}
	p.layers(&sketch)
	wave := figure.Series{Ink: figure.Warning}
	wave.X, wave.Y = sketch.Wave()
	switch {
	case g.Glyphs == screen.Braille:
		p.mosaic(braille, []figure.Series{wave})
	case g.Glyphs <= screen.Pixels:
		p.mosaic(quadrants, []figure.Series{wave})
	default:
		p.coarse(wave)
	}
	if barred {
		g.Write(area.Min.X+1, o.Area.Max.Y, area.Max.X, scaleBar(body.Wavelength*sketch.Unit, area.Dx()-1),
			screen.In(figure.Warning))
	}
	return o
}

// layers draws the body itself. Where there are too few colours, a texture shows each layer's density.
func (p *painter) layers(sketch *figure.Sketch) {
	if p.NoColour || p.Sixteen {
		for y := range p.Area.Dy() {
			for x := range p.Area.Dx() {
				ink, glyph := sketch.InkAt(float64(x)+0.5, float64(2*y)+1), '#'
				if ink.IsGlass() {
					glyph = []rune("░▒▓█")[int(4*ink.Share())]
				}
				if ink != figure.Plain {
					p.Put(p.Area.Min.X+x, p.Area.Min.Y+y, glyph, screen.In(ink))
				}
			}
		}
		return
	}
	p.fills = newBitmap(p.Area.Size())
	for x := range halves * p.Area.Dx() {
		column := p.fills.column(x)
		for y := range column {
			column[y] = sketch.InkAt((float64(x)+0.5)/halves, (float64(len(column)-y)-0.5)*2/eighths)
		}
	}
	p.fills.paint(p.Grid, p.Area.Min)
}

// scaleBar returns a bar as long as a wavelength of so many cells, or as a round multiple or part of one that fits.
func scaleBar(wavelength float64, room int) string {
	const shortest = 4
	label, cells := "λ", wavelength
	if parts := wavelength / float64(room); parts > 1 {
		label, cells = "λ/"+fmt.Sprint(figure.RoundUp(parts)), wavelength/figure.RoundUp(parts)
	} else if many := shortest / wavelength; many > 1 {
		label, cells = fmt.Sprint(figure.RoundUp(many))+"λ", wavelength*figure.RoundUp(many)
	}
	inner, width := int(math.Round(min(cells, float64(room))))-2, len([]rune(label))
	if inner < width+2 {
		return "├" + strings.Repeat("─", max(inner, 0)) + "┤ " + label
	}
	left := (inner - width - 2) / 2
	return "├" + strings.Repeat("─", left) + " " + label + " " + strings.Repeat("─", inner-width-2-left) + "┤"
}
