package export

import (
	"math"
	"regexp"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// flowing marks each piece of text that goes on from the last, so that repaired can join them. A line of several
// colours then holds together in whatever font the viewer has.
type flowing struct {
	vg.Canvas
	end vg.Point
}

// joiner has no width, and is escaped in users' text.
const joiner = "\u2060"

func (c *flowing) FillString(face font.Face, at vg.Point, s string) {
	const touching = 0.01
	gap := at.Sub(c.end)
	c.end = at.Add(vg.Point{X: face.Width(s)})
	if math.Hypot(float64(gap.X), float64(gap.Y)) < touching {
		s = joiner + s
	}
	c.Canvas.FillString(face, at, s)
}

var joined = regexp.MustCompile(`</text>\s*<text [^<>]*style="([^"]*)">` + joiner + `([^<]*)`)

// gonum names one font, which not every viewer has; calls its PNG images JPEG;
// and lets them keep their shape, off the axes. Users' text is escaped, and cannot match.
var svgRepairs = strings.NewReplacer(
	`"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Arial,sans-serif;`,
	`"data:image/jpg;`, `"data:image/png;`,
	`<image `, `<image preserveAspectRatio="none" `,
	`<text `, `<text xml:space="preserve" `,
)

func repaired(svg string) string {
	return svgRepairs.Replace(joined.ReplaceAllString(svg, `<tspan fill="black" style="$1">$2</tspan>`))
}
