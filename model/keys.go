package model

import (
	"slices"

	"qcmt/internal/display"
	"qcmt/model/units"
	"qcmt/physics"
)

// keys lists every key, in the order in which they are saved and checked. docs/scenes.md says what they mean.
var keys []*key

// The rows' functions look keys up in turn, so the table cannot be an initial value.
func init() { keys = slices.Concat(layerKeys(), ridgeKeys(), oscillatorKeys(), sceneKeys()) }

var (
	indexDial = Dial{Least: 0.01, Most: 100, From: 1, To: 4, Step: 0.05}
	substrate = fieldAt(func(p place) *Medium { return &p.Substrate })
)

func sceneKeys() []*key {
	return []*key{
		{name: "version", alwaysSaved: true, value: versionValue()},
		{name: "title", value: prose(fieldAt(func(p place) *string { return &p.Title }))},
		{name: "note", value: prose(fieldAt(func(p place) *string { return &p.opening.note }))},
		{name: "geometry", stage: -3, alwaysSaved: true, label: "shape", rank: 80, value: geometryValue()},
		{name: "polarization", alwaysSaved: true, rank: 70, value: polarizationValue(), listed: func(p place) listing {
			return mainIf(p.Geometry.Has("order") || p.Geometry.Has("pitch") || p.Angle != 0 || len(p.Layers) == 0)
		}},
		pitchKey(),
		{name: "order", optional: true, alwaysSaved: true, rank: 50, listed: fixed(main),
			dial:  orderDial,
			value: count(fieldAt(func(p place) *int { return &p.Order }), 1, orderLimits)},
		{name: "angle", optional: true, alwaysSaved: true, rank: 60, listed: fixed(main),
			dial:  fixed(Dial{Most: 89.99, To: 89, Step: 1, Reach: 20}),
			value: inDegrees(pure(fieldAt(func(p place) *float64 { return &p.Angle }), 0, limits{0, 89.99}))},
		{name: "ambient", alwaysSaved: true, rank: 110, dial: fixed(indexDial), value: ambientValue()},
		{name: "substrate", optional: true, rank: 120, dial: fixed(indexDial), value: medium(substrate),
			listed: func(p place) listing { // A prism, which is an ambient other than air, senses the substrate.
				return mainIf(len(p.Layers) == 0 || !p.Substrate.Clear() || p.Ambient.Index != 1)
			}},
		{name: "substrate.n", optional: true, flagOnly: true, value: mediumPart(substrate, false)},
		{name: "substrate.k", optional: true, flagOnly: true, label: "substrate k", rank: 130,
			dial: fixed(Dial{Most: 100, To: 5, Step: 0.05}), value: mediumPart(substrate, true)},
		{name: "substrate_columns", optional: true, stage: -1, value: mediumColumns(substrate)},
		{name: "window", stage: -2, rank: 190, value: windowValue()},
		{name: "element", optional: true, alwaysSaved: true, rank: 90, value: elementValue()},
		{name: "phase", optional: true, alwaysSaved: true, label: "phase at", rank: 160, value: flag("phase",
			fieldAt(func(p place) *bool { return &p.SurfacePhase }), "center", "surface", "centre")},
		{name: "modes", alwaysSaved: true, rank: 170, value: modesValue()},
		{name: "tolerance", alwaysSaved: true, rank: 180, value: setting(pure(
			fieldAt(func(p place) *float64 { return &p.Tolerance }), physics.DefaultTolerance, limits{1e-12, 0.1}))},
		{name: "data", value: dataValue()},
		{name: "data_columns", value: dataColumnsValue()},
		{name: "layer", value: layersValue()},

		{name: "split", rank: 200, value: choice(fieldAt(func(p place) *display.Split { return &p.opening.split }),
			display.SplitNames, display.ParseSplit)},
		{name: "view", value: choice(fieldAt(func(p place) *display.View { return &p.opening.view }),
			display.ViewNames, display.ParseView)},
		{name: "quantity", value: quantityValue()},
		{name: "pick", value: pickValue()},
		{name: "sweep", value: sweepValue()},
		{name: "cursor", value: moment(func(o *opening) *units.Quantity { return &o.cursor }, units.Frequency)},
		{name: "pulse_center", value: moment(func(o *opening) *units.Quantity { return &o.pulseCenter },
			units.Frequency)},
		{name: "pulse_width", value: moment(func(o *opening) *units.Quantity { return &o.pulseWidth }, units.Time)},
		{name: "zeros", value: flag("value of zeros", fieldAt(func(p place) *bool { return &p.opening.zeros }),
			"false", "true")},
	}
}

