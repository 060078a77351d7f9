package view

import (
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
	"qcmt/ui/internal/figure"
)

// CurveNames lists the curves that a lesson may highlight, besides a mode's number.
var CurveNames = []string{"exact", "QCMT", "resonant", "background", "CMT1", "CMT2", "CMT3"}

// curveAliases gives a curve one name in both splits.
var curveAliases = strings.NewReplacer("₁", "1", "₂", "2", "₃", "3", "local", "resonant", "rest", "background")

func names(list []string, name string) bool {
	plain := func(s string) string { return text.Fold(curveAliases.Replace(s)) }
	return slices.ContainsFunc(list, func(n string) bool { return plain(n) == plain(name) })
}

// emphasise hides the hidden curves. In a panel with a highlighted curve, it dims the rest.
func (d *drawing) emphasise() {
	lit := func(s figure.Series) bool {
		if s.Mode != 0 { // A lesson names a mode by its number at the step's start, which is its identity.
			return names(d.State.Highlight, strconv.Itoa(s.Mode))
		}
		return names(d.State.Highlight, s.Name)
	}
	for p := range d.Figure.Panels() {
		dim := slices.ContainsFunc(p.Series, func(s figure.Series) bool {
			return lit(s) && s.Stroke != figure.Silhouette
		})
		for i, s := range p.Series {
			p.Series[i].Hidden = names(d.State.Hidden, s.Name)
			if dim && !lit(s) && s.Stroke != figure.Silhouette && s.Stroke != figure.Strip {
				p.Series[i].Ink = figure.Faint
			}
		}
		if dim {
			var front, back []figure.Series
			for _, s := range p.Series {
				if lit(s) {
					front = append(front, s)
				} else {
					back = append(back, s)
				}
			}
			p.Series = slices.Concat(back, front)
		}
	}
}
