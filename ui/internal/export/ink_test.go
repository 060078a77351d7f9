package export_test

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"qcmt/ui/internal/export"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/figure/figuretest"
)

// The vector files are read back as far as gonum writes them, and painted as a viewer would.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func numbers(s string) (all []float64) {
	for _, word := range regexp.MustCompile(`-?[\d.]+(e[-+]?\d+)?`).FindAllString(s, -1) {
		x, _ := strconv.ParseFloat(word, 64)
		all = append(all, x)
	}
	return all
}

func blankPage() *vgimg.Canvas { return vgimg.NewWith(vgimg.UseWH(800, 500), vgimg.UseDPI(72)) }

func extend(path *vg.Path, x, y float64, move bool) {
	if at := (vg.Point{X: vg.Length(x), Y: vg.Length(y)}); move {
		path.Move(at)
	} else {
		path.Line(at)
	}
}

func viewSVG(file []byte) image.Image {
	page := blankPage()
	shapes := regexp.MustCompile(`<path d="([^"A]*)" style="([^"]*)"|` +
		`<image [^>]*?(x="[^>]*?)xlink:href="[^,]*,([^"]*)"`)
	for _, shape := range shapes.FindAllStringSubmatch(string(file), -1) {
		if shape[4] != "" { // Its own transform turns it upright, in a page whose y runs upward.
			n := numbers(shape[3])
			area := vg.Rectangle{Min: vg.Point{X: vg.Length(n[0]), Y: vg.Length(-n[1] - n[3])},
				Max: vg.Point{X: vg.Length(n[0] + n[2]), Y: vg.Length(-n[1])}}
			page.DrawImage(area, must(png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(shape[4])))))
			continue
		}
		var path vg.Path
		for _, step := range regexp.MustCompile(`[ML][^MLZ]*`).FindAllString(shape[1], -1) {
			extend(&path, numbers(step)[0], numbers(step)[1], step[0] == 'M')
		}
		ink := color.RGBA{A: 255}
		if _, hex, coloured := strings.Cut(shape[2], "#"); coloured {
			_, _ = fmt.Sscanf(hex, "%02x%02x%02x", &ink.R, &ink.G, &ink.B)
		}
		page.SetColor(ink)
		if _, width, stroked := strings.Cut(shape[2], "stroke-width:"); stroked {
			page.SetLineWidth(vg.Length(numbers(width)[0]))
			page.Stroke(path)
		} else if !strings.Contains(shape[2], "fill:none") {
			page.Fill(path)
		}
	}
	return page.Image()
}

// pdfState is the part of a PDF's graphics state that gonum uses. Its transforms only scale and shift.
type pdfState struct {
	scale, shift [2]float64
	fill, stroke color.RGBA
	width        float64
}

func (s pdfState) place(x, y float64) (_, _ float64) {
	return s.scale[0]*x + s.shift[0], s.scale[1]*y + s.shift[1]
}

func viewPDF(file []byte, picture image.Image) image.Image {
	_, stream, _ := bytes.Cut(file, []byte("stream\n")) // The first is the page's.
	page, state := blankPage(), pdfState{scale: [2]float64{1, 1}}
	var saved []pdfState
	var n []float64
	var path vg.Path
	for word := range strings.FieldsSeq(string(must(io.ReadAll(must(zlib.NewReader(bytes.NewReader(stream))))))) {
		if x, err := strconv.ParseFloat(word, 64); err == nil {
			n = append(n, x)
			continue
		}
		colour := func() color.RGBA {
			level := func(i int) uint8 { return uint8(math.Round(255 * n[i%len(n)])) }
			return color.RGBA{level(0), level(1), level(2), 255}
		}
		switch word {
		case "q":
			saved = append(saved, state)
		case "Q":
			state, saved = saved[len(saved)-1], saved[:len(saved)-1]
		case "cm":
			state.shift[0], state.shift[1] = state.place(n[4], n[5])
			state.scale = [2]float64{state.scale[0] * n[0], state.scale[1] * n[3]}
		case "rg", "g":
			state.fill = colour()
		case "RG", "G":
			state.stroke = colour()
		case "w":
			state.width = n[0]
		case "m", "l", "c":
			x, y := state.place(n[len(n)-2], n[len(n)-1])
			extend(&path, x, y, word == "m")
		case "f":
			page.SetColor(state.fill)
			page.Fill(path)
			path = nil
		case "S":
			page.SetColor(state.stroke)
			page.SetLineWidth(vg.Length(state.width))
			page.Stroke(path)
			path = nil
		case "Do": // An image fills the unit square, with its first row at the top.
			page.Push()
			page.Translate(vg.Point{X: vg.Length(state.shift[0]), Y: vg.Length(state.shift[1])})
			page.Scale(state.scale[0]/100, state.scale[1]/100)
			page.DrawImage(vg.Rectangle{Max: vg.Point{X: 100, Y: 100}}, picture)
			page.Pop()
		}
		n = nil
	}
	return page.Image()
}

