package pixels

import (
	"image"
	"image/color"
	"math"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomonobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// shades is how many levels of coverage an edge has. Few colours keep the encoding quick.
const shades = 4

// canvas is a picture whose first colour, the page's, is transparent. Shapes gather in a mask, which is then inked.
type canvas struct {
	*image.Paletted
	look    screen.Look
	page    color.Color
	mask    *image.Alpha
	touched image.Rectangle
	indices map[blend]uint8
}

// blend is an ink at a level of coverage, over one of the palette's colours.
type blend struct {
	ink          figure.Ink
	level, under uint8
}

func newCanvas(size image.Point, look screen.Look, page color.Color) *canvas {
	bounds := image.Rectangle{Max: size}
	return &canvas{
		Paletted: image.NewPaletted(bounds, color.Palette{color.Transparent}),
		look:     look, page: page, mask: image.NewAlpha(bounds), indices: map[blend]uint8{},
	}
}

func (c *canvas) index(b blend) uint8 {
	const spare = 40 // places that are kept for whole inks
	if len(c.Palette) > math.MaxUint8-spare && b.level < shades {
		if 2*b.level < shades {
			return b.under
		}
		b.level = shades
	}
	if b.level == shades {
		b.under = 0
	}
	if i, known := c.indices[b]; known {
		return i
	}
	under := c.page
	if b.under > 0 {
		under = c.Palette[b.under]
	}
	mixed := figure.Blend(under, b.ink.Colour(!c.look.Light), float64(b.level)/shades)
	if len(c.Palette) > math.MaxUint8 {
		return uint8(c.Palette.Index(mixed))
	}
	c.indices[b], c.Palette = uint8(len(c.Palette)), append(c.Palette, mixed)
	return c.indices[b]
}

// ink paints what has gathered in the mask, and clears it.
func (c *canvas) ink(ink figure.Ink) {
	area := c.touched.Intersect(c.Rect)
	var known [shades + 1][math.MaxUint8 + 1]uint8
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := c.mask.Pix[y*c.Stride+area.Min.X : y*c.Stride+area.Max.X]
		for x, coverage := range row {
			if level := (int(coverage)*shades + 128) / 256; level > 0 {
				pixel := &c.Pix[y*c.Stride+area.Min.X+x]
				if known[level][*pixel] == 0 {
					known[level][*pixel] = c.index(blend{ink, uint8(level), *pixel})
				}
				*pixel = known[level][*pixel]
			}
		}
		clear(row)
	}
	c.touched = image.Rectangle{}
}

// fill gives each pixel an ink. Plain leaves it as it is.
func (c *canvas) fill(area image.Rectangle, inkAt func(at image.Point) figure.Ink) {
	area = area.Intersect(c.Rect)
	var last figure.Ink
	var index uint8
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			ink := inkAt(image.Pt(x, y))
			if ink == figure.Plain {
				continue
			}
			if ink != last {
				last, index = ink, c.index(blend{ink: ink, level: shades})
			}
			c.Pix[y*c.Stride+x] = index
		}
	}
}

// column gathers the pixels of one column from a top row down to just above a bottom one.
func (c *canvas) column(x, top, bottom int) {
	box := image.Rect(x, top, x+1, bottom).Intersect(c.Rect)
	c.touched = c.touched.Union(box)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		c.mask.Pix[y*c.Stride+x] = math.MaxUint8
	}
}

type point struct{ x, y float64 }

// cover gathers a shape within a box, given each point's distance inside its edge.
func (c *canvas) cover(a, b point, reach float64, inside func(x, y float64) float64) {
	box := image.Rect(int(min(a.x, b.x)-reach-1), int(min(a.y, b.y)-reach-1), int(max(a.x, b.x)+reach+2),
		int(max(a.y, b.y)+reach+2))
	box = box.Intersect(c.Rect)
	c.touched = c.touched.Union(box)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			coverage := min(max(inside(float64(x)+0.5, float64(y)+0.5)+0.5, 0), 1)
			c.mask.Pix[y*c.Stride+x] = max(c.mask.Pix[y*c.Stride+x], uint8(coverage*math.MaxUint8))
		}
	}
}

// segment gathers a line with round ends, or a disc if its ends are the same.
func (c *canvas) segment(a, b point, radius float64) {
	dx, dy := b.x-a.x, b.y-a.y
	overLength2 := 1 / max(dx*dx+dy*dy, 1e-9)
	c.cover(a, b, radius, func(x, y float64) float64 {
		along := min(max(((x-a.x)*dx+(y-a.y)*dy)*overLength2, 0), 1)
		u, v := x-a.x-along*dx, y-a.y-along*dy
		return radius - math.Sqrt(u*u+v*v)
	})
}

func (c *canvas) ring(centre point, radius, pen float64) {
	c.cover(centre, centre, radius+pen, func(x, y float64) float64 {
		return pen - math.Abs(math.Hypot(x-centre.x, y-centre.y)-radius)
	})
}

var typeface = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(gomonobold.TTF) })

// lettering returns a face about as tall as the terminal's, or nil if there is none.
func lettering(cell image.Point) font.Face {
	const ofCell, dpi = 0.9, 72
	parsed, err := typeface()
	if err != nil {
		return nil
	}
	// It cannot fail.
	face, _ := opentype.NewFace(parsed, &opentype.FaceOptions{Size: ofCell * float64(cell.Y), DPI: dpi})
	return face
}

// write gathers words in a box, which is as high as a cell.
func (c *canvas) write(face font.Face, box image.Rectangle, words string) {
	pen := font.Drawer{Dst: c.mask, Src: image.Opaque, Face: face, Dot: fixed.P(box.Min.X, box.Max.Y-box.Dy()/5)}
	pen.DrawString(words)
	c.touched = c.touched.Union(box.Inset(-box.Dy()))
}
