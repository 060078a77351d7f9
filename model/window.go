package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/internal/measured"
	"qcmt/model/units"
)

// twoEnds is a range.
func twoEnds(f field[[2]units.Quantity]) value {
	v := stored(RangeKind, f, [2]units.Quantity{}, func(ends [2]units.Quantity) string {
		return ends[0].String() + "," + ends[1].String()
	}, nil)
	v.set, v.setList = nil, func(p place, list *document.Value) error {
		ends, err := parseRange(list)
		f.put(p, ends)
		return named(p.key.name, err)
	}
	v.toml = func(p place) string {
		return "[" + tomlWord(f.get(p)[0].String()) + ", " + tomlWord(f.get(p)[1].String()) + "]"
	}
	v.show = func(p place) string { return text.Number(f.get(p)[0].Value, 4) + ".." + f.get(p)[1].Format(4) }
	return v
}

func parseRange(v *document.Value) (ends [2]units.Quantity, err error) {
	words := text.SplitRange(v.Text)
	if v.Kind != document.Scalar {
		words, _ = v.Texts() // A table has none, and is refused below.
	}
	if len(words) > 2 {
		return ends, fmt.Errorf("it has %d values, not 2. If a comma marks decimals, use a point: [0.1, 3.5]",
			len(words))
	}
	if len(words) < 2 {
		return ends, errors.New(`it needs its two ends in a list, like [0.1, 3] or ["400 nm", "800 nm"]`)
	}
	for i := range ends {
		ends[i], err = units.Frequency.Parse(words[i])
		if err != nil {
			return ends, err
		}
	}
	return ends, nil
}

func windowValue() value {
	v := twoEnds(fieldAt(func(p place) *[2]units.Quantity { return &p.Window }))
	v.check = func(p place) error { return cmp.Or(p.checkWindow(), p.checkFits()) }
	v.rescale = func(p place, unit units.Unit, scale float64) {
		// On an axis of wavelengths, a window of several octaves would crowd its resonances into one corner.
		const widest = 4
		if low, high := p.Range(); high > widest*low {
			unit = units.ElectronVolt
		}
		p.Window = [2]units.Quantity{rescaled(p.Window[0], unit, scale), rescaled(p.Window[1], unit, scale)}
	}
	return v
}

func (s *Scene) checkWindow() error {
	low, high := s.Range()
	if low == high {
		return errors.New("its two ends are the same; give a range, like [0.1, 3]")
	}
	for _, end := range s.Window {
		leeway := 0.0 // The lower end may be as near to 0 as it likes.
		if end.Omega() == high {
			leeway = 1
		}
		if err := s.checkFrequency(end, leeway == 0, leeway); err != nil {
			return err
		}
	}
	if high-low < narrowestWindow*high {
		return errors.New("it is too narrow for double precision; widen it to a part in 1e12 or more")
	}
	return nil
}

// defaultWindow shows the data, or else the first few resonances.
func (s *Scene) defaultWindow() [2]units.Quantity {
	if window, ok := s.dataWindow(); ok {
		return window
	}
	if s.HasUnits() || len(s.Layers) == 0 {
		if slices.ContainsFunc(s.materials(), Layer.Measured) {
			return wavelengths(s.measuredWindow())
		}
		if slices.ContainsFunc(s.materials(), func(l Layer) bool { return l.needsUnits() }) {
			return wavelengths(measured.Band{From: 300, To: 1000})
		}
	}
	if len(s.Layers) == 0 {
		return [2]units.Quantity{{Value: 0.1}, {Value: 3}} // A bare interface has no scale.
	}
	low, high := s.Geometry.rules.window(s)
	feature := 0.0 // the highest frequency at which a material does something
	for _, layer := range s.Layers {
		for _, o := range layer.Oscillators {
			feature = max(feature, math.Hypot(o.Resonance.Omega(), o.Plasma.Omega()/cmplx.Abs(layer.Index())))
		}
	}
	const pastFeature, belowFeature, wavelengthSpan = 1.5, 20, 7
	if feature > 0 && pastFeature*feature < high {
		low, high = feature/belowFeature, pastFeature*feature
	}
	if !s.HasUnits() {
		return [2]units.Quantity{{Value: text.Round(low, 3)}, {Value: text.Round(high, 3)}}
	}
	wavelength := func(omega float64) units.Quantity { return rounded(s.LengthUnit().FromOmega(omega), 3) }
	return [2]units.Quantity{wavelength(high), wavelength(max(low, high/wavelengthSpan))}
}

// opticalPath returns the sum of the layers' widths, each times its index or the ambient's, whichever is greater.
func (s *Scene) opticalPath() (path float64) {
	edges := s.Edges()
	for i, at := range s.Sequence() {
		path += (edges[i+1] - edges[i]) * max(cmplx.Abs(s.Layers[at].Index()), s.Ambient.Index)
	}
	return path
}

// firstResonances is a window from a little above 0 to between the fourth and the fifth, which lie π/path apart.
func firstResonances(s *Scene) (low, high float64) {
	const resonances, span = 4.6, 40
	high = resonances * math.Pi / s.opticalPath()
	return high / span, high
}