func layerKeys() []*key {
	size := layerSize(fieldAt(func(p place) *units.Quantity { return &p.layer().Size }))
	named := func(p place) bool { return p.layer().Name != "" }
	// part lists a part of the index or of ε, whichever of the two the layer is given by.
	part := func(byEpsilon bool, isMain func(*Layer) bool) func(place) listing {
		return func(p place) listing {
			if p.layer().ByEpsilon != byEpsilon {
				return unlisted
			}
			return mainIf(isMain(p.layer()))
		}
	}
	plain := func(l *Layer) bool { return l.Name == "" || l.Oscillators == nil }
	lossy := func(l *Layer) bool { return imag(l.Constant) != 0 }
	return []*key{
		{name: "radius", scope: ofLayer, optional: true, stage: -2, alwaysSaved: true, rank: 30, listed: fixed(main),
			active: place.exists, dial: lengthDial, value: size},
		{name: "thickness", scope: ofLayer, optional: true, stage: -2, alwaysSaved: true, rank: 30, listed: fixed(main),
			active: place.exists, dial: lengthDial, value: size},
		{name: "material", scope: ofLayer, active: named, rank: 10, value: materialValue(),
			listed: func(p place) listing { return mainIf(named(p)) }},
		{name: "index", scope: ofLayer, value: constantValue("n"),
			active: func(p place) bool { return !named(p) && !p.layer().ByEpsilon }},
		{name: "epsilon", scope: ofLayer, value: constantValue("epsilon_re"),
			active: func(p place) bool { return !named(p) && p.layer().ByEpsilon }},
		{name: "n", scope: ofLayer, flagOnly: true, label: "index n", rank: 20, listed: part(false, plain),
			dial: fixed(Dial{Least: 0.01, Most: 100, From: 0.5, To: 12, Step: 0.1}), value: constantValue("n")},
		{name: "k", scope: ofLayer, flagOnly: true, label: "loss k", rank: 100, listed: part(false, lossy),
			dial: fixed(Dial{Least: -100, Most: 100, To: 1, Step: 0.01}), value: constantValue("k")},
		{name: "epsilon_re", scope: ofLayer, flagOnly: true, label: "epsilon", rank: 20, listed: part(true, plain),
			dial:  fixed(Dial{Least: -1e4, Most: 1e4, From: 0.5, To: 20, Step: 0.1}),
			value: constantValue("epsilon_re")},
		{name: "epsilon_im", scope: ofLayer, flagOnly: true, label: "Im epsilon", rank: 100, listed: part(true, lossy),
			dial: fixed(Dial{Least: -1e4, Most: 1e4, To: 5, Step: 0.1}), value: constantValue("epsilon_im")},
		{name: "columns", scope: ofLayer, stage: -1, value: columnsValue()},
		{name: "oscillators", scope: ofLayer, stage: 1, rank: 210, value: oscillatorsValue(),
			active: func(p place) bool { return !named(p) }},
		{name: "gyration", scope: ofLayer, optional: true, rank: 150, captioned: true, value: gyrationValue(),
			listed: func(p place) listing { return mainIf(p.layer().Gyration != 0) },
			dial:   fixed(Dial{Least: -100, Most: 100, From: -2, To: 2, Step: 0.1})},
		{name: "repeat", scope: ofLayer, optional: true, ofGroup: true, rank: 40,
			listed: func(p place) listing { return mainIf(p.layer().startsGroup()) },
			dial:   fixed(Dial{Least: 1, Most: mostFilms, From: 1, To: 40, Step: 1}),
			value:  groupCount(func(l *Layer) *int { return &l.Repeat })},
		{name: "period", scope: ofLayer, optional: true, ofGroup: true, rank: 140,
			dial:  fixed(Dial{Least: 1, Most: mostFilms, From: 1, To: 8, Step: 1}),
			value: groupCount(func(l *Layer) *int { return &l.Period })},
	}
}

func oscillatorKeys() []*key {
	const rank = 220
	lone := func(p place) bool { return len(p.layer().Oscillators) == 1 && p.layer().Name == "" }
	ifGeneral := func(p place) listing {
		if p.term().Strength == 0 && p.term().Skew.Value == 0 { // It is a Drude or Lorentz term.
			return unlisted
		}
		return folded
	}
	return []*key{
		{name: "plasma", scope: ofOscillator, stage: 2, rank: rank, dial: frequencyDial,
			listed: func(p place) listing { return mainIf(lone(p)) },
			value:  termFrequency(units.Frequency, func(o *Oscillator) *units.Quantity { return &o.Plasma })},
		{name: "resonance", scope: ofOscillator, stage: 2, rank: rank, dial: frequencyDial,
			listed: func(p place) listing { return mainIf(lone(p) && p.term().Resonance.Value != 0) },
			value:  termFrequency(units.Frequency, func(o *Oscillator) *units.Quantity { return &o.Resonance })},
		{name: "damping", scope: ofOscillator, stage: 2, rank: rank, dial: dampingDial,
			value: termFrequency(units.Rate, func(o *Oscillator) *units.Quantity { return &o.Damping })},
		{name: "strength", scope: ofOscillator, stage: 2, rank: rank, listed: ifGeneral,
			dial:  fixed(Dial{Least: -1e4, Most: 1e4, From: -10, To: 10, Step: 0.1}),
			value: ofTerm(pure(fieldAt(func(p place) *float64 { return &p.term().Strength }), 0, limits{-1e12, 1e12}))},
		{name: "skew", scope: ofOscillator, stage: 2, rank: rank, listed: ifGeneral, dial: skewDial,
			value: termFrequency(units.Rate, func(o *Oscillator) *units.Quantity { return &o.Skew })},
	}
}
