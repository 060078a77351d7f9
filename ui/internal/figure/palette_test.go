package figure_test

import (
	"image/color"
	"math"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/lucasb-eyer/go-colorful"

	"qcmt/ui/internal/figure"
)

// sights maps linear RGB to what is seen: with all cones, and without the red, the green or the blue ones
// (Machado, Oliveira and Fernandes 2009).
var sights = map[string][3][3]float64{
	"normal":       {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
	"protanopia":   {{0.152, 1.053, -0.205}, {0.115, 0.786, 0.099}, {-0.004, -0.048, 1.052}},
	"deuteranopia": {{0.367, 0.861, -0.228}, {0.280, 0.673, 0.047}, {-0.012, 0.043, 0.969}},
	"tritanopia":   {{1.256, -0.077, -0.179}, {-0.078, 0.931, 0.148}, {0.005, 0.691, 0.304}},
}

// apart is the CIEDE2000 distance of two colours to some sight, the lesser of that in full colour and in 256 colours.
func apart(a, b color.Color, sight string) float64 {
	seen := func(c color.Color) colorful.Color {
		own, _ := colorful.MakeColor(c)
		r, g, b := own.LinearRgb()
		mix := func(row int) float64 { w := sights[sight][row]; return w[0]*r + w[1]*g + w[2]*b }
		return colorful.LinearRgb(mix(0), mix(1), mix(2)).Clamped()
	}
	return 100 * math.Min(seen(a).DistanceCIEDE2000(seen(b)),
		seen(ansi.Convert256(a)).DistanceCIEDE2000(seen(ansi.Convert256(b))))
}

func TestAColourMeansOneThing(t *testing.T) {
	models := []figure.Ink{figure.QCMT, figure.CMT1, figure.CMT2, figure.CMT3}
	for _, dark := range []bool{true, false} {
		part := func(a, b figure.Ink, normal, colourBlind float64) {
			for sight := range sights {
				least := colourBlind
				if sight == "normal" {
					least = normal
				}
				if d := apart(a.Colour(dark), b.Colour(dark), sight); d < least {
					t.Errorf("dark %v, %s: %v and %v are %.1f apart", dark, sight, a.Colour(dark), b.Colour(dark), d)
				}
			}
		}
		for i, model := range models {
			part(model, figure.Exact|figure.Filled, 20, 15)
			for _, other := range models[:i] {
				part(model, other, 20, 7)
			}
			for mode := figure.FirstMode; mode < figure.FirstLevel; mode++ {
				part(model, mode, 18, 7)
			}
		}
		for mode := figure.FirstMode; mode < figure.FirstLevel; mode++ {
			part(mode|figure.Filled, figure.Page, 10, 10)
			for other := figure.FirstMode; other < mode; other++ {
				if other+1 == mode {
					part(mode, other, 20, 10)
				}
				part(mode|figure.Filled, other|figure.Filled, 8, 0)
			}
		}
	}
}
