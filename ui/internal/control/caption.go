package control

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/model/units"
)

// Caption describes the body in a line, since a title may outlive an edit.
func Caption(s model.Scene) string {
	const mostListed = 3
	var layers []string
	for i, l := range s.Layers[:min(len(s.Layers), mostListed)] {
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
		made += captioned(s, i, true)
		made = fmt.Sprintf("%s, %s %s", made, s.Geometry.SizeKey, l.Size.Format(5))
		if l.Repeat > 1 {
			made = fmt.Sprintf("%d times the next %s: %s", l.Repeat, text.Count(max(l.Period, 1), "layer"), made)
		}
		layers = append(layers, made)
	}
	if len(s.Layers) > mostListed {
		layers = []string{fmt.Sprintf("%d layers, %s %s in all", len(s.Sequence()), s.Geometry.SizeKey,
			s.LengthUnit().FromLength(s.Size()).Format(5))}
	}
	caption := fmt.Sprintf("Body: %s%s. Ambient: %s.", cmp.Or(strings.Join(layers, "; "), "a bare interface"),
		captioned(s, 0, false), s.Ambient)
	if s.Substrate != (model.Medium{}) {
		caption += " Substrate: " + s.Substrate.String() + "."
	}
	return text.Plain(caption)
}

// captioned lists the further parameters that shape a layer, or else the whole body.
func captioned(s model.Scene, layer int, ofLayer bool) (words string) {
	for _, p := range s.Parameters(layer) {
		if _, inLayer := LayerOf(p.Key); p.Captioned && inLayer == ofLayer {
			words += ", " + p.Label + " " + p.Text
		}
	}
	return words
}

// Listed gives the numbers that a search has found, with any errors. It names their layers if there are several.
func Listed(a *model.Adjustment) string {
	var words []string
	for i, n := range a.Numbers {
		label, _, _ := a.Scene.Dial(n.Key) // It has just been turned.
		if layer, ok := LayerOf(n.Key); ok && len(a.Scene.Layers) > 1 {
			label = fmt.Sprintf("layer %d %s", layer+1, label)
		}
		value := n.Value.Format(5)
		if e := a.Errors[i]; e > 0 { // The value ends where two digits of its error do.
			digits := 2 + int(math.Floor(math.Log10(max(math.Abs(n.Value.Value), e)))-math.Floor(math.Log10(e)))
			value = text.Number(n.Value.Value, min(digits, 9)) + " ± " + units.Quantity{Value: e,
				Unit: n.Value.Unit}.Format(2)
		}
		words = append(words, label+" = "+value)
	}
	return strings.Join(words, ", ")
}
