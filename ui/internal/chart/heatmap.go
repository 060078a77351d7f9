package chart

import (
	"image"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// shades stand in for a colour map where there is no colour.
const shades = " .:-=+*#%@"

// square draws with equal scales, a cell being about twice as high as wide. A map keeps its own axes. Anything else
// has one of them widened to fill the box.
func (p *painter) square() {
	switch _, fills := p.Map.(*figure.Wave); {
	case fills:
	case p.Map == nil:
		own := *p.Panel
		own.X, own.Y = figure.Equal(p.X, p.Y, float64(p.Area.Dx())/float64(2*p.Area.Dy()))
		p.Panel = &own
	default:
		rows := min(p.Area.Dy(), p.Area.Dx()/2)
		p.Area = image.Rect(0, 0, 2*rows, rows).Add(p.Area.Min).Add(image.Pt(p.Area.Dx()/2-rows, (p.Area.Dy()-rows)/2))
	}
	p.plot()
}

func (p *painter) heatmap() {
	size := p.Area.Size()
	fine := image.Pt(size.X, 2*size.Y)
	for y := range size.Y {
		for x := range size.X {
			if p.HasBlocks() {
				upper, lower := p.Map.InkAt(image.Pt(x, 2*y), fine), p.Map.InkAt(image.Pt(x, 2*y+1), fine)
				p.PutHalves(p.Area.Min.X+x, p.Area.Min.Y+y, upper, lower)
			} else {
				p.swatch(p.Area.Min.X+x, p.Area.Min.Y+y, p.Map.InkAt(image.Pt(x, 2*y), fine))
			}
		}
	}
}

// swatch fills a whole cell. Its shade shows where the text is copied without its colours.
func (p *painter) swatch(x, y int, ink figure.Ink) {
	if ink == figure.Plain {
		return
	}
	glyph := rune(shades[int(ink.Share()*float64(len(shades)))])
	if value, ground, isWave := ink.InWave(); isWave {
		glyph = []rune("=- +#")[int(2.499*value+2.5)]
		if glyph == ' ' && ground > 0 {
			glyph = '.'
		}
	}
	p.Put(x, y, glyph, screen.Style{Ink: ink, Fill: ink})
}

// colourBar writes the map's scale on the top border, if there is room.
func (p *painter) colourBar(x, end int) int {
	const fewest, most = 3, 10
	_, low, high := p.Map.Key(fewest)
	cells, y := min(end-x-p.Look.Width(low+high)-1, most), p.Placed.Box.Min.Y
	if cells < fewest {
		return x
	}
	x = p.Write(x, y, end, low, screen.In(figure.Dim))
	inks, _, _ := p.Map.Key(cells)
	for i, ink := range inks {
		p.swatch(x+i, y, ink)
	}
	return p.Write(x+cells, y, end, high+" ", screen.In(figure.Dim))
}
