package control

import (
	"cmp"
	"fmt"
	"strings"

	"qcmt/internal/text"
	"qcmt/model"
)

// Caption describes the body in a line, since a title may outlive an edit.
func Caption(s model.Scene) string {
	var layers []string
	for _, l := range s.Layers {
		made := l.Name
		switch rounded := complex(text.Round(real(l.Constant), 5), text.Round(imag(l.Constant), 5)); {
		case made != "":
		case l.ByEpsilon:
			made = "ε = " + text.FormatComplex(rounded)
		default:
			made = "n = " + text.FormatComplex(rounded)
		}
		if l.Name == "" && l.Oscillators != nil {
			made += " with " + text.Count(len(l.Oscillators), "oscillator")
		}
		if l.Gyration != 0 {
			made += ", gyration " + text.Number(l.Gyration, 5)
		}
		made = fmt.Sprintf("%s, %s %s", made, s.Geometry.SizeKey, l.Size.Format(5))
		if l.Repeat > 1 {
			made = fmt.Sprintf("%d times the next %s: %s", l.Repeat, text.Count(max(l.Period, 1), "layer"), made)
		}
		layers = append(layers, made)
	}
	if len(layers) > 3 {
		layers = []string{fmt.Sprintf("%d layers, %s %s in all", len(s.Sequence()), s.Geometry.SizeKey,
			s.LengthUnit().FromLength(s.Size()).Format(5))}
	}
	caption := fmt.Sprintf("Body: %s. Ambient: %s.", cmp.Or(strings.Join(layers, "; "), "a bare interface"), s.Ambient)
	if s.Substrate != (model.Medium{}) {
		caption += " Substrate: " + s.Substrate.String() + "."
	}
	return text.Plain(caption)
}
