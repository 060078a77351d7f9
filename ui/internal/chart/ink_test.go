package chart_test

import (
	"image"
	"strings"
	"testing"

	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/figure/figuretest"
	"qcmt/ui/internal/screen"
)

func drawn(look screen.Look, p *figure.Panel) (*screen.Grid, chart.Placed) {
	g := screen.NewGrid(image.Pt(70, 28), look)
	return g, chart.Draw(g, g.Rectangle, figure.Figure{Rows: [][]*figure.Panel{{p}}}, chart.Focus{}).Panels[0]
}

func cellAt(p chart.Placed, x, y float64) (column, row int) {
	return p.Area.Min.X + int(p.X.Fraction(x)*float64(p.Area.Dx())), p.Row(y)
}

func TestInkLandsWhereItShould(t *testing.T) {
	for glyphs, name := range screen.GlyphNames {
		for _, panel := range figuretest.All() {
			g, p := drawn(screen.Look{Glyphs: screen.Glyphs(glyphs)}, panel)
			figuretest.Check(t, name, panel, func(x, y float64, ink figure.Ink) bool {
				style := g.StyleAt(cellAt(p, x, y))
				return style.Ink == ink || style.Fill == ink
			})
		}
	}
}

func TestAreasStartOnAnEdgeAndCopyAsText(t *testing.T) {
	g, p := drawn(screen.Look{}, figuretest.Terms())
	if rows := p.Y.Fraction(0) * float64(p.Area.Dy()); rows-float64(int(rows+1e-9)) > 1e-6 {
		t.Errorf("zero is %g rows up", rows)
	}
	if text := g.Render(false); strings.Contains(text, "█") || !strings.ContainsAny(text, "▂▃▄▅▆▇") {
		t.Errorf("a full cell should be a space, and an edge a block:\n%s", text)
	}
}

func TestWithoutColourEveryCurveIsAWholeLabelledLine(t *testing.T) {
	for glyphs, name := range screen.GlyphNames {
		look := screen.Look{Glyphs: screen.Glyphs(glyphs), NoColour: true}
		terms := figuretest.Terms()
		terms.Series[0].Name = "7"
		g, p := drawn(look, terms)
		for x := 0.02; x < 0.45; x += 0.01 {
			if g.Glyph(cellAt(p, x, -0.6)) == ' ' || g.Glyph(cellAt(p, 1-x, 0.6)) == ' ' ||
				g.Glyph(cellAt(p, x, -0.3)) != ' ' {
				t.Fatalf("%s: the term is no whole line at %g:\n%s", name, x, g.Render(false))
			}
		}
		if rows := strings.Split(g.Render(false), "\n"); !strings.Contains(strings.Join(rows[1:len(rows)-1], ""), "7") {
			t.Errorf("%s: the term has no label:\n%s", name, g.Render(false))
		}
		if g, p := drawn(look, figuretest.Curves()); !strings.ContainsRune("·•", g.Glyph(cellAt(p, 0.25, 0.3))) {
			t.Errorf("%s: the truth should be dots:\n%s", name, g.Render(false))
		}
	}
}
