package screen

import (
	"image"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

// Render returns the rows, with escape codes if styled.
func (g *Grid) Render(styled bool) string {
	out := make([]byte, 0, 4*len(g.cells))
	painted, openings := g.paints(), map[Style]string{}
	for y := range g.Max.Y {
		if y > 0 {
			out = append(out, '\n')
		}
		row := g.cells[y*g.Max.X : (y+1)*g.Max.X]
		for n := len(row); n > 0 && row[n-1] == (cell{glyph: ' '}) && (!painted || !styled); n-- {
			row = row[:n-1]
		}
		open, current := false, Style{Ink: math.MaxUint16}
		for x, c := range row {
			unseen := c.glyph == ' ' && open && !c.style.Reverse && !current.Reverse && c.style.Fill == current.Fill &&
				c.style.pasted+current.pasted == 0
			if styled && c.style != current && !unseen {
				out, open = g.restyle(out, open, c.style, openings)
				current = c.style
			}
			out = g.appendCell(out, y*g.Max.X+x)
		}
		if open {
			out = append(out, reset...)
		}
	}
	return string(out)
}

const reset = "\x1b[m"

func (g *Grid) restyle(out []byte, open bool, style Style, openings map[Style]string) ([]byte, bool) {
	opening, known := openings[style]
	if !known {
		opening = g.opening(style)
		if style.pasted > 0 {
			opening += g.pasted[style.pasted-1]
		}
		openings[style] = opening
	}
	if open {
		out = append(out, reset...)
	}
	return append(out, opening...), opening != ""
}

func (g *Grid) appendCell(out []byte, i int) []byte {
	switch glyph := g.cells[i].glyph; {
	case glyph == 0:
	case g.avoids(glyph) && spellings[glyph] != "":
		out = append(out, spellings[glyph][0])
	default:
		out = utf8.AppendRune(out, glyph)
	}
	if g.accents != nil {
		out = append(out, g.accents[i]...)
	}
	return out
}

// Paste draws what Lip Gloss or a Bubbles component has rendered, from the top left of an area.
func (g *Grid) Paste(area image.Rectangle, rendered string) {
	y := area.Min.Y
	for line := range strings.SplitSeq(rendered, "\n") {
		x, codes := area.Min.X, ""
		for line != "" && y < area.Max.Y {
			words, rest, _ := strings.Cut(line, "\x1b[")
			x = g.Write(x, y, area.Max.X, words, g.pastedStyle(codes))
			code, after, _ := strings.Cut(rest, "m")
			codes, line = codes+"\x1b["+code+"m", after
			if code == "" || code == "0" {
				codes = ""
			}
		}
		y++
	}
}

func (g *Grid) pastedStyle(codes string) Style {
	if codes == "" {
		return Style{}
	}
	if !slices.Contains(g.pasted, codes) {
		g.pasted = append(g.pasted, codes)
	}
	return Style{pasted: uint8(slices.Index(g.pasted, codes) + 1)}
}
