package chart

import (
	"image"
	"math"

	"qcmt/internal/text"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// shades stand in for a colour map where there is no colour.
const shades = " .:-=+*#%@"

// square draws a map with equal scales, a cell being about twice as high as wide.
func (p *painter) square() {
	rows := min(p.Area.Dy(), p.Area.Dx()/2)
	p.Area = image.Rect(0, 0, 2*rows, rows).Add(p.Area.Min).Add(image.Pt(p.Area.Dx()/2-rows, (p.Area.Dy()-rows)/2))
	p.heatmap()
}

// level returns the colour of one of the pixels into which a map is divided, or −1.
func level(m *figure.Heatmap, pixel, size image.Point) int {
	cover := func(i, pixels, samples int) (int, int) {
		first := i * samples / pixels
		return first, max((i+1)*samples/pixels, first+1)
	}
	value := math.NaN()
	firstRow, endRow := cover(size.Y-1-pixel.Y, size.Y, len(m.Values))
	for _, row := range m.Values[firstRow:endRow] {
		if len(row) == 0 {
			continue
		}
		first, end := cover(pixel.X, size.X, len(row))
		for _, v := range row[first:end] {
			if figure.Finite(v) && !(math.Abs(v-m.Rest) <= math.Abs(value-m.Rest)) {
				value = v
			}
		}
	}
	if math.IsNaN(value) {
		return -1
	}
	return m.Level(value)
}

func (p *painter) heatmap() {
	halves := !p.NoColour && !p.Narrow && p.Glyphs != screen.ASCII
	size := p.Area.Size()
	for y := range size.Y {
		for x := range size.X {
			column, row := p.Area.Min.X+x, p.Area.Min.Y+y
			if !halves {
				p.swatch(column, row, level(p.Map, image.Pt(x, y), size))
				continue
			}
			fine := image.Pt(size.X, 2*size.Y)
			switch upper, lower := level(p.Map, image.Pt(x, 2*y), fine), level(p.Map, image.Pt(x, 2*y+1), fine); {
			case upper >= 0 && lower >= 0:
				p.Put(column, row, '▀', screen.Style{Ink: figure.LevelInk(upper), Fill: figure.LevelInk(lower)})
			case upper >= 0:
				p.Put(column, row, '▀', screen.In(figure.LevelInk(upper)))
			case lower >= 0:
				p.Put(column, row, '▄', screen.In(figure.LevelInk(lower)))
			}
		}
	}
}

// swatch fills a whole cell. Its shade shows where the text is copied without its colours.
func (p *painter) swatch(x, y, level int) {
	if level < 0 {
		return
	}
	p.Put(x, y, rune(shades[level*len(shades)/figure.Levels]),
		screen.Style{Ink: figure.LevelInk(level), Fill: figure.LevelInk(level)})
}

// colourBar writes the map's scale on the top border, if there is room.
func (p *painter) colourBar(x, end int) {
	low, high := text.Number(p.Map.Scale.Min, 2), text.Number(p.Map.Scale.Max, 2)
	cells, y := min(end-x-len(low)-len(high)-1, 10), p.Placed.Box.Min.Y
	if cells < 3 {
		return
	}
	x = p.Write(x, y, end, low, screen.In(figure.Dim))
	for i := range cells {
		p.swatch(x+i, y, i*(figure.Levels-1)/(cells-1))
	}
	p.Write(x+cells, y, end, high+" ", screen.In(figure.Dim))
}
