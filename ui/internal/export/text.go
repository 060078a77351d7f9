package export

import (
	"strings"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"qcmt/ui/internal/figure"
)

func lettering(size vg.Length, ink figure.Ink, strong bool) draw.TextStyle {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	if strong {
		face.Weight = xfont.WeightBold
	}
	return draw.TextStyle{Color: ink.Colour(false), Font: face, Handler: plot.DefaultTextHandler}
}

// spelled replaces the program's own characters that the font lacks, or spaces badly.
var spelled = strings.NewReplacer(
	"₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9",
	"✱", "×", "∗", "*", "ᵀ", "^T", "⁻¹", "^-1")

// flow writes a paragraph from the top of a canvas, and returns its height.
// With no Canvas to draw on, it only measures.
func flow(c draw.Canvas, size vg.Length, line figure.Line) vg.Length {
	leading := size * 1.35
	at := vg.Point{X: c.Min.X, Y: c.Max.Y - leading}
	for _, span := range line {
		style, rest := lettering(size, span.Ink, span.Strong), spelled.Replace(span.Text)
		for lines := 0; rest != "" && lines < 3; lines++ {
			head := rest
			for at.X+style.Width(head) > c.Max.X && strings.Contains(strings.TrimSpace(head), " ") {
				head = head[:strings.LastIndex(strings.TrimRight(head, " "), " ")+1]
			}
			if c.Canvas != nil {
				c.FillText(style, at, head)
			}
			at.X, rest = at.X+style.Width(head), rest[len(head):]
			if rest != "" {
				at = vg.Point{X: c.Min.X, Y: at.Y - leading}
			}
		}
	}
	return c.Max.Y - at.Y + 3
}

// outlined draws text as the outlines of its glyphs. gonum's PDF text garbles Greek.
type outlined struct{ vg.Canvas }

func (c outlined) FillString(face font.Face, at vg.Point, s string) {
	var buffer sfnt.Buffer
	var path vg.Path
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(em)
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: at.X + scale*vg.Length(p.X), Y: at.Y - scale*vg.Length(p.Y)}
	}
	for _, r := range s {
		// A glyph that the font lacks is number 0, an empty box.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		for _, segment := range segments {
			switch p := segment.Args; segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(point(p[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(point(p[0]))
			case sfnt.SegmentOpQuadTo:
				// The PDF back end takes a quadratic curve for a cubic one, so it is given the cubic.
				from, control, to := path[len(path)-1].Pos, point(p[0]).Scale(2), point(p[1])
				path.CubeTo(from.Add(control).Scale(1.0/3), to.Add(control).Scale(1.0/3), to)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(point(p[0]), point(p[1]), point(p[2]))
			}
		}
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, xfont.HintingNone)
		at.X += scale * vg.Length(advance)
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