// pictureOf is the image that a file holds for a panel's map.
func pictureOf(p *figure.Panel) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, 100, 100))
	for i := 0; p.Map != nil && i < 100*100; i++ {
		picture.Set(i%100, i/100, p.Map.InkAt(image.Pt(i%100, i/100), picture.Rect.Max).Colour(false))
	}
	return picture
}

func is(c color.Color, ink figure.Ink) bool {
	const rounding = 3 << 8
	r, g, b, _ := c.RGBA()
	wantR, wantG, wantB, _ := ink.Colour(false).RGBA()
	return max(r, wantR)-min(r, wantR) < rounding && max(g, wantG)-min(g, wantG) < rounding &&
		max(b, wantB)-min(b, wantB) < rounding
}

// inked returns the box around an ink, and how many pixels have it.
func inked(picture image.Image, ink figure.Ink) (box image.Rectangle, count int) {
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if is(picture.At(x, y), ink) {
				box, count = box.Union(image.Rect(x, y, x+1, y+1)), count+1
			}
		}
	}
	return box, count
}

func view(weight export.Weight, format string, p *figure.Panel) image.Image {
	file := must(weight.Render("a."+format, figure.Figure{Rows: [][]*figure.Panel{{p}}}))
	switch format {
	case "svg":
		return viewSVG(file)
	case "pdf":
		return viewPDF(file, pictureOf(p))
	}
	return must(png.Decode(bytes.NewReader(file)))
}

func TestInkLandsWhereItShould(t *testing.T) {
	for _, format := range []string{"svg", "png", "pdf"} {
		for _, p := range figuretest.All() {
			// The same panel, filled to the brim, shows where the axes lie.
			full := *p
			full.Series = []figure.Series{{X: []float64{0, 1}, Y: []float64{1, 1}, Ink: figure.CMT2,
				Stroke: figure.Silhouette}}
			axes, _ := inked(view(export.Bold, format, &full), figure.CMT2|figure.Filled)
			picture := view(export.Bold, format, p)
			figuretest.Check(t, format, p, func(x, y float64, ink figure.Ink) bool {
				return is(picture.At(axes.Min.X+int(p.X.Fraction(x)*float64(axes.Dx())),
					axes.Max.Y-1-int(p.Y.Fraction(y)*float64(axes.Dy()))), ink)
			})
		}
	}
}

func TestBoldIsThickerAndLarger(t *testing.T) {
	p := figuretest.Curves()
	p.Title = figure.Say(figure.CMT1, "Title")
	plain, bold := view(export.Plain, "png", p), view(export.Bold, "png", p)
	_, thin := inked(plain, figure.QCMT)
	_, thick := inked(bold, figure.QCMT)
	small, _ := inked(plain, figure.CMT1)
	large, _ := inked(bold, figure.CMT1)
	if thick < 2*thin || 3*large.Dx() < 4*small.Dx() {
		t.Errorf("the line went from %d to %d pixels, and the title from %d to %d wide", thin, thick, small.Dx(),
			large.Dx())
	}
}
