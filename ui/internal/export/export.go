// Package export draws a figure as an SVG, PNG or PDF file, with gonum/plot.
package export

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"qcmt/internal/text"
	"qcmt/ui/internal/figure"
)

// The page is a 16:10 slide.
const (
	pageWidth  vg.Length = 800
	pageHeight vg.Length = 500
	margin     vg.Length = 14
)

// upright mends gonum's PDF images, which come out upside down.
type upright struct{ vg.Canvas }

func (c upright) DrawImage(area vg.Rectangle, picture image.Image) {
	c.Push()
	c.Translate(vg.Point{Y: area.Min.Y + area.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(area, picture)
	c.Pop()
}

// Check refuses a file name whose ending is no format that Render writes.
func Check(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg", ".png", ".pdf":
		return nil
	case ".gif":
		return fmt.Errorf("%s would be a motion; end it with .svg, .png or .pdf, or save one with: "+
			"qcmt plot SCENE --view field -o wave.gif (or --view pulse)", text.Quote(path))
	}
	return fmt.Errorf("%s does not name a kind of figure; end it with .svg, .png or .pdf", text.Quote(path))
}

// Weight is how heavily a figure is drawn.
type Weight struct{ letters, lines vg.Length }

// Plain suits a page, and Bold a slide.
var (
	Plain = Weight{1, 1}
	Bold  = Weight{1.45, 2.2}
)

// WeightOf returns Bold or Plain.
func WeightOf(bold bool) Weight {
	if bold {
		return Bold
	}
	return Plain
}

// Render returns the file for a figure, in the format that its name asks for.
func (w Weight) Render(path string, f figure.Figure) ([]byte, error) {
	if err := Check(path); err != nil {
		return nil, err
	}
	var file io.WriterTo
	var canvas vg.Canvas
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		svg := vgsvg.New(pageWidth, pageHeight)
		file, canvas = svg, &flowing{Canvas: svg}
	case ".pdf":
		pdf := vgpdf.New(pageWidth, pageHeight)
		file, canvas = pdf, outlined{upright{pdf}}
	default:
		picture := vgimg.NewWith(vgimg.UseWH(pageWidth, pageHeight), vgimg.UseDPI(144))
		file, canvas = vgimg.PngCanvas{Canvas: picture}, outlined{picture}
	}
	w.page(draw.NewCanvas(canvas, pageWidth, pageHeight), f)
	var data bytes.Buffer
	_, err := file.WriteTo(&data)
	if _, isSVG := file.(*vgsvg.Canvas); isSVG {
		return []byte(repaired(data.String())), err
	}
	return data.Bytes(), err
}

func (w Weight) page(c draw.Canvas, f figure.Figure) {
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin/2, -margin/2)
	c.Max.Y -= flow(c, 17*w.letters, figure.Line{{Text: f.Title, Strong: true}})
	for i := len(f.Notes) - 1; i >= 0; i-- {
		height := flow(draw.Canvas{Rectangle: c.Rectangle}, 11*w.letters, f.Notes[i])
		flow(draw.Crop(c, 0, 0, 0, height-c.Size().Y), 11*w.letters, f.Notes[i])
		c.Min.Y += height
	}
	shares := func(i int) bool { return figure.SharesAxis(f.Rows, i) }
	axisHeight := w.axisHeight()
	weights, room := 0.0, c.Size().Y
	for i, row := range f.Rows {
		weights += cmp.Or(row[0].Height, 1)
		if !shares(i) {
			room -= axisHeight
		}
	}
	for i, row := range f.Rows {
		height := room * vg.Length(cmp.Or(row[0].Height, 1)/weights)
		if !shares(i) {
			height += axisHeight
		}
		w.row(draw.Crop(c, 0, 0, c.Size().Y-height, 0), row, !shares(i))
		c.Max.Y -= height
	}
}

func (w Weight) row(c draw.Canvas, row []*figure.Panel, withAxis bool) {
	const columns = 170.0 // The row is divided as in a terminal this wide.
	spare, weights := columns, 0.0
	for _, p := range row {
		spare, weights = spare-float64(p.Columns), weights+cmp.Or(p.Width, 1)
	}
	whole := c.Size().X
	for _, p := range row {
		width := whole * vg.Length((float64(p.Columns)+spare*cmp.Or(p.Width, 1)/weights)/columns)
		w.panel(draw.Crop(c, 0, width-c.Size().X-6, 2, 0), p, withAxis)
		c.Min.X += width
	}
}
