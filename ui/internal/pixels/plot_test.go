package pixels

import (
	"image"
	"image/color"
	"testing"

	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/figure/figuretest"
)

func TestInkLandsWhereItShould(t *testing.T) {
	for _, panel := range figuretest.All() {
		picture := drawPanel(chart.Placed{Panel: panel, Area: image.Rect(0, 0, 40, 12)},
			Scenery{Cell: image.Pt(10, 20), Page: color.Black})
		figuretest.Check(t, "pixels", panel, func(x, y float64, ink figure.Ink) bool {
			size := picture.Rect.Size()
			at := picture.At(int(panel.X.Fraction(x)*float64(size.X)), int((1-panel.Y.Fraction(y))*float64(size.Y)))
			return at == color.RGBAModel.Convert(ink.Colour(true))
		})
	}
}
